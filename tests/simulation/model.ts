/** What should be so, from the network's truth and the operator's word alone. It shares no code with the engine. */
import { uriOf } from "./content.ts";

export const NONE = "none";
export const FIRST_SETTINGS = {
  SIGNING_KEY: "07".repeat(32),
  LABELERS: "org,activity",
  LABELER_EMIT_MODE: "emit",
  LABELER_RULE_BUDGETS: "",
  ORG_LABEL_SUBJECT: "did",
  ORG_HIGH_QUALITY_SCORE: "70",
  TEST_PDS_HOSTS: "",
};

const ORG_TIERS = { full: "high-quality", bare: "standard", junk: "likely-test" };
const ACTIVITY_TIERS = { full: "high-quality", bare: "draft", junk: "likely-test" };

/** An account's organization and its two activities, whether or not they exist. */
export const subjectsOf = (account) => [
  { account, labeler: "org", id: account.did, slots: ["organization", "secondOrganization"] },
  ...["activity", "secondActivity"].map((slot) => (
    { account, labeler: "activity", id: uriOf(account.did, slot), slots: [slot] }
  )),
];

export const mainSlotOf = ({ account, slots }) =>
  account.status === "deleted" ? undefined : slots.find((slot) => account.records[slot]);

export const isUnlisted = (subject) => subject.account.records[mainSlotOf(subject)]?.kind === "unlisted";

/** Every URI that could carry one of its labels. */
export const placesOf = ({ account, id, slots }) => [
  ...new Set([id, ...slots.map((slot) => uriOf(account.did, slot))]),
];

export class Model {
  settings = { ...FIRST_SETTINGS };
  /**
   * By subject: a pin, the tiers that were released, and those that were rejected. A rejection is `firm` until
   * the engine may have seen another tier, and is dropped once it must have.
   */
  word = { pins: new Map(), released: new Set(), rejections: new Map() };

  constructor(clock) {
    this.clock = clock;
  }

  isOn({ labeler }) {
    return this.settings.LABELERS.includes(labeler);
  }

  /** The tier that the rules give if the subject exists. */
  earnedBy({ account: { host, records }, labeler, slots }) {
    if (host === this.settings.TEST_PDS_HOSTS) return "likely-test";
    if (labeler === "activity") return ACTIVITY_TIERS[records[slots[0]]?.kind];
    const tier = ORG_TIERS[records.profile?.kind ?? "bare"];
    return tier === "standard" && this.settings.ORG_HIGH_QUALITY_SCORE === "10" ? "high-quality" : tier;
  }

  pinOf({ id }) {
    const pin = this.word.pins.get(id);
    return pin?.until > this.clock.wall() ? pin.tier : undefined;
  }

  tierOf(subject) {
    return mainSlotOf(subject) ? this.pinOf(subject) ?? this.earnedBy(subject) : NONE;
  }

  /** What a subscriber should hold, as sorted "URI value" lines. */
  labelsOf(subject) {
    const tier = this.tierOf(subject);
    if (tier === NONE) return [];
    const record = uriOf(subject.account.did, mainSlotOf(subject));
    const targets = { did: [subject.id], record: [record], both: [record, subject.id] };
    return (subject.labeler === "org" ? targets[this.settings.ORG_LABEL_SUBJECT] : [record])
      .map((uri) => `${uri} ${tier}`);
  }

  rejectionOf({ id }, tier) {
    return this.word.rejections.get(id)?.get(tier);
  }

  reject(subject, tier, { isUpToDate }) {
    const isFirm = isUpToDate && tier !== NONE && this.earnedBy(subject) === tier;
    this.word.rejections.getOrInsert(subject.id, new Map()).set(tier, isFirm ? "firm" : "may have ended");
  }

  /** Called whenever the truth or a setting has changed. */
  weakenRejections(subject) {
    const rejections = this.word.rejections.get(subject.id) ?? new Map();
    for (const tier of rejections.keys()) {
      if ((this.earnedBy(subject) ?? tier) !== tier) rejections.set(tier, "may have ended");
    }
  }
}

/** Sorts what a valid receipt says into what was proved, what was not recomputed, and what only the labeler can know. */
import { canonicalJson } from "@/lib/base/hash.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Facts } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { recordUri } from "@/lib/protocol/events/events.ts";
import type { RecordProof } from "@/lib/protocol/lookups/record_proof.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";
import { type CidCheck, type Replay, runningLabelerOf, type Verified } from "./verify.ts";

export interface Assurance {
  proved: string[];
  /** `--strict` fails on any of these. */
  notRecomputed: string[];
  labelersWord: string[];
}

const NO_REPLAY: Record<Exclude<Replay, "replayed">, string> = {
  imported: "the label was imported",
  purged: "it has no inputs",
  olderRules: "it was made under another rule version",
};

const NO_CID: Record<Exclude<CidCheck, "recomputed">, string> = {
  absent: "it came with none",
  unconfirmed: "the labeler says that the words did not match it on arrival",
  unchecked: "the words do not match it, and receipts of format 1 do not say whether they ever did",
};

const NO_PROOF = {
  changed: "has since changed, so its PDS cannot show that it held these words",
  deleted: "has been deleted, so its PDS cannot show that it held these words",
};

/** Leaving a record out changes a verdict as surely as rewording it. These are the ones that a receipt lacks. */
export function absentUris({ receipt, inputs }: ReceiptBundle): string[] {
  const labeler = runningLabelerOf(receipt);
  if (!inputs || labeler?.scope !== "account") return [];
  return labeler.collections.filter((collection) => !recordIn(inputs.records, collection))
    .map((collection) => recordUri({ did: receipt.subject, collection, rkey: "self" }));
}

/** If the PDS was asked, `proofs` has one for each record, and then one for each of `absentUris`. */
export function assuranceOf(
  bundle: ReceiptBundle,
  { replay, cids }: Verified,
  proofs?: RecordProof[],
): Assurance {
  const { receipt, inputs, retiredKey } = bundle;
  const [proved, notRecomputed, labelersWord]: [string[], string[], string[]] = [[], [], []];
  const restated = receipt.status === "published" ? [] : receipt.labels.filter(({ neg }) => !neg);
  if (replay !== "replayed") notRecomputed.push(`The verdict, as ${NO_REPLAY[replay]}`);
  else if (restated.length === 0) proved.push("The verdict and the labels follow from the inputs");
  else proved.push("The verdict follows from the inputs");
  for (const { val } of restated) {
    notRecomputed.push(`The label ${val}, as the decision was withheld, and only restates an earlier one`);
  }
  if (retiredKey) {
    notRecomputed.push(`Its labels are retired, and signed by a key that was not confirmed, ${retiredKey}`);
  }
  for (const [index, { uri }] of inputs?.records.entries() ?? []) {
    const [cid = "absent", proof] = [cids[index], proofs?.[index]];
    if (cid === "recomputed") proved.push(`The words of ${uri} are those that its CID names`);
    else notRecomputed.push(`The CID of ${uri}, as ${NO_CID[cid]}`);
    if (!proof) labelersWord.push(`That the author published ${uri}. --resolve asks the PDS`);
    else if (proof.state === "unproved") notRecomputed.push(`${uri} has no proof. ${proof.reason}`);
    else if (proof.state !== "current") notRecomputed.push(`${uri} ${NO_PROOF[proof.state]}`);
    else if (cid === "recomputed" || cid === "absent") {
      proved.push(`${uri} is current, by a proof that its author signed`);
    } else proved.push(`The CID of ${uri} is current, which says nothing of the words in this receipt`);
  }
  for (const [index, uri] of absentUris(bundle).entries()) {
    const proof = proofs?.[cids.length + index];
    if (!proof) labelersWord.push(`That there was no ${uri}`);
    else if (proof.state === "deleted") proved.push(`There is no ${uri}, by a proof that its author signed`);
    else if (proof.state === "unproved") {
      notRecomputed.push(`The lack of ${uri} has no proof. ${proof.reason}`);
    } else notRecomputed.push(`${uri} is at its PDS now, and is not among the inputs`);
  }
  labelersWord.push(`That it was decided at ${receipt.decidedAt}`, ...inputs ? lookupsOf(inputs) : []);
  if (replay === "replayed") labelersWord.push(...chosenSettingsOf(bundle));
  return { proved, notRecomputed, labelersWord };
}

/** A verdict replays under whatever settings its receipt brings along. */
function chosenSettingsOf({ config }: ReceiptBundle): string[] {
  const shown = (value: unknown): string =>
    value === undefined ? "unset" : excerpt(canonicalJson(value), 200);
  return Object.entries(loadRules({})).flatMap(([name, usual]) => {
    const chosen: unknown = Reflect.get(config ?? {}, name);
    return canonicalJson([chosen]) === canonicalJson([usual])
      ? []
      : `The rule setting ${name} was ${shown(chosen)}, where the default is ${shown(usual)}`;
  });
}

/** The inputs that are not the author's records. */
export function lookupsOf(facts: Facts): string[] {
  const { records, pdsHost, deadUrls, classification, lookalikes, override, proof } = facts;
  return [
    pdsHost && `The account's PDS was ${pdsHost}`,
    ...deadUrls?.map((url) => `${url} was found dead`) ?? [records.length > 0 && "No website was found dead"],
    classification &&
    `The classifier said ${classification.label} (${Math.round(classification.score * 100)}%)`,
    lookalikes && lookalikes > 1 && `The account had ${lookalikes} records that differ only by a counter`,
    ...facts.missingRecords?.map((uri) => `${uri} was not found at its PDS`) ?? [],
    ...Object.keys(facts.referencedTexts ?? {}).map((uri) => `The description was read from ${uri}`),
    proof && `The account had proved ${proof.site} (${proof.method})`,
    facts.isImitation && "Another account had proved this website, under the same name",
    override && `The operator pinned ${override.tier}: ${override.reason}`,
    records.length === 0 && "The receipt holds no record, only what the labeler observed",
  ].filter((line) => typeof line === "string");
}

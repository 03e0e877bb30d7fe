/** Puts one of everything into a service, so that its answers and its database leave nothing out. */
import assert from "node:assert/strict";
import { cidForLex } from "@atproto/lex-cbor";
import { jsonToLex } from "@atproto/lex-json";
import { JetstreamServer } from "@/demo/jetstream_server.ts";
import { PdsDouble } from "@/tests/support/pds.ts";
import {
  activity,
  createdAt,
  fullActivity,
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  post,
  postUri,
  profile,
  PROFILES,
  recordMessage,
  sampleDid,
} from "@/tests/support/records.ts";
import { serviceJwt } from "@/tests/support/service_jwt.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

export const ADMIN_TOKEN = "admin-secret";

/** Each account is named for what happens to it. */
export const CAST = Object.fromEntries(
  "high standard junk unlisted pinned rejected quarantined withdrawn deleted deactivated ann ben cy".split(
    " ",
  )
    .map((name) => [name, sampleDid(name)]),
);

export const CLAIM = "the Eskerby reservoir dam has cracked after the storm";

/** A service with every labeler, and the network that it follows. */
export class Stage extends World {
  pds = new PdsDouble();
  jetstream = new JetstreamServer();
  pdsOf = () => this.pds.url;

  constructor() {
    super({
      LABELERS: "org,activity,drift",
      ADMIN_API_TOKEN: ADMIN_TOKEN,
      ALLOW_PRIVATE_NETWORK: "true",
      DRIFT_EMIT_MODE: "emit",
      LABELER_EMIT_CONFIRM: "true",
      DRIFT_PUBLISH_RULES: "repeat_claim_no_new_evidence",
      RECHECK_INTERVAL: "1",
      // A saved backup must not age.
      LABEL_TTL_DAYS: "3650",
      ENABLE_RETENTION: "false",
    });
    Object.assign(this.env, { JETSTREAM_WS: this.jetstream.url, RELAY_URL: this.pds.url });
  }

  /** Writes records to the PDS, and announces them. */
  async publish(...messages) {
    for (const { record: { did, collection, rkey, cid, record: value } } of messages.flat()) {
      const uri = `at://${did}/${collection}/${rkey}`;
      if (value) this.pds.records.set(uri, { uri, cid, value });
      else this.pds.records.delete(uri);
    }
    await this.send(...messages);
  }

  async admin(path, body?) {
    const answer = await this.call(path, { body, token: ADMIN_TOKEN });
    assert.equal(answer.status, 200, `${path}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  async [Symbol.asyncDispose]() {
    await super[Symbol.asyncDispose]();
    await Promise.all([this.pds, this.jetstream].map((server) => server[Symbol.asyncDispose]()));
  }
}

export async function playStory(stage) {
  await stage.start();
  await publishRecords(stage);
  await publishPosts(stage);
  await stage.admin("/api/admin/overrides", {
    subject: CAST.pinned,
    tier: "standard",
    reason: "A real laboratory",
  });
  const { status } = await stage.call("/xrpc/com.atproto.moderation.createReport", await appeal(CAST.junk));
  assert.equal(status, 200);
  await leave(stage);
  await withholdChanges(stage);
}

/** The body and the token of an account's appeal against its own label. */
export async function appeal(did) {
  return {
    token: await serviceJwt({ iss: did }),
    body: {
      subject: { $type: "com.atproto.admin.defs#repoRef", did },
      reasonType: "com.atproto.moderation.defs#reasonAppeal",
      reason: "We are real",
    },
  };
}

/** Other records keep the sample CID, which is not their hash. */
function withRealCids(...messages) {
  return Promise.all(
    messages.flat().map(async ({ type, record }) => ({
      type,
      record: { ...record, cid: String(await cidForLex(jsonToLex(record.record))) },
    })),
  );
}

async function publishRecords(stage) {
  const { high, standard, junk, unlisted, pinned, rejected, quarantined, withdrawn, deleted, deactivated } =
    CAST;
  await stage.publish(newOrg(high, "standard"));
  await stage.publish(
    await withRealCids(
      organization(high, fullOrganization),
      profile(high, fullProfile),
      activity(high, "river", fullActivity),
      activity(high, "draft", { title: "Creek day", shortDescription: "Creek day out", createdAt }),
    ),
    newOrg(standard, "standard"),
    organization(junk, { ...fullOrganization, foundedDate: "2999-01-01T00:00:00.000Z" }),
    profile(junk, PROFILES["likely-test"]),
    organization(unlisted, { ...fullOrganization, visibility: "unlisted" }),
    profile(unlisted, { ...fullProfile, displayName: "Brackenmoor Shelter" }),
    newOrg(pinned, "likely-test"),
    ...[rejected, quarantined, withdrawn, deleted, deactivated].map((did) => newOrg(did)),
    activity(standard, "meadow", { ...fullActivity, description: undefined, image: undefined }),
    activity(junk, "junk", { title: "asdf", shortDescription: "test", createdAt }),
    activity(high, "gone", { ...fullActivity, title: "Counting otters along the lower Alderwick" }),
    activity(deleted, "orchard", { ...fullActivity, title: "Grafting the old orchard at Fenwick" }),
    activity(deactivated, "hedge", { ...fullActivity, title: "Laying hedges around Marlow common" }),
  );
  await stage.send(
    Object.entries({ high, standard, unlisted, deleted, deactivated })
      .map(([name, did]) => identityMessage(did, "active", `${name}.sample`)),
  );
}

async function publishPosts(stage) {
  const { ann, ben, cy } = CAST;
  const messages = [
    post(ann, "a", CLAIM),
    post(ann, "b", CLAIM),
    post(ben, "a", `${CLAIM}!`),
    post(cy, "a", CLAIM.toUpperCase()),
    recordMessage(ben, "app.bsky.feed.repost", { subject: { uri: postUri(ann, "a") } }, { rkey: "r" }),
    identityMessage(ann, "active", "ann.sample"),
  ];
  for (const message of messages) stage.jetstream.send(message);
  await until(async () => (await stage.json("/health/extended")).events.stored >= messages.length);
  await until(async () => (await stage.query({ uriPatterns: [postUri(ann, "b")] })).length > 0);
}

async function leave(stage) {
  await stage.publish(organization(CAST.withdrawn, null), activity(CAST.high, "gone", null));
  for (const uri of stage.pds.records.keys()) if (uri.includes(CAST.deleted)) stage.pds.records.delete(uri);
  await stage.send(
    identityMessage(CAST.deleted, "deleted"),
    identityMessage(CAST.deactivated, "deactivated"),
  );
}

async function withholdChanges(stage) {
  await stage.restart({ ORG_EMIT_MODE: "quarantine" });
  await stage.publish(profile(CAST.rejected, PROFILES["likely-test"]));
  await stage.admin("/api/admin/quarantine", { action: "reject", all: true });
  await stage.publish(profile(CAST.quarantined, PROFILES["standard"]));
}

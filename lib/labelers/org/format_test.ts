import assert from "node:assert/strict";
import { jsonToLex } from "@atproto/lexicon";
import { lexicons } from "@hypercerts-org/lexicon/lexicons";
import { fullOrganization, fullProfile, ORGANIZATION, PROFILE } from "@/tests/support/records.ts";
import { formatNotes } from "./format.ts";

const around = (limit, make) =>
  ["a", "é", "e\u0301", "👨‍👩‍👧"].flatMap((unit) => [limit, limit + 1].map((n) => make(unit.repeat(n))));
const dates = [undefined, "2005", "2005-03-01", "2005-03-01T10:00:00Z", "2005-03-01T10:00:00.123+02:00"];

const CHANGES = {
  profile: [
    ...dates.map((createdAt) => ({ createdAt })),
    ...around(64, (displayName) => ({ displayName })),
    ...around(256, (description) => ({ description })),
    ...around(20, (pronouns) => ({ pronouns })),
    { avatar: { uri: "https://a.sample/a.png" } },
  ],
  organization: [
    ...dates.flatMap((date) => [{ createdAt: date }, { foundedDate: date }]),
    ...["ngo", Array(10).fill("ngo"), Array(11).fill("ngo")].map((organizationType) => ({
      organizationType,
    })),
    ...around(100, (type) => ({ organizationType: [type] })),
    ...around(64, (label) => ({ urls: [{ url: "https://a.sample", label }] })),
    { urls: [{ label: "Donate" }] },
    { location: { ...fullOrganization.location, cid: "none" } },
    ...["Text", { value: "Text" }, { $type: "org.hypercerts.defs#descriptionString", value: "Text" }]
      .map((longDescription) => ({ longDescription })),
  ],
};

Deno.test("formatNotes agrees with the Hypercerts lexicons", () => {
  for (
    const [kind, $type, full] of [["profile", PROFILE, fullProfile], [
      "organization",
      ORGANIZATION,
      fullOrganization,
    ]]
  ) {
    for (const change of CHANGES[kind]) {
      const record = JSON.parse(JSON.stringify({ ...full, ...change, $type }));
      const isValid = lexicons.validate($type, jsonToLex(record)).success;
      assert.equal(formatNotes(kind, record).length === 0, isValid, JSON.stringify(change));
    }
  }
});

import { z } from "zod";
import { MarkInput, MuteInput, PinInput, ResolutionInput, ReviewInput } from "@/lib/web/api/admin_inputs.ts";
import { counts, limit, type Operation } from "./operation.ts";

const { string, int, boolean, array, looseObject: object } = z;

const paging = { limit, offset: "How many to skip" };
const subject = "A handle, DID or record URI";
const account = "A handle or DID";
const backlog = { total: int(), oldestAt: int().nullable() };
const muting = object({ did: string(), muted: boolean() });

export const ADMIN_ROUTES: Record<string, Operation> = {
  "get /quarantine/recent": {
    summary: "Quarantine, in Driftwatch's shape",
    isAdmin: true,
    query: { limit },
    answer: object({ quarantined: array(object({ emit_id: string() })) }),
  },
  "get /api/admin/quarantine": {
    summary: "Withheld decisions",
    isAdmin: true,
    query: {
      ...paging,
      labeler: "Its name",
      ruleId: "The rule that gave the tier",
      reason: "Why it is held",
    },
    answer: object({ ...backlog, upTo: int(), quarantined: array(object({ id: int(), subject: string() })) }),
  },
  "post /api/admin/quarantine": {
    summary: "Releases or rejects",
    isAdmin: true,
    body: ReviewInput,
    answer: counts,
  },
  "post /api/admin/overrides": {
    summary: "Pins a tier",
    isAdmin: true,
    body: PinInput,
    answer: object({ subject: string(), tier: string().nullable() }),
  },
  "get /api/admin/overrides": {
    summary: "The pins in force",
    isAdmin: true,
    query: { ...paging, tier: "A label value", account },
    answer: object({ total: int(), overrides: array(object({ subject: string(), tier: string() })) }),
  },
  "delete /api/admin/overrides": {
    summary: "Lifts a pin",
    isAdmin: true,
    query: { subject },
    answer: object({ subject: string(), tier: string().nullable() }),
  },
  "get /api/admin/reports": {
    summary: "Open reports and appeals",
    isAdmin: true,
    query: {
      ...paging,
      state: "open, resolved, muted or all",
      kind: "appeal or report",
      subject,
      all: "true is state=all",
    },
    answer: object({ ...backlog, reports: array(object({ id: int(), reason: string() })) }),
  },
  "post /api/admin/reports": {
    summary: "Grants, declines or closes an appeal or report",
    isAdmin: true,
    body: ResolutionInput,
    answer: object({ resolved: int(), outcome: string() }),
  },
  "post /api/admin/test-marks": {
    summary: "Marks accounts as tests",
    isAdmin: true,
    body: MarkInput,
    answer: counts,
  },
  "get /api/admin/test-marks": {
    summary: "The accounts that are marked as tests",
    isAdmin: true,
    query: paging,
    answer: object({ total: int(), marks: array(object({ did: string(), reason: string() })) }),
  },
  "delete /api/admin/test-marks": {
    summary: "Lifts test marks",
    isAdmin: true,
    query: { account: `${account}. It may be repeated` },
    answer: counts,
  },
  "get /api/admin/imitations": {
    summary: "The accounts with no proof that use the name and website of one that has it",
    isAdmin: true,
    query: paging,
    answer: object({
      total: int(),
      imitations: array(object({ did: string(), original: string(), site: string() })),
    }),
  },
  "post /api/admin/mutes": { summary: "Mutes a reporter", isAdmin: true, body: MuteInput, answer: muting },
  "get /api/admin/mutes": {
    summary: "The muted reporters",
    isAdmin: true,
    query: paging,
    answer: object({ mutes: array(object({ did: string() })) }),
  },
  "delete /api/admin/mutes": {
    summary: "Unmutes a reporter",
    isAdmin: true,
    query: { account },
    answer: muting,
  },
  "get /api/admin/log": {
    summary: "What moderators did, newest first",
    isAdmin: true,
    query: { ...paging, actor: "A moderator's DID, or token", action: "Such as grant or release", subject },
    answer: object({
      total: int(),
      actions: array(object({ actor: string(), action: string(), count: int(), subjects: array(string()) })),
    }),
  },
  "get /api/admin/status": {
    summary: "How much is waiting, and since when",
    isAdmin: true,
    answer: object({
      appeals: object(backlog),
      reports: object(backlog),
      quarantine: object(backlog),
      pins: int(),
      testMarks: int(),
    }),
  },
  "get /api/admin/webhook": {
    summary: "Whether notifications get through",
    isAdmin: true,
    answer: object({ isSet: boolean(), failure: string().nullable(), deliveredAt: int().nullable() }),
  },
  "post /api/admin/webhook": { summary: "Sends a test message", isAdmin: true, answer: counts },
};

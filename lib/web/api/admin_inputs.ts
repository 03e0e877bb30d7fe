/** The bodies that the admin API takes. */
import { z } from "zod";

const text = z.string().optional();

export const PinInput = z.object({
  subject: z.string(),
  tier: z.string(),
  reason: z.string(),
  expires: text,
}).strict();

export const ReviewInput = z.object({
  action: z.enum(["release", "reject"]),
  ids: z.array(z.int()).min(1).optional(),
  all: z.literal(true).optional(),
  labeler: text,
  ruleId: text,
  reason: text,
  upTo: z.int().optional().describe("From the list's answer. What entered quarantine later is left alone"),
}).strict().refine(({ ids, all }) => !ids !== !all, "Give either ids or all: true");

export const ResolutionInput = z.object({
  id: z.int(),
  action: z.enum(["grant", "decline", "resolve"]).optional().describe("resolve by default"),
  reply: text.describe("For the sender of an appeal"),
  resolution: text.describe("For moderators. Not with grant"),
  tier: text.describe("With grant. By default, the one that the desk suggests"),
  reason: text.describe("With grant. The pin's public reason"),
  expires: text.describe("With grant"),
}).strict().refine(
  ({ action, resolution, tier, reason, expires }) =>
    (action === "grant" ? resolution : tier ?? reason ?? expires) === undefined,
  'tier, reason and expires go with action: "grant", and resolution with the other actions',
);

export const MarkInput = z.object({ accounts: z.array(z.string()), reason: text }).strict();

export const MuteInput = z.object({ account: z.string() }).strict();

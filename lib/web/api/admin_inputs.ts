/** The bodies that the admin API takes. */
import { z } from "zod";

export const PinInput = z.object({
  subject: z.string(),
  tier: z.string(),
  reason: z.string(),
  expires: z.string().optional(),
}).strict();

export const ReviewInput = z.object({
  action: z.enum(["release", "reject"]),
  ids: z.array(z.int()).min(1).optional(),
  all: z.literal(true).optional(),
  labeler: z.string().optional(),
  ruleId: z.string().optional(),
}).strict().refine(({ ids, all }) => !ids !== !all, "Give either ids or all: true");

export const ResolutionInput = z.object({ id: z.int(), resolution: z.string().max(2000) }).strict();

import { z } from "zod";

export interface Operation {
  summary: string;
  query?: Record<string, string>;
  body?: z.ZodType;
  answer: z.ZodType;
  isAdmin?: boolean;
}

export const time = z.iso.datetime();
export const counts = z.record(z.string(), z.int());
export const anyObject = z.looseObject({});

export const limit = "1 to 500; 50 by default";

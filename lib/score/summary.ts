import { messagesOf } from "@/lib/judge/findings.ts";
import type { Scored } from "./record_set.ts";

export interface ScoreSummary {
  labeler: string;
  subject: string;
  score: number;
  tier: string;
  breakdown: Record<string, number>;
  testSignals: string[];
  validationNotes: string[];
}

export function summarize({ labeler, subject, judgement: { verdict } }: Scored): ScoreSummary {
  return {
    labeler: labeler.name,
    subject,
    score: verdict.score,
    tier: verdict.tier,
    breakdown: verdict.breakdown,
    testSignals: messagesOf(verdict.signals),
    validationNotes: messagesOf(verdict.notes),
  };
}

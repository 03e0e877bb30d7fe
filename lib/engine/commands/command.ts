/** What moderators and reporters can ask of the writer. The CLI, the admin API and the pages all send these. */
import type { JsonObject } from "@/lib/base/json.ts";
import type { Announced } from "@/lib/store/decisions/announced.ts";
import type { WithheldFilter } from "@/lib/store/decisions/withheld.ts";

export type Command =
  & {
    /** The service token that authorized it, which works once. */
    token?: { id: string; expiresAt: number };
    /** Who asks, for the log. */
    by?: string;
    byHandle?: string;
  }
  & (
    | { type: "pin"; subject: string; tier: string; reason: string; expires?: string }
    /** With `ifTier`, a pin of another tier, or none, is left alone. */
    | { type: "lift"; subject: string; ifTier?: string[] }
    | { type: "mark"; accounts: string[]; reason?: string }
    | { type: "unmark"; accounts: string[] }
    /** Without `ids`, everything in quarantine that matches. An id that has gone refuses all, unless `skipsGone`. */
    | ({ type: "release" | "reject"; skipsGone?: boolean } & Omit<WithheldFilter, "state">)
    | { type: "rescore"; configHash: string }
    | { type: "report"; reportedBy: string; subject: string; reasonType: string; reason: string }
    /** `reply` is for the sender, `reason` for the public and `resolution` for moderators. */
    | { type: "grant"; id: number; reply?: string; tier?: string; reason?: string; expires?: string }
    | { type: "decline" | "resolve"; id: number; reply?: string; resolution?: string }
    | { type: "mute" | "unmute"; account: string }
    /** A moderator named these accounts by their handles, which held both ways. */
    | { type: "identified"; accounts: { did: string; handle: string }[] }
    | { type: "announced"; announced: Announced }
    | { type: "test-webhook" }
    | { type: "plugin"; name: string; input: JsonObject }
  );

export type CommandOf<Type extends Command["type"]> = Command & { type: Type };

export type Answer = { result: JsonObject } | { status: number; error: string; code?: string };

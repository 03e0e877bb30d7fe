import { isValidDid } from "@atproto/syntax";
import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { userPath } from "@/cli/io/input.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { DAY, isoTime } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { seedIdentities } from "@/lib/drift/store/identities.ts";
import { Database } from "@/lib/store/sqlite/database.ts";

export async function run(
  options: Output & { labelwatchDb: string; days: number; limit: number; dryRun?: boolean },
): Promise<void> {
  const dids = mostLabelled(
    options.labelwatchDb,
    isoTime(Math.max(0, Date.now() - options.days * DAY)),
    options.limit,
  );
  const counts = options.dryRun
    ? withDatabase((db) => seedIdentities(db, dids, { isDryRun: true }))
    : await send({ type: "plugin", name: "seed", input: { dids } });
  report(options, counts, [
    `Of ${counts.total} labelled accounts: ${counts.inserted} new, ${counts.upgraded} also seen live, ${counts.skipped} already seeded`,
  ]);
}

function mostLabelled(path: string, since: string, limit: number): string[] {
  try {
    using labelwatch = new Database(userPath(path), { readOnly: true });
    return labelwatch.column<string>(
      `SELECT target_did FROM label_events WHERE target_did IS NOT NULL AND replace(ts, ' ', 'T') >= ?
       GROUP BY target_did ORDER BY count(*) DESC, target_did LIMIT ?`,
      since,
      limit,
    ).filter((did) => isValidDid(did));
  } catch (error) {
    throw new UserError(`${path} cannot be read as Labelwatch's database: ${describeError(error)}`);
  }
}

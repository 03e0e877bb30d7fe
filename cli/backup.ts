import { existsSync } from "node:fs";
import { userPath } from "@/cli/io/input.ts";
import { confirm } from "@/cli/io/prompt.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { identityFor } from "@/lib/config/identity.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { lockDatabase, openAsItIs } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";

export async function backup(file: string | undefined, options: Output): Promise<void> {
  using db = openAsItIs(loadSettings(readEnvironment()).DB_PATH);
  const backup = await backUp(db, file && userPath(file));
  report(options, { backup }, [`Backed up to ${backup}`]);
}

export async function restore(
  file: string,
  options: Output & { key?: string; yes?: boolean },
): Promise<void> {
  const settings = loadSettings(readEnvironment());
  using _lock = lockDatabase(settings.DB_PATH);
  // A file that is not there is refused below, with nothing to agree to.
  if (existsSync(userPath(file))) {
    await confirm(
      `This puts ${file} in the place of ${settings.DB_PATH}, and has the next start state every label afresh.`,
      options,
    );
  }
  const result = await restoreBackup(userPath(file), { ...settings, ...identityFor(settings) }, {
    earlierKey: options.key,
  });
  report(options, result, [
    `Restored ${settings.DB_PATH}. New labels are numbered above ${result.seq}`,
    ...result.replaced ? [`The database that was there is now ${result.replaced}`] : [],
    "The next start states every tier afresh, and fetches what has changed since the backup",
  ]);
}

import { confirm } from "@/cli/io/prompt.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { reset } from "@/lib/operations/recovery/reset.ts";
import { lockDatabase, openForWriting, requireDatabase } from "@/lib/store/open.ts";

export async function run(options: Output & { yes?: boolean }): Promise<void> {
  const settings = loadSettings(readEnvironment());
  using _lock = lockDatabase(requireDatabase(settings.DB_PATH));
  await confirm(
    `This backs up ${settings.DB_PATH}, and has the next start fetch every record and check every site again.`,
    options,
  );
  using db = openForWriting(settings.DB_PATH);
  const backup = await reset(db, settings);
  report(options, { backup }, [
    `Backed up to ${backup}`,
    "The next start fetches every record again. A label changes only when its PDS says that its records have",
  ]);
}

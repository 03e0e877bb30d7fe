import { type Output, report } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { reset } from "@/lib/operations/recovery/reset.ts";
import { lockDatabase, openForWriting, requireDatabase } from "@/lib/store/open.ts";

export async function run(options: Output): Promise<void> {
  const settings = loadSettings(readEnvironment());
  using _lock = lockDatabase(requireDatabase(settings.DB_PATH));
  using db = openForWriting(settings.DB_PATH);
  const backup = await reset(db, settings);
  report(options, { backup }, [
    `Backed up to ${backup}`,
    "The records are forgotten. The next start fetches them again, and negates the labels of any that do not come back",
  ]);
}

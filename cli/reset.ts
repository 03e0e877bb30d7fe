import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/config/load.ts";
import { reset } from "@/lib/engine/reset.ts";
import { lockDatabase, openForWriting, requireDatabase } from "@/lib/store/open.ts";
import { print, printJson } from "./terminal.ts";

export function run(options: { json?: boolean }): void {
  const settings = loadSettings(readEnvironment());
  using _lock = lockDatabase(requireDatabase(settings.DB_PATH));
  using db = openForWriting(settings.DB_PATH);
  const backup = reset(db, settings);
  if (options.json) printJson({ backup });
  else {print(
      `Backed up to ${backup}`,
      "The records are forgotten. The next start fetches them again, and negates the labels meanwhile",
    );}
}

import type { LoadedSettings } from "@/lib/config/load.ts";
import { previewRescore } from "@/lib/engine/decide/what_if.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import type { LongReads } from "@/lib/service/main/long_reads.ts";
import { openForReading } from "@/lib/store/open.ts";

self.onmessage = (
  { data: { task, settings } }: MessageEvent<{ task: keyof LongReads; settings: LoadedSettings }>,
) => {
  using db = openForReading(settings.DB_PATH);
  self.postMessage(
    task === "preview"
      ? previewRescore({ ...ASSEMBLY, db, config: settings }, Date.now())
      : ASSEMBLY.plugin.longRead(settings)?.run(db),
  );
};

import type { LoadedSettings } from "@/lib/config/load.ts";
import { exportFacts } from "@/lib/drift/report/facts_export.ts";
import { previewRescore } from "@/lib/engine/decide/what_if.ts";
import type { LongReads } from "@/lib/service/main/long_reads.ts";
import { openForReading } from "@/lib/store/open.ts";

self.onmessage = (
  { data: { task, settings } }: MessageEvent<{ task: keyof LongReads; settings: LoadedSettings }>,
) => {
  using db = openForReading(settings.DB_PATH);
  self.postMessage(task === "preview" ? previewRescore(db, settings, Date.now()) : exportFacts(db, settings));
};

import type { LoadedSettings } from "@/lib/config/load.ts";
import { previewRescore } from "@/lib/engine/what_if.ts";
import { openForReading } from "@/lib/store/open.ts";

self.onmessage = ({ data: settings }: MessageEvent<LoadedSettings>) => {
  using db = openForReading(settings.DB_PATH);
  self.postMessage(previewRescore(db, settings, Date.now()));
};

import { hostWorker } from "@/lib/service/worker_host.ts";
import { startWriter } from "@/lib/service/writer.ts";

hostWorker(startWriter);

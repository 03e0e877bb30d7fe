import { hostWorker } from "@/lib/service/threads/worker_host.ts";
import { startWriter } from "@/lib/service/writer/writer.ts";

hostWorker(startWriter);

export { jsonError as handler } from "@/lib/api/json_error.ts";

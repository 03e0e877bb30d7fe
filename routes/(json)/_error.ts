export { jsonError as handler } from "@/lib/web/api/json_error.ts";

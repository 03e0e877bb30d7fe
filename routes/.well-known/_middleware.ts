export { allowAnyOrigin as default } from "@/lib/api/cors.ts";

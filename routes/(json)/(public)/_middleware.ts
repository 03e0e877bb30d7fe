export { allowAnyOrigin as default } from "@/lib/web/access/cors.ts";

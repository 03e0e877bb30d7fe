export { adminOnly as default } from "@/lib/web/access/admin.ts";

export { adminOnly as default } from "@/lib/auth/admin.ts";

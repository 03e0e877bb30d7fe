/** One line for each labeler that reads records. */
export { activityLabeler } from "@/lib/labelers/activity/labeler.ts";
export { orgLabeler } from "@/lib/labelers/org/labeler.ts";

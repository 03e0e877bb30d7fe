/** A command as this user would type it. The installed `assay` script and the image set the variable. */
export function commandLine(task: string): string {
  return `${Deno.env.get("ASSAY_COMMAND") || "deno task"} ${task}`;
}

/** Splits a file into its JSON values: one value, one on each line, or several printed over many lines. */
import type { DecodedText } from "@/lib/base/text/decode.ts";
import { MAX_EVENT_LENGTH } from "@/lib/protocol/events/events.ts";

export type Document = { line: number; value: unknown } | { line: number; problem: string };

export function* readDocuments({ lines, undecodable }: DecodedText): Generator<Document> {
  const start = lines.findIndex((line) => line.trim() !== "");
  if (start < 0) return;
  const whole = undecodable.size === 0 ? parse(lines.slice(start), start + 1) : undefined;
  if (whole && "value" in whole) return yield whole;

  for (let first = start; first < lines.length; first++) {
    if (lines[first]?.trim() === "") continue;
    const last = endOfDocument(lines, first);
    const part = lines.slice(first, last + 1);
    const damaged = part.findIndex((_, offset) => undecodable.has(first + offset + 1));
    if (damaged >= 0) {
      yield { line: first + damaged + 1, problem: "The text is not valid UTF-8. Save the file as UTF-8" };
    } else if (part.length === 1 && (part[0]?.length ?? 0) > MAX_EVENT_LENGTH) {
      yield { line: first + 1, problem: `The line is longer than ${MAX_EVENT_LENGTH} characters` };
    } else yield parse(part, first + 1);
    first = last;
  }
}

/** A printed value opens with a bracket at the end of a line, is indented, and closes at the margin. */
function endOfDocument(lines: string[], first: number): number {
  if (!/[[{]$/.test(lines[first]?.trimEnd() ?? "")) return first;
  let last = first;
  while (last + 1 < lines.length && /^(\s|"|$)/.test(lines[last + 1] ?? "")) last++;
  return /^[\]}]/.test(lines[last + 1] ?? "") ? last + 1 : last;
}

function parse(lines: string[], firstLine: number): Document {
  try {
    return { line: firstLine, value: JSON.parse(lines.join("\n").trim()) };
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = Number(/\(line (\d+) column/.exec(message)?.[1] ?? 1) - 1;
    return {
      line: firstLine + offset,
      problem: `Not valid JSON: ${message.replace(/ (in JSON )?at position.*/, "")}`,
    };
  }
}

export interface DecodedText {
  /** The lines of the file, without their endings. */
  lines: string[];
  /** Numbers, from 1, of the lines whose bytes are not valid in the file's encoding. */
  undecodable: Set<number>;
}

const LINE_ENDING = /\r\n|\r|\n/;

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and with any line endings. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const encoding = detectEncoding(bytes);
  // Joined files carry a mark at the start of each part, and DOS tools end a file with Ctrl-Z.
  const lines = new TextDecoder(encoding).decode(bytes).split(LINE_ENDING)
    // deno-lint-ignore no-control-regex
    .map((line) => line.replace(/^\ufeff+|\x1a$/g, ""));
  const undecodable = new Set<number>();
  if (!isValid(bytes, encoding)) {
    lines.forEach((line, index) => line.includes("\ufffd") && undecodable.add(index + 1));
  }
  return { lines, undecodable };
}

export function detectEncoding(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Every format read here starts with ASCII, which has one zero byte in UTF-16.
  if (first !== 0 && second === 0) return "utf-16le";
  if (first === 0 && second) return "utf-16be";
  return "utf-8";
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Controls, and the marks that would reorder the text around a quoted name. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;
const VISIBLE = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\u2800]/u;
const CLEAN_LINE = /^[!-~]+(?: [!-~]+)*$/;

/** Makes untrusted text safe to show on one line of a terminal, log or list. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, " ");
}

export function isVisible(text: string): boolean {
  return VISIBLE.test(text);
}

/** One line with single spaces, or the empty string if nothing in the text can be seen. */
export function singleLine(text: string): string {
  if (CLEAN_LINE.test(text)) return text;
  return isVisible(text) ? printable(text).replace(/\s{2,}|[^\S ]/g, " ").trim() : "";
}

/** At most `length` characters, ending in an ellipsis if some were cut. */
export function excerpt(text: string, length = 80): string {
  if (text.length <= length) return text;
  const characters = [...text.slice(0, 2 * length + 2)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** Removes the differences that a search should ignore: case, width, accents and decoration. */
export function fold(text: string): string {
  if (/^[\n -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\u0591-\u05bd\u0640\u064b-\u0655\p{Default_Ignorable_Code_Point}]/gu, "")
    .toLowerCase()
    .replace(/[ßςıłøđ]/g, (letter) => UNDECOMPOSED[letter] ?? letter)
    .normalize("NFC");
}

/** Letters with a plainer twin that Unicode normalization does not reach. */
const UNDECOMPOSED: Record<string, string> = { ß: "ss", ς: "σ", ı: "i", ł: "l", ø: "o", đ: "d" };

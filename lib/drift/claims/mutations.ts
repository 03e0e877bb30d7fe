/** Edits that leave a claim what it was. Each has several forms, which take turns from text to text. */

type Edit = (text: string) => string;

export const MUTATION_NAMES = [
  "whitespace",
  "casefold",
  "punct",
  "emoji",
  "url",
  "stance",
  "small_edit",
] as const;
export type MutationName = typeof MUTATION_NAMES[number];

const FORMS: Record<MutationName, Edit[]> = {
  whitespace: [(text) => ` ${text.replaceAll(" ", "  ")}\n`, (text) => text.replaceAll(" ", "\u00a0")],
  casefold: [
    (text) => text.toUpperCase(),
    (text) => text.toLowerCase(),
    (text) => text.replace(/(?<=^|\s)\p{Ll}/gu, (letter) => letter.toUpperCase()),
  ],
  punct: [
    (text) => `“${text} ”!!!`,
    (text) => replacePunctuation(text, ""),
    (text) => replacePunctuation(text, " "),
    (text) => text.replaceAll(" ", " , "),
  ],
  emoji: [(text) => `🚨 ${text} 😱😱`, (text) => text.replace(" ", " 👩🏽‍🚒 "), (text) => `1️⃣ ${text} ‼️ 🇪🇸`],
  url: [
    (text) => `${text} https://example.com/2031/story-17?utm_source=feed`,
    (text) => `example.org/live/updates... ${text}`,
    (text) => text.replace(/https?:\/\/\S+|$/, " http://www.example.net/a"),
  ],
  stance: [
    (text) => `Reportedly, ${text}`,
    (text) => `Definitely ${text}`,
    (text) => `According to Reuters, ${text}`,
    (text) => `I think maybe ${text}`,
  ],
  small_edit: [(text) => `${text} yikes`, (text) => text.replace(/(?<=[a-z]{3})[a-z](?=[a-z]{2})/, "")],
};

export function mutate(text: string, name: MutationName, turn: number): string {
  const forms = FORMS[name];
  return forms[turn % forms.length]!(text);
}

/** Spares links, and the separators inside a number, which carry meaning. */
function replacePunctuation(text: string, replacement: string): string {
  return text.replace(/(https?:\/\/\S+|(?<=\d)[.,](?=\d))|\p{P}/gu, (_, kept) => kept ?? replacement);
}

/** Reads a stretch of Japanese, Chinese, Korean, Thai and the like, where no space shows where a word ends. */
import { type Language, polesOf, type Role } from "./language.ts";
import type { WordMap } from "./word_map.ts";

export type Piece = { role: Role } | { terms: string[]; length: number };

/** Each pattern says what may stand beside its marker, since the same letters also occur inside words. */
const MARKERS: [Role, string][] = [
  [
    "chatter",
    "おはよう(?:ございます)?|こんにちは|こんばんは|おやすみ(?:なさい)?|ありがとう|おめでとう|お疲れ|よろしく|早上好|晚安|谢谢|안녕|감사합니다",
  ],
  [
    "filler",
    "す[みい]ません|申し訳(?:ありません|ございません|ない)|なければ(?:ならない|なりません|いけない)|速報|" +
    "(?:あぶ|すく|きた|せつ|もったい|つまら|くだら|たまら|とんでも|(?:しかた|仕方|しょう)が?|情け|さりげ|何気)な(?:い|かった)",
  ],
  [
    "hedge",
    "かも(?:しれ|知れ)(?:ません|ない)|(?<!し|何|なに|いつ|どこ)かも(?=[ねなよ]|です|$)|" +
    "(?<!素晴|すば|可愛|かわい|[愛男女誇珍憎私君春夏秋冬]|自分|子供|人間|めず|あた|いや)らしい|たぶん|多分|おそらく|恐らく|(?<=[たるだ])(?:ようだ|ようです|みたい)|或许|也许|아마",
  ],
  ["booster", "間違いな[くい]|に違いない|絶対に|確実に|绝对|肯定|확실히"],
  [
    "hearsay",
    "(?:報道|噂|うわさ)(?:によると|によれば|では)|とのこと|(?<=[たるだ])そう(?:だ|です)|据报道|據報導|据说",
  ],
  ["source-precedes", "によると|によれば|によりますと|따르면"],
  [
    "denial",
    "(?<![ァ-ヺー])(?:デマ|ウソ|ガセ)(?![ァ-ヺー])|嘘(?!みたい|のよう|でしょ)|誤報|事実無根|事実では(?:ない|ありません)|谣言|謠言|가짜",
  ],
  ["negator", "没有|沒有|并未|并非|不是|不会|不會"],
  ["trailing-negator", "ません(?!か)|(?<![危少汚切幼])(?:なかった|ない(?!よう|しょ|ぶ|かく))|않|없|아니"],
  ["personal", "私(?![立鉄服有物的])|僕|俺|わたし|あなた"],
];
const MARKER = new RegExp(MARKERS.map(([, pattern]) => `(${pattern})`).join("|"), "g");
const HIRAGANA = /^[ぁ-ゖー]+$/;
const KATAKANA = /^[ァ-ヺー]+$/;
const NOT_HIRAGANA = /[ァ-ヺ][ァ-ヺー]*|[^ぁ-ゖァ-ヺー]+/g;
const MYRIADS: Record<string, number> = {
  百: 1e2,
  千: 1e3,
  万: 1e4,
  萬: 1e4,
  만: 1e4,
  億: 1e8,
  亿: 1e8,
  억: 1e8,
  兆: 1e12,
};

const OPPOSITES: Language["opposites"] = {
  rise: "増加 上昇 / 減少 下落",
  win: "勝利 当選 / 敗北 落選",
  approve: "可決 承認 / 否決 却下",
  safe: "安全 / 危険",
  legal: "合法 / 違法",
  guilty: "有罪 / 無罪",
  alive: "生存 / 死亡",
};
/** As `Vocabulary.poles`. */
export const UNSPACED_POLES: WordMap<number> = polesOf(OPPOSITES, (word) => word);

export function piecesOf(stretch: string): Piece[] {
  const pieces: Piece[] = [];
  const isAllHiragana = HIRAGANA.test(stretch);
  let from = 0;
  const takeUpTo = (end: number): void => {
    const part = stretch.slice(from, end);
    // Beside other scripts, hiragana are endings and particles.
    const runs = isAllHiragana ? [part] : part.match(NOT_HIRAGANA) ?? [];
    if (part) pieces.push({ terms: runs.flatMap(termsOf), length: part.length });
  };
  for (const match of stretch.matchAll(MARKER)) {
    takeUpTo(match.index);
    pieces.push({ role: MARKERS[match.findIndex((group, at) => at > 0 && group) - 1]![0] });
    from = match.index + match[0].length;
  }
  takeUpTo(stretch.length);
  return pieces;
}

/** What the first character of a stretch multiplies the numeral before it by, as in 3万. */
export function myriadOf(stretch: string): number | undefined {
  return MYRIADS[stretch.charAt(0)];
}

/** Overlapping pairs of characters stand in for words, with no dictionary. A katakana run is one word. */
function termsOf(run: string): string[] {
  if (run.length === 1 || KATAKANA.test(run)) return [run];
  return Array.from({ length: run.length - 1 }, (_, at) => run.slice(at, at + 2));
}

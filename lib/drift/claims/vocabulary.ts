/** The words that frame a claim rather than make it. Entries are written as `tokenize` leaves them. */
import { stem } from "./stem.ts";

export type Role =
  | "filler"
  | "hedge"
  | "booster"
  | "attribution"
  /** Attribution whose source is the next word. */
  | "attribution-to"
  /** Negates what follows. */
  | "negator"
  /** Negates what came before. */
  | "trailing-negator"
  /** Rejects the whole claim. */
  | "denial";

export interface Phrase {
  words: string[];
  role: Role;
}

const SOURCES = list(`source sources official officials authorities police experts scientists researchers
  witnesses report reports study studies media people they`);
const REPORTING = list("say says said claim claims report reports reported suggest suggests show shows");

/** An underscore joins the words of a phrase. */
const ENTRIES: Record<Role, string[]> = {
  "filler": list(`a an the and or but if so as of to in on at by for with from into onto about than then that
    this these those there here it its is are was were be been being am do does did has have had having will
    would shall should can i me my we our you your he him his she her they them their who whom whose which what
    when where why how s t m d ll re ve im ive youre hes shes theyre thats theres heres whats just very really
    also too now some any such get gets got rt via amp breaking update wow omg lol approximately roughly
    not_only not_just i_said i_say el la los las de del en y que un una por con para es se o os da dos em um uma
    le les des du et est une der das und ist ein eine den dem von zu`),
  "hedge": list(`maybe perhaps possibly probably likely apparently seemingly supposedly allegedly might may
    could seems seem appears unconfirmed unverified rumor rumors rumour rumours rumored rumoured i_think
    i_guess i_believe i_suspect i_heard if_true not_sure not_confirmed not_yet_confirmed rumor_has_it
    rumour_has_it quizas tal_vez talvez peut_etre vielleicht angeblich`),
  "booster": list(`definitely certainly undoubtedly absolutely clearly obviously surely undeniably confirmed
    proven proved guaranteed officially for_sure for_certain no_doubt without_doubt without_a_doubt
    no_question make_no_mistake its_a_fact it_is_a_fact confirmado definitivamente definitiv`),
  "attribution": [
    ...list("reportedly reported reports says said"),
    ...SOURCES.flatMap((source) => REPORTING.map((verb) => `${source}_${verb}`)),
  ],
  "attribution-to": list("according_to reported_by as_reported_by segun selon laut de_acordo_com"),
  "negator": list(`not no never none nobody nothing neither nor cannot cant wont dont doesnt didnt isnt arent
    wasnt werent hasnt havent hadnt wouldnt shouldnt couldnt aint nt nao nunca jamas ningun ninguna pas jamais
    aucun aucune kein keine keinen niet geen не нет ні`),
  "trailing-negator": list("nicht degil"),
  "denial": list(`false untrue hoax myth fake debunk debunks debunked baseless unfounded disproven disproved
    deny denies denied not_true isnt_true no_evidence falso falsa faux falsch`),
};

/** Phrases by their first word, the longest first. */
const PHRASES = Map.groupBy(
  (Object.entries(ENTRIES) as [Role, string[]][])
    .flatMap(([role, entries]) => entries.map((entry): Phrase => ({ words: entry.split("_"), role })))
    .sort((one, other) => other.words.length - one.words.length),
  ({ words }) => words[0],
);

export function phraseAt(tokens: string[], at: number): Phrase | undefined {
  return PHRASES.get(tokens[at])?.find(({ words }) => words.every((word, n) => word === tokens[at + n]));
}

/** The same roles in Japanese, Chinese and Korean, where they are found inside a stretch of text. */
export const UNSPACED_ROLES: ReadonlyMap<string, Role> = new Map(
  (Object.entries({
    "hedge": "かもしれません かもしれない らしい たぶん おそらく 或许 也许 아마",
    "booster": "間違いなく 間違いない 絶対に 確実に 绝对 肯定 확실히",
    "attribution": "によると によれば 据报道 據報導 据说 따르면",
    "negator": "没有 沒有 并未 并非 不是 不会 不會",
    "trailing-negator": "ませんでした ません なかった ない 않 없 아니",
    "denial": "デマ 誤報 谣言 謠言 가짜",
  }) as [Role, string][]).flatMap(([role, markers]) =>
    list(markers).map((marker) => [marker, role] as const)
  ),
);

export const NUMBER_WORDS: ReadonlyMap<string, number> = new Map([
  // "One" is left out: it is a pronoun more often than a count.
  ...list(`two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
    seventeen eighteen nineteen`).map((word, at) => [word, at + 2] as const),
  ...list("twenty thirty forty fifty sixty seventy eighty ninety")
    .map((word, at) => [word, 10 * (at + 2)] as const),
]);

export const MULTIPLIERS: ReadonlyMap<string, number> = new Map(Object.entries({
  hundred: 1e2,
  k: 1e3,
  thousand: 1e3,
  m: 1e6,
  million: 1e6,
  b: 1e9,
  bn: 1e9,
  billion: 1e9,
  trillion: 1e12,
}));

/** Each row is a scale with two ends. There is room for 15 rows in a signature. */
const OPPOSITES = [
  "rise increase raise soar surge higher / fall decrease drop plunge decline lower",
  "win / lose",
  "approve accept / reject",
  "safe harmless / unsafe dangerous harmful",
  "legal lawful / illegal unlawful",
  "guilty convicted / innocent acquitted",
  "alive survived / dead",
  "open reopen / close shut",
  "support / oppose",
  "allow / ban forbid",
  "effective / ineffective",
  "pass succeed / fail",
  "positive / negative",
];

/** For a stem, its bit: an even one for the first end of a scale, and the next for the other end. */
export const DIRECTION_BITS: ReadonlyMap<string, number> = new Map(
  OPPOSITES.flatMap((row, scale) =>
    row.split("/").flatMap((end, side) =>
      list(end).map((word) => [stem(word), 1 << (2 * scale + side)] as const)
    )
  ),
);

function list(words: string): string[] {
  return words.trim().split(/\s+/);
}

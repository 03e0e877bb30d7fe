import { type Language, list, phrases } from "./language.ts";
import { isIrregularForm, stem } from "./stem.ts";
import { WordMap } from "./word_map.ts";

const VAGUE_SOURCES = `source sources official officials authorities experts scientists researchers witnesses
  insiders critics report reports rumor rumors rumour rumours study studies research media people some many they he
  she`;

export const ENGLISH: Language = {
  code: "en",
  roles: {
    "filler":
      `a an the and or but if so as of to in on at for with from into onto about than then that this these
      those there here it its be being having our he him his she her they them their who whom whose which what when
      where why how s t m d re ve just very really also too now some any such rt via breaking breaking_news just_in
      update wow omg wtf lol lmao yikes whoa oh approximately roughly not_only not_just dont_miss dont_forget not_forget no_way no_kidding fact_check
      claim_that claims_that viral_post read_more more_info link_in_bio up out off all more
      still even ever yet only well actually finally literally much while because since oh_no no_joke no_wonder no_surprise
      not_surprised not_surprising cant_believe cannot_believe cant_wait
      ${
        phrases(
          "photo photos photograph photographs picture image images video footage",
          "show shows showing",
        )
      }`,
    "verb":
      "is are been am do does has have would should can must get gets hes shes theyre thats theres heres whats",
    "past": "was were did had got",
    "future": "will shall ll going_to gonna until expected_to set_to",
    "personal": "i me my we you your im ive youre youve weve i_said i_say sorry apologies",
    "chatter": `${
      phrases("good", "morning afternoon evening night luck")
    } goodnight hello hi hey thanks thank_you
      ${phrases("happy", "birthday new_year holidays monday tuesday wednesday thursday friday weekend")}
      merry_christmas congrats congratulations please wordle nowplaying now_playing live_now join_us follow_me
      check_out`,
    "agent": "by",
    "plain": `${
      phrases("in of since until till from last next early late mid on by during for to every", "may")
    }
      something_is_wrong what_is_wrong`,
    "hedge":
      `maybe perhaps possibly probably likely apparently seemingly supposedly allegedly might may could seems
      seem appears unconfirmed unverified rumor rumors rumour rumours rumored rumoured if_true not_sure
      ${
        phrases("i", "think guess believe suspect heard hear reckon")
      } im_told im_hearing looks_like sounds_like
      not_confirmed not_yet_confirmed rumor_has_it rumour_has_it word_is`,
    "booster": `definitely certainly undoubtedly absolutely clearly obviously surely undeniably unquestionably
      confirmed proven proved guaranteed officially for_sure for_certain no_doubt without_doubt without_a_doubt
      no_question make_no_mistake its_a_fact it_is_a_fact its_official i_can_confirm i_know_for_a_fact`,
    "hearsay": `reportedly reported reports my_sources_say it_is_said
      ${
      phrases(VAGUE_SOURCES, "say says said claim claims report reports reported suggest suggests show shows")
    }`,
    "source-follows": "according_to reported_by as_reported_by as_per",
    "source-precedes": "say says said",
    // A few negators of languages that have no list of their own come last.
    "negator":
      `not no never none nobody nothing neither nor cannot cant wont dont doesnt didnt isnt arent wasnt
      werent hasnt havent hadnt wouldnt shouldnt couldnt aint nt niet geen не нет ні`,
    "trailing-negator": "degil",
    "denial":
      `untrue hoax myth debunk debunks debunked baseless unfounded disproven disproved deny denies denied
      not_true isnt_true no_evidence no_truth never_happened didnt_happen a_lie falsely i_retract
      wrongly_claim wrongly_claims wrongly_claimed refute refutes refuted no_proof a_fabrication lies_that the_lie_that
      ${phrases("is are was were thats youre its", "wrong incorrect")}
      ${phrases("is its thats spreading spread spreads pure", "misinformation disinformation lies nonsense")}
      ${
        phrases(
          "fake false misleading bogus",
          "news claim claims story report reports rumor rumors rumour rumours",
        )
      }`,
    "loose-denial": "false fake misleading bogus fabricated incorrect lies misinformation disinformation",
  },
  opposites: {
    rise: "rise increase raise soar surge higher / fall decrease drop plunge decline lower",
    win: "win / lose",
    approve: "approve accept / reject",
    safe: "safe harmless / unsafe dangerous harmful",
    legal: "legal lawful / illegal unlawful",
    guilty: "guilty convicted / innocent acquitted",
    alive: "alive survived / dead",
    open: "open reopen / close shut",
    support: "support / oppose",
    allow: "allow / ban forbid",
    effective: "effective / ineffective",
    succeed: "succeed / fail",
    positive: "positive / negative",
  },
  counting:
    `two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen twenty`,
  multipliers: {
    hundred: 1e2,
    k: 1e3,
    thousand: 1e3,
    m: 1e6,
    million: 1e6,
    b: 1e9,
    bn: 1e9,
    billion: 1e9,
    trillion: 1e12,
  },
  vagueSources: VAGUE_SOURCES,
  pastEnding: /[a-z]{2}[^e]ed$/,
  typical: /(?:ing|ed|ly)$|th|w/,
  stem,
};

export const TENS: ReadonlyMap<string, number> = new Map(
  list("twenty thirty forty fifty sixty seventy eighty ninety").map((word, at) => [word, 10 * (at + 2)]),
);

/** Verbs of claims whose plain form, or past tense, has no ending to know them by. */
const BARE_VERBS = new WordMap(
  list(
    `cause cure kill contain prevent spread make control ban steal lead harm protect increase reduce raise cut hit
    quit shut put set burst cost hurt split vote want pay own win lose die rise fall flood close open`,
  ).map((verb) => [verb, true]),
);

/** A guess, with no grammar: enough to tell "storm shuts ports" from "sunset over the pier". */
export function mayBeEnglishVerb(word: string): boolean {
  return /[^isu]s$|ed$/.test(word) || !!BARE_VERBS.get(word) || isIrregularForm(word);
}

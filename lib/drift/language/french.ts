import type { Language } from "./language.ts";
import { stem } from "./stem.ts";

export const FRENCH: Language = {
  code: "fr",
  roles: {
    "filler":
      `a le la les un une des de du au aux en dans sur avec pour que qui et ou mais se son sa ses ce cette ces
      il elle ils elles ne nest na cest est sont ont plus tres aussi`,
    "past": "ete etait",
    "future": "sera seront va jusquau",
    "personal": "je jai mon ma mes moi tu vous desole",
    "chatter": "bonjour bonsoir bonne_nuit merci salut",
    "agent": "par",
    "hedge": "peut_etre apparemment probablement il_parait aurait auraient serait je_pense",
    "booster": "confirme certainement sans_aucun_doute",
    "source-follows": "selon dapres",
    "source-precedes": "affirme",
    "negator": "pas jamais aucun aucune",
    "denial": "infox intox mensonge dement cest_faux est_faux",
    "loose-denial": "faux fausse",
  },
  opposites: {
    rise: "hausse augmente / baisse diminue",
    win: "gagne remporte / perdu perd",
    guilty: "coupable condamne / innocent acquitte",
    alive: "vivant / mort decede",
  },
  counting: "deux trois quatre cinq six sept huit neuf dix",
  multipliers: { mille: 1e3, million: 1e6, millions: 1e6, milliard: 1e9, milliards: 1e9 },
  vagueSources: "source sources rumeurs experts",
  pastEnding: /.{3}(?:aient|erent)$/,
  typical: /(?:eux|aux|eurs?|ique|aient)$/,
  stem,
};

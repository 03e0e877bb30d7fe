import type { Language } from "./language.ts";
import { stemGerman } from "./stem.ts";

export const GERMAN: Language = {
  code: "de",
  roles: {
    "filler":
      `der die das den dem des ein eine einen einem einer eines und oder aber dass als wie so also in im am an auf aus
      bei mit nach vor zu zum zur fur uber um es er sie sich sein seine ihr ihre auch noch schon nur sehr jetzt was
      jemals ist sind hat haben eilmeldung`,
    "past": "war waren wurde wurden hatte hatten",
    "future": "wird werden bis",
    "personal": "ich mein meine meinen meiner mir mich wir du dein deine euch entschuldigung",
    "chatter": "guten_morgen guten_abend gute_nacht moin hallo danke gluckwunsch",
    "agent": "von vom durch",
    "hedge":
      `vielleicht angeblich wohl offenbar anscheinend vermutlich wahrscheinlich moglicherweise mutmasslich
      eventuell soll sollen konnte ich_glaube`,
    "booster": "definitiv bestatigt eindeutig zweifellos nachweislich bewiesen ohne_zweifel",
    "hearsay": "berichten_zufolge medienberichten_zufolge heisst_es",
    "source-follows": "laut nach_angaben",
    "source-precedes": "zufolge sagt sagte berichtet",
    "negator": "kein keine keinen keinem keiner keines nie niemals niemand nichts",
    "trailing-negator": "nicht",
    "denial":
      "unwahr bestreitet luge gelogen falschmeldung falschbehauptung widerlegt dementiert stimmt_nicht ist_falsch",
    "loose-denial": "falsch irrefuhrend",
  },
  opposites: {
    rise: "steigt gestiegen erhoht / sinkt gesunken senkt gesenkt",
    win: "gewinnt gewonnen gewann / verliert verloren verlor",
    approve: "angenommen genehmigt / abgelehnt",
    safe: "ungefahrlich harmlos / gefahrlich",
    legal: "legal / illegal",
    guilty: "schuldig verurteilt / unschuldig freigesprochen",
    alive: "lebt uberlebt / tot gestorben starb",
    open: "geoffnet / geschlossen gesperrt",
    allow: "erlaubt / verboten verbietet",
  },
  counting: "zwei drei vier funf sechs sieben acht neun zehn",
  multipliers: {
    tausend: 1e3,
    mio: 1e6,
    million: 1e6,
    millionen: 1e6,
    mrd: 1e9,
    milliarde: 1e9,
    milliarden: 1e9,
  },
  vagueSources: "quellen berichten medienberichten geruchten experten insidern",
  pastEnding: /^(?:ab|an|auf|aus|ein|zuruck)?ge.{3,}t$/,
  typical: /(?:ung|ungen|keit|heit|lich)$|sch|tz/,
  stem: stemGerman,
  capitalizesNouns: true,
};

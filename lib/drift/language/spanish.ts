import type { Language } from "./language.ts";
import { stem } from "./stem.ts";

export const SPANISH: Language = {
  code: "es",
  roles: {
    "filler":
      `a el la los las lo un una unos unas de del al en con para que y o pero se su sus le les este esta esto
      ese esa eso ya mas muy tambien como es son estan hay ha han urgente ultima_hora`,
    "past": "fue fueron era hubo tuvo",
    "future": "sera seran va_a van_a hasta",
    "personal": "yo mi mis tu tus usted perdon",
    "chatter": "buenos_dias buenas_tardes buenas_noches gracias felicidades feliz_cumpleanos hola",
    "agent": "por",
    "hedge":
      `quizas quiza tal_vez presuntamente supuestamente aparentemente posiblemente probablemente al_parecer
      parece_que creo_que puede_que a_lo_mejor habria habrian podria`,
    "booster": "confirmado definitivamente indudablemente comprobado sin_duda",
    "hearsay": "dicen_que se_dice_que fuentes_dicen",
    "source-follows": "segun de_acuerdo_con",
    "source-precedes": "dice dijo afirma afirmo asegura",
    "negator": "no nunca jamas ningun ninguna ninguno nadie tampoco ni",
    "denial": "niega bulo mentira desmiente desmintio desmentido es_falso es_falsa no_es_cierto no_es_verdad",
    "loose-denial": "falso falsa enganoso",
  },
  opposites: {
    rise: "subio subieron sube aumento aumenta / cayo cae bajaron disminuyo disminuye",
    win: "gano gana ganaron / perdio pierde perdieron",
    approve: "aprobo aprueba / rechazo rechaza",
    safe: "seguro / peligroso",
    legal: "legal / ilegal",
    guilty: "culpable condenado / inocente absuelto",
    alive: "vivo viva sobrevivio / muerto murio muere fallecio",
    open: "abrio abierto / cerro cerrado",
    allow: "permitio permite / prohibio prohibe",
  },
  counting: "dos tres cuatro cinco seis siete ocho nueve diez",
  multipliers: { mil: 1e3, millon: 1e6, millones: 1e6 },
  vagueSources: "fuentes fuente informes rumores expertos",
  pastEnding: /.{3}(?:aron|ieron)$/,
  typical: /(?:cion|ciones|dad|aron|ieron)$|.ue[nrv]./,
  stem,
};

import { type Language, phrases } from "./language.ts";
import { stem } from "./stem.ts";

export const PORTUGUESE: Language = {
  code: "pt",
  roles: {
    "filler":
      `a o as os um uma uns umas de do da dos das em no na nos nas ao aos com por para pra que e ou mas se
      seu sua ele ela eles elas isso isto esse essa este esta deste desta nesse neste ja mais muito tambem so como
      sao tem ha estao urgente`,
    "past": "foi foram era houve teve",
    "future": "vai vao sera serao ate",
    "personal": "eu meu minha meus minhas voce voces vc desculpa desculpem",
    "chatter": "bom_dia boa_tarde boa_noite obrigado obrigada parabens feliz_aniversario ola oi",
    "agent": "pelo pela pelos pelas",
    "plain": phrases("no o do um em pelo ao num", "segundo"),
    "hedge":
      "talvez supostamente aparentemente possivelmente provavelmente parece_que acho_que pode_ter teria teriam",
    "booster": "confirmado definitivamente certamente comprovado com_certeza sem_duvida",
    "hearsay": "dizem_que fontes_dizem ouvi_dizer",
    "source-follows": "segundo conforme de_acordo_com",
    "source-precedes": "diz disse afirma afirmou informou",
    "negator": "nao nunca jamais nenhum nenhuma ninguem nem",
    "denial":
      "nega negou mentira boato farsa desmente desmentiu desmentido e_falso e_falsa nao_e_verdade fake_news",
    "loose-denial": "falso falsa enganoso",
  },
  opposites: {
    rise: "subiu sobe aumentou aumenta / caiu cai diminuiu diminui",
    win: "ganhou ganha venceu vence / perdeu perde",
    approve: "aprovou aprova / rejeitou rejeita",
    safe: "seguro / perigoso",
    legal: "legal / ilegal",
    guilty: "culpado condenado / inocente absolvido",
    alive: "vivo viva sobreviveu / morto morta morreu morre",
    open: "abriu aberto / fechou fechado",
    allow: "permitiu permite / proibiu proibe",
  },
  counting: "dois tres quatro cinco seis sete oito nove dez",
  multipliers: { mil: 1e3, milhao: 1e6, milhoes: 1e6, bilhao: 1e9, bilhoes: 1e9 },
  vagueSources: "fontes fonte relatos boatos rumores especialistas",
  pastEnding: /.{3}(?:ou|[ei]u|[aei]ram)$/,
  typical: /.{3}(?:ou|ao|oes|eir[ao]s?|aram)$|[nl]h[ao]/,
  stem,
};

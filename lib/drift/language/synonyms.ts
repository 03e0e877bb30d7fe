import { list } from "./language.ts";

/** English words that reports of one event use for one another. Each row is read as its first word. */
export const SYNONYMS: string[][] = `
  buy acquire acquisition purchase
  arrest detain apprehend
  injure wound hurt
  die kill slain fatality
  crash collision collide
  fire blaze wildfire
  explosion blast explode
  earthquake quake tremor
  attack assault
  shoot gunfire gunman
  flee escape
  steal theft rob
  resign quit
  stop halt end cease suspend discontinue
  cancel scrap axe
  delay postpone
  begin start launch
  reveal unveil disclose
  discover find uncover
  investigate probe inquiry
  sue lawsuit
  criticize criticise slam condemn denounce
  apologize apologise apology
  admit acknowledge concede
  urge demand
  promise vow pledge
  choose pick select appoint
  help aid assist
  create make build
  destroy demolish wreck
  cut slash reduce
  remove delete
  protest demonstration protester
  donate donation
  endorse endorsement
  refuse refusal
  big huge massive giant large
  small tiny little
  child kid
  doctor physician
  scientist researcher
  study research
  police cop
  lawyer attorney
  worker employee staff
  company firm
  government govt
  soldier troop
  plane aircraft jet airplane
  phone smartphone
  film movie
  photo photograph picture pic image
  video footage clip
  home house
  shop store
  poll survey
  deal agreement
  jail prison
  marijuana cannabis
  vaccine vaccination jab
  covid coronavirus
  usa america american
  uk britain british
  republican gop
  democrat dem
  percent pct
`.trim().split("\n").map(list);

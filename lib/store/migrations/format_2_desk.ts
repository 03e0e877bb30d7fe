/** The part of format 2 that concerns appeals and moderators. */
export const FORMAT_2_DESK = "";

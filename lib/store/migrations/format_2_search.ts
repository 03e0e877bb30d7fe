/** The part of format 2 that concerns search. */
export const FORMAT_2_SEARCH = "";

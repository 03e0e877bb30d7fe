/**
 * AT Protocol's edge: events and their sources, look-ups, the guarded fetch, signing and frames. It has no
 * SQL.
 *
 * @module
 */

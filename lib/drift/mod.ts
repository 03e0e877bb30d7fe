/**
 * The observatory: claims, their analysis, its tables and its reports. `plugin.ts` is its one way into the
 * engine.
 *
 * @module
 */

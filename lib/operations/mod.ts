/**
 * What an operator runs: audit, restore, reset, import, setup and doctor, and the assembly that they share.
 *
 * @module
 */

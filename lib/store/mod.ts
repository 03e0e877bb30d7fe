/**
 * The database, its migrations, and the SQL of facts, decisions, the ledger and labels. It decides nothing.
 *
 * @module
 */

/**
 * The contract, test detection, and a folder for each labeler of records. It touches no storage, network or
 * clock.
 *
 * @module
 */

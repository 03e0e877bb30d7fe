/**
 * Clock, log, errors, text, JSON, files and addresses. It imports no other room.
 *
 * @module
 */

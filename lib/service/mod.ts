/**
 * Threads and their messages, health, metrics and the mirror. It knows no HTTP route.
 *
 * @module
 */

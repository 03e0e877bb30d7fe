/**
 * Settings, each declared once, and the reading of them from the environment. Labelers bring their own.
 *
 * @module
 */

/**
 * The writer's steps: apply, judge, gate, publish, and commands. It has no timers or sockets.
 *
 * @module
 */

/**
 * The route adapter, API shapes, page data and sessions. It never writes, but sends commands to the writer.
 *
 * @module
 */

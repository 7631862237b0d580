// Large buffers of which little is ever touched.

/**
 * Zero bytes that cost nothing until they are written. Give each view of them a length: one without is 20 times slower.
 *
 * The buffer is shared so that V8 does not answer its size with a full collection. It is growable so that V8 maps it
 * and reserves nothing. Linux counts what malloc maps, joins neighbours, and refuses to start any child process once
 * the buffers that await collection add up to the machine's memory.
 */
export const sparseBuffer = (bytes: number): SharedArrayBuffer =>
  new SharedArrayBuffer(bytes, { maxByteLength: bytes });

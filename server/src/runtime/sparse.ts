// Large tables of which little is ever touched.

/** Up to 32 MiB glibc may hand out used memory and clear it. Past that it maps pages, which cost nothing until written. */
const ALWAYS_MAPPED_BYTES = 33 << 20;

/** At least so many zero bytes. It is shared only so that V8 does not take its size as a reason to collect garbage. */
export const sparseBuffer = (bytes: number): SharedArrayBuffer =>
  new SharedArrayBuffer(Math.max(bytes, ALWAYS_MAPPED_BYTES));

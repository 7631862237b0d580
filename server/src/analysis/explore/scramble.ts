/** The finaliser of MurmurHash3, over several numbers. */
export function scramble(...numbers: readonly number[]): number {
  let bits = 0x9e3779b9;
  for (const number of numbers) {
    bits = Math.imul(bits ^ number ^ ((bits ^ number) >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits = (bits ^ (bits >>> 16)) + 0x9e3779b9;
  }
  return bits >>> 0;
}

/** One of `items`, the same for the same numbers. */
export const pick = <T>(items: readonly T[], ...numbers: readonly number[]): T | undefined =>
  items[scramble(...numbers) % items.length];

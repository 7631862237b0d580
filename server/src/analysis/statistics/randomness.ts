// Makes all of a run's randomness follow from one number, however the model seeds itself.
import type { Intrinsic, Machine } from "../../execution/machine";
import type { ScalarValue } from "../../ir/scalars";

const GOLDEN_RATIO = 0x9e3779b9;
/** The start of 2020. */
const EPOCH_MICROSECONDS = 1_577_836_800_000_000;

/** The finaliser of MurmurHash3, a bijection on 32 bits. */
function scramble(word: number): number {
  let bits = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

function mix(seed: number, value: ScalarValue): number {
  const [low, high] = [BigInt(value), BigInt(value) >> 32n].map((half) => Number(BigInt.asIntN(32, half)));
  return scramble(scramble(scramble(seed + GOLDEN_RATIO) ^ high!) + low!);
}

/** The runs of one study all have different seeds. */
export const seedOfRun = (studySeed: number, run: number): number => mix(mix(0, studySeed), run);

/** Generators that the model seeds alike still draw alike, as they would in a real run. */
export function seedRandomness(machine: Machine, seed: number): void {
  const reseeding = (name: "srand" | "srand48"): Intrinsic => {
    const original = machine.linker.intrinsics.get(name) as (value: number) => void;
    const reseed = (value: ScalarValue) => original(mix(seed, value));
    reseed(1);
    return reseed;
  };
  let draws = 0;
  let microseconds = 0;
  machine.define({
    srand: reseeding("srand"),
    srand48: reseeding("srand48"),
    __dl_seed: (value: ScalarValue) => mix(seed, value),
    __dl_entropy: () => mix(~seed, draws++),
    __dl_microseconds: (sinceStart: number) => (sinceStart ? 0 : EPOCH_MICROSECONDS) + microseconds++,
  });
}

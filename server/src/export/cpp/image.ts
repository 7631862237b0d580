// The memory that elaboration has built, with its pointers told from its numbers.
import type { Design } from "../../kernel/elaboration/design";
import type { Global } from "../../ir/ir";
import type { ByteString } from "../../execution/host";
import { QUIET } from "../../execution/memory";
import { Refusal } from "../refusal";

/** Changes the third byte of every address and none before it, which shows where a pointer starts. */
export const SHIFT = 0x10000;
const FIRST_CHANGED_BYTE = 2;
/** Fewer zeros than this cost less to spell out than a new run does. */
const LONGEST_GAP = 12;

export interface Image {
  readonly size: number;
  /** All that is not zero. A pointer is held as its offset. */
  readonly runs: readonly { readonly offset: number; readonly bytes: ByteString }[];
  readonly pointers: readonly number[];
}

export const startOfImage = ({ machine }: Design): number => machine.memory.sharedStart;

/** A copy, without what is left on the stack of `sc_main` by the calls that have returned. */
export function liveBytes(design: Design, start = startOfImage(design)): Buffer {
  const { memory, space } = design.machine;
  const bytes = Buffer.from(memory.bytes(start, space.top - start, QUIET));
  const { stackPointer } = design.simulation.main;
  for (let region = space.regionAt(start); region; region = space.regionAt(region.end)) {
    if (region.owner.kind === "stack" && region.end > stackPointer)
      bytes.fill(0, Math.max(region.start, stackPointer) - start, region.end - start);
  }
  return bytes;
}

/**
 * Types cannot say what a union or a buffer of bytes holds. So the design is elaborated twice, `shifted` at higher
 * addresses, and whatever has moved with them is a pointer. `globals` are those that `design` has placed since.
 */
export function imageOf(design: Design, shifted: Design, globals: Iterable<Global>): Image {
  const start = startOfImage(design);
  for (const global of globals) shifted.machine.addressOf(global);
  const [bytes, moved] = [liveBytes(design), liveBytes(shifted, start + SHIFT)];
  if (bytes.length !== moved.length) throw new Refusal("an elaboration that depends on its own addresses", undefined);

  const pointers: number[] = [];
  for (let at = 0; at + 8 <= bytes.length; at++) {
    if (bytes[at + FIRST_CHANGED_BYTE] === moved[at + FIRST_CHANGED_BYTE]) continue;
    const value = bytes.readBigInt64LE(at);
    if (moved.readBigInt64LE(at) - value !== BigInt(SHIFT)) continue;
    bytes.writeBigInt64LE(value - BigInt(start), at);
    pointers.push(at);
    at += 7;
  }
  return { size: bytes.length, runs: runsOf(bytes), pointers };
}

function runsOf(bytes: Buffer): Image["runs"] {
  const runs = [];
  for (let offset = 0; offset < bytes.length; offset++) {
    if (bytes[offset] === 0) continue;
    let end = offset + 1;
    for (let at = end; at < bytes.length && at < end + LONGEST_GAP; at++) if (bytes[at] !== 0) end = at + 1;
    runs.push({ offset, bytes: bytes.toString("latin1", offset, end) });
    offset = end;
  }
  return runs;
}

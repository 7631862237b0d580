// Gets a machine its memory, and lays that out: first the stack for calls that never wait, then all else.
import { AddressSpace } from "./address-space";
import type { Machine, MachineOptions } from "./machine";
import { FIRST_ADDRESS, Memory } from "./memory";
import type { Stack } from "./processor";
import { sparseBuffer } from "./sparse";
import { wasmMemoryOf } from "./wasm/encoding";

/** Nothing lies in the memory before this, so that compiled code may reach a field from a base that is a little too low. */
export const FIRST_OBJECT = FIRST_ADDRESS + 4096;
/** All that a pointer, which is a signed 32-bit number, can reach. */
const DEFAULT_MEMORY = 2 ** 31 - 2 * FIRST_ADDRESS;
/** Past this a new memory costs less, since a model seldom touches all that it has. */
const MOST_BYTES_CLEARED = 16 << 20;

export function mapMemory(options: MachineOptions, spend: (steps: number) => void) {
  const { memoryBytes: bytes = DEFAULT_MEMORY, forWebAssembly, recycles, mode } = options;
  // A 64th of the whole, in whole kilobytes.
  const stackEnd = FIRST_ADDRESS + ((bytes >> 16) << 10);
  const transientStack: Stack = { threadId: -1, chunks: [{ start: FIRST_OBJECT, end: stackEnd }] };
  const wasmMemory = (recycles && clearedMemoryOf(recycles)) ?? (forWebAssembly ? wasmMemoryOf(bytes) : undefined);
  const memory = new Memory(wasmMemory?.buffer ?? sparseBuffer(bytes), stackEnd, spend);
  const space = new AddressSpace(stackEnd, memory.end, forWebAssembly ? bytes >> 4 : 0, ({ start, end }) => {
    if (mode === "observed") memory.noteUnused(start, end - start);
  });
  return { wasmMemory, memory, space, transientStack };
}

function clearedMemoryOf({ wasmMemory, space: { used } }: Machine): WebAssembly.Memory | undefined {
  if (!wasmMemory || used.some(({ start, top }) => top - start > MOST_BYTES_CLEARED)) return undefined;
  for (const { start, top } of used)
    new Float64Array(wasmMemory.buffer, start - FIRST_ADDRESS, (top - start) / 8).fill(0);
  return wasmMemory;
}

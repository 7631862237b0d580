import fc from "fast-check";
import { expect, test } from "vitest";
import { Journal } from "../../src/execution/journal";
import { FIRST_ADDRESS, Memory } from "../../src/execution/memory";
import { PAGE_BYTES } from "../../src/execution/untouched-pages";

const BYTES = 40 * PAGE_BYTES;

function largeBlock(spend?: (steps: number) => void) {
  const memory = new Memory(new ArrayBuffer(BYTES), FIRST_ADDRESS, spend);
  memory.noteUnused(FIRST_ADDRESS + 64, BYTES - 64);
  return { memory, journal: new Journal(memory.lines) };
}

const place = fc.tuple(fc.nat(19), fc.constantFrom(0, 0, 1, 64, 1000)).map(([page, rest]) => page * PAGE_BYTES + rest);
const change = fc.record({
  kind: fc.constantFrom("fill", "copy", "store"),
  to: place,
  from: place,
  size: place,
  byte: fc.nat(2),
});

test("a large block holds what an array of bytes would, and a rollback restores it", () => {
  const property = fc.property(
    fc.array(change, { maxLength: 8 }),
    fc.array(change, { maxLength: 4 }),
    (kept, undone) => {
      const { memory, journal } = largeBlock();
      const plain = Buffer.alloc(BYTES);
      const apply = ({ kind, to, from, size, byte }: (typeof kept)[number]) => {
        if (kind === "fill") {
          memory.fill(FIRST_ADDRESS + to, byte, size);
          plain.fill(byte, to, to + size);
        } else if (kind === "store") {
          memory.store("u8", FIRST_ADDRESS + to, byte);
          plain[to] = byte;
        } else {
          memory.copy(FIRST_ADDRESS + to, FIRST_ADDRESS + from, size);
          plain.copyWithin(to, from, from + size);
        }
      };
      kept.forEach(apply);
      const before = Buffer.from(plain);
      journal.attempt(() => {
        undone.forEach(apply);
        expect(plain.equals(memory.bytes(FIRST_ADDRESS, BYTES))).toBe(true);
      });
      expect(before.equals(memory.bytes(FIRST_ADDRESS, BYTES))).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a fill writes only the pages that are then used", () => {
  const { memory } = largeBlock();
  memory.fill(FIRST_ADDRESS + PAGE_BYTES, 7, 30 * PAGE_BYTES);
  expect(memory.stringLength(FIRST_ADDRESS + 29 * PAGE_BYTES)).toBe(2 * PAGE_BYTES);
  expect(new Uint8Array(memory.view.buffer).filter((byte) => byte === 7).length).toBe(2 * PAGE_BYTES);
});

test("a copy costs steps by its bytes", () => {
  const stepsFor = (size: number) => {
    let steps = 0;
    const { memory, journal } = largeBlock((more) => (steps += more));
    memory.fill(FIRST_ADDRESS, 1, size);
    journal.attempt(() => memory.copy(FIRST_ADDRESS + BYTES / 2, FIRST_ADDRESS, size));
    return steps;
  };
  expect(stepsFor(1 << 20)).toBeGreaterThan(1000);
  expect(stepsFor(1 << 20)).toBeGreaterThan(8 * stepsFor(1 << 16));
});

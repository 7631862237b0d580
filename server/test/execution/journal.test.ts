import fc from "fast-check";
import { expect, test } from "vitest";
import { Journal } from "../../src/execution/journal";
import { FIRST_ADDRESS, Memory } from "../../src/execution/memory";

const WORDS = 1024;

function state() {
  const memory = new Memory(new ArrayBuffer(4 * WORDS), FIRST_ADDRESS);
  const journal = new Journal(memory.lines);
  const record = { count: 0, list: [1, 2, 3] };
  const map = new Map<number, number>();
  const changes = [
    (n: number) => journal.set(record, "count", n),
    (n: number) => journal.push(record.list, n),
    () => journal.pop(record.list),
    (n: number) => n % 50 === 0 && journal.set(record, "list", []),
    (n: number) => journal.mapSet(map, n % 4, n),
    (n: number) => journal.mapDelete(map, n % 4),
    (n: number) => memory.store("i32", FIRST_ADDRESS + 4 * (n % WORDS), n),
  ];
  const change = (n: number) => changes[n % changes.length](Math.floor(n / changes.length));
  const contents = () => JSON.stringify([record, [...map].sort(), memory.text(FIRST_ADDRESS, 4 * WORDS)]);
  return { journal, memory, change, contents };
}

const numbers = fc.array(fc.nat(100_000));

test("each rollback returns to its mark", () => {
  const property = fc.property(fc.array(numbers), (stretches) => {
    const { journal, change, contents } = state();
    const marks = stretches.map((stretch) => {
      const moment = [journal.mark(), contents()] as const;
      stretch.forEach(change);
      return moment;
    });
    for (const [mark, before] of marks.reverse()) {
      journal.rollback(mark);
      expect(contents()).toBe(before);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a condensed log is shorter, and still leads back", () => {
  const [condensed, whole] = [true, false].map((condenses) => {
    const { journal, change, contents } = state();
    const [before, start] = [contents(), journal.mark()];
    const condense = journal.condenser(start);
    for (let step = 0, n = 1; step < 20_000; step++) {
      const mark = journal.mark();
      for (let count = 0; count < 10; count++) change((n = (n * 48271) % 2147483647));
      journal.release(mark);
      if (condenses) condense();
    }
    const end = journal.mark();
    journal.rollback(start);
    expect(contents()).toBe(before);
    return end;
  });
  expect(condensed.entries).toBeLessThan(whole.entries);
  expect(condensed.lines).toBeLessThan(whole.lines / 10);
});

test("the digest of memory depends on its contents, and not on the way there", () => {
  const digestAfter = (...writes: [number, number][]) => {
    const { journal, memory } = state();
    const mark = journal.mark();
    for (const [word, value] of writes) {
      journal.mark();
      memory.store("i32", FIRST_ADDRESS + 4 * word, value);
    }
    return memory.lines.digestSince(mark.lines, [0, 0]);
  };
  expect(digestAfter([1, 5], [99, 1], [1, 7], [99, 0])).toEqual(digestAfter([1, 7]));
  expect(digestAfter([17, 7])).not.toEqual(digestAfter([1, 7]));
});

// Damaged copies of a good JSON file, for the fuzzers of the stored formats.
import fc from "fast-check";

const scalar = fc.oneof(
  fc.constantFrom(null, true, -1, 0, 1, 0.5, 2 ** 31, 2 ** 53 - 1, "", "0", "-1", "9".repeat(40), "__proto__"),
  fc.nat(40),
);

/** Where each value stands, as its holder and its key. */
function slotsOf(holder: any): [any, string][] {
  if (typeof holder !== "object" || holder === null) return [];
  return Object.keys(holder).flatMap((key): [any, string][] => [[holder, key], ...slotsOf(holder[key])]);
}

/** Still JSON, with a few values dropped, replaced, or copied from elsewhere in it. */
function withOtherValues(good: unknown) {
  const change = fc.tuple(fc.nat(), fc.nat(), fc.option(fc.oneof(scalar, fc.jsonValue(), fc.constant(undefined))));
  return fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) => {
    const root = { value: structuredClone(good) };
    for (const [to, from, value] of changes) {
      const slots = slotsOf(root);
      const [[holder, key], [source, sourceKey]] = [slots[to % slots.length], slots[from % slots.length]];
      holder[key] = structuredClone(value === null ? source[sourceKey] : value);
    }
    return JSON.stringify(root.value) ?? "";
  });
}

function withOtherText(good: string) {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.json(), fc.constant('"__proto__":'));
  return fc
    .tuple(fc.nat(good.length), fc.nat(12), text)
    .map(([at, length, typed]) => good.slice(0, at) + typed + good.slice(at + length));
}

export const damaged = (good: unknown): fc.Arbitrary<string> =>
  fc.oneof({ arbitrary: withOtherValues(good), weight: 3 }, withOtherText(JSON.stringify(good)));

// How properties and sweeps are read.
import fc from "fast-check";
import { expect, test } from "vitest";
import { spell } from "../../src/frontend/preprocess/token";
import { PropertyError } from "../../src/analysis/statistics/property";
import { parseProperty } from "../../src/analysis/statistics/property-parser";
import { parseSweep, withBound } from "../../src/analysis/statistics/sweep";

function show({ kind, atom, bound, operand, left, right }) {
  if (atom) return `${atom.kind === "expression" ? "" : atom.kind}{${spell(atom.tokens)}}`;
  const operator =
    kind + (bound === undefined ? "" : typeof bound === "number" ? `#${bound}` : `@${bound.value}:${bound.unit}`);
  return operand ? `${operator}(${show(operand)})` : `(${show(left)} ${operator} ${show(right)})`;
}

test.each([
  ["G<=5000ns (c.x == '&' -> F<=25ns c.x == '@')", "G@5000:2((not({c.x == '&'}) or F@25:2({c.x == '@'})))"],
  ["!e.down U<=1.5 us e.failed", "({!e.down} U@1.5:3 {e.failed})"],
  ["a < 2 && b U<=#15 c || d", "({a < 2 && b} U#15 {c || d})"],
  ["F<=1s a && b && G<=#2 c", "(F@1:5({a && b}) and G#2({c}))"],
  ["a || b && X c", "({a} or ({b} and X#1({c})))"],
  ["p && p->x -> q->y->F<=#1 z", "(not({p && p->x}) or (not({q->y}) or F#1({z})))"],
  ["!(F<=#1 a) || !notified(top.done)", "(not(F#1({a})) or not(notified{top.done}))"],
  ["entered(A::f) U<=#3 left(A::f)", "(entered{A::f} U#3 left{A::f})"],
  ["m.F <= 3 && m.left(1) && X == (G)", "{m.F <= 3 && m.left(1) && X == (G)}"],
  ["P>=0.9 X<=2ns (a + 1) * 2 > b", "X@2:2({(a + 1) * 2 > b})"],
])("%s", (text, tree) => {
  expect(show(parseProperty(text).formula)).toBe(tree);
});

test.each([
  ["F a", "F", "'F' needs a bound"],
  ["F<=25 a", "25", "a time with its unit"],
  ["G<=#x a", "x", "a number of steps"],
  ["F<=1ns (a", "(", "no partner"],
  ["F<=1ns a = 1", "=", "may not change the design"],
  ["F<=1ns", "", "expected an expression"],
  ["P>=2 F<=1ns a", "2", "between 0 and 1"],
  ["E=1ns F<=1ns a", "F", "plain C++"],
])("%s is refused at '%s'", (text, place, message) => {
  const start = place === "" ? text.length : text.lastIndexOf(place);
  const expected = { message: expect.stringContaining(message), start, end: start + place.length };
  expect(() => parseProperty(text)).toThrow(expect.objectContaining(expected));
});

test("any text is a property, or a mistake with a place", () => {
  const word = fc.constantFrom(
    ..."GFXUEP()[]!#=.a1 '",
    "<=",
    ">=",
    "&&",
    "||",
    "->",
    "2ns",
    "<=#3",
    "<=1s",
    "0.5",
    "left",
  );
  const check = (words) => {
    const text = words.join(" ");
    try {
      parseProperty(text);
    } catch (error) {
      expect(error).toBeInstanceOf(PropertyError);
      expect(error.end).toBeLessThanOrEqual(text.length);
    }
  };
  const settings = { seed: Number(process.env.SEED ?? 9), numRuns: Number(process.env.RUNS ?? 5000) };
  fc.assert(fc.property(fc.array(word, { maxLength: 12 }), check), settings);
});

test("a sweep lists values and ranges", () => {
  expect(parseSweep("P=0.1..0.3:0.1,0.9").values).toEqual(["0.1", "0.2", "0.3", "0.9"]);
  expect(parseSweep("T=23ns..25ns").values).toEqual(["23ns", "24ns", "25ns"]);
  expect(() => parseSweep("T=1ns..2us")).toThrow("in one unit");
  expect(() => parseSweep("T=1..1e9")).toThrow("at most 1000 values");
});

test("a sweep replaces bounds, and no other use of their name", () => {
  expect(withBound("G<=T a.T <= T U<=#T b", "T", "5")).toBe("G<=5 a.T <= T U<=#5 b");
});

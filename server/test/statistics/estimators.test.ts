// Repeats each method on coins of known bias, and counts how often it is wrong.
import fc from "fast-check";
import { expect, test } from "vitest";
import { estimatorOf, runsFor } from "../../src/analysis/statistics/estimators";
import { seedOfRun } from "../../src/analysis/statistics/randomness";

const TRIALS = 400;
const accuracy = { error: 0.05, confidence: 0.9 };
const runs = runsFor(accuracy);
const settings = { seed: 9, numRuns: 20 };
const probability = fc.integer({ min: 6, max: 94 }).map((percent) => percent / 100);

function trials(property, seed, outcomeOf) {
  let state = seedOfRun(seed, 0);
  const uniform = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return Array.from({ length: TRIALS }, () => {
    const estimator = estimatorOf(property, runs, accuracy);
    while (!estimator.finished) estimator.add(outcomeOf(uniform()));
    return estimator.estimate();
  });
}

const share = (items, predicate) => items.filter(predicate).length / items.length;
const misses =
  (truth) =>
  ({ interval: [low, high] }) =>
    truth < low || truth > high;

test("the number of runs is Chernoff and Hoeffding's", () => {
  expect(runsFor({ error: 0.02, confidence: 0.98 })).toBe(5757);
});

test("an interval misses the probability no more often than stated", () => {
  const check = (p, seed) =>
    share(
      trials({ kind: "estimate" }, seed, (u) => Number(u < p)),
      misses(p),
    ) <= 0.1;
  fc.assert(fc.property(probability, fc.nat(), check), settings);
});

test("the ratio test errs no more often than stated, at the edge of its indifference", () => {
  const check = (threshold, above, atLeast, seed) => {
    const p = threshold + (above ? accuracy.error : -accuracy.error);
    const results = trials({ kind: "test", threshold, atLeast }, seed, (u) => Number(u < p));
    expect(share(results, ({ holds }) => holds !== (above === atLeast))).toBeLessThanOrEqual(0.1);
    expect(share(results, misses(p))).toBeLessThanOrEqual(0.1);
  };
  fc.assert(fc.property(probability, fc.boolean(), fc.boolean(), fc.nat(), check), settings);
});

test("far from its threshold, the test needs few runs", () => {
  const results = trials({ kind: "test", threshold: 0.5, atLeast: true }, 1, (u) => Number(u < 0.9));
  expect(share(results, (result) => result.holds && result.runs < runs / 10)).toBe(1);
});

test("the interval of a mean misses about as often as stated", () => {
  const results = [1, 2, 3, 4, 5].flatMap((seed) => trials({ kind: "value" }, seed, (u) => -3 * Math.log(1 - u)));
  expect(share(results, misses(3))).toBeCloseTo(0.1, 1.3);
});

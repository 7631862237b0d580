// Holds the monitor against the textbook's definition of bounded LTL, on random formulas and traces.
import fc from "fast-check";
import { expect, test } from "vitest";
import { advance, conclude, obligationOf } from "../../src/analysis/statistics/monitor";
import { FormulaWatcher } from "../../src/analysis/statistics/watchers";

const bound = fc.oneof(fc.nat(4), fc.record({ value: fc.nat(7), unit: fc.constant(0) }));
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, depthSize: "xlarge" },
    fc.record({ kind: fc.constant("atom"), atom: fc.nat(2) }),
    fc.record({ kind: fc.constant("not"), operand: tie("formula") }),
    fc.record({ kind: fc.constantFrom("and", "or"), left: tie("formula"), right: tie("formula") }),
    fc.record({ kind: fc.constantFrom("G", "F", "X"), bound, operand: tie("formula") }),
    fc.record({ kind: fc.constant("U"), bound, left: tie("formula"), right: tie("formula") }),
  ),
}));

/** Each sample is a time and three truth values, as bits. */
const traceOf = (spacing) =>
  fc
    .array(fc.tuple(fc.integer({ min: spacing, max: 3 }), fc.nat(7)), { minLength: 1, maxLength: 14, size: "max" })
    .map((steps) => {
      let time = 0;
      return steps.map(([delay, bits]) => ({ time: (time += delay), bits }));
    });

/** The last state repeats for ever, at a time beyond every bound. */
function holds(part, trace, at) {
  const last = trace.length - 1;
  const within = () => {
    if (at > last) return [at];
    if (typeof part.bound === "number") return Array.from({ length: part.bound + 1 }, (_, i) => at + i);
    return trace.flatMap(({ time }, i) => (i >= at && time <= trace[at].time + part.bound.value ? i : []));
  };
  const operandAt = (i) => holds(part.operand, trace, i);
  const leftBefore = (end) => within().every((i) => i >= end || holds(part.left, trace, i));
  return {
    atom: () => Boolean((trace[Math.min(at, last)].bits >> part.atom) & 1),
    not: () => !operandAt(at),
    and: () => holds(part.left, trace, at) && holds(part.right, trace, at),
    or: () => holds(part.left, trace, at) || holds(part.right, trace, at),
    G: () => within().every(operandAt),
    F: () => within().some(operandAt),
    X: () => operandAt(within().at(-1)),
    U: () => within().some((i) => holds(part.right, trace, i) && leftBefore(i)),
  }[part.kind]();
}

function monitor(part, trace, spacing = 1) {
  let bits;
  let obligation = obligationOf(part, {
    observe: (atom) => () => Boolean((bits >> atom) & 1),
    ticksOf: (d) => d.value,
  });
  for (const [step, sample] of trace.entries()) {
    bits = sample.bits;
    obligation = advance(obligation, { step, time: sample.time, horizon: sample.time + spacing });
    if (typeof obligation === "boolean") return { verdict: obligation, samples: step + 1 };
  }
  return { verdict: conclude(obligation), obligation };
}

/** As a run does it, which passes over the samples that can change nothing. */
function watch(part, trace, spacing) {
  let bits;
  const watcher = new FormulaWatcher(part, {
    observe: (atom) => () => Boolean((bits >> atom) & 1),
    ticksOf: (d) => d.value,
  });
  for (const [step, sample] of trace.entries()) {
    bits = sample.bits;
    const outcome = watcher.sample({ step, time: sample.time, horizon: sample.time + spacing });
    if (outcome !== undefined) return Boolean(outcome);
  }
  return Boolean(watcher.preview(undefined)());
}

test.each([
  ["time steps", 1],
  ["delta cycles, which share their times", 0],
])("the verdict is the textbook's on %s", (_, spacing) => {
  const agrees = (part, trace) =>
    [monitor(part, trace, spacing).verdict, watch(part, trace, spacing)].every(
      (verdict) => verdict === holds(part, trace, 0),
    );
  fc.assert(fc.property(formula, traceOf(spacing), agrees), { seed: 9, numRuns: 5000 });
});

const atom = (index) => ({ kind: "atom", atom: index });
const response = (within) => ({
  kind: "G",
  bound: 1000,
  operand: {
    kind: "or",
    left: { kind: "not", operand: atom(0) },
    right: { kind: "F", bound: within, operand: atom(1) },
  },
});
const requests = Array.from({ length: 500 }, (_, time) => ({ time, bits: 1 }));

test("a verdict comes at the sample that decides it", () => {
  expect(monitor(response(3), requests)).toEqual({ verdict: false, samples: 4 });
  expect(monitor(response({ value: 3, unit: 0 }), requests)).toEqual({ verdict: false, samples: 4 });
});

test("requests that wait for one answer are kept as one", () => {
  expect(monitor(response(900), requests).obligation.parts).toHaveLength(2);
});

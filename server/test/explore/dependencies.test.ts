// Whatever state a design shares, the reductions of `explore` and `verify` lose no outcome, and `check` sees the race.
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { elaborate } from "../../src/kernel/elaboration/design";
import { exploreAll } from "../../src/analysis/explore/exhaustive";
import { Exploration } from "../../src/analysis/explore/exploration";
import { replay } from "../../src/analysis/explore/replay";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify } from "../../src/analysis/verify/verify";
import { linkSource } from "../kernel/programs";
import { designOver, FAMILIES, noting, PRIVATE_FAMILIES } from "./library-api";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 25), unbiased: true };
const steps = 20_000_000;
const solver = new Z3Solver();
afterAll(() => solver.close());

/** Returns how many results the design has, and for how many of them `verify` has found the run. */
async function agreement(source: string) {
  const program = await linkSource(source);
  const built = (args: string[] = []) => elaborate(program, { args, memoryBytes: 16 << 20 })!;
  const all = exploreAll(built(), { reduction: "none", steps });
  expect(all.obstacles.map(({ reason }) => reason)).toEqual([]);
  if (!all.complete) return { results: 0, refuted: 0 };
  const summary = ({ outputs, failures, complete }: typeof all) => [outputs, failures.length, complete];
  for (const reduction of ["static", "predicates"] as const)
    expect(summary(exploreAll(built(), { reduction, steps })), reduction).toEqual(summary(all));

  const results = [...new Set(all.outputs.map((output) => /result (-?\d+)/.exec(output)![1]!))];
  if (results.length > 1) {
    const { races, isExhaustive } = new Exploration(built()).complete();
    expect({ hasRace: races.length > 0, isExhaustive }).toEqual({ hasRace: true, isExhaustive: false });
  }

  const verdictOn = async (refused: string) =>
    (await verify(program, { solver, args: [refused], steps: 200_000 }))!.verdict;
  let refuted = 0;
  for (const result of new Set([...results.slice(0, 1), ...results.slice(-1)])) {
    const { failures } = exploreAll(built([result]), { reduction: "predicates", steps });
    const endings = failures.map(
      ({ witness }) => replay(program, witness, { host: { write() {} }, args: [result] })!.ending.kind,
    );
    expect(endings).toContain("assertion");
    const verdict = await verdictOn(result);
    expect(verdict, `verify, of the result ${result}`).not.toBe("safe");
    refuted += Number(verdict === "unsafe");
  }
  if (all.failures.length === 0) expect(await verdictOn("-1")).not.toBe("unsafe");
  return { results: results.length, refuted };
}

test.each(Object.entries(FAMILIES))("a look at %s depends on a change", async (name, { changes, looks }) => {
  const { results, refuted } = await agreement(designOver([name], [[changes[0]!], [noting(looks[0]!)]]));
  const expected = PRIVATE_FAMILIES.includes(name) ? 1 : 2;
  expect([results, refuted]).toEqual([expected, expected]);
});

test("random designs over the library have the same results in every search", async () => {
  const designs = fc.array(fc.constantFrom(...Object.keys(FAMILIES)), { minLength: 1, maxLength: 2 }).chain((names) => {
    const families = names.map((name) => FAMILIES[name]!);
    const step = fc.oneof(
      { arbitrary: fc.constantFrom(...families.flatMap(({ changes }) => changes)), weight: 3 },
      { arbitrary: fc.constantFrom(...families.flatMap(({ looks }) => looks.map(noting))), weight: 2 },
      { arbitrary: fc.constantFrom("wait(SC_ZERO_TIME);", "wait(1, SC_NS);"), weight: 1 },
    );
    const scripts = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 3 });
    return fc.tuple(fc.constant(names), scripts);
  });
  let racy = 0;
  await fc.assert(
    fc.asyncProperty(designs, async ([names, scripts]) => {
      racy += Number((await agreement(designOver(names, scripts))).results > 1);
    }),
    settings,
  );
  expect(racy).toBeGreaterThan(settings.numRuns / 8);
});

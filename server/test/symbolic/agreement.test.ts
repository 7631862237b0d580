// The symbolic executor runs each random function once, on unknown arguments. Its result must be the runtime's for any.
import { afterAll, expect, test } from "vitest";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { equal } from "../../src/execution/symbolic/terms/comparison";
import { not } from "../../src/execution/symbolic/terms/logic";
import { enginesFor } from "./engines";
import { randomFunctions } from "./random-functions";

const functions = randomFunctions(Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 40));
const engines = await enginesFor(functions);
const solver = new Z3Solver();
afterAll(() => solver.close());

test("the runtime and the symbolic executor agree on random functions", () => {
  for (const { name, source, inputs } of functions) {
    const { at } = engines.symbolically(name);
    for (const args of inputs) {
      const expected = engines.concretely(name, args);
      expect(expected, source).toBeTypeOf("bigint");
      expect(at(args), `${source} at ${args.join()}`).toBe(expected);
    }
  }
});

test("the solver reads the executor's terms as the runtime computes them", async () => {
  for (const { name, source, inputs } of functions.slice(0, functions.length / 8)) {
    const { variables, result } = engines.symbolically(name);
    const is = (term: typeof result, value: bigint) => equal(term, term.table.constant(value, 64));
    const given = variables.map((variable, i) => is(variable, inputs[0][i]));
    const differs = not(is(result, engines.concretely(name, inputs[0]) as bigint));
    expect((await solver.check([...given, differs], 100_000_000)).verdict, source).toBe("impossible");
  }
});

test("the solver starts again after it was closed", async () => {
  const { variables } = engines.symbolically(functions[0].name);
  await solver.close();
  expect((await solver.check([equal(variables[0], variables[1])])).verdict).toBe("possible");
});

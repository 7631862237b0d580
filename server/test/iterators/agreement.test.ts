// On random sequences of operations, the check of a function alone agrees with a run of it.
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { elaborate } from "../../src/kernel/elaboration/design";
import { checkMemory } from "../../src/analysis/iterators/tracker";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { link } from "../../src/pipeline/project";
import { check } from "../pipeline/check";
import { functionsOf, INCLUDES, sequences } from "./random-sequences";

const FIRST_LINE = INCLUDES.split("\n").length + 1;

test("a function alone is reported only where running it goes wrong, and nearly always then", async () => {
  const samples = fc.sample(sequences, { seed: Number(process.env.SEED ?? 7), numRuns: 50 });
  const alone = await check(`${INCLUDES}${functionsOf(samples)}\n#include <systemc>`);
  const reported = new Set(alone.map(({ line }) => line - FIRST_LINE));
  const missed: string[] = [];
  for (const [index, sample] of samples.entries()) {
    const source = `${INCLUDES}${functionsOf([sample])}\n#include <systemc>\nint sc_main(int, char*[]) { return sequence0(), 0; }`;
    const fails = await failsWhenRun(source);
    if (reported.has(index)) expect(fails, source).toBe(true);
    else if (fails) missed.push(sample.statements.join("; "));
  }
  expect(missed.length, missed.join("\n")).toBeLessThan(reported.size / 3);
  expect(reported.size).toBeGreaterThan(samples.length / 4);
});

async function failsWhenRun(source: string): Promise<boolean> {
  const path = resolve("/project/design.cpp");
  const parser = await UnitParser.create(new MemoryFileSystem({ [path]: source }));
  const program = link([parser.parse(path, { includes: [], defines: [] })]);
  const { simulation, machine } = elaborate(program, { prepare: checkMemory })!;
  const { ending } = simulation;
  if (machine.sanitizer!.misuses.some(({ rule }) => rule === "invalid-iterator" || rule === "iterator-range"))
    return true;
  expect(ending?.kind === "fault" ? ending.fault : ending?.kind, source).toMatch(/^(iterator|finished)$/);
  return ending?.kind === "fault";
}

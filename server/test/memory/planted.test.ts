// A fault that is planted in a random model is reported, and its witness replays to it. The model without it is clean.
import { expect, test } from "vitest";
import { replay } from "../../src/analysis/explore/replay";
import { linkSource } from "../kernel/programs";
import { check } from "../pipeline/check";
import { sourceOf } from "./cases";
import { plantedModels } from "./random-models";

const models = plantedModels(Number(process.env.SEED ?? 3), Number(process.env.RUNS ?? 16));

test.each(models)("%# $rule", async ({ clean, faulty, rule }) => {
  expect(await check(sourceOf(clean)), sourceOf(clean)).toEqual([]);
  const source = sourceOf(faulty);
  const findings = await check(source);
  expect(
    findings.map((finding) => finding.rule),
    source,
  ).toEqual([rule]);
  const result = replay(await linkSource(source), findings[0].witness as never, { host: { write() {} } })!;
  expect(result.problem?.message, source).toContain(rule);
});

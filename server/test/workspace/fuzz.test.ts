// Text as it is while being typed, and damaged configurations: each gets an answer. RUNS and SEED make a longer search.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseConfiguration } from "../../src/workspace/configuration-schema";
import { openWorkspace, sharedSolver } from "./editing";

const solver = sharedSolver();
const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 24);
const SOURCE = readFileSync(process.env.SOURCE ?? "examples/boiler.cpp", "utf8");

async function typist() {
  const editor = await openWorkspace(solver, {
    "design.cpp": SOURCE,
    "deltalens.json": '{ "budgets": { "schedules": 20000 } }',
  });
  return async (text: string) => {
    editor.write("design.cpp", text);
    for (const { message, span, related } of (await editor.settle()).findings) {
      expect(message, text).not.toContain("deltalens itself");
      for (const { start, end } of [span, ...related.map((place) => place.span)]) {
        expect(start >= 0 && start <= end && end <= text.length, `${message}\n${text}`).toBe(true);
      }
    }
  };
}

test("prefixes of a file give an answer", async () => {
  const type = await typist();
  const stride = Math.ceil(SOURCE.length / numRuns);
  for (let length = seed % stride; length < SOURCE.length; length += stride) await type(SOURCE.slice(0, length));
});

test("a file with a stretch missing gives an answer", async () => {
  const type = await typist();
  const cuts = fc.sample(fc.tuple(fc.nat(SOURCE.length), fc.integer({ min: 1, max: 30 })), {
    seed,
    numRuns: numRuns / 2,
    unbiased: true,
  });
  for (const [at, length] of cuts) await type(SOURCE.slice(0, at) + SOURCE.slice(at + length));
});

test("a damaged configuration gives settings, or a mistake at a place in it", () => {
  const good = '{ "includes": ["a"], "severities": { "race": "off" }, "budgets": { "schedules": 5 } }';
  const damaged = fc
    .tuple(
      fc.nat(good.length),
      fc.nat(12),
      fc.oneof(fc.string({ unit: "binary" }), fc.json(), fc.constant('"__proto__":')),
    )
    .map(([at, length, text]) => good.slice(0, at) + text + good.slice(at + length));
  const property = fc.property(fc.oneof(damaged, fc.json()), (text) => {
    const result = parseConfiguration(text);
    return "settings" in result || (result.message !== "" && result.offset + result.length <= text.length);
  });
  fc.assert(property, { seed, numRuns: numRuns * 30 });
});

// Text as it is while being typed, and damaged settings: each gets an answer. The seed also chooses the source.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readDatabase } from "../../src/project/compile-commands";
import { ProjectError } from "../../src/project/design-sources";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { parseConfiguration } from "../../src/project/configuration-schema";
import { damaged } from "../damage";
import { cases } from "../explore/designs";
import { FOLDER } from "./check";
import { openWorkspace, sharedSolver } from "./editing";

const solver = sharedSolver();
const seed = Number(process.env.SEED ?? 0);
const numRuns = Number(process.env.RUNS ?? 24);
const SOURCES = ["examples/boiler.cpp", ...cases.flatMap(({ files }) => (files.length === 1 ? files : []))];
const SOURCE = readFileSync(process.env.SOURCE ?? SOURCES[seed % SOURCES.length], "utf8");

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

const sample = <T>(arbitrary: fc.Arbitrary<T>, count: number) =>
  fc.sample(arbitrary, { seed, numRuns: count, unbiased: true });

test("prefixes of a file give an answer", async () => {
  const type = await typist();
  const stride = Math.ceil(SOURCE.length / numRuns);
  for (let length = seed % stride; length < SOURCE.length; length += stride) await type(SOURCE.slice(0, length));
});

test("a file with a stretch missing gives an answer", async () => {
  const type = await typist();
  const cuts = sample(fc.tuple(fc.nat(SOURCE.length), fc.integer({ min: 1, max: 30 })), numRuns / 2);
  for (const [at, length] of cuts) await type(SOURCE.slice(0, at) + SOURCE.slice(at + length));
});

// Such text still parses, so it is the typing and the lowering that meet the nonsense.
test("a file with one word for another gives an answer", async () => {
  const type = await typist();
  const words = [...SOURCE.matchAll(/\/\/.*|#.*|(\w+)/g)].filter(([, word]) => word);
  for (const [old, [word]] of sample(fc.tuple(fc.constantFrom(...words), fc.constantFrom(...words)), numRuns / 2))
    await type(SOURCE.slice(0, old.index) + word + SOURCE.slice(old.index + old[0].length));
});

test("a damaged configuration gives settings, or a mistake at a place in it", () => {
  const good = { includes: ["a"], severities: { race: "off" }, budgets: { schedules: 5 } };
  const property = fc.property(fc.oneof(damaged(good), fc.json()), (text) => {
    const result = parseConfiguration(text);
    return "settings" in result || (result.message !== "" && result.offset + result.length <= text.length);
  });
  fc.assert(property, { seed, numRuns: numRuns * 30 });
});

test("a damaged compilation database gives flags, or a message that names it", async () => {
  const good = [
    { directory: "build", file: "../a.cpp", command: `g++ -I "my headers" -DN='"1"' -UN @more -include first.h` },
    { directory: "C:\\build", file: "b.cpp", arguments: ["cl.exe", "/I", "x", "/DM"] },
  ];
  const property = fc.asyncProperty(damaged(good), async (text) => {
    const parser = await UnitParser.create(new MemoryFileSystem({ [resolve(FOLDER, "compile_commands.json")]: text }));
    try {
      readDatabase(parser, resolve(FOLDER, "compile_commands.json"), FOLDER, []).compilations.map(
        ({ options }) => options,
      );
    } catch (error) {
      expect(error).toBeInstanceOf(ProjectError);
      expect(String(error)).toContain("compile_commands.json");
    }
  });
  await fc.assert(property, { seed, numRuns: numRuns * 5 });
});

// What Accellera's kernel prints under shuffled schedules, `explore` finds too.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { elaborate } from "../../src/kernel/elaboration/design";
import { exploreAll } from "../../src/analysis/explore/exhaustive";
import { cases } from "../explore/designs";
import { link } from "../semantics/run";

const SEEDS = 40;
const folder = mkdtempSync(path.join(tmpdir(), "deltalens-"));
const [shuffler, header, binary] = ["shuffle.o", "precompiled.h", "model"].map((name) => path.join(folder, name));
const compile = (...args: string[]) => execFileSync("g++", ["-std=c++17", "-w", ...args]);

beforeAll(() => {
  compile("-fno-access-control", "-c", "test-fixtures/kernel/kernel-shim.cpp", "-o", shuffler);
  writeFileSync(header, "#define SC_INCLUDE_DYNAMIC_PROCESSES\n#include <systemc.h>\n");
  compile("-x", "c++-header", header, "-o", `${header}.gch`);
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(cases.filter(({ isRacy }) => isRacy))("$name", async ({ files }) => {
  const sources = files.filter((file) => file.endsWith(".cpp"));
  compile("-include", header, ...sources, shuffler, "-rdynamic", "-lsystemc", "-ldl", "-o", binary);
  const printed = Array.from({ length: SEEDS }, (_, seed) =>
    execFileSync(binary, { encoding: "utf8", stdio: "pipe", env: { ...process.env, KERNEL_SEED: `${seed + 1}` } }),
  );
  const { outputs, complete } = exploreAll(elaborate(await link(sources))!, {
    reduction: "predicates",
    steps: 100_000_000,
  });
  expect(complete).toBe(true);
  expect(new Set(printed).size).toBeGreaterThan(1);
  expect(outputs).toEqual(expect.arrayContaining(printed));
});

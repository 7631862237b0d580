import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { kernelPrograms, runOnFastPath, runProgram } from "../kernel/programs";
import { link } from "../semantics/run";

const folder = mkdtempSync(path.join(tmpdir(), "deltalens-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Builds a program against Accellera's kernel, and gives a way to run it. */
function compile(source: string) {
  const binary = path.join(folder, path.basename(source, ".cpp"));
  execFileSync("g++", ["-std=c++17", "-w", source, "-lsystemc", "-o", binary]);
  return (args: string[] = []) => execFileSync(binary, args, { encoding: "latin1", stdio: "pipe" });
}

test.each(kernelPrograms)("the output that is kept for %s is that of Accellera's kernel", (_, source, expected) => {
  expect(compile(source)()).toBe(readFileSync(expected, "latin1"));
});

test("random designs run their processes in the order of Accellera's kernel", async () => {
  const source = path.resolve("test-fixtures/kernel/random-design.cpp");
  const [real, program] = [compile(source), await link([source])];
  let onFastPath = 0;
  for (let seed = 1; seed <= 40; seed++) {
    for (const args of [`${seed} 0`, `${seed} 1`].map((line) => line.split(" "))) {
      const [expected, label] = [real(args), `arguments ${args.join(" ")}`];
      expect(runProgram(program, { args }).output, label).toBe(expected);
      const { output, activations } = runOnFastPath(program, { args });
      expect(output, `${label}, on the fast path`).toBe(expected);
      onFastPath += activations;
    }
  }
  expect(onFastPath).toBeGreaterThan(1000);
});

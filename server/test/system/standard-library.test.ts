// Holds the library model's expected outputs, and the iterator rules' verdicts, to g++ and libstdc++.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { functionsOf, INCLUDES, sequences } from "../iterators/random-sequences";
import { PROGRAMS } from "../library/programs";
import { check } from "../pipeline/check";

function build(folder: string, source: string, ...flags: string[]): string {
  execFileSync("g++", ["-std=c++17", "-w", ...flags, source, "-o", "program"], { cwd: folder });
  return join(folder, "program");
}

test.each(PROGRAMS)("$name has its expected output under g++", ({ path, output }) => {
  expect(execFileSync(build(folderWith({}), path), { encoding: "utf8" })).toBe(output);
});

test("whatever libstdc++'s debug containers trap is reported", async () => {
  const samples = fc.sample(sequences, { seed: Number(process.env.SEED ?? 4), numRuns: 200 });
  const calls = samples.map((_, index) => `if (atoi(argv[1]) == ${index}) sequence${index}();`);
  const main = `${INCLUDES}${functionsOf(samples)}\nint main(int, char** argv) {\n${calls.join("\n")}\n}`;
  const program = build(folderWith({ "main.cpp": main }), "main.cpp", "-D_GLIBCXX_DEBUG");
  const verdicts = { trapped: 0, clean: 0, stricter: 0 };
  for (const [index, sample] of samples.entries()) {
    const isTrapped = spawnSync(program, [String(index)]).signal === "SIGABRT";
    const source = `${INCLUDES}${functionsOf([sample])}\n#include <systemc>\nint sc_main(int, char*[]) { return sequence0(), 0; }`;
    const findings = await check(source);
    const isReported = findings.some(({ rule }) => rule.includes("iterator"));
    expect(
      findings.filter(({ rule }) => !rule.includes("iterator")),
      source,
    ).toEqual([]);
    // For these containers the standard promises all that libstdc++ does.
    if (isTrapped || sample.isExact) expect(isReported, source).toBe(isTrapped);
    verdicts[isTrapped ? "trapped" : isReported ? "stricter" : "clean"]++;
  }
  expect(Math.min(verdicts.trapped, verdicts.clean)).toBeGreaterThan(samples.length / 5);
});

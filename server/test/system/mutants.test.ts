// Mutates the safe models. Whatever `verify` still calls safe must survive shuffled runs on Accellera's kernel.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify } from "../../src/analysis/verify/verify";
import { folderWith } from "../cli/command";
import { linkText } from "../pairs/designs";

const MUTATIONS: [RegExp, (found: string) => string][] = [
  [/ [-+]=? /g, (found) => found.replace(/[-+]/, (sign) => (sign === "+" ? "-" : "+"))],
  [/\+\+|--/g, (found) => (found === "++" ? "--" : "++")],
  [/ [<>] /g, (found) => found.replace(/[<>]/, "$&=")],
  [/ [=!]= /g, (found) => (found === " == " ? " != " : " == ")],
  [/ (&&|\|\|) /g, (found) => (found === " && " ? " || " : " && ")],
  [/(?<![\w"]|\) = )\d+\b/g, (found) => String(Number(found) + 1)],
  [/\btrue\b|\bfalse\b/g, (found) => String(found === "false")],
  [/notify\(\)/g, () => "notify(SC_ZERO_TIME)"],
  [/notify\(SC_ZERO_TIME\)/g, () => "notify(1, SC_NS)"],
  [/\w+\.notify\(\w*\)|wait\(SC_ZERO_TIME\)/g, () => "(void)0"],
];

/** A run takes every fourth mutant, and `SLICE` from 0 to 3 says which. */
const [SLICE, SLICES] = [Number(process.env.SLICE ?? 0), 4];
const STEPS = 150_000;
const SHUFFLES = 8;

const mutants = readdirSync("test-fixtures/verify").flatMap((name) => {
  const text = readFileSync(`test-fixtures/verify/${name}`, "utf8");
  const source = text.startsWith("// verdict: safe") ? text.replace(/\/\/.*|#include.*/g, "") : "";
  return MUTATIONS.flatMap(([pattern, change]) =>
    [...source.matchAll(pattern)].map(({ 0: found, index }) => ({
      label: `${name}:${source.slice(0, index).split("\n").length}: ${change(found)} for ${found}`,
      source: source.slice(0, index) + change(found) + source.slice(index + found.length),
    })),
  );
});

/** One program for all, since g++ takes long. A run ends after so many assertions, or a moment without one. */
const harness = (sources: string[]) => `#include <systemc.h>
  #include <csignal>
  #include <unistd.h>
  int checks = 0;
  #undef sc_assert
  #define sc_assert(holds) (!(holds) ? _exit(1) : ++checks == 300 ? _exit(0) : (void)0)
  int draw() { return rand() % 4 == 0 ? rand() % 2 * RAND_MAX : rand() % 3 == 0 ? rand() % 17 : rand(); }
  #define rand draw
  ${sources.map((source, i) => `namespace m${i} {\n${source}\n}\n#undef COUNT`).join("\n")}
  int (*const mains[])(int, char*[]) = {${sources.map((_, i) => `m${i}::sc_main`).join()}};
  int sc_main(int argc, char* argv[]) {
    srand(atoi(getenv("KERNEL_SEED")));
    signal(SIGALRM, [](int) { _exit(0); });
    ualarm(100000, 0);
    mains[atoi(argv[1])](argc, argv);
    _exit(0);
  }`;

const solver = new Z3Solver();
afterAll(() => solver.close());

test("no mutant that fails on the real kernel is called safe", async () => {
  const chosen = mutants.filter((_, i) => i % SLICES === SLICE);
  const verdicts: string[] = [];
  for (const { source } of chosen) {
    verdicts.push((await verify(await linkText(`#include <systemc.h>\n${source}`), { solver, steps: STEPS }))!.verdict);
  }

  const folder = folderWith({ "mutants.cpp": harness(chosen.map(({ source }) => source)) });
  const shim = resolve("test-fixtures/kernel/kernel-shim.cpp");
  const flags = ["-std=c++17", "-w", "-fwrapv", "-fno-access-control", "-rdynamic"];
  execFileSync("g++", [...flags, "mutants.cpp", shim, "-lsystemc", "-ldl", "-o", "mutants"], { cwd: folder });
  const fails = chosen.map((_, i) =>
    Array.from({ length: SHUFFLES }).some(
      (_, seed) =>
        spawnSync(join(folder, "mutants"), [String(i)], { env: { KERNEL_SEED: String(seed + 1) } }).status !== 0,
    ),
  );

  const tally: Record<string, number> = {};
  verdicts.forEach((verdict, i) => {
    const kind = `${verdict}, and ${fails[i] ? "fails" : "passes"} on the kernel`;
    tally[kind] = (tally[kind] ?? 0) + 1;
  });
  console.info(tally);
  expect(chosen.filter((_, i) => fails[i] && verdicts[i] === "safe").map(({ label }) => label)).toEqual([]);
  expect(tally["unsafe, and fails on the kernel"]).toBeGreaterThan(chosen.length / 5);
  expect(tally["safe, and passes on the kernel"]).toBeGreaterThan(chosen.length / 5);
});

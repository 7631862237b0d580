// Small designs for the tests of exploration, and the findings that running them gives.
import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { replay } from "../../src/analysis/explore/replay";
import { parseWitness } from "../../src/analysis/explore/witness";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { Check } from "../../src/pipeline/check";
import { loadConfiguration } from "../../src/project/configuration";
import { LiveDesign } from "../../src/pipeline/live-design";
import { Project } from "../../src/pipeline/project";
import { createServices } from "../../src/pipeline/services";
import { FOLDER, rethrow } from "../pipeline/check";

const DECLARATIONS = {
  rising: (name) => `SC_METHOD(${name}); sensitive << clk.pos(); dont_initialize();`,
  falling: (name) => `SC_METHOD(${name}); sensitive << clk.neg(); dont_initialize();`,
  method: (name) => `SC_METHOD(${name});`,
  thread: (name) => `SC_THREAD(${name});`,
};

interface Bench {
  /** What `sc_main` prints at the end. */
  readonly show?: string;
  readonly run?: string;
  /** More of the constructor. */
  readonly setup?: string;
}

/** A module `t` with a 10 ns clock. `processes` is like `rising a b, thread c`; `TICK` waits for 10 ns. */
export function design(
  members: string,
  processes: string,
  { show, run = "sc_start(100, SC_NS);", setup = "" }: Bench = {},
) {
  const declarations = processes.split(", ").flatMap((group) => {
    const [kind, ...names] = group.split(" ");
    return names.map(DECLARATIONS[kind] ?? String);
  });
  const headers = ["systemc.h", "algorithm", "list", "map", "memory", "queue", "set", "vector"];
  return `${headers.map((header) => `#include <${header}>\n`).join("")}#define TICK wait(10, SC_NS)
SC_MODULE(Top) {
  sc_in<bool> clk;
  ${members}
  SC_CTOR(Top) { ${declarations.join(" ")} ${setup} }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Top t("t");
  t.clk(clk);
  ${run}
  ${show ? `cout << ${show} << endl;` : ""}
  return 0;
}
`;
}

/** Every rule, but those that wait for the solver only if asked, within a budget that keeps the tests quick. */
export async function examine(sources: string | Record<string, string>, steps = 200_000, withSolver = false) {
  const named = Object.entries(typeof sources === "string" ? { "design.cpp": sources } : sources);
  const texts = Object.fromEntries(named.map(([name, text]) => [path.resolve(FOLDER, name), text]));
  const files = new MemoryFileSystem(texts);
  const parser = await UnitParser.create(files);
  const defaults = await loadConfiguration(files, undefined, {});
  const configuration = { ...defaults, budgets: { ...defaults.budgets, schedules: steps } };
  const solver = new Z3Solver();
  const [only] = new Project(parser, configuration, Object.keys(texts)).designs;
  const live = new LiveDesign(createServices(parser, solver, { logFault: rethrow }), configuration, only);
  const check = new Check(live);
  try {
    await check.runSchedules();
    await check.runStatic();
    if (withSolver) await check.runSolver();
  } finally {
    await solver.close();
  }
  const textOf = ({ file, start, end }) => parser.text(file)!.slice(start, end);
  const lineOf = ({ file, start }) => parser.text(file)!.split("\n")[parser.lines(file)!.positionAt(start).line];
  const { findings } = check.report();

  /** Through JSON, as a witness reaches `sim --replay`. */
  const replayed = (witness: object | string, options = {}) => {
    let output = "";
    const host = { write: (_, text: string) => void (output += text) };
    const json = typeof witness === "string" ? witness : JSON.stringify(witness);
    return { ...replay(live.program, parseWitness(json), { host, ...options })!, output };
  };
  return { findings, rules: findings.map(({ rule }) => rule), textOf, lineOf, replayed };
}

export const USUAL_ORDER = { version: 1, schedule: { phases: [] } };

const CASES = path.resolve("test-fixtures/races");

/** Whole programs, each with its files by name. The racing lines end in `// expect: race`. */
export const cases = readdirSync(CASES).map((name) => {
  const place = path.join(CASES, name);
  const files = statSync(place).isDirectory() ? readdirSync(place).map((file) => path.join(place, file)) : [place];
  const texts = Object.fromEntries(files.map((file) => [path.basename(file), readFileSync(file, "utf8")]));
  return { name, files, texts, isRacy: Object.values(texts).some((text) => text.includes("// expect: race")) };
});

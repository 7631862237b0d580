// Z3's threads: side by side, shared among like questions, and replaced when they fail.
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SolverPool, type PoolOptions } from "../../src/execution/symbolic/solver/pool";
import { sideBySide } from "../../src/execution/symbolic/solver/side-by-side";
import { pose } from "../../src/execution/symbolic/solver/problem";
import { Z3Engine } from "../../src/execution/symbolic/solver/z3-engine";
import { multiply } from "../../src/execution/symbolic/terms/arithmetic";
import { equal } from "../../src/execution/symbolic/terms/comparison";
import { TermTable } from "../../src/execution/symbolic/terms/term";
import { folderWith } from "../cli/command";
import { analyse, moduleWith } from "../pairs/designs";

const WORKER = resolve("dist/z3.worker.js");

/** The real worker, but that the first to start runs `first` instead. */
function poolWith(first: string | undefined, options: PoolOptions = {}) {
  const folder = folderWith({
    "worker.js": `const { appendFileSync, statSync } = require("node:fs");
      const { parentPort } = require("node:worker_threads");
      appendFileSync(__dirname + "/starts", "x");
      if (${first === undefined} || statSync(__dirname + "/starts").size > 1) require(${JSON.stringify(WORKER)});
      else parentPort.on("message", () => { ${first} });`,
  });
  const seen = { starts: 0, questions: 0, warnings: [] as string[] };
  const pool = new SolverPool({
    script: join(folder, "worker.js"),
    threads: 1,
    log: () => seen.starts++,
    warn: (text) => seen.warnings.push(text),
    onQuestion: () => seen.questions++,
    ...options,
  });
  onTestFinished(() => pool.close());
  return { pool, seen };
}

function isSquare(value: number, name = "x") {
  const table = new TermTable();
  const x = table.variable({ name, width: 8, reading: "unsigned" });
  return [equal(multiply(x, x), table.constant(value, 8))];
}

test("questions that differ only in their names are solved once", async () => {
  const { pool, seen } = poolWith(undefined);
  const answers = await Promise.all([isSquare(9, "a"), isSquare(9, "b"), isSquare(2)].map((each) => pool.check(each)));
  expect(answers.map(({ verdict }) => verdict)).toEqual(["possible", "possible", "impossible"]);
  expect(seen).toEqual({ starts: 1, questions: 2, warnings: [] });
});

test("a problem that Z3 cannot read is an error, and never satisfiable", async () => {
  const engine = await Z3Engine.load();
  const { problem } = pose(isSquare(2), 1e6);
  const damaged = { ...problem, smtLib: problem.smtLib.replace("bvmul", "bvmull") };
  expect(() => engine.solve(damaged)).toThrow(/^Z3: .*bvmull/);
  expect(engine.solve(problem).core).toEqual([0]);
});

test("a second thread answers while the first is busy", async () => {
  const { pool, seen } = poolWith("for (;;);", { threads: 2 });
  const endless = pool.check(isSquare(9));
  expect(await pool.check(isSquare(2))).toMatchObject({ verdict: "impossible" });
  expect(seen.starts).toBe(2);
  pool.abandon(new Error("outdated"));
  await expect(endless).rejects.toThrow("outdated");
});

test("an abandoned question does not keep the only thread from the next", async () => {
  const { pool, seen } = poolWith("for (;;);");
  const outdated = Promise.allSettled([pool.check(isSquare(9)), pool.check(isSquare(4))]);
  pool.abandon(new Error("outdated"));
  expect((await outdated).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  expect(await pool.check(isSquare(9))).toMatchObject({ verdict: "possible" });
  expect(seen.warnings).toEqual([]);
});

test("a thread that overruns is ended, and its question is undecided", async () => {
  const { pool, seen } = poolWith("for (;;);", { patienceMs: 50 });
  expect(await pool.check(isSquare(9))).toMatchObject({ verdict: "unknown", isLost: true });
  expect(seen.warnings).toEqual(["A thread of Z3 did not answer, and its question stays undecided."]);
});

test("a thread that dies is replaced, and its pair keeps the condition that needs no solver", async () => {
  const { pool, seen } = poolWith("process.exit(9);");
  const methods = (name: string, factor: number) => `unsigned ${name} = 1;
    void fold_${name}() { if (${name} * ${factor} % 13 == 7) ${name} = ${name} / 3 + 7; }
    void stir_${name}() { if (${name} % 5 < 3) ${name} = ${name} * ${name} + 5; }`;
  const { pairs } = await analyse(
    moduleWith(
      methods("x", 7) + methods("y", 9),
      "ON_CLOCK(fold_x) ON_CLOCK(stir_x) ON_CLOCK(fold_y) ON_CLOCK(stir_y)",
    ),
  );
  const [lost, decided] = await sideBySide(pairs.all(), (pair) => pairs.refinedCondition(pair, pool));
  expect(lost).toMatchObject({ text: expect.stringContaining("x % 5"), isSettled: false });
  expect(decided.text).toContain("y % 5");
  expect(seen).toMatchObject({ starts: 2, warnings: [expect.stringContaining("ended with status 9")] });
});

// The exports for other tools, judged by those tools: SPIN, a C compiler and Graphviz.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { elaborate } from "../../src/kernel/elaboration/design";
import { following } from "../../src/analysis/explore/schedule";
import type { Witness } from "../../src/analysis/explore/witness";
import { exportC } from "../../src/export/c";
import { exportPromela, type Encoding } from "../../src/export/promela/promela";
import type { Locator } from "../../src/export/refusal";
import { sequentialise } from "../../src/export/sequential/sequentialise";
import { spanOf } from "../../src/frontend/syntax/ast";
import { deltalens, folderWith } from "../cli/command";
import { link } from "../semantics/run";

const ENCODINGS: Encoding[] = ["thread-to-process", "thread-to-atomic-block", "one-atomic-block"];
const MODELS = readdirSync("test-fixtures/verify").map((name) => {
  const path = resolve("test-fixtures/verify", name);
  return { name, path, unsafe: readFileSync(path, "utf8").startsWith("// verdict: unsafe") };
});
const MAGIC = 0x5eed1234;
const INPUTS: Record<string, number[]> = {
  "token-ring-bug.cpp": Array.from({ length: 16 }, (_, value) => value),
  "token-ring-rare-bug.cpp": [MAGIC, ...[0, 1, 2].map((station) => (MAGIC + station) ^ 0x13579bdf)],
  "bist-cell.cpp": Array.from({ length: 16 }, (_, value) => value),
};

const locate: Locator = (node) => {
  const { file, start } = spanOf(node);
  return { file: "model", line: readFileSync(file, "latin1").slice(0, start).split("\n").length };
};

const modelOf = async (path: string) => sequentialise(elaborate(await link([path]))!);

/** What SPIN's verifier prints. Models that count for ever are cut off at its depth. */
function spin(promela: string, { cycles = false, depth = 20_000 } = {}): string {
  const cwd = folderWith({ "model.pml": promela });
  execFileSync("spin", ["-a", "model.pml"], { cwd });
  execFileSync("gcc", ["-w", "-fwrapv", cycles ? "-DNP" : "-DSAFETY", "pan.c", "-o", "pan"], { cwd });
  return execFileSync(join(cwd, "pan"), [`-m${depth}`, "-w20", ...(cycles ? ["-l"] : [])], {
    cwd,
    encoding: "utf8",
    timeout: 30_000,
  });
}

function expectVerdict(report: string, unsafe: boolean) {
  expect(report).toMatch(unsafe ? /assertion violated 0[^]*errors: 1/ : /errors: 0/);
}

/** Runs the C export on these choices of processes and inputs, and returns what it says on standard error. */
function runC(text: string, choices: readonly number[], draws: readonly number[]): string {
  const harness = `static const unsigned choices[] = {${[...choices, -1].join()}};
    static const int draws[${draws.length + 1000}] = {${[...draws, 0].join()}};
    unsigned __VERIFIER_nondet_uint(void) { static int next; return choices[next++]; }
    int __VERIFIER_nondet_int(void) { static int next; return draws[next++]; }`;
  const cwd = folderWith({ "model.c": text, "harness.c": harness });
  execFileSync("gcc", ["-std=c99", "-Wall", "-Wextra", "-Werror", "-O1", "-c", "model.c"], { cwd });
  execFileSync("gcc", ["model.o", "harness.c", "-o", "model"], { cwd });
  return spawnSync(join(cwd, "model"), { encoding: "utf8" }).stderr;
}

/** The ids of the processes that run, up to the model's end or a bound. */
async function choicesOf(path: string, { schedule, draws = [] }: Pick<Witness, "schedule" | "draws">) {
  const left = [...draws];
  const { simulation, machine } = elaborate(await link([path]))!;
  machine.define({ rand: () => left.shift() ?? 0 });
  const policy = following(simulation, schedule);
  const choices: number[] = [];
  while (choices.length < 500 && simulation.advance()) {
    const process = policy(simulation.next());
    choices.push(process.id);
    simulation.step(process);
  }
  return choices;
}

test.each(MODELS)("SPIN decides $name under each encoding", async ({ name, path, unsafe }) => {
  const model = await modelOf(path);
  for (const encoding of ENCODINGS) {
    // The ring's evaluation phase never ends, and this encoding stores no state within one.
    const bound = encoding === "one-atomic-block" && name === "token-ring.cpp" ? { depth: 150 } : {};
    expectVerdict(spin(exportPromela(model, { encoding, inputs: INPUTS[name] ?? [0, 1] }, locate), bound), unsafe);
  }
});

test.each(MODELS.filter(({ unsafe }) => unsafe))(
  "the C for $name fails the assertion of verify's witness",
  async ({ path }) => {
    const [{ witness, location }] = deltalens(".", ["verify", path, "--format", "json"]).json().findings;
    const failure = runC(exportC(await modelOf(path), locate), await choicesOf(path, witness), witness.draws ?? []);
    expect(failure).toContain(`Assertion \`model:${location.line}: `);
  },
);

test.each(MODELS.filter(({ unsafe }) => !unsafe))("the C for $name compiles cleanly and passes", async ({ path }) => {
  const choices = await choicesOf(path, { schedule: { phases: [] } });
  expect(runC(exportC(await modelOf(path), locate), choices, [])).toBe("");
});

test.each([false, true])("timed waits, resets and FIFOs keep their meaning (wrong: %s)", async (wrong) => {
  const source = readFileSync("test-fixtures/export/scheduling.cpp", "utf8");
  const path = join(folderWith({ "main.cpp": `${wrong ? "#define WRONG" : ""}\n${source}` }), "main.cpp");
  const model = await modelOf(path);
  expectVerdict(spin(exportPromela(model, { encoding: "thread-to-process", inputs: [0] }, locate)), wrong);
  const failure = runC(exportC(model, locate), await choicesOf(path, { schedule: { phases: [] } }), []);
  expect(failure).toEqual(wrong ? expect.stringContaining("count.read() != 0") : "");
});

test.each([
  { flag: "-DLAST=20000", unsafe: true },
  { flag: "-DLAST=-1", unsafe: false },
  { flag: "-DWIDE", unsafe: false },
])("the manual's command decides a deep or large model ($flag)", ({ flag, unsafe }) => {
  const cwd = folderWith({
    "main.cpp": `#include <systemc.h>
      SC_MODULE(Top) {
        int turn = 0, slots[600] = {};
        void run() {
          for (;;) {
            wait(1, SC_NS);
      #ifdef WIDE
            slots[turn] = 1;
            turn = (turn + 1) % 600;
            sc_assert(slots[turn] < 2);
      #else
            turn = (turn + 1) % 30000;
            sc_assert(turn != LAST);
      #endif
          }
        }
        SC_CTOR(Top) { SC_THREAD(run); }
      };
      int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`,
  });
  writeFileSync(join(cwd, "model.pml"), deltalens(cwd, ["export", "--to", "promela", flag]).stdout);
  const [command] = /^spin -a .*$/m.exec(readFileSync("docs/export.md", "utf8"))!;
  const report = execFileSync("sh", ["-c", command], { cwd, encoding: "utf8", stdio: "pipe", timeout: 60_000 });
  expectVerdict(report, unsafe);
  if (!unsafe) expect(report).not.toMatch(/Search not completed|too small/);
});

test("the progress label tells a delta cycle that never ends", async () => {
  const cycle = async (name: string) => {
    const model = await modelOf(resolve("test-fixtures/verify", name));
    return spin(exportPromela(model, { encoding: "thread-to-atomic-block", inputs: [0] }, locate), { cycles: true });
  };
  expect(await cycle("token-ring.cpp")).toContain("non-progress cycle (at depth");
  expect(await cycle("stale-signal-fixed.cpp")).toContain("errors: 0");
});

test("integer arithmetic of every width is exact in both languages", async () => {
  const types = [8, 16, 32, 64].flatMap((bits) => [true, false].map((signed) => ({ bits, signed })));
  const operations: Record<string, (a: bigint, b: bigint, count: bigint) => bigint> = {
    "a + b": (a, b) => a + b,
    "a - b": (a, b) => a - b,
    "(uint64_t)a * (uint64_t)b": (a, b) => a * b,
    "~a ^ b": (a, b) => ~a ^ b,
    "a < b": (a, b) => BigInt(a < b),
    "a / b": (a, b) => a / b,
    "a % b": (a, b) => a % b,
    "a << n": (a, _, n) => a << n,
    "a >> n": (a, _, n) => a >> n,
    "a >> 5": (a) => a >> 5n,
  };
  const samples = fc.sample(fc.tuple(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(2n, 2n ** 64n - 3n), fc.nat()), {
    seed: 8,
    numRuns: 32,
    unbiased: true,
  });
  const blocks = samples.map(([first, second, shift], index) => {
    const { bits, signed } = types[index % types.length]!;
    const wrap = (value: bigint) => (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
    const [a, b, n] = [
      wrap(first),
      wrap(second >> BigInt(index % 3 === 0 ? 64 - bits / 2 : 0)) || 3n,
      BigInt(shift % bits),
    ];
    const literal = (value: bigint) => `T(${BigInt.asUintN(64, value)}ull)`;
    const checks = Object.entries(operations)
      .filter(([text]) => bits < 64 || !/[/%]/.test(text))
      .map(([text, operate]) => `sc_assert(T(${text}) == ${literal(wrap(operate(a, b, n)))});`);
    // The input is 0, which the export cannot know.
    return `{ using T = ${signed ? "" : "u"}int${bits}_t; const T a = ${literal(a)} ^ zero, b = ${literal(b)} ^ zero; const int n = ${n} ^ zero;
      ${checks.join("\n")} }`;
  });
  const source = `#include <systemc.h>
    SC_MODULE(Top) { SC_CTOR(Top) { SC_THREAD(run); } void run() { const int zero = rand(); ${blocks.join("\n")} } };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`;
  const model = await modelOf(join(folderWith({ "main.cpp": source }), "main.cpp"));
  const promela = (input: number) => exportPromela(model, { encoding: "one-atomic-block", inputs: [input] }, locate);
  expectVerdict(spin(promela(0)), false);
  expectVerdict(spin(promela(1)), true);
  expect(runC(exportC(model, locate), [0], [0])).toBe("");
});

test("a pointer steps back by an input", async () => {
  const source = `#include <systemc.h>
    SC_MODULE(Top) {
      int table[4] = {10, 11, 12, 13};
      SC_CTOR(Top) { SC_THREAD(run); }
      void run() { const int back = rand() & 3; int* last = table + 3; *(last - back) = 0; sc_assert(table[1] == 11); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`;
  const text = exportC(await modelOf(join(folderWith({ "main.cpp": source }), "main.cpp")), locate);
  expect([1, 2].map((back) => runC(text, [0], [back]))).toEqual(["", expect.stringContaining("table[1] == 11")]);
});

test("Graphviz reads the automata, with the user's text as text", () => {
  const source = readFileSync("test-fixtures/verify/toy.cpp", "utf8").replace(
    "wait(start)",
    'wait(*"\\"<&lt;\\\\" ? start : start)',
  );
  const folder = folderWith({ "main.cpp": source });
  writeFileSync(join(folder, "automata.dot"), deltalens(folder, ["export", "--to", "dot", "main.cpp"]).stdout);
  const drawn = execFileSync("dot", ["-Tsvg", "automata.dot"], { cwd: folder, encoding: "utf8" });
  expect(drawn).toContain("toy.worker1");
  expect(drawn).toContain("\\&quot;&lt;&amp;lt;\\\\&quot;");
});

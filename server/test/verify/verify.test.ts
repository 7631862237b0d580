import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { entryOf } from "../../src/kernel/elaboration/design";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify, type VerifyOptions } from "../../src/analysis/verify/verify";
import { deltalens, folderWith } from "../cli/command";
import { linkText, moduleWith } from "../pairs/designs";

const solver = new Z3Solver();
afterAll(() => solver.close());

async function verdictOf(source: string, options: Partial<VerifyOptions> = {}) {
  const program = await linkText(source);
  return (await verify(program, {
    solver,
    ...options,
    moduleClass: entryOf(program) ? undefined : program.moduleClasses().at(-1),
  }))!;
}

const model = (name: string) => readFileSync(`test-fixtures/verify/${name}`, "utf8");
const clocked = (members: string, body: string, main?: string) =>
  moduleWith(`${members} void tick() { ${body} }`, "ON_CLOCK(tick)", main);
const threads = (members: string, ...bodies: string[]) =>
  moduleWith(
    members + bodies.map((body, i) => `void t${i}() { ${body} }`).join("\n"),
    bodies.map((_, i) => `SC_THREAD(t${i});`).join(""),
  );

test.each(readdirSync("test-fixtures/verify"))("%s has the verdict of its first line", async (name) => {
  const source = model(name);
  expect(source.split("\n")[0]).toBe(`// verdict: ${(await verdictOf(source)).verdict}`);
});

describe("each design is safe as it stands, and unsafe with the other text", () => {
  test.each([
    [
      "a counter that wraps late",
      clocked("int n = 0;", "n = n + 1 + rand() % 1; if (n == 1000000) n = 0; sc_assert(n < 1000000);"),
      "n < 1000000",
      "n < 7",
    ],
    [
      "a level that inputs raise and lower",
      clocked(
        "int n = 0;",
        "if (rand() & 1) { if (n < 500) ++n; } else if (n > 0) --n; sc_assert(n >= 0 && n <= 500);",
      ),
      "n > 0",
      "n >= 0",
    ],
    [
      "two counters in step",
      clocked("unsigned a = 0, b = 0;", "int d = rand(); a += d; b += 3 * d; sc_assert(b == 3 * a);"),
      "b += 3",
      "b += 5",
    ],
    ["an even counter", clocked("sc_uint<20> n = 0;", "n += 2; sc_assert(n != 77);"), "77", "14"],
    [
      "a machine that inputs steer",
      clocked(
        "enum { A, B, C } s = A; int held = 0;",
        "switch (s) { case A: if (rand() > 9) { s = B; ++held; } break; case B: s = rand() % 2 ? C : B; break; default: --held; s = A; } sc_assert(held <= 1);",
      ),
      "--held;",
      "",
    ],
    [
      "an array at unknown indices",
      clocked(
        "int t[4] = {};",
        "int i = rand() % 4, j = rand() % 4; t[i] = 1; t[j] = 0; sc_assert(t[i] == 1 || i == j);",
      ),
      " || i == j",
      "",
    ],
    [
      "a FIFO",
      threads(
        "sc_fifo<unsigned> f{2};",
        "for (unsigned i = 0;; ++i) f.write(i);",
        "for (unsigned i = 0;; ++i) sc_assert(f.read() == i);",
      ),
      "f.write(i)",
      "f.write(i & 7)",
    ],
    [
      "a queue",
      threads(
        "std::queue<int> q; int last = 0;",
        "for (;;) { q.push(last = rand()); wait(2, SC_NS); }",
        "for (wait(1, SC_NS);; wait(2, SC_NS)) { sc_assert(q.front() == last); q.pop(); }",
      ).replace("\n", "\n#include <queue>\n"),
      "q.pop();",
      "",
    ],
    [
      "a mutex",
      threads(
        "sc_mutex m; int in = 0; void use() { for (;;) { m.lock(); sc_assert(++in == 1); wait(1, SC_NS); --in; m.unlock(); wait(3, SC_NS); } }",
        "use();",
        "use();",
      ),
      "m.lock();",
      "m.trylock();",
    ],
    [
      "a delay that is drawn",
      threads(
        "bool done = false;",
        "wait(1 + rand() % 4, SC_NS); done = true;",
        "wait(5, SC_NS); sc_assert(done); sc_stop();",
      ),
      "% 4",
      "% 5",
    ],
    [
      "the time",
      threads(
        "",
        "for (;;) { sc_time before = sc_time_stamp(); wait(3, SC_NS); cout << before; sc_assert(sc_time_stamp() - before == sc_time(3, SC_NS)); }",
      ),
      "wait(3",
      "wait(4",
    ],
    [
      "a queue of events",
      threads(
        "sc_event_queue q; int n = 0;",
        "q.notify(1, SC_NS); if (rand() == 7) q.notify(2, SC_NS);",
        "for (;;) { wait(q.default_event()); sc_assert(++n < 3); }",
      ),
      "n < 3",
      "n < 2",
    ],
    [
      "a time-out",
      threads(
        "sc_event e; int n = 0;",
        "for (;;) { wait(5, SC_NS); n = 1; e.notify(); }",
        "for (;;) { n = 0; wait(sc_time(7, SC_NS), e); sc_assert(n); }",
      ),
      "(7,",
      "(4,",
    ],
    [
      "an uninitialised member",
      clocked("int n; bool first = true;", "if (first) n = 0; first = false; sc_assert(n != 12345);"),
      "n = 0;",
      ";",
    ],
    ["an undefined function", clocked("static int sense();", "int v = sense(); sc_assert((v & 7) < 8);"), "< 8", "< 7"],
    ["the end of sc_start", clocked("int n = 0;", "sc_assert(++n <= 10);", "sc_start(100, SC_NS);"), "100,", "101,"],
    [
      "an assertion of sc_main",
      clocked(
        "int n = 0;",
        "n += rand() % 2;",
        "sc_start(20, SC_NS); top.n = 0; sc_start(30, SC_NS); sc_assert(top.n <= 3);",
      ),
      "<= 3",
      "<= 2",
    ],
    ["a divisor", clocked("int q = 0;", "q = 100 / (rand() % 8 + 1);"), " + 1", ""],
    [
      "two writers of a signal",
      threads("sc_signal<int> s;", "s.write(1);", "wait(1, SC_NS); if (rand() < 0) s.write(2);"),
      "< 0",
      "== 9",
    ],
    [
      "a reset",
      moduleWith(
        "sc_signal<bool> rst; int n = 0; void t() { n = 0; for (;;) { wait(); sc_assert(++n <= 3); } } int k = 0; void r() { rst = ++k % 4 == 0; k %= 4; }",
        "SC_CTHREAD(t, clk.pos()); reset_signal_is(rst, true); ON_CLOCK(r)",
      ),
      "<= 3",
      "<= 2",
    ],
    [
      "the inputs of a module alone",
      "#include <systemc.h>\nSC_MODULE(M) { sc_in<bool> clk; sc_in<sc_uint<4>> in; int sum = 0; void m() { sum = sum / 2 + in.read(); sc_assert(sum <= 30); } SC_CTOR(M) { SC_METHOD(m); sensitive << clk.pos(); } };",
      "<= 30",
      "<= 20",
    ],
  ])("%s", async (_, source, right, wrong) => {
    expect(await verdictOf(source)).toMatchObject({ verdict: "safe" });
    expect((await verdictOf(source.replace(right, wrong))).verdict).toBe("unsafe");
  });
});

test("an uninitialised member can make two processes share state", async () => {
  const source = threads("bool on; int x = 0;", "sc_assert(x == 0);", "if (on) x = 1;");
  expect(await verdictOf(source)).toMatchObject({
    verdict: "unsafe",
    witness: { initial: [{ object: "top", value: "1" }] },
  });
});

test.each([
  [
    "no-deadlock",
    model("mem-slave-tlm.cpp").replace("while (true) {", "for (int i = 0; i < 6; ++i) {"),
    "i < 6",
    "i < 5",
  ],
  ["no-thread-ends", threads("", "while (rand() >= 0) wait(1, SC_NS);"), ">= 0", "!= 7"],
  ["single-write", clocked("sc_signal<int> s;", "int r = rand(); if (r < 5) s = 1; if (r > 4) s = 2;"), "> 4", "> 3"],
  ["time-advances", threads("", "for (;;) wait(1, SC_NS);"), "wait(1,", "wait(0,"],
  [
    "no-race",
    threads(
      "int x = 0, y = 0;",
      "for (;;) { ++x; wait(2, SC_NS); }",
      "for (wait(1, SC_NS);; wait(2, SC_NS)) cout << x;",
    ),
    "wait(1,",
    "wait(2,",
  ],
] as const)("%s holds of one design, and not of its twin", async (property, source, right, wrong) => {
  const options = { properties: [property] };
  expect(await verdictOf(source, options)).toMatchObject({ verdict: "safe" });
  expect(await verdictOf(source.replace(right, wrong), options)).toMatchObject({
    verdict: "unsafe",
    fault: { property },
  });
});

describe("unknown", () => {
  test("states the bound where the budget runs out", async () => {
    const verdict = await verdictOf(clocked("unsigned n = 1;", "n = n * 69069 + 1; sc_assert(n != 0);"), {
      steps: 60_000,
    });
    expect(verdict).toMatchObject({ verdict: "unknown", obstacles: [] });
    expect(verdict.verdict === "unknown" && verdict.bound.delta).toBeGreaterThan(10);
  });

  test.each([
    ["a value can be shifted", clocked("int n = 0;", "n = 1 << rand() % 33;", "sc_start(10, SC_NS);")],
    [
      "an event is used through a null",
      threads("sc_event* e = nullptr;", "wait(*e); sc_stop();").replace("sc_start()", "sc_start(10, SC_NS)"),
    ],
    ["elaboration draws random numbers", clocked("int n = rand();", "sc_assert(n != 5);", "sc_start(10, SC_NS);")],
    [
      "does more than return an integer",
      clocked("int n = 0; static void fill(int*);", "fill(&n); sc_assert(n == 0);", "sc_start(10, SC_NS);"),
    ],
  ])("says that %s", async (reason, source) => {
    expect(await verdictOf(source)).toMatchObject({
      verdict: "unknown",
      obstacles: [{ reason: expect.stringContaining(reason) }],
    });
  });
});

test("the command's witness makes sim fail", () => {
  const folder = folderWith({ "ring.cpp": model("token-ring-rare-bug.cpp") });
  const result = deltalens(folder, ["verify", "ring.cpp", "--format", "json"]);
  const { verdict, findings } = result.json();
  expect([result.status, verdict, findings[0].rule, findings[0].location.line]).toEqual([1, "unsafe", "assertion", 64]);
  expect(findings[0].witness.draws[0]).toBe(0x5eed1234);
  writeFileSync(join(folder, "witness.json"), JSON.stringify(findings[0].witness));
  expect(deltalens(folder, ["sim", "ring.cpp", "--replay", "witness.json"])).toMatchObject({ status: 134 });
});

test("the command exits with 0 for a proof, and with 3 where it cannot decide", () => {
  const folder = folderWith({ "toy.cpp": model("toy.cpp") });
  expect(deltalens(folder, ["verify"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^safe: /) });
  expect(deltalens(folder, ["verify", "--steps", "100"])).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^unknown: .*budget/),
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ConditionCache } from "../../src/analysis/pairs/condition-cache";
import { COARSE } from "../../src/analysis/effects/precision";
import { check } from "../pipeline/check";
import { analyse, moduleWith, namesOf } from "./designs";

const twoMethods = (members: string, a: string, b: string, more = "", main?: string) =>
  moduleWith(`${members}\nvoid a() { ${a} }\nvoid b() { ${b} }`, `ON_CLOCK(a) ON_CLOCK(b) ${more}`, main);

async function sharing(source: string) {
  const { pairs } = await analyse(source);
  return pairs
    .all()
    .map((pair) => `${namesOf(pair)}: ${[...new Set(pair.conflicts.map(({ variable }) => variable))].join()}`);
}

describe("which processes share state", () => {
  test.each([
    ["different fields", "struct { int x, y; } p{};", "p.x++;", "p.y++;", []],
    [
      "different fields of each element",
      "struct { int x, y; } p[4]{};",
      "p[rand() % 4].x++;",
      "p[rand() % 4].y++;",
      [],
    ],
    [
      "a pointer that steps back",
      "int t[4]{}, k = 1;",
      "for (int* p = t + 4; p != t;) *(p -= k) = 1;",
      "t[0]++;",
      ["a b: t"],
    ],
    ["a signal", "sc_signal<sc_uint<4>> s; int x = 0;", "s.write(3);", "x = s.read();", []],
    ["standard output", "", 'cout << 1 << sc_time_stamp(); SC_REPORT_INFO("a", "b");', 'cout << std::string("b");', []],
    ["a branch that elaboration rules out", "int x = 0; bool on = false;", "if (on) x = 1;", "x = 2;", []],
    ["a pointer that changes", "int x = 0, y = 0; int* p = &y;", "*p = 1; p = &x;", "x = 2;", ["a b: x"]],
    ["a container", "std::vector<int> v; int n = 0;", "v.push_back(1);", "n = v.size();", ["a b: v"]],
    [
      "what lies behind a list",
      "std::list<std::array<int, 16>> l; int x = 0;",
      "l.emplace_back(); for (auto& each : l) each[rand() % 16] = 1;",
      "x = 2;",
      [],
    ],
    [
      "the far end of a long list",
      "std::list<int> l = std::list<int>(300); int* last = &l.back();",
      "for (int& each : l) each++;",
      "*last = 2;",
      [expect.stringMatching(/^a b: /)],
    ],
    ["a lambda", "int x = 0; std::function<void()> f = [this] { x = 1; };", "f();", "x = 2;", ["a b: x"]],
    [
      "a pointer to a method",
      "int x = 0; void m() { x = 1; } void n() {} void (Top::*p)() = &Top::n;",
      "(this->*p)(); p = &Top::m;",
      "x = 2;",
      ["a b: x"],
    ],
    [
      "an undefined function's argument",
      "int x = 0, y = 0; static void f(int*, const int*);",
      "f(&x, &y);",
      "x = y;",
      ["a b: x"],
    ],
  ])("%s", async (_, members, a, b, expected) => {
    expect(await sharing(twoMethods(members, a, b))).toEqual(expected);
  });

  test("what sc_main changes between two runs is no constant", async () => {
    const main = "sc_start(1, SC_US); top.on = true; sc_start();";
    expect(await sharing(twoMethods("int x = 0; bool on = false;", "if (on) x = 1;", "x = 2;", "", main))).toEqual([
      "a b: x",
    ]);
  });

  test("a FIFO that elaboration has filled can be read", async () => {
    const source = twoMethods("sc_fifo<int> f{2}; int x = 0;", "f.nb_read(x);", "x = 2;", "f.write(1);");
    expect(await sharing(source)).toEqual(["a b: x"]);
  });

  test("the processes that one call spawns meet each other", async () => {
    const members = "int x = 0; void go() { for (int i = 0; i < 2; ++i) sc_spawn([this, i] { x = i; }); }";
    expect(await sharing(moduleWith(members, "SC_THREAD(go);"))).toContain("spawned_0 spawned_0: x");
  });

  test("a thread is cut at its waits, through calls", async () => {
    const members =
      "int x = 0, y = 0; void pause() { wait(1, SC_NS); } void t() { y = 1; pause(); x = 1; pause(); } void m() { x = 2; }";
    const { pairs } = await analyse(moduleWith(members, "SC_THREAD(t); ON_CLOCK(m)"));
    const [thread] = pairs.processes;
    expect(thread.segments).toHaveLength(3);
    expect(pairs.all().map(({ segments }) => thread.segments.indexOf(segments[0]))).toEqual([1]);
  });
});

test("a design that is too much for the fine pass gets the coarse one, which loses no sharing", async () => {
  const makers = Array.from({ length: 250 }, (_, i) => `void make${i}() { pass(new Job{&x}); }`);
  const hops = Array.from(
    { length: 10 },
    (_, i) => `void hop${i}(Job* job) { ${i ? `hop${i - 1}(job)` : "job->run()"}; }`,
  );
  const members = `int x = 0, y = 0;
    struct Job { int* target; Job(int* target) : target(target) {} virtual void run() { ++*target; } };
    void pass(Job* job) { hop9(job); }
    void reader() { y = x; }
    void loner() { static int z; z++; }
    ${[...makers, ...hops].join("\n")}`;
  const processes = [...makers.keys()].map((i) => `ON_CLOCK(make${i})`).join(" ");
  const { pairs } = await analyse(moduleWith(members, `${processes} ON_CLOCK(reader) ON_CLOCK(loner)`));
  expect(pairs.analysed.analysis.precision).toBe(COARSE);
  const names = pairs.all().map(namesOf);
  expect(names.filter((name) => name.includes("reader"))).toHaveLength(makers.length);
  expect(names.filter((name) => name.includes("loner"))).toEqual([]);
});

test("a process that calls unseen code is not analysed, and never called safe", async () => {
  const { pairs } = await analyse(twoMethods("int x = 0; static void log();", "x++; log();", "x++;"));
  expect(pairs.processes.map(({ gaps }) => gaps.map(({ reason }) => reason))).toEqual([
    ["'Top::log' is declared but defined nowhere"],
    [],
  ]);
  expect(pairs.all().map((pair) => pairs.whySafe(pair))).toEqual([undefined]);
});

test("in a module alone, a signal that holds a pointer has a name", async () => {
  const { pairs } = await analyse(`#include <systemc.h>
    SC_MODULE(M) {
      sc_signal<sc_lv<8>> bus;
      sc_signal<sc_bigint<80>> wide;
      int* x = new int();
      void a() { *x = 1; bus.write(1); }
      void b() { *x = 2; bus.write(2); }
      SC_CTOR(M) { SC_METHOD(a); SC_METHOD(b); }
    };`);
  expect(pairs.all()[0].conflicts.map(({ variable }) => variable)).toEqual(expect.arrayContaining(["x", "bus"]));
});

test.each([
  ["x += 2;", "x += 3;", "", "their updates of x give the same result in either order"],
  ["if (s.read()) x = 1;", "if (!s.read()) x = 2;", "", "their guards never let both use x"],
  ["x = 1;", "", "SC_METHOD(c); sensitive << clk.neg(); dont_initialize();", "they run on opposite edges of clk"],
  ["x = 1;", "", "SC_METHOD(c);", "only one of them runs during initialisation"],
  ["x = 1;", "x = 2;", "", undefined],
])("why %s and %s %s are safe", async (a, b, more, reason) => {
  const { pairs } = await analyse(twoMethods("int x = 0; sc_signal<bool> s; void c() { x = 3; }", a, b, more));
  expect(pairs.all().map((pair) => pairs.whySafe(pair))).toEqual([reason]);
});

describe("conditions", () => {
  test.each([
    ["sc_uint<4> n = 0; int x = 0;", "if (++n == 0) x = 1;", "x = 2;", "n != 15", true],
    [
      "enum class Mode { Off, On } mode = Mode::Off; int x = 0;",
      "if (mode == Mode::On) x = 1;",
      "x = 2; mode = mode;",
      "mode != Mode::On",
      true,
    ],
    ["int t[8] = {}; unsigned i = 0, j = 0;", "t[i++] = 1;", "t[j++] = 2;", "i != j", true],
    ["int x = 0;", "if (x < 5) x = 5;", "if (x < 7) x = 7;", "true", true],
    ["std::vector<int> v;", "v.push_back(1);", "v.push_back(2);", "false", false],
  ])("%s: %s and %s", async (members, a, b, text, exact) => {
    const { pairs } = await analyse(twoMethods(members, a, b));
    expect(pairs.condition(pairs.all()[0])).toMatchObject({ text, exact });
  });

  test("a lost notification is told in words", async () => {
    const { pairs } = await analyse(
      moduleWith("sc_event e; void a() { e.notify(); } void b() { wait(e); }", "SC_THREAD(a); SC_THREAD(b);"),
    );
    expect(pairs.condition(pairs.all()[0]).explanation).toBe(
      "top.b misses the immediate notification of e when top.a runs before it waits",
    );
  });

  test("an edit that spares a pair does not simplify its condition again", async () => {
    let simplified = 0;
    const cache = new ConditionCache(() => simplified++);
    const source = readFileSync("test-fixtures/commute/arbiter.cpp", "utf8");
    const computed = [];
    for (const text of [source, source.replace("case 1: state = SHORT_JOB", "case 3: state = SHORT_JOB")]) {
      const { pairs } = await analyse(text, { cache });
      for (const pair of pairs.all()) pairs.condition(pair);
      computed.push(simplified);
    }
    expect(computed).toEqual([3, 5]);
  });
});

describe("possible-race", () => {
  const findings = async (guard: string) => {
    const source = twoMethods(
      "unsigned n = 0; int x = 0, y = 0;",
      `n += 2; if (${guard}) x = x + 1;`,
      "y = x;",
      "",
      "sc_start();",
    );
    return (await check(source)).map(({ rule, text, race }) => [rule, text, race?.commutesWhen]);
  };

  test("is reported with its condition where the runs end before the pair clashes", async () => {
    expect(await findings("n == 1000000000")).toEqual([["possible-race", "x", "n != 999999998"]]);
  });

  test("goes away where an invariant keeps the pair commuting", async () => {
    expect(await findings("n == 1000000001")).toEqual([]);
  });
});

test("a downcast keeps only the objects that can be of its class", async () => {
  const members = `struct Base { virtual ~Base() {} };
    struct Left : Base { int n = 0; } left;
    struct Right : Base { int n = 0; } right;
    Base* all[2] = {&left, &right}; int which = 0;`;
  const { pairs } = await analyse(
    twoMethods(members, "which = rand() & 0; static_cast<Left*>(all[which])->n++;", "right.n++;"),
  );
  expect(pairs.all()).toEqual([]);
});

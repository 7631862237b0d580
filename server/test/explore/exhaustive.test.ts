import fc from "fast-check";
import { expect, test } from "vitest";
import { elaborate } from "../../src/kernel/elaboration/design";
import { behavesAlike, exploreAll } from "../../src/analysis/explore/exhaustive";
import { Exploration } from "../../src/analysis/explore/exploration";
import { replay } from "../../src/analysis/explore/replay";
import { linkSource } from "../kernel/programs";
import { design } from "./designs";

const steps = 50_000_000;
const elaborated = async (source: string) => elaborate(await linkSource(source))!;

const ACTIONS = [
  "x++;",
  "x *= 2;",
  "y = x;",
  "y += 3;",
  "if (y > 0) x = 0;",
  "if (x == 1 && y == 3) z = 1;",
  "if (z) return;",
  "e.notify();",
  "f.notify();",
  "e.notify(SC_ZERO_TIME);",
  "e.cancel();",
  "wait(e);",
  "wait(e | f);",
  "wait(e & f);",
  "wait(SC_ZERO_TIME);",
  "wait(1, SC_NS);",
  "wait(1, SC_NS, f);",
  "s.write(x);",
  "z += s.read();",
  "m.lock();",
  "m.unlock();",
  "sc_assert(x != 3);",
  "victim.kill();",
];

/** One program, whose arguments say what each of its threads does, so that it is compiled only once. */
const INTERPRETER = `
SC_MODULE(Top) {
  int x = 0, y = 0, z = 0, woken = 0;
  sc_event e, f;
  sc_mutex m;
  sc_signal<int, SC_UNCHECKED_WRITERS> s;
  sc_process_handle victim;
  char** scripts;
  void play(const char* script) {
    for (; *script; script++) switch (*script - 'a') { ${ACTIONS.map((action, index) => `case ${index}: ${action} break;`).join("\n")} }
  }
  void a() { play(scripts[1]); }
  void b() { play(scripts[2]); }
  void c() { play(scripts[3]); }
  void listen() { woken += x + 1; }
  SC_CTOR(Top) {
    SC_THREAD(a); SC_THREAD(b); SC_THREAD(c);
    victim = sc_get_current_process_handle();
    SC_METHOD(listen); sensitive << f; dont_initialize();
  }
};
int sc_main(int, char* argv[]) {
  Top t("t");
  t.scripts = argv;
  sc_start();
  cout << t.x << ' ' << t.y << ' ' << t.z << ' ' << t.woken << ' ' << t.s.read() << ' ' << t.victim.terminated();
  return 0;
}`;

test("random designs have the same outcomes under every reduction, and a race wherever they behave differently", async () => {
  const program = await linkSource(INTERPRETER);
  const script = fc
    .array(fc.nat(ACTIONS.length - 1), { minLength: 1, maxLength: 4 })
    .map((actions) => String.fromCharCode(...actions.map((action) => 97 + action)));
  let racy = 0;
  const property = fc.property(fc.tuple(script, script, script), (args) => {
    const subject = elaborate(program, { args, memoryBytes: 16 << 20 })!;
    const [all, ...reduced] = (["none", "static", "predicates"] as const).map((reduction) =>
      exploreAll(subject, { reduction, steps }),
    );
    expect(all.complete).toBe(true);
    for (const { outputs, outcomes, failures, schedules } of reduced) {
      expect([outputs, outcomes, failures.length]).toEqual([all.outputs, all.outcomes, all.failures.length]);
      expect(schedules).toBeLessThanOrEqual(all.schedules);
    }
    const { races, isExhaustive } = new Exploration(subject).complete();
    const behaviours = all.outputs.length + all.failures.length;
    if (behaviours > 1) expect([races.length > 0, isExhaustive]).toEqual([true, false]);
    if (all.outcomes === 1 && behavesAlike(subject, { steps })) expect(races).toEqual([]);
    racy += Number(behaviours > 1);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(racy).toBeGreaterThan(50);
});

const boiler = (cycles: number) =>
  design("int p = 0; void a() { if (p == 3) p = 2; } void b() { p++; }", "rising a b", {
    run: `sc_start(${10 * cycles}, SC_NS);`,
    show: "t.p",
  });

test("predicates make linear what is exponential without them", async () => {
  const schedules = async (cycles: number, reduction) =>
    exploreAll(await elaborated(boiler(cycles)), { reduction, steps }).schedules;
  expect([await schedules(8, "none"), await schedules(8, "static")]).toEqual([256, 256]);
  expect([await schedules(8, "predicates"), await schedules(80, "predicates")]).toEqual([12, 156]);
});

test("a failure comes with a witness that replays", async () => {
  const subject = await elaborated(boiler(8).replace("p++;", "sc_assert(++p < 5);"));
  const { failures } = exploreAll(subject, { reduction: "predicates", steps });
  expect(
    failures.map(({ witness }) => replay(subject.program, witness, { host: { write() {} } })!.ending.kind),
  ).toEqual(["assertion"]);
});

test("an assertion in a static object's destructor is a failure too", async () => {
  const members = "struct Board { int n = 0; ~Board() { sc_assert(n == 1); } }; static inline Board board;";
  const subject = await elaborated(
    design(`${members} void a() { board.n = 2; } void b() { board.n = 1; }`, "thread a b"),
  );
  const { failures } = exploreAll(subject, { reduction: "predicates", steps });
  expect(failures.map(({ witness }) => replay(subject.program, witness, { host: { write() {} } })!.status)).toEqual([
    134,
  ]);
});

test.each([
  ["a destructor", "struct G { ~G() { throw 1; } }; void f() { G g; }", 1],
  ["a noexcept function", "void g() { throw 1; } void f() noexcept { g(); }", 1],
  ["a destructor that allows it", "struct G { ~G() noexcept(false) { throw 1; } }; void f() { G g; }", 0],
  ["nothing, as it is caught within", "void f() noexcept { try { throw 1; } catch (int) {} }", 0],
])("an exception that leaves %s", async (_, functions, failures) => {
  const source = boiler(2).replace("p++;", "try { f(); } catch (...) {}");
  const subject = await elaborated(`${functions}\n${source}`);
  expect(exploreAll(subject, { reduction: "predicates", steps }).failures).toHaveLength(failures);
});

test.each([
  ["a program that never simulates", boiler(2).replace("sc_start(20, SC_NS);", ""), steps],
  ["a thread of the host", `#include <thread>\n${boiler(2).replace("p++;", "std::thread([] {}).join();")}`, steps],
  ["a long double", boiler(2).replace("p++;", "static long double sum; sum += p++;"), steps],
  ["a budget that runs out", boiler(8000), 100_000],
  ["code that cannot be modelled", `void unseen();\n${boiler(2).replace("p++;", "unseen();")}`, steps],
])("%s leaves the search incomplete", async (_, source, budget) => {
  expect(exploreAll(await elaborated(source), { reduction: "predicates", steps: budget }).complete).toBe(false);
});

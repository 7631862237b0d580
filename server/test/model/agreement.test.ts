// Intrinsics that come to the same must be taken alike by every engine.
import { afterAll, expect, test } from "vitest";
import { verify } from "../../src/analysis/verify/verify";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { design, examine } from "../explore/designs";
import { analyse, linkText, moduleWith, namesOf } from "../pairs/designs";

test.each(["exit", "_Exit", "quick_exit"])("a loop that can end in %s() is not endless", async (exit) => {
  const loop = `unsigned long long n = 0; void a() { for (;;) if (++n == 4000000000ull) ${exit}(0); }`;
  const { rules } = await examine(design(loop, "thread a"));
  expect(new Set(rules)).toEqual(new Set(["not-analysed"]));
});

test("the static pass sees that hashing a string reads its characters", async () => {
  const members = `std::string s = "abc"; char* first = &s[0]; size_t h = 0;
    void a() { h = std::hash<std::string>()(s); }
    void b() { ++*first; }`;
  const { pairs } = await analyse(moduleWith(members, "ON_CLOCK(a) ON_CLOCK(b)"));
  expect(pairs.all().map(namesOf)).toEqual(["a b"]);
});

const solver = new Z3Solver();
afterAll(() => solver.close());

async function verdictWith(after: string) {
  const members = `std::exception_ptr kept; std::string text; sc_fifo<int> fifo;
    void print(ostream&) const override { sc_assert(false); }`;
  const keep = "try { throw 1; } catch (...) { kept = std::current_exception(); }";
  const source = moduleWith(members, keep, `sc_start(10, SC_NS); ${after}`);
  return (await verify(await linkText(source), { solver }))!.verdict;
}

test.each([
  "std::rethrow_exception(top.kept);",
  'std::stoi("x");',
  "top.text.substr(4);",
  "wait(1, SC_NS);",
  "top.fifo.read();",
  "sc_set_time_resolution(1, SC_NS);",
  "static_cast<sc_object&>(top).print();",
])("a proof does not pass over `%s` at the end of sc_main", async (statement) => {
  expect(await verdictWith(statement)).not.toBe("safe");
});

test("it does pass over text that is only put together and printed", async () => {
  expect(await verdictWith('cout << "n " + std::to_string(rand()) << sc_time_stamp().to_string();')).toBe("safe");
});

test.each([
  ["x = sc_time_stamp().to_seconds() + sc_is_running() + sc_is_unwinding(); cout << name(); e.notify();", false],
  ["std::vector<int> v(3); try { throw v; } catch (...) { sc_assert(x); }", false],
  ["x = sc_delta_count();", true],
  ["x = sc_pending_activity();", true],
  ['x = sc_find_object("top.s") != nullptr;', true],
  ['x = *sc_gen_unique_name("n");', true],
  ["x = std::random_device()();", true],
  ["if (x == 9) exit(0);", true],
])("the static pass knows whether `%s` has to do with all processes", async (code, expected) => {
  const members = `double x = 0; sc_event e; void a() { x++; ${code} }`;
  const { pairs } = await analyse(`#include <random>\n${moduleWith(members, "ON_CLOCK(a)")}`);
  const { segments } = pairs.analysed.all.find(({ name }) => name === "top.a")!;
  expect(segments[0].stretch.summary.isGlobal).toBe(expected);
});

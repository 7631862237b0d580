// Intrinsics that come to the same must be taken alike by every engine.
import { expect, test } from "vitest";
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

test("a proof does not pass over an exception that sc_main throws again", async () => {
  const keep = "try { throw 1; } catch (...) { kept = std::current_exception(); }";
  const source = moduleWith("std::exception_ptr kept;", keep, "sc_start(10, SC_NS); std::rethrow_exception(top.kept);");
  const solver = new Z3Solver();
  try {
    expect((await verify(await linkText(source), { solver }))!.verdict).not.toBe("safe");
  } finally {
    await solver.close();
  }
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

import { afterAll, describe, expect, test } from "vitest";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { verify } from "../../src/analysis/verify/verify";
import { linkText, moduleWith } from "../pairs/designs";

const solver = new Z3Solver();
afterAll(() => solver.close());

interface Model {
  readonly members: string;
  readonly setUp?: string;
  readonly thread?: string;
  readonly after?: string;
}

/** `safe`, `unsafe`, or what stands in the way. */
async function outcomeOf({ members, setUp = "", thread = "", after = "" }: Model, edit = (text: string) => text) {
  const source = moduleWith(
    `${members} void run() { wait(1, SC_NS); ${thread} }`,
    `${setUp} SC_THREAD(run);`,
    `sc_start(10, SC_NS); ${after}`,
  );
  const verdict = (await verify(await linkText(`#include <array>\n${edit(source)}`), { solver }))!;
  return verdict.verdict === "unknown" ? verdict.obstacles.map(({ reason }) => reason).join("; ") : verdict.verdict;
}

const ARRAY = "int t[4] = {}, u[4] = {};";
const RARELY = "if (rand() == 7)";

describe("each design is safe as it stands, and not with the other text", () => {
  test.each<[string, Model, right: string, wrong: string, outcome: string]>([
    [
      "a subscript in a constructor",
      { members: `${ARRAY} int* p;`, setUp: "p = &t[3];", thread: "*p = 1;" },
      "&t[3]",
      "&t[4]",
      "unsafe",
    ],
    [
      "an end from a constructor",
      { members: `${ARRAY} int* p = t + 4;`, thread: "p[-1] = 1;" },
      "p[-1]",
      "*p",
      "unsafe",
    ],
    [
      "a walk in a constructor",
      { members: ARRAY, setUp: "for (int *p = t, i = 0; i < 4; ++i) *p++ = 1;" },
      "i < 4",
      "i < 5",
      "unsafe",
    ],
    [
      "a block in a constructor",
      { members: "int *t = new int[4](), *u = new int[40](), *p;", setUp: "p = t + 2;", thread: "*p = 1;" },
      "t + 2",
      "t + 12",
      "unsafe",
    ],
    [
      "a walk in a process",
      { members: ARRAY, thread: "for (int* p = t + 4; p > t;) *--p = 1;" },
      "p > t",
      "p >= t",
      "unsafe",
    ],
    [
      "a ring",
      {
        members: `${ARRAY} int *p = t, *end = t + 4;`,
        thread: "for (;; wait(1, SC_NS)) { *p++ = rand(); if (p >= end) p = t; }",
      },
      "p >= end",
      "p > end",
      "unsafe",
    ],
    [
      "a step back by a variable",
      { members: ARRAY, thread: "int* p = t + 4; *(p - (1 + rand() % 4)) = 1;" },
      "% 4",
      "% 5",
      "unsafe",
    ],
    [
      "an element by reference",
      {
        members: "std::array<int, 4> t{}; int u = 0; void set(int& r) { r = 1; }",
        thread: "for (int& x : t) set(x); set(u); set(t[3]);",
      },
      "t[3]",
      "t[4]",
      "unsafe",
    ],
    ["memset", { members: ARRAY, thread: "memset(t + 1, 1, 12);" }, "1, 12", "1, 16", "unsafe"],
    [
      "a vector's capacity",
      { members: "std::vector<int> v{1};", setUp: "v.reserve(8);", thread: "v[0] = 1;" },
      "v[0]",
      "v[3]",
      "unsafe",
    ],
    [
      "a vector that grows",
      { members: "std::vector<int> v{1};", setUp: "v.reserve(2);", thread: "int& r = v[0]; v.push_back(2); r = 3;" },
      "reserve(2)",
      "reserve(1)",
      "unsafe",
    ],
    [
      "a second delete",
      { members: "int* p = new int(1);", thread: `delete p; p = 0; ${RARELY} delete p;` },
      "p = 0;",
      "",
      "unsafe",
    ],
    [
      "a local that outlives its call",
      { members: "int* f() { static int a = 1; int* p = &a; return p; }", thread: "*f() = 2;" },
      "static int",
      "int",
      "unsafe",
    ],
    [
      "a string literal",
      { members: 'char own[4] = {}, *s = own, *fixed = (char*)"abc";', thread: "s[0] = 1;" },
      "s[0]",
      "fixed[0]",
      "string literal",
    ],
    [
      "the least integer",
      { members: "int q = 0;", thread: "q = (-rand() - 0) / (-(rand() & 1) | 1);" },
      "- 0",
      "- 1",
      "unsafe",
    ],
    [
      "the least integer in a constructor",
      { members: "int a = INT_MIN, b = -2, q;", setUp: "q = a / b;" },
      "-2",
      "-1",
      "unsafe",
    ],
    ["a local", { members: "", thread: "int x; if (rand() >= 0) x = 1; cout << x;" }, ">= 0", "!= 7", "unsafe"],
    [
      "a local that is set and used under one condition",
      {
        members: "int n = 0;",
        thread: "int x, r = rand(); if (r > 5) x = r; wait(1, SC_NS); if (r > 5 && x & 1) n++;",
      },
      "r > 5 &&",
      "r > 4 &&",
      "unsafe",
    ],
    [
      "an element of a local array",
      { members: "sc_signal<int> s;", thread: `int a[3]; a[0] = a[1] = 1; ${RARELY} s = a[rand() % 2];` },
      "% 2",
      "% 3",
      "unsafe",
    ],
    [
      "a block that a process makes",
      { members: "", thread: `int* p = new int[2](); ${RARELY} printf("%d", p[1]); delete[] p;` },
      "[2]()",
      "[2]",
      "unsafe",
    ],
    [
      "a block that a constructor makes",
      { members: `${ARRAY} int* p = new int[2]();`, thread: `${RARELY} t[p[1] & 3] = 1;` },
      "[2]()",
      "[2]",
      "unsafe",
    ],
    [
      "a member that is counted on for long before it matters",
      { members: "unsigned n = 0;", thread: `for (;; wait(1, SC_NS)) { n += 2; ${RARELY} cout << n; }` },
      "n = 0;",
      "n;",
      "unsafe",
    ],
    [
      "a bit-field",
      { members: "struct { unsigned a : 1, b : 1; } f;", setUp: "f.a = 1;", thread: `${RARELY} if (f.a) cout << 1;` },
      "(f.a)",
      "(f.b)",
      "unsafe",
    ],
    [
      "a copy of what is unset",
      { members: "int a, b;", thread: `int x; b = a; a = x; b = 1; sc_uint<4> y = b; ${RARELY} cout << y;` },
      "b = 1;",
      "",
      "unsafe",
    ],
    [
      "a register before its reset",
      {
        members: "int n; sc_signal<bool> rst; void tick() { if (rst.read()) n = 0; else if (n < 3) n++; }",
        thread: "tick(); rst = true; wait(1, SC_NS); tick(); sc_assert(n == 0);",
      },
      "n = 0; else if",
      "n = 1; else if",
      "unsafe",
    ],
    [
      "a division in sc_main",
      { members: "int n = 1;", thread: `${RARELY} n = 2;`, after: "cout << 10 / top.n;" },
      "n = 2",
      "n = 0",
      "unsafe",
    ],
    [
      "a pointer in sc_main",
      { members: "int n = 1, m = 2, *p = &n;", thread: `${RARELY} p = &m;`, after: "cout << *top.p;" },
      "p = &m",
      "p = 0",
      "unsafe",
    ],
    [
      "a setting of the kernel's",
      { members: "", thread: `${RARELY} sc_time(1, SC_PS);` },
      "sc_time(1",
      "sc_set_time_resolution(1",
      "unsafe",
    ],
    [
      "a throw in sc_main",
      { members: "int n = 1;", thread: `${RARELY} n = 2;`, after: "if (!top.n) throw 1;" },
      "n = 2",
      "n = 0",
      "unsafe",
    ],
    [
      "a destructor behind the library's",
      {
        members: "struct D { int n = 1; ~D() { sc_assert(n); } }; std::unique_ptr<D> d{new D};",
        thread: `${RARELY} d->n = 2;`,
      },
      "n = 2",
      "n = 0",
      "unsafe",
    ],
    [
      "a static object's destructor",
      {
        members: "struct D { int n = 1; ~D() { (void)(n); } }; D& d() { static D one; return one; }",
        setUp: "d();",
        thread: `${RARELY} d().n = 0;`,
      },
      "(void)",
      "sc_assert",
      "at the program's exit",
    ],
    [
      "an undefined member function",
      { members: "int n = 0; void poke() const;", thread: "poke(); sc_assert(n == 0);" },
      "poke() const",
      "poke()",
      "defined nowhere",
    ],
    [
      "a warning that aborts",
      {
        members: "",
        setUp: "sc_report_handler::set_actions(SC_WARNING, SC_DISPLAY);",
        thread: `${RARELY} SC_REPORT_WARNING("a", "b");`,
      },
      "SC_DISPLAY",
      "SC_ABORT",
      "unsafe",
    ],
    [
      "an assertion behind an algorithm in sc_main",
      {
        members: "int t[2] = {1, 1};",
        thread: `${RARELY} t[1] = 2;`,
        after: "std::for_each(top.t, top.t + 2, [](int each) { sc_assert(each); });",
      },
      "] = 2",
      "] = 0",
      "unsafe",
    ],
    [
      "an element in sc_main",
      { members: "std::vector<int> v{1};", thread: `${RARELY} v.resize(1);`, after: "cout << top.v.back();" },
      "resize(1)",
      "resize(0)",
      "unsafe",
    ],
    [
      "a callback after sc_main stops",
      {
        members: "int n = 1; void end_of_simulation() { (void)(n); }",
        thread: `${RARELY} n = 0;`,
        after: "sc_stop();",
      },
      "(void)",
      "sc_assert",
      "unsafe",
    ],
    [
      "a count of warnings",
      {
        members: "",
        thread: `${RARELY} SC_REPORT_WARNING("a", "b");`,
        after: "sc_assert(sc_report_handler::get_count(SC_ERROR) == 0);",
      },
      "SC_ERROR",
      "SC_WARNING",
      "unsafe",
    ],
  ])("%s", async (_, model, right, wrong, outcome) => {
    expect(await outcomeOf(model)).toBe("safe");
    expect(await outcomeOf(model, (text) => text.replace(right, wrong))).toContain(outcome);
  });
});

test("the end that an algorithm returns leads back into its array", async () => {
  const thread = "int* p = std::find(t, t + 4, 9); sc_assert(p == t + 4 && p[-1] == 0);";
  expect(await outcomeOf({ members: "int t[4] = {}, n = 1;", thread })).toBe("safe");
});

// The fixes that delay a thread or a notification.
import { describe, expect, test } from "vitest";
import { clocked, racesIn, repairsOf } from "./repair";

const THREADS = "SC_CTOR(M) { SC_THREAD(a); SC_THREAD(b); }";
const ON_EDGE = "SC_CTOR(M) { SC_THREAD(a); sensitive << clk.pos(); SC_THREAD(b); sensitive << clk.pos(); }";

const LAST_WRITER = clocked(
  `
  int x = 0;
  void a() {
    wait(5, SC_NS);
    x = 1;  // mine
  }
  void b() { wait(5, SC_NS); x = 2; }
  ${THREADS}`,
  "m.x",
);

describe("a wait of one delta", () => {
  test("is offered for both orders, and today's is preferred", async () => {
    const { fixes, textWith } = await repairsOf(LAST_WRITER);
    expect(fixes.map(({ title, preferred }) => [title, preferred])).toEqual([
      ["Run 'b' first: wait(SC_ZERO_TIME) in 'a' (same result as today)", true],
      ["Run 'a' first: wait(SC_ZERO_TIME) in 'b'", false],
    ]);
    expect(textWith("Run 'a'")).toContain("void b() { wait(5, SC_NS); wait(SC_ZERO_TIME); x = 2; }");
    expect(textWith("Run 'b'")).toContain("\n    wait(SC_ZERO_TIME);  // let b run first\n    x = 1;  // mine\n");
    expect(await racesIn(textWith("Run 'b'"))).toEqual([]);
  });

  test("keeps tabs and CRLF", async () => {
    const { textWith } = await repairsOf(
      LAST_WRITER.replace(/^( {2})+/gm, (blanks) => "\t".repeat(blanks.length / 2)).replaceAll("\n", "\r\n"),
    );
    expect(textWith("Run 'b'")).toContain("\r\n\t\twait(SC_ZERO_TIME);  // let b run first\r\n\t\tx = 1;");
  });

  test("goes into a body in another file, qualified as that file needs", async () => {
    const { filesWith } = await repairsOf({
      "m.h": `#include <systemc>
struct M : sc_core::sc_module { int x = 0; void a(); void b(); ${THREADS} };`,
      "a.cpp": `#include "m.h"
void M::a() { wait(5, sc_core::SC_NS); x = 1; }`,
      "b.cpp": `#include "m.h"
using namespace sc_core;
void M::b() { wait(5, SC_NS); x = 2; }
int sc_main(int, char*[]) { M m("m"); sc_start(); return m.x; }`,
    });
    expect(filesWith("in 'a'")["a.cpp"]).toContain("wait(sc_core::SC_ZERO_TIME); x = 1;");
    expect(filesWith("in 'b'")["b.cpp"]).toContain("wait(SC_ZERO_TIME); x = 2;");
  });

  test("brings braces to a statement that has none", async () => {
    const { textWith } = await repairsOf(
      clocked(
        `
  int x = 0;
  void a() {
    for (int i = 0; i < 2; i++)
      if (i == 0)
        wait(5, SC_NS);
      else
        x = 1;
  }
  void b() { for (int i = 0; i < 2; i++) if (i) x = 2; else wait(5, SC_NS); }
  ${THREADS}`,
        "m.x",
      ),
    );
    expect(textWith("in 'a'")).toContain(`
      else {
        wait(SC_ZERO_TIME);  // let b run first
        x = 1;
      }
`);
    expect(textWith("in 'b'")).toContain("if (i) { wait(SC_ZERO_TIME); x = 2; } else");
  });

  test("stays outside macros, and outside a helper that both threads wait in", async () => {
    const { textWith } = await repairsOf(
      `#define CYCLE() do { tick(); } while (0)\n` +
        clocked(
          `
  int word = 0, sum = 0;
  void tick() { wait(clk.posedge_event()); }
  void put(int value) { word = value; }
  int get() { return word; }
  void a() { for (int i = 1;; i++) { CYCLE(); put(i); } }
  void b() { for (;;) { tick(); sum += get(); } }
  ${THREADS}`,
          "m.sum",
        ),
    );
    expect(textWith("in 'a'")).toContain("{ CYCLE(); wait(SC_ZERO_TIME); put(i); }");
    expect(textWith("in 'b'")).toContain("{ tick(); wait(SC_ZERO_TIME); sum += get(); }");
  });

  test("goes into every segment in which the two race", async () => {
    const { textWith } = await repairsOf(
      clocked(
        `
  int x = 0, log = 0;
  void a() { wait(5, SC_NS); x = 1; wait(5, SC_NS); x = 2; }
  void b() { wait(5, SC_NS); log = x; wait(5, SC_NS); log = 10 * log + x; }
  ${THREADS}`,
        "m.log",
      ),
    );
    expect(textWith("in 'a'")).toContain("wait(SC_ZERO_TIME); x = 1; wait(5, SC_NS); wait(SC_ZERO_TIME); x = 2;");
  });

  test("puts three writers in order at once", async () => {
    const writer = (name: string, digit: number) => `void ${name}() { x = 10 * x + ${digit}; }`;
    const constructor = "SC_CTOR(M) { SC_THREAD(a); SC_THREAD(b); SC_THREAD(c); }";
    const { textWith } = await repairsOf(
      clocked(`int x = 0; ${writer("a", 1)} ${writer("b", 2)} ${writer("c", 3)} ${constructor}`, "m.x"),
    );
    const text = textWith("Run 'a' first, then 'b', then 'c'");
    expect(text).toContain("void c() { wait(SC_ZERO_TIME); wait(SC_ZERO_TIME); x = 10 * x + 3; }");
    expect(await racesIn(text)).toEqual([]);
  });
});

describe("a delayed thread's signals", () => {
  const sampling = (read: string) =>
    clocked(
      `
  sc_signal<int> d, q;
  int mode = 0;
  int input() { return d.read(); }
  void a() { for (;;) { wait(); d.write(d.read() + 1); mode = 1; } }
  void b() {
    for (;;) {
      wait();
      mode = 2;
      ${read}
    }
  }
  ${ON_EDGE}`,
      "m.mode << m.q",
    );

  test("are read before the wait", async () => {
    const { textWith } = await repairsOf(sampling("if (d > 1) q = d.read() + d;"));
    expect(textWith("in 'b'")).toContain(`
      const auto d_sampled = d.read();
      wait(SC_ZERO_TIME);  // let a run first
      mode = 2;
      if (d_sampled > 1) q = d_sampled + d_sampled;
`);
  });

  test("rule the delay out where a helper would read one after the edge", async () => {
    const { titles } = await repairsOf(sampling("q = input();"));
    expect(titles).toEqual([expect.stringContaining("in 'a'")]);
  });
});

test("a lost notification comes a delta later, and is never made to get lost", async () => {
  const { titles, textWith } = await repairsOf(
    clocked(
      `sc_event go; bool up = false; void a() { go.notify(); } void b() { wait(go); up = true; } ${THREADS}`,
      "m.up",
    ),
  );
  expect(titles).toEqual(["Let 'b' wait first: notify(SC_ZERO_TIME) in 'a'"]);
  expect(textWith("notify")).toContain("go.notify(SC_ZERO_TIME);");
});

test("an order that fails an assertion is not offered", async () => {
  const { titles } = await repairsOf(
    clocked(`int* p = nullptr; int n; void a() { sc_assert(p); } void b() { p = &n; } ${THREADS}`, "0"),
  );
  expect(titles).toEqual(["Run 'b' first: wait(SC_ZERO_TIME) in 'a'"]);
});

describe("without a fix, the finding says why", () => {
  test.each([
    [
      "'a' is a clocked thread",
      `void a() { for (;;) { x++; wait(); } } void b() { for (;;) { x *= 2; wait(); } }
       SC_CTOR(M) { SC_CTHREAD(a, clk.pos()); SC_CTHREAD(b, clk.pos()); }`,
    ],
    [
      "two instances of one body",
      `void work(int id) { wait(5, SC_NS); x = id; }
       SC_CTOR(M) { for (int id : {1, 2}) sc_spawn([this, id] { work(id); }); }`,
    ],
    [
      "'a' has a reset",
      `sc_signal<bool> reset; void a() { for (;;) { x++; wait(); } } void b() { for (;;) { x *= 2; wait(); } }
       SC_CTOR(M) { SC_THREAD(a); sensitive << clk.pos(); reset_signal_is(reset, true); SC_CTHREAD(b, clk.pos()); }`,
    ],
    [
      "in a way that neither order does",
      `void a() { x += 1; cout << sc_delta_count(); } void b() { x *= 2; cout << sc_delta_count(); } ${THREADS}`,
    ],
  ])("%s", async (reason, members) => {
    const { fixes, whyNoFix } = await repairsOf(
      `#define SC_INCLUDE_DYNAMIC_PROCESSES\n${clocked(`int x = 1; ${members}`, "m.x")}`,
    );
    expect(fixes).toEqual([]);
    expect(whyNoFix).toContain(reason);
  });
});

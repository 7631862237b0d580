// The fixes for methods: one process for two, a delay with next_trigger, and a signal in place of a variable.
import { describe, expect, test } from "vitest";
import { clocked, racesIn, repairsOf } from "./repair";

const timer = (declaration: string, tick: string, initializers = "") =>
  clocked(
    `
  ${declaration}
  void tick() { ${tick} }
  void capture() { sum += count; }

  SC_CTOR(M)${initializers} {
    SC_METHOD(tick);
    sensitive << clk.pos();
    dont_initialize();
    SC_METHOD(capture);
    sensitive << clk.pos();
    dont_initialize();
  }`,
    "m.count << m.sum",
  );

describe("two methods with one trigger", () => {
  test("are called from one process, in either order", async () => {
    const { textWith } = await repairsOf(timer("int count = 0, sum = 0;", "count++;"));
    expect(textWith("Run 'tick' first")).toContain("SC_METHOD(tick_then_capture);");
    expect(textWith("Run 'capture' first")).toContain(`
  void capture() { sum += count; }

  void capture_then_tick() {
    capture();
    tick();
  }

  SC_CTOR(M) {
    SC_METHOD(capture_then_tick);
    sensitive << clk.pos();
    dont_initialize();
  }
`);
    expect(await racesIn(textWith("Run 'capture' first"))).toEqual([]);
  });

  test("are so in a header that has no test bench", async () => {
    const { filesWith } = await repairsOf({
      "latch.h": `#include <systemc.h>
SC_MODULE(Latch) {
  sc_in<bool> clk, set, clear;
  sc_out<bool> irq;
  bool pending = false;
  void up() { if (set) pending = true; }
  void down() { if (clear) pending = false; }
  void drive() { irq = pending; }
  SC_CTOR(Latch) {
    SC_METHOD(up); sensitive << clk.pos();
    SC_METHOD(down); sensitive << clk.pos();
    SC_METHOD(drive); sensitive << clk.neg(); dont_initialize();
  }
};`,
    });
    expect(filesWith("Run 'up' first")["latch.h"]).toContain(
      "SC_METHOD(up_then_down); sensitive << clk.pos();\n    SC_METHOD(drive)",
    );
  });

  test("stay apart where two ports only happen to share a clock", async () => {
    const { textWith } = await repairsOf(
      clocked(
        `
  sc_in<bool> other;
  int x = 1;
  void a() { x += 1; }
  void b() { x *= 2; }
  SC_CTOR(M) { other(clk); SC_METHOD(a); sensitive << clk.pos(); SC_METHOD(b); sensitive << other.pos(); }`,
        "m.x",
      ),
    );
    const text = textWith("initialise 'a' and then 'b' from one method, and later delay 'b'");
    expect(text).toContain("sensitive << other.pos(); dont_initialize(); SC_METHOD(start_a_then_b); }");
    expect(await racesIn(text)).toEqual([]);
  });
});

describe("a delayed method", () => {
  test("samples its signals when it is triggered, and is not delayed past the first edge", async () => {
    const { textWith } = await repairsOf(
      clocked(
        `
  sc_signal<sc_uint<8>> d;
  int mode = 0, sum = 0;
  void count() { for (;;) { d = d.read() + 1; mode++; wait(); } }
  void add() { if (clk.posedge()) sum += d.read() * mode; }
  SC_CTOR(M) { SC_CTHREAD(count, clk.pos()); SC_METHOD(add); sensitive << clk; }`,
        "m.sum",
      ),
    );
    expect(textWith("delay 'add'")).toContain(`
  void add() {
    if (!add_delayed) {  // let count run first
      clk_posedge = clk.posedge();
      d_sampled = d.read();
      if (sc_delta_count() > 0) {
        add_delayed = true;
        next_trigger(SC_ZERO_TIME);
        return;
      }
    }
    add_delayed = false;
    if (clk_posedge) sum += d_sampled * mode;
  }
  bool add_delayed = false;
  bool clk_posedge{};
  sc_uint<8> d_sampled{};
`);
  });

  test("must miss no trigger", async () => {
    const { titles } = await repairsOf(
      clocked(
        `
  sc_signal<int> early, late;
  int x = 1;
  void drive() { early = early + 1; }
  void follow() { late = early; }
  void once() { x = x * 2 % 1001; }
  void twice() { x += 1; }
  SC_CTOR(M) {
    SC_METHOD(drive); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(follow); sensitive << early; dont_initialize();
    SC_METHOD(once); sensitive << early; dont_initialize();
    SC_METHOD(twice); sensitive << early << late; dont_initialize();
  }`,
        "m.x",
      ),
    );
    // Delaying `once` would only move the race to the second run of `twice`.
    expect(titles).toEqual([]);
  });
});

describe("a variable that one process writes becomes a signal", () => {
  test.each([
    [
      "int count = 3; int sum = 0;",
      "count += 1 + 1;",
      "",
      'sc_signal<int> count{"count", 3};',
      "count.write(count.read() + (1 + 1));",
    ],
    [
      "int sum = 0, count{};",
      "++count;",
      "",
      'int sum = 0;\n  sc_signal<int> count{"count"};',
      "count.write(count.read() + 1);",
    ],
    [
      "unsigned count = -1, sum = 0;",
      "count = count + 2;",
      "",
      '{"count", static_cast<unsigned>(-1)};',
      "count.write(count.read() + 2);",
    ],
    [
      "sc_uint<4> count; int sum;",
      "count--;",
      " : count(5), sum(0)",
      'count("count", 5), sum(0)',
      "count.write(count.read() - 1);",
    ],
  ])("%s %s", async (declaration, tick, initializers, ...expected) => {
    const text = (await repairsOf(timer(declaration, tick, initializers))).textWith("Make 'count' an sc_signal");
    for (const each of [...expected, "sum += count.read();", "m.count.read()"]) expect(text).toContain(each);
    expect(await racesIn(text)).toEqual([]);
  });

  test("also between clocked threads, and where a helper writes it", async () => {
    const { titles, textWith } = await repairsOf(
      clocked(
        `
  int stage = 0, sum = 0;
  void put(int word) { stage = word; }
  void fetch() { for (int pc = 1;; ++pc) { put(pc); wait(); } }
  void execute() { for (;;) { sum += stage; wait(); } }
  SC_CTOR(M) { SC_CTHREAD(fetch, clk.pos()); SC_CTHREAD(execute, clk.pos()); }`,
        "m.sum",
      ),
    );
    expect(titles).toHaveLength(1);
    expect(textWith("Make 'stage' an sc_signal")).toContain("void put(int word) { stage.write(word); }");
  });

  test.each([
    ["its writer reads it back", "count++; if (count == 100) count = 0;"],
    ["the value of the write is used", "if (++count == 100) return;"],
    ["its address is taken", "count++; if (!clk) sum = *&count;"],
  ])("but not where %s", async (_, tick) => {
    const { titles } = await repairsOf(timer("int count = 0, sum = 0;", tick));
    expect(titles).toEqual([expect.stringContaining("one method"), expect.stringContaining("one method")]);
  });
});

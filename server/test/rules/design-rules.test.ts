import { describe, expect, test } from "vitest";
import type { Finding } from "../../src/diagnostics/rules/finding";
import { check } from "../pipeline/check";

const alone = (members: string) => `#include <systemc.h>\nSC_MODULE(Top) {\n${members}\n};\n`;
const running = (members: string, bench = "") =>
  `${alone(members)}int sc_main(int, char*[]) {\n  Top top("top");\n  ${bench}\n  sc_start(100, SC_NS);\n  return 0;\n}\n`;

/** Each finding as its rule and the text that it underlines. */
const found = async (source: string) =>
  (await check(source)).filter(({ rule }) => rule !== "possible-race").map(({ rule, text }) => `${rule}: ${text}`);

/** Applies the one fix of the one finding, which must leave nothing to report. */
async function repaired(source: string): Promise<string> {
  const findings: Finding[] = await check(source);
  expect(findings.map(({ fixes }) => fixes?.length)).toEqual([1]);
  const text = findings[0]!
    .fixes![0]!.edits.toSorted((a, b) => b.span.start - a.span.start)
    .reduce((old, { span, text }) => old.slice(0, span.start) + text + old.slice(span.end), source);
  expect(await found(text)).toEqual([]);
  return text;
}

describe("multiple-drivers", () => {
  const writers = (signal: string, second: string) => `
    ${signal} level; sc_signal<bool> never; bool enabled = false;
    void first() { level = 1; }
    void second() { ${second} }
    SC_CTOR(Top) { SC_THREAD(first); SC_THREAD(second); }`;

  test("shows the second write, with the first and a witness", async () => {
    const [finding] = await check(running(writers("sc_signal<int>", "wait(1, SC_NS); if (level == 1) level = 2;")));
    expect(finding!.message).toBe(
      "The processes 'top.first' and 'top.second' both write the signal 'top.level', which takes only one driver (E115).",
    );
    expect(finding!.text).toBe("level = 2");
    expect(finding!.related[0]!.message).toBe("'top.first' writes it here");
    expect(finding!.witness).toBeDefined();
  });

  test("finds an unconditional write that the test bench does not reach", async () => {
    expect(await found(running(writers("sc_signal<int>", "wait(1, SC_SEC); level = 2;")))).toEqual([
      "multiple-drivers: level = 2",
    ]);
  });

  test("finds two of many writers in one delta cycle", async () => {
    expect(await found(running(writers("sc_signal<int, SC_MANY_WRITERS>", "level = 2;")))).toEqual([
      "multiple-drivers: level = 2",
    ]);
  });

  test.each([
    ["a writer that is configured off", "if (enabled) level = 2;", ""],
    ["a condition that never holds", "if (never) level = 2;", ""],
    [
      "an error that the user has turned off",
      "wait(1, SC_NS); level = 2;",
      "sc_report_handler::set_actions(SC_ID_MORE_THAN_ONE_SIGNAL_DRIVER_, SC_DO_NOTHING);",
    ],
  ])("is quiet for %s", async (_, second, bench) => {
    expect(await found(running(writers("sc_signal<int>", second), bench))).toEqual([]);
  });

  test("is quiet where each process has its own elements of an array", async () => {
    const source = running(`sc_signal<int> lanes[4];
      void low() { for (int i = 0; i < 2; ++i) lanes[i] = 1; }
      void high() { for (int i = 2; i < 4; ++i) lanes[i] = 1; }
      SC_CTOR(Top) { SC_METHOD(low); SC_METHOD(high); }`);
    expect(await found(source)).toEqual([]);
  });

  test("shows the later binding of two output ports", async () => {
    const source = running("sc_out<int> a, b; SC_CTOR(Top) {}", "sc_signal<int> line; top.a(line); top.b(line);");
    expect(await found(source)).toEqual(["multiple-drivers: top.b(line)"]);
  });
});

describe("unbound-port", () => {
  test("shows every port at its declaration, under its member's name", async () => {
    const findings = await check(
      running("sc_in<int> a, b[2]; sc_export<sc_mutex_if> lock; SC_CTOR(Top) {}", "sc_signal<int> s; top.b[0](s);"),
    );
    expect(findings.map(({ text }) => text)).toEqual(["a", "b", "lock"]);
    expect(findings[1]!.message).toBe(
      "The port 'top.b[1]' is not bound to any channel, so the kernel refuses to start (E109).",
    );
  });

  test("shows only the outermost of a chain", async () => {
    const source = running(`struct Inner : sc_module { sc_in<int> inside; SC_CTOR(Inner) {} } inner{"inner"};
      sc_in<int> outside; SC_CTOR(Top) { inner.inside(outside); }`);
    expect(await found(source)).toEqual(["unbound-port: outside"]);
  });

  test("counts the channels of a port that needs all of them", async () => {
    const [finding] = await check(
      running("sc_port<sc_signal_in_if<int>, 2, SC_ALL_BOUND> both; SC_CTOR(Top) {}", "sc_signal<int> s; top.both(s);"),
    );
    expect(finding!.message).toContain("1 of the 2 channels");
  });
});

describe("elaboration-error", () => {
  test.each([
    ["E112", "sc_in<int> in; SC_CTOR(Top) { in.read(); }", "", "in.read()"],
    ["E521", "sc_event go; SC_CTOR(Top) { go.notify(); }", "", "go.notify()"],
    ["E109", "sc_in<int> in; SC_CTOR(Top) {}", "sc_signal<int> s, t; top.in(s); top.in(t);", "top.in(t)"],
    ["E107", "sc_in<int> in; SC_CTOR(Top) {}", "sc_signal<int> s; top.in(s); top.in.bind(s);", "top.in.bind(s)"],
    ["E104", "sc_fifo_in<int> a, b; SC_CTOR(Top) {}", "sc_fifo<int> f; top.a(f); top.b(f);", "top.a(f)"],
    ["E128", "sc_out<bool> out; SC_CTOR(Top) {}", 'sc_clock c("c", 1, SC_NS); top.out(c);', "top.out(c)"],
    [
      "E514",
      "sc_time delay{1, SC_NS}; SC_CTOR(Top) {}",
      "sc_set_time_resolution(1, SC_FS);",
      "sc_set_time_resolution(1, SC_FS)",
    ],
  ])("%s stands at its cause", async (number, members, bench, text) => {
    const findings = await check(running(members, bench));
    expect(findings).toMatchObject([{ rule: "elaboration-error", text, message: expect.stringContaining(number) }]);
  });

  test("is not what an error after sc_stop is", async () => {
    const bench = 'sc_start(1, SC_NS); sc_stop(); SC_REPORT_ERROR("bench", "too few packets");';
    expect(await check(running("SC_CTOR(Top) {}", bench))).toMatchObject([{ rule: "runtime-error" }]);
  });

  test("does not blame a module alone for the arguments that were made up for it", async () => {
    const source = alone(
      'sc_clock clk; void run() {} Top(sc_module_name, sc_time period) : clk("clk", period) { SC_METHOD(run); }',
    );
    expect(await found(source)).not.toContainEqual(expect.stringContaining("elaboration-error"));
  });

  test("is quiet where the error is caught", async () => {
    expect(
      await found(running("sc_event go; SC_CTOR(Top) { try { go.notify(); } catch (const sc_report&) {} }")),
    ).toEqual([]);
  });
});

describe("wait-in-method", () => {
  const method = (body: string) =>
    running(`sc_signal<bool> rare; sc_fifo<int> fifo; sc_mutex mutex;
      void pause() { wait(1, SC_NS); }
      void perhaps() { if (sc_get_current_process_handle().proc_kind() != SC_METHOD_PROC_) pause(); }
      void run() { ${body} }
      SC_CTOR(Top) { SC_METHOD(run); sensitive << rare; }`);

  test.each([
    ["if (rare) wait();", "wait()"],
    ["if (rare) pause();", "wait(1, SC_NS)"],
    ["fifo.read();", "fifo.read()"],
  ])("finds %s", async (body, text) => {
    expect(await found(method(body))).toEqual([`wait-in-method: ${text}`]);
  });

  test.each(["perhaps();", "if (fifo.num_available() > 0) fifo.read();", "mutex.lock(); mutex.unlock();"])(
    "is quiet for %s",
    async (body) => {
      expect(await found(method(body))).toEqual([]);
    },
  );

  test("finds a wait in a constructor", async () => {
    expect(await found(running("SC_CTOR(Top) { wait(1, SC_NS); }"))).toEqual(["wait-in-method: wait(1, SC_NS)"]);
  });

  test("makes the method a thread that runs for each trigger", async () => {
    const source = running(`  sc_signal<int> in;
  void run() {
    wait(1, SC_NS);
  }
  SC_CTOR(Top) { SC_METHOD(run); sensitive << in; }`);
    expect(await repaired(source)).toContain(`  void run() {
    while (true) {
      wait(1, SC_NS);
      wait();
    }
  }
  SC_CTOR(Top) { SC_THREAD(run);`);
  });

  test("offers no thread where a return would end it for good", async () => {
    expect((await check(method("if (!rare) return; wait();")))[0]!.fixes).toEqual([]);
  });
});

describe("missing-sensitivity", () => {
  const gate = (body: string, sensitivity: string) =>
    running(
      `sc_in<bool> a, b; sc_in<sc_bv<70>> wide; sc_in<int> lanes[3]; sc_out<int> out; sc_event go; sc_signal<int> tied;
      int kept = 0;
      bool other() { return b; }
      void run() { ${body} }
      SC_CTOR(Top) { SC_METHOD(run); ${sensitivity} }`,
      `sc_signal<bool> a, b; sc_signal<sc_bv<70>> wide; sc_signal<int> lanes[3], out; top(a, b, wide, lanes[0], lanes[1], lanes[2], out);`,
    );
  const sum = (count: number) => `int sum = 0; for (int i = 0; i < ${count}; ++i) sum += lanes[i]; out = sum;`;

  test.each([
    ["a read in a helper", "out = a && other();", "sensitive << a;", "b"],
    ["a result that goes to a variable", "kept = a && b;", "sensitive << a;", "b"],
    ["a wide signal", "out = a ? wide.read().to_int() : 0;", "sensitive << a;", "wide"],
    [
      "a value that goes through a stream",
      "std::ostringstream s; s << b.read(); out = a + s.str().size();",
      "sensitive << a;",
      "b",
    ],
    ["a local that is printed and used", "bool v = b; cout << v; if (v) out = a;", "sensitive << a;", "b"],
    ["a local that feeds another", "bool v = b; int w = v + a; cout << v; out = w;", "sensitive << a;", "b"],
    ["a value that is kept as it is printed", "out = a; cout << (kept = b);", "sensitive << a;", "b"],
    ["what next_trigger leaves out", "out = a && b; next_trigger(a.value_changed_event());", "", "b"],
    ["the last element of an array", sum(3), "sensitive << lanes[0] << lanes[1];", "lanes"],
  ])("finds %s", async (_, body, sensitivity, text) => {
    expect(await found(gate(body, sensitivity))).toEqual([`missing-sensitivity: ${text}`]);
  });

  test.each([
    ["an event", "out = a && b;", "sensitive << a << go;"],
    ["time", "out = a && b; next_trigger(1, SC_NS, a.value_changed_event());", ""],
    ["next_trigger on both", "out = a && b; next_trigger(a.value_changed_event() | b.value_changed_event());", ""],
    ["an edge that it asks for", "if (a.posedge()) out = b;", "sensitive << a;"],
    ["its own output", "out = out + a;", "sensitive << a;"],
    ["a signal that nothing writes", "out = a + tied;", "sensitive << a;"],
    ["a counter", "kept += b;", "sensitive << a;"],
    ["a monitor", "cout << a << b;", "sensitive << a;"],
    ["what it only prints", `out = a; cout << b; printf("%d", lanes[0].read());`, "sensitive << a;"],
    ["what it only reports", `out = a; SC_REPORT_INFO("gate", std::to_string(b.read()).c_str());`, "sensitive << a;"],
    [
      "a message that it puts together",
      `out = a; std::ostringstream s; s << b; SC_REPORT_WARNING("gate", s.str().c_str());`,
      "sensitive << a;",
    ],
    ["a local that it only prints", "out = a; bool v = b; cout << v;", "sensitive << a;"],
    ["what it logs to a file", `out = a; static std::ofstream log("gate.log"); log << b;`, "sensitive << a;"],
    ["the part of an array that it reads", sum(2), "sensitive << lanes[0] << lanes[1];"],
  ])("is quiet for %s", async (_, body, sensitivity) => {
    expect(await found(gate(body, sensitivity))).toEqual([]);
  });

  test("needs no test bench", async () => {
    const source = alone(
      "sc_in<bool> a, b; sc_out<bool> out; void run() { out = a && b; } SC_CTOR(Top) { SC_METHOD(run); sensitive << a; }",
    );
    expect(await found(source)).toEqual(["missing-sensitivity: b"]);
  });

  test("without a test bench, leaves alone what may be a register on a clock's level", async () => {
    const source = alone(
      "sc_in<bool> clk, d; sc_out<bool> q; void run() { if (clk) q = d; } SC_CTOR(Top) { SC_METHOD(run); sensitive << clk; }",
    );
    expect(await found(source)).toEqual([]);
  });

  test("adds the signal to the list", async () => {
    expect(await repaired(gate("out = a && b && lanes[1];", "sensitive << a << b;"))).toContain(
      "sensitive << a << b << lanes[1];",
    );
  });
});

describe("stale-signal-read", () => {
  const thread = (body: string) =>
    running(`sc_signal<int> level, lanes[2]; sc_clock clk{"clk", 10, SC_NS};
      void show() { cout << level.read(); }
      void run() { ${body} }
      SC_CTOR(Top) { SC_THREAD(run); }`);

  test("follows calls", async () => {
    expect(await found(thread("level = 1; show();"))).toEqual(["stale-signal-read: level"]);
  });

  test.each([
    ["a read before the write", "level = level + 1;"],
    ["a wait in between", "for (;;) { level = 1; wait(10, SC_NS); show(); }"],
    ["clocked code", "wait(clk.posedge_event()); level = 1; show();"],
    ["a write on another path", "const bool writes = rand() % 2; if (writes) level = 1; if (!writes) show();"],
    ["another element", "for (int i = 0; i < 1; ++i) { lanes[i] = 1; cout << lanes[i + 1]; }"],
  ])("is quiet for %s", async (_, body) => {
    expect(await found(thread(body))).toEqual([]);
  });

  test("inserts a delta before the read", async () => {
    expect(await repaired(thread("level = 1; cout << level;"))).toContain(
      "level = 1; wait(SC_ZERO_TIME); cout << level;",
    );
  });

  test("qualifies the wait where the file does", async () => {
    const source = `#include <systemc>
      SC_MODULE(Top) { sc_core::sc_signal<int> level; int copy;
        void run() { level = 1; copy = level; }
        SC_CTOR(Top) { SC_THREAD(run); } };`;
    expect(await repaired(source)).toContain(" wait(sc_core::SC_ZERO_TIME);");
  });
});

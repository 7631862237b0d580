import { describe, expect, test } from "vitest";
import { check } from "../pipeline/check";
import { design, examine, USUAL_ORDER } from "./designs";

const TRACE_X = `sc_trace(sc_create_vcd_trace_file("waves"), x, "top x");`;

describe("no race", () => {
  const pool = `struct P { int v; }; std::vector<P*> pool; int x = 0, y = 0;
    P* get() { if (pool.empty()) return new P; P* p = pool.back(); pool.pop_back(); return p; }
    void use(int& sum, int k, int delay) { for (;;) { P* p = get(); p->v = k++; wait(delay, SC_NS); sum += p->v; pool.push_back(p); TICK; } }
    void a() { use(x, 1, 10); } void b() { use(y, 200, 30); }`;
  const both = (members: string, show?: string) => design(members, "rising a b", { show });

  test.each(
    Object.entries({
      "lines that interleave": both(
        `void a() { cout << hex << 255 << dec << endl; } void b() { printf("b\\n"); SC_REPORT_INFO("b", "x"); }`,
      ),
      "the lines in a logger's buffer": both(
        `std::vector<std::string> lines; void a() { log("from a"); } void b() { log("from b, which says more"); }
        void log(const char* line) { lines.push_back(line); if (lines.size() == 4) { for (auto& each : lines) cout << each << endl; lines.clear(); } }`,
      ),
      "a warning that only the first comer prints": both(
        `bool once = true; void warn() { if (once) cout << "careful" << endl; once = false; } void a() { warn(); } void b() { warn(); }`,
      ),
      "a format that each process sets back": both(
        "void a() { cout << std::hex << 17 << std::dec << endl; } void b() { cout.width(4); cout << 17 << endl; }",
      ),
      "a traced variable that is the same when time moves on": design(
        "int x = 0; void a() { x = 1; wait(SC_ZERO_TIME); x = 3; TICK; } void b() { x = 2; }",
        "thread a b",
        { setup: TRACE_X },
      ),
      "the rounding of a traced sum": design(
        "double x = 0.1; void a() { x += 0.2; } void b() { x += 0.35; }",
        "thread a b",
        { setup: TRACE_X },
      ),
      "a scratch variable beside a traced signal": design(
        "sc_signal<int> x; int scratch; void a() { scratch = 1; x = x + scratch; } void b() { scratch = 2; }",
        "rising a b",
        { setup: TRACE_X },
      ),
      "owners of an object that outlives them": both(
        "std::shared_ptr<int> p{new int(1)}; std::weak_ptr<int> w = p; int n = 0; void a() { auto q = p; } void b() { n += *w.lock(); }",
        "t.n",
      ),
      "a set filled in either order": both(
        "std::set<int> s; int i = 0, j = 1; void a() { s.insert(i += 2); } void b() { s.insert(j += 2); }",
        "*t.s.rbegin()",
      ),
      "a log of which only the length counts": both(
        `std::vector<std::string> log; void a() { log.push_back("aa"); } void b() { log.push_back("bbb"); }`,
        "t.log.size()",
      ),
      "a table that its first user builds": both(
        "int* table = nullptr; int x = 0; int at(int i) { if (!table) table = new int[2]{1, 2}; return table[i]; } void a() { x += at(0); } void b() { x += at(1); }",
        "t.x",
      ),
      "a cache": both(
        "int key = -1, value = 0, x = 0; int f(int k) { if (k != key) key = k, value = k * k; return value; } void a() { x += f(2); } void b() { x += f(3); }",
        "t.x",
      ),
      "neighbouring bit-fields": both(
        "struct { unsigned p : 3, q : 4; } f{0, 0}; void a() { f.p++; } void b() { f.q++; }",
        "t.f.p << t.f.q",
      ),
      "the rounding of a sum": design(
        "double s = 0; int i = 0, j = 0; void a() { s += 0.1 * ++i; } void b() { s += 0.37 * ++j; }",
        "rising a b",
        { show: "t.s", run: "sc_start(3, SC_US);" },
      ),
      "a variable that nothing reads": both("int last = 0; void a() { last = 1; } void b() { last = 2; }"),
      "a stop beside other work": design(
        "int n = 0; void a() { if (sc_time_stamp().value() > 0) sc_stop(); } void b() { n++; }",
        "rising a b",
        { show: "t.n" },
      ),
      "a thread that the end catches a delta cycle behind": design(
        "bool f = false; void a() { TICK; f = true; sc_stop(); } void b() { TICK; if (!f) wait(SC_ZERO_TIME); }",
        "thread a b",
      ),
      "a pool of objects": design(pool, "thread a b", { show: "t.x << t.y", run: "sc_start(20, SC_US);" }),
      "a pool to which an object returns as another is taken": design(
        `struct P { int v = 0; }; std::vector<P*> pool; P* old = new P; int x = 0;
        void a() { TICK; P* p = pool.empty() ? new P : pool.back(); pool.clear(); p->v = 7; for (;;) { TICK; x += p->v; } }
        void b() { TICK; pool.push_back(old); }`,
        "thread a b",
        { show: "t.x", run: "sc_start(20, SC_US);" },
      ),
      "a barrier": design(
        "int n = 0, x = 0; sc_event e; void a() { for (;;) { TICK; if (++n == 2) n = 0, e.notify(); else wait(e); x++; } } void b() { a(); }",
        "thread a b",
        { show: "t.x" },
      ),
      "a signal that settles a delta cycle later": design(
        "sc_event e; bool f = false; sc_signal<int> o; void a() { TICK; f = true; e.notify(SC_ZERO_TIME); } void b() { TICK; if (!f) wait(e); o = 1; }",
        "thread a b",
        { show: "t.o" },
      ),
    }),
  )("%s", async (_, source) => {
    expect((await examine(source)).rules).toEqual([]);
  });
});

test("who draws which random number is a matter of arbitration, with a witness", async () => {
  const members = "int x = 0, y = 0; void a() { x += rand() % 5; } void b() { y += rand() % 7; }";
  const { findings, rules, replayed } = await examine(design(members, "rising a b", { show: "t.x << ' ' << t.y" }));
  expect(rules).toEqual(["arbitration"]);
  const { witness } = findings[0];
  expect(replayed(witness).output).not.toBe(replayed({ ...witness, schedule: witness.against }).output);
});

test("a handshake that takes a delta cycle more in one order is a race where the count is shown", async () => {
  const members = `sc_event e; void a() { e.notify(); } void b() { e.notify(SC_ZERO_TIME); wait(e); }
    void c() { wait(25, SC_NS); cout << sc_delta_count() << endl; }`;
  const withoutClock = design(members, "thread a b c").replace('sc_clock clk("clk", 10, SC_NS)', "sc_signal<bool> clk");
  expect((await examine(withoutClock)).rules).toEqual(["race"]);
  expect((await examine(withoutClock.replace("sc_delta_count()", "1"))).rules).toEqual([]);
});

test("two processes that each print the next number race, although the lines are the same", async () => {
  const members = "int n = 0; void a() { cout << n++ << endl; } void b() { cout << n++ << endl; }";
  expect((await examine(design(members, "rising a b"))).rules).toEqual(["race"]);
});

describe("a race", () => {
  const threads = (members: string, names = "a b") =>
    design(`int n = 1; ${members}`, `thread ${names}`, { show: "t.n" });

  test.each([
    [
      "a cancelled notification",
      "e",
      threads(
        "sc_event e; void a() { TICK; e.notify(5, SC_NS); } void b() { TICK; e.cancel(); } void c() { wait(e); n = 2; }",
        "a b c",
      ),
    ],
    [
      "a kill",
      "a",
      threads(
        "sc_process_handle h; void a() { h = sc_get_current_process_handle(); TICK; n = 2; } void b() { TICK; h.kill(); }",
      ),
    ],
    [
      "one side forgets the mutex",
      "n",
      threads("sc_mutex m; void a() { TICK; m.lock(); n *= 2; m.unlock(); } void b() { TICK; n += 3; }"),
    ],
    [
      "both sides come before the mutex",
      "n",
      threads(
        "sc_mutex m; void a() { TICK; n *= 2; m.lock(); m.unlock(); } void b() { TICK; n += 3; m.lock(); m.unlock(); }",
      ),
    ],
    [
      "a local of another thread",
      "v",
      threads("int* p; void a() { int v = 0; p = &v; TICK; n = v; TICK; } void b() { TICK; *p = 2; }"),
    ],
    [
      "an element of a vector",
      "v[2]",
      threads("std::vector<int> v{0, 0, 0}; void a() { v[2]++; } void b() { n = v[2]; }"),
    ],
    ["a queue", "q", threads("std::queue<int> q; void a() { q.push(7); } void b() { if (!q.empty()) n = q.front(); }")],
    [
      "a counter that commutes beside it",
      "n",
      threads("int calls = 0; void a() { calls++; n *= 2; } void b() { calls++; n += 3; }"),
    ],
    [
      "the last of many meetings",
      "m",
      design("int m = 0; void a() { m = 1; } void b() { m = 2; }", "rising a b", {
        show: "t.m",
        run: "sc_start(8, SC_US);",
      }),
    ],
    [
      "one value among many that commute",
      "c",
      design(
        "int c = 0; long s = 0; void a() { c++; } void b() { if (c == 900) s = sc_time_stamp().value(); }",
        "rising a b",
        { show: "t.s", run: "sc_start(10, SC_US);" },
      ),
    ],
    [
      "a meeting beyond the budget for one run",
      "v",
      design(
        "int c = 0, d = 0, s = 0, v = 0; void a() { if (++c == 4000) v = 1; } void b() { if (++d == 4000) s = v; }",
        "rising a b",
        { show: "t.s", run: "sc_start(60, SC_US);" },
      ),
    ],
  ])("%s", async (_, variable, source) => {
    const { findings, replayed } = await examine(source);
    expect(findings.map(({ rule, race }) => [rule, ...race!.variables])).toEqual([["race", variable]]);
    expect(replayed(findings[0].witness!).output).not.toBe(replayed(USUAL_ORDER).output);
  });

  test("is told with the state before, each order and what it leaves", async () => {
    const { findings, textOf } = await examine(threads("void a() { n *= 2; } void b() { n += 3; }"));
    const [{ message, span, race }] = findings;
    expect(message).toBe("'t.a' and 't.b' race on 'n': their order matters at 0 s, when n is 1.");
    expect(textOf(span)).toBe("n");
    expect(
      race!.trace!.orders.map(({ steps, after }) => [...steps.map(({ process, text }) => `${process} ${text}`), after]),
    ).toEqual([
      ["t.a reads n (1)", "t.a writes n = 2", "t.b reads n (2)", "t.b writes n = 5", [{ name: "n", value: "5" }]],
      ["t.b reads n (1)", "t.b writes n = 4", "t.a reads n (4)", "t.a writes n = 8", [{ name: "n", value: "8" }]],
    ]);
    expect(race!.trace!.consequence).toBe(`'sc_main' prints "5" in one order and "8" in the other.`);
  });

  test("may stay in state that is read again, in a design that never ends", async () => {
    const { findings } = await examine(
      design("int c = 0, s = 0; void a() { c++; } void b() { s += c; }", "rising a b", { run: "sc_start();" }),
    );
    expect(findings.map(({ race }) => race!.trace!.consequence)).toEqual([
      expect.stringContaining("in state that is used again"),
    ]);
  });

  test("may be a lost notification that nothing prints", async () => {
    const { findings, textOf } = await examine(
      design("sc_event e; void a() { e.notify(); } void b() { wait(e); }", "thread a b"),
    );
    expect(findings.map(({ message }) => message)).toEqual([
      "The immediate notification of 'e' is lost if 't.a' runs before 't.b' at 0 s.",
    ]);
    expect(textOf(findings[0].race!.lostNotification!.wait)).toBe("wait(e)");
  });

  test("that crashes in one order is reported once", async () => {
    const { findings } = await examine(
      threads("int* p = nullptr; void a() { TICK; p = &n; } void b() { TICK; *p = 2; }"),
    );
    expect(findings.map(({ rule, race }) => [rule, race?.trace!.consequence])).toEqual([
      ["race", expect.stringContaining("null pointer")],
    ]);
  });
});

test("an optional is shown as its value", async () => {
  const members = "std::optional<int> x; void a() { x = 1; } void b() { x = 2; }";
  const [{ message, race }] = await check(`#include <optional>\n${design(members, "thread a b", { show: "*t.x" })}`);
  expect(message).toContain("when x is nullopt");
  expect(race!.trace!.orders.map(({ after }) => after)).toEqual([
    [{ name: "x", value: "2" }],
    [{ name: "x", value: "1" }],
  ]);
});

test.each([
  [
    "verbosity_level",
    "sc_report_handler::set_verbosity_level(SC_DEBUG)",
    "n = sc_report_handler::get_verbosity_level()",
  ],
  ["environ", 'setenv("MODE", "1", 1)', 'n = getenv("MODE") != nullptr'],
])("the library's own %s is named without its prefix", async (name, change, use) => {
  const [{ message }] = await check(
    design(`int n; void a() { ${change}; } void b() { ${use}; }`, "thread a b", { show: "t.n" }),
  );
  expect(message).toContain(`race on '${name}'`);
});

const WRITERS = "void a() { TICK; x = 1; } void b() { TICK; x = 2; }";
const TRACED = "At 10 ns the traced variable 'top x' has another value in each order.";
const AT_EXIT = 'As it exits, the program prints "1" in one order and "2" in the other.';
const STATIC = "static inline int x; struct Last { ~Last() { cout << x; } };";

test.each([
  ["a trace", `int x = 0; ${WRITERS}`, { setup: TRACE_X }, TRACED],
  ["the trace of a real number", `double x = 0; ${WRITERS}`, { setup: TRACE_X }, TRACED],
  ["the trace of a wide value", `sc_biguint<200> x = 0; ${WRITERS}`, { setup: TRACE_X }, TRACED],
  [
    "a trace's last sample",
    `int x = 0; ${WRITERS} void c() { TICK; wait(SC_ZERO_TIME); wait(SC_ZERO_TIME); sc_stop(); }`,
    { setup: `${TRACE_X} SC_THREAD(c);` },
    TRACED,
  ],
  ["a static object's destructor", `${STATIC} ${WRITERS}`, { setup: "static Last last;" }, AT_EXIT],
  [
    "a destructor after exit",
    `${STATIC} ${WRITERS}`,
    { setup: "static Last last;", run: "sc_start(20, SC_NS); exit(0);" },
    AT_EXIT,
  ],
  ["a function behind atexit", `static inline int x; ${WRITERS}`, { setup: "atexit([] { cout << x; });" }, AT_EXIT],
  [
    "the expiry of a weak_ptr",
    "std::shared_ptr<int> p{new int}; std::weak_ptr<int> w = p; void a() { TICK; p.reset(); } void b() { TICK; cout << w.expired(); }",
    {},
    `'t.b' prints "0" in one order and "1" in the other.`,
  ],
])(
  "a race that shows only in %s is found, and one of its fixes keeps the result",
  async (_, members, bench, consequence) => {
    const findings = await check(design(members, "thread a b", bench));
    expect(findings.map(({ race }) => race?.trace!.consequence)).toEqual([consequence]);
    const orders = findings[0].fixes!.filter(({ title }) => title.startsWith("Run"));
    expect(orders.map(({ title }) => title.endsWith("(same result as today)"))).toEqual([true, false]);
  },
);

test.each([
  [
    "a FIFO",
    "f",
    "sc_fifo<int> f; void a() { f.write(1); } void b() { f.write(2); } void c() { for (;;) n = n * 10 + f.read(); }",
  ],
  [
    "a mutex around updates that do not commute",
    "m",
    "sc_mutex m; void a() { m.lock(); n *= 2; m.unlock(); } void b() { m.lock(); n += 3; m.unlock(); } void c() {}",
  ],
  [
    "a mutex, after a scratch variable has stirred the kernel's queues",
    "m",
    "sc_mutex m; int scratch; void use(int k) { TICK; scratch = k; TICK; m.lock(); n = n * 10 + k; TICK; m.unlock(); } void a() { use(1); } void b() { use(2); } void c() {}",
  ],
])("contention for %s is only arbitration", async (_, variable, members) => {
  const { findings } = await examine(design(`int n = 1; ${members}`, "thread a b c", { show: "t.n" }));
  expect(findings.map(({ rule, race }) => [rule, ...race!.variables])).toEqual([["arbitration", variable]]);
});

test("a word that is read back only once is a race, however long the program goes on", async () => {
  const members =
    "int word = 0, x = 0, y = 0; void a() { word = 1; TICK; x = word; } void b() { word = 2; TICK; y = word; }";
  const { findings } = await examine(design(members, "thread a b", { run: "sc_start();" }));
  expect(findings.map(({ rule, race }) => [rule, ...race!.variables])).toEqual([["race", "word"]]);
});

describe("a module alone", () => {
  const registers = (condition: string) => `#include <systemc.h>
SC_MODULE(Registers) {
  sc_in<bool> clk;
  sc_in<unsigned> address;
  sc_out<int> status;
  int pending = 0;
  void raise() { if (${condition}) pending++; }
  void clear() { if (address.read() == 0xbeef) { status.write(pending); pending = 0; } }
  SC_CTOR(Registers) { SC_METHOD(raise); sensitive << clk.pos(); SC_METHOD(clear); sensitive << clk.pos(); }
};`;

  test("is driven with the constants that it compares its inputs with, and its witness replays", async () => {
    const { findings, replayed } = await examine(registers("address.read() > 9"));
    const [{ race, witness }] = findings as any;
    expect(race.trace.inputs).toContainEqual({ name: "address", value: `${0xbeef}` });
    expect(race.trace.consequence).toContain("the signal 'status'");
    const waveform = (schedule: object) => {
      let text = "";
      replayed({ ...witness, schedule }, { vcd: (piece: string) => (text += piece) });
      return text;
    };
    expect(waveform(witness.schedule)).not.toBe(waveform(witness.against));
  });

  test("has no race where no input makes both act", async () => {
    expect((await examine(registers("address.read() == 4"))).rules).toEqual([]);
  });

  test("has no race that takes edges on two clocks at once", async () => {
    const source = registers("address.read() > 9")
      .replace("clk;", "clk, other;")
      .replace("clk.pos(); }", "other.pos(); }");
    expect((await examine(source)).rules).toEqual([]);
  });
});

test.each([
  [{ version: 2 }, "'witness.version' must be 1"],
  [
    { version: 1, schedule: { phases: [{ delta: -1, order: [] }] } },
    "'witness.schedule.phases[0].delta' must be a whole number",
  ],
  [
    { version: 1, schedule: { phases: [{ delta: 0, order: ["t.gone"] }] } },
    "'t.gone' was not runnable in delta cycle 0",
  ],
  [{ ...USUAL_ORDER, module: "Gone" }, "no module class 'Gone'"],
  [{ ...USUAL_ORDER, module: "Top", inputs: [{ tick: 0, port: "gone", value: "1" }] }, "no input 'gone'"],
])("a witness that does not fit says why: %j", async (witness, message) => {
  const { replayed } = await examine(design("void a() {}", "thread a"));
  expect(() => replayed(witness)).toThrow(message);
});

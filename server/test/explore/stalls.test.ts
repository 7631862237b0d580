// Runs that stop: deadlocks, loops in which time stands still, assertions and crashes.
import { describe, expect, test } from "vitest";
import { design, examine } from "./designs";

const loud = async (source: string) => (await examine(source)).rules.filter((rule) => rule !== "arbitration");
const threads = (members: string, names = "a b", bench = {}) => design(members, `thread ${names}`, bench);

describe("deadlock", () => {
  test.each(
    Object.entries({
      events: threads(
        "sc_event p, q; void a() { for (;;) { wait(p); q.notify(); } } void b() { for (;;) { wait(q); p.notify(); } }",
      ),
      "flags that are never set": threads(
        "sc_event p, q; bool f = 0, g = 0; void a() { while (!f) wait(p); g = 1; q.notify(); } void b() { while (!g) wait(q); f = 1; p.notify(); }",
      ),
      signals: threads(
        "sc_signal<bool> p, q; void a() { wait(p.posedge_event()); q = true; } void b() { wait(q.posedge_event()); p = true; }",
      ),
      semaphores: threads(
        "sc_semaphore p{1}, q{1}; void a() { p.wait(); TICK; q.wait(); p.post(); } void b() { q.wait(); TICK; p.wait(); q.post(); }",
      ),
      "a ring of empty FIFOs": threads(
        "sc_fifo<int> p, q; void a() { for (;;) q.write(p.read()); } void b() { for (;;) p.write(q.read()); }",
      ),
      "full FIFOs": threads(
        "sc_fifo<int> p{1}, q{1}; void a() { p = 1; p = 2; q.read(); } void b() { q = 1; q = 2; p.read(); }",
      ),
      "a wait under a mutex": threads(
        "sc_mutex m; sc_event e; void a() { m.lock(); wait(e); m.unlock(); } void b() { TICK; m.lock(); e.notify(); }",
      ),
    }),
  )("%s", async (_, source) => {
    expect(await loud(source)).toEqual(["deadlock"]);
  });

  test("that takes another order says so, and who waits for whom", async () => {
    const { findings, textOf } = await examine(
      threads(
        "sc_mutex p, q; void a() { p.lock(); q.lock(); TICK; q.unlock(); p.unlock(); } void b() { q.lock(); TICK; p.lock(); p.unlock(); q.unlock(); }",
      ),
    );
    const { message, span, related } = findings.find(({ rule }) => rule === "deadlock")!;
    expect(message).toBe(
      "Deadlock in a legal order that Accellera's kernel does not take: 't.a' waits for the mutex 'q', which 't.b' holds; 't.b' waits for the mutex 'p', which 't.a' holds.",
    );
    expect([span, ...related.map((place) => place.span)].map(textOf)).toEqual(["q.lock()", "p.lock()"]);
  });

  test.each(
    Object.entries({
      "servers whose client has ended": threads(
        "sc_event r, s, d; void c() { TICK; r.notify(); } void a() { for (;;) { wait(r); s.notify(); wait(d); } } void b() { for (;;) { wait(s); TICK; d.notify(); } }",
        "a b c",
      ),
      "a rally that one side has ended": threads(
        "sc_event p, q; int n = 0; void a() { TICK; for (;;) { if (n++ < 3) p.notify(); wait(q); } } void b() { for (;;) { wait(p); q.notify(); } }",
      ),
      "workers without jobs": threads(
        "sc_fifo<int> jobs, results; void a() { for (;;) results.write(jobs.read()); } void b() { a(); } void c() { jobs.write(1); results.read(); }",
        "a b c",
      ),
      "a handshake that the end of the run cuts off": threads(
        "sc_event p, q; void a() { for (int i = 0; i < 99; i++) { p.notify(7, SC_NS); wait(q); } } void b() { for (int i = 0; i < 99; i++) { wait(p); q.notify(7, SC_NS); } }",
      ),
      "threads that sc_main wakes": threads(
        "sc_event p, q; void a() { wait(p); q.notify(); } void b() { wait(q); p.notify(); }",
        "a b",
        { run: "sc_start(20, SC_NS); t.p.notify(SC_ZERO_TIME); sc_start(20, SC_NS);" },
      ),
    }),
  )("is not %s", async (_, source) => {
    expect(await loud(source)).toEqual([]);
  });
});

describe("zero-time-loop", () => {
  const later = "bool done = false; void b() { TICK; done = true; }";

  test.each(
    Object.entries({
      "a forgotten wait": threads(
        "sc_signal<int> o; int n = 0; void a() { while (true) { if (n > 9) n = 0; o.write(n++); } }",
        "a",
      ),
      "a wait on one branch only": threads(`${later} void a() { while (true) if (done) TICK; }`),
      "polling through a helper": threads(
        `${later} int polls = 0; bool ready() { return done; } void a() { while (!ready()) polls++; }`,
      ),
      "polling in every delta cycle": threads(
        `${later} void a() { int n = 0; while (!done) { n++; wait(SC_ZERO_TIME); } cout << n; }`,
      ),
      "a method that triggers itself": design("sc_signal<int> s; void a() { s = s + 1; }", "method a", {
        setup: "sensitive << s;",
      }),
      "immediate notifications": threads(
        "sc_event p, q; void a() { TICK; for (;;) { p.notify(); wait(q); } } void b() { for (;;) { wait(p); q.notify(); } }",
      ),
    }),
  )("%s", async (_, source) => {
    expect(await loud(source)).toEqual(["zero-time-loop"]);
  });

  test.each(
    Object.entries({
      "many delta cycles": threads("void a() { for (int i = 0; i < 2000; i++) wait(SC_ZERO_TIME); }", "a"),
      "a signal that counts up to a limit": design(
        "sc_signal<int> s; void a() { if (s < 2000) s = s + 1; }",
        "method a",
        { setup: "sensitive << s;" },
      ),
      "a rally that chance ends": threads("void a() { while (rand() % 100000) wait(SC_ZERO_TIME); }", "a"),
    }),
  )("is not %s", async (_, source) => {
    expect(await loud(source)).toEqual([]);
  });

  test.each([
    "unsigned s = 0; void a() { for (int i = 0; i < 30000000; i++) s += i; }",
    "sc_biguint<8> s = 1; void a() { for (;;) { s = s << 1000000000; TICK; } }",
  ])("is not a long computation, which is only not analysed: %s", async (members) => {
    const { findings } = await examine(threads(members, "a"));
    expect(findings.map(({ message }) => message)).toEqual([
      "Cannot fully analyse 't.a': it runs for longer than the budget without a wait.",
    ]);
  });
});

test.each([
  ['FILE* f = fopen("in.txt", "r"); fgetc(f);', "the file 'in.txt'"],
  ['std::ifstream f("in.txt"); sc_assert(f.good());', "the file 'in.txt'"],
  ["int n = 0; cin >> n; cout << 1 / n;", "standard input"],
])("a failure for want of data is not the model's: %s", async (body, lacked) => {
  const { findings } = await examine(threads(`void a() { TICK; ${body} }`, "a"));
  expect(findings.map(({ message }) => message)).toEqual([
    `Cannot fully analyse 't.a': it fails without ${lacked}, which is not there.`,
  ]);
});

test.each([
  ['std::ifstream f("größe.txt"); sc_assert(f.good());', "the file 'größe.txt'"],
  ["int n = 0; cin >> n; cout << 1 / n;", "standard input"],
])("nor is an elaboration that fails for want of data: %s", async (body, lacked) => {
  const { findings } = await examine(
    `#include <systemc.h>\nint sc_main(int, char*[]) { ${body} sc_start(); return 0; }`,
  );
  expect(findings.map(({ rule }) => rule)).toEqual(["not-analysed"]);
  expect(findings[0].advice).toContain(`It could not read ${lacked}.`);
});

test("an assertion that fails only after two swaps is found, and its witness fails it", async () => {
  const source = design(
    "int x = 0; void a() { x++; } void b() { x *= 2; } void c() { sc_assert(x != 6); }",
    "rising a b, falling c",
    { run: "sc_start(20, SC_NS);" },
  );
  const { findings, replayed } = await examine(source);
  const { message, witness } = findings.find(({ rule }) => rule === "assertion")!;
  expect(message).toBe(
    "The assertion 'x != 6' fails in 't.c' at 15 ns, in a legal order of the processes that Accellera's kernel does not take.",
  );
  expect(replayed(witness!).ending.kind).toBe("assertion");
});

test("an assertion on a value from unseen code is not blamed on the model", async () => {
  expect(
    await loud(`void load(int*);\n${threads("void a() { int n = 0; load(&n); sc_assert(n > 0); }", "a")}`),
  ).toEqual(["not-analysed"]);
});

test("a crash that an iterator rule explains is reported there alone", async () => {
  expect(await loud(threads("std::vector<int> v; void a() { TICK; cout << v.front(); }", "a"))).toEqual([
    "iterator-range",
  ]);
});

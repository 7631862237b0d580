// In a design of many classes, an edit costs the components that it touched, and the result is that of a fresh start.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { openWorkspace, sharedSolver } from "./editing";

const solver = sharedSolver();

/** Each part of the design, with the texts that it can take. The first is where every test starts. */
const PARTS = {
  count: [
    "total += 1;",
    "total += 3;",
    "total *= 2;",
    "if (in.read() > 9) total *= 2;",
    "total += 1; shared++;",
    "total += 1; sc_assert(total < 12);",
    "total += 1; cout << hex << total;",
    "total += 1; scratch = 1;",
    "if (in.read() == 1000) total = 0;",
    "total += 1; if (total > 9) sc_stop();",
  ],
  emit: [
    "out = total;",
    "out = total * 40;",
    "out = 7;",
    "if (total % 2) out = total;",
    "out = total; shared = out;",
    "",
  ],
  member: [
    "int spare = 0;",
    "int spare = 0; long more[9] = {};",
    "sc_signal<int> spare;",
    "std::vector<int> spare{1};",
  ],
  first: ["total = 0", "total = 30"],
  check: [
    "sc_assert(in.read() < 500);",
    "sc_assert(in.read() < 60);",
    "sc_assert(shared < 4);",
    "cout << in.read();",
    "if (in.read() > 100) sc_stop();",
    "seen = in.read();",
  ],
  gate: ["out = a + b;", "out = a;", "out = a + b + c;"],
  period: ["10", "4"],
  run: [
    "sc_start(100, SC_NS);",
    "sc_start(30, SC_NS); idle = 5; sc_start(SC_ZERO_TIME); sc_start(70, SC_NS);",
    "sc_start(30, SC_NS); idle = link[3].read(); sc_start(70, SC_NS);",
    "sc_start(1, SC_MS);",
  ],
  end: ["cout << link[2];", "sc_assert(link[2] < 200);", "sc_assert(source.total < 35);", "sc_assert(sink.seen < 90);"],
};
type Parts = Record<keyof typeof PARTS, string>;
const FIRST = Object.fromEntries(Object.entries(PARTS).map(([part, [text]]) => [part, text])) as Parts;
const OTHERS = [0, 1, 2, 3, 4, 5, 6, 7];

const design = (parts: Parts) => ({
  "deltalens.json": '{ "budgets": { "schedules": 200000 } }',
  "source.h": `#pragma once
#include <systemc.h>
#include <deque>
#include <vector>
extern int shared;
struct Source : sc_module {
  sc_in<bool> clk;
  sc_in<int> in;
  ${parts.member}
  sc_out<int> out;
  int ${parts.first}, scratch = 0;
  std::deque<int> log;
  void tick() { total += 2; scratch = 2; log.push_back(1); }
  void count() { ${parts.count} }
  void emit() { ${parts.emit} }
  SC_CTOR(Source) {
    SC_METHOD(tick); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(count); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(emit); sensitive << clk.neg(); dont_initialize();
  }
};
`,
  "others.h": `#pragma once
#include <systemc.h>
#include <deque>
extern int shared;
${OTHERS.map(
  (n) => `struct Delay${n} : sc_module {
  sc_in<bool> clk;
  sc_in<int> in;
  sc_out<int> out;
  std::deque<int> line{0};
  void take() { line.push_back(in); }
  void give() { for (;;) { wait(); out = line.front() + ${n}; if (line.size() > 1) line.pop_front(); } }
  SC_CTOR(Delay${n}) {
    SC_METHOD(take); sensitive << clk.pos(); dont_initialize();
    SC_THREAD(give); sensitive << clk.neg();
  }
};`,
).join("\n")}
SC_MODULE(Gate) {
  sc_in<int> a, b, c;
  sc_out<int> out;
  void add() { ${parts.gate} }
  SC_CTOR(Gate) { SC_METHOD(add); sensitive << a << b; }
};
SC_MODULE(Sink) {
  sc_in<int> in;
  int seen = 0;
  void check() { ${parts.check} }
  SC_CTOR(Sink) { SC_METHOD(check); sensitive << in; }
};
`,
  "main.cpp": `#include "source.h"
#include "others.h"
int shared;
int sc_main(int, char*[]) {
  sc_clock clk("clk", ${parts.period}, SC_NS);
  sc_signal<int> idle("idle");
  Source source("source");
  sc_vector<sc_signal<int>> link("link", 11);
  source.clk(clk); source.in(idle); source.out(link[0]);
  Delay0 d0("d0"); d0.clk(clk); d0.in(link[0]); d0.out(link[1]);
  Gate gate("gate"); gate.a(link[1]); gate.b(link[3]); gate.c(idle); gate.out(link[2]);
  Sink sink("sink"); sink.in(link[2]);
  ${OTHERS.slice(1)
    .map(
      (n) =>
        `auto* d${n} = new Delay${n}("d${n}"); d${n}->clk(clk); d${n}->in(link[${n + 3}]); d${n}->out(link[${n + 2}]);`,
    )
    .join("\n  ")}
  ${parts.run}
  ${parts.end}
  return 0;
}
`,
});

async function editing(first = FIRST, closed = ["others.h", "main.cpp"]) {
  const editor = await openWorkspace(solver, design(first), closed);
  await editor.settle();
  const type = (parts: Parts) => {
    for (const [file, text] of Object.entries(design(parts))) if (editor.texts[file] !== text) editor.write(file, text);
  };
  const after = (change: Partial<Parts>) => (type({ ...first, ...change }), editor.settle());
  return { editor, type, after };
}

describe("an edit to one class", () => {
  const SOURCE = "source.tick, source.count, source.emit";

  test("runs no query of another, where its outputs stay the same", async () => {
    const { work, findings } = await (await editing()).after({ count: "total = total + 1;" });
    expect(findings).toEqual([]);
    expect(work.filter((line) => !line.startsWith("simplified"))).toEqual([
      "lowered Source::count",
      `found the effects of ${SOURCE}`,
      `replayed ${SOURCE}`,
    ]);
  });

  test("replays those whose inputs change, and analyses none of them again", async () => {
    const { work } = await (await editing()).after({ count: "total += 3;" });
    expect(work.filter((line) => /^(found|replayed|searched)/.test(line))).toEqual([
      `found the effects of ${SOURCE}`,
      `replayed ${SOURCE}`,
      "replayed d0.take, d0.give",
      "replayed gate.add",
      "replayed sink.check",
    ]);
  });

  test("that moves all the others in memory leaves what is known of them", async () => {
    const { work } = await (await editing()).after({ member: PARTS.member[1] });
    expect(work).toContain("elaborated sc_main");
    expect(work.filter((line) => /^(found|replayed|searched)/.test(line))).toEqual([
      `found the effects of ${SOURCE}`,
      `replayed ${SOURCE}`,
    ]);
  });

  test("shows the failure that it brings about in another", async () => {
    const { findings } = await (await editing()).after({ emit: "out = total * 40;" });
    expect(findings).toMatchObject([{ rule: "assertion", message: expect.stringContaining("in.read() < 500") }]);
  });

  test("that no longer stops the simulation shows what comes later", async () => {
    const { after } = await editing({ ...FIRST, emit: "out = total * 40; sc_stop();" });
    expect((await after({})).findings).toEqual([]);
    expect((await after({ emit: "out = total * 40;" })).findings).toMatchObject([{ rule: "assertion" }]);
  });

  test("that frees what its destructor frees shows that", async () => {
    const { after } = await editing({
      ...FIRST,
      member: "int* own = new int; int ticks = 0; ~Source() { delete own; }",
    });
    const { findings } = await after({ count: "if (++ticks == 3) delete own;" });
    expect(findings).toMatchObject([{ rule: "use-after-free" }]);
  });

  test("that reports more shows in sc_main's count of warnings", async () => {
    const { after } = await editing({ ...FIRST, end: "sc_assert(sc_report_handler::get_count(SC_WARNING) < 2);" });
    const { findings } = await after({ count: 'total += 3; SC_REPORT_WARNING("source", "late");' });
    expect(findings).toMatchObject([{ rule: "assertion" }]);
  });

  test.each([
    [
      "a process has ended",
      'sc_process_handle(sc_find_object("source.count")).terminated()',
      "sc_get_current_process_handle().kill();",
    ],
    ["errno is set", "errno != 0", 'strtol("99999999999999999999", nullptr, 10);'],
  ])("shows where sc_main asks whether %s", async (_, question, statement) => {
    const { after } = await editing({ ...FIRST, end: `sc_assert(!(${question}));` });
    const { findings } = await after({ count: `total += 1; ${statement}` });
    expect(findings).toContainEqual(expect.objectContaining({ rule: "assertion" }));
  });

  test("shows where it makes the warnings of another throw", async () => {
    const { after } = await editing({ ...FIRST, check: 'SC_REPORT_WARNING("sink", "late");' });
    const { findings } = await after({ count: 'total += 1; sc_report_handler::set_actions("sink", SC_THROW);' });
    expect(findings).toContainEqual(expect.objectContaining({ rule: "runtime-error" }));
  });

  test.each([
    ["a static object's destructor", "static struct Last { ~Last() { sc_assert(shared == 0); } } last;"],
    ["a function behind atexit", "atexit([] { sc_assert(shared == 0); });"],
  ])("shows in %s", async (_, end) => {
    const { after } = await editing({ ...FIRST, end });
    expect((await after({ count: "total = total + 1;" })).findings).toEqual([]);
    expect((await after({ count: "total += 1; shared = 1;" })).findings).toMatchObject([{ rule: "assertion" }]);
  });

  test("is replayed alone also where others print", async () => {
    const { after } = await editing({ ...FIRST, check: "cout << in.read();", end: 'cout << "done" << endl;' });
    expect((await after({ count: "total = total + 1;" })).work.join()).not.toContain("searched");
  });

  test("is replayed alone also where sc_main drives a signal between its starts", async () => {
    const { after } = await editing({ ...FIRST, run: PARTS.run[1] });
    expect((await after({ count: "total = total + 1;" })).work.join()).not.toContain("searched");
  });

  test("shows a new race before the whole design is searched, with a witness whose two orders differ", async () => {
    const { editor, after } = await editing({ ...FIRST, check: "cout << in.read() << endl;" });
    const earlier = editor.reports.length;
    await after({ count: "total *= 2;" });
    const [first] = editor.reports.slice(earlier);
    expect(first.pending).toContain("race");
    expect(first.findings).toMatchObject([{ rule: "race", race: { variables: ["total"] } }]);

    const witness: any = first.findings[0].witness;
    const folder = folderWith({
      ...editor.texts,
      "one.json": JSON.stringify(witness),
      "other.json": JSON.stringify({ ...witness, schedule: witness.against }),
    });
    const [one, other] = ["one.json", "other.json"].map((file) => deltalens(folder, ["sim", ".", "--replay", file]));
    expect(one.stdout).not.toEqual(other.stdout);
  });
});

test("after any edits, interrupted ones too, the result is that of a fresh start", async () => {
  const edit = fc.oneof(
    ...Object.entries(PARTS).map(([part, texts]) => ({
      weight: texts.length,
      arbitrary: fc.record({
        part: fc.constant(part),
        text: fc.constantFrom(...texts),
        interruptedAfter: fc.option(fc.nat(300), { freq: 2 }),
      }),
    })),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 6 }), async (edits) => {
    let parts = FIRST;
    const { editor, type } = await editing(FIRST, []);
    for (const { part, text, interruptedAfter } of edits) {
      type((parts = { ...parts, [part]: text }));
      if (interruptedAfter !== null) await editor.interruptAfter(interruptedAfter);
      const { findings, overviews } = await editor.settle();
      const fresh = await (await openWorkspace(solver, design(parts))).settle();
      expect(findings).toEqual(fresh.findings);
      expect(overviews).toEqual(fresh.overviews);
      expect(findings.filter(({ message }) => message.includes("deltalens itself"))).toEqual([]);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 3),
    endOnFailure: true,
  });
});

import { describe, expect, test } from "vitest";
import { replay } from "../../src/analysis/explore/replay";
import type { Fix } from "../../src/diagnostics/rules/finding";
import { linkSource } from "../kernel/programs";
import { check } from "../pipeline/check";
import { CLEAN, FAULTY, sourceOf } from "./cases";

const dueIn = (source: string) =>
  source.split("\n").flatMap((text, index) => {
    const rule = /\/\/ ([a-z-]+)$/.exec(text)?.[1];
    return rule ? `${index + 1}: ${rule}` : [];
  });

const warningsIn = async (source: string) => (await check(source)).filter(({ severity }) => severity !== "information");

async function expectMarked(source: string) {
  const findings = await warningsIn(source);
  expect(findings.map(({ line, rule }) => `${line}: ${rule}`).sort()).toEqual(dueIn(source).sort());
  return findings;
}

const applied = (source: string, { edits }: Fix) =>
  edits.reduceRight((text, { span, text: added }) => text.slice(0, span.start) + added + text.slice(span.end), source);

async function replayed(source: string, witness: unknown) {
  return replay(await linkSource(source), witness as never, { host: { write() {} } })!.problem?.message;
}

test.each(Object.entries(FAULTY))("reports %s", async (_, each) => {
  await expectMarked(sourceOf(each));
});

test.each(Object.entries(CLEAN))("is silent on %s", async (_, each) => {
  await expectMarked(sourceOf(each));
});

test.each([
  ["a read after delete", "Move 'delete p;' after the last use of 'p'"],
  ["a second delete", "Free it only once: remove the first 'delete p;'"],
  ["an index into the next member", "Stop before the end: i < 4"],
  ["a byte offset added to a word's address", "Count the offset in bytes: (unsigned char*)&word"],
  ["a flag", "Initialise it: busy = false"],
  ["a local that one path leaves unset", "Initialise it: x = 0"],
  ["a local in a second turn of its loop", "Initialise it: a[…] = {}"],
  ["an element from new", "Start from zeros: new int[3]()"],
])("repairs %s", async (name, title) => {
  const source = sourceOf(FAULTY[name]);
  const [{ fixes }] = await warningsIn(source);
  expect(fixes!.map((fix) => fix.title)).toEqual([title]);
  expect(await warningsIn(applied(source, fixes![0]))).toEqual([]);
});

test("names the allocation, the release and the use, with their processes", async () => {
  const [finding] = await warningsIn(sourceOf(FAULTY["a block that another process frees during a wait"]));
  expect(finding.steps!.map(({ process, text }) => [process, text])).toEqual([
    [undefined, "allocates it in 'new int(4)'"],
    ["top.other", "frees it in 'delete shared' at 5 ns"],
    ["top.run", "uses it in '*p' at 10 ns"],
  ]);
});

describe("a witness replays", () => {
  test("in the other order that its fault takes", async () => {
    const source = sourceOf(FAULTY["a block that is freed first only in another order"]);
    const [{ witness }] = await warningsIn(source);
    expect(await replayed(source, witness)).toContain("use-after-free");
    expect(await replayed(source, { ...witness, schedule: { phases: [] } })).toBeUndefined();
  });

  test.each([
    ["an invalid iterator", "auto i = v.begin();\n wait(1, SC_NS);\n cout << *i;", "v.insert(v.begin(), 1);"],
    ["an empty container", "wait(1, SC_NS);\n cout << v.back();", "v.clear();"],
  ])("to %s", async (_, run, other) => {
    const source = sourceOf({ members: "std::vector<int> v{1};", run, other: `wait(1, SC_PS);\n ${other}` });
    const [{ witness }] = await warningsIn(source);
    expect(await replayed(source, witness)).toMatch(/iterator/);
  });
});

test("a fault hides no race that comes after it", async () => {
  const findings = await warningsIn(
    sourceOf({
      members: "int regs[2] = {}, next = 0, shared = 0; bool unset; std::vector<int> v{1, 2};",
      run: "regs[1 + one] = 0;\n if (unset) cout << 1;\n auto i = v.begin();\n v.erase(i);\n cout << *i;\n cout << v[one];\n wait(1, SC_NS);\n shared = 1;",
      other: "wait(1, SC_NS);\n cout << shared;",
    }),
  );
  const rules = ["invalid-iterator", "iterator-range", "out-of-bounds", "race", "uninitialised-read"];
  expect(findings.map(({ rule }) => rule).sort()).toEqual(rules);
});

test.each([
  ["that overrides", "if (state == 0) state = 1;\n if (reset.read()) state = 0;", ""],
  ["to a named value", "if (reset.read()) state = IDLE;\n else state = 2;", ""],
  ["in a choice", "state = reset.read() ? 0 : !state;", ""],
  ["that is a process", "state = !state;", "SC_METHOD(clear); sensitive << reset.negedge_event(); dont_initialize();"],
])("a register may be unset until a reset %s", async (_, tick, setUp) => {
  const source = `#include <systemc.h>
    SC_MODULE(Top) {
      enum { IDLE = 1 };
      sc_clock clk{"clk", 10, SC_NS};
      sc_signal<bool> reset{"reset", true}, out;
      int state;
      void clear() { state = 0; }
      void tick() { ${tick} }
      void show() { out = state == 1; }
      SC_CTOR(Top) {
        SC_METHOD(tick); sensitive << clk.posedge_event(); dont_initialize();
        SC_METHOD(show); sensitive << clk.negedge_event();
        ${setUp}
      }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(22, SC_NS); top.reset = false; sc_start(20, SC_NS); return 0; }`;
  expect(await warningsIn(source)).toEqual([]);
});

test("a module alone is blamed only for what no test bench could prevent", async () => {
  const source = `#include <systemc.h>
    SC_MODULE(Unit) {
      sc_in<bool> clk;
      sc_in<int> select;
      sc_out<int> out;
      int table[4], spare, ticks, id, held;
      void tick() {
        if (++ticks > 3) held = select; // uninitialised-read
        int mode;
        switch (select) { case 100: mode = 1; }
        if (id || mode) out = table[select + 4] + held;
      }
      SC_CTOR(Unit) {
        for (int i = 0; i <= 4; i++) table[i] = 0; // out-of-bounds
        SC_METHOD(tick);
        sensitive << clk.pos();
      }
    };`;
  for (const { witness, rule } of await expectMarked(source)) expect(await replayed(source, witness)).toContain(rule);
});

describe("code that cannot be seen", () => {
  const before = "struct Setting { int size, mode; };\nvoid load(Setting*);\nvoid note(const char*, ...);";

  test("may have set a size or a value", async () => {
    const run =
      "Setting s;\n load(&s);\n int* a = new int[s.size]();\n int x;\n if (s.mode) x = 1;\n cout << a[0] << x;";
    await expectMarked(sourceOf({ before, run }));
  });

  test("hides nothing where it only gets numbers and literals", async () => {
    const run = 'note("%s %d", "a", one);\n int a[2];\n a[1 + one] = 1; // out-of-bounds';
    await expectMarked(sourceOf({ before, run }));
  });
});

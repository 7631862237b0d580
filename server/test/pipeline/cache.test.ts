// What the cache spares after an edit to a project of several programs, and that it never changes the report.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkOnce, commandWithCache } from "./caching";
import { sharedSolver } from "./editing";

const solver = sharedSolver();

const program = (modules: string) => `#include "tank.h"
int sc_main(int, char*[]) {
  ${modules}
  sc_start();
  return 0;
}
`;

/** It has a race with fixes, another finding, a silenced one, and a module that no program builds. */
const PROJECT: Record<string, string> = {
  "large.h": `// ${"-".repeat(100_000)}\n`,
  "tank.h": `#pragma once
#include <systemc.h>
#include "large.h"
SC_MODULE(Tank) {
  int level = 1;
  void fill();
  void show();
  SC_CTOR(Tank) { SC_THREAD(fill); SC_THREAD(show); }
};
SC_MODULE(Valve) {
  void open() { wait(); }
  void shut() { wait(); } // deltalens-ignore wait-in-method: known
  SC_CTOR(Valve) { SC_METHOD(open); SC_METHOD(shut); }
};
`,
  "tank.cpp": `#include "tank.h"

void Tank::fill() {
  level = 2;
}
void Tank::show() {
  cout << level;
}
`,
  "spare.h": `#include "tank.h"
SC_MODULE(Spare) { void run() { missing(); } SC_CTOR(Spare) { SC_THREAD(run); } };
`,
  "a.cpp": program('Tank tank("tank");'),
  "b.cpp": program('Tank tank("tank"); Valve valve("valve");'),
};

const replaced = (texts: typeof PROJECT, file: string, old: string, text: string) => ({
  ...texts,
  [file]: texts[file].replace(old, text),
});

const elaborations = (work: string[]) => work.filter((line) => line === "elaborated sc_main").length;

test("an edit costs the designs whose tokens it changed, and the units that read its file", async () => {
  const command = commandWithCache(solver);
  await command.check(PROJECT);
  let texts = PROJECT;
  const after = async (file: string, old: string, text: string) => {
    texts = replaced(texts, file, old, text);
    const { report, work, parsed } = await command.check(texts);
    expect(report).toEqual((await checkOnce(solver, texts)).report);
    return { elaborations: elaborations(work), parsed: parsed.sort() };
  };
  expect(await after("a.cpp", "", "")).toEqual({ elaborations: 0, parsed: [] });
  expect(await after("a.cpp", "", "// First.\n\n")).toEqual({ elaborations: 0, parsed: ["a.cpp"] });
  expect(await after("tank.cpp", "", "// It has the fixes.\n")).toEqual({ elaborations: 0, parsed: ["tank.cpp"] });
  expect(await after("tank.h", "  void open", "\n  // Moved.\n  void open")).toMatchObject({ elaborations: 0 });
  expect(await after("b.cpp", '"valve"', '"tap"')).toEqual({ elaborations: 1, parsed: ["b.cpp", "tank.cpp"] });
  expect(await after("tank.cpp", "level = 2", "level = 3")).toMatchObject({ elaborations: 2 });
});

/** Each program asserts something of the library. `all.cpp` comes first, and so checks its functions alone. */
const LIBRARY: Record<string, string> = {
  "tank.h": `#pragma once
#include <systemc.h>
inline int one() { return 1; }
inline int two() { return 2; }
constexpr int three() { return 3; }
inline auto four() { return char(4); }
struct Base { virtual int five() { return 5; } };
inline int six() { return [] { return 6; }(); }
const int THREE = three();
inline void last(bool holds) { sc_assert(holds); }
`,
  "all.cpp": program("last(one() + two() + THREE + sizeof(four()) + Base().five() + six() > 0);"),
  "one.cpp": program("sc_start(); last(one() == 0);"),
  "two.cpp": program("sc_start(); last(two() == 2);"),
  "three.cpp": program("char list[THREE]; sc_start(); last(sizeof list == 3);"),
  "four.cpp": program("sc_start(); last(sizeof(four()) == 1);"),
  "five.cpp": program("Base* base = new Base; sc_start(); last(base->five() == 5);"),
  "six.cpp": program("sc_start(); last(six() == 6);"),
};

test.each([
  ["return 2;", "return 1 + 2 + 3;", 2],
  ["return 5;", "return 50;", 2],
  ["return 6;", "return 60;", 2],
  ["return 3;", "return 30;", undefined],
  ["char(4)", "long(4)", undefined],
])("changing `%s` in a library costs the programs that use it, and fails one", async (old, text, most) => {
  const command = commandWithCache(solver);
  // The largest is checked first, and leaves all of the library lowered for the others.
  const before = replaced(replaced(LIBRARY, "one.cpp", "== 0", "== 1"), "all.cpp", "", `// ${"-".repeat(200)}\n`);
  expect((await command.check(before)).report.findings).toEqual([]);
  const texts = replaced(before, "tank.h", old, text);
  const { report, work } = await command.check(texts);
  expect(report.findings.map(({ rule }) => rule)).toEqual(["assertion"]);
  expect(report).toEqual((await checkOnce(solver, texts)).report);
  if (most !== undefined) expect(elaborations(work)).toBe(most);
});

test("a finding moves with an edit to a function above it that its program does not use", async () => {
  const command = commandWithCache(solver);
  await command.check(LIBRARY);
  const texts = replaced(LIBRARY, "tank.h", "return 2;", "int two = 2; return two;");
  const { report, work } = await command.check(texts);
  expect([report.findings.length, elaborations(work)]).toEqual([1, 2]);
  expect(report).toEqual((await checkOnce(solver, texts)).report);
});

test.each([1, 4])("after a fault of ours at step %i, the result is not kept", async (step) => {
  const command = commandWithCache(solver);
  const { faults } = await checkOnce(solver, PROJECT, command.store, {
    trace() {
      if (--step === 0) throw new Error("broken");
    },
  });
  expect(faults).toHaveLength(1);
  const { report, work } = await command.check(PROJECT);
  expect(JSON.stringify(report)).not.toMatch(/broken|internal error/);
  expect(elaborations(work)).toBe(1);
});

test("after any edits of lines, the report is that of a fresh start", async () => {
  const changes: Record<string, (line: string) => string> = {
    above: (line) => `// A remark.\n${line}`,
    below: (line) => `${line}\n`,
    after: (line) => `${line} // A remark.`,
    before: (line) => `/* A\n remark. */ ${line}`,
    indent: (line) => `\t${line}`,
    silence: (line) => `${line} // deltalens-ignore race, wait-in-method, not-analysed: meant`,
    unsilence: (line) => line.replace("deltalens-ignore", "once"),
    remove: () => "",
  };
  const edit = fc.record({
    file: fc.constantFrom("tank.h", "tank.cpp", "spare.h", "a.cpp", "b.cpp"),
    line: fc.nat(40),
    change: fc.constantFrom(...Object.keys(changes)),
  });
  const command = commandWithCache(solver);
  await command.check(PROJECT);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 5 }), async (edits) => {
    let texts = PROJECT;
    for (const { file, line, change } of edits) {
      const lines = texts[file].split("\n");
      const index = line % lines.length;
      texts = { ...texts, [file]: lines.with(index, changes[change](lines[index])).join("\n") };
      expect((await command.check(texts)).report).toEqual((await checkOnce(solver, texts)).report);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 4),
    endOnFailure: true,
  });
});

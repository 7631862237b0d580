// What an edit runs again, and that the result never depends on the edits that led to it.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { commandWithCache } from "./caching";
import { openWorkspace, sharedSolver } from "./editing";

const solver = sharedSolver();

/** Each part of the design, with the texts that it can take. The first is where every test starts. */
const PARTS = {
  limit: ["#define LIMIT 4", "#define LIMIT 2", "const int LIMIT = 3;", "#define LIMIT 4 // four"],
  member: ["int spare = 0;", "long spare = 1; int more = 2;", "sc_in<bool> spare_port; int spare = 0;"],
  helper: ["return v + 1;", "return v * 2;", "return v;", "return v + LIMIT;"],
  fill: [
    "level += 1;",
    "level *= LIMIT;",
    "level = next(level);",
    "if (level < LIMIT) level *= 3;",
    "level = unknown();",
    "level = scale(level);",
    "level += steps[level & 1] * Unit;",
  ],
  drain: [
    "level += 2;",
    "level *= 2;",
    "spare++;",
    "level += scale(2);",
    "level *= 2; // deltalens-ignore race: meant",
  ],
  scale: [
    "inline int scale(int v) { return v + 1; }",
    "inline long scale(long v) { return v * 2; }",
    "inline int scale(long v) { return v; } inline int scale(int v) { static int calls; return v * ++calls; }",
    "",
  ],
  steps: [
    "constexpr int step() { return 1; } const int steps[] = {step(), 1}; enum { Unit = 1 };",
    "constexpr int step() { return 2; } const int steps[] = {step(), 1}; enum { Unit = 1 };",
    "#include <vector>\ninline std::vector<int> steps{1, 3}; enum { Zero, Unit };",
  ],
  edge: ["clk.pos()", "clk.neg()"],
  top: ["", "\n\n// A remark.\n", "static int unused() { return 1; }"],
  start: ["sc_start(60, SC_NS);", "sc_start(30, SC_NS);", "sc_start(vendor::time());"],
};
type Parts = Record<keyof typeof PARTS, string>;
const FIRST = Object.fromEntries(Object.entries(PARTS).map(([part, [text]]) => [part, text])) as Parts;

const design = (parts: Parts) => ({
  "deltalens.json": '{ "budgets": { "schedules": 20000 } }',
  "limit.h": `#pragma once\n${parts.limit}\n${parts.scale}\n${parts.steps}\n`,
  "tank.h": `#pragma once
#include <systemc.h>
#include "limit.h"
SC_MODULE(Tank) {
  sc_in<bool> clk;
  int level = 1;
  ${parts.member}
  int next(int v) { ${parts.helper} }
  void fill();
  void drain();
  SC_CTOR(Tank) {
    SC_METHOD(fill);
    sensitive << clk.pos();
    dont_initialize();
    SC_METHOD(drain);
    sensitive << ${parts.edge};
    dont_initialize();
  }
};
`,
  "tank.cpp": `#include "tank.h"
${parts.top}
void Tank::fill() {
  ${parts.fill}
}
void Tank::drain() {
  ${parts.drain}
}
`,
  "main.cpp": `#include "tank.h"
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Tank a("a"), b("b");
  a.clk(clk);
  b.clk(clk);
  ${parts.start}
  cout << a.level + b.level << endl;
  return 0;
}
`,
});

describe("an edit runs again only what it can affect", () => {
  const workAfter = async (file: string, old: string, text: string) => {
    const editor = await openWorkspace(solver, design(FIRST));
    await editor.settle();
    editor.replace(file, old, text);
    return (await editor.settle()).work;
  };

  test("a comment above everything runs nothing", async () => {
    expect(await workAfter("tank.h", "#pragma once", "// A tank.\n\n#pragma once")).toEqual([]);
  });

  test("a change in a process lowers that function, and keeps the elaboration", async () => {
    expect(await workAfter("tank.cpp", "level += 1", "level += 5")).toEqual([
      "lowered Tank::fill",
      "searched the schedules of sc_main",
      "found the effects in sc_main",
      "simplified the condition of a.fill and a.drain",
    ]);
  });

  test("a change in a constructor elaborates again, and keeps the program", async () => {
    const work = await workAfter("tank.h", "clk.pos()", "clk.neg()");
    expect(work).toContain("elaborated sc_main");
    expect(work).not.toContain("linked the program");
  });

  test("a macro that nothing uses runs nothing", async () => {
    expect(await workAfter("limit.h", "LIMIT 4", "LIMIT 5")).toEqual([]);
  });

  test("a macro that a process uses lowers that function", async () => {
    const editor = await openWorkspace(solver, design({ ...FIRST, fill: "level += LIMIT;" }));
    await editor.settle();
    editor.replace("limit.h", "LIMIT 4", "LIMIT 5");
    const { work } = await editor.settle();
    expect(work.filter((line) => /^(lowered|linked|elaborated)/.test(line))).toEqual(["lowered Tank::fill"]);
  });

  test("a new member elaborates again, and keeps the program and its sources", async () => {
    const work = await workAfter("tank.h", "int spare", "int other; int spare");
    expect(work.filter((line) => /^(searched for|linked|elaborated)/.test(line))).toEqual(["elaborated sc_main"]);
  });

  test("a new function keeps the elaboration", async () => {
    const work = await workAfter("tank.cpp", "void Tank::fill", "static int unused() { return 1; }\nvoid Tank::fill");
    expect(work.filter((line) => /^(searched for|lowered|linked|elaborated)/.test(line))).toEqual([]);
  });
});

test("a global that only a process has used gets its first value from the new text", async () => {
  const parts = { ...FIRST, fill: "level += steps[level & 1] * Unit;" };
  const editor = await openWorkspace(solver, design(parts));
  expect((await editor.settle()).findings.map(({ rule }) => rule)).toEqual([]);
  editor.replace("limit.h", "step() { return 1; }", "step() { return 2; }");
  const { work, findings } = await editor.settle();
  const fresh = await (await openWorkspace(solver, design({ ...parts, steps: PARTS.steps[1] }))).settle();
  expect(work).toContain("elaborated sc_main");
  expect(findings).toEqual(fresh.findings);
});

test("while sc_main is half typed its last good elaboration stands", async () => {
  const editor = await openWorkspace(solver, design({ ...FIRST, drain: "level *= 2;" }));
  await editor.settle();
  editor.replace("main.cpp", "b.clk(clk);", "b.clk(");
  const { findings } = await editor.settle();
  expect(findings.map(({ rule }) => rule).sort()).toEqual(["not-analysed", "race"]);
  expect(findings.find(({ race }) => race)!.race!.processes[0].name).toMatch(/^[ab]\./);
});

test("after any edits, broken and interrupted ones too, the editor and the cache give the result of a fresh start", async () => {
  const edit = fc.oneof(
    ...Object.entries(PARTS).map(([part, texts]) =>
      fc.record({
        part: fc.constant(part),
        text: fc.constantFrom(...texts),
        halfTyped: fc.option(fc.nat(30), { freq: 2 }),
        interruptedAfter: fc.option(fc.nat(60), { freq: 2 }),
      }),
    ),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 6 }), async (edits) => {
    let parts = FIRST;
    const editor = await openWorkspace(solver, design(parts));
    await editor.settle();
    const command = commandWithCache(solver);
    await command.check(design(parts));
    const type = (changed: Parts) => {
      for (const [file, text] of Object.entries(design(changed)))
        if (editor.texts[file] !== text) editor.write(file, text);
    };
    for (const [index, { part, text, halfTyped, interruptedAfter }] of edits.entries()) {
      if (halfTyped !== null) {
        type({ ...parts, [part]: text.slice(0, halfTyped % (text.length || 1)) });
        await editor.interruptAfter(interruptedAfter ?? Infinity);
      }
      type((parts = { ...parts, [part]: text }));
      if (interruptedAfter !== null && index < edits.length - 1) {
        await editor.interruptAfter(interruptedAfter);
        await command.check(design(parts), interruptedAfter);
        continue;
      }
      const { findings, overviews } = await editor.settle();
      const fresh = await (await openWorkspace(solver, design(parts))).settle();
      expect(findings).toEqual(fresh.findings);
      expect(overviews).toEqual(fresh.overviews);
      expect((await command.check(design(parts))).report.findings).toEqual(fresh.findings);
      expect(findings.filter(({ message }) => message.includes("deltalens itself"))).toEqual([]);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 8),
    endOnFailure: true,
  });
});

test("while sc_main is half typed, a fault that its older text had is not shown", async () => {
  const main = (statements: string) => `#include <systemc.h>
SC_MODULE(Top) { void run() {} SC_CTOR(Top) { SC_THREAD(run); } };
int sc_main(int, char*[]) {
  ${statements}
}`;
  const editor = await openWorkspace(solver, { "main.cpp": main('Top top("top"); sc_start(); int x = unknown;') });
  const messages = async () => (await editor.settle()).findings.map(({ message }) => message);
  expect(await messages()).toEqual([expect.stringContaining("'unknown'")]);
  editor.write("main.cpp", main("Top top(;"));
  expect(await messages()).toEqual([expect.stringContaining("unmatched '('")]);
});

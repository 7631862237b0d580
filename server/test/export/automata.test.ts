// The guards and actions of an automaton's transitions.
import fc from "fast-check";
import { expect, test } from "vitest";
import { automatonOf } from "../../src/export/automata/automaton";
import { textOf } from "../../src/frontend/syntax/ast";
import { analyse } from "../pairs/designs";

/** One automaton for each body, whose threads share the inputs `a`, `b`, `c` and `n`. */
async function automataOf(bodies: string[], members = "") {
  const { pairs } = await analyse(`#include <systemc.h>
    SC_MODULE(Top) {
      sc_in<bool> a, b, c;
      sc_in<int> n;
      ${members}
      ${bodies.map((body, index) => `void run${index}() { ${body} }`).join("\n")}
      SC_CTOR(Top) { ${bodies.map((_, index) => `SC_THREAD(run${index});`).join(" ")} }
    };`);
  return pairs.analysed.all.map((process) => automatonOf(process, pairs, textOf));
}

async function edgesOf(body: string, members?: string) {
  const [{ states, transitions }] = await automataOf([body], members);
  return transitions
    .map(({ from, to, guard, actions }) =>
      `${states[from].label} > ${states[to].label} [${guard.join(" && ")}] ${actions.join("; ")}`.trim(),
    )
    .sort();
}

test("each case has its own guard and actions", async () => {
  const body = `for (;;) {
    switch (n) {
      case 0x10: x = 1; wait(1); break;
      case Go: case 3: out = 1; for (int i = 0; i < n; i++) { if (a) break; x++; } done.notify(); wait(2); return;
      default: sc_assert(n > 0); return;
    }
  }`;
  const edges = await edgesOf(body, "enum { Go = 2 }; int x; sc_out<int> out; sc_event done;");
  expect(edges.filter((edge) => edge.startsWith("start"))).toEqual([
    "start > end [n ∉ {0x10, Go, 3}]",
    "start > wait(1) [n == 0x10] writes x",
    "start > wait(2) [n ∈ {Go, 3}] writes x; drives out; notifies done",
  ]);
});

test("guards lead through helpers, and read as the source does", async () => {
  const edges = await edgesOf(
    "do wait(1); while (!(n == 4 || a)); pause(b);",
    "void pause(bool now) { if (now) wait(2); }",
  );
  expect(edges.filter((edge) => edge.startsWith("wait(1)"))).toEqual([
    "wait(1) > end [(n == 4 || a) && !now]",
    "wait(1) > wait(1) [n != 4 && !a]",
    "wait(1) > wait(2) [(n == 4 || a) && now]",
  ]);
});

test("what a loop does before it blocks is told apart from the way there", async () => {
  const [{ states, transitions }] = await automataOf(
    ["for (;;) { x = queue.read(); if (a) wait(1); }", "queue.write(1);"],
    "int x; sc_fifo<int> queue;",
  );
  const first = (label: string) => transitions.find(({ from, to }) => from === 0 && states[to].label === label);
  expect(first("queue.read()")).toMatchObject({ guard: [], actions: [], loopActions: ["writes x", "uses queue"] });
  expect(first("wait(1)")).toMatchObject({ guard: ["a"], actions: ["writes x", "uses queue"], loopActions: [] });
});

test("a method has a loop for each of its branches", async () => {
  const { pairs } = await analyse(`#include <systemc.h>
    SC_MODULE(Top) {
      sc_in<bool> reset;
      sc_in<int> mode;
      int x, y;
      void step() {
        if (reset) x = 0;
        else switch (mode) { case 1: for (int i = 0; i < mode; i++) y++; break; default: x++; }
      }
      SC_CTOR(Top) { SC_METHOD(step); sensitive << reset; }
    };`);
  const { transitions } = automatonOf(pairs.analysed.all[0], pairs, textOf);
  expect(transitions.map(({ guard, actions }) => `${guard.join(" && ")}: ${actions.join()}`)).toEqual([
    "reset: writes x",
    "!reset && mode == 1: writes y",
    "!reset && mode != 1: writes x",
  ]);
});

const condition = fc.constantFrom(
  "a",
  "!b",
  "a && !c",
  "b || c",
  "n == 1",
  "!(n < 2)",
  "(a || b) && n != 0",
  "a ? b : c",
);
const { statement } = fc.letrec<{ statement: string }>((tie) => {
  const block = fc.array(tie("statement"), { maxLength: 3 }).map((all) => `{ ${all.join(" ")} }`);
  return {
    statement: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("WAIT;", "WRITE;", "WRITE;"),
      fc.tuple(condition, block, block).map(([test, yes, no]) => `if (${test}) ${yes} else ${no}`),
      condition.map((test) => `if (${test}) return;`),
      fc.tuple(condition, block).map(([test, body]) => `while (${test}) { ${body} WAIT; }`),
      fc.tuple(block, block, block).map(([x, y, z]) => `switch (n) { case 0: ${x} case 1: ${y} break; default: ${z} }`),
    ),
  };
});

// The programs are JavaScript too, and so is each guard.
test("from each wait of a random thread, just the guard of the way that it takes holds, and its actions are listed", async () => {
  const bodies = fc
    .sample(fc.array(statement, { minLength: 2, maxLength: 4 }), { seed: 18, numRuns: 25 })
    .map((all) => {
      let count = 0;
      return all
        .join(" ")
        .replace(/WAIT|WRITE/g, (word) => (word === "WAIT" ? `wait(${++count})` : `x${count++ % 8} = 1`));
    });
  const members = Array.from({ length: 8 }, (_, index) => `x${index}`);
  const inputs = fc.sample(fc.tuple(fc.boolean(), fc.boolean(), fc.boolean(), fc.nat(2)), { seed: 18, numRuns: 150 });
  let checked = 0;
  for (const [index, { states, transitions }] of (await automataOf(bodies, `int ${members.join()};`)).entries()) {
    const script = bodies[index]
      .replace(/wait\((\d+)\)/g, "[a, b, c, n] = yield 'wait($1)'")
      .replace(/(x\d) = 1/g, "written.push('$1')");
    const thread = new Function("written", `return function* (a, b, c, n) { ${script} }`);
    const holds = (guard: readonly string[], now) => {
      const text = guard
        .join(" && ")
        .replace(/n ([∈∉]) \{(.*?)\}/g, (_, sign, set) => `${sign === "∉" ? "!" : ""}[${set}].includes(n)`);
      return Boolean(new Function("a", "b", "c", "n", `return ${text || true}`)(...now));
    };
    const written: string[] = [];
    let [state, running]: [number, Generator | undefined] = [0, undefined];
    for (const now of inputs) {
      written.length = 0;
      const { value = "end" } = (running ??= thread(written)(...now)).next(now);
      const exits = transitions.filter(({ from }) => from === state);
      const taken = exits.find(({ to }) => states[to].label === value)!;
      if (!exits.some(({ guard }) => guard.includes("…")))
        expect(
          exits.filter(({ guard }) => holds(guard, now)),
          `${bodies[index]} at ${now.join()}`,
        ).toEqual([taken]);
      for (const member of written) expect(taken.actions.join()).toContain(member);
      checked += Number(exits.length > 2);
      [state, running] = value === "end" ? [0, undefined] : [taken.to, running];
    }
  }
  expect(checked).toBeGreaterThan(300);
});

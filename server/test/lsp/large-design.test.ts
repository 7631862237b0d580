// In a large design the edited component is run first, against what the others were seen to do.
import { expect, test } from "vitest";
import { startEditor } from "./session";

const CELLS = Array.from({ length: 17 }, (_, index) => index);

const header = (index: number) => `#include <systemc.h>
struct Cell${index} : sc_module {
  sc_in<bool> clk;
  sc_signal<int> out;
  int level = 1, factor;
  void show() { out = level; }
  void fill();
  void drain();
  Cell${index}(sc_module_name name, int factor);
};
`;

const source = (index: number, drain: string) => `#include "cell${index}.h"
Cell${index}::Cell${index}(sc_module_name name, int factor) : sc_module(name), factor(factor) {
  SC_METHOD(fill);
  sensitive << clk.pos();
  SC_METHOD(drain);
  sensitive << clk.pos();
  SC_METHOD(show);
  sensitive << clk.neg();
  dont_initialize();
}
void Cell${index}::fill() { level += 1; }
void Cell${index}::drain() { ${drain} }
`;

const MAIN = `${CELLS.map((index) => `#include "cell${index}.h"`).join("\n")}
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  ${CELLS.map((index) => `Cell${index} c${index}("c${index}", 0); c${index}.clk(clk);`).join("\n")}
  sc_start(50, SC_NS);
  cout << c0.out;
  return 0;
}
`;

async function editorWith(drain: string) {
  const editor = await startEditor({
    "deltalens.json": '{ "budgets": { "schedules": 100000 } }',
    "main.cpp": MAIN,
    ...Object.fromEntries(CELLS.map((index) => [`cell${index}.h`, header(index)])),
    ...Object.fromEntries(CELLS.map((index) => [`cell${index}.cpp`, source(index, index ? "level += 2;" : drain)])),
  });
  await editor.open("cell0.cpp");
  await editor.settled();
  /** Who raced, in each different set of diagnostics that a version has had. */
  const history = (version: number) =>
    editor
      .published("cell0.cpp")
      .filter((params) => params.version === version)
      .map(({ diagnostics }) => diagnostics.find(({ code }) => code === "race")?.message.match(/'(\w+)\./)[1] ?? "none")
      .filter((state, index, all) => state !== all[index - 1]);
  return { editor, history };
}

test("a race shows under the names of the design, and goes with its cause", async () => {
  const { editor, history } = await editorWith("level *= 3;");
  expect(history(1).at(-1)).toBe("c0");

  await editor.replace("cell0.cpp", "level *= 3", "level += 2");
  await editor.settled();
  expect(history(2)).toEqual(["none"]);
  expect(await editor.request("deltalens/lastEdit")).not.toContain("searched");

  await editor.replace("cell0.cpp", "level += 2", "level *= 5");
  await editor.settled();
  expect(history(3)).toEqual(["c0"]);
  expect(await editor.request("deltalens/lastEdit")).toMatch(/replayed c0\.fill.*\nsearched the schedules/);
});

test("a race that the design's arguments rule out is never shown", async () => {
  const { editor, history } = await editorWith("if (factor) level *= 3;");
  await editor.replace("cell0.cpp", "level *= 3", "level *= 5");
  await editor.settled();
  expect([history(1), history(2)]).toEqual([["none"], ["none"]]);
});

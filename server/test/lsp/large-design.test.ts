// In a large design the edited module answers first, and the whole design has the last word.
import { expect, test } from "vitest";
import { startEditor } from "./session";

const CELLS = Array.from({ length: 17 }, (_, index) => index);

const header = (index: number) => `#include <systemc.h>
struct Cell${index} : sc_module {
  sc_in<bool> clk;
  int level = 1, factor;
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
}
void Cell${index}::fill() { level += 1; }
void Cell${index}::drain() { ${drain} }
`;

const MAIN = `${CELLS.map((index) => `#include "cell${index}.h"`).join("\n")}
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  ${CELLS.map((index) => `Cell${index} c${index}("c${index}", 0); c${index}.clk(clk);`).join("\n")}
  sc_start(50, SC_NS);
  cout << c0.level;
  return 0;
}
`;

async function editorWith(drain: string) {
  const editor = await startEditor({
    "deltalens.json": '{ "budgets": { "schedules": 20000 } }',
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

test("a race shows from the module alone, stays until the design confirms it, and goes with its cause", async () => {
  const { editor, history } = await editorWith("level *= 3;");
  expect(history(1).filter((state, index) => index > 0 || state !== "none")).toEqual(["Cell0", "c0"]);

  await editor.replace("cell0.cpp", "level *= 3", "level += 2");
  await editor.settled();
  expect(history(2)).toEqual(["none"]);

  await editor.replace("cell0.cpp", "level += 2", "level *= 5");
  await editor.settled();
  expect(history(3)).toEqual(["Cell0", "c0"]);
  expect(await editor.request("deltalens/lastEdit")).toContain("lowered Cell0::drain, for the preview");
});

test("a race that only made-up arguments bring about is taken back, and not shown again", async () => {
  const { editor, history } = await editorWith("if (factor) level *= 3;");
  expect(history(1).slice(-2)).toEqual(["Cell0", "none"]);
  await editor.replace("cell0.cpp", "level *= 3", "level *= 5");
  await editor.settled();
  expect(history(2)).toEqual(["none"]);
});

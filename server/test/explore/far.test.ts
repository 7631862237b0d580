// Races that lie beyond the budget of the search, or among more swaps than it tries.
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { openWorkspace, sharedSolver } from "../pipeline/editing";

const solver = sharedSolver();
const SMALL_BUDGET = { "deltalens.json": '{ "budgets": { "schedules": 100000 } }' };

const afterBoot = (late: string) => `#include <systemc.h>
int word[2];
SC_MODULE(Core) {
  int id = 0;
  void run() {
    for (int pc = 0; pc <= 40000; pc++) {
      ${late}
      wait(10, SC_NS);
    }
  }
  SC_CTOR(Core) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  Core a("a"), b("b");
  b.id = 1;
  sc_start();
  cout << word[0] << endl;
  return 0;
}`;
const RACES_LATE = "if (pc == 35000) word[0] = id + 1;";

/** The first finding, and what the model prints under the two schedules of its witness. */
function checkAndReplay(files: Record<string, string>) {
  const { findings } = JSON.parse(deltalens(folderWith(files), ["check", ".", "--format", "json"]).stdout);
  const { witness } = findings[0];
  const printed = [witness.schedule, witness.against].map((schedule) => {
    const folder = folderWith({ ...files, "witness.json": JSON.stringify({ ...witness, schedule }) });
    return deltalens(folder, ["sim", ".", "--replay", "witness.json"]).stdout;
  });
  return { findings, printed };
}

test.each([
  ["in code that first runs there", RACES_LATE],
  ["that begins at no new code, and goes on", "word[(pc < 15000) * id] = id + 1;"],
])("a race far beyond the budget, %s, is shown with its witness", (_, late) => {
  const { findings, printed } = checkAndReplay({ ...SMALL_BUDGET, "main.cpp": afterBoot(late) });
  expect(findings).toMatchObject([{ rule: "race", fixes: [] }]);
  expect(new Set(printed).size).toBe(2);
});

test("a far run shows every race of its window, also after a difference that came to nothing", () => {
  const { findings } = checkAndReplay({
    ...SMALL_BUDGET,
    "main.cpp": afterBoot(`static int idle, first, second;
      if (pc == 15000) idle = id;
      if (pc == 35000) first = id;
      if (pc == 35001) second = id;
      if (pc == 35005 && id == 0) cout << first << second;`),
  });
  const races = findings.filter(({ rule }: { rule: string }) => rule === "race");
  expect(races).toMatchObject([
    { message: expect.stringContaining("'first'") },
    { message: expect.stringContaining("'second'") },
  ]);
});

test("a far run that comes to the end shows a late failure, and no race where there is none", async () => {
  const rulesOf = async (late: string) => {
    const editor = await openWorkspace(solver, { ...SMALL_BUDGET, "main.cpp": afterBoot(late) });
    return (await editor.settle()).findings.map(({ rule }) => rule);
  };
  expect(await rulesOf("if (pc == 30000) sc_assert(id == 0);")).toEqual(["assertion"]);
  expect(await rulesOf("if (pc == 30000) cout << id;")).toEqual([]);
});

test("the editor answers from the usual run first, and keeps a far race through an edit", async () => {
  const editor = await openWorkspace(solver, { ...SMALL_BUDGET, "main.cpp": afterBoot(RACES_LATE) });
  const finals = () =>
    editor.reports.filter(({ final }) => final).map(({ findings }) => findings.map(({ rule }) => rule));
  await editor.settle();
  editor.replace("main.cpp", "id + 1", "id + 2");
  await editor.settle();
  expect(finals()).toEqual([["possible-race"], ["race"], ["race"]]);
});

test("of a ring's many swaps, the one that reaches the output is found", () => {
  const { findings, printed } = checkAndReplay({
    "main.cpp": `#include <systemc.h>
int cells[96], count;
SC_MODULE(Link) {
  sc_in<bool> clk;
  int id = ::count++;
  void step() { cells[id] = cells[(id + 1) % 96] + id; }
  SC_CTOR(Link) { SC_METHOD(step); sensitive << clk.pos(); dont_initialize(); }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  sc_vector<Link> links("link", 96);
  for (auto& link : links) link.clk(clk);
  sc_start(300, SC_NS);
  cout << cells[0] << endl;
  return 0;
}`,
  });
  expect(findings).toMatchObject([{ rule: "race" }]);
  expect(new Set(printed).size).toBe(2);
});

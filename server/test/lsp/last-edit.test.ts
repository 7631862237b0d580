// What an edit runs again, as the command "Show What the Last Edit Re-ran" tells it.
import { expect, test } from "vitest";
import { writeFiles } from "../cli/command";
import { startEditor } from "./session";

const NOTHING = ["Nothing was computed again."];

const TANK = `#include <systemc.h>
#include "limit.h"
SC_MODULE(Tank) {
  sc_in<bool> clk;
  int level = 1, heat = 0;
  void fill() { level += 1; }
  void drain() { level += 2; }
  void warm() { heat += LIMIT; }
  void cool() { heat -= 1; }
  SC_CTOR(Tank) {
    SC_METHOD(fill); sensitive << clk.pos();
    SC_METHOD(drain); sensitive << clk.pos();
    SC_METHOD(warm); sensitive << clk.pos();
    SC_METHOD(cool); sensitive << clk.pos();
  }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Tank a("a"), b("b");
  a.clk(clk);
  b.clk(clk);
  sc_start(40, SC_NS);
  cout << a.level + b.level << " " << a.heat + b.heat;
  return 0;
}
`;

/** Its condition is not linear, so that Z3 is asked about it. */
const hash = (instances: string[]) => `#include <systemc.h>
SC_MODULE(Hash) {
  unsigned char state = 1;
  void fold() { if (state * 7 % 13 == 7) state = state / 3 + 7; }
  void stir() { if (state % 5 < 3) state = state * state + 5; }
  SC_CTOR(Hash) { SC_METHOD(fold); SC_METHOD(stir); }
};
int sc_main(int, char*[]) {
  ${instances.map((name) => `Hash ${name}("${name}");`).join(" ")}
  sc_start();
  cout ${instances.map((name) => `<< ${name}.state`).join(" ")};
  return 0;
}
`;

async function editorOn(files: Record<string, string>, ...open: string[]) {
  const editor = await startEditor({
    "deltalens.json": '{ "budgets": { "schedules": 20000 } }',
    "limit.h": "#define LIMIT 4\n#define SPARE 1\n",
    ...files,
  });
  const work = async (): Promise<string[]> => {
    await editor.settled();
    return (await editor.request("deltalens/lastEdit")).split("\n");
  };
  for (const file of open) await editor.open(file);
  const atStart = await work();
  const save = async (file: string, text: string) => {
    writeFiles(editor.folder, { [file]: text });
    await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri(file), type: 2 }] });
    return work();
  };
  const type = async (old: string, text: string) => {
    await editor.replace(open[0], old, text);
    return work();
  };
  return { editor, atStart, work, save, type };
}

test("a change in a process lowers it alone, and simplifies its own condition, once for both instances", async () => {
  const { type } = await editorOn({ "tank.cpp": TANK }, "tank.cpp");
  expect(await type("level += 2", "level += 7")).toEqual([
    "lowered Tank::drain",
    "searched the schedules of sc_main",
    "found the effects in sc_main",
    "simplified the condition of a.fill and a.drain",
  ]);
  expect(await type("fill); sensitive << clk.pos", "fill); sensitive << clk.neg")).toEqual([
    "lowered Tank::Tank",
    "elaborated sc_main",
    "searched the schedules of sc_main",
    "found the effects in sc_main",
  ]);
});

test("a comment runs nothing, and the fixes of a race move with the text", async () => {
  const { editor, atStart, type, work } = await editorOn(
    { "tank.cpp": TANK.replace("level += 2", "level *= 2") },
    "tank.cpp",
  );
  const fixes = async () =>
    (await editor.request("textDocument/codeAction", editor.at("tank.cpp", "level *= 2"))) as { title: string }[];
  const before = await fixes();
  expect(atStart).not.toContain("tried a fix in sc_main");
  expect(await work()).toContain("tried a fix in sc_main");
  expect(before.length).toBeGreaterThan(1);

  expect(await type("SC_MODULE", "// A tank.\n\nSC_MODULE")).toEqual(NOTHING);
  expect(await type("level += 1;", "level += /* litre */ 1;")).toEqual(NOTHING);
  const after = await fixes();
  expect(await work()).toEqual(NOTHING);
  expect(after.map(({ title }) => title)).toEqual(before.map(({ title }) => title));
  await editor.apply("tank.cpp", after[0]);
  await editor.settled();
  expect(editor.underlined("tank.cpp")).toEqual([]);
});

test("a hover over a race starts the search for its fixes", async () => {
  const { editor, work } = await editorOn({ "tank.cpp": TANK.replace("level += 2", "level *= 2") }, "tank.cpp");
  await editor.request("textDocument/hover", editor.at("tank.cpp", "level *= 2"));
  await expect.poll(work, { timeout: 30_000 }).toContain("tried a fix in sc_main");
});

test("a header on disk, or a setting, runs only what depends on it", async () => {
  const other = TANK.replace('#include "limit.h"', "#define LIMIT 9").replaceAll("Tank", "Vat");
  const { editor, work, save } = await editorOn({ "tank.cpp": TANK, "vat.cpp": other }, "tank.cpp", "vat.cpp");
  expect(await save("limit.h", "#define LIMIT 4\n#define SPARE 2\n")).toEqual(["searched for the designs"]);
  expect(await save("limit.h", "#define LIMIT 5\n#define SPARE 2\n")).toEqual([
    "searched for the designs",
    "lowered Tank::warm",
    "searched the schedules of sc_main",
    "found the effects in sc_main",
    "simplified the condition of a.warm and a.cool",
  ]);
  await editor.notify("workspace/didChangeConfiguration", { settings: { deltalens: { lenses: "races" } } });
  expect(await work()).toEqual(["searched for the designs"]);
});

test("another instance of a class asks Z3 nothing", async () => {
  const { editor, atStart, work } = await editorOn({ "hash.cpp": hash(["a"]) }, "hash.cpp");
  expect(atStart.at(-1)).toMatch(/^asked Z3 \d+ question/);
  await editor.change("hash.cpp", [{ text: hash(["a", "b"]) }]);
  const redone = await work();
  expect(redone).toContain("elaborated sc_main");
  expect(redone.filter((line) => /Z3|simplified/.test(line))).toEqual([]);
});

test("iterators are checked again in the edited function and in those that call it", async () => {
  const source = `#include <systemc.h>
#include <vector>
SC_MODULE(Queue) {
  std::vector<int> items = {1, 2};
  int sum = 0;
  void grow() { sum += 1; }
  void first() { auto it = items.begin(); grow(); sum += *it; }
  void last() { auto it = items.end(); sum += *--it; }
  void run() { first(); }
  SC_CTOR(Queue) { SC_THREAD(run); }
};`;
  const { atStart, type } = await editorOn({ "queue.cpp": source }, "queue.cpp");
  const checked = (work: string[]) => work.flatMap((line) => /^checked the iterators of (.*)/.exec(line)?.[1] ?? []);
  expect(checked(atStart)).toEqual(expect.arrayContaining(["Queue::first", "Queue::last"]));
  const again = checked(await type("sum += 1", "sum += 2"));
  expect(again).toContain("Queue::first");
  expect(again).not.toContain("Queue::last");
});

test("a comment does not search again for a proof", async () => {
  const source = TANK.replace("level += 2;", "if (rand() == 12345) level *= 2;");
  const { editor, atStart, type } = await editorOn({ "tank.cpp": source }, "tank.cpp");
  expect(atStart).toContain("searched for proofs that pairs never clash");
  expect(await type("SC_MODULE", "// A tank.\nSC_MODULE")).toEqual(NOTHING);
  expect(editor.underlined("tank.cpp")).toEqual(["possible-race level"]);
});

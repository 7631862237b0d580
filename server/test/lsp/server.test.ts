// The language server, through the protocol.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BOILER, writeFiles } from "../cli/command";
import { startEditor } from "./session";

const FILE = "boiler.cpp";
const PREDICATE = "pressure != PMAX - 1 && pressure != PMAX";

async function editorOn(source: string, options = {}, others = {}) {
  const editor = await startEditor({ [FILE]: source, ...others }, options);
  await editor.open(FILE);
  await editor.settled();
  return editor;
}

describe("a race in the editor", () => {
  test("is underlined in both processes, and explained by its lens, its hover and its view", async () => {
    const editor = await editorOn(BOILER);
    const diagnostics = editor.diagnostics(FILE);
    expect(new Set(editor.underlined(FILE))).toEqual(new Set(["race pressure"]));
    const lines = ["if (pressure ==", "pressure++"].map((text) => editor.rangeOf(FILE, text).start.line);
    expect(new Set(diagnostics.map(({ range }) => range.start.line))).toEqual(new Set(lines));
    expect(diagnostics[0]).toMatchObject({
      source: "deltalens",
      severity: 2,
      message: expect.stringContaining(PREDICATE),
    });
    expect(diagnostics[0].codeDescription.href).toMatch(/docs\/rules\.md#race$/);

    const lenses = await editor.request("textDocument/codeLens", editor.at(FILE, "guard"));
    expect(lenses.map(({ command }) => command.title).sort()).toEqual([
      `Show race condition: commutes with guard when ${PREDICATE}`,
      `Show race condition: commutes with increment when ${PREDICATE}`,
    ]);

    const hover = (await editor.request("textDocument/hover", editor.at(FILE, "pressure++"))).contents.value;
    expect(hover).toMatch(/At \d+ ns, delta \d+/);
    expect(hover).toMatch(/guard first[^]*increment first|increment first[^]*guard first/);

    const id = lenses[0].command.arguments[0];
    const { trace } = (await editor.request("deltalens/race", { id })).race;
    expect(trace.orders[0].after).not.toEqual(trace.orders[1].after);
  });

  test("of three processes is one finding, with all three in its lanes and one lens for each", async () => {
    const editor = await editorOn(readFileSync("test-fixtures/conditions/three-on-one-balance.cpp", "utf8"));
    expect(new Set(editor.diagnostics(FILE).map(({ message }) => message)).size).toBe(1);
    const lenses = await editor.request("textDocument/codeLens", editor.at(FILE, "deposit"));
    expect(lenses).toHaveLength(3);
    const hover = (await editor.request("textDocument/hover", editor.at(FILE, "balance += 50"))).contents.value;
    expect(hover.match(/\*\*At /g)).toHaveLength(1);
    for (const name of ["deposit", "interest", "withdraw"])
      expect(hover).toMatch(new RegExp(`\\d\\. \`account.${name}\``));
    const { race: view } = await editor.request("deltalens/race", { id: lenses[0].command.arguments[0] });
    expect([view.processes.length, view.pairs.length]).toEqual([3, 3]);
  });

  test("has its lens above the access, in a file that holds no process", async () => {
    const bump = "inline void bump(int& n) {\n  n = 2 * n + 1;\n}\n";
    const source = `#include <systemc.h>
      #include "bump.h"
      SC_MODULE(M) { int n = 1; void a() { bump(n); } void b() { cout << n; } SC_CTOR(M) { SC_METHOD(a); SC_METHOD(b); } };
      int sc_main(int, char*[]) { M m("m"); sc_start(); return 0; }`;
    const editor = await editorOn(source, {}, { "bump.h": bump });
    await editor.open("bump.h");
    await editor.settled();
    const lenses = await editor.request("textDocument/codeLens", editor.at("bump.h", "bump"));
    expect(lenses).toMatchObject([
      { range: { start: { line: 1 } }, command: { title: expect.stringMatching(/^Show race condition: .*with b/) } },
    ]);
  });

  test("goes when its fix is applied", async () => {
    const editor = await editorOn(BOILER);
    const actions = await editor.request("textDocument/codeAction", editor.at(FILE, "pressure++"));
    await editor.apply(
      FILE,
      actions.find(({ isPreferred }) => isPreferred),
    );
    await editor.settled();
    expect(editor.published(FILE).at(-1)).toMatchObject({ version: 2, diagnostics: [] });
  });

  test("can be marked as intended, and the mark is reported once it is needless", async () => {
    const editor = await editorOn(BOILER);
    const actions = await editor.request("textDocument/codeAction", editor.at(FILE, "pressure++"));
    await editor.apply(
      FILE,
      actions.find(({ title }) => title === "Mark the race as intended"),
    );
    await editor.settled();
    expect(editor.diagnostics(FILE)).toEqual([]);
    await editor.replace(FILE, "pressure++;", "");
    await editor.settled();
    expect(editor.underlined(FILE)).toEqual([
      "unused-suppression // deltalens-ignore race between Boiler.increment and Boiler.guard on pressure: intended",
    ]);
  });

  test("is marked alone, although another runs through the same line", async () => {
    const module = (name: string, delay: number) => `SC_MODULE(${name}) {
      Regs regs;
      void set() { wait(${delay}, SC_NS); regs.bump(); }
      void show() { wait(${delay}, SC_NS); cout << regs.value; }
      SC_CTOR(${name}) { SC_THREAD(set); SC_THREAD(show); }
    };`;
    const editor = await editorOn(`#include <systemc.h>
      struct Regs { int value = 0;
        void bump() { value++; }
      };
      ${module("Timer", 1)}
      ${module("Brake", 2)}
      int sc_main(int, char*[]) { Timer timer("timer"); Brake brake("brake"); sc_start(); return 0; }`);
    const actions = await editor.request("textDocument/codeAction", editor.at(FILE, "value++"));
    const mark = actions.find(
      ({ title }) => title.endsWith("Mark the race as intended") && title.includes("timer.set"),
    );
    expect(Object.values(mark.edit.changes)).toMatchObject([[{ range: { start: { line: 2 } } }]]);
    await editor.apply(FILE, mark);
    await editor.settled();
    expect(editor.diagnostics(FILE).map(({ message }) => message.includes("brake"))).toEqual([true, true]);
  });

  test("neither flickers nor lags behind the text while one types above it", async () => {
    const editor = await editorOn(BOILER);
    const before = editor.published(FILE).length;
    const { line } = editor.diagnostics(FILE)[0].range.start;
    for (let count = 0; count < 5; count++) await editor.replace(FILE, "const int PMAX", "\nconst int PMAX");
    await editor.settled();
    const later = editor.published(FILE).slice(before);
    expect(later.at(-1).version).toBe(6);
    for (const { version, diagnostics } of later) {
      expect(diagnostics[0]).toMatchObject({ code: "race", range: { start: { line: line + version - 1 } } });
    }
  });

  test("stays while sc_main is half typed", async () => {
    const editor = await editorOn(BOILER);
    await editor.replace(FILE, "boiler.clk(clk);", "boiler.clk(");
    await editor.settled();
    const codes = editor.diagnostics(FILE).map(({ code }) => code);
    expect(codes).toContain("race");
    expect(codes.filter((code) => code === "not-analysed")).toHaveLength(1);
  });
});

test("a process that shares state safely gets a lens that says why", async () => {
  const editor = await editorOn(BOILER.replace("if (pressure == PMAX) pressure = PMAX - 1;", "pressure += 2;"));
  expect(editor.diagnostics(FILE)).toEqual([]);
  const lenses = await editor.request("textDocument/codeLens", editor.at(FILE, "guard"));
  expect(lenses.map(({ command }) => command.title)).toEqual([
    expect.stringMatching(/^Safely shares pressure with increment: \w/),
    expect.stringMatching(/^Safely shares pressure with guard: \w/),
  ]);
});

test("navigation connects ports with their drivers, and waits with their notifications", async () => {
  const editor = await editorOn(`#include <systemc.h>
SC_MODULE(Source) {
  sc_out<int> out{"out"};
  sc_event go;
  void kick() { go.notify(1, SC_NS); }
  void run() { wait(go); out.write(1); }
  SC_CTOR(Source) { SC_THREAD(kick); SC_THREAD(run); }
};
SC_MODULE(Sink) {
  sc_in<int> in{"in"};
  void show() { cout << in.read(); }
  SC_CTOR(Sink) { SC_METHOD(show); sensitive << in; }
};
int sc_main(int, char*[]) {
  sc_signal<int> wire("wire");
  Source source("source");
  Sink sink("sink");
  source.out(wire);
  sink.in(wire);
  sc_start();
  return 0;
}`);
  const targets = async (text: string) =>
    (await editor.request("textDocument/implementation", editor.at(FILE, text))).map(
      ({ range }) => range.start.line + 1,
    );
  expect(await targets("go); out")).toEqual([5]);
  expect(await targets('in{"in"}')).toEqual([15, 6]);
  const hover = (await editor.request("textDocument/hover", editor.at(FILE, "in.read"))).contents.value;
  expect(hover).toMatch(/\*\*wire\*\*[^]*Driven by `source.run`[^]*Read by `sink.show`/);

  const [{ id }] = await editor.request("deltalens/designs");
  const { entries } = await editor.request("deltalens/hierarchy", { design: id });
  expect(entries.find(({ name }) => name === "sink.in").port).toMatchObject({ direction: "in", ends: ["wire"] });
});

test("settings, deltalens.json and headers on disk apply without a restart", async () => {
  const source = BOILER.replace("pressure++;", "STEP;").replace("const int", '#include "step.h"\nconst int');
  const header = (step: string) => `#ifndef STEP\n#define STEP ${step}\n#endif\n`;
  const editor = await editorOn(source, {}, { "step.h": header("pressure++") });
  const severityAfter = async (method: string, params: object) => {
    await editor.notify(method, params);
    await editor.settled();
    return editor.diagnostics(FILE).find(({ code }) => code === "race")?.severity;
  };
  const write = (file: string, text: string) => {
    writeFiles(editor.folder, { [file]: text });
    return severityAfter("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri(file), type: 2 }] });
  };
  expect(await write("step.h", header("(void)0"))).toBeUndefined();
  const settings = { deltalens: { defines: ["STEP=++pressure"] } };
  expect(await severityAfter("workspace/didChangeConfiguration", { settings })).toBe(2);
  expect(await write("deltalens.json", '{ "severities": { "race": "error" } }')).toBe(1);
  await write("deltalens.json", '{\n  "severity": {}\n}');
  expect(editor.diagnostics("deltalens.json")).toMatchObject([{ range: { start: { line: 1 } } }]);
});

test("an editor without the extension gets pulled diagnostics in its own encoding, and lenses that work", async () => {
  const capabilities = { general: { positionEncodings: ["utf-8"] }, textDocument: { diagnostic: {} } };
  const editor = await startEditor(
    { [FILE]: BOILER.replace("pressure++", "/* é€ */ pressure++") },
    { capabilities, views: false },
  );
  expect(editor.initialized.capabilities).toMatchObject({ positionEncoding: "utf-8", diagnosticProvider: {} });
  await editor.open(FILE);
  const at = editor.at(FILE, "pressure++");
  const { items } = await editor.request("textDocument/diagnostic", at);
  expect(items.map(({ range }) => range.start)).toContainEqual({
    ...at.position,
    character: at.position.character + 3,
  });
  expect(editor.diagnostics(FILE)).toEqual([]);

  const [{ command }] = await editor.request("textDocument/codeLens", at);
  await editor.request("workspace/executeCommand", command);
  expect(editor.all("window/showMessage").at(-1).message).toContain(PREDICATE);
});

test("C++ that belongs to no SystemC design is left alone", async () => {
  const editor = await editorOn(
    "#include <vector>\n#include <vendor/x.h>\nint f() { std::vector<int> v; return v.front(); }",
  );
  expect(editor.diagnostics(FILE)).toEqual([]);
  expect(await editor.request("deltalens/designs")).toEqual([]);
});

test("malformed requests and closed files leave the server answering, and it exits with its editor", async () => {
  const editor = await editorOn(BOILER);
  await expect(editor.request("textDocument/hover", { textDocument: 7 })).rejects.toThrow();
  await editor.notify("textDocument/didChange", {
    textDocument: { uri: editor.uri("never-opened.cpp") },
    contentChanges: [],
  });
  await editor.notify("workspace/didChangeConfiguration", { settings: { deltalens: { includePath: 3 } } });
  const at = editor.at(FILE, "pressure++");
  await editor.notify("textDocument/didClose", at);
  await editor.settled();
  expect(editor.diagnostics(FILE)).toEqual([]);
  expect(await editor.request("textDocument/hover", at)).toBeNull();
  editor.child.stdin.end();
  await editor.exited;
});

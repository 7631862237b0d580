// Files that change beside an editor which watches none, and the other ways in which a workspace is not one plain folder.
import { mkdirSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setTimeout as delay } from "node:timers/promises";
import { expect, test } from "vitest";
import { BOILER, folderWith, writeFiles } from "../cli/command";
import { startEditor } from "./session";

type Editor = Awaited<ReturnType<typeof startEditor>>;

const [RACY, SAFE] = ["#define STEP pressure++\n", "#define STEP (void)0\n"];
const including = (header: string) => `#include "${header}"\n${BOILER.replace("pressure++", "STEP")}`;
const MODULE = BOILER.slice(0, BOILER.indexOf("int sc_main"));
const MAIN = `#include "boiler.h"\n${BOILER.slice(MODULE.length)}`;

const rulesIn = (editor: Editor, file: string) => [...new Set(editor.diagnostics(file).map(({ code }) => code))];
const shows = (editor: Editor, file: string, ...rules: string[]) =>
  expect.poll(() => rulesIn(editor, file), { timeout: 60_000 }).toEqual(rules);
const designs = async (editor: Editor) => (await editor.request("deltalens/designs")).map(({ name }) => name);

async function editorOn(...[files, options]: Parameters<typeof startEditor>) {
  const editor = await startEditor(files, options);
  await editor.open(Object.keys(files)[0]);
  await editor.settled();
  return editor;
}

test("a header of any suffix is followed through a write, a renamed folder, a deleted one and a new one", async () => {
  const editor = await editorOn({ "main.cpp": including("gen/step.svh"), "gen/step.svh": SAFE });
  const { folder } = editor;
  expect(rulesIn(editor, "main.cpp")).toEqual([]);
  writeFiles(folder, { "gen/step.svh": RACY });
  await shows(editor, "main.cpp", "race");
  renameSync(join(folder, "gen"), join(folder, "old"));
  await shows(editor, "main.cpp", "not-analysed");
  renameSync(join(folder, "old"), join(folder, "gen"));
  await shows(editor, "main.cpp", "race");
  rmSync(join(folder, "gen"), { recursive: true });
  await shows(editor, "main.cpp", "not-analysed");
  writeFiles(folder, { "gen/step.svh": SAFE });
  await shows(editor, "main.cpp");
});

test("the findings of a closed header move with its folder, and a new deltalens.json counts", async () => {
  const editor = await editorOn({ "main.cpp": MAIN, "a/boiler.h": MODULE });
  expect(rulesIn(editor, "a/boiler.h")).toEqual(["race"]);
  renameSync(join(editor.folder, "a"), join(editor.folder, "b"));
  await shows(editor, "b/boiler.h", "race");
  await shows(editor, "a/boiler.h");
  writeFiles(editor.folder, { "deltalens.json": '{ "severities": { "race": "off" } }' });
  await shows(editor, "b/boiler.h");
});

test("a link is followed to a header outside the workspace, also before that exists and when it is bent", async () => {
  const outside = folderWith({ "safe.h": SAFE });
  const editor = await startEditor({ "main.cpp": including("step.h") });
  const link = join(editor.folder, "step.h");
  symlinkSync(join(outside, "made.h"), link);
  await editor.open("main.cpp");
  await shows(editor, "main.cpp", "not-analysed");
  writeFiles(outside, { "made.h": RACY });
  await shows(editor, "main.cpp", "race");
  rmSync(link);
  symlinkSync(join(outside, "safe.h"), link);
  await shows(editor, "main.cpp");
  writeFiles(outside, { "safe.h": RACY });
  await shows(editor, "main.cpp", "race");
});

test.each([
  ["its own name", "lib/module.h", "src/boiler.h", "lib/module.h"],
  ["a link", "src/boiler.h", "lib/module.h", "lib/module.h"],
])("a header that is opened by %s, and included by the other, is one document", async (_, real, link, opened) => {
  const editor = await startEditor({ "src/main.cpp": MAIN, [real]: MODULE });
  mkdirSync(join(editor.folder, "lib"), { recursive: true });
  symlinkSync(join(editor.folder, real), join(editor.folder, link));
  await editor.open(opened);
  await editor.settled();
  expect(await designs(editor)).toEqual([join("src", "main.cpp")]);
  expect(rulesIn(editor, opened)).toEqual(["race"]);
  expect(rulesIn(editor, "src/boiler.h")).toEqual([]);
  expect(await editor.request("textDocument/codeLens", editor.at(opened, "guard"))).not.toEqual([]);

  const actions = await editor.request("textDocument/codeAction", editor.at(opened, "pressure++"));
  await editor.apply(
    opened,
    actions.find(({ isPreferred }) => isPreferred),
  );
  await editor.settled();
  expect([...rulesIn(editor, opened), ...rulesIn(editor, "src/boiler.h")]).toEqual([]);
});

test("an open header outside the workspace, or of another suffix, belongs to the design that includes it", async () => {
  const files = { "work/main.cpp": MAIN, "ip/boiler.h": '#include "boiler.def"\n', "ip/boiler.def": MODULE };
  const editor = await startEditor(files, { roots: { work: {} }, settings: { includePath: ["../ip"] } });
  await editor.open("ip/boiler.def");
  await editor.settled();
  expect(await designs(editor)).toEqual(["main.cpp"]);
  expect(rulesIn(editor, "ip/boiler.def")).toEqual(["race"]);
});

test("a model's data is followed", async () => {
  const source = `#include <fstream>\n${BOILER}`
    .replace("int pressure = 0;", "int pressure = 0, step = 0;")
    .replace("pressure++;", "if (step == 1) pressure++;")
    .replace("  sc_start(", '  std::ifstream("step.txt") >> boiler.step;\n  sc_start(');
  const editor = await editorOn({ "main.cpp": source, "step.txt": "0" });
  const races = () => expect.poll(() => rulesIn(editor, "main.cpp").includes("race"), { timeout: 60_000 });
  await races().toBe(false);
  writeFiles(editor.folder, { "step.txt": "1" });
  await races().toBe(true);
  rmSync(join(editor.folder, "step.txt"));
  await races().toBe(false);
  writeFiles(editor.folder, { "step.txt": "1" });
  await editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uri("step.txt"), type: 1 }] });
  await editor.settled();
  expect(rulesIn(editor, "main.cpp")).toContain("race");
});

test("a touch, a save, a swap file and a build's output start no analysis", async () => {
  const editor = await editorOn({ "main.cpp": including("step.h"), "step.h": RACY });
  const statuses = editor.all("deltalens/status").length;
  utimesSync(join(editor.folder, "step.h"), 0, 0);
  writeFiles(editor.folder, { "main.cpp": "", ".main.cpp.swp": "", "main.o": "" });
  await delay(1500);
  expect(editor.all("deltalens/status")).toHaveLength(statuses);
});

test.each(["untitled:Untitled-1", "file://"])("the buffer %s is analysed with the workspace's headers", async (uri) => {
  const root = folderWith({ "include/step.h": RACY, "main.cpp": BOILER.replace("pressure++", "") });
  const editor = await startEditor({}, { uriOf: (name) => (name === "buffer" ? uri : pathToFileURL(root).href) });
  await editor.open("buffer", including("step.h"));
  await editor.settled();
  expect(rulesIn(editor, "buffer")).toEqual(["race"]);
  expect(await designs(editor)).toEqual([expect.stringMatching(/^Untitled(-1)?$/)]);
  expect(await editor.request("textDocument/hover", editor.at("buffer", "pressure ="))).not.toBeNull();
  await editor.notify("textDocument/didClose", editor.at("buffer", "STEP"));
  await shows(editor, "buffer");
});

test("each root has its own settings", async () => {
  const source = including("step.h");
  const files = { "a/main.cpp": source, "b/main.cpp": source, "racy/step.h": RACY, "safe/step.h": SAFE };
  const roots = { a: { includePath: ["../safe"] }, b: { includePath: ["${workspaceFolder}/../racy"], lenses: "none" } };
  const editor = await startEditor(files, { roots, capabilities: { workspace: { configuration: true } } });
  await editor.open("a/main.cpp");
  await editor.open("b/main.cpp");
  await shows(editor, "b/main.cpp", "race");
  await editor.settled();
  expect(rulesIn(editor, "a/main.cpp")).toEqual([]);

  roots.a.includePath = ["../racy"];
  await editor.notify("workspace/didChangeConfiguration", { settings: null });
  await shows(editor, "a/main.cpp", "race");
  await editor.settled();
  const lenses = (file: string) => editor.request("textDocument/codeLens", editor.at(file, "guard"));
  expect(await lenses("a/main.cpp")).not.toEqual([]);
  expect(await lenses("b/main.cpp")).toEqual([]);
});

test("a relative folder is another root's only where the setting is the whole workspace's", async () => {
  const files = { "b/main.cpp": including("step.h"), "a/shared/step.h": RACY };
  const roots = { a: {}, b: {} };
  const capabilities = { workspace: { configuration: true } };
  const editor = await editorOn(files, { roots, capabilities, settings: { includePath: ["shared"] } });
  expect(rulesIn(editor, "b/main.cpp")).toEqual(["race"]);
  roots.b = { includePath: ["shared"] };
  await editor.notify("workspace/didChangeConfiguration", { settings: { deltalens: {} } });
  await expect
    .poll(() => editor.all("window/showMessage").at(-1)?.message, { timeout: 60_000 })
    .toContain("no include folder");
  await shows(editor, "b/main.cpp", "not-analysed");
});

test("a fix carries the version of the text that it was made for", async () => {
  const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };
  const editor = await editorOn({ "main.cpp": BOILER }, { capabilities });
  await editor.replace("main.cpp", "Two", "2");
  await editor.settled();
  const actions = await editor.request("textDocument/codeAction", editor.at("main.cpp", "pressure++"));
  expect(actions.length).toBeGreaterThan(1);
  for (const { edit } of actions)
    expect(edit).toEqual({
      documentChanges: [{ textDocument: { uri: editor.uri("main.cpp"), version: 2 }, edits: expect.any(Array) }],
    });
});

// In a real VS Code: files that change, a workspace of several roots, and the extension's own page.
import { cpSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BOILER, folderWith, writeFiles } from "../cli/command";
import { EXAMPLES } from "./accellera";
import { startVsCode } from "./vscode-session";

const PATIENT = { timeout: 60_000, interval: 100 };
/** On a busy machine VS Code now and then loses a gesture. */
const DRIVEN = { retry: 2 };
const SIMPLE_BUS = join(EXAMPLES, "sysc/simple_bus");

let code: Awaited<ReturnType<typeof startVsCode>>;
beforeAll(async () => void (code = await startVsCode()));
afterAll(() => code?.stop());

const [RACY, SAFE] = ["#define STEP pressure++\n", "#define STEP (void)0\n"];
const STEPPED = `#include "step.svh"\n${BOILER.replace("pressure++", "STEP")}`;

test(
  "each root has its settings, and a linked header outside them is followed on disk and in a tab",
  DRIVEN,
  async () => {
    const settings = (folder: string) => JSON.stringify({ "deltalens.includePath": [folder] });
    const top = folderWith({
      "all.code-workspace": JSON.stringify({ folders: [{ path: "a" }, { path: "b" }] }),
      "a/first.cpp": STEPPED,
      "a/.vscode/settings.json": settings("../racy"),
      "b/second.cpp": STEPPED,
      "b/.vscode/settings.json": settings("../safe"),
      "b/linked.cpp": `#include "alias.h"\n${BOILER.slice(BOILER.indexOf("int sc_main"))}`,
      "b/module.h": BOILER.slice(0, BOILER.indexOf("int sc_main")),
      "racy/step.svh": RACY,
      "safe/target.svh": SAFE,
    });
    symlinkSync("target.svh", join(top, "safe/step.svh"));
    symlinkSync("module.h", join(top, "b/alias.h"));
    const { page, open, squiggles, lens, line, quickFix } = await code.openFolder(join(top, "all.code-workspace"));
    const races = () => expect.poll(() => squiggles.count(), PATIENT);
    const analysed = (count: number) =>
      page.locator(".statusbar-item", { hasText: `deltalens ${count}/${count}` }).waitFor();

    await open("first.cpp");
    await races().toBeGreaterThan(0);
    await open("second.cpp");
    await analysed(4);
    await lens("Explore").waitFor();
    await races().toBe(0);
    writeFiles(top, { "safe/target.svh": RACY });
    await races().toBeGreaterThan(0);

    await open("module.h");
    await analysed(6);
    await races().toBeGreaterThan(0);
    await line("pressure++").getByText("pressure").last().click({ force: true });
    await quickFix(/first/);
    await races().toBe(0);
  },
);

test("simple_bus follows its folder of headers, and an untitled buffer is analysed", DRIVEN, async () => {
  const folder = folderWith({ ".vscode/settings.json": JSON.stringify({ "editor.autoClosingBrackets": "never" }) });
  cpSync(SIMPLE_BUS, folder, { recursive: true, filter: (path) => !path.endsWith(".h") });
  const addHeaders = () =>
    cpSync(SIMPLE_BUS, join(folder, "headers"), {
      recursive: true,
      filter: (path) => path === SIMPLE_BUS || path.endsWith(".h"),
    });
  addHeaders();
  const { page, open, editor, run, quickInput, squiggles, line } = await code.openFolder(folder);
  const notes = () => expect.poll(() => editor.locator(".squiggly-info").count(), PATIENT);
  const complete = page.locator(".statusbar-item", { hasText: /deltalens ([1-9]\d*)\/\1/ }).locator(".codicon-check");

  await open("simple_bus_main.cpp");
  await line("simple_bus_test.h").waitFor();
  await complete.waitFor();
  renameSync(join(folder, "headers"), join(folder, ".hidden"));
  await notes().toBeGreaterThan(0);
  renameSync(join(folder, ".hidden"), join(folder, "include"));
  await notes().toBe(0);
  await complete.waitFor();
  rmSync(join(folder, "include"), { recursive: true });
  await notes().toBeGreaterThan(0);

  await run("File: New Untitled Text File");
  await page.locator(".tab.active", { hasText: "Untitled-1" }).waitFor();
  await editor.click();
  await page.keyboard.insertText(BOILER.slice(BOILER.indexOf("#include")));
  await run("Change Language Mode");
  await quickInput.locator("input").fill("C++");
  await quickInput.locator(".monaco-list-row", { hasText: "(cpp)" }).first().click();
  await squiggles.first().waitFor();
});

test("the extension's page shows its icon and its pictures", DRIVEN, async () => {
  const { page, view, screenshot } = await code.openFolder(folderWith({ "empty.txt": "" }));
  await page.locator(".activitybar .codicon-extensions-view-icon").click();
  await page.locator(".extension-list-item", { hasText: "deltalens" }).first().click();
  const widths = (images) => images.map((image) => image.naturalWidth);
  await expect.poll(() => page.locator(".extension-editor img.icon").evaluateAll(widths), PATIENT).toEqual([256]);
  await view().getByText("What you get").waitFor();
  const narrowest = async () => Math.min(...(await view().locator("img").evaluateAll(widths)), 10_000);
  expect(await view().locator("img").count()).toBe(2);
  await expect.poll(narrowest, PATIENT).toBeGreaterThan(500);
  await screenshot("marketplace");
});

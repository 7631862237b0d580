// The VSIX in a real VS Code, used as a person would. Screenshots go to dist/screenshots.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BOILER, deltalens, folderWith, writeFiles } from "../cli/command";
import { startVsCode } from "./vscode-session";

const PREDICATE = "pressure != PMAX - 1 && pressure != PMAX";
const PATIENT = { timeout: 60_000, interval: 250 };
/** On a busy machine VS Code now and then loses a gesture, as when a view takes the focus back late. */
const DRIVEN = { retry: 2 };
const INCREMENT_LINE = BOILER.split("\n").findIndex((line) => line.includes("pressure++")) + 1;

let code: Awaited<ReturnType<typeof startVsCode>>;
beforeAll(async () => void (code = await startVsCode()));
afterAll(() => code?.stop());

async function openBoiler() {
  const folder = folderWith({ "boiler.cpp": BOILER });
  const window = await code.openFolder(folder);
  await window.open("boiler.cpp");
  await window.squiggles.first().waitFor();
  await window.lens(PREDICATE).waitFor();
  return { folder, ...window };
}

test("a race shows its squiggles, lens, hover and view, and goes with its fix", DRIVEN, async () => {
  const { focusEditor, folder, page, squiggles, lens, view, quickInput, run, goTo, quickFix, screenshot } =
    await openBoiler();
  expect(await squiggles.count()).toBe(1);
  await page.locator(".statusbar-item", { hasText: "deltalens 2/2" }).waitFor();

  await goTo(INCREMENT_LINE, 24);
  await run("Show or Focus Hover");
  await page.locator(".monaco-hover:visible", { hasText: /At \d+ ns, delta \d+[^]*guard first/ }).waitFor();
  await screenshot("hover");
  await page.keyboard.press("Escape");

  await page.keyboard.press("Control+b");
  await lens(PREDICATE).click();
  await view().locator(".predicate", { hasText: PREDICATE }).waitFor();
  expect(await view().locator(".lane").count()).toBe(2);
  await view().locator("text.parting").first().waitFor();
  await view()
    .locator(".step a", { hasText: `boiler.cpp:${INCREMENT_LINE}` })
    .first()
    .click();
  await page.locator(".statusbar-item", { hasText: `Ln ${INCREMENT_LINE},` }).waitFor();
  await screenshot("race");

  for (const [button, file] of [
    ["Save witness", "witness.json"],
    ["Save as VCD", "witness.vcd"],
  ]) {
    await view().getByText(button).click();
    await expect.poll(() => quickInput.locator("input").first().inputValue(), PATIENT).toContain(file);
    await quickInput.getByRole("button", { name: "OK" }).click();
    await expect
      .poll(() => existsSync(join(folder, file)) && readFileSync(join(folder, file), "utf8"), PATIENT)
      .toBeTruthy();
  }
  expect(deltalens(folder, ["sim", ".", "--replay", "witness.json"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("pressure="),
  });

  await run("Toggle between Light/Dark Themes");
  await view().locator("body.vscode-light").waitFor();
  await screenshot("race-light");
  await run("Toggle between Light/Dark Themes");

  await focusEditor();
  await goTo(INCREMENT_LINE, 24);
  await quickFix(/first/);
  await expect.poll(() => squiggles.count(), PATIENT).toBe(0);
  await view().getByText("This race is gone.").waitFor();
  await screenshot("fixed");
});

test(
  "a racy design is marked in the hierarchy and the diagram, and the race can be marked as intended",
  DRIVEN,
  async () => {
    const { focusEditor, page, squiggles, line, view, run, goTo, quickFix, screenshot } = await openBoiler();
    await page.getByRole("tab", { name: "SystemC" }).click();
    await page
      .getByRole("treeitem", { name: /^guard / })
      .locator(".codicon-warning")
      .waitFor();
    await run("Show Block Diagram");
    await view().locator(".net.race text", { hasText: "pressure" }).waitFor();
    await screenshot("racy-diagram");
    await run("Close Editor");

    await focusEditor();
    await goTo(INCREMENT_LINE, 24);
    await quickFix("Mark the race as intended");
    await line("deltalens-ignore").waitFor();
    await expect.poll(() => squiggles.count(), PATIENT).toBe(0);
  },
);

test("a race shows in a project that takes options, reads YAML and logs", DRIVEN, async () => {
  const folder = folderWith({});
  cpSync("test-fixtures/third-party/platform", folder, { recursive: true });
  const { page, open, underlined, lens, screenshot } = await code.openFolder(folder);
  await open("timer.cpp");
  await expect.poll(underlined, PATIENT).toHaveLength(1);
  await lens("core.run").waitFor();
  await page.locator(".statusbar-item", { hasText: "deltalens 2/2" }).waitFor();
  await screenshot("platform");
});

test("each other kind of fix changes the text, and ends its finding", DRIVEN, async () => {
  const source = readFileSync("test-fixtures/editor/faults.cpp", "utf8");
  const { page, editor, open, goTo, quickFix, screenshot } = await code.openFolder(
    folderWith({ "faults.cpp": source }),
  );
  await open("faults.cpp");
  const status = page.locator("#status\\.problems");
  const warnings = async () =>
    Number(/Warnings: (\d+)/.exec((await status.getAttribute("aria-label")) ?? "")?.[1] ?? 0);
  const lines = source.split("\n");
  await expect.poll(warnings, PATIENT).toBeGreaterThanOrEqual(4);

  // From the bottom up, so that no fix moves the line of the next.
  for (const [fault, title, repaired] of [
    ["right.read()", /sensitivity/, /sensitive << left << right/],
    ["count = count + 1", /sc_signal/, /sc_signal<int> count/],
    ["bell.notify()", /notify\(SC_ZERO_TIME\)/, /bell.notify\(SC_ZERO_TIME\)/],
    ["total *= 2", /wait\(SC_ZERO_TIME\)/, /wait\(SC_ZERO_TIME\)/],
  ] as const) {
    await page.locator(".statusbar-item", { hasText: "deltalens" }).locator(".codicon-check").waitFor();
    const before = await warnings();
    const index = lines.findIndex((text) => text.includes(fault));
    await goTo(index + 1, lines[index].indexOf(fault) + 2);
    await quickFix(title);
    await expect.poll(async () => (await editor.innerText()).replaceAll("\u00a0", " "), PATIENT).toMatch(repaired);
    await expect.poll(warnings, PATIENT).toBeLessThan(before);
  }
  await expect.poll(warnings, PATIENT).toBe(0);
  await screenshot("all-fixed");
});

test("Accellera's simple_bus shows its connections, and no warning", DRIVEN, async () => {
  const installed = execFileSync("dpkg", ["-L", "libsystemc-doc"], { encoding: "utf8" }).split("\n");
  const folder = folderWith({});
  cpSync(
    installed.find((path) => path.endsWith("/simple_bus"))!,
    folder,
    { recursive: true },
  );
  const { page, squiggles, open, run, goTo, screenshot } = await code.openFolder(folder);
  await open("simple_bus_master_blocking.cpp");
  await page.locator(".statusbar-item", { hasText: /deltalens (\d+)\/\1/ }).waitFor();
  expect(await squiggles.count()).toBe(0);

  await open("simple_bus.cpp");
  const lines = readFileSync(join(folder, "simple_bus.cpp"), "latin1").split("\n");
  const wait = lines.findIndex((line) => line.includes("wait(request->transfer_done)"));
  await goTo(wait + 1, lines[wait].indexOf("transfer_done") + 2);
  await run("Peek Implementations");
  await page.locator(".peekview-widget .monaco-list-row", { hasText: "notify" }).first().waitFor();
  await screenshot("navigation");
});

test("lenses verify and explore the design", DRIVEN, async () => {
  const source = `#include <systemc.h>
SC_MODULE(Top) {
  int count = 0;
  sc_event go;
  void consume() {
    sc_assert(count == 1);
    for (int i = 0; i < 3; i++) { wait(go); count++; }
    wait(5, SC_NS);
  }
  void produce() { count = 1; go.notify(1, SC_NS); }
  SC_CTOR(Top) { SC_THREAD(produce); SC_THREAD(consume); }
};
int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`;
  const { open, lens, view, screenshot } = await code.openFolder(folderWith({ "model.cpp": source }));
  await open("model.cpp");
  await lens("Verify design").click();
  await view().getByText("Verify: unsafe").waitFor();
  await lens("Explore schedules").click();
  await view().getByText("Explore: fails").waitFor();
  expect(await view().locator(".turn-heading .process").first().innerText()).toBe("top.consume");
  await screenshot("counterexample");
});

test("the properties of deltalens.json run with progress, can be cancelled, and show their plot", DRIVEN, async () => {
  const settings = (error: number) =>
    JSON.stringify({
      smc: { properties: ["F<=T coin.heads >= 2", "G<=T coin.heads == 0"], sweep: "T=1ns..10ns", error },
    });
  const coin = readFileSync("test-fixtures/statistics/coin.cpp", "utf8");
  const folder = folderWith({ "coin.cpp": coin, "deltalens.json": settings(0.002) });
  const { page, open, run, view, screenshot } = await code.openFolder(folder);
  await open("coin.cpp");
  await page.locator(".statusbar-item", { hasText: "deltalens 1/1" }).waitFor();

  await run("Check Properties");
  const progress = page.locator(".notification-toast", { hasText: /run \d+ of \d+/ });
  await progress.getByRole("button", { name: "Cancel" }).click();
  await progress.waitFor({ state: "detached" });

  writeFiles(folder, { "deltalens.json": settings(0.05) });
  await run("Check Properties");
  await view().locator("svg polygon").first().waitFor();
  expect(await view().locator("tr").count()).toBe(21);
  await screenshot("properties");
});

// The tree, the block diagram and automata of Accellera's examples, in a real VS Code. Screenshots go to dist/screenshots.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { writeFiles } from "../cli/command";
import { accelleraExamples } from "./accellera";
import { startVsCode } from "./vscode-session";

const PATIENT = { timeout: 60_000, interval: 100 };
/** On a busy machine VS Code now and then loses a gesture, as when a view takes the focus back late. */
const DRIVEN = { retry: 1 };
/** In pixels on the screen. */
const SMALLEST_READABLE = 8.5;

let code: Awaited<ReturnType<typeof startVsCode>>;
beforeAll(async () => void (code = await startVsCode()));
afterAll(() => code?.stop());

async function windowOn(folder: string, theme: "Dark" | "Light", file: string) {
  writeFiles(folder, {
    ".vscode/settings.json": JSON.stringify({ "workbench.colorTheme": `Default ${theme} Modern` }),
  });
  const window = await code.openFolder(folder);
  const { page, view } = window;
  await window.open(file);
  await page.getByRole("tab", { name: "SystemC" }).click();
  const pane = page.locator(".part.sidebar");
  const row = (name: RegExp) => pane.getByRole("treeitem", { name }).first();
  return {
    ...window,
    pane,
    row,
    expand: (name: RegExp) => row(name).locator(".monaco-tl-twistie").click(),
    rows: () => pane.getByRole("treeitem").evaluateAll((all) => all.map((each) => each.getAttribute("aria-label"))),
    item: (name: string) => view().getByRole("button", { name, exact: true }),
    /** The line of the cursor, in the file that is in front. */
    async isAt(path: string, text: string) {
      const line = readFileSync(join(folder, path), "latin1")
        .split("\n")
        .findIndex((each) => each.includes(text));
      await page.locator(".tab.active", { hasText: path.split("/").at(-1) }).waitFor();
      await page.locator(".statusbar-item", { hasText: `Ln ${line + 1},` }).waitFor();
    },
  };
}

/** What is wrong with the blocks as they are on the screen. */
const faultsOf = (canvas: Locator): Promise<string[]> =>
  canvas.evaluate((svg: any, smallest) => {
    const holds = (outer, inner) =>
      outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const blocks = [...svg.querySelectorAll(".block")].map((block) => ({
      name: block.ariaLabel,
      box: block.querySelector(".body").getBoundingClientRect(),
      texts: [...block.querySelectorAll(".name, .large")].filter((text) => text.getBoundingClientRect().width > 0),
    }));
    const sizeOf = (text) =>
      parseFloat(text.ownerDocument.defaultView.getComputedStyle(text).fontSize) * text.getCTM().a;
    return blocks.flatMap(({ name, box, texts }) =>
      Object.entries({
        "is cut off": !holds(svg.getBoundingClientRect(), box),
        "is overlapped": blocks.some((other) => other.box !== box && meet(other.box, box)),
        "does not show its name": texts.map((text) => text.textContent.trim()).join("") !== name,
        "has a name that is too small": texts.some((text) => sizeOf(text) < smallest),
        "has a name that sticks out": texts.some((text) => !holds(box, text.getBoundingClientRect())),
      }).flatMap(([fault, isSo]) => (isSo ? `${name} ${fault}` : [])),
    );
  }, SMALLEST_READABLE);

test(
  "risc_cpu opens as a schematic that can be read, searched and saved, and so does an automaton",
  DRIVEN,
  async () => {
    const folder = join(accelleraExamples("sysc/risc_cpu"), "sysc/risc_cpu");
    const { page, view, row, rows, expand, item, isAt, run, open, goTo, lens, quickInput, screenshot } = await windowOn(
      folder,
      "Dark",
      "main.cpp",
    );
    await row(/^FETCH_BLOCK fetch/).click();
    await isAt("main.cpp", 'IFU("FETCH_BLOCK")');
    expect((await rows()).slice(0, 11).map((name) => name!.includes("_BLOCK"))).toEqual([
      ...Array(10).fill(true),
      false,
    ]);
    await row(/^icache_valid sc_signal<bool>$/).waitFor();

    await run("Show Block Diagram");
    const canvas = view().locator("#canvas");
    await item("DECODE_BLOCK").waitFor();
    expect(await view().locator(".block").count()).toBe(10);
    expect(await faultsOf(canvas)).toEqual([]);
    expect(await view().locator(".net.clock .lead").allTextContents()).toEqual(Array(9).fill("clk"));
    expect(await view().locator(".net.clock .grip").count()).toBe(0);
    await screenshot("risc-cpu");

    const position = () => view().locator("#sheet").getAttribute("transform");
    const fitted = await position();
    const box = (await canvas.boundingBox())!;
    await page.mouse.move(box.x + 20, box.y + 20);
    await page.mouse.down();
    await page.mouse.move(box.x + 120, box.y + 70, { steps: 2 });
    await page.mouse.up();
    await expect.poll(position).not.toBe(fitted);
    const panned = await position();
    expect(panned!.split("scale")[1]).toBe(fitted!.split("scale")[1]);
    await page.mouse.wheel(0, -200);
    await expect.poll(async () => (await position())!.split("scale")[1]).not.toBe(panned!.split("scale")[1]);

    await view().getByRole("searchbox").fill("src_A");
    await page.keyboard.press("Enter");
    const details = view().locator("#details");
    await details.getByText("MMX_BLOCK.mmxa").waitFor();
    expect(await details.locator("td:first-child").allInnerTexts()).toEqual(["alu_op", "alu_src", "src_A", "src_B"]);
    expect(await view().locator(".net.bus.lit .pin").count()).toBe(4);
    expect(
      await item("PIC_BLOCK").evaluate((block: any) => block.ownerDocument.defaultView.getComputedStyle(block).opacity),
    ).not.toBe("1");
    await screenshot("risc-cpu-net");
    await page.keyboard.press("Escape");
    await view().getByRole("button", { name: "Fit" }).click();
    expect(await position()).toBe(fitted);

    await view().getByText("Export SVG").click();
    await expect.poll(() => quickInput.locator("input").first().inputValue(), PATIENT).toContain("main.cpp.svg");
    await quickInput.getByRole("button", { name: "OK" }).click();
    const file = join(folder, "main.cpp.svg");
    await expect.poll(() => existsSync(file) && readFileSync(file, "utf8"), PATIENT).toContain("</svg>");
    const picture = await page.context().browser()!.newPage();
    await picture.goto(`file://${file}`);
    expect(await picture.locator("parsererror").count()).toBe(0);
    expect(await picture.locator(".block .name:visible").count()).toBe(10);
    await picture.close();

    await page.setViewportSize({ width: 800, height: 860 });
    await expect.poll(position).not.toBe(fitted);
    await expect.poll(() => faultsOf(canvas)).toEqual([]);
    await screenshot("risc-cpu-narrow");
    await page.setViewportSize({ width: 1500, height: 860 });

    await expand(/^DECODE_BLOCK/);
    await row(/^resetin ← reset · sc_in<bool>$/).click();
    await isAt("decode.h", "resetin;");
    await open("decode.cpp");
    await goTo(45, 1);
    await lens("Automaton").click();
    await view().getByRole("heading", { name: "main.cpp › DECODE_BLOCK.entry" }).waitFor();
    const size = await canvas.evaluate((svg: any) => Math.max(svg.dataset.width, svg.dataset.height));
    expect(size).toBeLessThan(3500);
    const exit = (guard: string) =>
      view().locator(".transition", { hasText: guard }).locator(".action").allTextContents();
    expect((await exit("[opcode_tmp == 0x01]")).join()).toMatch(/src_A.*decode_valid/);
    expect((await exit("[opcode_tmp == 0x4e]")).join()).toMatch(/^drives mem_access, mem_write/);
    await screenshot("automaton");
    await view().getByRole("searchbox").fill("line 121");
    await page.keyboard.press("Enter");
    await screenshot("automaton-state");
    await item("wait(), line 121").dblclick();
    await page.locator(".statusbar-item", { hasText: "Ln 121," }).waitFor();
  },
);

test("the views follow the active file from simple_bus to lt, and to modules that stand alone", DRIVEN, async () => {
  const folder = accelleraExamples("sysc/simple_bus", "tlm/lt", "tlm/common");
  writeFiles(folder, {
    "alone/parts.cpp": `#include <systemc.h>
      SC_MODULE(Adder) { sc_in<int> in; sc_out<int> out; void add() { out = in + 1; } SC_CTOR(Adder) { SC_METHOD(add); sensitive << in; } };
      SC_MODULE(Broken) { void run() {} SC_CTOR(Broken) { SC_THREAD(run); throw 1; } };`,
  });
  const window = await windowOn(folder, "Light", "simple_bus_main.cpp");
  const { page, view, pane, row, rows, expand, item, isAt, run, open, screenshot } = window;
  await pane.getByText(/^sysc\W+simple_bus\W+simple_bus_main.cpp$/).waitFor();
  await expand(/^master_b /);
  await row(/^bus_port → bus · sc_port<simple_bus_blocking_if>$/).waitFor();
  await row(/^main_action SC_THREAD on clock.pos\(\)$/).click();
  await isAt("sysc/simple_bus/simple_bus_master_blocking.cpp", "::main_action");
  await row(/^arbiter /).click();
  await isAt("sysc/simple_bus/simple_bus_test.h", "*arbiter;");

  await run("Show Block Diagram");
  const heading = (name: string) => view().getByRole("heading", { name }).waitFor();
  await heading("sysc/simple_bus/simple_bus_main.cpp › top");
  expect(await faultsOf(view().locator("#canvas"))).toEqual([]);
  expect(await view().locator(".net.calls.wired").count()).toBe(4);
  await screenshot("simple-bus");
  await run("View: Move Editor into Next Group");
  await window.focusEditor();

  await open("lt_top.cpp");
  await heading("tlm/lt/src/lt.cpp › top");
  await expand(/^m_initiator_1 /);
  await expand(/^m_initiator /);
  await expand(/^m_at_and_lt_target_1 /);
  await expand(/^m_bus /);
  await row(/^target_socket\[0\] ← m_initiator_1.m_initiator.initiator_socket /).waitFor();
  const names = await rows();
  expect(names.filter((name) => /^(target|initiator)_socket\[/.test(name!))).toHaveLength(4);
  expect(names.join("\n")).toMatch(/^request_in_port ← m_request_fifo /m);
  expect(names.join("\n")).toMatch(/^begin_response_method SC_METHOD on m_response_PEQ$/m);
  expect(names.filter((name) => name!.includes("unbound"))).toEqual([expect.stringMatching(/^initiator_socket_opt /)]);
  expect(names.join()).not.toMatch(/port_0|event_0|export_0|sc_core::/);
  expect(await view().locator(".net.transactions.wired").count()).toBe(4);
  await screenshot("lt");
  await item("m_initiator_1").dblclick();
  await heading("top › m_initiator_1");
  expect(await view().locator(".pin.left").allTextContents()).toEqual(
    expect.arrayContaining(["request_in_port", "response_in_port"]),
  );
  await screenshot("lt-initiator");

  await window.focusEditor();
  await open("parts.cpp");
  await heading("alone/parts.cpp");
  await row(/^Broken not built/).waitFor();
  expect(await rows()).toEqual(["Adder checked alone · Adder", "Broken not built · Broken"]);
  expect(await view().locator(".block.marked .caption").allTextContents()).toEqual([
    "Adder · checked alone",
    "Broken · not built",
  ]);
  await screenshot("alone");

  // Each new line moves the modules, and so refreshes the tree under the mouse.
  for (let lines = 1; lines <= 6; lines++) {
    await window.focusEditor();
    await page.keyboard.press("Control+Home");
    await page.keyboard.press("Enter");
    await page.waitForTimeout(40 * lines);
    await row(lines % 2 ? /^Adder/ : /^Broken/).click();
  }
  await expect
    .poll(async () => (await row(/^Broken/).click(), page.locator("#status\\.editor\\.selection").innerText()), PATIENT)
    .toMatch(/^Ln 9,/);
  expect(await page.locator(".notification-toast", { hasText: "command" }).count()).toBe(0);
});

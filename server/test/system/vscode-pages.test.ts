// Navigation, hovers, and the race, trace and status pages, in a real VS Code. Screenshots go to dist/screenshots.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BOILER, COMMAND, folderWith, writeFiles } from "../cli/command";
import { readVcd } from "../lsp/waves";
import { accelleraExamples } from "./accellera";
import { startVsCode } from "./vscode-session";

const PATIENT = { timeout: 60_000, interval: 100 };
/** On a busy machine VS Code now and then loses a gesture, as when a view takes the focus back late. */
const DRIVEN = { retry: 1 };
const fixture = (name: string) => readFileSync(`test-fixtures/${name}.cpp`, "utf8");

let code: Awaited<ReturnType<typeof startVsCode>>;
beforeAll(async () => void (code = await startVsCode()));
afterAll(() => code?.stop());

async function windowOn(folder: string, theme: "Dark" | "Light") {
  writeFiles(folder, {
    ".vscode/settings.json": JSON.stringify({ "workbench.colorTheme": `Default ${theme} Modern` }),
  });
  const window = await code.openFolder(folder);
  const { page, view, screenshot } = window;
  await page.keyboard.press("Control+b");
  const status = page.locator(".statusbar-item", { hasText: "deltalens" });
  let text = "";

  /** `^` marks the cursor. */
  async function goToText(place: string) {
    const before = text.slice(0, text.indexOf(place.replace("^", "")) + Math.max(place.indexOf("^"), 0)).split("\n");
    await window.goTo(before.length, before.at(-1)!.length + 1);
  }

  return {
    ...window,
    status,
    goToText,
    /** Alone, and analysed. */
    async openOnly(path: string) {
      await window.run("View: Close All Editor Groups");
      await window.open(basename(path));
      text = readFileSync(join(folder, path), "latin1");
      await status.getByText(/\d/).waitFor();
      await status.locator(".codicon-sync").waitFor({ state: "detached" });
    },
    async hover(place: string, expected: RegExp) {
      const hover = page.locator(".monaco-hover:visible");
      const read = async () => {
        await goToText(place);
        await window.run("Show or Focus Hover");
        return hover.innerText({ timeout: 5000 }).catch(() => "");
      };
      await expect.poll(read, PATIENT).toMatch(expected);
    },
    /** To another file, in which `expected` must then follow the cursor. */
    async jump(place: string, command: string, path: string, expected: RegExp) {
      await goToText(place);
      await window.run(command);
      await page.locator(".tab.active", { hasText: basename(path) }).waitFor();
      text = readFileSync(join(folder, path), "latin1");
      const rest = async () => {
        const [, line, column] = /Ln (\d+), Col (\d+)/.exec(
          await page.locator("#status\\.editor\\.selection").innerText(),
        )!;
        return text.split("\n")[Number(line) - 1]?.slice(Number(column) - 1);
      };
      await expect.poll(rest, PATIENT).toMatch(expected);
    },
    /** The page beside the editor must fit a narrow window too. */
    async look(name: string) {
      for (const width of [800, 1500]) {
        await page.setViewportSize({ width, height: 860 });
        const html = view().locator("html");
        await expect.poll(() => html.evaluate((root) => root.clientWidth > 500), PATIENT).toBe(width === 1500);
        expect(await html.evaluate((root) => root.scrollWidth - root.clientWidth), `${name} at ${width}`).toBe(0);
        await screenshot(`${name}-${width}`);
      }
    },
    /** Returns what the notification says. */
    async save(button: string, file: string) {
      await view().getByRole("button", { name: button }).click();
      await expect.poll(() => window.quickInput.locator("input").first().inputValue(), PATIENT).toContain(file);
      await window.quickInput.getByRole("button", { name: "OK" }).click();
      const toast = page.locator(".notification-toast", { hasText: `Saved ${join(folder, file)}` });
      const said = await toast.locator(".notification-list-item-message").innerText();
      await screenshot(`saved-${file}`);
      await window.run("Notifications: Clear All Notifications");
      return said;
    },
  };
}

const CORES = `#include <systemc.h>
int total = 1;
SC_MODULE(Core) {
  int id;
  void run() { wait(1, SC_NS); total = total * 2 + id; }
  Core(sc_module_name, int id) : id(id) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  Core left("left<b>", 1), right("right", 2);
  sc_start(5, SC_NS);
  cout << "total=" << total;
  return 0;
}`;

test("the race view shows, saves, follows and repairs its race", DRIVEN, async () => {
  const folder = folderWith({
    "c#%41/two cores.cpp": CORES,
    "balance.cpp": fixture("conditions/three-on-one-balance"),
    "boiler.cpp": BOILER,
  });
  const window = await windowOn(folder, "Dark");
  const { page, view, lens, run, openOnly, goToText, look, save, underlined, focusEditor, screenshot } = window;

  await openOnly("c#%41/two cores.cpp");
  await lens("Show race condition").click();
  await expect
    .poll(async () => (await view().locator(".lane h3").allInnerTexts()).sort(), PATIENT)
    .toEqual(["left<b>.run first", "right.run first"]);
  expect((await view().locator("svg text.label").allTextContents()).sort()).toEqual([
    "left<b>.run first",
    "right.run first",
  ]);
  await look("race-instances");
  await view().locator(".step a").first().click();
  await page.locator(".statusbar-item", { hasText: "Ln 5," }).waitFor();
  const [, command] = /: deltalens (sim .*)$/.exec(await save("Save witness", "witness.json"))!;
  const printed = execSync(`node ${COMMAND} ${command}`, { cwd: folder, encoding: "utf8" });
  expect(await save("Save as VCD", "witness.vcd")).toMatch(/to its end, at 5 ns.*sim --replay/);
  expect(readVcd(readFileSync(join(folder, "witness.vcd"), "utf8"))).toEqual({
    changes: { "SystemC.total": ["0:1", `1000:${/total=(\d+)/.exec(printed)![1]}`] },
    end: 5000,
  });

  await openOnly("balance.cpp");
  await expect.poll(underlined, PATIENT).toHaveLength(3);
  await run("Focus on Problems View");
  const problems = page.locator(".markers-panel .monaco-list-row", { hasText: "race on 'balance'" });
  await expect.poll(() => problems.count(), PATIENT).toBe(1);
  await screenshot("one-problem");
  await problems.locator("a.monaco-link").click();
  await expect.poll(() => view().locator("h1, h2").allInnerTexts(), PATIENT).toEqual(["race"]);
  await view().locator("pre code").first().waitFor();
  await run("View: Toggle Panel Visibility");
  await look("rule");
  await focusEditor();
  await expect
    .poll(() => window.editor.locator(".codelens-decoration a", { hasText: "race condition" }).count(), PATIENT)
    .toBe(3);
  await goToText("^balance += 50");
  await page.keyboard.press("Control+.");
  const menu = page.locator(".action-widget .monaco-list-row", { hasText: "as intended" });
  await expect.poll(async () => new Set(await menu.allInnerTexts()).size, PATIENT).toBe(2);
  expect(await menu.first().innerText()).toMatch(/^Race of .*deposit.* on balance/);
  await screenshot("menu");
  await page.keyboard.press("Escape");
  await lens("Show 2 race conditions").click();
  const [first, second] = [view().locator(".tab").first(), view().locator(".tab").last()];
  await first.and(view().locator('[aria-current="true"]')).waitFor();
  await second.click();
  await second.and(view().locator('[aria-current="true"]')).waitFor();
  await look("race-tabs");

  await openOnly("boiler.cpp");
  await lens("Show race condition").click();
  await view().locator("h1", { hasText: "Race on pressure" }).waitFor();
  const banner = view().locator(".fate h2");
  await focusEditor();
  await goToText("pressure++^;");
  await page.keyboard.press("Backspace");
  await banner.getByText("It is not known").waitFor();
  await look("race-unknown");
  await page.keyboard.type("+");
  await banner.waitFor({ state: "detached" });
  await goToText("int pres^sure");
  await page.keyboard.press("Control+F2");
  await page.keyboard.insertText("level");
  await view().locator("h1", { hasText: "Race on level" }).waitFor();
  await page.keyboard.press("Control+s");
  await page.keyboard.press("Escape");
  await run("View: Close Editor");
  await view().getByText("No open file belongs to its design").waitFor();
  expect(await banner.innerText()).not.toContain("gone");
  await run("View: Reopen Closed Editor");
  await run("View: Move Editor into Left Group");
  const fix = view().locator(".fix").first();
  const added = (await fix.locator(".added span").first().innerText()).trim();
  await fix.scrollIntoViewIfNeeded();
  await look("race-fixes");
  await fix.getByRole("button").click();
  await banner.getByText("This race is gone.").waitFor();
  expect((await window.editor.innerText()).replaceAll("\u00a0", " ")).toContain(added);

  await run("Welcome: Open Walkthrough...");
  await window.quickInput.locator(".monaco-list-row", { hasText: "Find a SystemC race" }).click();
  await page
    .locator(".getting-started-step", { hasText: "See when the order matters" })
    .locator(".codicon.complete")
    .waitFor();
});

const TANK = `#include <systemc.h>
int sensor();
SC_MODULE(Tank) {
  int level = 0; // deltalens-ignore race: left over
  void fill() { wait(3, SC_NS); int inflow = rand() % 100; level += inflow; }
  void check() { wait(4, SC_NS); sc_assert(level != 42); }
  SC_CTOR(Tank) { SC_THREAD(fill); SC_THREAD(check); }
};
int sc_main(int, char*[]) { Tank tank("tank"); sc_start(); return 0; }`;

test(
  "small designs: a counterexample, an unused suppression, and hovers that name what can happen",
  DRIVEN,
  async () => {
    const folder = folderWith({
      "tank.cpp": TANK,
      "socket.cpp": fixture("conditions/through-a-socket"),
      "events.cpp": fixture("editor/navigation"),
    });
    const window = await windowOn(folder, "Light");
    const { page, view, lens, line, openOnly, goToText, hover, quickFix, look, save, screenshot } = window;

    await openOnly("tank.cpp");
    await goToText("^deltalens-ignore");
    await quickFix("Remove this comment");
    await line("deltalens-ignore").waitFor({ state: "detached" });
    await page.keyboard.press("Control+s");
    await lens("Verify design").click();
    await view().locator(".design", { hasText: "tank.cpp" }).waitFor();
    expect(await view().locator(".inputs").innerText()).toMatch(
      /rand\(\) for inflow\s+in tank.fill at 3 ns\s+\d*42\s+tank.cpp:5/,
    );
    expect(await view().locator(".steps").innerText()).toMatch(
      /3 ns, delta 0 tank.fill[^]*writes tank.level\s+42[^]*4 ns[^]*fails here/,
    );
    await look("counterexample");
    await view().locator(".trace-step", { hasText: "writes" }).getByRole("link").click();
    await page.locator(".statusbar-item", { hasText: "Ln 5," }).waitFor();
    await save("Save as VCD", "witness.vcd");
    expect(readVcd(readFileSync(join(folder, "witness.vcd"), "utf8")).changes["SystemC.tank.level"]).toEqual([
      "0:0",
      "3000:42",
    ]);

    await openOnly("socket.cpp");
    await hover("char ^mem[", /Written by dma.run \(\S+\)\s+Read by cpu.run \(\S+\)\s*$/);
    await screenshot("hover-memory");

    await openOnly("events.cpp");
    await hover("^fi.read", /write called by p.run \(\S+\)\s+read called by c.run \(\S+\)\s*$/);
    for (const [place, target] of [
      ["wait(^go)", 18],
      ["wait(a | ^b)", 20],
    ] as const) {
      await goToText(place);
      await window.run("Go to Implementations");
      await page.locator(".statusbar-item", { hasText: `Ln ${target},` }).waitFor();
    }
  },
);

test("Accellera's designs: calls lead to their servers, and the status page to the next step", DRIVEN, async () => {
  const folder = accelleraExamples("sysc/simple_bus", "sysc/risc_cpu", "tlm/lt", "tlm/common");
  const window = await windowOn(folder, "Light");
  const { page, view, status, quickInput, openOnly, hover, jump, look, screenshot } = window;

  await openOnly("sysc/simple_bus/simple_bus_master_blocking.h");
  await hover("> ^bus_port;", /master_b.bus_port, bound to top.bus[^]*burst_read called by top.master_b.main_action/);
  await screenshot("hover-port");
  await openOnly("sysc/simple_bus/simple_bus_master_blocking.cpp");
  await hover("->^burst_read", /Served by\s+simple_bus::burst_read of top.bus/);
  await jump("->^burst_read", "Go to Definition", "sysc/simple_bus/simple_bus.cpp", /^simple_bus::burst_read\(/);

  await openOnly("tlm/common/src/lt_initiator.cpp");
  await hover("socket->^b_transport", /SimpleBusLT::initiatorBTransport of top.m_bus/);
  await jump(
    "socket->^b_transport",
    "Go to Implementations",
    "tlm/common/include/models/SimpleBusLT.h",
    /^initiatorBTransport/,
  );
  await hover(
    "->^b_transport(trans",
    /at_target_1_phase::b_transport[^]*lt_target::custom_b_transport|lt_target::custom_b_transport[^]*at_target_1_phase::b_transport/,
  );
  await screenshot("hover-socket");

  await openOnly("sysc/risc_cpu/exec.cpp");
  await hover("^dina.read", /Driven by DECODE_BLOCK.entry[^]*Read by EXEC_BLOCK.entry/);
  await screenshot("hover-signal");
  await status.click();
  await view()
    .locator("h1", { hasText: /(\d+) of \1 processes analysed/ })
    .waitFor();
  expect(await view().locator("body").innerText()).toMatch(
    /Next step[^]*Analysed[^]*risc_cpu.main.cpp[^]*Not analysed/,
  );
  await look("status");

  await view().getByRole("button", { name: "init" }).click();
  await view().getByText("Wrote deltalens.json, with 3 runs.").waitFor();
  expect(existsSync(join(folder, "deltalens.json"))).toBe(true);
  await view().getByRole("button", { name: "Open deltalens.json" }).waitFor();
  await view().getByRole("button", { name: "Choose a run" }).click();
  await quickInput.locator(".monaco-list-row", { hasText: "Every run" }).waitFor();
  await screenshot("runs");
  await quickInput
    .locator(".monaco-list-row", { hasText: /risc_cpu|main/ })
    .first()
    .click();
  await view().getByText("analysed in it alone").waitFor();
  await view().locator("h1", { hasText: "10 of 10" }).waitFor();

  await window.focusEditor();
  await window.goToText("^dina.read");
  await page.keyboard.insertText("missing(); ");
  await view()
    .locator(".gap", { hasText: /EXEC_BLOCK.entry.*missing/ })
    .waitFor();
  await look("status-gap");
});

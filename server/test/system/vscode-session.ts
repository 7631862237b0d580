// A real VS Code (code-server) with the VSIX installed, driven through Chromium.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium, type Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { writeFiles } from "../cli/command";

/** Where scripts/install-system-tools.sh puts it. */
const CODE_SERVER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "deltalens/code-server-4.100.3");
const SCREENSHOTS = resolve("dist/screenshots");

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "window.title": "${activeEditorShort}",
  "window.commandCenter": false,
  "telemetry.telemetryLevel": "off",
  "extensions.autoUpdate": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
};

export async function startVsCode() {
  const state = mkdtempSync(join(tmpdir(), "deltalens-vscode-"));
  writeFiles(state, { "user/User/settings.json": JSON.stringify(SETTINGS) });
  mkdirSync(SCREENSHOTS, { recursive: true });
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: state, XDG_CONFIG_HOME: state };
  const code = [
    join(CODE_SERVER, "out/node/entry.js"),
    "--user-data-dir",
    `${state}/user`,
    "--extensions-dir",
    `${state}/extensions`,
  ];
  execFileSync(process.execPath, [...code, "--install-extension", resolve("deltalens.vsix")], { env });

  const flags =
    "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-workspace-trust --disable-proxy";
  // In a group of its own, so that its extension hosts end with it.
  const server = spawn(process.execPath, [...code, ...flags.split(" ")], { env, detached: true });
  const address = await new Promise<string>((found, failed) => {
    let log = "";
    server.stderr.on("data", (text) => (log += text));
    server.stdout.on("data", (text) => {
      const match = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec((log += text));
      if (match) found(match[1]);
    });
    server.on("exit", () => failed(new Error(`code-server ended:\n${log}`)));
  });
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });

  return {
    /** Or a `.code-workspace` file. */
    async openFolder(folder: string) {
      const page = await browser.newPage({ viewport: { width: 1500, height: 860 } });
      page.setDefaultTimeout(60_000);
      onTestFinished(async ({ task }) => {
        if (task.result?.state === "fail") await page.screenshot({ path: join(SCREENSHOTS, "failure.png") });
        await page.close();
      });
      await page.goto(
        `${address}/?${statSync(folder).isFile() ? "workspace" : "folder"}=${encodeURIComponent(folder)}`,
      );
      await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
      return workbench(page);
    },
    async stop() {
      await browser.close();
      process.kill(-server.pid!, "SIGKILL");
      rmSync(state, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Repeats a gesture that VS Code lost, as a person would. */
async function untilTaken(gesture: () => Promise<void>, triesLeft = 8): Promise<void> {
  try {
    await gesture();
  } catch (error) {
    if (triesLeft === 0) throw error;
    await untilTaken(gesture, triesLeft - 1);
  }
}

function workbench(page: Page) {
  const editor = page.locator(".editor-instance .monaco-editor").first();
  const quickInput = page.locator(".quick-input-widget");

  /** The palette closes when a view takes the focus, as one does some time after it was redrawn. */
  const quickOpen = (text: string, choice: string) =>
    untilTaken(async () => {
      await page.keyboard.press("F1");
      await quickInput.locator("input").fill(text, { timeout: 3000 });
      await quickInput.locator(".monaco-list-row", { hasText: choice }).first().click({ timeout: 15_000 });
    });

  return {
    page,
    editor,
    quickInput,
    squiggles: editor.locator(".squiggly-warning"),
    /** The text of each line that has a squiggle, be it a diagnostic's or one that the extension draws. */
    underlined: () =>
      editor.evaluate((root) => {
        const isWavy = (each: Element) => getComputedStyle(each).textDecorationStyle === "wavy";
        const marks = [
          ...root.querySelectorAll(".squiggly-warning"),
          ...[...root.querySelectorAll(".view-line span")].filter(isWavy),
        ];
        const middles = marks.map((mark) => mark.getBoundingClientRect()).map(({ top, height }) => top + height / 2);
        const isMarked = ({ top, bottom }: DOMRect) => middles.some((middle) => top < middle && middle < bottom);
        const lines = [...root.querySelectorAll(".view-line")].filter((line) => isMarked(line.getBoundingClientRect()));
        return lines.map((line) => line.textContent.replaceAll("\u00a0", " ").trim());
      }),
    lens: (text: string) => editor.locator(".codelens-decoration a", { hasText: text }).first(),
    line: (text: string) => editor.locator(".view-line", { hasText: text }).first(),
    /** The page of the view beside the editor. */
    view: () =>
      page.locator("iframe.webview.ready:visible").last().contentFrame().locator("#active-frame").contentFrame(),
    run: (command: string) => quickOpen(`>${command}`, command),
    /** By the mouse: after a command, the focus may return to the view that had it. */
    async focusEditor() {
      await page.locator(".editor-group-container").first().locator(".tab.active .label-name").click();
      await editor.and(page.locator(".focused")).waitFor();
    },
    goTo: (line: number, column: number) => quickOpen(`:${line}:${column}`, `Go to line ${line}`),
    async open(file: string) {
      await quickOpen(file, file);
      await page.locator(".tab.active", { hasText: file }).waitFor();
    },
    /**
     * After a fix, VS Code holds its own request for the light bulb back for 500 ms, and that one then cancels any newer.
     * So the bulb says nothing of whether the menu will open.
     */
    quickFix: (title: string | RegExp) =>
      untilTaken(async () => {
        // In an open menu, the next key would accept the first row.
        await page.keyboard.press("Escape");
        await page.keyboard.press("Control+.");
        const row = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
        await row.waitFor({ timeout: 5000 });
        // The menu ignores the mouse until it has moved.
        await row.hover({ force: true, timeout: 3000 });
        await row.click({ force: true, timeout: 3000 });
      }),
    screenshot: (name: string) => page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) }),
  };
}

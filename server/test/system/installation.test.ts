// The three ways to install the product, each outside the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { BOILER, folderWith } from "../cli/command";

/** Without what `npm run` has set, which would point npm back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", timeout: 300_000 });

/** Packing builds, and the other tests are using the checkout's own build. */
function copyOfSources(): string {
  const copy = folderWith({});
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(copy, file));
  return copy;
}

function expectRace(...command: string[]) {
  const cwd = folderWith({ "boiler.cpp": BOILER });
  const { status, stdout, stderr } = spawnSync(command[0], [...command.slice(1), "check", "boiler.cpp"], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(stdout).toMatch(/warning: .*pressure != PMAX - 1 && pressure != PMAX.*\[race\]/);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
}

function install(source: string): string {
  const project = folderWith({ "package.json": "{}" });
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return join(project, "node_modules/.bin/deltalens");
}

test("from the tarball of npm pack", () => {
  const copy = copyOfSources();
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  const tarball = run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!;
  expectRace(install(join(copy, tarball)));
});

test("from a git URL", () => {
  const copy = copyOfSources();
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", "--all");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message=Copy",
  );
  expectRace(install(`git+${pathToFileURL(copy).href}`));
});

test("from the VSIX, with native tree-sitter and with WebAssembly alone, and with its own Z3", () => {
  const unpacked = folderWith({});
  run(".", "python3", "-m", "zipfile", "--extract", "deltalens.vsix", unpacked);
  const dist = join(unpacked, "extension/dist");
  const packages = join(dist, "node_modules");
  const loadsZ3 =
    'const z3 = require("z3-solver"); z3.init().then(({ em }) => z3.killThreads(em)).then(() => console.log("loaded"))';
  expect(run(dist, process.execPath, "-e", loadsZ3)).toBe("loaded\n");

  cpSync(join(packages, "web-tree-sitter"), join(unpacked, "spare"), { recursive: true });
  rmSync(join(packages, "web-tree-sitter"), { recursive: true });
  expectRace(process.execPath, join(dist, "cli.js"));

  cpSync(join(unpacked, "spare"), join(packages, "web-tree-sitter"), { recursive: true });
  rmSync(join(packages, "tree-sitter/prebuilds"), { recursive: true });
  expectRace(process.execPath, join(dist, "cli.js"));
});

// The three ways to install the product, each outside the checkout, on a machine with no compiler where no addon loads.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { BOILER, folderWith } from "../cli/command";
import { condaProgram } from "./conda-forge";

/** Without what `npm run` has set, which would point npm back at the checkout. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix|execpath|node_execpath)/.test(name),
  ),
);
type Env = typeof ENV;

const run = async (cwd: string, env: Env, command: string, ...args: string[]) =>
  (await promisify(execFile)(command, args, { cwd, env, timeout: 500_000 })).stdout;

const scratch = mkdtempSync(join(tmpdir(), "deltalens-install-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
const checkout = join(scratch, "checkout");
let tarball: string;

// Packing builds, and the other tests are using the checkout's own build.
beforeAll(async () => {
  const files = await run(".", ENV, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(checkout, file));
  const git = (...args: string[]) => run(checkout, ENV, "git", ...args);
  await git("init", "--quiet");
  await git("add", "--all");
  await git("-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--quiet", "--message=Copy");
  symlinkSync(resolve("node_modules"), join(checkout, "node_modules"));
  for (const slow of ["dist/library.pack", "dist/.library.stamp"]) cpSync(slow, join(checkout, slow));
  tarball = join(checkout, (await run(checkout, ENV, "npm", "pack", "--silent")).trim().split("\n").at(-1)!);
});

/** Node, npm, git and what its scripts call, and nothing else. Building from source stands for a prebuilt addon that does not load. */
function bareMachine(node: "node-20" | "node-newest"): Env {
  const PATH = folderWith({});
  for (const name of ["node", "npm"]) symlinkSync(condaProgram(node, name), join(PATH, name));
  for (const name of ["sh", "git", "sed", "basename", "uname"])
    symlinkSync(execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim(), join(PATH, name));
  return { ...ENV, PATH, npm_config_build_from_source: "true" };
}

/** The VSIX has some, and so may a folder above the temporary one. */
const NO_ADDONS = { NODE_OPTIONS: "--no-addons" };

const addonsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".node"));

/** Only Z3 can refute this, and only the YAML package can read the product. */
const FACTORS = `#include <systemc.h>
#include <yaml-cpp/yaml.h>
SC_MODULE(Factors) {
  const int product = YAML::Load("35263").as<int>();
  void run() {
    const int a = rand() % 256, b = rand() % 256;
    sc_assert(a * b != product);
  }
  SC_CTOR(Factors) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  Factors factors("factors");
  sc_start();
  return 0;
}`;

function expectWorking(env: Env, ...[program, ...first]: string[]) {
  const cwd = folderWith({ "boiler.cpp": BOILER, "proof/factors.cpp": FACTORS });
  const command = (...args: string[]) =>
    spawnSync(program, [...first, ...args], {
      cwd,
      env: { ...env, DELTALENS_CACHE: join(cwd, ".cache") },
      encoding: "utf8",
    });
  const { status, stdout, stderr } = command("check", "boiler.cpp");
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout).toMatch(/warning: .*pressure != PMAX - 1 && pressure != PMAX.*\[race\]/);
  expect(JSON.parse(command("verify", "proof", "--format", "json").stdout).verdict).toBe("unsafe");
}

function expectNotices(folder: string) {
  const read = (name: string) =>
    readFileSync(
      join(
        folder,
        readdirSync(folder).find((file) => file.startsWith(name))!,
      ),
      "utf8",
    );
  expect(read("LICENSE")).toContain("MIT License");
  expect(read("NOTICE")).toContain("Accellera");
  expect(existsSync(join(folder, "dist/THIRD-PARTY-NOTICES.txt"))).toBe(true);
}

async function install(env: Env, source: string): Promise<string> {
  const project = folderWith({ "package.json": "{}" });
  await run(project, env, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  expectNotices(join(project, "node_modules/deltalens"));
  return project;
}

async function unpackedVsix(): Promise<string> {
  const folder = folderWith({});
  await run(".", ENV, "python3", "-m", "zipfile", "--extract", "deltalens.vsix", folder);
  expectNotices(join(folder, "extension"));
  return join(folder, "extension/dist");
}

describe.each(["node-20", "node-newest"] as const)("under %s, with no compiler and no addon", (node) => {
  test.each([
    ["the tarball of npm pack", () => tarball],
    ["a git URL", () => `git+${pathToFileURL(checkout).href}`],
  ])("from %s", async (_, source) => {
    const env = bareMachine(node);
    const project = await install(env, source());
    expect(addonsIn(project)).toEqual([]);
    expectWorking({ ...env, ...NO_ADDONS }, join(project, "node_modules/.bin/deltalens"));
  });

  test("from the VSIX", async () => {
    const dist = await unpackedVsix();
    expectWorking({ ...bareMachine(node), ...NO_ADDONS }, "node", join(dist, "cli.js"));
  });
});

test("the VSIX takes its addon where that loads, and the grammar is the same with and without", async () => {
  const dist = await unpackedVsix();
  const grammar = join(dist, "tree-sitter-cpp.wasm");
  expect(readFileSync(grammar).equals(readFileSync("node_modules/tree-sitter-cpp/tree-sitter-cpp.wasm"))).toBe(true);
  rmSync(grammar);
  expectWorking(ENV, process.execPath, join(dist, "cli.js"));
});

test("the manual's workflow passes actionlint, and its commands leave the race in the file that it uploads", async () => {
  const [, text] = /^```yaml\n(.*?)^```/ms.exec(readFileSync("docs/installing.md", "utf8"))!;
  const repository = folderWith({ "workflow.yml": text, "src/boiler.cpp": BOILER });
  await run(repository, ENV, condaProgram("actionlint", "actionlint"), "workflow.yml");

  const env = { ...ENV, PACKAGE: tarball, RUNNER_TEMP: folderWith({}), npm_config_prefer_offline: "true" };
  const { steps } = parse(text).jobs.check;
  for (const step of steps) if (step.run) await run(repository, env, "bash", "-e", "-c", step.run);
  const uploaded = steps.at(-1).with.sarif_file.replace("${{ runner.temp }}", env.RUNNER_TEMP);
  expect(JSON.parse(readFileSync(uploaded, "utf8")).runs[0].results).toMatchObject([
    { ruleId: "race", locations: [{ physicalLocation: { artifactLocation: { uri: "src/boiler.cpp" } } }] },
  ]);
});

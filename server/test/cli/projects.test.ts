// Setting a project up, and checking one that does not come to an end.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BOILER, COMMAND, deltalens, folderWith } from "./command";

const program = (body: string, before = "") =>
  `#include <systemc.h>\n${before}\nint sc_main(int argc, char** argv) { ${body} return 0; }\n`;
const json = (value: object) => JSON.stringify(value, undefined, 1);

describe("runs", () => {
  const files = {
    "top.cpp": program(
      'std::string word; std::ifstream(argv[1]) >> word; cout << word; sc_start(); sc_assert(word == "good");',
      "#include <fstream>",
    ),
    "other.cpp": program("sc_start();"),
    "a/in.txt": "good",
    "b/in.txt": "bad",
    "deltalens.json": json({
      arguments: ["in.txt"],
      runs: { a: { target: "top.cpp", folder: "a" }, b: { target: "top.cpp", folder: "b" } },
    }),
  };

  test("are all checked, each with its folder, and a program without one is named", () => {
    const result = deltalens(folderWith(files), ["check", ".", "--format", "json"]);
    expect(result.json().designs.map(({ run }) => run)).toEqual(["a", "b"]);
    expect(result.json().findings.map(({ rule }) => rule)).toEqual(["assertion"]);
    expect(result.stderr).toContain("other.cpp");
  });

  test("are chosen with --run", () => {
    const folder = folderWith(files);
    expect(deltalens(folder, ["sim", "--run", "a"])).toMatchObject({ status: 0, stdout: "good" });
    expect(deltalens(folder, ["sim"]).stderr).toContain("name one of --run a, --run b");
    expect(deltalens(folder, ["sim", "--run", "c"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the runs are a, b"),
    });
  });
});

test("stubs stand in for headers, functions and definitions", () => {
  const stubs = {
    headers: { "gone.h": "", "<vendor/api.h>": "api.h" },
    functions: { "vendor::level": 4 },
    sources: ["stubs.cpp"],
  };
  const folder = folderWith({
    "top.cpp": program(
      "cout << vendor::level() << device() << other() << quick();",
      '#include "gone.h"\n#include <vendor/api.h>\nint quick() { return 0; }',
    ),
    "api.h": "namespace vendor { int level(); }\nint device(); int other(); int quick();",
    "device.cpp": "int device() { return 0; }\nint other() { return 6; }",
    "stubs.cpp": "int device() { return 5; }\nint quick() { return 7; }",
    "deltalens.json": json({ stubs }),
  });
  expect(deltalens(folder, ["sim"])).toMatchObject({ status: 0, stdout: "4567", stderr: "" });
});

test.each([
  [{ includes: [".", "inc"] }, 'deltalens.json:4:3: includes: there is no folder "inc"'],
  [{ sources: ["scr"] }, 'deltalens.json:3:3: sources: there is no file or folder "scr"'],
  [{ runs: { a: { target: "boyler" } } }, 'deltalens.json:4:14: the run "a" has the target boyler'],
])("the mistaken path in %j is an error on its line", (settings, message) => {
  const result = deltalens(folderWith({ "boiler.cpp": BOILER, "deltalens.json": json(settings) }), ["check"]);
  expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("init drafts a run for each program, says what is missing, and overwrites nothing", () => {
  const folder = folderWith({
    "CMakeLists.txt": "add_executable(soc a.cpp)",
    "a.cpp": program("sc_start();", "#include <zlib.h>"),
    "b.cpp": program("sc_start();"),
  });
  expect(deltalens(folder, ["init", "-DW=8"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/a\.cpp:2:1: .*zlib1g-dev/),
  });
  const drafted = () => JSON.parse(readFileSync(join(folder, "deltalens.json"), "utf8"));
  const expected = {
    version: 1,
    defines: ["W=8"],
    runs: { soc: { target: "soc", arguments: [] }, b: { target: "b.cpp", arguments: [] } },
  };
  expect(drafted()).toEqual(expected);
  expect(deltalens(folder, ["init"])).toMatchObject({ status: 2, stdout: expect.stringContaining("2 of 2 programs") });
  expect(drafted()).toEqual(expected);
});

test("a model still finds the data beside its source after init, and in a replay", () => {
  const reads = 'int x = 0; std::ifstream("rom.txt") >> x; sc_assert(x == 7); cout << x; sc_start();';
  const folder = folderWith({
    "cpu/main.cpp": program(reads, "#include <fstream>"),
    "cpu/rom.txt": "7",
    "witness.json": json({ version: 1, schedule: { phases: [] } }),
  });
  expect(deltalens(folder, ["init"]).stdout).toContain("with 1 run");
  expect(deltalens(folder, ["check"]).status).toBe(0);
  expect(deltalens(folder, ["sim", "--replay", "witness.json"])).toMatchObject({ status: 0, stdout: "7" });
});

test("a database larger than any source is found through a link, and Bazel's links hold no designs", () => {
  const entry = { directory: ".", file: "src/top.cpp", command: "c++ -DW=7 src/top.cpp" };
  const folder = folderWith({
    "real/src/top.cpp": program("cout << W;"),
    "real/compile_commands.json": JSON.stringify([entry]) + " ".repeat(17 << 20),
    "cache/copy.cpp": program(""),
  });
  symlinkSync(join(folder, "real/src"), join(folder, "link"), "junction");
  symlinkSync(join(folder, "cache"), join(folder, "real/src/bazel-out"), "junction");
  expect(deltalens(folder, ["sim", "link"])).toMatchObject({ status: 0, stdout: "7" });
});

test("programs on one large library are checked until their budget is spent, and the rest are named", () => {
  const top = program("sc_start();", '#include "large.h"');
  const files = { "large.h": `// ${"-".repeat(1_100_000)}`, "a.cpp": top, "b.cpp": top };
  expect(deltalens(folderWith(files), ["check"]).status).toBe(0);
  const result = deltalens(folderWith({ ...files, "deltalens.json": json({ budgets: { programs: 1 } }) }), ["check"]);
  expect(result).toMatchObject({ status: 3, stdout: expect.stringMatching(/b\.cpp:1:1: .*budgets\.programs/) });
});

test("the first program on each large library is checked, whatever is left of the budget", () => {
  const [one, other] = ["one.h", "other.h"].map((header) => program("sc_start();", `#include "${header}"`));
  const large = `// ${"-".repeat(1_100_000)}`;
  const files = { "one.h": large, "other.h": large, "a.cpp": one, "b.cpp": one, "c.cpp": other, "d.cpp": other };
  const folder = folderWith({ ...files, "deltalens.json": json({ budgets: { programs: 1 } }) });
  const { designs } = deltalens(folder, ["check", "--format", "json"]).json();
  expect(designs.filter(({ elaborated }) => elaborated).map(({ root }) => root)).toEqual(["a.cpp", "c.cpp"]);
});

describe("a design that does not come to an end", () => {
  const budgets = json({ budgets: { elaboration: 1e15 } });

  test.skipIf(process.platform === "win32")("is reported on Ctrl-C", async () => {
    const cwd = folderWith({
      "b.cpp": program("for (volatile int i;;) i = 0;"),
      "deltalens.json": budgets,
      // Node loads it into each thread, and so it tells when the command has begun to wait for the signal.
      "spy.cjs":
        'const { wait } = Atomics; Atomics.wait = (...args) => (require("fs").writeSync(2, "!"), wait(...args));',
    });
    const child = spawn(process.execPath, ["--require", "./spy.cjs", COMMAND, "check"], { cwd });
    let stdout = "";
    child.stdout.on("data", (data) => (stdout += data));
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([130, null]);
    expect(stdout).toMatch(/b\.cpp:1:1: .*interrupted/);
  });

  test("costs only its own result when it fills the heap", () => {
    const hungry = program('for (;;) new sc_signal<int>(sc_gen_unique_name("signal"));');
    const folder = folderWith({
      "a.cpp": BOILER,
      "b.cpp": `${hungry}// ${"-".repeat(5000)}`,
      "deltalens.json": budgets,
    });
    const result = deltalens(folder, ["check"], { NODE_OPTIONS: "--max-old-space-size=200" });
    expect(result).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/\[race\][^]*b\.cpp:1:1: .*out of memory/),
    });
  });
});

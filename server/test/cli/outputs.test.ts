// No command loses a file of the user's.
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { flagsOf } from "../../src/lsp/settings";
import { BOILER, deltalens, folderWith } from "./command";

const STUDY = ["smc", "--runs", "2", "--property", "F<=T boiler.pressure > 3", "--sweep", "T=10ns,50ns"];
const EARLIER = "$comment an earlier trace $end\n";
const CONFLICTED = '{\n  "version": 1,\n  "findings": [\n<<<<<<< HEAD\n';

const contents = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

const program = (body: string) => `#include <systemc.h>\n#include <fstream>\nint sc_main(int, char*[]) { ${body} }`;

test.each([
  [["sim", "--vcd", "boiler.cpp"], "is an input"],
  [["sim", "--vcd", "notes.txt"], "is no trace"],
  [["sim", "--vcd", "link.vcd"], "is no trace"],
  [["sim", "--vcd", "old.vcd", "--", "old.vcd"], "is an input"],
  [["sim", "--vcd", "old.vcd", "--replay", "missing.json"], "cannot read"],
  [["check", "--write-baseline", "boiler.cpp"], "is an input"],
  [["check", "--write-baseline", "package.json"], "is no baseline"],
  [["check", "--write-baseline", "tasks.json"], "is no baseline"],
  [["check", "--write-baseline", "audit.json"], "is no baseline"],
  [[...STUDY, "--plot", "notes.txt"], "is no plot"],
])("%j is refused, and changes nothing", (args, message) => {
  const folder = folderWith({
    "boiler.cpp": BOILER,
    "old.vcd": EARLIER,
    "notes.txt": "mine",
    "package.json": "{}",
    "tasks.json": '// mine\n{ "tasks": [] }',
    "audit.json": '{ "findings": ["mine"] }',
  });
  symlinkSync("notes.txt", join(folder, "link.vcd"));
  const before = contents(folder);
  expect(deltalens(folder, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(contents(folder)).toEqual(before);
});

test.each([
  ['sc_signal<int> s; sc_start(1, SC_NS); asm("nop"); return 0;', 3],
  ['SC_REPORT_ERROR("set-up", "fails"); return 0;', 1],
  ['sc_start(1, SC_NS); std::ifstream stimulus("old.vcd"); return 0;', 2],
])("an earlier trace outlives the run of: %s", (body, status) => {
  const files = { "main.cpp": program(body), "old.vcd": EARLIER };
  const folder = folderWith(files);
  expect(deltalens(folder, ["sim", "--vcd", "old.vcd"]).status).toBe(status);
  expect(contents(folder)).toEqual(files);
});

test("an earlier output is replaced, whatever its name, and a link to it stays", () => {
  const folder = folderWith({ "boiler.cpp": BOILER, "run.out": EARLIER, "accepted.json": CONFLICTED });
  symlinkSync("run.out", join(folder, "latest"));
  expect(deltalens(folder, ["sim", "--vcd", "latest"]).status).toBe(0);
  expect(deltalens(folder, ["check", "--write-baseline", "accepted.json"]).status).toBe(0);
  expect(lstatSync(join(folder, "latest")).isSymbolicLink()).toBe(true);
  expect(contents(folder)).toEqual({
    "boiler.cpp": BOILER,
    "run.out": expect.stringContaining("$enddefinitions"),
    latest: expect.any(String),
    "accepted.json": expect.stringContaining("fingerprint"),
  });
});

test("a study takes the editor's settings, and its CSV holds no formula", () => {
  const folder = folderWith({ "boiler.cpp": BOILER.replace("pressure = 0", "pressure = START") });
  const flags = flagsOf({ defines: ["START=-5"] }, [folder]);
  const study = ["smc", "--runs", "2", "--property", "-boiler.pressure > 0", "--format", "csv", ...flags];
  expect(deltalens(folder, study).stdout).toContain("\n'-boiler.pressure > 0,1,");
});

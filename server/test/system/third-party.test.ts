// Holds the expected outputs of the third-party models to the real libraries, which each program's first line names.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { asDesign, programsIn } from "../library/programs";

const run = promisify(execFile);
const FLAGS = ["-std=c++17", "-w", "-DSPDLOG_COMPILED_LIB"];
/** Those in `installed` also use header-only libraries, which the quick suite does not have. */
const PROGRAMS = ["test-fixtures/third-party", "test-fixtures/third-party/installed"].flatMap(programsIn);

test.each(PROGRAMS)("$name has its expected output with the real library", async ({ path, output }) => {
  const [links] = readFileSync(path, "utf8").split("\n");
  const libraries = links.replace("// Links: ", "").split(" ");
  const cwd = folderWith({});
  await run("g++", [...FLAGS, path, "-o", "program", ...libraries.map((name) => `-l${name}`)], { cwd });
  expect((await run(join(cwd, "program"), { cwd, env: { TZ: "UTC" } })).stdout).toBe(output);
});

const WITH_REAL_HEADERS = PROGRAMS.filter(({ name }) =>
  ["boost.cpp", "spdlog.cpp", "spdlog-formats.cpp"].includes(name),
);

test.each(WITH_REAL_HEADERS)("$name runs beside the installed Boost and fmt", ({ path, output }) => {
  const { stdout, stderr } = deltalens(folderWith({ "main.cpp": asDesign(path) }), ["sim", "main.cpp"]);
  expect({ stdout, stderr }).toEqual({ stdout: output, stderr: "" });
});

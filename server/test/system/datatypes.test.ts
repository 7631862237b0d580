// The outputs that the quick tests expect of the data types and TLM are those of Accellera's library.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { DATATYPE_PROGRAMS } from "../datatypes/programs";

test.each(DATATYPE_PROGRAMS)("$name", ({ source, expected }) => {
  const binary = join(folderWith({}), "model");
  execFileSync("g++", ["-std=c++17", "-w", source, "-lsystemc", "-o", binary]);
  expect(execFileSync(binary, { encoding: "latin1", stdio: "pipe" })).toBe(readFileSync(expected, "latin1"));
});

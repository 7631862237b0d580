// Our own front end takes for granted that a program compiles, so g++ must say that the conditions are valid C++.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { instrumented, MODELS, racesOf } from "../pairs/real-models";

test("g++ compiles the condition of each race where its names are in scope", async () => {
  const sources: string[] = [];
  for (const model of MODELS) for (const race of await racesOf(model)) sources.push(instrumented(model, race));
  // One unit reads the headers only once.
  const includes = new Set(
    sources.flatMap((source) => source.split("\n").filter((line) => line.startsWith("#include"))),
  );
  const parts = sources.map((source, index) => `namespace model${index} {\n${source}}\n`);
  const folder = folderWith({ "all.cpp": ["#define SC_INCLUDE_FX", ...includes, ...parts].join("\n") });
  const flags = ["-std=c++17", "-w", "-fsyntax-only", "-fno-access-control"];
  expect(execFileSync("g++", [...flags, "all.cpp"], { cwd: folder, encoding: "utf8" })).toBe("");
});

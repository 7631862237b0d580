// Our own front end takes for granted that a program compiles, so g++ must say that the conditions are valid C++.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { instrumented, MODELS, racesOf } from "../pairs/real-models";

/** The others add time, and no further way to write a condition. */
const CHOSEN = MODELS.filter(
  ({ file, globals, players, pairsIn }) => globals ?? players ?? pairsIn ?? file.endsWith("agc-fixed"),
);

test("g++ compiles conditions over containers, calls and the locals of two threads", async () => {
  const sources: string[] = [];
  for (const model of CHOSEN) for (const race of await racesOf(model)) sources.push(instrumented(model, race));
  // One unit reads the headers only once.
  const includes = new Set(
    sources.flatMap((source) => source.split("\n").filter((line) => line.startsWith("#include"))),
  );
  const parts = sources.map((source, index) => `namespace model${index} {\n${source}}\n`);
  const folder = folderWith({ "all.cpp": ["#define SC_INCLUDE_FX", ...includes, ...parts].join("\n") });
  const flags = ["-std=c++17", "-w", "-fsyntax-only", "-fno-access-control"];
  expect(execFileSync("g++", [...flags, "all.cpp"], { cwd: folder, encoding: "utf8" })).toBe("");
});

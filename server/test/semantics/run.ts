// Runs plain C++ on our runtime.
import { readdirSync } from "node:fs";
import path from "node:path";
import { linkProgram } from "../../src/frontend/lowering/program";
import { runConstant } from "../../src/execution/constant-runner";
import { installLibc } from "../../src/execution/libc";
import { Machine } from "../../src/execution/machine";
import { disk } from "../../src/base/source/disk";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

const LANGUAGE = path.resolve("test-fixtures/language");

/** Programs that check themselves: see `expect.h` beside them. Each with the standard that its name asks for. */
export const languagePrograms = readdirSync(LANGUAGE)
  .filter((name) => !name.endsWith(".h"))
  .map((name) => [
    name,
    path.join(LANGUAGE, name),
    name.endsWith(".c") ? "gnu17" : name.endsWith(".20.cpp") ? "gnu++20" : "gnu++17",
  ]);

/** `files` lie over the disk. */
export async function link(sources, files = {}, options = {}) {
  const parser = await UnitParser.create(new MemoryFileSystem(files, disk));
  return linkProgram(
    sources.map((source) => parser.parse(source, { includes: [], defines: [], ...options })),
    runConstant,
  );
}

/** What the program prints, and then why it stopped, if it did. */
export function run(program) {
  let output = "";
  const machine = new Machine(program, { mode: "plain", host: { write: (_, text) => (output += text) } });
  installLibc(machine);
  for (const fn of [...program.startUp(), program.findFunction("main")]) {
    const outcome = machine.evaluate(fn);
    if (outcome.kind !== "returned") return `${output}${outcome.kind}: ${outcome.reason ?? outcome.message}`;
  }
  return output;
}

// The injection grammar, run by the tokenizer that VS Code uses, inside a small stand-in for its C++ grammar.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

test("colours SystemC's macros, types and calls, and nothing else", () => {
  const runner = require.resolve("vscode-tmgrammar-test/dist/unit.js");
  const args = [runner, "--grammar", "syntaxes/test/cpp.json", "syntaxes/test/module.cpp"];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stdout).toContain("run successfuly");
  expect(status).toBe(0);
});

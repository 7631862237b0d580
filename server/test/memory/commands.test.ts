// What `sim` and `verify` say of a model that misuses memory.
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith, writeFiles } from "../cli/command";
import { sourceOf } from "./cases";

const fixture = (name: string) => resolve(`test-fixtures/memory/${name}.cpp`);

test.each([
  ["payload-deleted-before-response", "ok-payload-deleted-after-response", "use-after-free", 1],
  ["byte-offset-added-to-word-pointer", "ok-byte-offset-added-to-byte-pointer", "out-of-bounds", 1],
  ["interconnect-offset-never-set", "ok-interconnect-offset-starts-at-zero", "uninitialised-read", 0],
])("sim says what is wrong with %s, and goes on", (faulty, repaired, rule, status) => {
  const cwd = folderWith({});
  const run = deltalens(cwd, ["sim", fixture(faulty)]);
  expect(run).toMatchObject({
    status,
    stderr: expect.stringContaining(`(${rule})`),
    stdout: expect.stringMatching(/./),
  });
  expect(deltalens(cwd, ["sim", fixture(repaired)])).toMatchObject({ status: 0, stderr: "" });
});

test("sim sees a late fault only with --check-memory", () => {
  const run = "for (int i = 0; i < 50000; i++) wait(1, SC_NS);\n regs[1 + one] = 1;";
  const cwd = folderWith({ "late.cpp": sourceOf({ members: "int regs[2], next;", run }) });
  expect(deltalens(cwd, ["sim", "late.cpp"])).toMatchObject({ status: 0, stderr: "" });
  expect(deltalens(cwd, ["sim", "late.cpp", "--check-memory"]).stderr).toContain("out-of-bounds");
});

test("verify names the rule, and its witness replays", () => {
  const run = "wait(1, SC_NS);\n int x;\n if (rand() != 77) x = 1;\n cout << x;";
  const cwd = folderWith({ "rare.cpp": sourceOf({ run }).replace(/auto top.*/, 'Top top("top");') });
  const { verdict, findings } = deltalens(cwd, ["verify", "rare.cpp", "--format", "json"]).json();
  expect({ verdict, findings }).toMatchObject({ verdict: "unsafe", findings: [{ rule: "uninitialised-read" }] });
  writeFiles(cwd, { "witness.json": JSON.stringify(findings[0]) });
  const replay = deltalens(cwd, ["sim", "rare.cpp", "--replay", "witness.json"]);
  expect(replay).toMatchObject({ status: 134, stderr: expect.stringContaining("nothing has written 'x'") });
});

// How the findings of a design are merged.
import { expect, test } from "vitest";
import type { Finding } from "../../src/rules/finding";
import { MemoryFileSystem } from "../../src/source/file-system";
import { Collector } from "../../src/workspace/collector";
import { loadConfiguration } from "../../src/workspace/configuration";

const at = (start: number, message: string, provisional = false): Finding => ({
  rule: "assertion",
  message,
  span: { file: "/a.cpp", start, end: start + 1 },
  related: [],
  provisional,
});

async function collect(...findings: Finding[]) {
  const collector = new Collector(await loadConfiguration(new MemoryFileSystem(), undefined, {}), () => "a;\nb;\n");
  for (const finding of findings) collector.add(finding);
  collector.dropProvisional();
  return collector.findings().map(({ message }) => message);
}

test("a fault that instances share is shown once, in the order of the source", async () => {
  expect(await collect(at(3, "'x.run' fails"), at(3, "'y.run' fails"), at(0, "'y.run' stops"))).toEqual([
    "'y.run' stops",
    "'x.run' fails",
  ]);
});

test("a provisional finding gives way to its twin, and goes without one", async () => {
  expect(await collect(at(0, "'guess' fails", true), at(3, "'guess' stops", true), at(0, "'proof' fails"))).toEqual([
    "'proof' fails",
  ]);
});

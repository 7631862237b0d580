// How the findings of a design are merged.
import { expect, test } from "vitest";
import type { Finding } from "../../src/diagnostics/rules/finding";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { Collector } from "../../src/pipeline/collector";
import { loadConfiguration } from "../../src/project/configuration";

const at = (start: number, message: string): Finding => ({
  rule: "assertion",
  message,
  span: { file: "/a.cpp", start, end: start + 1 },
  related: [],
});

async function collect(...findings: Finding[]) {
  const collector = new Collector(await loadConfiguration(new MemoryFileSystem(), undefined, {}), () => "a;\nb;\n");
  for (const finding of findings) collector.add(finding);
  return collector.findings().map(({ message }) => message);
}

test("a fault that instances share is shown once, in the order of the source", async () => {
  expect(await collect(at(3, "'x.run' fails"), at(3, "'y.run' fails"), at(0, "'y.run' stops"))).toEqual([
    "'y.run' stops",
    "'x.run' fails",
  ]);
});

// The protocol's thread outlives its worker.
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Analyser } from "../../src/lsp/analyser";
import type { Result } from "../../src/editor/workspace";
import { BOILER, COMMAND, folderWith } from "../cli/command";

/** The real worker, of which the first `deaths` end at their first message. */
function analyserThatDies(deaths: number) {
  const folder = folderWith({
    "boiler.cpp": BOILER,
    "worker.js": `const { appendFileSync, statSync } = require("node:fs");
      appendFileSync(__dirname + "/starts", "x");
      if (statSync(__dirname + "/starts").size > ${deaths}) require(${JSON.stringify(COMMAND)});
      else require("node:worker_threads").parentPort.on("message", () => process.exit(9));`,
  });
  const change = { texts: [[join(folder, "boiler.cpp"), BOILER]] } as const;
  const seen = { results: [] as Result[], log: [] as string[], failures: 0 };
  const analyser = new Analyser(join(folder, "worker.js"));
  onTestFinished(() => analyser.stop());
  analyser.listen({
    result: (result) => seen.results.push(result),
    log: (text) => seen.log.push(text),
    failed: () => seen.failures++,
    changedOnDisk: () => undefined,
    everything: () => change,
  });
  const findsRace = async () => {
    await vi.waitUntil(() => seen.results.at(-1)?.kind === "settled", { timeout: 100_000 });
    expect(seen.results.findLast((result) => result.kind === "report")!.report.findings).toMatchObject([
      { rule: "race" },
    ]);
  };
  return { analyser, seen, findsRace, edit: () => analyser.change(change) };
}

test("a worker that dies is replaced, and its work done again", async () => {
  const { seen, edit, findsRace } = analyserThatDies(1);
  edit();
  await findsRace();
  expect(seen.log).toContain("The analysis worker ended with status 9");
});

test("after a second death it waits for the next edit, and still answers", async () => {
  const { analyser, seen, edit, findsRace } = analyserThatDies(2);
  edit();
  await vi.waitUntil(() => seen.failures === 1, { timeout: 100_000 });
  expect(await analyser.ask({ about: "lastEdit" })).toBeNull();
  edit();
  await findsRace();
});

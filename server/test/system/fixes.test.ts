// Fixed programs build against Accellera's kernel, and print there what their titles promise.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { clocked, repairsOf } from "../fixes/repair";

function printedBy(text: string): string {
  const folder = mkdtempSync(path.join(tmpdir(), "deltalens-"));
  const [source, binary] = [path.join(folder, "design.cpp"), path.join(folder, "design")];
  try {
    writeFileSync(source, text);
    execFileSync("g++", ["-std=c++17", "-Werror=narrowing", source, "-lsystemc", "-o", binary]);
    return execFileSync(binary, { encoding: "utf8", stdio: "pipe" }).trim();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// At each of seven edges `d` is 0, 1, … 6. The count is as much before `tick`, and one more after it.
const READS_FIRST = "91";
const WRITES_FIRST = "112";

test("each kind of fix gives the result of the order that it names", async () => {
  const source = clocked(
    `
  sc_signal<sc_uint<8>> d;
  unsigned count = 0, sum = 0;
  void tick() { for (;;) { wait(); ++count; d = d.read() + 1; } }
  void add() { sum += d.read() * count; }
  SC_CTOR(M) { SC_THREAD(tick); sensitive << clk.pos(); SC_METHOD(add); sensitive << clk.pos(); }`,
    "m.sum",
  );
  const { titles, textWith } = await repairsOf(source);
  expect(printedBy(source)).toBe(READS_FIRST);
  expect(titles.map((title) => [title, printedBy(textWith(title))])).toEqual([
    ["Run 'add' first: wait(SC_ZERO_TIME) in 'tick' (same result as today)", READS_FIRST],
    ["Make 'count' an sc_signal: 'add' reads it as if it ran first (same result as today)", READS_FIRST],
    ["Run 'tick' first: delay 'add' with next_trigger(SC_ZERO_TIME)", WRITES_FIRST],
  ]);
});

// Builds small racy programs, and applies the fixes that are offered for them.
import { basename } from "node:path";
import { expect } from "vitest";
import type { Fix } from "../../src/diagnostics/rules/finding";
import { check } from "../pipeline/check";

type Files = Record<string, string>;

const named = (sources: string | Files): Files => (typeof sources === "string" ? { "design.cpp": sources } : sources);

/** A module `M` with a port `clk`, on a test bench that prints `printed` after seven rising edges. */
export const clocked = (members: string, printed: string) => `#include <systemc.h>
SC_MODULE(M) {
  sc_in<bool> clk;${members}
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  M m("m");
  m.clk(clk);
  sc_start(65, SC_NS);
  cout << ${printed} << endl;
  return 0;
}
`;

function applied(sources: string | Files, { edits }: Fix): Files {
  const files = { ...named(sources) };
  for (const { span, text } of edits.toSorted((a, b) => b.span.start - a.span.start)) {
    const name = basename(span.file);
    files[name] = files[name]!.slice(0, span.start) + text + files[name]!.slice(span.end);
  }
  return files;
}

export async function racesIn(sources: string | Files) {
  return (await check(sources)).filter(({ rule }) => rule === "race");
}

/** The first race's fixes. `filesWith` gives the files after the one whose title has these words. */
export async function repairsOf(sources: string | Files) {
  const [race] = await racesIn(sources);
  expect(race, "the program has a race").toBeDefined();
  const { fixes = [], whyNoFix } = race!;
  const titles = fixes.map(({ title }) => title);
  const filesWith = (words: string) => {
    expect(titles, whyNoFix).toContainEqual(expect.stringContaining(words));
    return applied(
      sources,
      fixes.find(({ title }) => title.includes(words))!,
    );
  };
  return { fixes, titles, whyNoFix, filesWith, textWith: (words: string) => filesWith(words)["design.cpp"]! };
}

// Holds the iterator rules' findings to the comments in a source: `// !rule` on each line that is due one.
import { expect } from "vitest";
import { check } from "../pipeline/check";

const RULES: Record<string, string> = {
  invalid: "invalid-iterator",
  range: "iterator-range",
  mismatch: "mismatched-iterator",
};

export const PRELUDE = "#include <systemc.h>\n#include <bits/stdc++.h>\nusing namespace std;\n";

/** Any other warning, and any code that was not analysed, fails the test too. */
export async function expectMarked(code: string, allowed: readonly string[] = []) {
  const lines = (PRELUDE + code).split("\n");
  const findings = await check(lines.join("\n"));
  const due = lines.flatMap((line) => {
    const rule = RULES[/\/\/ !(\w+)/.exec(line)?.[1] ?? ""];
    return rule ? `${rule}: ${line.trim()}` : [];
  });
  const found = findings
    .filter(({ rule, severity }) => (severity !== "information" || rule === "not-analysed") && !allowed.includes(rule))
    .map(({ rule, line, message }) => `${rule}: ${rule === "not-analysed" ? message : lines[line - 1]!.trim()}`);
  expect(found).toEqual(due);
  return findings;
}

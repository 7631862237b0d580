// The page of the race view.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { page } from "../src/html";
import { racePage } from "../src/race-page";
import { commandText } from "../src/shell";
import { history, partingColumn } from "../src/waveforms";

const location = { uri: "file:///a.cpp", range: { start: { line: 4, character: 2 }, end: { line: 4, character: 3 } } };
const write = (process: string, name: string, value: string) => ({
  process,
  text: `writes ${name}`,
  location,
  writes: { name, value },
});

function raceOn(name: string) {
  const orders = [
    { first: "top.a", steps: [write("top.a", name, "2"), write("top.b", name, "4")], after: [{ name, value: "4" }] },
    { first: "top.b", steps: [write("top.b", name, "2"), write("top.a", name, "3")], after: [{ name, value: "3" }] },
  ];
  return {
    id: name,
    rule: "race",
    design: { name, root: "/a.cpp", run: undefined },
    message: name,
    variables: [name],
    processes: ["top.a", "top.b"].map((process) => ({ name: process, location })),
    condition: "They commute exactly when",
    predicate: name,
    trace: { time: "10 ns", delta: 1, inputs: [], before: [{ name, value: "1" }], orders, consequence: name },
    fixes: [{ title: name, hunks: [{ location, lines: [{ kind: "added" as const, text: name }] }] }],
    isSeekingFixes: false,
    waveforms: {} as any,
  };
}

const answerOn = (name: string) => ({ race: raceOn(name), among: [name, "other"].map((id) => ({ id, label: name })) });

describe("the race view", () => {
  test("keeps the user's text as text, under a policy that allows no script", () => {
    const source = page("", racePage(answerOn(`"><img src=x>`), true));
    expect(source).not.toContain("<img");
    expect(source).toContain("&#34;&#62;&#60;img src=x&#62;");
    expect(source).toMatch(/default-src 'none'; style-src 'nonce-[\w-]+'"/);
  });

  test("offers to write files only in a trusted workspace", () => {
    expect(racePage(answerOn("x"), true).source).toContain("saveWitness");
    expect(racePage(answerOn("x"), false).source).not.toContain("saveWitness");
  });

  test("recalls a race of which nothing is known, and offers nothing for it", () => {
    const { source } = racePage({ among: [], fate: { kind: "unknown", reason: "<closed>" } }, true, raceOn("x"));
    expect(source).toMatch(/not known[^]*&#60;closed&#62;[^]*top<wbr \/>\.a<wbr \/> first/);
    expect(source).not.toMatch(/is gone|saveWitness|applyFix/);
  });

  test("marks the write from which the waveforms differ for good", () => {
    const { before, orders } = raceOn("x").trace;
    const [a, b] = orders.map((order) => history("x", before, order, 4));
    expect(a).toEqual(["1", "2", "4", "4"]);
    expect(partingColumn(a, b)).toBe(2);
    expect(partingColumn(["1", "2", "5"], ["1", "3", "5"])).toBe(3);
  });
});

test.skipIf(process.platform === "win32")("a shell takes each argument of a command to copy as it is", () => {
  const args = ["my model.cpp", "it's", "$(echo no)", "`echo no`;", '--define=A="b"', "*"];
  const printed = execFileSync("sh", ["-c", commandText(["printf", "%s\\n", ...args])], { encoding: "utf8" });
  expect(printed.trimEnd().split("\n")).toEqual(args);
});

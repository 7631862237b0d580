// The page of the race view.
import { describe, expect, test } from "vitest";
import { page } from "../src/html";
import { racePage } from "../src/race-page";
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
    message: name,
    variables: [name],
    processes: ["top.a", "top.b"].map((process) => ({ name: process, location })),
    condition: "They commute exactly when",
    predicate: name,
    trace: { time: "10 ns", delta: 1, inputs: [], before: [{ name, value: "1" }], orders, consequence: name },
    fixes: [name],
    hasWitness: true,
  };
}

describe("the race view", () => {
  test("keeps the user's text as text, under a policy that allows no script", () => {
    const source = page("", racePage(raceOn(`"><img src=x>`), true));
    expect(source).not.toContain("<img");
    expect(source).toContain("&#34;&#62;&#60;img src=x&#62;");
    expect(source).toMatch(/default-src 'none'; style-src 'nonce-[\w-]+'"/);
  });

  test("offers to write files only in a trusted workspace", () => {
    expect(racePage(raceOn("x"), true).source).toContain("saveWitness");
    expect(racePage(raceOn("x"), false).source).not.toContain("saveWitness");
  });

  test("marks the write from which the waveforms differ for good", () => {
    const { before, orders } = raceOn("x").trace;
    const [a, b] = orders.map((order) => history("x", before, order, 4));
    expect(a).toEqual(["1", "2", "4", "4"]);
    expect(partingColumn(a, b)).toBe(2);
    expect(partingColumn(["1", "2", "5"], ["1", "3", "5"])).toBe(3);
  });
});

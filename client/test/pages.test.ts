// The pages of the race view and the block diagram.
import { describe, expect, test } from "vitest";
import { blocksAndWires, diagramPage } from "../src/diagram-page";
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

const entry = (name: string, role: string, more = {}): any => ({
  name,
  parent: name.includes(".") ? name.slice(0, name.lastIndexOf(".")) : undefined,
  kind: role,
  role,
  location,
  channels: [],
  sensitivity: [],
  findings: [],
  ...more,
});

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

describe("the block diagram", () => {
  const hierarchy = {
    entries: [
      entry("clk", "channel"),
      entry("top", "module", { className: "Top<int>" }),
      entry("top.clk", "port", { direction: "in", channels: ["clk"] }),
      entry("top.link", "channel"),
      entry("top.source", "module"),
      entry("top.source.out", "port", { direction: "out", channels: ["top.link"] }),
      entry("top.source.clk", "port", { direction: "in", channels: ["clk"] }),
      entry("top.source.run", "process"),
      entry("top.watch", "process", { sensitivity: ["top.link"] }),
    ],
    races: [{ id: "r", processes: ["top.source.run", "top.watch"] as const, variables: ["count"] }],
  };

  test("connects a module's children, reaches outer channels through its ports, and draws races in", () => {
    const { wires } = blocksAndWires(hierarchy, "top");
    expect(wires.map(({ from, to, kind }) => `${from} ${kind} ${to}`)).toEqual([
      "top.source binding top.link",
      "top.clk binding top.source",
      "top.link sensitivity top.watch",
      "top.source race top.watch",
    ]);
  });

  test("places every block, and escapes its caption", () => {
    const { source } = diagramPage(hierarchy, undefined);
    expect(source.match(/<rect x="\d/g)).toHaveLength(2);
    expect(source).toContain("Top&#60;int&#62;");
  });
});

// Whatever is bound to whatever, the schematic is a proper one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { schematicOf } from "../src/design/buses";
import { netlistOf, stacksIn } from "../src/design/netlist";
import { place } from "../src/design/placement";
import { layOut } from "./designs";

const MODULES = ["outside", "top", ...[0, 1, 2, 3, 4].map((index) => `top.m${index}`), "top.m0.inner"];
const entryOf = (name: string, role: string, more = {}): any => {
  const path = name.split(".");
  return { name, label: path.pop(), parent: path.join(".") || undefined, role, type: role, findings: [], ...more };
};

const port = fc.record({
  module: fc.constantFrom(...MODULES),
  carries: fc.constantFrom("data", "data", "calls", "transactions"),
  direction: fc.constantFrom("in", "out", "inout"),
  links: fc.array(fc.nat(100), { maxLength: 2 }),
});

const hierarchies = fc.array(port, { minLength: 4, maxLength: 40, size: "max" }).map((ports) => {
  const fixed = [
    ...MODULES.map((name) => entryOf(name, "module")),
    ...["far", "top.a", "top.b", "top.c", "top.m1.deep"].map((name) => entryOf(name, "signal")),
    entryOf("top.clk", "signal", { duty: "clock" }),
    entryOf("top.fifo", "channel"),
  ];
  const names = [...fixed.map(({ name }) => name), ...ports.map(({ module }, index) => `${module}.p${index}`)];
  const nameAt = (index: number) => names[index % names.length];
  const entries = ports.map(({ links, ...flow }, index) =>
    entryOf(names[fixed.length + index], "port", {
      port: { ...flow, links: links.map(nameAt), ends: [], state: "bound" },
    }),
  );
  const uses = { reads: ports[0].links.map(nameAt), drives: ports[1].links.map(nameAt), calls: ["top.fifo"] };
  const processes = [entryOf("top.run", "process", { uses }), entryOf("top.m2.run", "process")];
  const race = { id: "race", processes: ["top.run", "top.m2.run"] as const, variables: ["count"] };
  return { entries: [...fixed, ...entries, ...processes], races: [race] };
});

const spots = (points: readonly any[]) => new Set(points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`));
const between = (a: any, b: any) => ({
  x: Math.min(a.x, b.x),
  y: Math.min(a.y, b.y),
  width: Math.abs(a.x - b.x),
  height: Math.abs(a.y - b.y),
});
const meet = (a: any, b: any) =>
  a.x + 0.1 < b.x + b.width && b.x + 0.1 < a.x + a.width && a.y + 0.1 < b.y + b.height && b.y + 0.1 < a.y + a.height;

test("blocks lie apart, and wires are orthogonal, end at their pins and cross no block", async () => {
  const check = async (hierarchy, hasBuses: boolean, hasStacks: boolean) => {
    const schematic = schematicOf(netlistOf(hierarchy, "top", hasStacks ? stacksIn(hierarchy, "top") : []), hasBuses);
    const placement = await place(schematic, layOut);
    const boxes = [...placement.boxes.values()];
    expect(boxes.filter((box) => boxes.some((other) => other !== box && meet(box, other)))).toEqual([]);
    expect(
      boxes.filter(
        ({ x, y, width, height }) => x < 0 || y < 0 || x + width > placement.width || y + height > placement.height,
      ),
    ).toEqual([]);
    for (const bus of schematic.buses.filter(({ style, pins }) => style === "wired" && pins.length > 1)) {
      const lines = placement.routes.get(bus)!.map(({ points }) => points);
      const tips = bus.pins.map((pin) => {
        const { x, y, lead } = placement.pins.get(pin)!;
        return { x: pin.isSource ? x + lead : x - lead, y };
      });
      expect(spots(lines.flatMap((line) => [line[0], line.at(-1)]))).toEqual(spots(tips));
      const pieces = lines.flatMap((line) => line.slice(1).map((point, at) => between(point, line[at])));
      expect(pieces.filter(({ width, height }) => Math.min(width, height) > 0.1)).toEqual([]);
      expect(pieces.filter((piece) => boxes.some((box) => meet(piece, box)))).toEqual([]);
    }
  };
  await fc.assert(fc.asyncProperty(hierarchies, fc.boolean(), fc.boolean(), check), {
    seed: 18,
    numRuns: 25,
    endOnFailure: true,
  });
});

// For all of Accellera's examples, the tree's bindings and the diagram's wires are those of the real kernel.
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { schematicOf } from "../../../client/src/design/buses";
import { netlistOf } from "../../../client/src/design/netlist";
import { addTo } from "../../src/base/groups";
import { disk } from "../../src/base/source/disk";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import type { Hierarchy } from "../../src/lsp/protocol";
import { LiveDesign } from "../../src/pipeline/live-design";
import { startOfFile } from "../../src/pipeline/places";
import { Project } from "../../src/pipeline/project";
import { createServices } from "../../src/pipeline/services";
import { summariseObjects } from "../../src/pipeline/structure/objects";
import { loadConfiguration } from "../../src/project/configuration";
import { folderWith } from "../cli/command";
import { accelleraExamples } from "./accellera";
import { nativeBuilder } from "./kernel-bindings";

/** Where each port's wires lead, followed through the diagrams of all levels. */
function endsOfWires(hierarchy: Hierarchy): Map<string, string[]> {
  const { entries } = hierarchy;
  const wires = new Map<string, string[]>();
  for (const module of [undefined, ...entries.filter(({ role }) => role === "module").map(({ name }) => name)]) {
    for (const { nets, pins } of schematicOf(netlistOf(hierarchy, module), true).buses) {
      const drawn = new Set(pins.flatMap(({ contacts }) => contacts));
      for (const { hub, contacts } of nets)
        for (const { entry } of contacts.filter((each) => drawn.has(each)))
          if (entry.port && entry !== hub) addTo(wires, entry.name, hub.name);
    }
  }
  const leavesOf = (name: string): string[] => wires.get(name)?.flatMap(leavesOf) ?? [name];
  const outer = new Set(
    entries.flatMap(({ name, port }) =>
      (wires.get(name) ?? []).filter(
        (hub) => entries.find((each) => each.name === hub)!.port?.direction === port!.direction,
      ),
    ),
  );
  const ports = entries.filter(({ port }) => port);
  const ends = ports.map(({ name, port }) => {
    const leaves = leavesOf(name);
    // An export that its own module serves has no wire inside it.
    const served = (leaf: string) => ports.find((each) => each.name === leaf)?.parent ?? leaf;
    if (port!.carries !== "transactions") return leaves.map(served);
    return ports
      .filter((other) => other.port!.direction !== port!.direction && !outer.has(other.name))
      .filter((other) => leavesOf(other.name).some((leaf) => leaves.includes(leaf)))
      .map((other) => other.name);
  });
  return new Map(ports.map(({ name }, index) => [name, ends[index].sort()]));
}

test("the tree and the diagram of each of Accellera's examples have the kernel's bindings", async () => {
  const examples = accelleraExamples("sysc", "tlm", "build-unix");
  const parser = await UnitParser.create(disk);
  const configuration = await loadConfiguration(disk, undefined, {});
  const { designs } = new Project(parser, configuration, [join(examples, "sysc"), join(examples, "tlm")]);
  const programs = designs.filter(({ kind }) => kind === "program");
  expect(programs).toHaveLength(33);
  const answers = programs.map(await nativeBuilder(folderWith({})));

  const services = createServices(parser, undefined!);
  const unbuilt: string[] = [];
  const counts = { data: 0, calls: 0, transactions: 0 };
  for (const [index, sources] of programs.entries()) {
    const live = new LiveDesign(services, configuration, sources);
    live.update();
    const entries: any[] = [...summariseObjects(live.whole!.design, startOfFile(sources.root))];
    const { roles, ends } = await answers[index];
    const example = relative(examples, sources.root);
    const named = (...wanted: string[]) => entries.filter(({ role }) => wanted.includes(role)).map(({ name }) => name);
    const kernels = [...roles].filter(([, role]) => role !== "other").map(([name]) => name);
    expect.soft(named("module", "port", "signal", "channel").sort(), example).toEqual(kernels.sort());

    const ports = entries.filter(({ port }) => port);
    if (!live.whole!.design.elaborated && ports.length > 0) {
      unbuilt.push(example);
      expect.soft(new Set(ports.map(({ port }) => port.state)), example).toEqual(new Set(["unknown"]));
      continue;
    }
    expect.soft(new Map(ports.map(({ name, port }) => [name, port.ends.toSorted()])), example).toEqual(ends);
    expect.soft(endsOfWires({ entries, races: [] }), `the diagrams of ${example}`).toEqual(ends);
    for (const { port } of ports) counts[port.carries] += port.ends.length;
  }
  // It builds on the internals of Accellera's library.
  expect(unbuilt).toEqual(["sysc/2.1/specialized_signals/main.cpp"]);
  console.info("bindings", counts);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(10);
});

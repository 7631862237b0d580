// Tells clocks and resets from other signals by how they are wired, so that a schematic can leave out their wires.
import { addTo } from "../../base/groups";
import { hasTag } from "../../ir/layout";
import { Connections } from "../../kernel/elaboration/connections";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import type { Signal, SimObject } from "../../kernel/model";
import type { ObjectSummary } from "./summaries";

/** A signal that one module sends to fewer others is part of their protocol. */
const FEWEST_RESET = 3;

/** The edge of a handshake triggers one module, and another drives it. That of a clock reaches more, or comes from outside. */
function isClock(design: Design, { channel, posedge, negedge }: Signal, isDriven: boolean): boolean {
  const triggered = [posedge, negedge].flatMap((edge) => (edge ? [...edge.staticMethods, ...edge.staticThreads] : []));
  return (
    hasTag(completeObject(design, channel)?.type, "clock") ||
    triggered.some(({ kind, parent }) => !isDriven || kind === "cthread" || parent !== triggered[0]!.parent)
  );
}

export function dutiesOf(design: Design): Map<SimObject, ObjectSummary["duty"]> {
  const { channels, ports } = design.simulation.hierarchy;
  const connections = Connections.of(design);
  const driven = new Set<SimObject>();
  const readers = new Map<SimObject, (SimObject | undefined)[]>();
  for (const port of ports.filter(({ destroyed }) => !destroyed)) {
    for (const end of connections.endsOf(port)) {
      if (connections.flowOf(port)?.direction === "in") addTo(readers, end, port.parent);
      else driven.add(end);
    }
  }
  const bits = channels.flatMap(({ signal, destroyed }) => (signal?.posedge && !destroyed ? signal : []));
  const duties = new Map<SimObject, ObjectSummary["duty"]>();
  for (const signal of bits) {
    if (signal.resets.length > 0) duties.set(signal.channel, "reset");
    else if (isClock(design, signal, driven.has(signal.channel))) duties.set(signal.channel, "clock");
  }
  // A reset that processes only test is known by its reach: it goes to most of the modules that have a clock.
  const clocked = new Set(
    [...duties].flatMap(([channel, duty]) => (duty === "clock" ? (readers.get(channel) ?? []) : [])),
  );
  for (const { channel } of bits.filter((signal) => !duties.has(signal.channel))) {
    const reach = new Set(readers.get(channel)?.filter((module) => clocked.has(module))).size;
    const fewest = driven.has(channel) ? FEWEST_RESET : FEWEST_RESET - 1;
    if (reach >= fewest && 2 * reach > clocked.size) duties.set(channel, "reset");
  }
  return duties;
}

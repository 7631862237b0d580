// Orders the components of a design by the signals between them.
import { stronglyConnected } from "../../base/graphs";
import { addTo } from "../../base/groups";
import type { DesignView } from "../effects/design-view";
import type { Part } from "./part";

/** Components that must be run together, since what one does can come back to it through the others. */
export interface Cluster {
  readonly parts: readonly Part[];
  /** The signals that it reads and does not write, by name. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** No cluster reads what a later one writes. */
export function clustersOf(parts: readonly Part[], view: DesignView): Cluster[] {
  const drivers = new Map<string, Part>();
  for (const part of parts) for (const signal of part.wiring.outputs) drivers.set(signal, part);
  const successors = new Map<Part, Part[]>();
  for (const reader of parts) {
    for (const signal of reader.wiring.inputs) {
      const driver = drivers.get(signal);
      if (!driver) continue;
      addTo(successors, driver, reader);
      if (!view.signalNamed(signal)?.isPlayable) addTo(successors, reader, driver);
    }
  }
  const printers = parts.filter(({ prints }) => prints);
  printers.forEach((part, index) => addTo(successors, part, printers.at(index - 1)!));

  return stronglyConnected(parts, (part) => successors.get(part) ?? []).map((members) => {
    const outputs = new Set(members.flatMap(({ wiring }) => [...wiring.outputs]));
    const inputs = new Set(members.flatMap(({ wiring }) => [...wiring.inputs]));
    return { parts: members, inputs: [...inputs].filter((signal) => !outputs.has(signal)), outputs: [...outputs] };
  });
}

// The property that two labelled statements exclude each other: no process runs in one while another waits in the other.
import type { Label } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import { bodyOf, stackOf, type Position } from "../../execution/symbolic/frames";
import type { Violation } from "./properties";

/** The names of two labels, which may be the same. */
export type Exclusion = readonly [string, string];

const labelsAround = (position: Position | undefined): Label[] =>
  stackOf(position).flatMap(({ frame, block }) => bodyOf(frame).blocks[block]!.labels ?? []);

/** `runner` runs in the statement with that `label`, while the `others` wait at their positions. */
export function intrusion(
  exclusions: readonly Exclusion[],
  runner: Process,
  label: Label,
  others: ReadonlyMap<Process, Position | undefined>,
): Violation | undefined {
  const excluded = exclusions.flatMap(([a, b]) => (a === label.name ? b : b === label.name ? a : []));
  for (const [other, position] of others) {
    const occupied = labelsAround(position).find(({ name }) => excluded.includes(name));
    if (!occupied) continue;
    const reason = `'${runner.name}' enters '${label.name}' while '${other.name}' is in '${occupied.name}'`;
    return { property: "exclusive", reason, node: label.node };
  }
  return undefined;
}

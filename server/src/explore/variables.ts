// Names what lies at an address as the source does, and prints its value.
import type { DataType } from "../ir/data-type";
import type { Site } from "../ir/ir";
import type { SimEvent, SimObject } from "../kernel/model";
import type { Simulation } from "../kernel/simulation";
import { decodeText } from "../runtime/host";
import { type Part, placeAt, visiblePart } from "../runtime/inspect/places";
import { printValue } from "../runtime/inspect/print-value";
import { hasTag, memberTagged } from "../runtime/inspect/shapes";
import { MachineState } from "../runtime/inspect/state";
import type { Node } from "../syntax/ast";

/** An object as the user knows it: a container or a channel is one, whatever lies inside. */
export interface Variable {
  /** Within its module: `slots[6]`, `live.status.error`. */
  readonly name: string;
  readonly module: SimObject | undefined;
  readonly start: number;
  /** Undefined where it has no value that would mean anything to the user. */
  readonly type: DataType | undefined;
  readonly declaration: Node | undefined;
  /** A mutex, a semaphore or a FIFO. */
  readonly arbitrated: boolean;
}

/** The `sc_object` that an object of this type is, if it is one. */
export function objectOf({ hierarchy }: Simulation, { type, start }: Part): SimObject | undefined {
  const base =
    type.kind === "record" && type.bases().find((each) => each.type.library && each.type.simpleName === "sc_object");
  return base ? hierarchy.at(start + base.offset) : undefined;
}

/** `site` is an access to it, which names what lies on the heap. Undefined where nothing names it. */
export function variableAt(
  simulation: Simulation,
  state: MachineState,
  address: number,
  site?: Site,
): Variable | undefined {
  const place = placeAt(state, address);
  if (!place) return undefined;
  const { root, parts } = visiblePart(withoutArrayWrappers(place));
  let name = root.name?.replace(/^.*(\)|anonymous namespace.)::/, "");
  let module: SimObject | undefined;
  let { declaration } = root;
  for (const part of parts) {
    const object = objectOf(simulation, part);
    if (part.index !== undefined) name = `${name ?? site?.name ?? ""}[${part.index}]`;
    else if (part.member?.field.name) {
      name = name ? `${name}.${part.member.field.name}` : part.member.field.name;
      declaration = part.member.field.declaration;
    }
    if (object?.role === "module" && part !== parts.at(-1)) [module, name] = [object, ""];
    else if (object && (name === undefined || name.startsWith("[")))
      [module, name] = [object.parent, decodeText(object.basename)];
  }
  const leaf = parts.at(-1);
  const isInside = name === undefined && (!leaf || (leaf.type.kind === "record" && leaf.type.library));
  if (!name || name.startsWith("[")) name = site?.name;
  if (!name) return undefined;
  const arbitrated = place.parts.some(({ type }) => hasTag(type, "arbitrated"));
  const isOpaque = isInside || !leaf || (objectOf(simulation, leaf) !== undefined && !hasTag(leaf.type, "signal"));
  return {
    name,
    module,
    start: leaf?.start ?? root.start,
    type: isOpaque ? undefined : leaf.type,
    declaration,
    arbitrated,
  };
}

/** The elements of a `std::array` are variables of their own, as those of a built-in array are. */
function withoutArrayWrappers<T extends { readonly parts: readonly Part[] }>(place: T): T {
  const parts: Part[] = [];
  for (const part of place.parts) {
    const outer = parts.at(-1);
    if (outer?.type.kind === "record" && outer.type.library && outer.type.simpleName === "array") {
      parts[parts.length - 1] = { ...outer, type: part.type };
    } else parts.push(part);
  }
  return { ...place, parts };
}

/** The variable that an event is, or the channel that it belongs to. */
export function variableOfEvent(simulation: Simulation, event: SimEvent, site?: Site): Variable {
  const found = variableAt(simulation, new MachineState(simulation.machine), event.address, site);
  const name = decodeText(event.basename) || "an event";
  return {
    name,
    module: undefined,
    declaration: undefined,
    arbitrated: false,
    ...found,
    start: event.address,
    type: undefined,
  };
}

/** For a signal, the value that it is about to take. */
export function valueOf(state: MachineState, { type, start }: Variable): string | undefined {
  const next = type?.kind === "record" ? memberTagged(type, "next") : undefined;
  return next ? printValue(state, next.field.type, start + next.offset) : type && printValue(state, type, start);
}

/** With its module's name, unless that is `home`. */
export const qualifiedName = ({ name, module }: Variable, home: SimObject | undefined): string =>
  module && module !== home ? `${decodeText(module.name)}.${name}` : name;

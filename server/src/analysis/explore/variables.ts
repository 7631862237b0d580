// Names what lies at an address as the source does, and prints its value.
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import type { DataType } from "../../ir/data-type";
import type { Site } from "../../ir/ir";
import type { SimEvent, SimObject } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { decodeText } from "../../execution/host";
import { type Part, placeAt, visiblePart } from "../../execution/inspect/places";
import { printValue, type TimeFormat } from "../../execution/inspect/print-value";
import { baseTagged, hasTag, memberTagged } from "../../ir/layout";
import { MachineState } from "../../execution/inspect/state";
import type { Node } from "../../frontend/syntax/ast";

/** An object as the user knows it: a container or a channel is one, whatever lies inside. */
export interface Variable {
  /** Within its module: `slots[6]`, `live.status.error`. */
  readonly name: string;
  readonly module: SimObject | undefined;
  readonly start: number;
  /** Undefined where it has no value that would mean anything to the user. */
  readonly type: DataType | undefined;
  readonly declaration: Node | undefined;
  /** A mutex, a semaphore, a FIFO, or the random numbers. */
  readonly arbitrated: boolean;
  /** The library's bookkeeping, or something of the kernel's. */
  readonly isQuiet?: boolean;
  /** For what lies on the heap, the name of the container that allocated it. */
  readonly container?: string | undefined;
  /** Where that name says too little, what a report shows in its place. Baselines and comments still go by the name. */
  readonly shown?: Variable | undefined;
  /** It is an address in a large array of numbers, such as a guest's RAM. */
  readonly isMemory?: boolean;
  /** Only its address is known, as of a block that has been freed. */
  readonly isNameless?: boolean;
  /** It lies in a block that the racing processes themselves allocate. */
  readonly isNew?: boolean;
}

/** A function or an unnamed namespace around a variable, or what marks it as private to the library model. */
export const UNSPOKEN_PREFIX = /^.*(\)|anonymous namespace.)::|^sc_core::dl::|^(tlm::|__)dl_/;

/** The `sc_object` that an object of this type is, if it is one. */
function objectOf({ hierarchy }: Simulation, { type, start }: Part): SimObject | undefined {
  const base = baseTagged(type, "object");
  return base ? hierarchy.at(start + base.offset) : undefined;
}

/** The port that a stand-in channel of an open module serves. */
function portServedBy({ bindings, hierarchy }: Simulation, channel: SimObject): SimObject | undefined {
  if (!bindings.open || channel.parent || channel.role !== "channel") return undefined;
  return hierarchy.ports.find((port) => bindings.channelsOf(port).includes(channel));
}

/** An access, which names what lies on the heap. */
export interface Access {
  readonly site: Site | undefined;
  /** The library makes it, in the course of the user's call. */
  readonly inLibrary: boolean;
}

/** Undefined where nothing names it. */
export function variableAt(
  simulation: Simulation,
  state: MachineState,
  address: number,
  access?: Access,
): Variable | undefined {
  const thing = outsideStateOf(simulation).thingAt(address);
  const nowhere = { module: undefined, start: address, type: undefined, declaration: undefined };
  if (thing) return { ...nowhere, name: thing, arbitrated: thing === "rand()", isQuiet: true };
  const place = placeAt(state, address);
  if (!place) return undefined;
  const { root, parts } = visiblePart(withoutArrayWrappers(place));
  let name = root.name?.replace(UNSPOKEN_PREFIX, "") ?? "";
  let isAnchored = name !== "";
  let module: SimObject | undefined;
  let { declaration } = root;
  for (const part of parts) {
    const object = objectOf(simulation, part);
    if (part.index !== undefined) name += `[${part.index}]`;
    else if (part.member?.field.name) {
      name += `${name && "."}${part.member.field.name}`;
      declaration = part.member.field.declaration;
    }
    if (object?.role === "module" && part !== parts.at(-1)) [module, name] = [object, ""];
    else if (object && !isAnchored) {
      const port = portServedBy(simulation, object);
      const served = port && variableAt(simulation, state, port.address);
      [module, name] = served ? [served.module, served.name] : [object.parent, decodeText(object.basename)];
    }
    isAnchored ||= object !== undefined;
  }
  const leaf = parts.at(-1);
  const start = leaf?.start ?? root.start;
  const arbitrated = place.parts.some(({ type }) => hasTag(type, "arbitrated"));
  const isOpaque = !leaf || (objectOf(simulation, leaf) !== undefined && !hasTag(leaf.type, "signal"));
  const known = { name, module, start, type: isOpaque ? undefined : leaf.type, declaration, arbitrated };
  if (isAnchored) return known;

  // A block on the heap goes by what the user reaches it through: a pointer, or the container that made it.
  const container =
    simulation.machine.program.siteById(state.blockAt(address)?.allocation.site ?? 0)?.name || undefined;
  if (declaration) return { ...known, container, name: name.replace(/^\[\d+\]\./, "") };
  const holder = (access?.inLibrary && container) || access?.site?.name;
  if (!holder) return undefined;
  return name !== "" && !access?.inLibrary
    ? { ...known, container, name: holder + name }
    : { ...known, container, name: holder, type: undefined };
}

/** The elements of a `std::array` are variables of their own, as those of a built-in array are. */
function withoutArrayWrappers<T extends { readonly parts: readonly Part[] }>(place: T): T {
  const parts: Part[] = [];
  for (const part of place.parts) {
    const outer = parts.at(-1);
    if (outer?.type.kind === "record" && outer.type.tags.includes("array")) {
      parts[parts.length - 1] = { ...outer, type: part.type };
    } else parts.push(part);
  }
  return { ...place, parts };
}

/** The variable that an event is, or the channel that it belongs to. */
export function variableOfEvent(simulation: Simulation, event: SimEvent, site?: Site): Variable {
  const found = variableAt(simulation, new MachineState(simulation.machine), event.address, { site, inLibrary: false });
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
export function valueOf(state: MachineState, { type, start }: Variable, time: TimeFormat): string | undefined {
  const next = type?.kind === "record" ? memberTagged(type, "next") : undefined;
  return type && printValue(state, next?.field.type ?? type, start + (next?.offset ?? 0), undefined, time);
}

/** With its module's name, unless that is `home`. */
export const qualifiedName = ({ name, module }: Variable, home: SimObject | undefined): string =>
  module && module !== home ? `${decodeText(module.name)}.${name}` : name;

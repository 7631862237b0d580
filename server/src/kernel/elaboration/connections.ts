// What each port, export and socket is bound to, as its author bound it and in the end.
import { addTo } from "../../base/groups";
import type { DataType, RecordType } from "../../ir/data-type";
import { baseTagged, hasTag, membersOf, memberTagged } from "../../ir/layout";
import { placeAt } from "../../execution/inspect/places";
import { sequenceAt } from "../../execution/inspect/shapes";
import { MachineState } from "../../execution/inspect/state";
import { QUIET } from "../../execution/memory";
import { Module, Port, Process, type SimEvent, type SimObject } from "../model";
import type { Design } from "./design";
import { completeObject } from "./objects";

export interface Flow {
  /** Values, the calls of any other interface, or the transactions of TLM-2.0. */
  readonly carries: "data" | "calls" | "transactions";
  /** Of the values, or else of the calls. */
  readonly direction: "in" | "out" | "inout";
}

const isWithin = (object: SimObject | undefined, module: SimObject | undefined): boolean =>
  object === module || (object !== undefined && isWithin(object.parent, module));

const depthOf = ({ parent }: SimObject): number => (parent ? depthOf(parent) + 1 : 0);

/** The objects that `from` leads to and that lead to no other, each once. A ring of ports has none. */
function leavesFrom(from: readonly SimObject[], next: (object: SimObject) => readonly SimObject[]): SimObject[] {
  const reached = new Set(from);
  for (const object of reached) for (const further of next(object)) reached.add(further);
  return [...reached].filter((object) => next(object).length === 0);
}

/** The offsets of the objects and events that the library keeps within one of its own. */
function insidesOf(type: RecordType, isOwn = true): number[] {
  return membersOf(type).flatMap(({ field, owner, offset }) => {
    const inner = field.type;
    if (inner.kind !== "record" || (isOwn && !owner.library)) return [];
    if (hasTag(inner, "event")) return [offset];
    const object = baseTagged(inner, "object");
    return [...(object ? [object.offset] : []), ...insidesOf(inner, false)].map((within) => offset + within);
  });
}

const known = new WeakMap<Design, Connections>();

export class Connections {
  private readonly state: MachineState;
  private readonly wholes = new Map<SimObject | SimEvent, SimObject>();
  private readonly exportsOfInterface = new Map<number, Port[]>();
  private readonly links = new Map<SimObject, readonly SimObject[]>();
  /** By socket. */
  private readonly outer = new Map<SimObject, SimObject[]>();
  private readonly inner = new Map<SimObject, SimObject[]>();
  private readonly peers = new Map<SimObject, SimObject[]>();

  /** The design must stand at its start. */
  static of(design: Design): Connections {
    if (!known.has(design)) known.set(design, new Connections(design));
    return known.get(design)!;
  }

  private constructor(private readonly design: Design) {
    const { hierarchy, events } = design.simulation;
    this.state = new MachineState(design.machine);
    const insides = new Map<RecordType, number[]>();
    for (const object of hierarchy.walk()) {
      const whole = object instanceof Module || object instanceof Process ? undefined : completeObject(design, object);
      if (!whole || this.wholes.has(object)) continue;
      if (!insides.has(whole.type)) insides.set(whole.type, insidesOf(whole.type));
      for (const offset of insides.get(whole.type)!) {
        const part = hierarchy.at(whole.start + offset) ?? events.known(whole.start + offset);
        if (part) this.wholes.set(part, object);
      }
    }
    for (const exported of hierarchy.exports)
      for (const address of exported.destroyed ? [] : exported.interfaces)
        addTo(this.exportsOfInterface, address, exported);
    for (const port of hierarchy.ports) if (!port.destroyed) this.joinSockets(port);
  }

  /** The library's object of which this is a part, as a socket is to its second half. */
  wholeOf(part: SimObject | SimEvent): SimObject | undefined {
    return this.wholes.get(part);
  }

  /** Undefined for what is no port, export or socket. */
  flowOf(object: SimObject): Flow | undefined {
    const type = this.typeOf(object);
    if (!(object instanceof Port))
      return type && memberTagged(type, "subscribers") && { carries: "data", direction: "out" };
    const isExport = object.role === "export";
    if (hasTag(type, "socket")) return { carries: "transactions", direction: isExport ? "in" : "out" };
    if (hasTag(type, "write_only")) return { carries: "data", direction: "out" };
    const carried = this.interfaceOf(object);
    const [reads, writes] = [hasTag(carried, "input"), hasTag(carried, "output")];
    if (!reads && !writes) return { carries: "calls", direction: isExport ? "in" : "out" };
    // Through an export it is the others who read or write.
    return { carries: "data", direction: reads && writes ? "inout" : reads === isExport ? "out" : "in" };
  }

  /** One step on: a port of the module around it, an export, a socket or a channel. */
  linksOf(object: SimObject): readonly SimObject[] {
    let links = this.links.get(object);
    if (!links) this.links.set(object, (links = [...new Set(this.findLinks(object))]));
    return links;
  }

  /** The channels behind a port or an export, or the sockets at the far end of a socket. */
  endsOf(object: SimObject): SimObject[] {
    const onward = (each: SimObject) => (this.isSocket(each) ? (this.inner.get(each) ?? []) : this.linksOf(each));
    const around = new Set([object]);
    for (const socket of around) for (const further of this.outer.get(socket) ?? []) around.add(further);
    const far = this.isSocket(object)
      ? [...around].flatMap((each) => this.peers.get(each) ?? [])
      : this.linksOf(object);
    return leavesFrom(far, onward).filter((end) => !(end instanceof Port) || this.isSocket(end));
  }

  private isSocket(object: SimObject): boolean {
    return object instanceof Port && hasTag(this.typeOf(object), "socket");
  }

  private typeOf(object: SimObject): RecordType | undefined {
    return object instanceof Process ? undefined : completeObject(this.design, object)?.type;
  }

  private interfaceOf(port: SimObject): DataType | undefined {
    const type = this.typeOf(port);
    if (!type) return undefined;
    const role = port.role === "export" ? "export" : "port";
    return (type.tags.includes(role) ? type : baseTagged(type, role)?.type)?.typeArguments()[0];
  }

  private joinSockets(port: Port): void {
    const socket = this.wholeOf(port) ?? port;
    if (!this.isSocket(socket)) return;
    for (const { target } of port.bindings) {
      if (typeof target === "number") continue;
      const outer = this.wholeOf(target) ?? target;
      addTo(this.outer, socket, outer);
      addTo(this.inner, outer, socket);
    }
    // An initiator can also be bound to a bare interface.
    const isBare = socket === port && port.targets.length === 0;
    const interfaces = port.bindings.flatMap(({ target }) => (isBare && typeof target === "number" ? target : []));
    for (const target of [...port.targets, ...interfaces.flatMap((address) => this.providerOf(address, port))]) {
      addTo(this.peers, socket, target);
      if (this.isSocket(target)) addTo(this.peers, target, socket);
    }
  }

  private findLinks(object: SimObject): SimObject[] {
    if (!(object instanceof Port))
      return this.subscribersOf(object).flatMap((address) => this.providerOf(address, object));
    if (this.isSocket(object)) {
      const targets = object.role === "port" ? this.peers.get(object) : undefined;
      return [...(this.outer.get(object) ?? []), ...(targets ?? [])];
    }
    return object.bindings.flatMap(({ target }) =>
      typeof target === "number" ? this.providerOf(target, object) : (this.wholeOf(target) ?? target),
    );
  }

  /** The addresses of their `sc_interface`s. */
  private subscribersOf(object: SimObject): number[] {
    const whole = object.role === "object" ? completeObject(this.design, object) : undefined;
    const list = whole && memberTagged(whole.type, "subscribers");
    const row = list && sequenceAt(this.state, list.field.type, whole.start + list.offset);
    if (!row) return [];
    return Array.from({ length: row.length }, (_, index) => {
      const subscriber = this.state.pointer(row.start + index * row.element.size);
      const table = this.design.program.tableById(this.design.machine.memory.pointer(subscriber, QUIET));
      const base = table && baseTagged(table.dynamicType, "interface");
      return subscriber + ((base && table.offsetOf(base.type)) ?? 0);
    });
  }

  /**
   * Binding to an export is binding to its interface, and leaves no trace of the export. So this takes the outermost
   * one that fits and leads there, or else the channel.
   */
  private providerOf(address: number, user: SimObject): SimObject[] {
    const channel = this.channelAt(address);
    const wanted = this.interfaceOf(user);
    const fits = (type: DataType | undefined) =>
      !wanted || type === wanted || (type?.kind === "record" && type.bases().some((base) => base.type === wanted));
    const rank = (exported: Port) => 2 * depthOf(exported) + Number(this.interfaceOf(exported) !== wanted);
    const [exported] = (this.exportsOfInterface.get(address) ?? [])
      .filter(({ parent }) => !isWithin(user, parent) && (user.role !== "export" || isWithin(parent, user.parent)))
      .filter((each) => (!channel || isWithin(channel, each.parent)) && fits(this.interfaceOf(each)))
      .sort((a, b) => rank(a) - rank(b));
    const provider = exported ?? channel;
    return provider ? [this.wholeOf(provider) ?? provider] : [];
  }

  /** The object that implements an interface, or else the innermost one in which the implementation lies. */
  private channelAt(address: number): SimObject | undefined {
    const { bindings, hierarchy } = this.design.simulation;
    const objectsAround = () =>
      (placeAt(this.state, address)?.parts ?? []).flatMap(({ type, start }) => {
        const base = baseTagged(type, "object");
        return (base && hierarchy.at(start + base.offset)) ?? [];
      });
    return bindings.objectOf(address) ?? objectsAround().at(-1);
  }
}

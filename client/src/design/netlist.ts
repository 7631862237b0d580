// The netlist of one module: its children as blocks, and the nets between their pins.
import { groupBy } from "../../../server/src/base/groups";
import type { Hierarchy, HierarchyEntry } from "../../../server/src/lsp/protocol";
import { pathTo } from "../../../server/src/pipeline/structure/wording";

export interface Block {
  /** A terminal stands for what lies outside: a port of the module itself, or whatever drives a signal unseen. */
  readonly kind: "module" | "channel" | "process" | "terminal";
  /** Several where like instances are stacked. */
  readonly entries: readonly [HierarchyEntry, ...HierarchyEntry[]];
  readonly label: string;
}

/** Where a net meets a block. */
export interface Contact {
  readonly block: Block;
  /** The port, or else the process or the channel itself. */
  readonly entry: HierarchyEntry;
  readonly label: string;
  /** Whether values or calls leave the block here. */
  readonly isSource: boolean;
}

export interface Net {
  /** What its ports are bound to: a signal, a channel or a further port. For a race, its first process. */
  readonly hub: HierarchyEntry;
  readonly label: string;
  readonly carries: "data" | "calls" | "transactions" | "race";
  readonly contacts: Contact[];
  /** The id of the race. */
  readonly race?: string;
}

export interface Netlist {
  readonly blocks: readonly Block[];
  readonly nets: readonly Net[];
}

/** That a port is bound to something, or that a process uses it. */
interface Link {
  readonly user: HierarchyEntry;
  readonly target: string;
  readonly isSource: boolean;
  /** Tells apart the bindings of a port that has several. */
  readonly suffix?: string;
}

/** So many instances of one class can be drawn as a stack. */
const SMALLEST_STACK = 4;

function linksOf(user: HierarchyEntry): Link[] {
  const { port, uses, triggers = [] } = user;
  if (port) {
    const suffixOf = (index: number) => (port.links.length > 1 ? `[${index}]` : "");
    return port.links.map((target, index) => ({
      user,
      target,
      isSource: port.direction !== "in",
      suffix: suffixOf(index),
    }));
  }
  const { reads = [], drives = [], calls = [] } = uses ?? {};
  const read = new Set([...triggers.flatMap(({ source }) => source ?? []), ...reads]);
  return [
    ...[...read].map((target) => ({ user, target, isSource: false })),
    ...[...drives, ...calls.filter((target) => !read.has(target))].map((target) => ({ user, target, isSource: true })),
  ];
}

/** The instances of each class that has enough of them in `module`. */
export function stacksIn({ entries }: Hierarchy, module: string | undefined): HierarchyEntry[][] {
  const instances = entries.filter(
    ({ parent, role }) => parent === module && (role === "module" || role === "channel"),
  );
  return [...groupBy(instances, ({ type }) => type).values()].filter(({ length }) => length >= SMALLEST_STACK);
}

class NetlistBuilder {
  /** By the name of each entry in them. */
  private readonly blocks = new Map<string, Block>();
  private readonly terminals = new Map<string, Block>();
  private readonly nets = new Map<string, Net>();
  private readonly byName: ReadonlyMap<string, HierarchyEntry>;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly module: string | undefined,
    stacks: readonly (readonly HierarchyEntry[])[],
  ) {
    this.byName = new Map(hierarchy.entries.map((entry) => [entry.name, entry]));
    const stackOf = new Map(stacks.flatMap((stack) => stack.map((entry) => [entry, stack])));
    for (const entry of hierarchy.entries) {
      const { role: kind, parent, name } = entry;
      if (parent !== module || this.blocks.has(name)) continue;
      if (kind !== "module" && kind !== "channel" && kind !== "process") continue;
      const others = stackOf.get(entry)?.slice(1) ?? [];
      const label = others.length > 0 ? `${entry.label} … ×${others.length + 1}` : entry.label;
      const block: Block = { kind, entries: [entry, ...others], label };
      for (const each of block.entries) this.blocks.set(each.name, block);
    }
  }

  build(): Netlist {
    const { entries, races } = this.hierarchy;
    for (const link of entries.flatMap(linksOf)) this.addLink(link);
    const connected = new Set([...this.nets.values()].flatMap(({ contacts }) => contacts.map(({ entry }) => entry)));
    for (const entry of entries) {
      const { port, parent } = entry;
      const isPin = parent === this.module || this.blocks.has(parent ?? "");
      if (port && isPin && !connected.has(entry)) this.netOf(entry, true);
    }
    for (const race of races) this.addRace(race);
    const nets = [...this.nets.values()];
    for (const net of nets) this.addMissingEnd(net);
    return { blocks: [...new Set(this.blocks.values()), ...this.terminals.values()], nets };
  }

  /** The child of the module in which an entry lies, or which it is. */
  private childAround(entry: HierarchyEntry | undefined): HierarchyEntry | undefined {
    return !entry || entry.parent === this.module ? entry : this.childAround(this.byName.get(entry.parent ?? ""));
  }

  private addLink({ user, target, isSource, suffix = "" }: Link): void {
    const hub = this.byName.get(target);
    if (!hub || target === this.module) return;
    const [near, far] = [this.childAround(user), this.childAround(hub)];
    const isInside = (child: HierarchyEntry | undefined) => child !== undefined && child.role !== "port";
    const isLoopBack =
      hub.role === "port" && user.role === "port" && hub.parent === near?.name && user.parent === near?.name;
    if ((!isInside(near) && !isInside(far)) || (near === far && !isLoopBack)) return;
    // The wires of a module are its ports, and not what its processes reach through them.
    if (user.role === "process" && near !== user) return;
    const flow = user.port ?? hub.port;
    const writes = user.role === "process" && hub.port?.direction === "in" ? false : isSource;
    const contact = this.contactOf(user, writes, suffix);
    const carries = flow?.carries ?? (hub.role === "signal" ? "data" : "calls");
    this.netOf(hub, contact.isSource, carries).contacts.push(contact);
  }

  /** A channel has two nets, one on each side: that of its writers and callers, and that of its readers. */
  private netOf(hub: HierarchyEntry, isWritten: boolean, carries = hub.port?.carries ?? "data"): Net {
    const isWire = hub.role === "signal" && hub.parent === this.module;
    const key = isWire || hub.port ? hub.name : `${hub.name} ${isWritten}`;
    let net = this.nets.get(key);
    if (net) return net;
    const isSource = hub.port ? hub.port.direction !== "in" : !isWritten;
    const contacts = isWire ? [] : [this.contactOf(hub, isSource)];
    this.nets.set(key, (net = { hub, label: hub.label, carries, contacts }));
    return net;
  }

  /** `isSource` is as the entry sees it. What comes in through the module's own port comes out of its terminal. */
  private contactOf(entry: HierarchyEntry, isSource: boolean, suffix = ""): Contact {
    const child = this.childAround(entry);
    const block = child && this.blocks.get(child.name);
    if (block) {
      const label = child === entry ? "" : pathTo(entry.name, child, this.byName) + suffix;
      return { block, entry, label, isSource };
    }
    const leaves = entry.port && entry.parent === this.module ? !isSource : isSource;
    return { block: this.terminalOf(entry, leaves), entry, label: "", isSource: leaves };
  }

  private terminalOf(entry: HierarchyEntry, isSource: boolean): Block {
    const key = `${entry.name} ${isSource}`;
    const label = pathTo(entry.name, this.byName.get(this.module ?? ""), this.byName);
    const block = this.terminals.get(key) ?? { kind: "terminal", entries: [entry], label };
    this.terminals.set(key, block);
    return block;
  }

  private addRace({ id, processes, variables }: Hierarchy["races"][number]): void {
    const entries = processes.flatMap((name) => this.byName.get(name) ?? []);
    const [first, second] = entries.map((entry) => this.childAround(entry));
    if (!first || !second || first === second) return;
    const contacts = entries.map((entry, index) => ({ ...this.contactOf(entry, index === 0), label: "" }));
    this.nets.set(`race ${id}`, { hub: entries[0]!, label: variables.join(", "), carries: "race", contacts, race: id });
  }

  /** A signal between readers alone, which `sc_main` may write, still needs an end to be drawn from. So does its opposite. */
  private addMissingEnd({ hub, contacts }: Net): void {
    const sources = contacts.filter(({ isSource }) => isSource).length;
    if (hub.role !== "signal" || contacts.length < 2 || (sources > 0 && sources < contacts.length)) return;
    contacts.push({ block: this.terminalOf(hub, sources === 0), entry: hub, label: "", isSource: sources === 0 });
  }
}

/** Of the top level where `module` is undefined. */
export const netlistOf = (
  hierarchy: Hierarchy,
  module: string | undefined,
  stacks: readonly HierarchyEntry[][] = [],
): Netlist => new NetlistBuilder(hierarchy, module, stacks).build();

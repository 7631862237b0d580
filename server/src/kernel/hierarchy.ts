// The tree of objects and named events: their names, and the scope in which new ones are made.
import type { Journal } from "../execution/journal";
import type { Site } from "../ir/ir";
import { append, remove } from "./lists";
import { Message } from "./messages";
import { Channel, type Identity, Module, Port, Process, type Role, SimEvent, SimObject } from "./model";
import type { Simulation } from "./simulation";

/** An `sc_module_name` that is alive. */
interface PendingName {
  readonly holder: number;
  readonly name: string;
  readonly site: Site | undefined;
  module: Module | undefined;
}

/** Each takes about a kilobyte, so this keeps a constructor that never ends from filling the heap. */
const MOST_ANALYSED_OBJECTS = 200_000;
const RESERVED = "reserved";
const ILLEGAL_IN_NAMES = /[.\s]/g;

const LATE_CREATION: Partial<Record<Role, number>> = {
  module: Message.insertModule,
  port: Message.insertPort,
  export: Message.insertExport,
  channel: Message.insertChannel,
};

export class Hierarchy {
  /** Stands for the top level. It has no name and is nobody's `parent`. */
  readonly root = new SimObject("object", { address: 0, name: "", basename: "", parent: undefined, site: undefined });
  /** In the order of creation, destroyed ones too. */
  readonly modules: Module[] = [];
  readonly ports: Port[] = [];
  readonly exports: Port[] = [];
  readonly channels: Channel[] = [];
  private readonly objects = new Map<number, SimObject>();
  private readonly names = new Map<string, SimObject | SimEvent | typeof RESERVED>();
  /** By the scope's name and the stem. */
  private readonly counters = new Map<string, number>();
  private readonly scopes: SimObject[] = [];
  private readonly pendingNames: PendingName[] = [];
  private readonly journal: Journal;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  /** By the address of its `sc_object`. */
  at(address: number): SimObject | undefined {
    return this.objects.get(address);
  }

  find(name: string): SimObject | SimEvent | undefined {
    const found = this.names.get(name);
    return found === RESERVED ? undefined : found;
  }

  /** Parents before their children, in the order of creation. */
  *walk(parent = this.root): Generator<SimObject> {
    for (const child of parent.children) {
      yield child;
      if (child.children.length > 0) yield* this.walk(child);
    }
  }

  /** The parent of what is made now. */
  get scope(): SimObject | undefined {
    const scope = this.scopes.at(-1) ?? this.simulation.current;
    return scope === this.root ? undefined : scope;
  }

  enter(scope: SimObject | undefined): void {
    this.journal.push(this.scopes, scope ?? this.root);
  }

  leave(): void {
    this.journal.pop(this.scopes);
  }

  uniqueName(stem: string, preserveFirst = false): string {
    const key = `${this.scope?.name ?? ""} ${stem}`;
    const count = this.counters.get(key) ?? 0;
    this.journal.mapSet(this.counters, key, count + 1);
    return count === 0 && preserveFirst ? stem : `${stem}_${count}`;
  }

  /** Settles the name of something new. Without `wanted` it is generated from `stem`. */
  identify(address: number, wanted: string, stem: string): Identity {
    const { library, machine } = this.simulation;
    const parent = this.scope;
    const prefix = parent ? `${parent.name}.` : "";
    const legal = wanted === "" ? this.uniqueName(stem) : wanted.replace(ILLEGAL_IN_NAMES, "_");
    if (wanted !== "" && legal !== wanted) library.warn(Message.illegalCharacters, `${wanted} substituted by ${legal}`);
    let basename = legal;
    while (this.names.has(prefix + basename)) basename = this.uniqueName(basename);
    if (basename !== legal) {
      library.warn(
        Message.objectExists,
        `${prefix}${legal}. Latter declaration will be renamed to ${prefix}${basename}`,
      );
    }
    return { address, name: prefix + basename, basename, parent, site: machine.site };
  }

  create(address: number, role: Role, wanted: string, stem: string): void {
    if (role === "module") return this.createModule(address, wanted);
    const identity = this.identify(address, wanted, stem);
    if (role === "channel") this.register(new Channel(role, identity), this.channels);
    else if (role === "port") this.register(new Port(role, identity), this.ports);
    else if (role === "export") this.register(new Port(role, identity), this.exports);
    else this.add(new SimObject(role, identity));
  }

  add(object: SimObject): void {
    const { machine } = this.simulation;
    if (machine.observed && this.objects.size >= MOST_ANALYSED_OBJECTS)
      machine.unsupported(`the design has more than ${MOST_ANALYSED_OBJECTS.toLocaleString("en")} objects`);
    this.journal.mapSet(this.objects, object.address, object);
    this.journal.mapSet(this.names, object.name, object);
    append(this.journal, object.parent ?? this.root, "children", object);
  }

  addEvent(event: SimEvent): void {
    this.journal.mapSet(this.names, event.name, event);
    append(this.journal, event.parent ?? this.root, "events", event);
  }

  removeEvent(event: SimEvent): void {
    if (this.names.get(event.name) !== event) return;
    this.journal.mapDelete(this.names, event.name);
    remove(this.journal, this.holderOf(event).events, event);
  }

  /** Its children move to the top level, under their old names. */
  destroy(object: SimObject): void {
    const { journal, root } = this;
    const holder = this.holderOf(object);
    journal.set(object, "destroyed", true);
    journal.mapDelete(this.objects, object.address);
    journal.mapDelete(this.names, object.name);
    remove(journal, holder.children, object);
    for (const child of object.children) append(journal, root, "children", child);
    for (const event of object.events) append(journal, root, "events", event);
    if (object instanceof Module) this.endModule(object);
    if (object instanceof Channel) this.simulation.signals.forget(object);
    if (holder instanceof Process) this.simulation.activations.retire(holder);
  }

  /** Its `parent`, while that lives. */
  holderOf({ parent }: Identity): SimObject {
    return parent && !parent.destroyed ? parent : this.root;
  }

  pushName(holder: number, name: string): void {
    this.journal.push(this.pendingNames, { holder, name, site: this.simulation.machine.site, module: undefined });
  }

  get latestNameHolder(): number | undefined {
    return this.pendingNames.at(-1)?.holder;
  }

  popName(holder: number): void {
    const pending = this.journal.pop(this.pendingNames);
    if (pending?.holder !== holder) this.simulation.library.error(Message.moduleNameMisused);
    if (pending?.module) this.endModule(pending.module);
  }

  endModule(module: Module): void {
    if (module.constructed) return;
    this.journal.set(module, "constructed", true);
    this.journal.set(module, "latest", undefined);
    if (this.scopes.at(-1) === module) this.leave();
  }

  isTaken(name: string): boolean {
    return this.names.has(name);
  }

  /** Keeps a name from objects and events. Says whether it was free. */
  reserve(name: string): boolean {
    const holder = this.names.get(name);
    if (!holder) this.journal.mapSet(this.names, name, RESERVED);
    else {
      const { library } = this.simulation;
      const kind =
        holder instanceof SimObject ? library.kindOf(holder) : holder === RESERVED ? "external name" : "event";
      library.warn(Message.nameExists, `${name} (${kind})`);
    }
    return !holder;
  }

  release(name: string): boolean {
    if (this.names.get(name) !== RESERVED) return false;
    this.journal.mapDelete(this.names, name);
    return true;
  }

  private createModule(address: number, given: string): void {
    const pending = given === "" ? this.pendingNames.at(-1) : undefined;
    if (given === "" && (!pending || pending.module)) return this.simulation.library.error(Message.moduleNameRequired);
    const module = new Module("module", this.identify(address, pending?.name ?? given, "module"));
    module.namedAt = pending?.site;
    if (!this.register(module, this.modules)) return;
    if (pending) this.journal.set(pending, "module", module);
    this.enter(module);
  }

  /** Says whether the object stands. */
  private register<T extends SimObject>(object: T, registry: T[]): boolean {
    const { lifecycle, library } = this.simulation;
    const { role } = object;
    const subject = { objects: [object] };
    const mention = `${role} '${object.name}' (${role === "port" ? "sc_port_base" : "sc_object"})`;
    if (object instanceof Port && !(object.parent instanceof Module) && !lifecycle.elaborated) {
      library.error(role === "port" ? Message.portOutsideModule : Message.exportOutsideModule, mention, subject);
    } else if (lifecycle.elaborated) {
      const when = lifecycle.ready ? "simulation running" : "elaboration done";
      library.error(LATE_CREATION[role]!, object instanceof Port ? `${when}: ${mention}` : when, subject);
    } else this.journal.push(registry, object);
    if (this.simulation.machine.unwinding) return false;
    this.add(object);
    return true;
  }
}

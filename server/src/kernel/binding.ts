// Ports and exports: recording what they are bound to, and completing that at the end of elaboration.
import type { Journal } from "../execution/journal";
import { append } from "./lists";
import { Message } from "./messages";
import {
  Channel,
  type Module,
  NONE,
  type Port,
  type Process,
  type Reset,
  type Sensitivity,
  type SimEvent,
  type SimObject,
} from "./model";
import type { Simulation } from "./simulation";

export class Bindings {
  /** A module is analysed alone, so a port that nothing binds is no error. */
  open = false;
  /** `completeAll` is under way. */
  checking = false;
  private readonly unattachedResets: Reset[] = [];
  /** The ports whose binding is being completed, to notice a ring of them. */
  private readonly completing = new Set<Port>();
  private readonly journal: Journal;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  /** Says whether the port can take the interface at once, as no port comes before it. */
  bindInterface(port: Port, address: number): boolean {
    const { library, machine } = this.simulation;
    const direct = port.interfaces.length === port.bindings.length;
    if (port.complete) library.objectError(port, Message.bindInterface, "simulation running");
    else {
      if (direct && port.interfaces.includes(address)) this.refuseTwice(port);
      if (library.broken) return false;
      append(this.journal, port, "bindings", { target: address, site: machine.site });
      if (direct) append(this.journal, port, "interfaces", address);
      return direct;
    }
    return false;
  }

  /** As `port.bind(channel)` does in the model. */
  connect(port: Port, address: number): void {
    if (this.bindInterface(port, address)) this.simulation.library.call("add_to_port", port.address, address);
  }

  bindPort(port: Port, parent: Port): void {
    const { library, machine } = this.simulation;
    if (port.complete) return library.objectError(port, Message.bindPort, "simulation running");
    if (port === parent) return library.objectError(port, Message.bindPort, "same port");
    append(this.journal, port, "bindings", { target: parent, site: machine.site });
    this.journal.set(parent, "forwarded", true);
  }

  bindExport(exported: Port, address: number): void {
    const { library, machine } = this.simulation;
    if (exported.bindings.length > 0)
      return library.error(Message.exportAlreadyBound, exported.name, { objects: [exported] });
    append(this.journal, exported, "bindings", { target: address, site: machine.site });
    append(this.journal, exported, "interfaces", address);
  }

  noteTarget(initiator: Port, target: Port): void {
    append(this.journal, initiator, "targets", target);
  }

  bindByPosition(module: Module, target: number | Port): void {
    const { library } = this.simulation;
    const ports = module.children.filter((child) => child.role === "port") as Port[];
    const port = ports[module.positional];
    const refuse = (detail: string) => {
      library.error(typeof target === "number" ? Message.bindInterface : Message.bindPort, detail, {
        objects: [module],
      });
    };
    if (!port)
      return refuse(
        ports.length === 0
          ? `module \`${module.name}' has no ports`
          : `all ports of module \`${module.name}' are bound`,
      );
    if (typeof target !== "number") this.bindPort(port, target);
    else if (library.call("port_accepts", port.address, target)) this.connect(port, target);
    else refuse(`type mismatch on port ${module.positional} of module \`${module.name}'`);
    this.journal.set(module, "positional", module.positional + 1);
  }

  sensitiveToEvent(process: Process, event: SimEvent): void {
    const site = this.simulation.machine.site;
    append(this.journal, process, "sensitivities", { process, site, port: undefined, finder: 0, events: [event] });
    this.simulation.events.addStatic(process, event);
  }

  sensitiveToPort(process: Process, port: Port, finder: number): void {
    const sensitivity: Sensitivity = { process, site: this.simulation.machine.site, port, finder, events: NONE };
    append(this.journal, process, "sensitivities", sensitivity);
    if (!port.complete) append(this.journal, port, "sensitivities", sensitivity);
    else for (const address of port.interfaces) this.resolve(sensitivity, address);
  }

  addReset(process: Process, source: Port | number, level: boolean, asynchronous: boolean): void {
    const reset: Reset = {
      process,
      site: this.simulation.machine.site,
      source,
      level,
      asynchronous,
      signal: undefined,
      active: false,
    };
    append(this.journal, process, "resets", reset);
    if (typeof source === "number" || source.interfaces.length > 0) this.attach(reset);
    else this.journal.push(this.unattachedResets, reset);
  }

  /** The last port comes first, as in Accellera's kernel: that decides the order of sensitive processes. */
  completeAll(): void {
    const { hierarchy, library } = this.simulation;
    this.checking = true;
    library.gatherErrors(() => {
      for (const port of hierarchy.ports.toReversed()) if (!port.destroyed && !library.broken) this.complete(port);
      for (const exported of hierarchy.exports.toReversed()) {
        if (!exported.destroyed && !this.open && exported.bindings.length === 0) {
          library.objectError(exported, Message.completeBinding, "export not bound");
        }
      }
    });
    this.checking = false;
  }

  attachResets(): void {
    while (this.unattachedResets.length > 0) this.attach(this.journal.pop(this.unattachedResets)!);
  }

  /** The objects that a port or export is bound to. A channel that is no `sc_object` is left out. */
  channelsOf(port: Port): SimObject[] {
    return port.interfaces.flatMap((address) => this.objectOf(address) ?? []);
  }

  /** Of an `sc_interface`. */
  objectOf(address: number): SimObject | undefined {
    return this.simulation.hierarchy.at(this.simulation.library.call("object_of", address));
  }

  private attach(reset: Reset): void {
    const address = typeof reset.source === "number" ? reset.source : reset.source.interfaces[0];
    if (address === undefined || this.simulation.library.broken) return;
    const channel = this.objectOf(address);
    if (channel instanceof Channel && channel.signal) this.simulation.signals.attachReset(reset, channel.signal);
    else
      this.simulation.machine.unsupported(
        "a reset that follows a channel other than sc_signal<bool>",
        reset.site?.node,
      );
  }

  private complete(port: Port): void {
    const { library } = this.simulation;
    if (port.complete) return;
    if (this.completing.has(port))
      return library.objectError(port, Message.completeBinding, "ports are bound to each other in a ring");
    this.completing.add(port);
    const taken = port.interfaces.length;
    const all = port.bindings.flatMap(({ target }) => {
      if (typeof target === "number") return target;
      this.complete(target);
      return target.interfaces;
    });
    this.completing.delete(port);
    for (const [index, address] of all.entries()) {
      if (index >= taken && !this.take(port, address)) continue;
      if (!port.forwarded) library.about(port, () => library.call("register_port", port.address, address));
      for (const sensitivity of port.sensitivities) this.resolve(sensitivity, address);
    }
    this.journal.set(port, "complete", true);
    const fault = this.countFault(port);
    if (fault !== undefined) library.objectError(port, Message.completeBinding, fault);
  }

  private take(port: Port, address: number): boolean {
    const { library } = this.simulation;
    if (port.interfaces.includes(address)) this.refuseTwice(port);
    if (!library.call("add_to_port", port.address, address))
      library.objectError(port, Message.bindPort, "type mismatch");
    else {
      append(this.journal, port, "interfaces", address);
      return true;
    }
    return false;
  }

  private refuseTwice(port: Port): void {
    this.simulation.library.objectError(port, Message.bindInterface, "interface already bound to port");
  }

  private countFault({ interfaces: { length: count }, most, policy }: Port): string | undefined {
    if (most > 0 && count > most) return `${count} binds exceeds maximum of ${most} allowed`;
    if (this.open) return undefined;
    if (policy === "one-or-more" && count === 0) return "port not bound";
    if (policy === "all" && count < Math.max(most, 1)) return `${count} actual binds is less than required ${most}`;
    return undefined;
  }

  private resolve(sensitivity: Sensitivity, channel: number): void {
    const { events, library } = this.simulation;
    const address = library.call("find_event", sensitivity.finder, channel);
    if (address === 0) return;
    const event = events.at(address);
    append(this.journal, sensitivity, "events", event);
    events.addStatic(sensitivity.process, event);
  }
}

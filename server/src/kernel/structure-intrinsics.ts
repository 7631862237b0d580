// The intrinsics that build a design and ask about it: objects, ports and processes.
import { memberFunction } from "./member-function";
import { Message } from "./messages";
import { type Channel, type Identity, type Module, Port, Process, SimEvent, SimObject } from "./model";
import { CONTROLS, PORT_POLICIES, PROCESS_FACTS, PROCESS_KINDS, ROLES, WRITER_POLICIES } from "./protocol";
import type { Simulation } from "./simulation";

function objectAt({ hierarchy, machine }: Simulation, address: number): SimObject {
  return hierarchy.at(address) ?? machine.fault("wild-pointer", "a SystemC object is used outside its lifetime");
}

export function objects(simulation: Simulation) {
  const { events, hierarchy, library, machine, signals } = simulation;
  const itemAt = (address: number, isEvent: number): Identity =>
    isEvent ? events.at(address) : objectAt(simulation, address);
  return {
    __dl_create_object: (object: number, role: number, name: number, stem: number) =>
      hierarchy.create(object, ROLES[role]!, library.text(name), library.text(stem)),
    __dl_destroy_object(address: number) {
      const object = hierarchy.at(address);
      if (object) hierarchy.destroy(object);
    },
    __dl_create_signal: (
      object: number,
      current: number,
      next: number,
      type: number,
      firstEvent: number,
      policy: number,
    ) =>
      signals.create(
        objectAt(simulation, object) as Channel,
        current,
        next,
        machine.program.typeById(type)!,
        firstEvent,
        WRITER_POLICIES[policy]!,
      ),
    __dl_create_event(event: number, name: number, owner: number) {
      if (owner === 0) events.create(event, library.text(name));
      else events.createInternal(event, "channel", hierarchy.at(owner), library.text(name));
    },
    __dl_destroy_event: (event: number) => events.destroy(event),

    __dl_push_module_name: (holder: number, name: number) => hierarchy.pushName(holder, library.text(name)),
    __dl_pop_module_name: (holder: number) => hierarchy.popName(holder),
    __dl_module_name: () => hierarchy.latestNameHolder,
    __dl_end_module: (module: number) => hierarchy.endModule(objectAt(simulation, module) as Module),
    __dl_enter_scope: (object: number) => hierarchy.enter(hierarchy.at(object)),
    __dl_leave_scope: () => hierarchy.leave(),
    __dl_current_scope: () => hierarchy.scope?.address,

    __dl_name(address: number, isEvent: number, whole: number) {
      const item = itemAt(address, isEvent);
      return library.intern(whole ? item.name : item.basename);
    },
    __dl_parent: (address: number, isEvent: number) => hierarchy.holderOf(itemAt(address, isEvent)).address,
    __dl_child(address: number, isEvent: number, index: number) {
      const parent = hierarchy.at(address) ?? hierarchy.root;
      return (isEvent ? parent.events : parent.children)[index]?.address;
    },
    __dl_find(name: number, isEvent: number) {
      const found = hierarchy.find(library.text(name));
      return found instanceof (isEvent ? SimEvent : SimObject) ? found.address : 0;
    },
    __dl_unique_name(stem: number, preserveFirst: number) {
      if (library.text(stem) === "") library.error(Message.uniqueNameFromNull);
      return library.intern(hierarchy.uniqueName(library.text(stem) || "unnamed", preserveFirst !== 0));
    },
    __dl_reserve_name(parent: number, basename: number, action: number) {
      const name = (parent === 0 ? "" : `${objectAt(simulation, parent).name}.`) + library.text(basename);
      const done =
        action === 0 ? hierarchy.isTaken(name) : action === 1 ? hierarchy.reserve(name) : hierarchy.release(name);
      return done ? library.intern(name) : 0;
    },
  };
}

export function ports(simulation: Simulation) {
  const { bindings, library, machine, signals } = simulation;
  const portAt = (address: number) => objectAt(simulation, address) as Port;
  return {
    __dl_limit_port(address: number, most: number, policy: number) {
      machine.journal.set(portAt(address), "most", most);
      machine.journal.set(portAt(address), "policy", PORT_POLICIES[policy]!);
    },
    __dl_bind_interface: (port: number, channel: number) => bindings.bindInterface(portAt(port), channel),
    __dl_bind_port: (port: number, parent: number) => bindings.bindPort(portAt(port), portAt(parent)),
    __dl_bind_export: (exported: number, channel: number) => bindings.bindExport(portAt(exported), channel),
    __dl_note_target_socket: (initiator: number, target: number) =>
      bindings.noteTarget(portAt(initiator), portAt(target)),
    __dl_bind_by_position: (module: number, target: number, isPort: number) =>
      bindings.bindByPosition(objectAt(simulation, module) as Module, isPort ? portAt(target) : target),
    __dl_bind_count(address: number) {
      const port = portAt(address);
      return (port.complete ? port.interfaces : port.bindings).length;
    },
    __dl_note_driving_port: (signal: number, port: number) =>
      signals.noteDrivingPort((objectAt(simulation, signal) as Channel).signal!, portAt(port)),
    __dl_object_error(address: number, number: number, detail: number) {
      const object = objectAt(simulation, address);
      if (
        bindings.open &&
        object instanceof Port &&
        object.interfaces.length === 0 &&
        simulation.lifecycle.elaborated
      ) {
        machine.unsupported(`a call through '${object.name}', which leads out of the module`);
      }
      if (number === Message.exportHasNoInterface) library.error(number, object.name, { objects: [object] });
      else library.objectError(object, number, library.text(detail));
    },
  };
}

export function processes(simulation: Simulation) {
  const { activations, bindings, control, events, hierarchy, library, lifecycle, machine } = simulation;
  const { journal } = machine;
  const processAt = (address: number) => objectAt(simulation, address) as Process;
  /** A module stands for its latest process, if it has any. */
  const configured = (owner: number): Process | undefined => {
    const object = objectAt(simulation, owner);
    return object instanceof Process ? object : ((object as Module).latest ?? undefined);
  };
  const sensitised = (owner: number): Process | undefined => {
    if (!lifecycle.ready || hierarchy.at(owner) instanceof Process) return configured(owner);
    library.error(Message.makeSensitive, "simulation running");
    return undefined;
  };
  return {
    __dl_create_process(
      address: number,
      kind: number,
      name: number,
      host: number,
      body: number,
      module: number,
      ownEvents: number,
    ) {
      const { entry, argument } = memberFunction(machine, body, host);
      activations.create({
        address,
        kind: PROCESS_KINDS[kind]!,
        name: library.text(name),
        entry,
        argument,
        ownEvents,
        module: hierarchy.at(module) as Module | undefined,
      });
    },
    __dl_launch_process(process: number) {
      if (simulation.phases.initialized) activations.launch(processAt(process));
    },
    __dl_sensitive_to_event(owner: number, event: number) {
      const process = sensitised(owner);
      if (process) bindings.sensitiveToEvent(process, events.at(event));
    },
    __dl_sensitive_to_port(owner: number, port: number, finder: number) {
      const process = sensitised(owner);
      if (process) bindings.sensitiveToPort(process, objectAt(simulation, port) as Port, finder);
    },
    __dl_dont_initialize(owner: number) {
      const process = configured(owner) ?? activations.latest;
      if (!process) return;
      if (process.kind === "cthread") return library.warn(Message.dontInitialize);
      journal.set(process, "initialize", false);
      journal.set(process, "dontInitializeSite", machine.site);
    },
    __dl_reset_signal_is(owner: number, source: number, isPort: number, level: number, asynchronous: number) {
      const process = configured(owner) ?? activations.latest;
      if (process)
        bindings.addReset(
          process,
          isPort ? (objectAt(simulation, source) as Port) : source,
          level !== 0,
          asynchronous !== 0,
        );
    },

    __dl_current_process: (orLatest: number) =>
      (simulation.current ?? (orLatest && !lifecycle.ready ? activations.latest : undefined))?.address,
    __dl_process_fact(address: number, what: number) {
      if (address === 0) return 0;
      const process = processAt(address);
      const fact = PROCESS_FACTS[what]!;
      if (fact === "terminated") simulation.listener?.controlled?.(process, fact);
      return fact === "kind" ? PROCESS_KINDS.indexOf(process.kind) : Boolean(process[fact]);
    },
    __dl_static_event: (process: number, index: number) => processAt(process).staticEvents[index]?.address ?? 0,
    __dl_reset_source(process: number, index: number) {
      const source = processAt(process).resets.filter(({ signal }) => signal)[index]?.source ?? 0;
      return typeof source === "number" ? source : source.interfaces[0];
    },
    __dl_reset_manner(process: number, index: number) {
      const reset = processAt(process).resets.filter(({ signal }) => signal)[index];
      return (reset?.level ? 1 : 0) + (reset?.asynchronous ? 2 : 0);
    },
    __dl_control_process: (process: number, action: number, descendants: number, thrower: number) =>
      control.apply(processAt(process), CONTROLS[action]!, descendants !== 0, thrower),
    __dl_hold_process(address: number, change: number) {
      const process = hierarchy.at(address);
      if (!(process instanceof Process)) return;
      journal.set(process, "handles", process.handles + change);
      activations.retire(process);
    },
  };
}

// Stands in for the users of a module that is analysed alone: at its sockets, its exports and its own interfaces.
import type { DataType, RecordType } from "../../ir/data-type";
import { hasTag } from "../../ir/layout";
import { QUIET } from "../../execution/memory";
import type { Module, Port, Process } from "../model";
import type { Simulation } from "../simulation";
import { completeObject } from "./objects";

/** A way into the module, or for a `target` a way out. */
export interface Entrance {
  readonly kind: "initiator" | "target" | "interface";
  /** The socket or export; or the module, for an interface that it implements itself. */
  readonly object: Port | Module;
  /** What its callers can be told to do, each with its number in systemc/core/callers.h or tlm_model/stand_ins.h. */
  readonly actions: ReadonlyMap<string, number>;
}

export interface Caller {
  readonly process: Process;
  readonly entrance: Entrance;
  /** Tells apart the bindings of a socket that takes many. */
  readonly binding: number;
}

const TRANSPORTS = [
  { bit: 1, actions: { read: 0, write: 1 } },
  { bit: 2, actions: { "request a read": 2, "request a write": 3 } },
];
const ANSWERS = new Map([
  ["answer late", 0],
  ["answer at once", 1],
]);

/** What only the runs for the protocol monitors order, at any socket. */
const PROTOCOL_ACTIONS = {
  initiator: {
    "read ahead of time": 4,
    "write ahead of time": 5,
    "request a read and complete it": 10,
    "request a write and complete it": 11,
    "read for a debugger": 16,
    "write for a debugger": 17,
    "ask for DMI": 32,
  },
  target: { "grant DMI": 2, "invalidate DMI": 3 },
  interface: {},
} as const;

export type ProtocolAction = keyof typeof PROTOCOL_ACTIONS.initiator | keyof typeof PROTOCOL_ACTIONS.target;

/** Undefined where its callers cannot do that. */
export const numberOfAction = ({ kind, actions }: Entrance, action: string): number | undefined =>
  actions.get(action) ?? Object.entries(PROTOCOL_ACTIONS[kind]).find(([name]) => name === action)?.[1];

/** Two are enough for calls to overlap. */
const TWO = [0, 1];

export const isNonBlocking = (action: string): boolean => action in TRANSPORTS[1]!.actions;

/** Says whether the caller was free to take it. A transaction's values are its address, length and data. */
export function orderCall(
  { library }: Simulation,
  { process, entrance }: Caller,
  action: string,
  values: readonly bigint[],
): boolean {
  const [a = 0n, b = 0n, c = 0n] = values;
  return library.call("order_call", process.address, BigInt(numberOfAction(entrance, action)!), a, b, c) !== 0;
}

/** Binds whatever sockets are still open. Call it before the binding is completed. */
export function addCallers(simulation: Simulation, module: Module): Caller[] {
  const { hierarchy, library, machine, processes } = simulation;
  const callers: Caller[] = [];
  const nameOf = (role: string, object: Port | Module, index: number) => {
    const place = object === module ? module.name : object.name.replace(`${module.name}.`, "");
    return library.intern(`<${role} ${index + 1} at ${place.replaceAll(".", "/")}>`);
  };
  const adopt = (made: readonly Process[], entrance: Entrance, binding: number) =>
    callers.push(...made.map((process) => ({ process, entrance, binding })));
  const bindingsOf = ({ most }: Port) => (most === 1 ? [0] : TWO);

  const addTargets = (port: Port) => {
    for (const binding of bindingsOf(port)) {
      if (library.call("add_target", port.address, nameOf("target", port, binding)) === 0) return;
      adopt(processes.slice(-1), { kind: "target", object: port, actions: ANSWERS }, binding);
    }
  };

  const addInitiators = (socket: Port, backward: Port) => {
    let entrance: Entrance | undefined;
    for (const binding of bindingsOf(backward)) {
      const names = TWO.map((thread) => nameOf("initiator", socket, TWO.length * binding + thread));
      const transports = library.call("add_initiator", socket.address, ...names);
      if (backward.bindings.length === 0) return;
      const actions = TRANSPORTS.flatMap(({ bit, actions }) => (transports & bit ? Object.entries(actions) : []));
      entrance ??= { kind: "initiator", object: socket, actions: new Map(actions) };
      adopt(processes.slice(-TWO.length), entrance, binding);
    }
  };

  /** `address` is that of any polymorphic part of what implements the interfaces. */
  const addMethodCallers = (object: Port | Module, address: number, interfaces: readonly RecordType[]) => {
    const { program, memory } = machine;
    const tableAt = (part: number) => program.tableById(memory.pointer(part, QUIET));
    const actions = new Map<string, number>();
    for (const { name, method, owner, call } of new Set(interfaces.flatMap((type) => program.interfaceMethods(type)))) {
      const offset = tableAt(address)?.offsetOf(owner);
      const overrider = offset === undefined ? undefined : tableAt(address + offset)?.dispatch(method);
      if (overrider && !program.functionById(overrider.target)!.library && !actions.has(name))
        actions.set(name, call.id);
    }
    if (actions.size === 0) return;
    for (const index of TWO) library.call("add_method_caller", address, nameOf("caller", object, index));
    adopt(processes.slice(-TWO.length), { kind: "interface", object, actions }, 0);
  };

  const ports = hierarchy.ports.filter(({ destroyed }) => !destroyed);
  for (const port of ports) if (port.bindings.length === 0) addTargets(port);
  for (const exported of hierarchy.exports) {
    const whole = exported.destroyed ? undefined : completeObject(simulation, exported);
    if (!whole) continue;
    const { type, start } = whole;
    const backward = ports.find(({ address }) => address >= start && address < start + type.size);
    const [implementation] = exported.interfaces;
    if (backward?.bindings.length === 0) addInitiators(exported, backward);
    else if (!backward && exported.parent === module && implementation !== undefined)
      addMethodCallers(exported, implementation, type.typeArguments().filter(isInterface));
  }
  const bases = completeObject(simulation, module)?.type.bases() ?? [];
  if (!callers.some(({ entrance }) => entrance.kind === "interface"))
    addMethodCallers(module, module.address, bases.map(({ type }) => type).filter(isInterface));
  return callers;
}

const isInterface = (type: DataType): type is RecordType =>
  type.kind === "record" && hasTag(type, "interface") && !hasTag(type, "module");

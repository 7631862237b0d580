// What the processes of one component may do to each channel, event, port and variable, as the static pass has it.
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Effect, EffectKind } from "../../analysis/pairs/model";
import type { AnalysedProcess } from "../../analysis/pairs/processes";
import type { Design } from "../../kernel/elaboration/design";
import type { SimEvent } from "../../kernel/model";
import type { UseRole } from "../report";
import type { Access, Subject } from "./access";
import { Endpoints } from "./endpoints";
import { contextsFrom, type PortCall, PortCalls } from "./port-calls";
import { moduleAt } from "./served-calls";
import { isUsersObject, variableAccesses } from "./variable-accesses";

const ROLES: Readonly<Record<EffectKind, UseRole>> = {
  read: "reads",
  write: "writes",
  "signal-read": "reads",
  "signal-write": "drives",
  notify: "notifies",
  schedule: "notifies",
  cancel: "cancels",
  wait: "waits",
  poll: "tests",
};

/** Of an array of events or signals that an unknown index reaches into. */
const MOST_ELEMENTS = 256;

export const subjectOfEvent = (event: SimEvent): Subject | undefined =>
  event.origin === "user" ? event : event.parent;

/** An event is one byte to the static pass, so that a row of them can be a plain range. */
function elementsOf({ kind, start, end, comb }: Effect): { start: number; end: number }[] {
  const isOnEvents = !["read", "write", "signal-read", "signal-write"].includes(kind);
  const { stride, size } = comb ?? (isOnEvents ? { stride: 1, size: 1 } : { stride: end - start, size: end - start });
  const length = Math.min(Math.ceil((end - start) / stride), MOST_ELEMENTS);
  return Array.from({ length }, (_, index) => ({ start: start + index * stride, end: start + index * stride + size }));
}

/** A bus picks an interface from its port, keeps the pointer, and calls through that later. */
function keptPointerAccesses(
  design: Design,
  process: AnalysedProcess,
  { site, method, callers, arrivals }: PortCall,
): Access[] {
  const { all, connections } = Endpoints.of(design);
  const homes = callers.map((self) => moduleAt(design, self));
  const ports = all.map(({ object }) => object).filter(({ role, parent }) => role === "port" && homes.includes(parent));
  return arrivals.flatMap(({ self, target }) => {
    const module = moduleAt(design, self);
    const leading = module ? ports.filter((port) => connections.endsOf(port).includes(module)) : [];
    if (!module || leading.length === 0) return [];
    const sign = { site, start: 0, end: Infinity, within: target };
    return [...leading, module].map((about) => ({ about, role: "calls", process, site, method, isRemote: true, sign }));
  });
}

function callAccesses({ design }: DesignPairs, process: AnalysedProcess, call: PortCall): Access[] {
  if (call.sources.length === 0) return keptPointerAccesses(design, process, call);
  const endpoints = Endpoints.of(design);
  const { site, method, callee, sources, arrivals } = call;
  const modules = arrivals.map((arrival) => moduleAt(design, arrival.self));
  return sources.flatMap(({ endpoint: { object, start, end }, site: held }) => {
    const access = { role: "calls", process, site, method, callee, sign: { site: held, start, end } } as const;
    const ends = endpoints.connections.endsOf(object);
    const queues = ends.filter((each) => endpoints.isQueueOrLock(each));
    if (queues.length > 0) return queues.map((about) => ({ ...access, about }));
    // A multiport is bound to more than one call may arrive at.
    const reached = ends.filter((each) => modules.includes(each) || modules.includes(each.parent));
    const remote = (reached.length > 0 ? reached : ends).map((about) => ({ ...access, about, isRemote: true }));
    return [{ ...access, about: object }, ...remote];
  });
}

export interface Accesses {
  readonly accesses: readonly Access[];
  readonly calls: readonly PortCall[];
}

function find(pairs: DesignPairs): Accesses {
  const { design, analysed } = pairs;
  const { events, hierarchy } = design.simulation;
  const endpoints = Endpoints.of(design);
  const portCalls = new PortCalls(
    endpoints,
    analysed.all.map(({ entry }) => entry),
  );
  const subjectAt = (address: number, kind: EffectKind): Subject | undefined => {
    const signal = analysed.design.signalAt(address);
    if (signal) return hierarchy.at(signal.address);
    const event = kind === "read" || kind === "write" ? undefined : events.known(address);
    return event && (endpoints.connections.wholeOf(event) ?? subjectOfEvent(event));
  };

  const accesses: Access[] = [];
  const loose: Omit<Access, "about">[] = [];
  const calls = new Set<PortCall>();
  for (const process of analysed.all) {
    const own =
      endpoints.all.length === 0 ? [] : [...contextsFrom(process.entry)].flatMap((each) => portCalls.in(each));
    for (const call of own) calls.add(call);
    const ofCalls = own.flatMap((call) => callAccesses(pairs, process, call));
    const onEndpoints = new Map(ofCalls.map(({ site, about }) => [site, about]));
    accesses.push(...ofCalls);
    for (const effect of new Set(process.segments.flatMap(({ effects }) => effects))) {
      const { kind, site, start, end } = effect;
      if (!site) continue;
      const access = { role: ROLES[kind], process, site, sign: { site, start, end } };
      const subjects = elementsOf(effect).flatMap((element) => {
        const about = subjectAt(element.start, kind);
        return about ? { ...access, about, sign: { site, ...element } } : [];
      });
      // What a call does inside a port or a FIFO is the library's own business.
      const isInner = (address: number) => onEndpoints.has(site) && endpoints.at(address) !== undefined;
      if (subjects.length > 0) accesses.push(...subjects.filter(({ sign }) => !isInner(sign.start)));
      else if (!endpoints.at(start) && !(onEndpoints.has(site) && !isUsersObject(pairs, start))) loose.push(access);
    }
  }
  return { accesses: [...accesses, ...variableAccesses(pairs, loose)], calls: [...calls] };
}

const known = new WeakMap<DesignPairs, Accesses>();

export function accessesIn(pairs: DesignPairs): Accesses {
  if (!known.has(pairs)) known.set(pairs, find(pairs));
  return known.get(pairs)!;
}

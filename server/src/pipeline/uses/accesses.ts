// What the processes of one component may do to each channel, event, port and variable, as the static pass has it.
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Effect, EffectKind } from "../../analysis/pairs/model";
import type { AnalysedProcess } from "../../analysis/pairs/processes";
import { groupBy } from "../../base/groups";
import type { Node } from "../../frontend/syntax/ast";
import type { Site } from "../../ir/ir";
import { hasTag, leafAt, type PathStep } from "../../ir/layout";
import type { SimEvent, SimObject } from "../../kernel/model";
import type { UseRole } from "../report";
import { Endpoints } from "./endpoints";
import { contextsFrom, type PortCall, PortCalls } from "./port-calls";
import { moduleOf } from "./served-calls";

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

/** Anything that is no object of the design. */
export interface Variable {
  readonly key: string;
  readonly name: string;
  /** The last word of its name, by which the code mentions it. */
  readonly identifier: string | undefined;
  readonly declaration: Node | undefined;
}

export type Subject = SimObject | SimEvent;

export interface Access {
  readonly about: Subject | Variable;
  readonly role: UseRole;
  readonly process: AnalysedProcess;
  readonly site: Site;
  /** The member function that it calls. */
  readonly method?: string;
  /** The call is made on another port, and only arrives here. */
  readonly isRemote?: boolean;
  /** What a run shows where it comes about. */
  readonly sign: { readonly site: Site; readonly start: number; readonly end: number };
}

export const subjectOfEvent = (event: SimEvent): Subject | undefined =>
  event.origin === "user" ? event : event.parent;

export const keyOf = (about: Access["about"]): string => ("key" in about ? about.key : about.name);

/** An event is one byte to the static pass, so that a row of them can be a plain range. */
function elementsOf({ kind, start, end, comb }: Effect): { start: number; end: number }[] {
  const isOnEvents = !["read", "write", "signal-read", "signal-write"].includes(kind);
  const { stride, size } = comb ?? (isOnEvents ? { stride: 1, size: 1 } : { stride: end - start, size: end - start });
  const length = Math.min(Math.ceil((end - start) / stride), MOST_ELEMENTS);
  return Array.from({ length }, (_, index) => ({ start: start + index * stride, end: start + index * stride + size }));
}

/** The part of a path that the user would call one variable: a container or an array is one, whatever it holds. */
function namedPart(path: readonly PathStep[]): PathStep[] {
  const inModule = path.findLastIndex((step) => step.kind === "field" && hasTag(step.record, "module"));
  const end = path.findIndex((step, at) => (step.kind === "field" ? step.owner.library : at > inModule));
  return path.slice(0, end < 0 ? undefined : end);
}

function placeAt({ analysed }: DesignPairs, address: number, isEvent: boolean) {
  const object = analysed.analysis.objects.at(address);
  const path = object ? namedPart(leafAt(object, address - object.start).path) : [];
  const member = path.findLast((step) => step.kind === "field");
  const steps = path.map((step) => (step.kind === "field" ? step.field.name : step.index));
  const global = object && analysed.design.objects.at(address)?.global;
  return { id: isEvent ? String(address) : [object?.start ?? address, ...steps].join(), member, global };
}

/** Those that more than one process touches, and every event that is made during simulation. */
function variableAccesses(pairs: DesignPairs, loose: readonly Omit<Access, "about">[]): Access[] {
  const isEvent = ({ role }: Omit<Access, "about">) => role !== "reads" && role !== "writes";
  const byStart = groupBy(loose, (access) => `${access.sign.start} ${isEvent(access)}`);
  const placed = [...byStart.values()].map((alike) => ({
    alike,
    ...placeAt(pairs, alike[0]!.sign.start, isEvent(alike[0]!)),
  }));
  return [...groupBy(placed, ({ id }) => id).values()].flatMap((group) => {
    const { id, member, global } = group[0]!;
    const accesses = group.flatMap(({ alike }) => alike);
    const first = accesses.find(({ site }) => site.name) ?? accesses[0]!;
    if (!isEvent(first) && new Set(accesses.map(({ process }) => process)).size < 2) return [];
    const own = pairs.nameOf(first.sign.start);
    const name = own ?? member?.field.name ?? first.site.name;
    const about = {
      key: isEvent(first) ? `event ${id}` : `variable ${own ?? `${member?.owner.name ?? ""}::${name}`}`,
      name,
      identifier: member?.field.name ?? global?.name.split("::").at(-1),
      declaration: member?.field.declaration ?? global?.declaration,
    };
    return name ? accesses.map((access) => ({ ...access, about })) : [];
  });
}

function callAccesses({ design }: DesignPairs, process: AnalysedProcess, call: PortCall): Access[] {
  const endpoints = Endpoints.of(design);
  const { site, method, sources, arrivals } = call;
  const modules = arrivals.map((arrival) => moduleOf(design, arrival));
  return sources.flatMap(({ endpoint: { object, start, end }, site: held }) => {
    const access = { role: "calls", process, site, method, sign: { site: held, start, end } } as const;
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

/** As a FIFO's buffer is not. */
function isUsersObject(pairs: DesignPairs, address: number): boolean {
  const { member, global } = placeAt(pairs, address, false);
  return member !== undefined || global !== undefined;
}

const known = new WeakMap<DesignPairs, Accesses>();

export function accessesIn(pairs: DesignPairs): Accesses {
  if (!known.has(pairs)) known.set(pairs, find(pairs));
  return known.get(pairs)!;
}

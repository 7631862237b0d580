// Lists the signals, events and shared variables of a design, each with the processes that touch it.
import type { Component, Question } from "../analysis/components/component";
import type { DesignPairs } from "../analysis/pairs/design-pairs";
import type { Effect, EffectKind, ProcessSummary } from "../analysis/pairs/model";
import { addTo } from "../base/groups";
import { decodeText } from "../execution/host";
import { type Node, spanOf } from "../frontend/syntax/ast";
import type { Site } from "../ir/ir";
import type { Design } from "../kernel/elaboration/design";
import { memberOf, placeOf } from "../kernel/elaboration/objects";
import { Channel, Module, SimEvent, type SimObject } from "../kernel/model";
import { userSpan } from "./places";
import type { SharedThing, Use, UseRole } from "./report";

const ROLES: Readonly<Record<EffectKind, UseRole>> = {
  read: "reads",
  write: "writes",
  "signal-read": "reads",
  "signal-write": "drives",
  notify: "notifies",
  schedule: "notifies",
  cancel: "notifies",
  wait: "waits",
  poll: "waits",
};

interface UseAt {
  readonly role: UseRole;
  readonly process: string;
  readonly node: Node;
}

/** A `SharedThing` whose places follow the text. */
interface Thing {
  readonly name: string;
  readonly declaration: Node | undefined;
  readonly ports: readonly Node[];
  readonly uses: readonly UseAt[];
}

interface ComponentUses {
  /** Of channels and the user's events, by hierarchical name. */
  readonly ofObjects: ReadonlyMap<string, readonly UseAt[]>;
  /** What the source calls those events. */
  readonly eventNames: ReadonlyMap<string, string>;
  /** With the events that are made during simulation. */
  readonly variables: readonly Thing[];
  /** In which any of these has a place. */
  readonly files: readonly string[];
}

type Subject = SimObject | SimEvent;

const subjectOfEvent = (event: SimEvent): Subject | undefined => (event.origin === "user" ? event : event.parent);

/** The subject of `wait(e)` or `sensitive << s` is not what is waited for. */
const useAt = (role: UseRole, process: string, site: Site): UseAt => ({
  role,
  process,
  node: role === "waits" ? site.node : site.subject,
});

function subjectOf({ design, analysed }: DesignPairs, { kind, start }: Effect): Subject | number | undefined {
  const { events, hierarchy } = design.simulation;
  const signal = analysed.design.signalAt(start);
  if (signal) return hierarchy.at(signal.address);
  const event = kind === "read" || kind === "write" ? undefined : events.known(start);
  return event ? subjectOfEvent(event) : start;
}

const filesOf = ({ declaration, ports, uses }: Thing): Set<string> =>
  new Set([declaration, ...ports, ...uses.map(({ node }) => node)].flatMap((node) => userSpan(node)?.file ?? []));

/** The declaration of the member at an address of a process's module. */
function memberAt(design: Design, address: number, process: ProcessSummary): Node | undefined {
  const parent = design.simulation.hierarchy.find(process.name)?.parent;
  return parent instanceof Module ? memberOf(design, { address, parent })?.declaration : undefined;
}

function declarationOf(design: Design, name: string): Node | undefined {
  const subject = design.simulation.hierarchy.find(name);
  return subject && thingOf(design, subject).declaration;
}

const usesIn: Question<ComponentUses> = (pairs) => {
  const bySubject = new Map<Subject | number, Map<string, { process: ProcessSummary; site: Site; role: UseRole }>>();
  for (const process of pairs.processes) {
    for (const effect of process.segments.flatMap(({ effects }) => effects)) {
      const [subject, role, { site }] = [subjectOf(pairs, effect), ROLES[effect.kind], effect];
      if (subject === undefined) continue;
      if (!bySubject.has(subject)) bySubject.set(subject, new Map());
      if (site) bySubject.get(subject)!.set(`${role} ${process.name} ${site.id}`, { process, site, role });
    }
  }

  const ofObjects = new Map<string, UseAt[]>();
  const eventNames = new Map<string, string>();
  // The fields of a container are one variable to the user.
  const variables = new Map<string, Thing & { uses: UseAt[] }>();
  for (const [subject, bySite] of bySubject) {
    const found = [...bySite.values()];
    const uses = found.map(({ role, process, site }) => useAt(role, process.name, site));
    if (typeof subject !== "number") {
      if (uses.length > 0) ofObjects.set(subject.name, uses);
      const name = subject instanceof SimEvent ? pairs.nameOf(subject.address) : undefined;
      if (name !== undefined) eventNames.set(subject.name, name);
    } else if (new Set(uses.map(({ process }) => process)).size > 1) {
      const { process, site } = found.find((use) => use.site.name) ?? found.at(-1)!;
      const name = pairs.nameOf(subject) ?? site.name;
      const known = variables.get(name);
      if (known) known.uses.push(...uses);
      else if (name)
        variables.set(name, { name, declaration: memberAt(pairs.design, subject, process), ports: [], uses });
    }
  }
  const ofCode = [...ofObjects].map(([name, uses]) => ({
    name,
    declaration: declarationOf(pairs.design, name),
    ports: [],
    uses,
  }));
  const files = new Set([...variables.values(), ...ofCode].flatMap((thing) => [...filesOf(thing)]));
  return { ofObjects, eventNames, variables: [...variables.values()], files: [...files] };
};

interface Wiring {
  /** By hierarchical name. */
  readonly things: ReadonlyMap<string, Thing>;
  /** The names of those with a place in each file. */
  readonly byFile: ReadonlyMap<string, readonly string[]>;
}

const wiringOfDesigns = new WeakMap<Design, Wiring>();

/** What elaboration says of each channel and event: its ports, and who is sensitive to it. */
function wiringOf(design: Design): Wiring {
  const known = wiringOfDesigns.get(design);
  if (known) return known;
  const { bindings, hierarchy, processes } = design.simulation;
  const portsOf = new Map<Subject, SimObject[]>();
  for (const port of [...hierarchy.ports, ...hierarchy.exports])
    for (const channel of bindings.channelsOf(port)) addTo(portsOf, channel, port);
  const waitsOf = new Map<Subject | undefined, UseAt[]>();
  for (const { name, sensitivities } of processes) {
    for (const { events, site } of sensitivities)
      for (const subject of site ? new Set(events.map(subjectOfEvent)) : [])
        addTo(waitsOf, subject, useAt("waits", decodeText(name), site!));
  }
  const things = new Map<string, Thing>();
  for (const subject of new Set([...portsOf.keys(), ...waitsOf.keys()]))
    if (subject) things.set(subject.name, thingOf(design, subject, portsOf.get(subject), waitsOf.get(subject)));
  const byFile = new Map<string, string[]>();
  for (const [name, thing] of things) for (const file of filesOf(thing)) addTo(byFile, file, name);
  wiringOfDesigns.set(design, { things, byFile });
  return { things, byFile };
}

function thingOf(
  design: Design,
  subject: Subject,
  ports: readonly SimObject[] = [],
  uses: readonly UseAt[] = [],
): Thing {
  if (subject instanceof SimEvent) {
    const declaration = memberOf(design, subject)?.declaration ?? subject.site?.node;
    return { name: decodeText(subject.name), declaration, ports: [], uses };
  }
  const isStandIn = design.open && subject instanceof Channel && !subject.parent;
  return {
    name: decodeText((isStandIn ? ports[0] : undefined)?.name ?? subject.name),
    declaration: isStandIn ? undefined : placeOf(design, subject),
    ports: ports.flatMap((port) => placeOf(design, port) ?? []),
    uses,
  };
}

/** Those with a place in a file that `isShown`. */
export function sharedThings(
  design: Design,
  components: readonly Component[],
  isShown: (file: string) => boolean,
): SharedThing[] {
  const all = components.map((component) => component.get(usesIn));
  const { things: wiring, byFile } = wiringOf(design);
  const near = all.filter(({ files }) => files.some(isShown));
  const names = new Set([
    ...[...byFile].flatMap(([file, each]) => (isShown(file) ? each : [])),
    ...near.flatMap(({ ofObjects }) => [...ofObjects.keys()]),
  ]);
  const inCode = new Map<string, (readonly UseAt[])[]>();
  const eventNames = new Map<string, string>();
  for (const { ofObjects, eventNames: own } of all) {
    for (const [name, uses] of ofObjects) if (names.has(name)) addTo(inCode, name, uses);
    for (const [name, spelling] of own) eventNames.set(name, spelling);
  }
  const objects = [...names].flatMap((name): Thing | never[] => {
    const subject = design.simulation.hierarchy.find(name);
    const thing = wiring.get(name) ?? (subject && thingOf(design, subject));
    const uses = (inCode.get(name) ?? []).flat();
    return thing ? { ...thing, name: eventNames.get(name) ?? thing.name, uses: [...uses, ...thing.uses] } : [];
  });
  return [...near.flatMap(({ variables }) => variables), ...objects]
    .map(({ name, declaration, ports, uses }) => ({
      name,
      declaration: userSpan(declaration),
      ports: ports.flatMap((port) => userSpan(port) ?? []),
      uses: uses.map(({ role, process, node }): Use => ({ role, process, span: spanOf(node) })),
    }))
    .filter(
      ({ declaration, ports, uses }) =>
        uses.some(({ span }) => isShown(span.file)) ||
        [declaration ?? [], ports].flat().some(({ file }) => isShown(file)),
    );
}

// Lists the channels, events, ports and shared variables of a design, each with the processes that use it.
import { addTo } from "../../base/groups";
import { decodeText } from "../../execution/host";
import type { Node } from "../../frontend/syntax/ast";
import type { Design } from "../../kernel/elaboration/design";
import { functionOf, placeOf } from "../../kernel/elaboration/objects";
import { Variables } from "../../kernel/elaboration/variables";
import { Channel, Module, SimEvent, type SimObject } from "../../kernel/model";
import type { Elaboration } from "../elaboration";
import { userSpan } from "../places";
import type { Overview, SharedThing } from "../report";
import type { Subject } from "./access";
import { subjectOfEvent } from "./accesses";
import { type ComponentUses, type UseAt, usesIn } from "./component-uses";
import { Endpoints } from "./endpoints";
import { seenClaims } from "./seen-uses";
import { servedCalls, servedOf } from "./served-calls";
import { unreachedCalls } from "./unreached-calls";

/** A `SharedThing` whose places follow the text. */
interface Thing {
  readonly name: string;
  readonly declaration: Node | undefined;
  readonly ports: readonly Node[];
  readonly boundTo?: readonly { readonly name: string; readonly declaration: Node | undefined }[];
  readonly uses: readonly UseAt[];
}

const filesOf = ({ declaration, ports, uses }: Thing): Set<string> =>
  new Set([declaration, ...ports, ...uses.map(({ node }) => node)].flatMap((node) => userSpan(node)?.file ?? []));

/** As its author wrote it. A stand-in goes by its port. */
function identityOf(design: Design, subject: Subject): Pick<Thing, "name" | "declaration"> {
  const port = subject instanceof Channel ? design.open?.portAt(subject) : undefined;
  if (port) return { name: identityOf(design, port).name, declaration: undefined };
  const variable = Variables.of(design).of(subject);
  const declaration =
    variable?.declaration ?? (subject instanceof SimEvent ? subject.site?.node : placeOf(design, subject));
  if (!variable || subject instanceof Module) return { name: decodeText(subject.name), declaration };
  return { name: subject.parent ? `${decodeText(subject.parent.name)}.${variable.path}` : variable.path, declaration };
}

interface Wiring {
  /** By hierarchical name. */
  readonly things: ReadonlyMap<string, Thing>;
  /** The names of those with a place in each file. */
  readonly byFile: ReadonlyMap<string, readonly string[]>;
}

const wiringOfDesigns = new WeakMap<Design, Wiring>();

/** What elaboration says of each thing: its ports, what it is bound to, and who is sensitive to it. */
function findWiring(design: Design): Wiring {
  const { bindings, hierarchy, processes } = design.simulation;
  const endpoints = Endpoints.of(design);
  const { connections } = endpoints;
  const hasValues = (channel: SimObject) =>
    (channel instanceof Channel && channel.signal !== undefined) || endpoints.isQueueOrLock(channel);
  const portsOf = new Map<Subject, SimObject[]>();
  const leadsToValues = new Set<SimObject>();
  for (const port of [...hierarchy.ports, ...hierarchy.exports]) {
    for (const channel of bindings.channelsOf(port).filter(hasValues)) {
      addTo(portsOf, channel, port);
      leadsToValues.add(port);
    }
  }
  const waitsOf = new Map<Subject, UseAt[]>();
  for (const process of processes.filter((each) => functionOf(each))) {
    for (const { events, site } of process.sensitivities) {
      const subjects = new Set(events.flatMap((event) => connections.wholeOf(event) ?? subjectOfEvent(event) ?? []));
      if (site)
        for (const subject of subjects)
          addTo(waitsOf, subject, { role: "waits", process: decodeText(process.name), node: site.node });
    }
  }
  const callable = new Set(endpoints.all.map(({ object }) => object).filter((object) => !leadsToValues.has(object)));
  const things = new Map<string, Thing>();
  for (const subject of new Set([...portsOf.keys(), ...waitsOf.keys(), ...callable])) {
    const isPort = !(subject instanceof SimEvent) && callable.has(subject) && !endpoints.isQueueOrLock(subject);
    things.set(subject.name, {
      ...identityOf(design, subject),
      ports: (portsOf.get(subject) ?? []).flatMap((port) => identityOf(design, port).declaration ?? []),
      boundTo: isPort ? connections.endsOf(subject).map((end) => identityOf(design, end)) : undefined,
      uses: waitsOf.get(subject) ?? [],
    });
  }
  const byFile = new Map<string, string[]>();
  for (const [name, thing] of things) for (const file of filesOf(thing)) addTo(byFile, file, name);
  return { things, byFile };
}

/** All that a component's code touches, with the files in which it has a place. */
function thingsIn(design: Design, { uses, variables }: ComponentUses, wiring: Wiring): [string, Thing][] {
  return [...uses].flatMap(([key, own]): [string, Thing][] => {
    const subject = design.simulation.hierarchy.find(key);
    const identity = variables.get(key) ?? wiring.things.get(key) ?? (subject && identityOf(design, subject));
    return identity ? [[key, { name: identity.name, declaration: identity.declaration, ports: [], uses: own }]] : [];
  });
}

const filesOfComponents = new WeakMap<ComponentUses, readonly string[]>();

/** Those with a place in a file that `isShown`. */
function shownThings(design: Design, all: readonly ComponentUses[], isShown: (file: string) => boolean): Thing[] {
  const wiring = wiringOfDesigns.get(design) ?? findWiring(design);
  wiringOfDesigns.set(design, wiring);
  const things = new Map<string, Thing>();
  for (const uses of all) {
    if (!filesOfComponents.has(uses))
      filesOfComponents.set(uses, [
        ...new Set(thingsIn(design, uses, wiring).flatMap(([, thing]) => [...filesOf(thing)])),
      ]);
    if (!filesOfComponents.get(uses)!.some(isShown)) continue;
    for (const [key, thing] of thingsIn(design, uses, wiring))
      if ([...filesOf(thing)].some(isShown)) things.set(key, wiring.things.get(key) ?? { ...thing, uses: [] });
  }
  for (const [file, names] of wiring.byFile)
    if (isShown(file)) for (const name of names) things.set(name, wiring.things.get(name)!);
  const inCode = new Map<string, (readonly UseAt[])[]>();
  for (const { uses } of all) for (const [key, own] of uses) if (things.has(key)) addTo(inCode, key, own);
  return [...things].map(([key, thing]) => ({ ...thing, uses: [...(inCode.get(key) ?? []).flat(), ...thing.uses] }));
}

function inText({ name, declaration, ports, boundTo, uses }: Thing, seen: ReadonlySet<string>): SharedThing {
  return {
    name,
    declaration: userSpan(declaration),
    ports: ports.flatMap((port) => userSpan(port) ?? []),
    boundTo: boundTo?.map((end) => ({ name: end.name, declaration: userSpan(end.declaration) })),
    uses: uses.flatMap(({ node, verb, claim, process, ...use }) => {
      const span = userSpan(node);
      const isBelieved = claim === undefined || seen.has(claim);
      return span ? { ...use, process: isBelieved ? process : undefined, span, verb: userSpan(verb) } : [];
    }),
  };
}

/** From the design's start. It may run the design, and the caller rolls back. */
export function usesOf(
  elaboration: Elaboration,
  isShown: (file: string) => boolean,
): Pick<Overview, "things" | "calls"> {
  const { design } = elaboration;
  if (!design.elaborated) return { things: [], calls: [] };
  const components = elaboration.components.allIfAny() ?? [];
  const all = components.map((component) => component.get(usesIn));
  const things = shownThings(design, all, isShown);

  const reached = all.flatMap(({ served }) => served).filter(({ callee }) => isShown(userSpan(callee)?.file ?? ""));
  const resolved = new Set(reached.map(({ site }) => site.node));
  const unreached = unreachedCalls(
    design,
    isShown,
    (call) => resolved.has(call),
    () => elaboration.checkCancelled(),
  );
  const calls = servedCalls([...reached, ...unreached.flatMap((call) => servedOf(design, call))]);

  const claims = new Set(things.flatMap(({ uses }) => uses.flatMap(({ claim }) => claim ?? [])));
  const hasClaims = ({ uses }: ComponentUses) =>
    [...uses.values()].some((own) => own.some(({ claim }) => claims.has(claim ?? "")));
  const claimants = claims.size === 0 ? [] : components.filter((_, index) => hasClaims(all[index]!));
  const seen = claimants.length === 0 ? new Set<string>() : seenClaims(elaboration, claimants, claims);
  return { things: things.map((thing) => inText(thing, seen)), calls };
}

// Lists the signals, events and shared variables of a design, each with the processes that touch it.
import type { Design } from "../kernel/elaboration/design";
import { memberOf, placeOf } from "../kernel/elaboration/objects";
import { Channel, Module, type SimEvent, type SimObject } from "../kernel/model";
import type { DesignPairs } from "../analysis/pairs/design-pairs";
import type { Effect, EffectKind, ProcessSummary } from "../analysis/pairs/model";
import { addTo } from "../base/groups";
import { decodeText } from "../execution/host";
import type { Site } from "../ir/ir";
import { spanOf } from "../frontend/syntax/ast";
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

/** A channel, an event of the user's, or the address of a variable or of an event that is made during simulation. */
type Subject = SimObject | SimEvent | number;

const subjectOfEvent = (event: SimEvent): Subject | undefined => (event.origin === "user" ? event : event.parent);

class Uses {
  readonly bySubject = new Map<Subject, Map<string, Use>>();
  readonly namer = new Map<Subject, { process: ProcessSummary; site: Site }>();

  constructor(
    private readonly design: Design,
    private readonly pairs: DesignPairs,
    poll: () => void,
  ) {
    for (const process of pairs.processes) {
      poll();
      for (const effect of process.segments.flatMap(({ effects }) => effects)) {
        const subject = this.subjectOf(effect);
        if (subject !== undefined && effect.site && !this.namer.get(subject)?.site.name)
          this.namer.set(subject, { process, site: effect.site });
        this.add(subject, ROLES[effect.kind], process.name, effect.site);
      }
    }
    for (const { name, sensitivities } of design.simulation.processes) {
      for (const { events, site } of sensitivities) {
        for (const event of events) this.add(subjectOfEvent(event), "waits", decodeText(name), site);
      }
    }
  }

  private add(subject: Subject | undefined, role: UseRole, process: string, site: Site | undefined): void {
    if (subject === undefined || !site) return;
    const uses = this.bySubject.get(subject) ?? new Map<string, Use>();
    // The subject of `wait(e)` or `sensitive << s` is not what is waited for.
    const span = spanOf(role === "waits" ? site.node : site.subject);
    this.bySubject.set(subject, uses.set(`${role} ${process} ${site.id}`, { role, process, span }));
  }

  private subjectOf({ kind, start }: Effect): Subject | undefined {
    const { events, hierarchy } = this.design.simulation;
    const signal = this.pairs.analysed.design.signalAt(start);
    if (signal) return hierarchy.at(signal.address);
    if (kind === "read" || kind === "write") return start;
    const event = events.known(start);
    return event ? subjectOfEvent(event) : start;
  }
}

/** The declaration of the member at an address of a process's module. */
function memberAt(design: Design, address: number, process: ProcessSummary) {
  const parent = design.simulation.hierarchy.find(process.name)?.parent;
  return parent instanceof Module ? memberOf(design, { address, parent })?.declaration : undefined;
}

export function sharedThings(design: Design, pairs: DesignPairs, poll: () => void): SharedThing[] {
  const { bindings, hierarchy } = design.simulation;
  const { bySubject, namer } = new Uses(design, pairs, poll);
  const portsOf = new Map<string, SimObject[]>();
  for (const port of [...hierarchy.ports, ...hierarchy.exports]) {
    for (const channel of bindings.channelsOf(port)) {
      addTo(portsOf, channel.name, port);
      if (!bySubject.has(channel)) bySubject.set(channel, new Map());
    }
  }

  const things: SharedThing[] = [];
  const variables = new Map<string, Use[]>();
  for (const [subject, found] of bySubject) {
    poll();
    const uses = [...found.values()];
    const user = namer.get(subject);
    if (typeof subject === "number") {
      if (new Set(uses.map(({ process }) => process)).size < 2) continue;
      const { process, site } = user!;
      const name = pairs.nameOf(subject) ?? site.name;
      const declaration = userSpan(memberAt(design, subject, process));
      // The fields of a container are one variable to the user.
      const known = variables.get(name);
      if (known) known.push(...uses);
      else if (name) {
        variables.set(name, uses);
        things.push({ name, declaration, ports: [], uses });
      }
    } else if ("origin" in subject) {
      const name = pairs.nameOf(subject.address) ?? decodeText(subject.name);
      things.push({
        name,
        declaration: userSpan(memberOf(design, subject)?.declaration ?? subject.site?.node),
        ports: [],
        uses,
      });
    } else {
      const ports = (portsOf.get(subject.name) ?? []).flatMap((port) => userSpan(placeOf(design, port)) ?? []);
      const isStandIn = design.open && subject instanceof Channel && !subject.parent;
      const name = decodeText((isStandIn ? portsOf.get(subject.name)?.[0] : undefined)?.name ?? subject.name);
      things.push({ name, declaration: isStandIn ? undefined : userSpan(placeOf(design, subject)), ports, uses });
    }
  }
  return things;
}

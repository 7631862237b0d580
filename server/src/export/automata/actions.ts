// What a transition does, by the source's names: `writes count`, `drives out`.
import { addPoint, stepAt, type Point } from "../../analysis/effects/stretches";
import { Summary } from "../../analysis/effects/summaries";
import type { Effect, EffectKind } from "../../analysis/pairs/model";
import type { Processes } from "../../analysis/pairs/processes";
import type { Site } from "../../ir/ir";
import { hasTag, leafAt } from "../../ir/layout";

const VERBS = ["writes", "drives", "uses", "notifies", "schedules", "cancels"] as const;
const VERB_OF: Partial<Record<EffectKind, Deed["verb"]>> = {
  write: "writes",
  "signal-write": "drives",
  notify: "notifies",
  schedule: "schedules",
  cancel: "cancels",
};

export interface Deed {
  readonly verb: (typeof VERBS)[number];
  readonly site: Site;
}

/** But for those that have been `said`. */
export function actionsOf(deeds: readonly Deed[], said: readonly Deed[] = []): string[] {
  return VERBS.flatMap((wanted) => {
    const namesIn = (some: readonly Deed[]) =>
      new Set(some.flatMap(({ verb, site }) => (verb === wanted ? site.name : [])));
    const known = namesIn(said);
    const names = [...namesIn(deeds)].filter((name) => !known.has(name));
    return names.length === 0 ? [] : [`${wanted} ${names.join(", ")}`];
  });
}

export class Deeds {
  /** By activation and step, since the stretches of a process pass the same points again and again. */
  private readonly known = new Map<object, Map<object, readonly Deed[]>>();

  constructor(private readonly processes: Processes) {}

  at(points: readonly Point[]): Deed[] {
    return withoutInsides(points.flatMap((point) => this.atPoint(point)));
  }

  /** Only what outlasts a call and other processes can see. */
  of(effects: readonly Effect[]): Deed[] {
    const { processes } = this;
    const deeds = effects.flatMap(({ kind, start, site }): Deed | never[] => {
      const verb = VERB_OF[kind];
      if (!verb || !site?.name || !processes.isShared(start)) return [];
      if (this.isInQueueOrLock(start)) return { verb: "uses", site };
      return { verb: verb === "writes" && processes.design.signalAt(start) ? "drives" : verb, site };
    });
    return withoutInsides([...new Map(deeds.map((deed) => [`${deed.verb} ${deed.site.id}`, deed])).values()]);
  }

  private atPoint(point: Point): readonly Deed[] {
    const bySteps = this.known.get(point.activation) ?? new Map<object, readonly Deed[]>();
    this.known.set(point.activation, bySteps);
    const step = stepAt(point);
    if (!bySteps.has(step)) {
      const summary = new Summary(this.processes.wholeSummaries);
      addPoint(summary, point);
      bySteps.set(step, this.of(summary.effects));
    }
    return bySteps.get(step)!;
  }

  private isInQueueOrLock(address: number): boolean {
    const object = this.processes.analysis.objects.at(address);
    const path = object ? leafAt(object, address - object.start).path : [];
    return path.some((step) => step.kind === "field" && hasTag(step.record, "arbitrated"));
  }
}

/** Reading a FIFO writes its counters and its buffer, which is nothing that its user would say. */
function withoutInsides(deeds: readonly Deed[]): Deed[] {
  const used = new Set(deeds.flatMap(({ verb, site }) => (verb === "uses" ? site : [])));
  return deeds.filter(({ verb, site }) => verb === "uses" || !used.has(site));
}

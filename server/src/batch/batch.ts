// Checks the many designs of a project: first the programs that elaborate, then the modules that none of them builds.
import type { Services } from "../pipeline/services";
import type { Configuration } from "../project/configuration";
import type { DesignSources } from "../project/design-sources";
import { beyondBudget } from "./budget";
import type { CheckCache } from "./cache/check-cache";
import { DesignCache } from "./cache/design-cache";
import { UnitCache } from "./cache/unit-cache";
import { type Assignment, BatchChecker, type DesignResult, type Outcome, uncheckedOutcome } from "./checker";
import { byLikeness } from "./order";
import { sharedFiles } from "./shared-files";
import { BatchThreads } from "./threads";
import { type Interruption, noInterruption } from "./watchdog";

export interface BatchOptions {
  /** Told when this thread starts on a design. */
  readonly announce?: (done: number, design: DesignSources) => void;
  readonly interruption?: Interruption;
  /** The parser must read from its `files`. */
  readonly cache?: CheckCache | undefined;
  readonly units?: UnitCache | undefined;
}

export interface BatchResults {
  /** In the order of the designs. A race that an earlier design has too may lack its fixes. */
  readonly results: readonly DesignResult[];
  /** Of every round. */
  readonly outcomes: readonly Outcome[];
}

class Batch {
  private readonly outcomes: Outcome[] = [];
  private readonly finished = new Map<DesignSources, { assignment: Assignment; result: DesignResult }>();
  private readonly threads: BatchThreads;
  private readonly units: UnitCache;
  private readonly designCache: DesignCache | undefined;

  constructor(
    private readonly services: Services,
    private readonly configuration: Configuration,
    private readonly designs: readonly DesignSources[],
    private readonly options: BatchOptions,
  ) {
    const { cache, interruption = noInterruption() } = options;
    this.threads = new BatchThreads(new BatchChecker(services, configuration), designs, interruption, cache?.reads);
    this.units = options.units ?? new UnitCache(services.parser);
    this.designCache = cache && new DesignCache(cache.store, services.parser, configuration, this.units);
  }

  async run(): Promise<BatchResults> {
    const { designs, configuration } = this;
    const { parser } = this.services;
    const beyond = beyondBudget(designs, parser, configuration.budgets.programs);
    for (const design of beyond) {
      const assignment = { design, rank: designs.indexOf(design), sharedFiles: new Set<string>() };
      this.take(assignment, uncheckedOutcome(assignment, configuration, "budget"));
    }
    const within = designs.filter((design) => !beyond.has(design));
    const shared = sharedFiles(this.units, within);
    const all = within.map((design, index) => ({ design, rank: designs.indexOf(design), sharedFiles: shared[index]! }));
    try {
      if (all.length > 1) await this.recallOrCheck(all.filter(({ design }) => design.kind === "program"));
      await this.recallOrCheck(this.withModulesAlone(all.filter(({ design }) => !this.finished.has(design))));
      await this.check(this.lackingFixes());
    } finally {
      await this.threads.close();
    }
    return { results: designs.map((design) => this.finished.get(design)!.result), outcomes: this.outcomes };
  }

  /** Each class that no program has built goes to the first of these designs that has it. */
  private withModulesAlone(rest: readonly Assignment[]): Assignment[] {
    const places = [...this.finished.values()].flatMap(({ result }) => result.built);
    const built = [...new Map(places.map((span) => [`${span.file}:${span.start}`, span])).values()];
    const taken = sharedFiles(
      this.units,
      rest.map(({ design }) => design),
    );
    return rest.map((assignment, index) => ({ ...assignment, notAlone: { built, files: taken[index]! } }));
  }

  /** A result from the cache may have left a race's fixes to an earlier design, which no longer has that race. */
  private lackingFixes(): Assignment[] {
    const seen = new Set<string>();
    const lacking: Assignment[] = [];
    for (const design of this.designs) {
      const { assignment, result } = this.finished.get(design)!;
      const races = result.findings.filter(({ rule, key }) => rule === "race" && !seen.has(key));
      if (races.some(({ key }) => result.leftFixesOf.has(key))) lacking.push(assignment);
      for (const { key } of races) seen.add(key);
    }
    return lacking;
  }

  private async recallOrCheck(round: readonly Assignment[]): Promise<void> {
    const missed: Assignment[] = [];
    for (const assignment of round) {
      const outcome = this.designCache?.recall(assignment);
      if (outcome) this.take(assignment, outcome);
      else missed.push(assignment);
    }
    await this.check(missed);
  }

  private async check(round: readonly Assignment[]): Promise<void> {
    const { announce, cache } = this.options;
    const before = this.finished.size;
    const sorted = byLikeness(round, this.services.parser);
    await this.threads.check(sorted, {
      onStart: (assignment) => announce?.(before + sorted.indexOf(assignment), assignment.design),
      onOutcome: (assignment, outcome) => {
        this.take(assignment, outcome);
        if (outcome.isComplete && cache?.isSteady) this.designCache?.keep(assignment, outcome);
      },
    });
  }

  private take(assignment: Assignment, outcome: Outcome): void {
    this.outcomes.push(outcome);
    if (outcome.result) this.finished.set(assignment.design, { assignment, result: outcome.result });
  }
}

/** What is shown of the results is the same whichever thread made them, and whatever the cache held. */
export const checkDesigns = (
  services: Services,
  configuration: Configuration,
  designs: readonly DesignSources[],
  options: BatchOptions = {},
): Promise<BatchResults> => new Batch(services, configuration, designs, options).run();

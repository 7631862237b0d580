// Checks designs one after another on one thread, and spares each what those before it have done.
import { type Reads, recorded } from "../base/cache/reads";
import type { Span } from "../base/source/span";
import type { Solver } from "../execution/symbolic/solver/solver";
import type { Program } from "../ir/ir";
import type { Design } from "../kernel/elaboration/design";
import { completeObject } from "../kernel/elaboration/objects";
import { Check } from "../pipeline/check";
import { type ClassPlace, LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";
import { link } from "../pipeline/project";
import { type Access, accessOf } from "../pipeline/read-only-host";
import { repairRaces } from "../pipeline/repairs";
import type { Report } from "../pipeline/report";
import type { Services } from "../pipeline/services";
import type { Checked } from "../pipeline/unused-suppressions";
import type { Configuration } from "../project/configuration";
import type { DesignSources } from "../project/design-sources";
import { type UsedBodies, usedBodies } from "./cache/used-bodies";
import { cutShort, reasonOf } from "./cut-short";

/** Plain data, as an outcome is, so that it can pass between threads. */
export interface Assignment {
  readonly design: DesignSources;
  /** Its place in the report. */
  readonly rank: number;
  /** Those that an earlier design has too. */
  readonly sharedFiles: ReadonlySet<string>;
  /** The module classes that other designs cover, by their places and by their files. Absent until that is known. */
  readonly notAlone?: { readonly built: readonly Span[]; readonly files: ReadonlySet<string> };
}

export interface DesignResult
  extends Pick<Report, "findings" | "processes" | "design">, Omit<Checked, "configuration"> {
  /** The places of the module classes that its `sc_main` builds. */
  readonly built: readonly Span[];
  /** The keys of the races whose fixes it left to an earlier design. */
  readonly leftFixesOf: ReadonlySet<string>;
}

/** What a model asked of the disk while it ran. */
export interface ModelReads {
  readonly access: Access;
  readonly reads: Reads;
}

export interface Outcome {
  /** Null where its modules have to be checked alone, and it is not yet known which. */
  readonly result: DesignResult | null;
  readonly modelReads: ModelReads;
  readonly usedBodies: UsedBodies;
  /** False where an interrupt, a full heap or a fault of ours may have changed the result. */
  readonly isComplete: boolean;
}

/** For a design that left nothing but the reason. */
export const uncheckedOutcome = (
  { design }: Assignment,
  configuration: Configuration,
  reason: Parameters<typeof cutShort>[2],
): Outcome => ({
  result: cutShort(design, configuration, reason),
  modelReads: { access: accessOf(design, configuration), reads: new Map() },
  usedBodies: "all",
  isComplete: reason === "budget",
});

export class BatchChecker {
  readonly services: Services;
  /** That of the last design. The next takes over the IR, the compiled code and the verdicts of all that they share. */
  private program: Program | undefined;
  /** By a race's key, the first design known to have it. Only that one's finding is shown, so only its fixes matter. */
  private readonly firstWithRace = new Map<string, number>();
  /** In the present design. The next does not take over its program. */
  private hasFaulted = false;
  /** It stays set, since later designs take over the conditions that were left undecided. */
  private hasLostAnswer = false;

  constructor(
    services: Services,
    readonly configuration: Configuration,
  ) {
    const logFault = (error: unknown): void => {
      this.hasFaulted = true;
      this.program = undefined;
      services.logFault(error);
    };
    const check: Solver["check"] = async (...question) => {
      const answer = await services.solver.check(...question);
      if (answer.verdict === "unknown" && answer.isLost) this.hasLostAnswer = true;
      return answer;
    };
    this.services = { ...services, logFault, solver: { check } };
  }

  async check(assignment: Assignment): Promise<Outcome> {
    const modelReads: ModelReads = { access: accessOf(assignment.design, this.configuration), reads: new Map() };
    let check: Check | undefined;
    this.hasFaulted = false;
    try {
      this.services.checkCancelled();
      check = this.begin(assignment, modelReads.reads);
      const result = await this.complete(check, assignment);
      const isComplete = !this.hasFaulted && !this.hasLostAnswer;
      return { result, modelReads, usedBodies: this.bodiesUsedBy(check, result), isComplete };
    } catch (error) {
      this.program = undefined;
      const reason = reasonOf(error);
      if (reason === "crash") this.services.logFault(error);
      const result = cutShort(assignment.design, this.configuration, reason, check && resultOf(check));
      return { result, modelReads, usedBodies: "all", isComplete: false };
    }
  }

  private begin({ design, sharedFiles, notAlone }: Assignment, reads: Reads): Check {
    const checksAlone = ({ declaration }: ClassPlace): boolean => {
      const span = userSpan(declaration);
      if (!notAlone || !span) return notAlone !== undefined;
      const isBuilt = notAlone.built.some(({ file, start }) => file === span.file && start === span.start);
      return !isBuilt && !notAlone.files.has(span.file);
    };
    const services = { ...this.services, hostOf: (access: Access) => recorded(this.services.hostOf(access), reads) };
    const share = { checkedBefore: sharedFiles, checksAlone };
    return new Check(
      new LiveDesign(services, this.configuration, design, share, (...given) => this.programOf(...given)),
    );
  }

  private programOf(...[units, stubs]: Parameters<typeof link>): Program {
    let { program } = this;
    // One whose update fails is of no further use.
    this.program = undefined;
    if (program?.update(units)) program.release();
    else program = link(units, stubs);
    return (this.program = program);
  }

  /** Whoever looks for a fix may read any code, and tries it on a program of its own. */
  private bodiesUsedBy({ live }: Check, result: DesignResult | null): UsedBodies {
    const wasFixed = result?.findings.some(({ race, fixes }) => (race ? fixes !== undefined : fixes?.length));
    return wasFixed || this.hasFaulted ? "all" : usedBodies(live.units, live.program.bodiesUsed());
  }

  private async complete(check: Check, { rank, notAlone }: Assignment): Promise<DesignResult | null> {
    const { live } = check;
    const whole = live.whole?.design.elaborated && !live.isGuessed ? live.whole.design : undefined;
    if (!whole && !notAlone) return null;
    const built = whole ? classesBuiltIn(whole) : [];
    await check.runSchedules();
    await check.runStatic();
    await check.runSolver();
    const races = check.report().findings.filter(({ race }) => race);
    const keys = races.map(({ key }) => key);
    const leftFixesOf = new Set(keys.filter((key) => (this.firstWithRace.get(key) ?? rank) < rank));
    const shown = races.filter(({ key }) => !leftFixesOf.has(key));
    await repairRaces(check, shown);
    for (const { key } of shown) this.firstWithRace.set(key, rank);
    return { ...resultOf(check), built, leftFixesOf };
  }
}

/** The places of the classes of a design's modules. They are alike in every design, and for all instances of a template. */
function classesBuiltIn(design: Design): Span[] {
  const types = design.simulation.hierarchy.modules.map((module) => completeObject(design, module)?.type);
  return [...new Set(types)].flatMap((type) => userSpan(type?.declaration) ?? []);
}

function resultOf(check: Check): Omit<DesignResult, "built" | "leftFixesOf"> {
  const { findings, processes, design } = check.report();
  const { files, usedSuppressions, hasGaps } = check.summary();
  return { findings, processes, design, files, usedSuppressions, hasGaps };
}

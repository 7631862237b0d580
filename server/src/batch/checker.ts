// Checks designs one after another on one thread, and spares each what those before it have done.
import type { Verdict } from "../analysis/iterators/alone/search";
import type { DesignSources } from "../project/design-sources";
import { spanOf } from "../frontend/syntax/ast";
import { Check } from "../pipeline/check";
import type { Configuration } from "../project/configuration";
import { cutShort, reasonOf } from "./cut-short";
import { LiveDesign } from "../pipeline/live-design";
import type { RaceClaims } from "./race-claims";
import { repairRaces } from "../pipeline/repairs";
import type { Report } from "../pipeline/report";
import type { Services } from "../pipeline/services";
import { classesBuiltIn, type ClassPlace, placeOfClass } from "../pipeline/shares";
import type { Checked } from "../pipeline/unused-suppressions";

/** Plain data, as a result is, so that it can pass between threads. */
export interface Assignment {
  readonly design: DesignSources;
  /** Its place in the report. */
  readonly rank: number;
  /** Those that an earlier design has too. */
  readonly sharedFiles: ReadonlySet<string>;
  /** The module classes that other designs cover, by their places and by their files. Absent until that is known. */
  readonly notAlone?: { readonly built: ReadonlySet<string>; readonly files: ReadonlySet<string> };
}

export interface DesignResult
  extends Pick<Report, "findings" | "processes" | "design">, Omit<Checked, "configuration"> {
  /** The places of the module classes that its `sc_main` builds. */
  readonly built: readonly string[];
}

export class BatchChecker {
  private readonly harmless = new Map<string, Verdict>();

  constructor(
    readonly services: Services,
    readonly configuration: Configuration,
    readonly claims: RaceClaims,
  ) {}

  /** Null where its modules have to be checked alone, and it is not yet known which. */
  async check(assignment: Assignment): Promise<DesignResult | null> {
    let check: Check | undefined;
    try {
      this.services.checkCancelled();
      check = this.begin(assignment);
      return await this.complete(check, assignment);
    } catch (error) {
      const reason = reasonOf(error);
      if (reason === "crash") this.services.logFault(error);
      return cutShort(assignment.design, this.configuration, reason, check && resultOf(check, []));
    }
  }

  private begin({ design, sharedFiles, notAlone }: Assignment): Check {
    const checksAlone = (type: ClassPlace): boolean =>
      notAlone !== undefined &&
      !notAlone.built.has(placeOfClass(type)) &&
      !(type.declaration && notAlone.files.has(spanOf(type.declaration).file));
    const checkedBefore = { files: sharedFiles, harmless: this.harmless };
    const live = new LiveDesign(this.services, this.configuration, design, { checkedBefore, checksAlone });
    return new Check(live);
  }

  private async complete(check: Check, { rank, notAlone }: Assignment): Promise<DesignResult | null> {
    const { live } = check;
    const whole = live.whole?.design.elaborated && !live.isGuessed ? live.whole.design : undefined;
    if (!whole && !notAlone) return null;
    const built = whole ? classesBuiltIn(whole) : [];
    const races = () => check.report().findings.filter(({ race }) => race);
    await check.runSchedules();
    for (const { key } of races()) this.claims.claim(key, rank);
    await check.runStatic();
    await check.runSolver();
    const shown = races().filter(({ key }) => !this.claims.isClaimedEarlier(key, rank));
    await repairRaces(check, shown);
    return resultOf(check, built);
  }
}

function resultOf(check: Check, built: readonly string[]): DesignResult {
  const { findings, processes, design } = check.report();
  const { files, usedSuppressions, hasGaps } = check.summary();
  return { findings, processes, design, files, usedSuppressions, hasGaps, built };
}

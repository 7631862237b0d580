// Checks the many designs of a project: first the programs that elaborate, then the modules that none of them builds.
import { randomUUID } from "node:crypto";
import type { DesignSources } from "../project/design-sources";
import { BatchBudget, lengthOf } from "./budget";
import { type Assignment, BatchChecker, type DesignResult } from "./checker";
import { BatchThreads } from "./threads";
import type { Configuration } from "../project/configuration";
import { cutShort } from "./cut-short";
import { RaceClaims } from "./race-claims";
import type { Services } from "../pipeline/services";
import { sharedFiles } from "../pipeline/shares";
import { noInterruption, BatchBudgetSpent, type Interruption } from "./watchdog";

/**
 * The results are in the order of the designs, and the same whichever thread made them, except that a race which an
 * earlier design has too may lack its fixes.
 */
export async function checkDesigns(
  services: Services,
  configuration: Configuration,
  designs: readonly DesignSources[],
  announce: (done: number, design: DesignSources) => void,
  interruption: Interruption = noInterruption(),
): Promise<DesignResult[]> {
  let work = 0;
  let mostWork = Infinity;
  const checkCancelled = (): void => {
    if (++work > mostWork) throw new BatchBudgetSpent();
    services.checkCancelled();
  };
  const claims = new RaceClaims(randomUUID());
  const checker = new BatchChecker({ ...services, checkCancelled }, configuration, claims);
  const threads = new BatchThreads(checker, designs, interruption);
  const results = new Map<DesignSources, DesignResult>();
  const shared = sharedFiles(services.parser, designs);
  const assignments = designs.map((design, rank): Assignment => ({ design, rank, sharedFiles: shared[rank]! }));
  const budget = new BatchBudget(designs, services.parser, configuration.budgets.programs);
  const sizes = new Map(designs.map((design) => [design, lengthOf(services.parser, [...design.files])]));

  // Those on a large library take turns on this thread, which has it parsed. So the count of work is the same each time.
  const checkInTurn = async (round: readonly Assignment[]): Promise<void> => {
    for (const [index, assignment] of round.entries()) {
      const { design, notAlone } = assignment;
      const before = work;
      announce(results.size, design);
      // The first is checked whole, whatever it takes.
      const isFirst = index === 0 || (design.kind === "program" && budget.isFirstOfItsKind(design));
      const left = isFirst ? Infinity : budget.left(!notAlone);
      const isBeyond = left <= 0;
      mostWork = work + left;
      const result = isBeyond ? cutShort(design, configuration, "budget") : await checker.check(assignment);
      mostWork = Infinity;
      if (!isBeyond) budget.charge(design, work - before, result?.design?.elaborated ?? false);
      if (result) results.set(design, result);
    }
  };
  const check = async (all: readonly Assignment[]): Promise<void> => {
    await checkInTurn(all.filter(({ design }) => budget.counts(design)));
    // The largest come first, so that no thread is left with one while the others idle.
    const round = all
      .filter(({ design }) => !budget.counts(design))
      .sort((a, b) => sizes.get(b.design)! - sizes.get(a.design)!);
    const before = results.size;
    const outcomes = await threads.check(round, (index) => announce(before + index, round[index]!.design));
    for (const [index, result] of outcomes.entries()) if (result) results.set(round[index]!.design, result);
  };

  try {
    if (designs.length > 1) await check(assignments.filter(({ design }) => design.kind === "program"));
    const rest = assignments.filter(({ design }) => !results.has(design));
    const built = new Set([...results.values()].flatMap((result) => result.built));
    const taken = sharedFiles(
      services.parser,
      rest.map(({ design }) => design),
    );
    await check(rest.map((assignment, index) => ({ ...assignment, notAlone: { built, files: taken[index]! } })));
  } finally {
    claims.close();
    await threads.close();
  }
  return designs.map((design) => results.get(design)!);
}

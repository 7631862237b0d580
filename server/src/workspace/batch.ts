// Checks the many designs of a project: first the programs that elaborate, then the modules that none of them builds.
import { randomUUID } from "node:crypto";
import type { DesignSources } from "../project/design-sources";
import { beyondBudget } from "./batch-budget";
import { type Assignment, BatchChecker, type DesignResult } from "./batch-checker";
import { BatchThreads } from "./batch-threads";
import type { Configuration } from "./configuration";
import { cutShort } from "./cut-short";
import { RaceClaims } from "./race-claims";
import type { Services } from "./services";
import { sharedFiles } from "./shares";
import { noInterruption, type Interruption } from "./watchdog";

/**
 * The results are in the order of the designs, and the same whichever thread made them, except that a race which an
 * earlier design has too may lack its fixes.
 */
export async function checkDesigns(
  services: Services,
  configuration: Configuration,
  all: readonly DesignSources[],
  announce: (done: number, total: number, design: DesignSources) => void,
  interruption: Interruption = noInterruption(),
): Promise<DesignResult[]> {
  const lengthOf = (file: string) => services.parser.text(file)?.length ?? 0;
  const beyond = beyondBudget(all, lengthOf, configuration.budgets.repeatedSource);
  const designs = all.filter((design) => !beyond.has(design));
  const claims = new RaceClaims(randomUUID());
  const checker = new BatchChecker(services, configuration, claims);
  const threads = new BatchThreads(checker, designs, interruption);
  const results = new Map<DesignSources, DesignResult>();
  const shared = sharedFiles(services.parser, designs);
  const assignments = designs.map((design, rank): Assignment => ({ design, rank, sharedFiles: shared[rank]! }));
  const sizes = new Map(
    designs.map((design) => [design, [...design.files].reduce((sum, file) => sum + lengthOf(file), 0)]),
  );
  const check = async (unordered: readonly Assignment[]): Promise<void> => {
    // The largest come first, so that no thread is left with one while the others idle.
    const round = unordered.toSorted((a, b) => sizes.get(b.design)! - sizes.get(a.design)!);
    const before = results.size;
    const outcomes = await threads.check(round, (index) =>
      announce(before + index, designs.length, round[index]!.design),
    );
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
  return all.map((design) => results.get(design) ?? cutShort(design, configuration, "budget"));
}

// The misuses of iterators that a design's runs have shown, whether they ended the run or not.
import { endOf, misusesIn, occurrenceInElaboration } from "../../../analysis/explore/misuses";
import type { Occurrence, Outcomes } from "../../../analysis/explore/outcomes";
import { type Violation, violationIn, violationOf } from "../../../analysis/iterators/violation";
import type { Design } from "../../../kernel/elaboration/design";

/** Without `outcomes`, those of an elaboration that has failed. */
export function violationsIn(
  design: Design,
  outcomes: Outcomes | undefined,
): (Occurrence & { violation: Violation })[] {
  // What follows from going on with an invalid iterator is no fault of its own.
  const failures = outcomes?.failures.filter(({ after }) => !after.some(violationIn)) ?? [
    { ...occurrenceInElaboration(design), ending: design.simulation.ending },
  ];
  return [
    ...misusesIn(design, outcomes).map((found) => ({ ...found, violation: violationIn(found.misuse) })),
    ...failures.map(({ ending, witness, ...rest }) => ({
      ...rest,
      witness: { ...witness, endsAt: endOf(ending) },
      violation: violationOf(ending),
    })),
  ].flatMap(({ violation, ...occurrence }) => (violation ? { ...occurrence, violation } : []));
}

// The check that the memory rules share: it tells what the sanitizer found in the design's runs.
import { type FoundMisuse, misusesIn } from "../../../analysis/explore/misuses";
import { faultIn, type MemoryRule } from "../../../execution/sanitizer/faults";
import type { OpenModule } from "../../../kernel/elaboration/open-module";
import type { Finding } from "../finding";
import type { Analysis, RuleContext } from "../rule";
import { runOutcomes } from "../schedules/exploration";
import { holdsForAnyData } from "./any-data";
import { awaitsReset } from "../../../analysis/explore/resets";
import { tell } from "./wording";

const getsData = ({ callers, inputs }: OpenModule): boolean =>
  callers.length > 0 || inputs.some(({ isClock }) => !isClock);

/** Those that are worth a warning. */
export const reportedMisuses: Analysis<readonly FoundMisuse[]> = (context) => {
  const { design, program } = context;
  const { elaborated, open } = design;
  const outcomes = elaborated ? context.get(runOutcomes) : undefined;
  return misusesIn(design, outcomes).filter(({ misuse, isDefault }) => {
    const fault = faultIn(misuse);
    if (!fault) return true;
    // Which process comes first to a variable is told as their race.
    if (misuse.rule === "uninitialised-read" && !isDefault && outcomes?.races.length) return false;
    if (awaitsReset(fault, open ? undefined : outcomes?.coverage, program)) return false;
    if (misuse.isInDoubt || (open && getsData(open))) return holdsForAnyData(fault, program);
    // A test bench may still set members.
    return !open || misuse.rule === "use-after-free" || holdsForAnyData(fault, program);
  });
};

function* check(context: RuleContext, rule: MemoryRule): Generator<Finding> {
  for (const { misuse, witness, isDefault } of context.get(reportedMisuses)) {
    if (misuse.rule !== rule) continue;
    const told = tell(context, misuse.detail, context.design.simulation.timeScale);
    const order = isDefault ? "" : " It takes a legal order of the processes that Accellera's kernel does not take.";
    yield { ...told, message: told.message + order, witness };
  }
}

export const memoryCheck = (rule: MemoryRule) => ({
  stage: "design" as const,
  check: (context: RuleContext) => check(context, rule),
});

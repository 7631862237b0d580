// Explores or verifies a design under its configuration, alike for the commands and for the editor's lenses.
import { elaborate, entryOf } from "../kernel/elaboration/design";
import { exploreAll, type ExhaustiveResult } from "../analysis/explore/exhaustive";
import type { Program } from "../ir/ir";
import { verify, type Verdict, type VerifyOptions } from "../analysis/verify/verify";
import type { LiveDesign } from "./live-design";
import { counted } from "./wording";

/** Undefined where there is no `sc_main`. */
export function exploreDesign(
  { host, configuration }: LiveDesign,
  program: Program,
  options: Parameters<typeof exploreAll>[1],
): ExhaustiveResult | undefined {
  const design = elaborate(program, { host, args: configuration.arguments, steps: configuration.budgets.elaboration });
  return design && exploreAll(design, options);
}

export const countsOf = ({ schedules, outcomes, failures }: ExhaustiveResult): string =>
  [counted(schedules, "schedule"), counted(outcomes, "outcome"), counted(failures.length, "failure")].join(", ");

/** One verdict for `sc_main`, or else one for each module class. */
export async function verifyDesign(
  { host, configuration, services: { solver } }: LiveDesign,
  program: Program,
  options: Omit<VerifyOptions, "solver">,
): Promise<Verdict[]> {
  const setting = {
    ...options,
    solver,
    host,
    args: configuration.arguments,
    elaborationSteps: configuration.budgets.elaboration,
  };
  const verdicts: Verdict[] = [];
  for (const moduleClass of entryOf(program) ? [undefined] : program.moduleClasses())
    verdicts.push((await verify(program, { ...setting, moduleClass }))!);
  return verdicts;
}

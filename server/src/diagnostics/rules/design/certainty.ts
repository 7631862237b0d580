// Finds the calls that a process cannot avoid, so that a static rule need not guess at conditions.
import type { Site } from "../../../ir/ir";
import type { Context, StepFacts } from "../../../analysis/effects/context";

export interface CertainCall {
  readonly facts: StepFacts;
  /** The user's calls that lead to it, innermost first. */
  readonly sites: readonly Site[];
}

/** Whether every way through a function comes to this block: to its return, or else into its endless loop. */
function isUnavoidable({ body, successors, returns }: Context, block: number): boolean {
  const underWay = new Set<number>();
  const done = new Set([block]);
  const escapes = (at: number): boolean => {
    if (done.has(at)) return false;
    if (underWay.has(at)) return !returns;
    if (successors[at] && body.blocks[at]!.terminator.op === "return") return true;
    underWay.add(at);
    const found = (successors[at] ?? []).some(escapes);
    done.add(at);
    return found;
  };
  return !escapes(0);
}

/**
 * The calls that each run of `entry` makes, at any depth, among those that are `wanted`. In a function that is
 * `trusted`, a call counts under any condition that can hold.
 */
export function certainCalls(
  entry: Context,
  wanted: (facts: StepFacts) => boolean,
  trusted: (context: Context) => boolean = () => false,
): CertainCall[] {
  const found: CertainCall[] = [];
  const underWay = new Set<Context>();
  const visited = new Set<Context>();
  const visit = (context: Context, outer: readonly Site[]): void => {
    if (underWay.has(context) || visited.has(context)) return;
    underWay.add(context);
    // The library has no sites of its own, so each call of it is worth a visit.
    if (!context.target.library) visited.add(context);
    for (const [block, { instructions }] of context.body.blocks.entries()) {
      for (const step of instructions) {
        const facts = context.steps.get(step);
        if (step.op !== "call" || !facts || facts.callees.length > 1 || !wanted(facts)) continue;
        if (!trusted(context) && !isUnavoidable(context, block)) break;
        const sites = step.site ? [step.site, ...outer] : outer;
        found.push({ facts, sites });
        if (facts.callees[0]) visit(facts.callees[0], sites);
      }
    }
    underWay.delete(context);
  };
  visit(entry, []);
  return found;
}

// Chooses what the unseen calls of an elaboration give, and the numbers that a module alone is built with.
import type { Assumptions } from "../../execution/unknown-values";
import type { Design } from "./design";
import { type Attempt, failureOf, goOn } from "./going-on";

type Build = (assumptions: Assumptions | undefined) => Design;

/** Each attempt has a machine of its own, whose set-up is most of the cost for a large program. */
const STEPS_TO_LINK_A_FUNCTION = 5000;

/** A constructor that warns is taken to object to the arguments that we made up. */
function objectionOf({ open, simulation }: Design): Attempt["failure"] {
  const warnings = open ? simulation.library.call("warning_count") : 0;
  return warnings > 0 ? { identity: "a warning", site: undefined } : undefined;
}

function attemptOf(design: Design): Attempt & { readonly design: Design } {
  const { simulation, machine, elaborated } = design;
  const calls = [...machine.unknown.calls.values()].sort((a, b) => b.latest - a.latest);
  return {
    design,
    failure: elaborated ? objectionOf(design) : failureOf(simulation),
    calls,
    assumptions: machine.unknown.assumed,
    progress: elaborated ? Infinity : calls.length + simulation.hierarchy.modules.length,
    steps: machine.steps + design.builders.size * STEPS_TO_LINK_A_FUNCTION,
  };
}

function furthest(assumptions: Assumptions | undefined, steps: number, build: Build): Design {
  const first = build(assumptions);
  if (!first.machine.observed || first.machine.unknown.calls.size === 0) return first;
  return goOn(attemptOf(first), (given) => attemptOf(build({ ...assumptions, given })), steps).design;
}

const kindsOfProcesses = ({ elaborated, simulation }: Design): number =>
  elaborated ? new Set(simulation.processes.map(({ entry }) => entry)).size : -1;

/** Under analysis, takes values with which elaboration goes on, and builds most. `steps` bounds the search for them. */
export function pastUnseenCalls(assumptions: Assumptions | undefined, steps: number, build: Build): Design {
  const design = furthest(assumptions, steps, build);
  const mayBeCounts = design.machine.unknown.guesses.some(({ isArgument }) => !isArgument);
  if (assumptions || !design.elaborated || !mayBeCounts) return design;
  // With no cores and no ports a design goes on very well, and shows nothing.
  const larger = furthest({ others: "several" }, steps, build);
  return kindsOfProcesses(larger) > kindsOfProcesses(design) ? larger : design;
}

// Finds what one process does to another's iterators where the test bench never has it make that change.
//
// A module that holds an iterator across a wait is run alone, with made-up inputs. Where the test bench does make the
// change, and all goes well, those inputs may break a protocol that it keeps, and so they prove nothing.
import { type Design, elaborateModule } from "../../../kernel/elaboration/design";
import { completeObject } from "../../../kernel/elaboration/objects";
import { Exploration } from "../../../analysis/explore/exploration";
import { Stepper } from "../../../analysis/explore/stepper";
import type { ModuleClass } from "../../../ir/ir";
import { checkEachFunction } from "../../../analysis/iterators/alone/program";
import { checkMemory } from "../../../analysis/iterators/tracker";
import type { Witness } from "../../../analysis/explore/witness";
import type { Violation } from "../../../analysis/iterators/violation";
import type { Analysis, RuleContext } from "../rule";
import { violationsIn } from "./found";

/** A few thousand clock cycles of one module. */
const STEPS_ALONE = 400_000;
/** As long as the exploration runs the test bench. */
const STEPS_OF_THE_BENCH = 2_000_000;

/** A program that links a library of models sees many more classes than it builds. */
const MOST_UNBUILT = 4;

interface Fault {
  readonly violation: Violation;
  /** The module alone. */
  readonly design: Design;
  readonly witness: Witness;
  readonly changeSiteId: number;
}

function faultsAlone(context: RuleContext, moduleClass: ModuleClass): Fault[] {
  const checkCancelled = () => context.checkCancelled();
  const design = elaborateModule(context.program, moduleClass, { prepare: checkMemory, steps: STEPS_ALONE });
  if (!design.elaborated) return [];
  const outcomes = new Exploration(design, { steps: STEPS_ALONE, checkCancelled }).complete();
  return violationsIn(design, outcomes).flatMap(({ violation, witness }) => {
    if (!violation.used.site || !("cause" in violation.problem)) return [];
    const { site, process } = violation.problem.cause;
    return site && process !== violation.used.process ? { violation, design, witness, changeSiteId: site.id } : [];
  });
}

/** The ids of the sites that write to memory as the test bench runs. */
function sitesThatWrite(context: RuleContext): Set<number> {
  const { simulation, machine } = context.design;
  const stepper = new Stepper(simulation);
  const limit = stepper.cost + (context.scheduleSteps ?? STEPS_OF_THE_BENCH);
  const sites = new Set<number>();
  machine.memory.observer = { read: () => undefined, write: () => void sites.add(machine.siteId) };
  try {
    machine.journal.attempt(() => {
      while (stepper.cost < limit && stepper.advance()) {
        context.checkCancelled();
        stepper.step(simulation.next());
      }
    });
  } finally {
    machine.memory.observer = undefined;
  }
  return sites;
}

const known: Analysis<{ faults?: Fault[] }> = () => ({});

export async function unexercisedFaults(context: RuleContext): Promise<Fault[]> {
  const { open, elaborated } = context.design;
  return open || !elaborated ? [] : (context.get(known).faults ??= await findFaults(context));
}

async function findFaults(context: RuleContext): Promise<Fault[]> {
  const { program } = context;
  const { checked } = await checkEachFunction(context);
  const holders = new Set([...checked].flatMap(([{ owner }, { holdsAcrossWait }]) => (holdsAcrossWait ? [owner] : [])));
  const { design } = context;
  const built = new Set(design.simulation.hierarchy.modules.map((module) => completeObject(design, module)?.type));
  const suspects = program
    .moduleClasses()
    .filter(({ type }) => holders.has(type) || type.bases().some((base) => holders.has(base.type)));
  const faults = suspects
    .filter(({ type }) => suspects.length <= MOST_UNBUILT || built.has(type))
    .flatMap((moduleClass) => faultsAlone(context, moduleClass));
  const exercised = faults.length > 0 ? sitesThatWrite(context) : undefined;
  return faults.filter(({ changeSiteId }) => !exercised?.has(changeSiteId));
}

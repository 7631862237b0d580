// Repeats the run that a witness describes.
import { type Design, elaborate, elaborateModule, type ElaborationOptions } from "../design/design";
import { runDesign, type SimulationOptions, type SimulationResult } from "../design/simulate";
import { VcdRecorder } from "../design/vcd";
import type { Program } from "../ir/ir";
import type { Process } from "../kernel/model";
import { installInputs } from "./inputs";
import { following, type Schedule } from "./schedule";
import { type Witness, WitnessError } from "./witness";

/** Undefined where the witness is for `sc_main` and the program has none. Throws a `WitnessError` where it does not fit. */
export function replay(
  program: Program,
  witness: Witness,
  { host, args, vcd }: SimulationOptions,
): SimulationResult | undefined {
  const design = build(program, witness, {
    mode: "plain",
    host,
    args,
    steps: Infinity,
    prepare(machine) {
      machine.separateStreams = true;
      const draws = witness.draws?.values();
      if (draws) machine.define({ rand: () => draws.next().value ?? 0 });
    },
  });
  if (!design) return undefined;
  const { simulation } = design;
  if (design.open && design.elaborated) {
    installInputs(design, witness.inputs ?? [], (tick) => {
      if (tick >= (witness.ticks ?? 0)) simulation.fail({ kind: "exited", status: 0 }, undefined);
    });
  }
  const unmet = checkedOff(design, witness.schedule);
  const policy = following(simulation, witness.schedule);
  const recorder = (simulation.listener = vcd && design.elaborated ? new VcdRecorder(simulation, vcd) : undefined);
  while (simulation.advance()) simulation.step(unmet.strike(policy(simulation.next())));
  recorder?.flush();
  const result = runDesign(design, {});
  if (result.ending.kind === "finished") unmet.complain();
  return result;
}

function build(program: Program, { module }: Witness, options: ElaborationOptions): Design | undefined {
  if (module === undefined) return elaborate(program, options);
  const moduleClass = program.moduleClasses().find(({ type }) => type.name === module);
  if (!moduleClass) throw new WitnessError(`The design has no module class '${module}'.`);
  return elaborateModule(program, moduleClass, options);
}

/** Keeps count of the processes that the schedule names and that have not run when it said. */
function checkedOff({ simulation }: Design, { phases }: Schedule) {
  const due = new Map(phases.map(({ delta, order }) => [delta, new Set(order)]));
  return {
    strike(process: Process): Process {
      due.get(simulation.deltaCount)?.delete(process.name);
      return process;
    },
    complain(): void {
      for (const [delta, [name]] of due) {
        if (name !== undefined)
          throw new WitnessError(`It does not fit this design: '${name}' was not runnable in delta cycle ${delta}.`);
      }
    },
  };
}

// Repeats the run that a witness describes.
import {
  type Design,
  elaborate,
  elaborateModule,
  type ElaborationOptions,
  entryOf,
} from "../../kernel/elaboration/design";
import { completeObject } from "../../kernel/elaboration/objects";
import { usesIn } from "../../kernel/elaboration/project-uses";
import { runDesign, type SimulationOptions, type SimulationResult } from "../../kernel/elaboration/simulate";
import { VcdRecorder } from "../../kernel/elaboration/vcd";
import { readerOf } from "../../execution/file-reader";
import type { ModuleClass, Program } from "../../ir/ir";
import { LooseTiming } from "../../kernel/loose-timing";
import type { Process } from "../../kernel/model";
import type { Machine } from "../../execution/machine";
import { coerce, low, type ScalarValue } from "../../ir/scalars";
import type { Misuse } from "../../execution/sanitizer/faults";
import { describeMisuse, placeOfMisuse } from "../../execution/sanitizer/wording";
import { checkMemory } from "../iterators/tracker";
import { installInputs } from "./inputs";
import { following, type Schedule } from "./schedule";
import { type Delay, type InitialValue, type Witness, WitnessError } from "./witness";

export interface ReplayOptions extends Pick<SimulationOptions, "host" | "args" | "vcd"> {
  /** Bounds the simulation. */
  readonly steps?: number | undefined;
  readonly endsAt?: ReplayStart["endsAt"];
}

/** A design that stands at its start, with a witness's inputs installed. */
export interface Replay {
  readonly design: Design;
  /** The process that the witness runs next. Some must be runnable. */
  next(): Process;
  /** After a run to the end. Throws a `WitnessError` where the schedule could not be followed. */
  checkFollowed(): void;
}

export interface ReplayStart extends Pick<ElaborationOptions, "host" | "args" | "mode"> {
  /** Hears of each value that the witness gives to a call. */
  readonly answered?: (machine: Machine, callee: string, value: ScalarValue) => void;
  /** Says at which misuse to end, in place of the witness. */
  readonly endsAt?: ((misuse: Misuse) => boolean) | undefined;
}

/** Undefined where the witness is for `sc_main` and the program has none. Throws a `WitnessError` where it does not fit. */
export function startReplay(program: Program, witness: Witness, start: ReplayStart): Replay | undefined {
  const { answered, endsAt = endingOf(witness), ...options } = start;
  const design = build(program, witness, {
    ...options,
    steps: Infinity,
    assumptions: witness.assumed && { given: witness.assumed },
    prepare(machine, simulation) {
      const onMisuse = (misuse: Misuse) => endsAt?.(misuse) && machine.fault("memory", describeMisuse(misuse), misuse);
      if (endsAt) checkMemory(machine, simulation, onMisuse);
      const answer = (callee: string, value: ScalarValue) => (answered?.(machine, callee, value), value);
      machine.separateStreams = !witness.oneStream;
      const draws = witness.draws?.values();
      if (draws) machine.define({ rand: () => answer("rand", draws.next().value ?? 0) });
      const results = witness.results?.values();
      if (results)
        machine.linker.undefinedCall = ({ name, returns }) =>
          returns ? answer(name, coerce(returns, BigInt(results.next().value ?? 0))) : 0;
    },
  });
  if (!design) return undefined;
  const { simulation } = design;
  if (design.elaborated) for (const value of witness.initial ?? []) setInitial(design, value);
  if (design.open && design.elaborated) {
    installInputs(design, witness, (tick) => {
      if (tick >= (witness.ticks ?? 0)) simulation.fail({ kind: "exited", status: 0 }, undefined);
    });
  }
  if (witness.delays) installDelays(design, witness.delays);
  const unmet = checkedOff(design, witness.schedule);
  const policy = following(simulation, witness.schedule);
  return { design, next: () => unmet.strike(policy(simulation.next())), checkFollowed: () => unmet.complain() };
}

/** Runs it to its end, as `sim` would. */
export function replay(
  program: Program,
  witness: Witness,
  { host, args, vcd, endsAt, steps = Infinity }: ReplayOptions,
): SimulationResult | undefined {
  const run = startReplay(program, witness, { mode: "plain", host, args, endsAt });
  if (!run) return undefined;
  const { simulation, machine, elaborated } = run.design;
  machine.stepLimit = machine.steps + steps;
  const recorder = (simulation.listener = vcd && elaborated ? VcdRecorder.streaming(simulation, vcd) : undefined);
  while (simulation.advance()) simulation.step(run.next());
  recorder?.finish();
  const result = runDesign(run.design, {});
  if (result.ending.kind === "finished") run.checkFollowed();
  return result;
}

const endingOf = ({ endsAt }: Witness): ReplayStart["endsAt"] =>
  endsAt === undefined ? undefined : (misuse) => placeOfMisuse(misuse) === endsAt;

function installDelays({ simulation }: Design, delays: readonly Delay[]): void {
  const byStep = new Map(delays.map((delay) => [delay.step, delay]));
  const timing: LooseTiming = new LooseTiming(simulation, (step) => {
    const delay = byStep.get(step);
    if (!delay) return undefined;
    const time = timing.timeAfter(delay.advances);
    const misfit = `It does not fit this design: in step ${step} of time,`;
    if (time === undefined) throw new WitnessError(`${misfit} nothing is due.`);
    const due = timing.dueBy(time).map(({ name }) => name);
    const stranger = delay.late.find((name) => !due.includes(name));
    if (stranger !== undefined) throw new WitnessError(`${misfit} no wait of '${stranger}' is due.`);
    return delay;
  });
  simulation.phases.looseTiming = timing;
}

function setInitial({ simulation, machine }: Design, { object, offset, size, value }: InitialValue): void {
  const address = (simulation.hierarchy.find(object)?.address ?? NaN) + offset;
  if (!(address >= machine.memory.sharedStart && address + size <= machine.space.top)) {
    throw new WitnessError(`The design has no member at offset ${offset} of '${object}'.`);
  }
  // It is what happens to lie there, and stays unwritten.
  const { memory } = machine;
  for (let byte = 0; byte < size; byte++)
    memory.view.setUint8(memory.inspecting(address + byte, 1), low(BigInt(value) >> BigInt(8 * byte)));
}

function build(program: Program, { module, environment }: Witness, options: ElaborationOptions): Design | undefined {
  if (module === undefined) return elaborate(program, options);
  const moduleClass = classNamed(program, module, options);
  if (!moduleClass) throw new WitnessError(`The design has no module class '${module}'.`);
  return elaborateModule(program, moduleClass, { ...options, hasEnvironment: environment });
}

/** An instance of a template is known only once the code that uses it has been read, or run. */
function classNamed(program: Program, name: string, { host, args }: ElaborationOptions): ModuleClass | undefined {
  const isNamed = ({ type }: ModuleClass) => type.name === name;
  const classes = program.moduleClasses();
  const used = () => {
    const roots = [entryOf(program) ?? [], classes.map(({ construct }) => construct)].flat();
    return [...usesIn(program, roots).values()].map(({ moduleClass }) => moduleClass);
  };
  const built = () => {
    const design = elaborate(program, { host: host && { ...readerOf(host), write: () => undefined }, args });
    const types = design?.simulation.hierarchy.modules.flatMap((module) => completeObject(design, module)?.type ?? []);
    return (types ?? []).flatMap((type) => program.moduleClassOf(type) ?? []);
  };
  return classes.find(isNamed) ?? used().find(isNamed) ?? built().find(isNamed);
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

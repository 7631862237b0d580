// Follows a witness on an observed machine, turn by turn. Two such runs put every object at the same address.
import { Narrator, type Interest } from "../analysis/explore/narration";
import { startReplay, type Replay, type ReplayStart } from "../analysis/explore/replay";
import { tracedObjects } from "../analysis/explore/side-outputs";
import { ACTIVATION_STEPS } from "../analysis/explore/stepper";
import type { Variable } from "../analysis/explore/variables";
import { WitnessError, type Witness } from "../analysis/explore/witness";
import { baseTagged } from "../ir/layout";
import { Variables } from "../kernel/elaboration/variables";
import type { Process } from "../kernel/model";
import type { Simulation } from "../kernel/simulation";
import type { Ticks } from "../kernel/time";
import type { LiveDesign } from "./live-design";

/** Far more than any search allows, so that only a loop without a wait comes to it. */
const TURN_STEPS = 20 * ACTIVATION_STEPS;
/** A model with a clock and no time limit runs for ever. */
const MOST_TURNS = 20_000_000;

export class ObservedReplay {
  readonly simulation: Simulation;
  readonly variables: Variables;
  /** The activations so far, and the stretches of the scheduler's and `sc_main`'s work between them. */
  turns = 0;
  /** A process that could not be followed. What the others do without it means nothing. */
  stuck: Process | undefined;
  /** Hears of all that the model traces, whenever that may have changed. */
  onTraces: (objects: ReturnType<typeof tracedObjects>) => void = () => undefined;
  private readonly replay: Replay;
  private traces: { readonly files: string; readonly openedAt: Ticks | undefined } = { files: "", openedAt: undefined };

  constructor({ program, host, configuration }: LiveDesign, witness: Witness, answered?: ReplayStart["answered"]) {
    const replay = startReplay(program, witness, { host, args: configuration.arguments, answered });
    if (!replay) throw new WitnessError("There is no sc_main to run.");
    this.replay = replay;
    this.simulation = replay.design.simulation;
    this.variables = Variables.of(replay.design);
  }

  get design(): Replay["design"] {
    return this.replay.design;
  }

  get goesOn(): boolean {
    return !this.simulation.ending && !this.stuck && this.turns < MOST_TURNS;
  }

  turn(): void {
    const { simulation } = this;
    const { machine } = simulation;
    this.turns++;
    this.lookForTraces();
    machine.stepLimit = machine.steps + TURN_STEPS;
    if (simulation.hasRunnable) {
      const process = this.replay.next();
      simulation.step(process);
      // Nobody reads what it prints, which would pile up in a long run.
      process.thread.output = "";
      if (process.failure) this.stuck = process;
    } else simulation.phases.proceed();
  }

  /** Takes a turn, and says what the model's own code does in it. */
  narratedTurn(interest: Interest): Narrator["actions"] {
    const { simulation } = this;
    const isModelsWork = () => simulation.current !== undefined || simulation.phases.state === "main";
    const narrator = new Narrator(simulation, (start, size) => (isModelsWork() ? interest(start, size) : undefined));
    simulation.listener = simulation.machine.memory.observer = narrator;
    this.turn();
    narrator.closeWrites();
    simulation.listener = simulation.machine.memory.observer = undefined;
    return narrator.actions.map((action) => ({ ...action, variable: this.asWritten(action.variable) }));
  }

  /** A signal on the heap goes by the variable that holds it, `link[0]`, and not by the kernel's `link_0`. */
  asWritten(variable: Variable): Variable {
    const base = variable.type && baseTagged(variable.type, "object");
    const object = base && this.simulation.hierarchy.at(variable.start + base.offset);
    const name = object && this.variables.of(object)?.path;
    return name ? { ...variable, name, module: object.parent } : variable;
  }

  /** Asking links code, and so moves what is allocated later: every run must ask, and at the same moments. */
  private lookForTraces(): void {
    const { lifecycle, now } = this.simulation;
    if (lifecycle.watchers.length === 0) return;
    const files = lifecycle.watchers.map(({ address }) => address).join();
    const isOpened = files !== this.traces.files;
    // A file takes further variables until time moves on.
    if (!isOpened && (this.traces.openedAt ?? now) === now) return;
    this.traces = { files, openedAt: isOpened ? now : undefined };
    this.onTraces(tracedObjects(this.simulation));
  }
}

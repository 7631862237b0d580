// Channels are updated in an order that follows from who asked first. Finds the activations for which that matters.
import { type OutsideState, outsideStateOf } from "../../kernel/elaboration/outside-state";
import { groupBy } from "../../base/groups";
import { CALLER } from "../../execution/memory";
import { AccessLog } from "./access-log";
import { ACTIVATION_STEPS, type Stepper } from "./stepper";

/** An activation's call of `request_update`. */
export interface Request {
  readonly channel: number;
  readonly activation: number;
  readonly site: number;
}

export class UpdateConflicts {
  private readonly outside: OutsideState;
  private readonly log: AccessLog;

  constructor(private readonly stepper: Stepper) {
    this.outside = outsideStateOf(stepper.simulation);
    this.log = new AccessLog(stepper.machine);
  }

  /** At the end of an evaluation phase: each two of its requests for channels whose updates touch one thing. */
  among(requests: readonly Request[]): (readonly [Request, Request])[] {
    const { simulation } = this.stepper;
    if (simulation.failing || simulation.signals.requests.length < 2 || this.outside.updateOrder === "") return [];
    const byChannel = groupBy(requests, ({ channel }) => channel);
    return this.clashingChannels().flatMap(([p, q]) =>
      (byChannel.get(p) ?? []).flatMap((a) =>
        (byChannel.get(q) ?? []).map((b) => (a.activation < b.activation ? ([a, b] as const) : ([b, a] as const))),
      ),
    );
  }

  /** Tries the update phase, and takes it back. */
  private clashingChannels(): (readonly [number, number])[] {
    const { log, outside } = this;
    const { simulation, machine } = this.stepper;
    const channels: number[] = [];
    log.startPhase();
    return machine.journal.attempt(() => {
      outside.listener = { updating: (channel) => (channels.push(channel), log.startActivation()) };
      machine.memory.observer = log;
      // Notifications of one event commute with each other, as reads do, but not with its being cancelled.
      simulation.listener = {
        notified({ address }, how) {
          if (address >= machine.memory.sharedStart) log[how === "cancel" ? "write" : "read"](address, 1, CALLER);
        },
      };
      machine.stepLimit = machine.steps + ACTIVATION_STEPS;
      machine.journal.set(simulation, "evaluating", false);
      simulation.phases.updating = true;
      try {
        simulation.signals.update();
      } finally {
        simulation.phases.updating = false;
        machine.stepLimit = Infinity;
        machine.memory.observer = outside.listener = simulation.listener = undefined;
      }
      // Each access clashes only with the nearest before it, but swapping those two brings it to the next.
      return log
        .clashes()
        .map(({ earlier, later }) => [channels[earlier.activation]!, channels[later.activation]!] as const);
    });
  }
}

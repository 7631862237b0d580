// Takes the kernel to the state of any node of the search, while the model's own code runs symbolically.
import type { Design } from "../../kernel/elaboration/design";
import { LooseTiming } from "../../kernel/loose-timing";
import { NONE, type Process } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { describeScheduler } from "../../kernel/state";
import { END_OF_TIME } from "../../kernel/time";
import type { Mark } from "../../execution/journal";
import { Halt } from "../../execution/outcome";
import { Stop } from "../../execution/processor";
import type { ScalarValue } from "../../ir/scalars";
import type { IntrinsicName } from "../../model/intrinsics";
import { HiddenSharing } from "./hidden-sharing";
import type { Action, Move, SearchNode } from "./moves";

/** The parts of the scheduler's state that few models depend on. The search finds out which do. */
export class Dependencies {
  /** The addresses of events whose coming the model asks about. */
  readonly polled = new Set<number>();
  /** The addresses of signals that more than one process writes. */
  readonly contested = new Set<number>();
  readonly sharing = new HiddenSharing();
  readsTime = false;
  /** Until this is set, each reading of the time gives an arbitrary value. */
  tracksTime = false;
}

export class Scheduler {
  readonly simulation: Simulation;
  private readonly path: { readonly node: SearchNode; readonly mark: Mark }[] = [];
  private readonly start: Mark;
  private readonly stimulus: ((tick: number) => void) | undefined;
  private updates: readonly Action[] = NONE;

  /** Takes the design over, until `release`. */
  constructor(
    private readonly design: Design,
    private readonly dependencies: Dependencies,
    isLoose: boolean,
  ) {
    this.simulation = design.simulation;
    if (isLoose) this.simulation.phases.looseTiming = new LooseTiming(this.simulation);
    this.start = design.machine.journal.mark();
    this.simulation.standIn = { resumeMain: () => undefined, update: () => this.update() };
    this.stimulus = design.open?.stimulus;
    if (design.open) design.open.stimulus = () => undefined;
  }

  release(): void {
    const { machine, open } = this.design;
    machine.journal.rollback(this.start);
    machine.journal.release(this.start);
    this.simulation.standIn = undefined;
    this.simulation.phases.looseTiming = undefined;
    if (open) open.stimulus = this.stimulus!;
  }

  goTo(target: SearchNode): void {
    const { journal } = this.design.machine;
    const ahead: SearchNode[] = [];
    let node: SearchNode | undefined = target;
    for (; node && this.path[node.depth]?.node !== node; node = node.parent) ahead.push(node);
    this.path.length = node ? node.depth + 1 : 0;
    journal.rollback(this.path.at(-1)?.mark ?? this.start);
    for (const next of ahead.reverse()) {
      if (next.move) this.apply(next.move);
      this.path.push({ node: next, mark: journal.mark() });
    }
  }

  /** Equal where the scheduler will behave alike until `sc_start` returns. */
  describe(): string {
    const { events, processes } = this.simulation;
    const { polled, contested, sharing } = this.dependencies;
    const come = [...polled].map((address) => +(events.known(address)?.stamp === events.stamp));
    const writers = this.simulation.signals.all
      .filter(({ channel }) => contested.has(channel.address))
      .map(({ writer, writerStamp }) => `${writer?.id ?? ""} ${+(writerStamp === events.stamp)}`);
    const timedOut = processes.map((process) => +(process.queued && process.timedOut));
    const requests = sharing.updatesClash ? this.simulation.signals.requests.map(({ address }) => address) : [];
    return [describeScheduler(this.simulation), come.join(""), writers, timedOut.join(""), requests].join(";");
  }

  /** Until the running `sc_start` returns; undefined where it sets no limit. */
  get ticksLeft(): bigint | undefined {
    const { now, phases } = this.simulation;
    const { until } = phases.start!;
    return until === END_OF_TIME ? undefined : BigInt(until) - BigInt(now);
  }

  /** Calls an intrinsic that changes nothing, as a process would. */
  ask(name: IntrinsicName, args: readonly ScalarValue[], process: Process | undefined): bigint {
    this.simulation.current = process;
    try {
      return BigInt(this.intrinsic({ name, args }) as number | bigint | boolean);
    } finally {
      this.simulation.current = undefined;
    }
  }

  private apply({ actor, actions, returns }: Move): void {
    const { simulation } = this;
    try {
      if (actor.kind === "process") this.activate(actor.process, actions, returns);
      else if (actor.kind === "outside") this.perform(actions);
      else if (actor.kind === "time") simulation.phases.elapse(actor.step);
      else {
        this.updates = actions;
        simulation.phases.proceed();
      }
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      simulation.fail(error.failure, undefined);
    } finally {
      simulation.machine.processor.stop = Stop.none;
    }
  }

  private activate(process: Process, actions: readonly Action[], returns: boolean): void {
    const { simulation } = this;
    const { journal } = simulation.machine;
    simulation.queue.remove(process);
    simulation.phases.noteActivity();
    if (isBeingReset(process)) {
      journal.set(process, "interruption", undefined);
      journal.set(process, "skips", 0);
    }
    simulation.current = process;
    process.running = true;
    try {
      this.perform(actions);
      if (returns && process.kind !== "method") simulation.activations.terminate(process);
    } finally {
      process.running = false;
      simulation.current = undefined;
    }
  }

  private update(): void {
    const { machine, signals } = this.simulation;
    while (signals.requests.length > 0)
      machine.journal.set(machine.journal.pop(signals.requests)!, "updateRequested", false);
    this.perform(this.updates);
  }

  private perform(actions: readonly Action[]): void {
    const { activations, events } = this.simulation;
    for (const action of actions) {
      const [all, timed, ticks, ...list] = action.args;
      const awaited = () => list.map((address) => events.at(Number(address)));
      if (this.simulation.failing) return;
      if (action.name === "__dl_wait_list") activations.wait(awaited(), all !== 0, timed ? ticks : undefined);
      else if (action.name === "__dl_next_trigger")
        activations.nextTrigger(awaited(), all !== 0, timed ? ticks : undefined);
      else this.intrinsic(action);
    }
  }

  private intrinsic({ name, args }: Action): unknown {
    return this.design.machine.linker.intrinsics.get(name)!(...(args as never[]));
  }
}

export const isBeingReset = (process: Process): boolean => process.activeResets > 0 || process.interruption === "reset";

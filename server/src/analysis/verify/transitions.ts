// Runs one step of the model symbolically: an activation, an update phase, a stretch of `sc_main`, or new inputs.
import type { Design } from "../../kernel/elaboration/design";
import type { Input } from "../../kernel/elaboration/open-module";
import { Channel, type Process } from "../../kernel/model";
import type { Segment } from "../pairs/model";
import { factsOf } from "../effects/function-facts";
import { TooComplex, type Diagram } from "../../execution/symbolic/conditions/diagram";
import type { Outcome, Stopped, StopSite } from "../../execution/symbolic/outcome";
import { bodyOf, liveAfter, savedRegister, stackOf, waitsAt, type Position } from "../../execution/symbolic/frames";
import { Stuck, type State } from "../../execution/symbolic/state";
import { smallInteger, valueRanges } from "../../execution/symbolic/library-types";
import type { Branching } from "./branching";
import type { Budget } from "./budget";
import { intrusion } from "./exclusion";
import type { Feasibility } from "./feasibility";
import { Log } from "./log";
import { EXITS, MAIN, type ModelEnvironment } from "./model-environment";
import type { Actor, SearchNode, Trail } from "./moves";
import { placeOf, type Violation } from "./properties";
import { isBeingReset } from "./scheduler";
import { endOf, WRITTEN } from "./scheduler-calls";
import type { Slots } from "./slots";
import { MOST_DUE, timeSteps } from "./time-steps";

/** The end of a path: the model fails there, its behaviour is undefined, or we cannot follow it. */
export interface DeadEnd extends Trail {
  readonly kind: "failed" | "undefined" | "stuck";
  readonly reason: string;
  readonly site: StopSite | undefined;
  /** Where the model goes on, but a property does not hold. */
  readonly violation?: Violation | undefined;
}

export interface Successors {
  readonly nodes: SearchNode[];
  readonly deadEnds: DeadEnd[];
  /** Some path ends the program, without a fault. */
  exits: boolean;
}

const UPDATES = "the update phase";

/** The scheduler must stand at the node whose successors are asked for. */
export class Transitions {
  constructor(
    private readonly design: Design,
    private readonly environment: ModelEnvironment,
    private readonly slots: Slots,
    private readonly branching: Branching,
    private readonly feasibility: Feasibility,
    private readonly budget: Budget,
  ) {}

  positionOf(state: State, owner: string): Position | undefined {
    const id = state.facts.get(waitsAt(owner));
    return id && this.environment.executor.frames.position(Number(id.value));
  }

  /** `segments` are those of which it runs one. */
  activation(node: SearchNode, process: Process, segments: readonly Segment[]): Promise<Successors> {
    const { executor, table } = this.environment;
    const { sharing } = this.environment.dependencies;
    const run = (): Outcome => {
      const isResetAtOnce = process.kind === "method" && process.resets.some(({ asynchronous }) => asynchronous);
      if (isResetAtOnce) throw new Stuck(`the method ${process.name} has an asynchronous reset`);
      const position = this.positionOf(node.state, process.name);
      if (position && !isBeingReset(process)) return executor.resume(position, node.state);
      const state = position ? this.withoutThread(node.state, position) : node.state;
      return executor.start(
        executor.frames.root(process.name, process.entry),
        [table.constant(process.argument, 64)],
        state,
      );
    };
    return this.step(node, { kind: "process", process }, () => {
      sharing.actors = segments;
      const outcome = run();
      if (outcome.returned && process.kind !== "method") sharing.kernelState(endOf(process.address), true);
      return outcome;
    });
  }

  phase(node: SearchNode): Promise<Successors> {
    const { phases, signals } = this.design.simulation;
    const inputs = this.environment.hasFreeInputs ? this.design.open!.inputs : [];
    const requested = new Set([...signals.requests.toReversed(), ...inputs.map(({ signal }) => signal.channel)]);
    const channels = phases.state === "starting" && phases.initialized ? [] : requested;
    return this.step(node, { kind: "phase" }, () => {
      const stopped: Stopped[] = [];
      let state: State | undefined = node.state.fork();
      for (const name of node.state.facts.keys()) if (name.startsWith(WRITTEN)) state.setFact(name, undefined);
      for (const input of inputs) this.free(state, input, !phases.initialized);
      for (const channel of channels) {
        this.environment.dependencies.sharing.actors = [channel];
        const outcome: Outcome | undefined = state && this.update(channel, state);
        stopped.push(...(outcome?.stopped ?? []));
        state = outcome?.returned?.state;
      }
      return { returned: state && { state, value: undefined }, suspended: [], stopped };
    });
  }

  /** Every step that loose timing allows. No code of the model's runs in one. */
  time(parent: SearchNode): Successors {
    const steps = timeSteps(this.design.simulation.phases.looseTiming!);
    const { state, depth } = parent;
    const trail = { parent, guard: state.guard, choices: [] };
    const nodes = (steps ?? []).map((step, i): SearchNode => {
      const move = { actor: { kind: "time", step, isPunctual: i === 0 } as const, actions: [], returns: false };
      return { ...trail, truths: [], move, state: state.fork(), depth: depth + 1 };
    });
    const reason = `more than ${MOST_DUE} timed waits are due at once`;
    const stuck: DeadEnd = { ...trail, truths: [], move: undefined, kind: "stuck", reason, site: undefined };
    return { nodes, deadEnds: steps ? [] : [stuck], exits: false };
  }

  main(node: SearchNode): Promise<Successors> {
    return this.step(node, { kind: "outside" }, () =>
      this.environment.executor.resume(this.positionOf(node.state, MAIN)!, node.state),
    );
  }

  /** Gives every input of a module that stands alone an arbitrary value. */
  inputs(node: SearchNode): Promise<Successors> {
    const { environment } = this;
    const { hierarchy, phases, bindings } = this.design.simulation;
    return this.step(node, { kind: "outside" }, () => {
      const state = node.state.fork();
      const standIns = hierarchy.ports.flatMap((port) => bindings.channelsOf(port)).filter(({ parent }) => !parent);
      const other = standIns.find((channel) => !(channel instanceof Channel && channel.signal));
      if (other) throw new Stuck(`${other.name} is no signal, so its inputs cannot be chosen`);
      for (const input of this.design.open!.inputs) {
        const address = valueAddress(input);
        const value = environment.fresh(this.slots.widthOf(address));
        this.slots.write(state, address, value);
        environment.log.choices.push({
          source: "input",
          port: input.port.name,
          tick: phases.ticks - 1,
          value,
          when: state.guard,
        });
        environment.log.actions.push({
          name: "__dl_request_update",
          args: [environment.table.constant(input.signal.channel.address, 64)],
          when: state.guard,
        });
      }
      return { returned: undefined, suspended: [state], stopped: [] };
    });
  }

  /** A reset gets its first value by a change, since the scheduler has seen the one that it has. */
  private free(state: State, input: Input, isFirst: boolean): void {
    const { next, current, resets } = input.signal;
    const address = valueAddress(input);
    for (const at of isFirst && resets.length === 0 ? [address, address + current - next] : [address])
      this.slots.write(state, at, this.environment.fresh(this.slots.widthOf(at)));
  }

  private update(channel: Channel, state: State): Outcome {
    const { executor, table, design } = this.environment;
    const { target, self } = design.updateOf(channel.address)!;
    this.budget.spend("instruction", executor.steps);
    const outcome = executor.start(executor.frames.root(UPDATES, target), [table.constant(self, 64)], state);
    const { signal } = channel;
    const after = outcome.returned?.state;
    // Changed or not, the signal now holds its next value; the paths' own terms would hide that.
    if (after && signal && design.isBareSignal(channel.address) && isInteger(signal.type)) {
      for (const [from, to] of valueRanges(signal.type)) {
        const value = executor.memory.load(after, table.constant(signal.next + from, 64), to - from);
        executor.memory.store(after, table.constant(signal.current + from, 64), value);
      }
    }
    return outcome;
  }

  private waitersBeside(runner: Process, state: State): Map<Process, Position | undefined> {
    const others = this.design.simulation.processes.filter((process) => process !== runner);
    return new Map(others.map((process) => [process, this.positionOf(state, process.name)]));
  }

  /** A reset drops the thread's frames. */
  private withoutThread(before: State, position: Position): State {
    const state = before.fork();
    for (const each of stackOf(position)) {
      const body = bodyOf(each.frame);
      if (factsOf(body).catches) throw new Stuck("a reset unwinds through a handler");
      this.environment.executor.memory.forget(state, each.frame.base, each.frame.base + body.frameSize);
      for (const register of liveAfter(each)) state.setFact(savedRegister(each.frame, register), undefined);
    }
    state.setFact(waitsAt(position.frame.owner), undefined);
    return state;
  }

  private async step(parent: SearchNode, actor: Actor, run: () => Outcome): Promise<Successors> {
    const { environment } = this;
    const log = (environment.log = new Log(actor.kind === "process" ? actor.process : undefined));
    const result: Successors = { nodes: [], deadEnds: [], exits: false };
    const trail = (guard: Diagram) => ({ parent, guard, choices: log.choices, truths: [...log.truths] });
    const end = async (
      kind: DeadEnd["kind"],
      guard: Diagram,
      reason: string,
      site?: StopSite,
      violation?: Violation,
    ): Promise<void> => {
      if (!(await this.feasibility.isPossible(guard))) return;
      if (reason === EXITS) result.exits = true;
      else
        result.deadEnds.push({
          ...trail(guard),
          move: { actor, actions: [], returns: false },
          kind,
          reason,
          site,
          violation,
        });
    };
    try {
      const { returned, suspended, stopped } = environment.dependencies.sharing.watching(run);
      this.budget.spend("instruction", environment.executor.steps);
      environment.executor.steps = 0;
      for (const { reason, when, site } of log.hazards) await end("undefined", when, reason, site);
      for (const { signal, when } of log.rewrites) {
        const reason = `'${environment.design.objectAt(signal)!.name}' is written twice in one delta cycle`;
        await end("failed", when, reason, undefined, { property: "single-write", reason, node: placeOf(log.process) });
      }
      for (const [label, when] of log.visits) {
        const violation = intrusion(
          environment.exclusions,
          log.process!,
          label,
          this.waitersBeside(log.process!, parent.state),
        );
        if (violation) await end("failed", when, violation.reason, undefined, violation);
      }
      for (const { kind, state, reason, site } of stopped) await end(kind, state.guard, reason, site);
      for (const merged of [...suspended, ...(returned ? [returned.state] : [])]) {
        for (const { state, actions } of await this.branching.of(merged, parent.state, log)) {
          const move = { actor, actions, returns: merged === returned?.state };
          result.nodes.push({ ...trail(state.guard), move, state, depth: parent.depth + 1 });
        }
      }
    } catch (error) {
      if (!(error instanceof Stuck || error instanceof TooComplex)) throw error;
      this.budget.spend("instruction", environment.executor.steps);
      result.deadEnds.push({
        ...trail(parent.state.guard),
        move: { actor, actions: [], returns: false },
        kind: "stuck",
        reason: error.message,
        site: undefined,
      });
    }
    return result;
  }
}

const isInteger = (type: Input["signal"]["type"]): boolean =>
  type.kind === "scalar"
    ? type.scalar !== "f32" && type.scalar !== "f64"
    : type.kind === "record" && smallInteger(type) !== undefined;

function valueAddress({ port, signal }: Input): number {
  if (!isInteger(signal.type)) throw new Stuck(`the values of ${port.name} are no integers, and cannot be chosen`);
  return signal.next + valueRanges(signal.type)[0]![0];
}

// The state that a run has left, in memory and in the scheduler, and how two such states differ.
import { outsideStateOf } from "../../kernel/elaboration/outside-state";
import type { IrFunction, Register } from "../../ir/ir";
import type { Ending } from "../../kernel/ending";
import { Process, SimEvent } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { describeEvent, describeProcess } from "../../kernel/state";
import type { Ticks } from "../../kernel/time";
import { groupBy } from "../../base/groups";
import { framePlanOf } from "../../ir/frame-plan";
import type { ByteString } from "../../execution/host";
import { Snapshot } from "../../execution/inspect/state";
import type { Mark } from "../../execution/journal";
import type { ScalarValue } from "../../ir/scalars";
import { type Frame, NOT_STARTED, Thread } from "../../execution/thread";
import { type Both, DataComparison, type DataDifference } from "./data-differences";

/** Stands for `sc_main` among the names of processes. */
const MAIN = "sc_main";
/** Stands for what prints between evaluation phases. */
const CHANNELS = "a channel";

export interface ProcessState {
  /** As `describeProcess` has it. */
  readonly status: string;
  readonly waitSite: number;
  readonly frame: Frame | undefined;
  readonly output: ByteString;
  readonly failed: boolean;
  /** It would run again before time moves on. */
  readonly isUnderWay: boolean;
}

function stateOf(simulation: Simulation, thread: Thread, process: Process | undefined): ProcessState {
  return {
    status: process ? describeProcess(simulation, process) : "",
    waitSite: process?.waitSiteId ?? 0,
    frame: thread.frame,
    output: thread.output,
    failed: process?.failure !== undefined,
    isUnderWay:
      process !== undefined &&
      (process.queued || [process.timeout, ...process.waitsFor].some(({ deltaIndex }) => deltaIndex >= 0)),
  };
}

const ABSENT: ProcessState = {
  status: "terminated",
  waitSite: 0,
  frame: undefined,
  output: "",
  failed: false,
  isUnderWay: false,
};

/** Holds only what has changed since a mark, and so is valid while the simulation is back at that mark. */
export class EndState {
  readonly memory: Snapshot;
  /** By name, since processes that are spawned in another order get other ids. */
  readonly processes = new Map<string, ProcessState>();
  /** By address, with their pending notifications. */
  readonly events = new Map<number, { readonly event: SimEvent; readonly pending: string }>();
  readonly now: Ticks;
  /** How many ticks of inputs an open module has had. */
  readonly ticks: number;
  readonly ending: Ending | undefined;
  readonly stopping: boolean;
  /** What the kernel keeps beside processes and events, as far as the model can tell it. */
  readonly bookkeeping: string;

  constructor(
    readonly simulation: Simulation,
    mark: Mark,
  ) {
    const { machine, main } = simulation;
    const changed = machine.journal.changedSince(mark);
    this.memory = new Snapshot(machine, mark, changed);
    this.now = simulation.now;
    this.ticks = simulation.phases.ticks;
    this.ending = simulation.ending;
    this.stopping = simulation.lifecycle.stopRequested || simulation.failureReport !== 0;
    const { updateOrder, countsDeltas } = outsideStateOf(simulation);
    this.bookkeeping = `${updateOrder} ${countsDeltas ? simulation.deltaCount : ""}`;
    const addProcess = (process: Process) =>
      this.processes.set(process.name, stateOf(simulation, process.thread, process));
    const threads = new Set<Thread>();
    for (const object of changed) {
      if (object instanceof Thread) threads.add(object);
      else if (object instanceof Process) addProcess(object);
      else if (!(object instanceof SimEvent)) continue;
      else if (object.origin === "timeout") addProcess(object.parent as Process);
      else this.events.set(object.address, { event: object, pending: pendingOf(simulation, object) });
    }
    // A thread changes only by running, and a process that runs leaves the run queue, so all others are known by now.
    for (const object of changed) if (object instanceof Process) threads.delete(object.thread);
    for (const thread of threads) {
      if (thread === main || thread.output !== "")
        this.processes.set(thread === main ? MAIN : CHANNELS, stateOf(simulation, thread, undefined));
    }
  }

  process(name: string): ProcessState {
    const { simulation } = this;
    const known = this.processes.get(name);
    if (known) return known;
    if (name === MAIN) return stateOf(simulation, simulation.main, undefined);
    const found = simulation.hierarchy.find(name);
    return found instanceof Process ? stateOf(simulation, found.thread, found) : ABSENT;
  }

  pending(address: number): string {
    const event = this.simulation.events.known(address);
    return this.events.get(address)?.pending ?? (event ? pendingOf(this.simulation, event) : "");
  }
}

/** Unlike `describeEvent`, the same whenever it is asked. */
function pendingOf(simulation: Simulation, event: SimEvent): string {
  return event.timed ? `at ${simulation.timeScale.format(event.timed.time)}` : describeEvent(simulation, event);
}

/** A process that stands elsewhere, waits for something else, or holds another value in a local. */
export interface ProcessDifference {
  readonly name: string;
  readonly local?:
    { readonly owner: IrFunction; readonly register: Register; readonly values: Both<ScalarValue> } | undefined;
}

export interface Differences {
  readonly data: readonly DataDifference[];
  readonly processes: readonly ProcessDifference[];
  /** Those with different pending notifications. */
  readonly events: readonly SimEvent[];
  /** The names of the processes that have printed different things. */
  readonly outputs: readonly string[];
  /** The time, or whether the simulation goes on. */
  readonly progress: boolean;
  /** Where all else is the same: something of the library's or the kernel's, which matters only once a user sees what comes of it. */
  readonly quietly: boolean;
  /** False where there were too many to list. */
  readonly complete: boolean;
}

/** What saving and comparing two small states is worth, in steps of the model's. */
export const COMPARISON_STEPS = 500;

export const sameState = ({ data, processes, events, progress, complete }: Omit<Differences, "quietly">): boolean =>
  complete && !progress && data.length + processes.length + events.length === 0;

export function compareEndStates(a: EndState, b: EndState): Differences {
  const comparison = new DataComparison([a.memory, b.memory]);
  const processes: ProcessDifference[] = [];
  const outputs: string[] = [];
  comparison.compareMemory();
  for (const [name, otherName] of counterparts(a, b)) {
    const [first, second] = [a.process(name), b.process(otherName)];
    if (first.output !== second.output) outputs.push(name);
    if (first.status !== second.status || !samePlace(first.frame, second.frame)) processes.push({ name });
    else for (const local of differingLocals(comparison, first.frame, second.frame)) processes.push({ name, local });
  }
  const events = [...new Map([...a.events, ...b.events]).values()]
    .map(({ event }) => event)
    .filter(({ address }) => a.pending(address) !== b.pending(address));
  const progress = a.now !== b.now || a.ending?.kind !== b.ending?.kind || a.stopping !== b.stopping;
  const found = { data: comparison.differences, processes, events, outputs, progress, complete: comparison.complete };
  return { ...found, quietly: sameState(found) && (a.bookkeeping !== b.bookkeeping || comparison.differsQuietly()) };
}

/** The names of the processes that have changed. One that whoever comes first spawns has another parent in each run. */
function counterparts(a: EndState, b: EndState): Map<string, string> {
  const names = new Map([...a.processes.keys(), ...b.processes.keys()].map((name) => [name, name]));
  const basename = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
  const onlyIn = (endState: EndState, other: EndState) =>
    [...endState.processes.keys()].filter((name) => other.process(name) === ABSENT);
  const unmatched = groupBy(onlyIn(b, a), basename);
  for (const name of onlyIn(a, b)) {
    const otherName = unmatched.get(basename(name))?.shift();
    if (otherName === undefined) continue;
    names.set(name, otherName);
    names.delete(otherName);
  }
  return names;
}

function samePlace(first: Frame | undefined, second: Frame | undefined): boolean {
  let [a, b] = [first, second];
  while (a !== b && a?.routine === b?.routine && a!.point === b!.point) [a, b] = [a!.caller, b!.caller];
  return a === b;
}

function* differingLocals(comparison: DataComparison, first: Frame | undefined, second: Frame | undefined) {
  for (let [a, b] = [first, second]; a && b && a !== b; [a, b] = [a.caller, b.caller]) {
    const { body } = a.routine;
    if (!body || a.point === NOT_STARTED) continue;
    if (a.base !== b.base) {
      for (const { offset, type } of body.slots) comparison.compareObjects(type, [a.base + offset, b.base + offset]);
    }
    const plan = framePlanOf(body);
    for (const [position, index] of plan.saved.entries()) {
      const values = [a.registers[position]!, b.registers[position]!] as const;
      if (Object.is(values[0], values[1]) || !plan.liveAt(a.point).has(index)) continue;
      const register = body.registers[index]!;
      if (register.type !== "ptr" || !comparison.pointAlike(values as Both<number>))
        yield { owner: a.routine.target, register, values };
    }
  }
}

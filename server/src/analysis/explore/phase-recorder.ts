// Runs one evaluation phase, and finds the activations in it whose order could matter.
import {
  type OutsideListener,
  type OutsideState,
  outsideStateOf,
  type Thing,
} from "../../kernel/elaboration/outside-state";
import type { KernelListener, Notification } from "../../kernel/listener";
import { NONE, type Process, type SimEvent } from "../../kernel/model";
import { AccessLog } from "./access-log";
import type { Stepper } from "./stepper";
import { type Request, UpdateConflicts } from "./update-conflicts";

/** One stretch of a process, up to its next wait or its return. */
export interface Activation {
  readonly process: Process;
  /** The id of the wait at which it started; 0 at the top of its function. */
  readonly from: number;
  /** The activation that made it runnable; -1 where it was so at the start of the phase. */
  readonly cause: number;
  /** What can wake the process afterwards, and the id of that wait. */
  waits: readonly SimEvent[];
  until: number;
  /** In steps. */
  cost: number;
}

/** Activations of two processes, by their places in the phase, that touch one thing. */
export interface Conflict {
  readonly earlier: number;
  readonly later: number;
  /** What they contest, each with the ids of the two sites; nothing where the earlier one ended in a failure. */
  readonly over: ConflictPoint[];
}

export interface ConflictPoint {
  readonly subject: number | SimEvent | Process;
  readonly sites: readonly [number, number];
}

export interface PhaseRun {
  readonly activations: readonly Activation[];
  /** The names of those that ran. The other activations were cheated of their turn. */
  readonly order: readonly string[];
  readonly conflicts: readonly Conflict[];
  /** False where processes kept waking each other, and the phase was left unfinished. */
  readonly finished: boolean;
  /** One of the activations depends on all the others. */
  readonly seesAll: boolean;
}

type UseKind = "notify" | "wake" | "schedule" | "cancel" | "wait" | "control" | "run";

interface Use {
  readonly kind: UseKind;
  readonly activation: number;
  readonly site: number;
}

/** `wake` is an immediate notification that woke a process: had another come first, that one would have. */
const RIVALS: Readonly<Record<UseKind, readonly UseKind[]>> = {
  notify: ["wait", "schedule", "wake"],
  wake: ["wait", "schedule", "wake", "notify"],
  schedule: ["notify", "wake", "cancel"],
  cancel: ["schedule"],
  wait: ["notify", "wake"],
  control: ["control", "run"],
  run: ["control"],
};

/** A broadcast to very many waiters is tried against the nearest ones. */
const NEAREST_USES = 32;
/** Beyond the processes that were runnable at its start, a phase is recorded for so many activations. */
const MOST_WOKEN = 5000;

export class PhaseRecorder implements KernelListener {
  private readonly log: AccessLog;
  private activations: Activation[] = [];
  private readonly causes = new Map<Process, number>();
  private readonly uses = new Map<SimEvent | Process, Use[]>();
  /** Those that were runnable when another process controlled them. */
  private readonly overtaken = new Set<Process>();
  /** The activations that depend on all others, each with why and where. */
  private readonly dependsOnAll = new Map<number, { readonly cell: number; readonly site: number }>();
  private readonly requests: Request[] = [];
  private readonly updates: UpdateConflicts | undefined;
  private readonly outside: OutsideState;
  private readonly outsideListener: OutsideListener;

  constructor(private readonly stepper: Stepper) {
    const { simulation, machine } = stepper;
    this.log = new AccessLog(machine);
    this.outside = outsideStateOf(simulation);
    const here = () => ({ activation: this.activations.length - 1, site: machine.siteId });
    if (simulation.hierarchy.channels.some((channel) => !channel.destroyed && this.outside.hasOwnUpdate(channel)))
      this.updates = new UpdateConflicts(stepper);
    this.outsideListener = {
      sawAll: (cell) => this.dependsOnAll.set(here().activation, { cell, site: machine.siteId }),
      requested: this.updates && ((channel) => this.requests.push({ channel, ...here() })),
    };
  }

  /** Runs the processes that `choose` gives, until it gives none or none is runnable. */
  run(choose: () => Process | undefined): PhaseRun {
    const { stepper, log } = this;
    const { simulation, machine } = stepper;
    const activations: Activation[] = (this.activations = []);
    const most = simulation.queue.size + MOST_WOKEN;
    for (const used of [this.causes, this.uses, this.overtaken, this.dependsOnAll]) if (used.size > 0) used.clear();
    log.startPhase();
    this.requests.length = 0;
    simulation.listener = this;
    this.outside.listener = this.outsideListener;
    machine.memory.observer = log;
    const order: string[] = [];
    let last = 0;
    while (simulation.hasRunnable && activations.length < most) {
      const process = choose();
      if (!process) break;
      const known = simulation.processes.length;
      last = activations.length;
      order.push(process.name);
      this.begin(process);
      const { cost } = stepper;
      stepper.step(process);
      activations[last]!.cost = stepper.cost - cost;
      for (let id = known; id < simulation.processes.length; id++) this.causes.set(simulation.processes[id]!, last);
      // A process that was killed or suspended before its turn could have had it first.
      for (const victim of this.overtaken) if (!victim.queued) this.begin(victim);
      if (this.overtaken.size > 0) this.overtaken.clear();
    }
    machine.memory.observer = undefined;
    simulation.listener = this.outside.listener = undefined;
    const finished = activations.length < most;
    // So could one whose turn the end of the run forestalled. After a failure nothing else shows who has had theirs.
    const end = this.endWithSequel();
    if (end) this.dependsOnAll.set(last, { cell: this.outside.cellOf(end), site: 0 });
    const forestalled: Conflict[] = [];
    for (const process of simulation.failing || end ? simulation.queue.inOrder() : NONE) {
      if (!end) forestalled.push({ earlier: last, later: activations.length, over: [] });
      this.begin(process);
    }
    return {
      activations,
      order,
      conflicts: activations.length > 1 ? [...this.conflicts(), ...forestalled] : NONE,
      finished,
      seesAll: this.dependsOnAll.size > 0,
    };
  }

  /** Whether the latest run took a branch that none before it has, of those that were asked about. */
  sawNewCode(): boolean {
    return this.log.sawNewSite();
  }

  /** A process that this run has made runnable, and that has not run since. */
  woken(): Process | undefined {
    for (const process of this.causes.keys()) if (process.queued) return process;
    return undefined;
  }

  notified(event: SimEvent, how: Notification, woken: readonly Process[]): void {
    for (const process of woken) this.causes.set(process, this.activations.length - 1);
    this.use(
      event,
      how === "immediate" ? (woken.length > 0 ? "wake" : "notify") : how === "cancel" ? "cancel" : "schedule",
    );
  }

  waited(process: Process, events: readonly SimEvent[]): void {
    const activation = this.activations.at(-1)!;
    if (activation.process !== process) return;
    activation.waits = events;
    activation.until = process.waitSiteId;
  }

  tested(event: SimEvent): void {
    this.use(event, "wait");
  }

  controlled(process: Process): void {
    if (process.queued) this.overtaken.add(process);
    else if (!this.overtaken.has(process)) this.causes.set(process, this.activations.length - 1);
    this.use(process, "control");
  }

  /** What has cut the phase short, where the program goes on afterwards or ends well. */
  private endWithSequel(): Thing | undefined {
    const { ending, failing, lifecycle } = this.stepper.simulation;
    if (ending) return ending.kind === "finished" ? "exit()" : undefined;
    return failing ? "sc_start()" : lifecycle.halted ? "sc_stop()" : undefined;
  }

  private begin(process: Process): void {
    let cause = -1;
    if (this.causes.size > 0) {
      cause = this.causes.get(process) ?? -1;
      this.causes.delete(process);
    }
    this.activations.push({
      process,
      from: process.kind === "method" ? 0 : process.waitSiteId,
      cause,
      waits: NONE,
      until: 0,
      cost: 0,
    });
    this.log.startActivation();
  }

  private use(subject: SimEvent | Process, kind: UseKind): void {
    const use = { kind, activation: this.activations.length - 1, site: this.stepper.machine.siteId };
    const known = this.uses.get(subject);
    if (known) known.push(use);
    else this.uses.set(subject, [use]);
  }

  private conflicts(): Conflict[] {
    const { activations } = this;
    const found = new Map<number, Conflict>();
    const add = (earlier: Omit<Use, "kind">, later: Omit<Use, "kind">, subject: ConflictPoint["subject"]) => {
      if (activations[earlier.activation]!.process === activations[later.activation]!.process) return;
      const key = earlier.activation * activations.length + later.activation;
      let conflict = found.get(key);
      if (!conflict) found.set(key, (conflict = { earlier: earlier.activation, later: later.activation, over: [] }));
      if (conflict.over.some(({ sites }) => sites[0] === earlier.site && sites[1] === later.site)) return;
      conflict.over.push({ subject, sites: [earlier.site, later.site] });
    };
    // Of two things that one pair of calls contests, the first is kept, and the library's bookkeeping says least.
    const clashes = this.log.clashes();
    for (const { earlier, later, address, isQuiet } of clashes) if (!isQuiet) add(earlier, later, address);
    if (this.uses.size > 0) this.addWaits();
    for (const [subject, uses] of this.uses) {
      uses.sort((a, b) => a.activation - b.activation);
      uses.forEach((later, index) => {
        for (let at = Math.max(0, index - NEAREST_USES); at < index; at++) {
          if (RIVALS[later.kind].includes(uses[at]!.kind)) add(uses[at]!, later, subject);
        }
      });
    }
    for (const { earlier, later, address, isQuiet } of clashes) if (isQuiet) add(earlier, later, address);
    for (const [earlier, later] of this.updates?.among(this.requests) ?? NONE)
      add(earlier, later, this.outside.cellOf("update()"));
    for (const [activation, { cell, site }] of this.dependsOnAll) {
      for (const other of activations.keys()) {
        if (other < activation) add({ activation: other, site: 0 }, { activation, site }, cell);
        else add({ activation, site }, { activation: other, site: 0 }, cell);
      }
    }
    return [...found.values()];
  }

  /** Waits matter only for events that the phase has notified, so they are looked at only now. */
  private addWaits(): void {
    this.activations.forEach(({ process, waits, from, until }, activation) => {
      this.uses.get(process)?.push({ kind: "run", activation, site: from });
      for (const event of waits) this.uses.get(event)?.push({ kind: "wait", activation, site: until });
    });
  }
}

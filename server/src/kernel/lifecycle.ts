// The stages around simulation: the end of elaboration, the start and the stop, and the callbacks at each.
import type { Journal } from "../execution/journal";
import { devirtualised } from "./member-function";
import { Message } from "./messages";
import type { SimObject } from "./model";
import { Stage, type StageName, Status } from "./protocol";
import type { Simulation } from "./simulation";

interface StageWatcher {
  /** Of the `sc_stage_callback_if`. */
  readonly address: number;
  mask: number;
}

const ELABORATION_STAGES: readonly StageName[] = ["SC_POST_BEFORE_END_OF_ELABORATION", "SC_POST_END_OF_ELABORATION"];

export class Lifecycle {
  /** An `sc_status`. */
  status: number = Status.elaboration;
  /** No module, port or primitive channel may be made any more. */
  elaborated = false;
  /** What `sc_is_running()` says. */
  ready = false;
  startInvoked = false;
  endInvoked = false;
  stopRequested = false;
  stoppedTwice = false;
  stopsImmediately = false;
  /** It was stopped in that mode, so no further process runs. */
  halted = false;
  /** The stage whose callbacks are running. */
  stage: StageName | undefined = undefined;
  /** Has the last word on binding. */
  beforeBinding: (() => void) | undefined;
  readonly watchers: StageWatcher[] = [];
  private readonly journal: Journal;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  /** Unlike `ready`, it stays true after `sc_stop`. */
  get hasSimulated(): boolean {
    return this.ready || this.endInvoked || this.status === Status.endOfSimulation;
  }

  /** All that the first `sc_start` does before the initialisation phase. Says whether simulation can begin. */
  prepare(): boolean {
    const { bindings, hierarchy, library } = this.simulation;
    const stopped = () => this.stopRequested || library.broken;
    this.finishConstruction();
    if (stopped()) return false;
    this.reach("SC_POST_BEFORE_END_OF_ELABORATION");
    this.beforeBinding?.();
    for (const process of this.simulation.processes) {
      const { entry, argument } = devirtualised(this.simulation.machine, process);
      this.journal.set(process, "entry", entry);
      this.journal.set(process, "argument", argument);
    }

    this.journal.set(this, "elaborated", true);
    this.journal.set(this, "status", Status.endOfElaboration);
    bindings.completeAll();
    for (const module of hierarchy.modules) {
      if (module.constructed) continue;
      library.warn(Message.moduleNotEnded, `module '${module.name}'`);
      hierarchy.endModule(module);
    }
    this.callAll();
    bindings.attachResets();
    if (stopped()) return false;
    this.reach("SC_POST_END_OF_ELABORATION");

    this.journal.set(this, "status", Status.startOfSimulation);
    this.callAll();
    this.journal.set(this, "startInvoked", true);
    if (stopped()) return false;
    this.reach("SC_POST_START_OF_SIMULATION");
    this.journal.set(this, "ready", true);
    return true;
  }

  /** `sc_stop`. Within `sc_start` it takes effect when that returns. */
  requestStop(): void {
    const { journal, simulation } = this;
    if (this.stopRequested) {
      if (!this.stoppedTwice) simulation.library.warn(Message.stoppedTwice);
      return journal.set(this, "stoppedTwice", true);
    }
    journal.set(this, "stopRequested", true);
    if (this.stopsImmediately) journal.set(this, "halted", true);
    if (this.status === Status.elaboration || this.status === Status.paused) this.stop();
  }

  stop(): void {
    const { journal } = this;
    this.simulation.library.call("report_stop");
    if (this.startInvoked) {
      journal.set(this, "status", Status.endOfSimulation);
      journal.set(this, "ready", false);
      this.callAll();
      this.reach("SC_POST_END_OF_SIMULATION");
      journal.set(this, "endInvoked", true);
    }
    journal.set(this, "status", Status.stopped);
    this.reach("SC_PRE_STOP");
  }

  watchStages(address: number, stages: number, watching: boolean): void {
    let mask = stages;
    for (const stage of watching && this.elaborated ? ELABORATION_STAGES : []) {
      if (
        (mask & Stage[stage]) === 0 ||
        (this.status === Status.endOfElaboration && stage === "SC_POST_END_OF_ELABORATION")
      )
        continue;
      this.simulation.library.warn(Message.registerStageCallback, `Elaboration done\n\t ${stage} callback(s) ignored`);
      mask &= ~Stage[stage];
    }
    const watcher = this.watchers.find((known) => known.address === address);
    if (watcher) this.journal.set(watcher, "mask", watching ? watcher.mask | mask : watcher.mask & ~mask);
    else if (watching) this.journal.push(this.watchers, { address, mask });
  }

  get isWatched(): boolean {
    return this.watchers.some(({ mask }) => mask & (Stage.SC_POST_UPDATE | Stage.SC_PRE_TIMESTEP));
  }

  reach(stage: StageName): void {
    if (this.watchers.length === 0) return;
    this.stage = stage;
    try {
      for (const { address, mask } of this.watchers) {
        if (mask & Stage[stage]) this.simulation.library.call("run_stage_callback", address, Stage[stage]);
      }
    } finally {
      this.stage = undefined;
    }
  }

  /** These callbacks may make further objects, which get theirs in turn. */
  private finishConstruction(): void {
    const { ports, exports, channels, modules } = this.simulation.hierarchy;
    const registries: readonly SimObject[][] = [ports, exports, channels, modules];
    const done = registries.map(() => 0);
    this.journal.set(this, "status", Status.beforeEndOfElaboration);
    while (!this.stopRequested && registries.some((registry, index) => done[index]! < registry.length)) {
      for (const [index, registry] of registries.entries()) {
        if (registry === ports || registry === exports) {
          const fresh = registry.slice(done[index]);
          done[index] = registry.length;
          for (const object of fresh.reverse()) this.call(object);
        } else while (done[index]! < registry.length) this.call(registry[done[index]!++]!);
      }
    }
  }

  private callAll(): void {
    const { ports, exports, channels, modules } = this.simulation.hierarchy;
    for (const objects of [ports.toReversed(), exports.toReversed(), channels, modules]) {
      for (const object of objects) this.call(object);
    }
  }

  private call(object: SimObject): void {
    const { hierarchy, library } = this.simulation;
    if (object.destroyed || library.broken) return;
    hierarchy.enter(object.role === "module" ? object : object.parent);
    if (object.role === "port" && this.status === Status.endOfElaboration) library.call("finish_port", object.address);
    else library.call("run_callback", object.address, this.status);
    hierarchy.leave();
  }
}

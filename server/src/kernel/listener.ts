// What an observer can hear of the scheduler's work.
import type { Process, Signal, SimEvent } from "./model";
import type { Control } from "./protocol";
import type { Ticks } from "./time";

export type Notification = "immediate" | "delta" | "timed" | "cancel";

/** `Simulation.current` is the process that acts, and `machine.site` its place. */
export interface KernelListener {
  /** After the model has notified or cancelled an event. Only an immediate notification has `woken` any. */
  notified?(event: SimEvent, how: Notification, woken: readonly Process[]): void;
  /** At the end of an activation: the events that can wake the process from now on, static ones too. */
  waited?(process: Process, events: readonly SimEvent[]): void;
  /** The model asks whether an event has just come. */
  tested?(event: SimEvent): void;
  /** Before the model controls a process, or asks whether it has `terminated`. */
  controlled?(process: Process, action: Control | "terminated"): void;
  /** In the update phase: the signal has taken a new value, or for a buffer any. */
  changed?(signal: Signal): void;
  /** At the end of an update phase. */
  updated?(): void;
  /** Before `sc_start` returns: ahead of its last move in time, and after it. */
  pausing?(): void;
  paused?(): void;
  /** Before simulated time moves on. */
  timeAdvancing?(): void;
}

/** Unlike a listener, which a search sets for as long as it needs one, it hears of every run of its simulation. */
export interface KernelMonitor {
  /** Before and after an activation that no other process is beneath. */
  activating(process: Process): void;
  activated(): void;
  /** Before the model notifies an event. `due` is the time of a timed notification. */
  notifying(event: SimEvent, due: Ticks | undefined): void;
  /** In the update phase. `edge` is 1 for a rising one, -1 for a falling one, and else 0. */
  changed(signal: Signal, edge: number): void;
  updated(): void;
  timeMoved(): void;
}

// What an observer can hear of the scheduler's work.
import type { Process, Signal, SimEvent } from "./model";
import type { Control } from "./protocol";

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

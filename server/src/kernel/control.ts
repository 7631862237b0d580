// Process control: suspending, disabling, killing and resetting one process from another.
import type { Journal } from "../execution/journal";
import { Message } from "./messages";
import { Process } from "./model";
import { type Control, Status } from "./protocol";
import type { Simulation } from "./simulation";

export class ProcessControl {
  private readonly journal: Journal;

  constructor(private readonly simulation: Simulation) {
    this.journal = simulation.machine.journal;
  }

  /** `thrower` carries the exception of `throw_it`. */
  apply(process: Process, action: Control, descendants: boolean, thrower: number): void {
    const { library, lifecycle, listener } = this.simulation;
    const subject = { objects: [process] };
    const running = lifecycle.status === Status.running;
    if (action === "kill" && !lifecycle.ready) return library.error(Message.killBeforeStart, process.name, subject);
    if (action === "reset" && !running) return library.error(Message.resetWhileNotRunning, process.name, subject);
    if (action === "throw_it" && !running) return library.error(Message.throwItWhileNotRunning, process.name, subject);
    if (descendants) {
      for (const child of [...process.children]) if (child instanceof Process) this.apply(child, action, true, thrower);
    }
    if (library.broken) return;
    listener?.controlled?.(process, action);
    if (!process.terminated && !process.failure) this.act(process, action, thrower);
    else if (action === "throw_it") library.warn(Message.throwItIgnored, process.name);
  }

  /** One of its reset signals, or `sync_reset_on`, has changed. */
  resetChanged(process: Process, asynchronous: boolean, active: boolean): void {
    const { journal } = this;
    if (
      !asynchronous &&
      process.suspended &&
      this.refusesCorner(process, "synchronous reset changed on a suspended process")
    )
      return;
    journal.set(process, "activeResets", process.activeResets + (active ? 1 : -1));
    if (active) this.reset(process, asynchronous);
  }

  /** One of its resets has become active. */
  reset(process: Process, asynchronous: boolean): void {
    const { journal, simulation } = this;
    if (!simulation.lifecycle.ready || process.failure) return;
    journal.set(process, "skips", 0);
    if (!asynchronous) return;
    this.release(process);
    journal.set(process, "interruption", "reset");
    // Accellera's kernel runs a method within the update phase that resets it.
    if (process.kind === "method") simulation.activations.run(process);
    else simulation.queue.pushFirst(process);
  }

  private act(process: Process, action: Control, thrower: number): void {
    switch (action) {
      case "suspend":
        return this.suspend(process);
      case "resume":
        return this.resume(process);
      case "disable":
        return this.journal.set(process, "disabled", true);
      case "enable":
        this.journal.set(process, "disabled", false);
        return this.catchUp(process);
      case "sync_reset_on":
      case "sync_reset_off":
        if (process.heldInReset === (action === "sync_reset_on")) return;
        this.journal.set(process, "heldInReset", !process.heldInReset);
        return this.resetChanged(process, false, process.heldInReset);
      case "halt":
        this.simulation.machine.print(1, `Terminating process ${process.name}\n`);
        return this.interrupt(process, "kill");
      case "throw_it":
        if (process.kind !== "method" && hasStarted(process)) return this.interrupt(process, thrower);
        return this.simulation.library.warn(Message.throwItIgnored, process.name);
      default:
        return this.interrupt(process, action);
    }
  }

  private suspend(process: Process): void {
    const { journal, simulation } = this;
    if (
      process.resets.length > 0 &&
      this.refusesCorner(process, `attempt to suspend a ${noun(process)} that has a reset signal`)
    )
      return;
    if (
      process.heldInReset &&
      this.refusesCorner(process, `attempt to suspend a ${noun(process)} in synchronous reset`)
    )
      return;
    const itself = process === simulation.current;
    journal.set(process, "suspended", true);
    if (process.queued || itself) journal.set(process, "wakeOnResume", true);
    simulation.queue.remove(process);
    if (itself && process.kind !== "method") simulation.machine.suspend();
  }

  private resume(process: Process): void {
    if (
      process.disabled &&
      process.suspended &&
      this.refusesCorner(process, `call to resume() on a disabled suspended ${noun(process)}`)
    )
      return;
    this.journal.set(process, "suspended", false);
    this.catchUp(process, true);
  }

  /** Makes it runnable where it was triggered while suspended. */
  private catchUp(process: Process, evenDisabled = false): void {
    const { events, lifecycle, queue } = this.simulation;
    if (!process.wakeOnResume || process.suspended || (process.disabled && !evenDisabled)) return;
    this.journal.set(process, "wakeOnResume", false);
    if (process.running || !lifecycle.ready) return;
    events.endWait(process);
    if (!process.queued) queue.push(process);
  }

  /** The victim runs at once, and the caller goes on afterwards. */
  private interrupt(victim: Process, interruption: "kill" | "reset" | number): void {
    const { activations, current, library } = this.simulation;
    if (victim.unwinding) return library.warn(Message.alreadyUnwinding, victim.name);
    const wakesOnResume = victim.wakeOnResume && typeof interruption === "number";
    this.release(victim);
    this.journal.set(victim, "wakeOnResume", wakesOnResume);
    if (interruption === "kill" && !hasStarted(victim)) {
      activations.terminate(victim);
      return activations.retire(victim);
    }
    this.journal.set(victim, "interruption", interruption);
    if (!victim.running) activations.run(victim);
    if (this.simulation.ending) this.simulation.machine.exit(1);
    // The caller may be the victim, or the victim may have turned on it.
    if (current?.interruption !== undefined) activations.throwInterruption(current);
  }

  /** Takes it out of whatever it waits for. */
  private release(process: Process): void {
    this.simulation.events.endWait(process);
    this.simulation.queue.remove(process);
    this.journal.set(process, "wakeOnResume", false);
  }

  /** The standard leaves these combinations undefined, and Accellera's kernel refuses them unless told not to. */
  private refusesCorner(process: Process, what: string): boolean {
    const { library } = this.simulation;
    if (library.call("allows_control_corners")) return false;
    library.error(Message.controlCorner, `${what}: ${process.name}`, { objects: [process] });
    return library.broken;
  }
}

const noun = (process: Process): string => (process.kind === "method" ? "method" : "thread");
const hasStarted = (process: Process): boolean => process.running || process.thread.frame !== undefined;

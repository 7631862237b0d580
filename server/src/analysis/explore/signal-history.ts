// Folds the values that the signals have whenever time moves on into one short text.
import { createHash } from "node:crypto";
import type { KernelListener } from "../../kernel/listener";
import type { Signal } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import { MachineState } from "../../execution/inspect/state";
import { signalText } from "./branch";

/** Listen with it between evaluation phases. It rolls back with the simulation. */
export class SignalHistory implements KernelListener {
  digest = "";
  /** In the present step of time. */
  private readonly latest = new Map<Signal, string>();
  private readonly settled = new Map<Signal, string>();
  private readonly state: MachineState;

  constructor(private readonly simulation: Simulation) {
    this.state = new MachineState(simulation.machine);
    for (const signal of simulation.signals.all) this.settled.set(signal, signalText(this.state, signal));
  }

  changed(signal: Signal): void {
    this.simulation.machine.journal.mapSet(this.latest, signal, signalText(this.state, signal));
  }

  timeAdvancing(): void {
    const { journal } = this.simulation.machine;
    const changes: string[] = [];
    for (const [signal, value] of [...this.latest]) {
      if (value !== this.settled.get(signal)) changes.push(`${signal.current} ${value}`);
      journal.mapSet(this.settled, signal, value);
      journal.mapDelete(this.latest, signal);
    }
    if (changes.length === 0) return;
    journal.set(
      this,
      "digest",
      createHash("sha1")
        .update([this.digest, this.simulation.now, ...changes.sort()].join("\n"))
        .digest("base64"),
    );
  }
}

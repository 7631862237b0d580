// Records every signal of a running design as a value change dump, and whatever else it is told to watch.
import { groupBy } from "../../base/groups";
import type { ByteString } from "../../execution/host";
import type { KernelListener } from "../listener";
import { Channel, type Signal, type SimObject } from "../model";
import type { Simulation } from "../simulation";
import type { Ticks } from "../time";
import { EVENT, identifier, type Probe, probesOf } from "./vcd-probes";

interface Variable {
  readonly probe: Probe;
  readonly code: string;
  written: string | undefined;
}

const FIRST_CODE = "!".charCodeAt(0);
const CODE_COUNT = "~".charCodeAt(0) - FIRST_CODE + 1;

function codeOf(index: number): string {
  const last = String.fromCharCode(FIRST_CODE + (index % CODE_COUNT));
  return index < CODE_COUNT ? last : codeOf(Math.floor(index / CODE_COUNT) - 1) + last;
}

function declarations(variables: readonly Variable[], depth: number): string {
  const scopeOf = (variable: Variable) =>
    variable.probe.path.length > depth + 1 ? variable.probe.path[depth]! : variable;
  const parts = [...groupBy(variables, scopeOf)].map(([scope, inside]) =>
    typeof scope === "string"
      ? `$scope module ${identifier(scope)} $end\n${declarations(inside, depth + 1)}$upscope $end\n`
      : `$var ${scope.probe.form} ${scope.code} ${identifier(scope.probe.path[depth]!)} $end\n`,
  );
  return parts.join("");
}

/** Make it at the end of elaboration, set it as the simulation's listener, and `finish` it when the run has ended. */
export class VcdRecorder implements KernelListener {
  private readonly variables: Variable[] = [];
  private readonly ofSignals = new Map<Signal, Variable[]>();
  /** The values are taken as they change, since the signals may be gone by the end of the run. */
  private readonly values = new Map<Variable, string>();
  private readonly signalPaths = new Set<string>();
  private stamped: Ticks | undefined;

  /** `write` gets the changes, before which the `header` must come. */
  constructor(
    private readonly simulation: Simulation,
    private readonly write: (text: ByteString) => void,
    private readonly nameOf = ({ basename }: SimObject) => basename,
  ) {
    this.addSignals(["SystemC"], simulation.hierarchy.root);
  }

  /** Writes a whole dump, to which nothing can be added. */
  static streaming(simulation: Simulation, write: (text: ByteString) => void): VcdRecorder {
    const recorder = new VcdRecorder(simulation, write);
    write(recorder.header());
    return recorder;
  }

  header(): ByteString {
    const scale = this.simulation.timeScale.format(1);
    return `$version deltalens $end\n$timescale ${scale} $end\n${declarations(this.variables, 0)}$enddefinitions $end\n`;
  }

  hasSignal(path: readonly string[]): boolean {
    return this.signalPaths.has(path.join());
  }

  /** Returns what takes their present values. */
  add(probes: readonly Probe[]): () => void {
    const variables = this.declare(probes);
    return () => this.sample(variables);
  }

  changed(signal: Signal): void {
    this.sample(this.ofSignals.get(signal) ?? []);
  }

  timeAdvancing(): void {
    let text = "";
    for (const [variable, value] of this.values) {
      if (value !== variable.written || variable.probe.form === EVENT) text += `${value}${variable.code}\n`;
      variable.written = value;
    }
    this.values.clear();
    if (text !== "") this.stamp(text);
  }

  /** A viewer shows nothing after the last time that a dump names. */
  finish(): void {
    this.timeAdvancing();
    if (this.stamped !== this.simulation.now) this.stamp("");
  }

  private stamp(changes: string): void {
    this.stamped = this.simulation.now;
    this.write(`#${this.stamped}\n${changes}`);
  }

  private declare(probes: readonly Probe[]): Variable[] {
    const first = this.variables.length;
    for (const probe of probes) this.variables.push({ probe, code: codeOf(this.variables.length), written: undefined });
    return this.variables.slice(first);
  }

  private sample(variables: readonly Variable[]): void {
    for (const variable of variables) {
      const value = variable.probe.sample();
      if (value !== undefined) this.values.set(variable, value);
    }
  }

  private addSignals(scope: readonly string[], object: SimObject): void {
    for (const child of object.children) {
      const path = [...scope, this.nameOf(child)];
      const signal = child instanceof Channel ? child.signal : undefined;
      if (signal) {
        this.ofSignals.set(signal, this.declare(probesOf(this.simulation, path, signal.type, signal.current)));
        this.signalPaths.add(path.join());
        this.changed(signal);
      } else this.addSignals(path, child);
    }
  }
}

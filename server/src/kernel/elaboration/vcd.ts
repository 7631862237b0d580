// Records every signal of a running design as a value change dump.
import type { DataType } from "../../ir/data-type";
import type { KernelListener } from "../listener";
import type { Signal, SimObject } from "../model";
import { Channel } from "../model";
import type { Simulation } from "../simulation";
import type { ByteString } from "../../execution/host";
import { printValue } from "../../execution/inspect/print-value";
import { membersOf } from "../../ir/layout";
import { MachineState } from "../../execution/inspect/state";
import { QUIET } from "../../execution/memory";
import { isFloat } from "../../ir/scalars";
import { numberAt, type NumberView } from "./numbers";

interface Variable {
  readonly code: string;
  /** The value as the format has it, up to the code. */
  sample(): string;
  written: string | undefined;
}

const FIRST_CODE = "!".charCodeAt(0);
const CODE_COUNT = "~".charCodeAt(0) - FIRST_CODE + 1;

function codeOf(index: number): string {
  const last = String.fromCharCode(FIRST_CODE + (index % CODE_COUNT));
  return index < CODE_COUNT ? last : codeOf(Math.floor(index / CODE_COUNT) - 1) + last;
}

/** The format splits at white space, and takes `$` for a keyword and brackets for a range. */
const identifier = (name: string): string => name.replace(/[^!-~]|[$[\]]/g, "_");

function bitsOf(number: NumberView): string {
  const digits = (value: bigint) => BigInt.asUintN(number.bits, value).toString(2).padStart(number.bits, "0");
  const [values, unknown] = [digits(BigInt(number.read())), digits(number.unknown())];
  const bits = values.replace(/./g, (bit, index: number) => (unknown[index] === "0" ? bit : bit === "0" ? "z" : "x"));
  return number.bits === 1 ? bits : `b${bits} `;
}

/** Make it at the end of elaboration, set it as the simulation's listener, and `flush` it when the run has ended. */
export class VcdRecorder implements KernelListener {
  private readonly variables = new Map<Signal, Variable[]>();
  private count = 0;
  /** The values are taken as they change, since the signals may be gone by the end of the run. */
  private readonly values = new Map<Variable, string>();

  constructor(
    private readonly simulation: Simulation,
    private readonly write: (text: ByteString) => void,
  ) {
    write(`$version deltalens $end\n$timescale ${simulation.timeScale.format(1)} $end\n`);
    write(`${this.scope("SystemC", simulation.hierarchy.root)}$enddefinitions $end\n`);
    for (const signal of this.variables.keys()) this.changed(signal);
  }

  changed(signal: Signal): void {
    for (const variable of this.variables.get(signal) ?? []) this.values.set(variable, variable.sample());
  }

  timeAdvancing(): void {
    this.flush();
  }

  flush(): void {
    let text = "";
    for (const [variable, value] of this.values) {
      if (value !== variable.written) text += `${value}${variable.code}\n`;
      variable.written = value;
    }
    this.values.clear();
    if (text !== "") this.write(`#${this.simulation.now}\n${text}`);
  }

  private scope(name: string, object: SimObject): string {
    const inside = object.children.map((child) => {
      const signal = child instanceof Channel ? child.signal : undefined;
      if (!signal) return this.scope(child.basename, child);
      const variables: Variable[] = [];
      this.variables.set(signal, variables);
      return this.declare(child.basename, signal.type, signal.current, variables);
    });
    return inScope(name, inside.join(""));
  }

  /** A structure of the user's becomes a scope with a variable for each field. */
  private declare(name: string, type: DataType, address: number, variables: Variable[]): string {
    const { machine } = this.simulation;
    if (type.kind === "record" && !type.library && !type.isUnion && membersOf(type).every(({ field }) => !field.bits)) {
      const fields = membersOf(type).map(({ field, offset }) =>
        this.declare(field.name || "_", field.type, address + offset, variables),
      );
      return inScope(name, fields.join(""));
    }
    const add = (form: string, sample: () => string) => {
      const code = codeOf(this.count++);
      variables.push({ code, sample, written: undefined });
      return `$var ${form} ${code} ${identifier(name)} $end\n`;
    };
    const number = numberAt(machine, type, address);
    if (number) return add(`wire ${number.bits}`, () => bitsOf(number));
    if (type.kind === "scalar" && isFloat(type.scalar))
      return add("real 64", () => `r${machine.memory.load(type.scalar, address, QUIET)} `);
    return add("string 1", () => `s${identifier(printValue(new MachineState(machine), type, address))} `);
  }
}

const inScope = (name: string, inside: string): string =>
  inside === "" ? "" : `$scope module ${identifier(name)} $end\n${inside}$upscope $end\n`;

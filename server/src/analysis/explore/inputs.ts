// Chooses inputs for a module that stands alone. They depend on the seed and the tick only, never on the module's state.
import type { Design } from "../../kernel/elaboration/design";
import type { Input } from "../../kernel/elaboration/open-module";
import type { IrFunction, Value } from "../../ir/ir";
import { Channel, type Port } from "../../kernel/model";
import { visitValues } from "../../ir/visitors";
import { MachineState } from "../../execution/inspect/state";
import type { ScalarValue } from "../../ir/scalars";
import { signalText } from "./branch";
import { variableAt } from "./variables";
import { type InputChange, WitnessError } from "./witness";

/** How often a single bit is 1, in sixteenths. Each run draws one for each input, so that resets also stay low for long. */
const BIASES = [8, 1, 15, 8];
/** A reset is held for so many turns at the start. */
const RESET_TURNS = 3;
const MOST_FUNCTIONS = 200;

/** The finaliser of MurmurHash3, over several numbers. */
export function scramble(...numbers: readonly number[]): number {
  let bits = 0x9e3779b9;
  for (const number of numbers) {
    bits = Math.imul(bits ^ number ^ ((bits ^ number) >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits = (bits ^ (bits >>> 16)) + 0x9e3779b9;
  }
  return bits >>> 0;
}

/** The constants that the processes compare anything with, which chance alone would never hit. */
function comparedConstants({ simulation }: Design): bigint[] {
  const found = new Set<bigint>();
  const functions = new Set<IrFunction>(
    simulation.processes.map(({ entry }) => entry).filter(({ library }) => !library),
  );
  const add = (value: Value): void => {
    if (value.op === "convert") add(value.operand);
    else if (value.op === "const" && value.type !== "ptr" && Number.isInteger(Number(value.value)))
      found.add(BigInt(value.value));
  };
  for (const entry of functions) {
    for (const { instructions, terminator } of entry.body().blocks) {
      if (terminator.op === "switch") for (const { value } of terminator.cases) found.add(BigInt(value));
      for (const statement of [...instructions, terminator]) {
        visitValues(statement, (value) => {
          if (value.op === "compare") [value.left, value.right].forEach(add);
        });
        if (statement.op !== "call" || statement.callee.kind !== "direct") continue;
        const { target } = statement.callee;
        if (target.library) statement.args.forEach(add);
        else if (functions.size < MOST_FUNCTIONS) functions.add(target);
      }
    }
  }
  return [...found].sort((a, b) => (a < b ? -1 : 1));
}

/** The ports whose stand-ins are no signals. Driving one feeds or drains it. */
function queuePorts({ simulation: { hierarchy, bindings } }: Design): Port[] {
  return hierarchy.ports.filter((port) => {
    const [channel] = bindings.channelsOf(port);
    return channel instanceof Channel && !channel.signal && !channel.parent && !port.parent?.parent;
  });
}

const pokeQueue = ({ simulation }: Design, port: Port) => simulation.library.call("write_input", port.address, 0);

/** One port changes at each tick, in turn, so that no two ports trigger processes in one delta cycle. */
export class Stimuli {
  private readonly ports: (Input | Port)[];
  private readonly constants: readonly bigint[];

  constructor(private readonly design: Design) {
    const inputs = design.open!.inputs.filter(({ bits }) => bits > 0);
    this.ports = [
      ...inputs.filter(({ isClock }) => !isClock),
      ...queuePorts(design),
      ...inputs.filter(({ isClock }) => isClock),
    ];
    this.constants = comparedConstants(design);
  }

  /** How many ticks it takes for each port to have its turn. */
  get turn(): number {
    return Math.max(1, this.ports.length);
  }

  /** Whether one seed's inputs differ from another's. */
  get vary(): boolean {
    return this.ports.some((port) => !("isClock" in port && port.isClock));
  }

  /** Drives the module with the inputs of a seed, and returns how to stop that. */
  install(seed: number): () => void {
    const open = this.design.open!;
    const { stimulus } = open;
    open.stimulus = (tick) => {
      const port = this.ports[tick % this.turn];
      const value = this.valueAt(seed, tick);
      if (port && "signal" in port) port.set(value);
      else if (port && value) pokeQueue(this.design, port);
    };
    return () => (open.stimulus = stimulus);
  }

  /** The values that the inputs have now. */
  present(): { name: string; value: string }[] {
    const state = new MachineState(this.design.machine);
    return this.design.open!.inputs.map(({ port, signal }) => ({
      name: variableAt(this.design.simulation, state, port.address)?.name ?? port.basename,
      value: signalText(state, signal),
    }));
  }

  /** Those before a tick. */
  changes(seed: number, ticks: number): InputChange[] {
    const changes: InputChange[] = [];
    for (let tick = 0; tick < ticks && this.ports.length > 0; tick++) {
      const port = this.ports[tick % this.turn]!;
      const value = this.valueAt(seed, tick);
      const previous = "signal" in port && tick >= this.turn ? this.valueAt(seed, tick - this.turn) : 0;
      if (value !== previous)
        changes.push({ tick, port: ("signal" in port ? port.port : port).name, value: String(value) });
    }
    return changes;
  }

  private valueAt(seed: number, tick: number): ScalarValue {
    const [index, turn] = [tick % this.turn, Math.floor(tick / this.turn)];
    const input = this.ports[index];
    const draw = scramble(seed, index, turn);
    const bit = Number(draw % 16 < BIASES[seed === 0 ? 0 : scramble(seed, index) % BIASES.length]!);
    if (!input || !("signal" in input)) return bit;
    if (input.resetLevel !== undefined) return Number(turn < RESET_TURNS === input.resetLevel);
    // An edge-sensitive input may be a clock or an asynchronous reset, so some runs hold it for long stretches.
    if (input.isClock)
      return seed % 2 === 0 || index === this.turn - 1 - ((seed >> 1) % this.turn) ? 1 - (turn % 2) : bit;
    if (input.bits === 1) return bit;
    const { constants } = this;
    const rest = draw >>> 3;
    const known = constants[(rest >>> 2) % constants.length];
    const value =
      draw % 8 < 3 && known !== undefined
        ? known + BigInt([0, 0, 1, -1][rest % 4]!)
        : draw % 8 < 7
          ? BigInt(rest % 4)
          : (BigInt(scramble(draw, 1)) << 32n) | BigInt(scramble(draw, 2));
    const wrapped = BigInt.asUintN(input.bits, value);
    return wrapped <= Number.MAX_SAFE_INTEGER ? Number(wrapped) : wrapped;
  }
}

/** Drives the module with the inputs of a witness. */
export function installInputs(design: Design, changes: readonly InputChange[], atTick: (tick: number) => void): void {
  const open = design.open!;
  const drivers = new Map<string, (value: bigint) => void>();
  for (const port of queuePorts(design)) drivers.set(port.name, () => pokeQueue(design, port));
  for (const input of open.inputs) drivers.set(input.port.name, (value) => input.set(value));
  const byTick = new Map<number, InputChange[]>();
  for (const change of changes) {
    if (!drivers.has(change.port)) throw new WitnessError(`The module has no input '${change.port}'.`);
    byTick.set(change.tick, [...(byTick.get(change.tick) ?? []), change]);
  }
  open.stimulus = (tick) => {
    atTick(tick);
    for (const { port, value } of byTick.get(tick) ?? []) drivers.get(port)!(BigInt(value));
  };
}

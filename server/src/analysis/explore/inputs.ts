// Chooses inputs for a module that stands alone. They depend on the scenario and the tick only, never on the module's state.
import { type Caller, isNonBlocking, numberOfAction, orderCall } from "../../kernel/elaboration/callers";
import type { Design } from "../../kernel/elaboration/design";
import type { Input, OpenModule } from "../../kernel/elaboration/open-module";
import { Channel, type Port } from "../../kernel/model";
import { groupBy } from "../../base/groups";
import { MachineState } from "../../execution/inspect/state";
import type { ScalarValue } from "../../ir/scalars";
import { signalText } from "./branch";
import { constantsIn } from "./constants";
import { type Background, type Call, dataFrom, type Repertoire } from "./repertoire";
import { pick, scramble } from "./scramble";
import { variableAt } from "./variables";
import { type InputChange, type Rest, type StandInCall, type Witness, WitnessError } from "./witness";

/** How often a single bit is 1, in sixteenths. Each run draws one for each input, so that resets also stay low for long. */
const BIASES = [8, 1, 15, 8];
/** A reset is held for so many turns at the start. */
const RESET_TURNS = 3;
/** How many turns lie between two calls, on average. Each run draws one. */
const CALL_PAUSES = [1, 2, 1, 6];
/** The same between two rests, each of which lasts for up to so many of the module's timed events. */
const TURNS_BETWEEN_RESTS = 12;
const LONGEST_REST = 3;
/** A timed event that lies more ticks ahead than this is a time-out, for which the inputs must rest. */
const TICKS_OF_A_TIME_OUT = 64;

/** The inputs of one run. */
export interface Scenario {
  readonly seed: number;
  /** What the callers choose from. Without it only the targets act. */
  readonly repertoire?: Repertoire | undefined;
  /** Whether two bindings or sockets are called in one delta cycle. */
  readonly together?: boolean;
  /** A call in the initialisation phase. */
  readonly first?: Call;
  readonly rests?: boolean;
}

interface Order {
  readonly caller: Caller;
  readonly action: string;
  readonly values: readonly bigint[];
}

/** What has a tick to itself in each turn. */
type Slot = Input | Port | "call" | "answer";

const isInput = (slot: Slot | undefined): slot is Input => typeof slot === "object" && "signal" in slot;

/** The ports whose stand-ins are no signals. Driving one feeds or drains it. */
function queuePorts({ simulation: { hierarchy, bindings } }: Design): Port[] {
  return hierarchy.ports.filter((port) => {
    const [channel] = bindings.channelsOf(port);
    return channel instanceof Channel && !channel.signal && !channel.parent && !port.parent?.parent;
  });
}

/** `value` is one more than the number that is written, since 0 leaves the queue alone. */
const pokeQueue = ({ simulation }: Design, port: Port, value: ScalarValue) =>
  simulation.library.call("write_input", port.address, BigInt.asUintN(64, BigInt(value) - 1n));

type Hooks = Pick<OpenModule, "stimulus" | "start" | "rest">;

/** Returns how to undo it. */
function replaceHooks(open: OpenModule, hooks: Partial<Hooks>): () => void {
  const { stimulus, start, rest } = open;
  Object.assign(open, hooks);
  return () => void Object.assign(open, { stimulus, start, rest });
}

/** One port changes, or one call is made, at each tick, so that no two of them trigger processes in one delta cycle. */
export class Stimuli {
  /** Whether a run has had a timed event far ahead of it. */
  sawTimeOut = false;
  private readonly slots: Slot[];
  private readonly constants: readonly bigint[];
  private readonly callers: readonly Caller[];
  private readonly targets: readonly Caller[];

  constructor(private readonly design: Design) {
    const { inputs: all, callers } = design.open!;
    const inputs = all.filter(({ bits }) => bits > 0);
    this.callers = callers.filter(({ entrance }) => entrance.kind !== "target");
    this.targets = callers.filter(({ entrance }) => entrance.kind === "target");
    this.slots = [
      ...inputs.filter(({ isClock }) => !isClock),
      ...queuePorts(design),
      ...(this.hasCallers ? (["call"] as const) : []),
      ...(this.targets.length > 0 ? (["answer"] as const) : []),
      ...inputs.filter(({ isClock }) => isClock),
    ];
    this.constants = constantsIn(design.simulation.processes.map(({ entry }) => entry)).compared;
  }

  /** How many ticks it takes for each port to have its turn. */
  get turn(): number {
    return Math.max(1, this.slots.length);
  }

  /** Whether one seed's inputs differ from another's. */
  get vary(): boolean {
    return this.slots.some((slot) => !(isInput(slot) && slot.isClock));
  }

  get hasCallers(): boolean {
    return this.callers.length > 0;
  }

  get hasTargets(): boolean {
    return this.targets.length > 0;
  }

  /** Whether independent initiators can call it. */
  get hasSeveralInitiators(): boolean {
    const initiators = this.callers.filter(({ entrance }) => entrance.kind === "initiator");
    return initiators.some((caller) => areIndependent(caller, initiators[0]!));
  }

  get background(): Background {
    const stimulus = (call: () => void) => (tick: number) =>
      this.slots[tick % this.turn] === "call" ? call() : this.apply({ seed: 0 }, tick);
    const install = (call: () => void) =>
      replaceHooks(this.design.open!, { stimulus: stimulus(call), rest: (tick) => this.restAt({ seed: 0 }, tick) });
    return { turn: this.turn, install };
  }

  /** Drives the module, and returns how to stop that. */
  install(scenario: Scenario): () => void {
    return replaceHooks(this.design.open!, {
      stimulus: (tick) => this.apply(scenario, tick),
      start: () => this.give(this.firstOrders(scenario)),
      rest: (tick) => this.restAt(scenario, tick),
    });
  }

  /** The values that the inputs have now. */
  present(): { name: string; value: string }[] {
    const state = new MachineState(this.design.machine);
    return this.design.open!.inputs.map(({ port, signal }) => ({
      name: variableAt(this.design.simulation, state, port.address)?.name ?? port.basename,
      value: signalText(state, signal),
    }));
  }

  /** What a witness needs of the inputs before a tick. */
  record(scenario: Scenario, ticks: number): Pick<Witness, "inputs" | "calls" | "rests"> {
    const { seed } = scenario;
    const inputs: InputChange[] = [];
    const written = ({ caller, action, values }: Order) => ({
      caller: caller.process.name,
      action,
      values: values.map(String),
    });
    const calls: StandInCall[] = this.firstOrders(scenario).map(written);
    const rests: Rest[] = [];
    for (let tick = 0; tick < ticks; tick++) {
      const slot = this.slots[tick % this.turn];
      const events = this.lengthOfRest(scenario, tick);
      if (events > 0) rests.push({ tick, events });
      calls.push(...this.ordersAt(scenario, tick).map((order) => ({ tick, ...written(order) })));
      if (typeof slot !== "object") continue;
      const value = this.valueAt(seed, tick);
      const previous = isInput(slot) && tick >= this.turn ? this.valueAt(seed, tick - this.turn) : 0;
      if (value !== previous)
        inputs.push({ tick, port: (isInput(slot) ? slot.port : slot).name, value: String(value) });
    }
    return { inputs, ...(calls.length > 0 && { calls }), ...(rests.length > 0 && { rests }) };
  }

  private apply(scenario: Scenario, tick: number): void {
    const slot = this.slots[tick % this.turn];
    if (typeof slot !== "object") return this.give(this.ordersAt(scenario, tick));
    const value = this.valueAt(scenario.seed, tick);
    if (isInput(slot)) slot.set(value);
    else if (value) pokeQueue(this.design, slot, value);
  }

  private give(orders: readonly Order[]): void {
    for (const { caller, action, values } of orders) orderCall(this.design.simulation, caller, action, values);
  }

  private restAt(scenario: Scenario, tick: number): number {
    const { events, now, phases } = this.design.simulation;
    const horizon = Number(now) + TICKS_OF_A_TIME_OUT * Number(phases.stimulus!.period);
    this.sawTimeOut ||= events.timed.heap.some(({ time }) => Number(time) > horizon);
    return this.lengthOfRest(scenario, tick);
  }

  private lengthOfRest({ seed, rests }: Scenario, tick: number): number {
    if (!rests || scramble(seed, tick, 1) % (TURNS_BETWEEN_RESTS * this.turn) !== 0) return 0;
    return 1 + (scramble(seed, tick, 2) % LONGEST_REST);
  }

  private firstOrders({ first }: Scenario): Order[] {
    return first ? [{ ...first, caller: this.callers.find(({ entrance }) => entrance === first.entrance)! }] : [];
  }

  private ordersAt(scenario: Scenario, tick: number): Order[] {
    const { seed, repertoire, together } = scenario;
    const [slot, turn] = [this.slots[tick % this.turn], Math.floor(tick / this.turn)];
    if (slot === "answer") {
      const caller = this.targets[turn % this.targets.length]!;
      const action = [...caller.entrance.actions.keys()][seed % caller.entrance.actions.size]!;
      const data = seed === 0 ? 0n : dataFrom(repertoire?.constants ?? this.constants, scramble(seed, tick));
      return [{ caller, action, values: [data] }];
    }
    if (slot !== "call" || !repertoire || scramble(seed, tick) % pick(CALL_PAUSES, seed)! !== 0) return [];
    const order = this.orderFrom(repertoire, seed, scramble(seed, tick, 3));
    const other = together ? this.orderFrom(repertoire, seed, scramble(seed, tick, 4)) : undefined;
    if (!order) return [];
    return other && areIndependent(order.caller, other.caller) && !overlap(order, other) ? [order, other] : [order];
  }

  /** Every other run keeps to blocking calls, since a module may have only a stub for the others. */
  private orderFrom({ novel, others, constants }: Repertoire, seed: number, draw: number): Order | undefined {
    const all = (draw % 4 === 0 && others.length > 0) || novel.length === 0 ? others : novel;
    const blocking = seed % 2 === 0 ? all : all.filter(({ action }) => !isNonBlocking(action));
    const call = pick(blocking.length > 0 ? blocking : all, draw, 1);
    if (!call) return undefined;
    const caller = pick(
      this.callers.filter(({ entrance }) => entrance === call.entrance),
      draw,
      2,
    )!;
    const changed = call.entrance.kind === "initiator" ? 2 : scramble(draw, 3) % call.values.length;
    const isVaried = scramble(draw, 4) % 3 === 0;
    const values = isVaried ? call.values.with(changed, dataFrom(constants, draw)) : call.values;
    return { caller, action: call.action, values };
  }

  private valueAt(seed: number, tick: number): ScalarValue {
    const [index, turn] = [tick % this.turn, Math.floor(tick / this.turn)];
    const input = this.slots[index];
    const draw = scramble(seed, index, turn);
    const bit = Number(draw % 16 < BIASES[seed === 0 ? 0 : scramble(seed, index) % BIASES.length]!);
    if (!isInput(input)) return bit && 1 + (seed === 0 ? 0 : (draw >>> 4) % 4);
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

const areIndependent = (a: Caller, b: Caller): boolean =>
  [a, b].every(({ entrance }) => entrance.kind === "initiator") &&
  (a.entrance !== b.entrance || a.binding !== b.binding);

/** Two initiators that use one address at once race with each other, whatever the module does. */
function overlap({ values: [a = 0n, aLength = 0n] }: Order, { values: [b = 0n, bLength = 0n] }: Order): boolean {
  return a < b + bLength && b < a + aLength;
}

/** Drives the module with the inputs of a witness, and returns how to stop that. */
export function installInputs(design: Design, witness: Witness, atTick: (tick: number) => void): () => void {
  const { inputs = [], calls = [], rests = [] } = witness;
  const open = design.open!;
  const drivers = new Map<string, (value: bigint) => void>();
  for (const port of queuePorts(design)) drivers.set(port.name, (value) => pokeQueue(design, port, value || 1n));
  for (const input of open.inputs) drivers.set(input.port.name, (value) => input.set(value));
  const changes = inputs.map(({ tick, port, value }) => {
    const drive = drivers.get(port);
    if (!drive) throw new WitnessError(`The module has no input '${port}'.`);
    return { tick, apply: () => drive(BigInt(value)) };
  });
  const orders = calls.map(({ tick, caller: name, action, values }) => {
    const caller = open.callers.find(({ process }) => process.name === name);
    if (!caller || numberOfAction(caller.entrance, action) === undefined)
      throw new WitnessError(`The module has no '${name}' that can ${action}.`);
    const numbers = values.map((value) => BigInt.asUintN(64, BigInt(value)));
    return { tick, apply: () => void orderCall(design.simulation, caller, action, numbers) };
  });
  const byTick = groupBy([...changes, ...orders], ({ tick }) => tick);
  const applyAll = (tick: number | undefined) => byTick.get(tick)?.forEach(({ apply }) => apply());
  const restAt = new Map(rests.map(({ tick, events }) => [tick, events]));
  return replaceHooks(open, {
    start: () => applyAll(undefined),
    rest: (tick) => restAt.get(tick) ?? 0,
    stimulus(tick) {
      atTick(tick);
      applyAll(tick);
    },
  });
}

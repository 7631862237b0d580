// The stored form of a run: enough to repeat it from time zero.
import type { TimeStep } from "../../kernel/loose-timing";
import type { Assumption } from "../../execution/unknown-values";
import { parseJson } from "../../base/source/json";
import type { Schedule } from "./schedule";

export const WITNESS_VERSION = 1;

/** From this tick of the stand-in test bench on, the port has this value. A FIFO is drained once, or fed one less. */
export interface InputChange {
  readonly tick: number;
  readonly port: string;
  /** In decimal, since it may have more bits than a JSON number. */
  readonly value: string;
}

/** What a stand-in at a socket, an export or an interface is told to do. One that is still in a call does nothing. */
export interface StandInCall {
  /** Without one it is in the initialisation phase. */
  readonly tick?: number | undefined;
  readonly caller: string;
  readonly action: string;
  /** In decimal: a transaction's address, length and data; what a target gives to reads; or a method's arguments. */
  readonly values: readonly string[];
}

/** The next tick waits for so many of the module's own timed events. */
export interface Rest {
  readonly tick: number;
  readonly events: number;
}

/** `size` bytes at `offset` from an `sc_object`, as elaboration ends. */
export interface InitialValue {
  readonly object: string;
  readonly offset: number;
  readonly size: number;
  readonly value: string;
}

/** `step` counts the earlier times that nothing was runnable. */
export interface Delay extends TimeStep {
  readonly step: number;
}

export interface Witness {
  readonly version: typeof WITNESS_VERSION;
  /** The schedule that a replay follows. */
  readonly schedule: Schedule;
  /** For a race, the schedule with the other order. */
  readonly against?: Schedule | undefined;
  /** Under loose timing, the steps of time that leave waits late, or end them later than they could. */
  readonly delays?: readonly Delay[] | undefined;
  /** What `rand()` returns, call by call. Otherwise each process draws from a stream of its own. */
  readonly draws?: readonly number[] | undefined;
  /** All processes draw from one stream, as in a native build. */
  readonly oneStream?: boolean | undefined;
  /** What the functions that are declared and never defined return, call by call. They then do nothing else. */
  readonly results?: readonly string[] | undefined;
  /** What calls of unseen code were taken to give, where a run went past any. The others give 0, or a new object. */
  readonly assumed?: readonly Assumption[] | undefined;
  /** The values of members that nothing initialises. */
  readonly initial?: readonly InitialValue[] | undefined;
  /** The misuse of memory or of an iterator at which a replay ends: its rule, its function and its text. */
  readonly endsAt?: string | undefined;
  /** For a module that stands alone: its class, its inputs, and for how many ticks it runs. */
  readonly module?: string | undefined;
  readonly inputs?: readonly InputChange[] | undefined;
  readonly ticks?: number | undefined;
  /** Whether it has stand-ins at its sockets, exports and interfaces, and made-up settings. */
  readonly environment?: boolean | undefined;
  readonly calls?: readonly StandInCall[] | undefined;
  readonly rests?: readonly Rest[] | undefined;
}

export class WitnessError extends Error {}

/** Throws where a value is not as it should be. `path` says where it stands in the file. */
type Check = (value: unknown, path: string) => void;

const check =
  (what: string, holds: (value: unknown) => boolean): Check =>
  (value, path) => {
    if (!holds(value)) throw new WitnessError(`'${path}' must be ${what}.`);
  };

const count = check("a whole number, 0 or more", (value) => Number.isSafeInteger(value) && (value as number) >= 0);
const integer = check("a whole number", Number.isSafeInteger);
const size = check("1, 2, 4, 8 or 16", (value) => [1, 2, 4, 8, 16].includes(value as number));
const text = check("a string", (value) => typeof value === "string");
const truth = check("true or false", (value) => typeof value === "boolean");
const optional =
  (inner: Check): Check =>
  (value, path) => {
    if (value !== undefined) inner(value, path);
  };
const listOf =
  (item: Check): Check =>
  (value, path) => {
    check("a list", Array.isArray)(value, path);
    (value as unknown[]).forEach((each, index) => item(each, `${path}[${index}]`));
  };
const record =
  (fields: Readonly<Record<string, Check>>): Check =>
  (value, path) => {
    check("an object", (given) => typeof given === "object" && given !== null)(value, path);
    for (const [name, field] of Object.entries(fields))
      field((value as Record<string, unknown>)[name], `${path}.${name}`);
  };

const schedule = record({
  phases: listOf(record({ delta: count, order: listOf(text) })),
  prefer: optional(listOf(record({ from: count, first: text, then: text }))),
});
const decimal = check("a whole number in a string", (value) => typeof value === "string" && /^-?\d+$/.test(value));
const witness = record({
  version: check(`${WITNESS_VERSION}, the version that this deltalens reads`, (value) => value === WITNESS_VERSION),
  schedule,
  against: optional(schedule),
  delays: optional(listOf(record({ step: count, advances: truth, late: listOf(text) }))),
  draws: optional(listOf(integer)),
  oneStream: optional(truth),
  results: optional(listOf(decimal)),
  assumed: optional(
    listOf(
      record({
        function: text,
        caller: text,
        call: count,
        result: decimal,
        writes: optional(truth),
        counts: optional(truth),
      }),
    ),
  ),
  initial: optional(listOf(record({ object: text, offset: integer, size, value: decimal }))),
  endsAt: optional(text),
  module: optional(text),
  inputs: optional(listOf(record({ tick: count, port: text, value: decimal }))),
  ticks: optional(count),
  environment: optional(truth),
  calls: optional(listOf(record({ tick: optional(count), caller: text, action: text, values: listOf(decimal) }))),
  rests: optional(listOf(record({ tick: count, events: count }))),
});

/** Takes a witness as JSON, or a finding that has one. */
export function parseWitness(json: string): Witness {
  let value: unknown;
  try {
    value = parseJson(json);
  } catch (error) {
    throw new WitnessError(`It is not JSON: ${(error as Error).message}`);
  }
  if (typeof value === "object" && value !== null && "witness" in value) value = value.witness;
  witness(value, "witness");
  return value as Witness;
}

// What can be asked of a model's runs: bounded LTL formulas, and expected values.
import type { Token } from "../../frontend/preprocess/token";

/** `unit` is an `sc_time_unit`. */
export interface Duration {
  readonly value: number;
  readonly unit: number;
}

/** A count of samples, or a stretch of simulated time. */
export type Bound = number | Duration;

/** What is read at a sample: a C++ expression, or whether something has happened since the sample before. */
export interface Observation {
  readonly kind: "expression" | "notified" | "entered" | "left";
  readonly tokens: readonly Token[];
}

export type Formula<Atom = Observation> =
  | { readonly kind: "atom"; readonly atom: Atom }
  | { readonly kind: "not"; readonly operand: Formula<Atom> }
  | { readonly kind: "and" | "or"; readonly left: Formula<Atom>; readonly right: Formula<Atom> }
  | { readonly kind: "G" | "F" | "X"; readonly bound: Bound; readonly operand: Formula<Atom> }
  | { readonly kind: "U"; readonly bound: Bound; readonly left: Formula<Atom>; readonly right: Formula<Atom> };

export type Property = { readonly text: string } & (
  | { readonly kind: "estimate"; readonly formula: Formula }
  /** Whether the formula's probability is at least, or at most, the threshold. */
  | { readonly kind: "test"; readonly formula: Formula; readonly atLeast: boolean; readonly threshold: number }
  /** The value at `time`, or its average up to then. */
  | { readonly kind: "value" | "average"; readonly tokens: readonly Token[]; readonly time: Duration }
);

/** A mistake at the offsets `start` to `end` of a property's text. */
export class PropertyError extends Error {
  constructor(
    message: string,
    readonly text: string,
    readonly start: number,
    readonly end: number,
  ) {
    super(message);
  }
}

/** Settings, sweeps or shards that cannot be used. */
export class StudyError extends Error {}

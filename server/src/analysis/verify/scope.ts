// The bounds of a proof: what it takes as given, and which faults it was not asked about.
import { entryOf, type Design } from "../../kernel/elaboration/design";
import { functionsOfUser, type IrFunction } from "../../ir/ir";
import { callsIn, stepsOf, valuesOf } from "../../ir/visitors";
import type { Property } from "./properties";

export interface Scope {
  /** Each completes "It holds for ...". */
  readonly given: readonly string[];
  /** Faults that it does not exclude, each with the way to ask about it. */
  readonly notAsked: readonly string[];
}

const FAULTS: Readonly<Partial<Record<Property, string>>> = {
  "no-deadlock": "deadlock",
  "no-race": "races",
  "time-advances": "zero-time loops",
};

const ONE_INSTANCE =
  "one instance, whose test bench binds each port to a signal of its own, writes only the inputs, and reaches the module in no other way";

function readsArguments(main: IrFunction): boolean {
  const { parameterCount } = main.body();
  return stepsOf(main)
    .flatMap(valuesOf)
    .some((value) => value.op === "register" && value.index < parameterCount);
}

const readsEnvironment = (fn: IrFunction): boolean =>
  callsIn(fn.body().blocks).some(
    ({ callee }) => callee.kind === "direct" && callee.target.tags.includes("reads_environment"),
  );

/** `seen` is what elaboration took from outside. */
export function scopeOf(
  { program, open, simulation }: Design,
  seen: Iterable<string>,
  asked: ReadonlySet<Property>,
): Scope {
  const main = open ? undefined : entryOf(program);
  const args = simulation.arguments.slice(1);
  const functions = [...functionsOfUser(program)].filter(({ isUndefined }) => !isUndefined);
  return {
    given: [
      ...(open ? [ONE_INSTANCE] : []),
      ...(main && readsArguments(main)
        ? [args.length > 0 ? `the arguments '${args.join(" ")}'` : "a run without arguments"]
        : []),
      ...(functions.some(readsEnvironment) ? ["an environment with only HOME, PATH and USER"] : []),
      ...seen,
    ],
    notAsked: [
      ...Object.entries(FAULTS).flatMap(([name, fault]) =>
        asked.has(name as Property) ? [] : `${fault} (--property ${name})`,
      ),
      "invalid iterators (deltalens check)",
      "stack overflow",
      "missing return values (taken as zero)",
    ],
  };
}

/** Of several proofs together. */
export function joined(scopes: readonly Scope[]): Scope {
  const all = (key: keyof Scope) => [...new Set(scopes.flatMap((scope) => scope[key]))];
  return { given: all("given"), notAsked: all("notAsked") };
}

/** The same in sentences. */
export function scopeText(scopes: readonly Scope[]): string[] {
  const { given, notAsked } = joined(scopes);
  return [...given.map((what) => `It holds for ${what}.`), `Not asked: ${notAsked.join(", ")}.`];
}

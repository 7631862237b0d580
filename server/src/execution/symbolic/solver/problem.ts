// A question for Z3 and its reply, as plain data that can pass between threads.
import { evaluateAll, type Valuation } from "../terms/rewriting";
import { subterms, type Term } from "../terms/term";
import { withoutRemainders } from "./remainders";
import { claimName, isUnknown, namesOf, toSmtLib } from "./smt-lib";
import type { Answer } from "./solver";

/** About half a second of work. */
export const DEFAULT_EFFORT = 1_000_000;

export interface Problem {
  readonly smtLib: string;
  /** The truth values to assume. */
  readonly claims: readonly string[];
  /** The bit vectors to read from a model. */
  readonly unknowns: readonly { readonly name: string; readonly width: number }[];
  readonly effort: number;
}

/** `core` and `values` go by the order of the problem's lists. Without either, Z3 does not know. */
export interface Solution {
  readonly effort: number;
  readonly core?: readonly number[];
  readonly values?: readonly bigint[];
}

export function pose(given: readonly Term[], effort: number): { problem: Problem; answer: (from: Solution) => Answer } {
  const claims = withoutRemainders(given);
  const unknowns = subterms(claims).filter(isUnknown);
  const nameOf = namesOf(claims);
  return {
    problem: {
      smtLib: toSmtLib(claims, nameOf),
      claims: claims.map((_, index) => claimName(index)),
      unknowns: unknowns.map((unknown) => ({ name: nameOf(unknown), width: unknown.width })),
      effort,
    },
    answer({ effort, core, values }) {
      if (core) return { verdict: "impossible", core: core.filter((index) => index < given.length), effort };
      const model = values && modelOf(unknowns, values);
      const holds = model && evaluateAll(given, model).every((value) => value === 1n);
      return holds ? { verdict: "possible", model, effort } : { verdict: "unknown", effort };
    },
  };
}

/** Whatever the values leave open is zero. */
function modelOf(unknowns: readonly Term[], values: readonly bigint[]): Valuation {
  const known = new Map<string, bigint>();
  const valuation: Valuation = (unknown, args) => known.get(`${unknown.name}(${args.join()})`) ?? 0n;
  unknowns.forEach(({ name, args }, i) => known.set(`${name}(${evaluateAll(args, valuation).join()})`, values[i]!));
  return valuation;
}

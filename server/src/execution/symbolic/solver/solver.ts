// What the engines ask of an SMT solver.
import type { Valuation } from "../terms/rewriting";
import type { Term } from "../terms/term";

/** `effort` is what the solver spent. */
export type Answer = { readonly effort: number } & (
  | { readonly verdict: "possible"; readonly model: Valuation }
  /** `core` lists the claims that suffice for the contradiction. */
  | { readonly verdict: "impossible"; readonly core: readonly number[] }
  /** The budget ran out, or the answer rests on floating point, which the solver leaves uninterpreted. `isLost`: its thread failed. */
  | { readonly verdict: "unknown"; readonly isLost?: boolean }
);

export interface Solver {
  /** Whether terms of one bit can all be true. `effort` counts the solver's own steps, so it never depends on time. */
  check(claims: readonly Term[], effort?: number): Promise<Answer>;
}

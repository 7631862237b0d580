// How finely the static pass tells things apart. Whatever it merges, it can only find more effects, never fewer.

export interface Precision {
  /** How many sets of constant arguments tell contexts apart, for one function and one set of pointers. */
  readonly variants: number;
  /** How many contexts of one function in one process may differ only in what was created during simulation. */
  readonly relatives: number;
  /** Beyond this, a thread's calls of one function with one set of arguments share an activation. */
  readonly activations: number;
  /** Whether all objects of one polymorphic class that are created during simulation are taken for one. */
  readonly mergesClasses: boolean;
  /** After so many contexts that work on such objects, of any class, the pass gives up with `TooFine`. */
  readonly heapContexts: number;
}

export const FINE: Precision = {
  variants: 8,
  relatives: 6,
  activations: 400,
  mergesClasses: false,
  heapContexts: 2000,
};

/** Where transactions are created in many places and travel everywhere, each place multiplies the work of all others. */
export const COARSE: Precision = {
  variants: 3,
  relatives: 1,
  activations: 24,
  mergesClasses: true,
  heapContexts: Infinity,
};

export class TooFine extends Error {}

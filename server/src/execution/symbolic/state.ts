// What the paths that have been merged so far have done: to memory, and to what the engines track beside it.
import type { Diagram, Diagrams } from "./conditions/diagram";
import type { LeafPlace, MemoryObject } from "../../ir/layout";
import { and, ite, not } from "./terms/logic";
import { isZero, type Term } from "./terms/term";

/** Thrown where a step cannot be followed. */
export class Stuck extends Error {}

/** The leaves that differ only in their indices: `slots[i].valid` for every `i`. A plain variable is a family of one. */
export interface Family {
  readonly object: MemoryObject;
  /** The leaf whose indices are all zero. */
  readonly place: LeafPlace;
  readonly dimensions: readonly { readonly stride: number; readonly length: number }[];
  /** The addresses that its leaves span. */
  readonly start: number;
  readonly end: number;
}

export interface Leaf {
  readonly family: Family;
  /** Of 64 bits each. */
  readonly indices: readonly Term[];
  /** Undefined where an index is not known. */
  readonly address: number | undefined;
}

/** A write whose place is not one known leaf. It took place where `guard` holds. */
export type VagueWrite = { readonly guard: Term; readonly start: number; readonly end: number } & (
  | { readonly kind: "indexed"; readonly leaf: Leaf; readonly value: Term }
  /** Anything in the range may have changed, in a way that `cause` determines. */
  | { readonly kind: "havoc"; readonly cause: Term }
);

export class State {
  /** Whether the maps belong to this state alone. Forks share them until one writes. */
  private ownsCells = false;
  private ownsFacts = false;

  constructor(
    public guard: Diagram,
    private cellMap = new Map<number, Term>(),
    private factMap = new Map<string, Term>(),
    /** Oldest first. `cells` already reflect them. */
    public vagueWrites: readonly VagueWrite[] = [],
  ) {}

  /** The present values of the leaves that were written, by address. */
  get cells(): ReadonlyMap<number, Term> {
    return this.cellMap;
  }

  /** Named values that lie in no memory, such as where a thread waits. One that is absent is zero. */
  get facts(): ReadonlyMap<string, Term> {
    return this.factMap;
  }

  fork(guard = this.guard): State {
    this.ownsCells = this.ownsFacts = false;
    return new State(guard, this.cellMap, this.factMap, this.vagueWrites);
  }

  /** Undefined gives the leaf its initial value back. */
  setCell(address: number, value: Term | undefined): void {
    if (this.cellMap.get(address) === value) return;
    if (!this.ownsCells) this.cellMap = new Map(this.cellMap);
    this.ownsCells = true;
    if (value) this.cellMap.set(address, value);
    else this.cellMap.delete(address);
  }

  setFact(name: string, value: Term | undefined): void {
    if (!this.ownsFacts) this.factMap = new Map(this.factMap);
    this.ownsFacts = true;
    if (value && !isZero(value)) this.factMap.set(name, value);
    else this.factMap.delete(name);
  }
}

export interface Merged {
  readonly state: State;
  /** Holds on the paths of the first state. */
  readonly isFirst: Term;
}

/** Joins states whose guards exclude each other. `read` gives a leaf's value in a state that has not written it. */
export function merge(diagrams: Diagrams, a: State, b: State, read: (state: State, address: number) => Term): Merged {
  const guard = diagrams.or(a.guard, b.guard);
  const isFirst = diagrams.toTerm(diagrams.restrict(a.guard, guard));
  const state = a.fork(guard);
  if (a.cells !== b.cells) {
    for (const [address, value] of a.cells) {
      const other = b.cells.get(address) ?? read(b, address);
      if (other !== value) state.setCell(address, ite(isFirst, value, other));
    }
    for (const [address, value] of b.cells) {
      if (!a.cells.has(address)) state.setCell(address, ite(isFirst, read(a, address), value));
    }
  }
  if (a.facts !== b.facts) {
    for (const [name, some] of [...a.facts, ...b.facts]) {
      const zero = some.table.constant(0n, some.width);
      state.setFact(name, ite(isFirst, a.facts.get(name) ?? zero, b.facts.get(name) ?? zero));
    }
  }
  if (a.vagueWrites !== b.vagueWrites) {
    let shared = 0;
    while (shared < a.vagueWrites.length && a.vagueWrites[shared] === b.vagueWrites[shared]) shared++;
    const since = ({ vagueWrites }: State, when: Term): VagueWrite[] =>
      vagueWrites.slice(shared).map((write) => ({ ...write, guard: and(write.guard, when) }));
    state.vagueWrites = [...a.vagueWrites.slice(0, shared), ...since(a, isFirst), ...since(b, not(isFirst))];
  }
  return { state, isFirst };
}

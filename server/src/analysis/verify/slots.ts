// Sees a symbolic state as named values, to compare it with others.
import { createHash } from "node:crypto";
import { TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { isOutside } from "../../execution/symbolic/bounds";
import { isSigned } from "../../execution/symbolic/scalars";
import { State } from "../../execution/symbolic/state";
import { hasTag } from "../../ir/layout";
import { smallInteger } from "../../execution/symbolic/library-types";
import { extract, resize } from "../../execution/symbolic/terms/bits";
import { isConstant, subterms, type Term } from "../../execution/symbolic/terms/term";
import type { ModelEnvironment } from "./model-environment";

/** The address of a leaf, or the name of a fact. */
export type Slot = number | string;

interface Shape {
  /** The bits that can vary: one of a `bool`, and five of an `sc_uint<5>`. */
  readonly width: number;
  readonly signed: boolean;
  /** A truth value, an enumerator, or how far a container is filled: it mostly says what mode the model is in. */
  readonly isMode: boolean;
}

export const variablesIn = (terms: readonly Term[]): Term[] => subterms(terms).filter(({ op }) => op === "variable");

export class Slots {
  private readonly shapes = new Map<number, Shape>();

  constructor(private readonly environment: ModelEnvironment) {}

  /** Those that differ from the start, in a fixed order. */
  of(...states: readonly State[]): Slot[] {
    const cells = new Set(states.flatMap((state) => [...state.cells.keys()]));
    const facts = new Set(states.flatMap((state) => [...state.facts.keys()]));
    return [...[...cells].sort((a, b) => a - b), ...[...facts].sort()];
  }

  /** Only the bits that can vary. `width` is needed for a fact that is zero. */
  read(state: State, slot: Slot, width: number): Term {
    const { memory } = this.environment.executor;
    if (typeof slot === "string") return state.facts.get(slot) ?? this.environment.table.constant(0n, width);
    return extract(memory.read(state, memory.leafAt(slot)), 0, this.shapeAt(slot).width);
  }

  widthOf(slot: Slot, ...states: readonly State[]): number {
    return typeof slot === "number"
      ? this.shapeAt(slot).width
      : states.find(({ facts }) => facts.has(slot))!.facts.get(slot)!.width;
  }

  write(state: State, slot: Slot, value: Term): void {
    if (typeof slot === "string") return state.setFact(slot, value);
    this.setCell(
      state,
      slot,
      resize(value, this.environment.executor.memory.leafAt(slot).family.place.size * 8, this.shapeAt(slot).signed),
    );
  }

  /** A leaf that holds what it held at the start has no cell, so that equal states look alike. */
  setCell(state: State, address: number, value: Term): void {
    const { memory } = this.environment.executor;
    const isInitial = state.vagueWrites.length === 0 && value === memory.read(START, memory.leafAt(address));
    state.setCell(address, isInitial ? undefined : value);
  }

  /** Of a register we do not know, and most are an `int`. */
  isSigned(slot: Slot): boolean {
    return typeof slot === "string" || this.shapeAt(slot).signed;
  }

  isTruthValue(address: number): boolean {
    return this.shapeAt(address).width === 1;
  }

  /** What is never generalised: where threads wait, where pointers point, what is allocated or unwritten, and modes. */
  control(state: State): string {
    const parts: string[] = [];
    for (const slot of this.of(state)) {
      const value = typeof slot === "string" ? state.facts.get(slot)! : state.cells.get(slot)!;
      const isPointer =
        value.width === 64 &&
        isConstant(value) &&
        (isOutside(value.value) || this.environment.executor.memory.objectAt(Number(value.value)));
      const isMode =
        typeof slot === "string" ? value.width === 1 || slot.startsWith("position ") : this.shapeAt(slot).isMode;
      if (isPointer || isMode) parts.push(`${slot}=${isConstant(value) ? value.value : "?"}`);
      if (this.environment.memory.unwritten.isIn(value)) parts.push(`${slot} unwritten`);
    }
    return parts.join();
  }

  /** Equal for states that differ only in the names of their variables. */
  fingerprint(state: State, control: string): string {
    const { diagrams, memory } = this.environment;
    const numbers = new Map<Term, number>();
    const lines: string[] = [control];
    const number = (root: Term): string => {
      for (const pending = [root]; pending.length > 0;) {
        const term = pending.at(-1)!;
        const missing = numbers.has(term) ? [] : term.args.filter((arg) => !numbers.has(arg));
        if (missing.length > 0) pending.push(...missing.reverse());
        else if (!numbers.has(pending.pop()!)) {
          const name = term.op === "variable" && !memory.arbitrary.has(term) ? "" : term.name;
          lines.push(
            `${term.op} ${term.width} ${term.value} ${term.factors.join()} ${name} ${term.args.map((arg) => numbers.get(arg)).join()}`,
          );
          numbers.set(term, numbers.size);
        }
      }
      return `#${numbers.get(root)!}`;
    };
    const text = (term: Term): string => (isConstant(term) ? String(term.value) : number(term));
    const values = this.of(state).map(
      (slot) => `${slot}=${text(typeof slot === "string" ? state.facts.get(slot)! : state.cells.get(slot)!)}`,
    );
    const writes = state.vagueWrites.map((write) => `${write.start}:${vagueTerms(write).map(text).join()}`);
    const guard = text(diagrams.toTerm(state.guard));
    return createHash("sha1")
      .update([...lines, ...values, ...writes, guard].join(";"))
      .digest("base64");
  }

  /** The guard without its claims about variables that nothing in the state is tied to any more. */
  liveGuard(state: State): Diagram {
    const { diagrams, memory } = this.environment;
    const dead = new Map(diagrams.subjectsOf(state.guard).map((subject) => [subject, variablesIn([subject])]));
    if (dead.size === 0) return state.guard;
    const held = [...state.cells.values(), ...state.facts.values(), ...state.vagueWrites.flatMap(vagueTerms)];
    const live = new Set([...variablesIn(held), ...memory.arbitrary.keys()]);
    for (let before = Infinity; dead.size < before;) {
      before = dead.size;
      for (const [subject, variables] of dead) {
        if (!variables.some((variable) => live.has(variable))) continue;
        dead.delete(subject);
        for (const variable of variables) live.add(variable);
      }
    }
    return dead.size === 0
      ? state.guard
      : diagrams.not(diagrams.forAll(diagrams.not(state.guard), (subject) => dead.has(subject)));
  }

  private shapeAt(address: number): Shape {
    let shape = this.shapes.get(address);
    if (shape) return shape;
    const { type, size, path } = this.environment.executor.memory.leafAt(address).family.place;
    const last = path.at(-1);
    const isValue = last?.kind === "field" && hasTag(last.record, "integer") && size === 8;
    const small = isValue ? smallInteger(last.record) : undefined;
    const isBool = type?.kind === "scalar" && type.scalar === "bool";
    const isFill = last?.kind === "field" && last.owner.library && hasTag(last.record, "fifo", "container");
    const isMode = isBool || isFill || (type?.kind === "scalar" && type.enumerators !== undefined);
    const signed = small?.signed ?? (type?.kind === "scalar" && isSigned(type.scalar));
    shape = { width: isBool ? 1 : (small?.width ?? size * 8), signed, isMode };
    this.shapes.set(address, shape);
    return shape;
  }
}

const START = new State(TRUE);

const vagueTerms = (write: State["vagueWrites"][number]): Term[] =>
  write.kind === "indexed" ? [write.guard, write.value, ...write.leaf.indices] : [write.guard, write.cause];

// Widens two states in which the model stands alike into one that holds both, and learns what such states should keep.
import { TRUE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { literalTerm } from "../../execution/symbolic/conditions/value-set";
import { State } from "../../execution/symbolic/state";
import { linearCombination } from "../../execution/symbolic/terms/arithmetic";
import { extract, significantBits } from "../../execution/symbolic/terms/bits";
import { equal, less } from "../../execution/symbolic/terms/comparison";
import { and, negated, not } from "../../execution/symbolic/terms/logic";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";
import { affineHull } from "./affine";
import { landmarksIn, tightestBounds } from "./bounds";
import type { Feasibility } from "./feasibility";
import type { ModelEnvironment } from "./model-environment";
import { variablesIn, type Slot, type Slots } from "./slots";

/** Each one that is not plainly true or false costs a query whenever two states are widened. */
const MOST_LEMMAS = 48;

/** A state whose slots are linear in parameters, each of which is the value of one slot. */
export interface General {
  readonly state: State;
  readonly parameters: ReadonlyMap<Term, Slot>;
  /** Claims about slots, which make up its guard. */
  readonly lemmas: readonly Term[];
}

export class Generaliser {
  /** Claims about slots that would have ruled out a false counterexample. Each is kept only where it is seen to hold. */
  private readonly lemmas = new Set<Term>();
  /** Bounds cost queries, so none is guessed before linear relations alone have failed. */
  private landmarks: readonly bigint[] | undefined;
  private readonly slotsByName = new Map<Term, Slot>();

  constructor(
    private readonly environment: ModelEnvironment,
    private readonly slots: Slots,
    private readonly feasibility: Feasibility,
  ) {}

  /** Grows whenever a search with the same patience might get further. */
  get knowledge(): number {
    return this.lemmas.size + Number(this.landmarks !== undefined);
  }

  /** How many of the slots that are known in the first state differ in the second. */
  distance(a: State, b: State): number {
    const differ = <K>(x: ReadonlyMap<K, Term>, y: ReadonlyMap<K, Term>): number =>
      [...new Set([...x.keys(), ...y.keys()])].filter(
        (key) => x.get(key) !== y.get(key) && (!x.has(key) || isConstant(x.get(key)!)),
      ).length;
    return differ(a.cells, b.cells) + differ(a.facts, b.facts);
  }

  /** `truths` say what the parameters are in the later state. */
  async widen(earlier: State, later: State, kept: readonly Term[]): Promise<General & { truths: Term[] }> {
    const { slots, environment } = this;
    const state = new State(TRUE);
    const parameters = new Map<Term, Slot>();
    const truths: Term[] = [];
    const candidates = new Set([...kept, ...this.lemmas]);
    const byWidth = new Map<number, Slot[]>();
    for (const slot of slots.of(earlier, later)) {
      const width = slots.widthOf(slot, earlier, later);
      byWidth.set(width, [...(byWidth.get(width) ?? []), slot]);
    }
    for (const [width, rows] of byWidth) {
      const [before, after] = [earlier, later].map((each) => rows.map((slot) => slots.read(each, slot, width))) as [
        Term[],
        Term[],
      ];
      const { offset, directions } = affineHull(before, after);
      const variables = [...directions.keys()].map((row) => {
        const parameter = environment.fresh(width);
        environment.memory.unwritten.inherit(parameter, [before[row]!, after[row]!]);
        parameters.set(parameter, rows[row]!);
        truths.push(equal(parameter, after[row]!));
        for (const guess of guesses(this.nameOf(rows[row]!, width), before[row]!, after[row]!)) candidates.add(guess);
        return parameter;
      });
      rows.forEach((slot, row) => {
        const factors = [...directions.values()].map((direction) => direction.get(row) ?? 0n);
        slots.write(
          state,
          slot,
          linearCombination(
            [environment.table.constant(0n, width), ...variables],
            [0n, ...factors],
            offset.get(row) ?? 0n,
          ),
        );
      });
    }
    const holds = async (lemma: Term) => (await this.holdsIn(lemma, later)) && (await this.holdsIn(lemma, earlier));
    for (const [{ width }, slot] of this.landmarks ? parameters : []) {
      const bounds =
        width > 1 ? await tightestBounds(this.nameOf(slot, width), slots.isSigned(slot), this.landmarks!, holds) : [];
      for (const bound of bounds) candidates.add(bound);
    }
    const lemmas: Term[] = [];
    for (const lemma of candidates) {
      const claim = this.claimAbout(lemma, state);
      if (isConstant(claim) || !(await holds(lemma))) continue;
      lemmas.push(lemma);
      state.guard = environment.diagrams.and(state.guard, environment.diagrams.of(claim));
    }
    return { state, parameters, lemmas, truths };
  }

  /** Whether a state keeps the relations of a general one; if so, `breach` is where it breaks a lemma. */
  match(general: General, state: State): { breach: Diagram } | undefined {
    const { slots, environment } = this;
    if (state.vagueWrites.length > 0) return undefined;
    const all = slots.of(general.state, state);
    const [wanted, found] = [general.state, state].map((each) =>
      all.map((slot) => slots.read(each, slot, slots.widthOf(slot, general.state, state))),
    ) as [Term[], Term[]];
    if (wanted.some((term, i) => isConstant(term) && term !== found[i])) return undefined;
    const instance = substitute(wanted, (_, original) => {
      const slot = general.parameters.get(original);
      return slot === undefined ? undefined : slots.read(state, slot, original.width);
    });
    const claims = [
      ...instance.map((term, i) => equal(term, found[i]!)),
      ...general.lemmas.map((lemma) => this.claimAbout(lemma, state)),
    ];
    if (claims.slice(0, all.length).includes(environment.table.false)) return undefined;
    return {
      breach: environment.diagrams.without(
        state.guard,
        environment.diagrams.of(and(environment.table.true, ...claims)),
      ),
    };
  }

  /** Takes in that from a general state, paths under `guard` lead where the model never goes. */
  learn({ parameters, state }: General, guard: Diagram): void {
    const { diagrams } = this.environment;
    this.landmarks = landmarksIn(this.environment.executor.frames.functions());
    const isForeign = (subject: Term): boolean => variablesIn([subject]).some((variable) => !parameters.has(variable));
    const avoids = diagrams.forAll(
      diagrams.not(diagrams.restrict(this.feasibility.withoutChoices(guard), state.guard)),
      isForeign,
    );
    if (avoids.level === Infinity) return;
    const claims = [
      diagrams.toTerm(avoids),
      ...diagrams.path(diagrams.not(avoids)).map((literal) => not(literalTerm(literal))),
    ];
    const named = substitute(
      claims.flatMap((claim) => [claim, ...orderings(claim)]),
      (_, original) => {
        const slot = parameters.get(original);
        return slot === undefined ? undefined : this.nameOf(slot, original.width);
      },
    );
    for (const lemma of named) if (!isConstant(lemma) && this.lemmas.size < MOST_LEMMAS) this.lemmas.add(lemma);
  }

  private holdsIn(lemma: Term, state: State): Promise<boolean> {
    return this.feasibility.implies(state.guard, this.claimAbout(lemma, state));
  }

  private claimAbout(lemma: Term, state: State): Term {
    return substitute([lemma], (_, original) => {
      const slot = this.slotsByName.get(original);
      return slot === undefined ? undefined : this.slots.read(state, slot, original.width);
    })[0]!;
  }

  /** The variable that stands for a slot in a lemma. */
  private nameOf(slot: Slot, width: number): Term {
    const name = this.environment.table.variable({ key: `slot ${slot}`, width, reading: "unsigned" });
    this.slotsByName.set(name, slot);
    return name;
  }
}

/** What the forms of a slot's two values suggest: a bound, and the low bits that a step leaves alone. */
function guesses(name: Term, before: Term, after: Term): Term[] {
  const { table, width } = name;
  if (isConstant(before) && isConstant(after)) {
    const step = before.value ^ after.value;
    const steady = step === 0n ? 0 : (step & -step).toString(2).length - 1;
    return steady === 0 ? [] : [equal(extract(name, 0, steady), extract(before, 0, steady))];
  }
  const [a, b] = [before, after].map((term) => {
    const divisor = term.op === "urem" ? term.args[1]! : undefined;
    return divisor && isConstant(divisor)
      ? divisor.value
      : isConstant(term)
        ? term.value + 1n
        : 1n << BigInt(significantBits(term));
  }) as [bigint, bigint];
  const bound = a > b ? a : b;
  return bound < 1n << BigInt(width) ? [less(name, table.constant(bound, width), false)] : [];
}

/** That two values differ is seldom inductive, while that one stays below the other often is. */
function orderings(claim: Term): Term[] {
  const equation = negated(claim);
  if (equation?.op !== "eq") return [];
  const [a, b] = equation.args as [Term, Term];
  return [less(a, b, false), less(b, a, true), less(a, b, true)];
}

// Parts the merged paths of one step where the scheduler must tell them apart, and where that keeps states simple.
import type { IntrinsicName } from "../../model/intrinsics";
import { FALSE, type Diagram } from "../../execution/symbolic/conditions/diagram";
import { Stuck, type State } from "../../execution/symbolic/state";
import { extract } from "../../execution/symbolic/terms/bits";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { isConstant, subterms, type Term } from "../../execution/symbolic/terms/term";
import type { Feasibility } from "./feasibility";
import type { Log } from "./log";
import { toScalar, type ModelEnvironment } from "./model-environment";
import { eventsAmong, type Action } from "./moves";
import type { Slots } from "./slots";

export interface Branch {
  readonly state: State;
  readonly actions: readonly Action[];
}

/** Past this many parts of one step, the remaining choices stay inside the terms. */
const MOST_PARTS = 24;
/** A write at an unknown index into an array of up to this many elements becomes a choice in each. */
const LONGEST_ARRAY = 256;

export class Branching {
  constructor(
    private readonly environment: ModelEnvironment,
    private readonly slots: Slots,
    private readonly feasibility: Feasibility,
  ) {}

  /** `before` is the state from which the step began. */
  async of(merged: State, before: State, log: Log): Promise<Branch[]> {
    const state = merged.fork();
    const spread = this.spreadWrites(state);
    const changed = [...state.cells]
      .filter(([address, value]) => before.cells.get(address) !== value)
      .map(([address]) => address);
    const branches: Branch[] = [];
    const pending = (await this.byActions(state.guard, log)).map(({ guard, actions }) => ({
      state: state.fork(guard),
      actions,
    }));
    for (let next = pending.shift(); next; next = pending.shift()) {
      if (next.state.guard !== before.guard) this.simplify(next.state);
      const choice =
        branches.length + pending.length < MOST_PARTS
          ? this.choiceIn(
              next.state,
              changed.filter((address) => !spread.has(address)),
            )
          : undefined;
      if (choice) {
        for (const guard of await this.sides(next.state.guard, this.environment.diagrams.of(choice)))
          pending.push({ ...next, state: next.state.fork(guard) });
        continue;
      }
      for (const address of changed)
        if (next.state.cells.has(address)) this.slots.setCell(next.state, address, next.state.cells.get(address)!);
      branches.push(next);
    }
    return branches;
  }

  private async byActions(whole: Diagram, log: Log): Promise<{ guard: Diagram; actions: Action[] }[]> {
    let branches = (await this.feasibility.isPossible(whole)) ? [{ guard: whole, actions: [] as Action[] }] : [];
    for (const { name, args, when } of log.actions) {
      this.environment.requireExactTime(args);
      const next: typeof branches = [];
      for (const { guard, actions } of branches) {
        for (const side of await this.sides(guard, when)) {
          if (this.environment.diagrams.and(side, when) === FALSE) next.push({ guard: side, actions });
          else
            for (const call of await this.arguments(args, side))
              next.push({ guard: call.guard, actions: [...actions, this.action(name, call.values)] });
        }
      }
      branches = next;
    }
    return branches;
  }

  /** The scheduler takes any address for an event's, where the real kernel would crash. */
  private action(name: IntrinsicName, args: readonly Term[]): Action {
    const isWild = ({ value }: Term): boolean => !this.environment.isEvent(Number(value));
    if (eventsAmong(name, args).some(isWild)) throw new Stuck("an event is used through a null or wild pointer");
    return { name, args: args.map(toScalar) };
  }

  private async arguments(args: readonly Term[], whole: Diagram): Promise<{ guard: Diagram; values: Term[] }[]> {
    if (args.every(isConstant)) return [{ guard: whole, values: [...args] }];
    const calls = [];
    for (const { value, when } of await this.feasibility.valuesOf(args[0]!, whole)) {
      for (const { guard, values } of await this.arguments(args.slice(1), when))
        calls.push({ guard, values: [value, ...values] });
    }
    return calls;
  }

  /** Of the guard with a condition and with its opposite, those that are possible. */
  private async sides(guard: Diagram, condition: Diagram): Promise<Diagram[]> {
    const { diagrams } = this.environment;
    const holds = diagrams.and(guard, condition);
    if (holds === guard || holds === FALSE) return [guard];
    const sides = [];
    for (const side of [holds, diagrams.without(guard, condition)])
      if (await this.feasibility.isPossible(side)) sides.push(side);
    return sides;
  }

  /** Puts in the truth values that the guard decides. */
  private simplify(state: State): void {
    const { diagrams, table } = this.environment;
    const cells = [...state.cells].filter(([, value]) => !isConstant(value));
    const facts = [...state.facts].filter(([, value]) => !isConstant(value));
    const results = substitute(
      [...cells, ...facts].map(([, value]) => value),
      (term) => {
        const holds = term.width === 1 && !isConstant(term) ? diagrams.and(state.guard, diagrams.of(term)) : undefined;
        return holds === FALSE ? table.false : holds === state.guard ? table.true : undefined;
      },
    );
    cells.forEach(([address, old], i) => results[i] !== old && this.slots.setCell(state, address, results[i]!));
    facts.forEach(([name], i) => state.setFact(name, results[cells.length + i]));
  }

  /** A condition on which a value depends, other than an input that is merely stored. */
  private choiceIn(state: State, changed: readonly number[]): Term | undefined {
    const { diagrams } = this.environment;
    const cells = changed.flatMap((address) => {
      const value = state.cells.get(address);
      return !value || isConstant(value) ? [] : this.slots.isTruthValue(address) ? extract(value, 0, 1) : value;
    });
    const values = [...cells, ...state.facts.values()];
    const isInput = (term: Term): boolean => (term.op === "extract" ? term.args[0]! : term).op === "variable";
    const conditions = [
      ...subterms(values).flatMap(({ op, args }) => (op === "ite" ? args[0]! : [])),
      ...values.filter((value) => value.width === 1 && !isConstant(value) && !isInput(value)),
    ];
    // Parting the paths by an unwritten value would leave it written on each.
    return conditions.find(
      (condition) =>
        !this.environment.memory.unwritten.isIn(condition) &&
        ![FALSE, state.guard].includes(diagrams.and(state.guard, diagrams.of(condition))),
    );
  }

  /** Returns the addresses of the elements. */
  private spreadWrites(state: State): Set<number> {
    const { memory } = this.environment.executor;
    const families = new Set(state.vagueWrites.flatMap((write) => (write.kind === "indexed" ? write.leaf.family : [])));
    const addresses = new Set<number>();
    for (const { start, dimensions } of families) {
      if (dimensions.reduce((count, { length }) => count * length, 1) > LONGEST_ARRAY) return new Set();
      const elements = dimensions.reduce(
        (starts, { length, stride }) => starts.flatMap((first) => Array.from({ length }, (_, i) => first + i * stride)),
        [start],
      );
      for (const address of elements) addresses.add(address);
    }
    for (const address of addresses) state.setCell(address, memory.read(state, memory.leafAt(address)));
    state.vagueWrites = [];
    return addresses;
  }
}

// What the members of an iterator, and the algorithms over a range of them, do in the operational model.
import { addConstant, negate, subtract } from "../../../execution/symbolic/terms/arithmetic";
import { resize } from "../../../execution/symbolic/terms/bits";
import { equal } from "../../../execution/symbolic/terms/comparison";
import { not } from "../../../execution/symbolic/terms/logic";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { Handle } from "./containers";
import { isConstructor, type LibraryCall, type PathState } from "./library-call";
import { isIterator, SINGULAR } from "./memory";

export const STEPPING = new Set(["next", "prev", "advance"]);

/** Returns the scalar result, where there is one and it is known. */
export function callIterator({ path, memory, handles }: PathState, call: LibraryCall): Term | undefined {
  const { name, self, result, args } = call;
  const other = call.other?.address;
  const steps = args.find(({ scalar }) => scalar === "i64")?.term;
  const moved = (by: Term) => handles.moved(handles.iterator(self, "move"), name.includes("-") ? negate(by) : by);
  if (isConstructor(call.target)) {
    memory.store(self, other ? memory.iteratorAt(other) : args.length > 0 ? memory.strayHandle(false) : SINGULAR);
  } else if (other) {
    const [a, b] = handles.pair(self, other) ?? [];
    return a && b && relate(path, name, a.position, b.position);
  } else if (name === "operator[]") return handles.dereference(moved(steps!));
  else if (steps) memory.store(result ?? self, moved(steps));
  else if (name === "operator*" || name === "operator->")
    return handles.dereference(handles.iterator(self, "dereference"));
  else if (name === "operator++" || name === "operator--") {
    const before = handles.iterator(self, name === "operator++" ? "increment" : "decrement");
    memory.store(self, handles.moved(before, path.number(name === "operator++" ? 1 : -1)));
    if (result) memory.store(result, before);
  } else return undefined;
  return self;
}

function relate(path: PathState["path"], operator: string, a: Term, b: Term): Term {
  const relations: Record<string, () => Term> = {
    "operator==": () => equal(a, b),
    "operator!=": () => not(equal(a, b)),
    "operator<": () => path.below(a, b),
    "operator>": () => path.below(b, a),
    "operator<=": () => path.atMost(a, b),
    "operator>=": () => path.atMost(b, a),
  };
  return relations[operator]?.() ?? subtract(a, b);
}

/** The range that a call takes, once it has been checked. */
export function rangeOf(state: PathState, call: LibraryCall): [Handle, Handle] | undefined {
  const { range } = call;
  return range && state.handles.pair(...range);
}

/** A free function of `std` whose first argument is an iterator. */
export function callAlgorithm(state: PathState, call: LibraryCall): Term | undefined {
  const { path, memory, handles } = state;
  const { name, result, args } = call;
  const [iterator, second] = args.map(({ term }) => term) as [Term, Term];
  if (STEPPING.has(name)) {
    const steps = resize(second, 64, true);
    const moved = handles.moved(handles.iterator(iterator, "move"), name === "prev" ? negate(steps) : steps);
    memory.store(result ?? iterator, moved);
    return undefined;
  }
  const [first, last] = rangeOf(state, call) ?? [];
  if (name === "distance") return first && last && subtract(last.position, first.position);
  let found: Handle | undefined;
  if (first && last && result && call.findsInRange) {
    found = { ...first, position: path.vague(64), made: { site: path.site } };
    path.assume(path.atMost(first.position, found.position));
    path.assume(path.below(found.position, addConstant(last.position, 1)));
  }
  // It may call the user's code, and write through its other arguments.
  memory.blur(args.flatMap(({ term, type }) => (isIterator(type) ? [] : term)));
  if (result) memory.clear(result, call.resultType?.size ?? 1);
  if (found) memory.store(result!, found);
  return undefined;
}

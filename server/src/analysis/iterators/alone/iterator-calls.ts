// What the members of an iterator, and the algorithms over a range of them, do in the operational model.
import { addConstant, negate, subtract } from "../../../execution/symbolic/terms/arithmetic";
import { resize } from "../../../execution/symbolic/terms/bits";
import { equal } from "../../../execution/symbolic/terms/comparison";
import { not } from "../../../execution/symbolic/terms/logic";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { Handle } from "./containers";
import { type LibraryCall, nameOfType, type PathState } from "./library-call";
import { SINGULAR } from "./memory";

export const STEPPING = new Set(["next", "prev", "advance"]);

/** Returns the scalar result, where there is one and it is known. */
export function callIterator({ path, memory, handles }: PathState, call: LibraryCall): Term | undefined {
  const { name, self, result, args } = call;
  const [other, steps] = [call.named("other"), call.named("steps")];
  const moved = (by: Term) => handles.moved(handles.iterator(self, "move"), name.includes("-") ? negate(by) : by);
  if (call.isConstructor) {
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

/** The range that a call takes as `first` and `last`, once it has been checked. */
export function rangeOf(state: PathState, call: LibraryCall): [Handle, Handle] | undefined {
  const isRange = ["first", "last"].every((name) => call.isIterator(call.indexOf(name)));
  return isRange ? state.handles.pair(call.named("first")!, call.named("last")!) : undefined;
}

/** A free function of `std` whose first argument is an iterator. */
export function callAlgorithm(state: PathState, call: LibraryCall): Term | undefined {
  const { path, memory, handles } = state;
  const { name, result, parameters, args } = call;
  const [iterator, second] = args as [Term, Term];
  if (STEPPING.has(name)) {
    const steps = resize(second, 64, true);
    const moved = handles.moved(handles.iterator(iterator, "move"), name === "prev" ? negate(steps) : steps);
    memory.store(result ?? iterator, moved);
    return undefined;
  }
  const [first, last] = rangeOf(state, call) ?? [];
  if (name === "distance") return first && last && subtract(last.position, first.position);
  let found: Handle | undefined;
  if (
    first &&
    last &&
    result &&
    nameOfType(call.target.declaration?.type.returns) === nameOfType(parameters[0]?.type)
  ) {
    found = { ...first, position: path.vague(64), made: { site: path.site } };
    path.assume(path.atMost(first.position, found.position));
    path.assume(path.below(found.position, addConstant(last.position, 1)));
  }
  // It may call the user's code, and write through its other arguments.
  memory.blur(args.filter((_, index) => !call.isIterator(index)));
  if (result) memory.clear(result, call.resultType?.size ?? 1);
  if (found) memory.store(result!, found);
  return undefined;
}

// What the members of a container do in the operational model: what the standard promises, and no more.
import { SCALAR_BYTES } from "../../../ir/data-type";
import { add, addConstant, subtract } from "../../../execution/symbolic/terms/arithmetic";
import { equal } from "../../../execution/symbolic/terms/comparison";
import { not } from "../../../execution/symbolic/terms/logic";
import type { Term } from "../../../execution/symbolic/terms/term";
import { takesOnlyAddress } from "../syntax-around";
import { DESTRUCTOR } from "../violation";
import { type Container, familyOf, isKeyed } from "./containers";
import { rangeOf } from "./iterator-calls";
import { isConstructor, type LibraryCall, type PathState } from "./library-call";
import { PATH_ENDS } from "./path";

/** The members that only hand on to others, and whose own code is followed. */
export const FOLLOWED_MEMBERS = new Set(["cbegin", "cend", "rbegin", "rend", "crbegin", "crend"]);
const BY_KEY = new Set(
  "find contains count at erase operator[] try_emplace insert_or_assign equal_range lower_bound upper_bound".split(" "),
);
/** Where `second` lies in a pair that starts with an iterator. */
const ITERATOR_BYTES = 16;

/** Returns the scalar result, where there is one and it is known. */
export function callContainer(state: PathState, call: LibraryCall): Term | undefined {
  if (isConstructor(call.target)) return void construct(state, call);
  if (call.isDestructor) {
    state.memory.knownContainerAt(call.self)?.replace(DESTRUCTOR, state.path.number(0));
    return void state.memory.relocate(call.self, undefined);
  }
  const { result, resultType } = call;
  if (result) state.memory.clear(result, resultType?.size ?? 1);
  return new Member(state, call, state.memory.containerAt(call.self, call.target.owner!)).run();
}

/** How many elements the arguments stand for; undefined where that is not known. */
function countGiven(state: PathState, call: LibraryCall): Term | undefined {
  const { path, memory } = state;
  const { list, other, size, target } = call;
  const range = rangeOf(state, call);
  if (range) return subtract(range[1].position, range[0].position);
  if (list) return memory.load(addConstant(list, 8), 64);
  if (other) return call.args.length === 1 ? memory.containerAt(other.address, target.owner!).size : undefined;
  if (!isKeyed(familyOf(target.owner))) return isConstructor(target) && call.args.length === 0 ? path.number(0) : size;
  // But for a range, all that is left is a comparison or a number of buckets.
  const [first] = call.args;
  return !first || first.term === size || first.declared?.kind === "reference" ? path.number(0) : undefined;
}

function construct(state: PathState, call: LibraryCall): void {
  const { path, memory } = state;
  const type = call.target.owner!;
  // A static local whose guard we have lost sight of.
  if (memory.isGlobal(call.self) && memory.knownContainerAt(call.self)) throw PATH_ENDS;
  const { other, size } = call;
  const given = other?.isTaken ? path.number(0) : countGiven(state, call);
  const container = memory.construct(call.self, type, given ?? path.bounded(path.vague(64)));
  if (other?.isTaken) return exchange(state, call, container, other.address);
  // Of equal keys only one is kept.
  if (isKeyed(container.family) && given && !other && !path.implies(path.atMost(given, path.number(1)))) {
    container.size = container.promised = path.bounded(path.vague(64));
    path.assume(path.atMost(container.size, given));
    if (path.implies(path.below(path.number(0), given))) path.assume(path.below(path.number(0), container.size));
  }
  container.isListed = call.list !== undefined;
  if (size && container.family === "hashed") container.reserve("reserve", size);
}

/** Iterators follow the elements, except those of a string, which may hold its text in itself. */
function exchange({ path, memory }: PathState, call: LibraryCall, container: Container, address: Term): void {
  const other = memory.containerAt(address, call.target.owner!);
  if (container.family === "string") {
    for (const each of [container, other]) each.replace(call.name, path.bounded(path.vague(64)));
  } else {
    memory.relocate(call.self, other);
    memory.relocate(address, container);
  }
}

/** One call of a member function. */
class Member {
  private readonly zero: Term;
  private readonly one: Term;

  constructor(
    private readonly state: PathState,
    private readonly call: LibraryCall,
    private readonly container: Container,
  ) {
    this.zero = state.path.number(0);
    this.one = state.path.number(1);
  }

  run(): Term | undefined {
    const { call, container, zero } = this;
    const { path, handles } = this.state;
    const { size, family } = container;
    switch (call.name) {
      case "size":
      case "length":
        return size;
      case "empty":
        return equal(size, zero);
      case "begin":
        return this.give(zero);
      case "end":
        return this.give(size);
      case "data":
      case "c_str":
        return handles.referTo(container, zero);
      case "front":
        return (this.needAny(), handles.referTo(container, zero));
      case "back":
        return (this.needAny(), handles.referTo(container, addConstant(size, -1)));
      case "capacity":
      case "bucket_count":
        container.promised = path.bounded(path.vague(64));
        container.isRoomy = true;
        if (family === "vector") path.assume(path.atMost(size, container.promised));
        return container.promised;
      case "swap":
        return void exchange(this.state, call, container, call.args[0]!.term);
      case "operator[]":
      case "at":
        if (!isKeyed(family)) return this.element(call.size!);
    }
    if (isKeyed(family)) return this.byKey();
    if (call.target.isConst) return undefined;
    return family === "string" ? this.changeText() : this.changeSequence();
  }

  /** `at` throws, a string has its terminator, and `&v[v.size()]` is how older code spells the end. */
  private element(index: Term): Term {
    const { call, container } = this;
    const { path, handles } = this.state;
    if (call.name === "at") path.assume(path.below(index, container.size));
    else if (container.family !== "string" && path.site && !takesOnlyAddress(path.site))
      handles.require(path.below(index, container.size), { kind: "index" });
    return handles.referTo(container, index);
  }

  /** Every change to a string may move its text. */
  private changeText(): Term {
    const { call, container, zero } = this;
    const { path } = this.state;
    const position = this.position(call.position, call.name === "erase" ? "erase" : "pass");
    if (call.name === "pop_back") this.needAny();
    const grows = call.name === "push_back" || (call.name === "operator+=" && call.args[0]!.scalar !== "ptr");
    const size = call.name === "clear" ? zero : grows ? addConstant(container.size, 1) : path.bounded(path.vague(64));
    container.replace(call.name, size);
    if (position) path.assume(path.atMost(position, size));
    this.give(position ?? container.positionOf("changed"));
    return call.self;
  }

  private changeSequence(): Term | undefined {
    const { call, container, zero, one } = this;
    const { path, handles, memory } = this.state;
    const { name } = call;
    const { size } = container;
    switch (name) {
      case "push_back":
      case "emplace_back":
      case "push_front":
      case "emplace_front": {
        const at = name.endsWith("back") ? size : zero;
        container.insert(name, at, one);
        return handles.referTo(container, at);
      }
      case "pop_back":
        return (this.needAny(), void container.erase(name, addConstant(size, -1), size));
      case "pop_front":
        return (this.needAny(), void container.erase(name, zero, one));
      case "insert":
      case "emplace": {
        const at = this.position(call.position, "pass")!;
        const isSingle = name === "emplace" || (call.given.length === 1 && !call.list);
        container.insert(name, at, isSingle ? one : this.count());
        return this.give(at);
      }
      case "resize": {
        const count = call.size!;
        if (path.decide(path.atMost(count, size), call.target)) container.erase(name, count, size);
        else container.insert(name, size, subtract(count, size));
        return undefined;
      }
      case "shrink_to_fit":
        container.promised = size;
        return void container.record(name, size, () => true);
      case "splice":
      case "merge":
        this.position(call.positions[0], "pass");
        // Besides the position, one iterator is the element that moves, and two are a range.
        if (call.positions.length === 2) handles.argument(this.other(), call.positions[1]!, "erase");
        for (const each of new Set([container, this.other()])) each.scatter();
        return undefined;
      case "remove": {
        const { passed, term } = call.args[0]!;
        const at = handles.positionOfKey(container, passed, this.valueAt(term));
        if (at) container.erase(name, at, addConstant(at, 1));
        return void container.blur();
      }
      case "remove_if":
      case "sort":
        memory.blur(call.args.map(({ term }) => term));
    }
    return this.changeAny();
  }

  private byKey(): Term | undefined {
    const { call, container, one } = this;
    const { path, handles, memory } = this.state;
    const { name } = call;
    // A node that is taken out keeps its references, and one that is merged its iterators too.
    if (name === "merge") memory.knownContainerAt(call.args[0]!.term)?.scatter();
    if (name === "merge" || name === "extract") return void container.scatter();
    if (["insert", "emplace", "emplace_hint"].includes(name)) return this.insertValues();
    if (!BY_KEY.has(name) || (name === "erase" && call.positions.length > 0))
      return call.target.isConst ? undefined : this.changeAny();
    let at = this.positionOfKey();
    const isThere = path.below(at, container.size);
    switch (name) {
      case "find":
        return this.give(at);
      case "contains":
        return isThere;
      case "count":
        return this.countOf(isThere);
      case "at":
        return (path.assume(isThere), handles.referTo(container, at));
      case "erase": {
        const erases = path.decide(isThere, path.site ?? call.target);
        if (erases) container.erase(name, at, addConstant(at, 1));
        return this.countOf(path.table.truth(erases));
      }
      case "operator[]":
      case "try_emplace":
      case "insert_or_assign": {
        // Unless the path shows otherwise the key may well be there, and then nothing is invalidated.
        if (path.implies(not(isThere))) container.insert(name, container.positionOf("place", at), one);
        else if (!path.implies(isThere)) this.mayInsert();
        at = this.positionOfKey();
        path.assume(path.below(at, container.size));
        this.give(at);
        return handles.referTo(container, at);
      }
      case "equal_range":
        memory.store(addConstant(call.result!, ITERATOR_BYTES), container.handleAt(container.positionOf("past", at)));
    }
    return this.give(container.positionOf(name, at));
  }

  /** The author of an explicit insertion expects the key to be new. */
  private insertValues(): undefined {
    const { call, container, one } = this;
    const { path } = this.state;
    this.position(call.position, "pass");
    rangeOf(this.state, call);
    const count = path.bounded(path.vague(64));
    if (container.family === "hashed" && container.isListed) this.mayInsert();
    else if (container.family === "hashed") container.insert(call.name, container.positionOf("place"), one);
    else container.insert(call.name, container.positionOf("place"), count);
    const isMany = call.list !== undefined || (call.name === "insert" && call.given.length === 2);
    if (isMany) return void container.blur();
    const at = container.positionOf("inserted");
    path.assume(path.below(at, container.size));
    return this.give(at);
  }

  private mayInsert(): void {
    const { container } = this;
    const { promised, size } = container;
    container.blur();
    this.state.path.assume(this.state.path.atMost(size, container.size));
    if (promised !== size) container.promised = undefined;
  }

  /** What all containers spell alike. */
  private changeAny(): Term | undefined {
    const { call, container, zero } = this;
    const { name } = call;
    switch (name) {
      case "erase": {
        const at = this.position(call.position, "erase");
        const first = at ?? this.position(call.positions[0], "pass")!;
        container.erase(name, first, at ? add(at, this.one) : this.position(call.positions[1], "pass")!);
        return this.give(first);
      }
      case "clear":
        return void container.replace(name, zero);
      case "operator=":
      case "assign": {
        const { other } = call;
        if (other?.address === call.self) return call.self;
        container.replace(name, other?.isTaken ? zero : this.count());
        if (other?.isTaken) exchange(this.state, call, container, other.address);
        else if (isKeyed(container.family)) container.blur();
        return call.self;
      }
      case "reserve":
      case "rehash":
        return void container.reserve(name, call.size!);
      default:
        return void container.blur();
    }
  }

  /** Of the elements with some key, of which there may be many. */
  private countOf(isThere: Term): Term {
    const { path } = this.state;
    if (!path.decide(isThere, path.site ?? this.call.target)) return this.zero;
    const count = path.bounded(path.vague(64));
    path.assume(path.below(this.zero, count));
    return count;
  }

  private positionOfKey(): Term {
    const { call, container } = this;
    const { handles, memory, path } = this.state;
    const { term: address, passed, declared } = call.given[0]!;
    const type = call.target.owner!.typeArguments()[0];
    const width = type?.kind === "scalar" ? 8 * SCALAR_BYTES[type.scalar] : type?.kind === "pointer" ? 64 : 0;
    let value: Term | undefined;
    if (width > 0) value = declared?.kind === "reference" ? memory.load(address, width) : address;
    const text = type?.kind === "record" && familyOf(type) ? memory.containerAt(address, type) : undefined;
    const identity = value
      ? [value]
      : text
        ? [path.number(text.id), path.number(text.changes.length)]
        : [path.vague(64)];
    return handles.positionOfKey(container, passed, value) ?? container.positionOf("key", ...identity);
  }

  private valueAt(address: Term): Term | undefined {
    const cell = this.state.memory.cellAt(address);
    return typeof cell === "object" && "width" in cell ? cell : undefined;
  }

  private position(address: Term | undefined, use: "pass" | "erase"): Term | undefined {
    return address && this.state.handles.argument(this.container, address, use);
  }

  private other(): Container {
    return this.state.memory.containerAt(this.call.other!.address, this.call.target.owner!);
  }

  private count(): Term {
    const { path } = this.state;
    return countGiven(this.state, this.call) ?? path.bounded(path.vague(64));
  }

  private needAny(): void {
    this.state.handles.require(this.state.path.below(this.zero, this.container.size), { kind: "empty" });
  }

  /** Makes an iterator the result. */
  private give(position: Term): undefined {
    if (this.call.result) this.state.memory.store(this.call.result, this.container.handleAt(position));
    return undefined;
  }
}

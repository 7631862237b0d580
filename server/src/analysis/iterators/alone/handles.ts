// Checks the uses of iterators and references on one path.
import type { Site } from "../../../ir/ir";
import { add, flatAddress, subtract } from "../../../execution/symbolic/terms/arithmetic";
import { equal } from "../../../execution/symbolic/terms/comparison";
import { and, not } from "../../../execution/symbolic/terms/logic";
import type { Term } from "../../../execution/symbolic/terms/term";
import { type Problem, type Use, Violation } from "../violation";
import type { Container, Handle } from "./containers";
import { type PathMemory, SINGULAR } from "./memory";
import { type Path, PATH_ENDS } from "./path";

/** Hears what a path shows. */
export interface Observer {
  /** The fault was set up when the path had taken so many `decisions`. */
  failed(violation: Violation, decisions: number, followsTest: boolean): void;
  /** A site that needs an element or a position was not shown to lack it. */
  passed(site: Site | undefined): void;
  /** An iterator or a reference into a container that others can reach is used after a wait. */
  heldAcrossWait(): void;
}

const NEED_ELEMENT: readonly Use[] = ["dereference", "increment", "erase"];

export class Handles {
  /** By the variable that stands for the pointer. */
  private readonly references = new Map<Term, { readonly handle: Handle; readonly element: Term }>();
  /** The values that were read from the start of an element, which for a set or a map is its key. */
  private readonly keys = new Map<Term, Handle>();

  constructor(
    private readonly path: Path,
    private readonly memory: PathMemory,
    private readonly observer: Observer,
  ) {}

  fail(problem: Problem, handle?: Handle, decisions = 0, followsTest = false): never {
    const { site, callers } = this.path;
    const callSites = [site, ...callers.toReversed()].filter((each) => each !== undefined);
    this.observer.failed(new Violation(problem, { site }, callSites, handle?.made), decisions, followsTest);
    throw PATH_ENDS;
  }

  /** Fails where the path rules the claim out, and otherwise goes on as if it holds. */
  require(claim: Term, problem: Problem, handle?: Handle): void {
    if (this.path.implies(not(claim))) this.fail(problem, handle, 0, this.path.lastTestRulesOut(claim));
    this.observer.passed(this.path.site);
    this.path.assume(claim);
  }

  /** The iterator at an address, which must be valid, as it stands now. */
  iterator(address: Term, use: Use): Handle {
    const handle = this.memory.iteratorAt(address);
    if (handle === SINGULAR) this.fail({ kind: "singular" });
    return this.present(handle, use);
  }

  /** An iterator that is handed to a container. */
  argument(container: Container, address: Term, use: "pass" | "erase"): Term {
    const handle = this.within(container, this.iterator(address, use));
    if (handle.container === container) {
      if (use === "erase") this.needElement(handle, use);
      else this.observer.passed(this.path.site);
      return handle.position;
    }
    if (container.isDistinct && handle.container.isDistinct) this.fail({ kind: "foreign" }, handle);
    return container.positionOf("foreign", handle.position);
  }

  /** Two iterators that must share a container. Undefined where we cannot tell whether they do. */
  pair(first: Term, second: Term): [Handle, Handle] | undefined {
    if ([first, second].every((address) => this.memory.cellAt(address) === SINGULAR)) return undefined;
    const [a, b] = [this.iterator(first, "compare"), this.iterator(second, "compare")];
    const both: [Handle, Handle] = a.container.family
      ? [a, this.within(a.container, b)]
      : [this.within(b.container, a), b];
    const areRelated = both[0].container === both[1].container;
    if (!areRelated && a.container.isDistinct && b.container.isDistinct)
      this.fail({ kind: "unrelated", other: b.made }, a);
    this.observer.passed(this.path.site);
    return areRelated ? both : undefined;
  }

  moved(handle: Handle, steps: Term): Handle {
    const { path } = this;
    const position = add(handle.position, steps);
    const isAtLeastBegin = path.atMost(path.number(0), position);
    const use = path.implies(isAtLeastBegin) || !path.implies(path.below(steps, path.number(0))) ? "move" : "decrement";
    this.require(and(isAtLeastBegin, path.atMost(position, handle.container.size)), { kind: "outside", use }, handle);
    return { ...handle, position };
  }

  dereference(handle: Handle): Term {
    this.needElement(handle, "dereference");
    return this.referTo(handle.container, handle.position);
  }

  /** A pointer that remembers the element. */
  referTo(container: Container, position: Term): Term {
    const pointer = this.path.vague(64);
    const element = this.path.table.opaque(`element ${container.id} ${container.changes.length}`, 64, [position]);
    this.references.set(pointer, { handle: container.handleAt(position, true), element });
    this.path.assume(not(equal(pointer, this.path.number(0))));
    return pointer;
  }

  /** Checks a pointer that is about to be followed, and gives the address that all pointers to that place share. */
  follow(given: Term): Term {
    const address = flatAddress(given);
    const pointer = (address.op === "sum" ? address.args : [address]).find((part) => this.references.has(part));
    if (!pointer) return address;
    const { handle, element } = this.references.get(pointer)!;
    this.present(handle, "dereference");
    return add(element, subtract(address, pointer));
  }

  load(address: Term, width: number): Term {
    const value = this.memory.load(this.follow(address), width);
    const handle = this.references.get(address)?.handle;
    if (handle) this.keys.set(value, handle);
    return value;
  }

  /** Where a key is that was taken from the container itself. `value` is what lies at its address, if that is known. */
  positionOfKey(container: Container, address: Term, value: Term | undefined): Term | undefined {
    const source = this.references.get(address)?.handle ?? (value && this.keys.get(value));
    const handle = source && this.traced(source);
    return handle && "container" in handle && handle.container === container ? handle.position : undefined;
  }

  private needElement(handle: Handle, use: Use): void {
    this.require(this.path.below(handle.position, handle.container.size), { kind: "outside", use }, handle);
  }

  /** An iterator from elsewhere is taken to belong to the first container that it meets. */
  private within(container: Container, handle: Handle): Handle {
    if (handle.container.family || handle.container === container) return handle;
    handle.container.turnedOutToBe = { container, since: container.changes.length };
    return this.present(handle, "pass");
  }

  private present(handle: Handle, use: Use): Handle {
    const { container, since, position } = handle;
    if (container.isStale) container.blur();
    if (container.isShared && handle.waits < this.path.waits) this.observer.heldAcrossWait();
    const size = container.changes[since]?.sizeBefore;
    // The end of a container of nodes never becomes an element, so a use that needs one says that it was not the end.
    if (size && container.hasNodes && NEED_ELEMENT.includes(use) && !this.path.implies(equal(position, size)))
      this.path.assume(this.path.below(position, size));
    const now = this.traced(handle);
    if ("container" in now) return now;
    const { cause, decisions } = now;
    const problem: Problem = handle.isReference ? { kind: "dangling", cause } : { kind: "invalidated", use, cause };
    return this.fail(problem, handle, decisions);
  }

  /** Where the handle is now, or the change that has invalidated it. */
  private traced(handle: Handle): Handle | Container["changes"][number] {
    const { container, isReference } = handle;
    if (container.turnedOutToBe) return this.traced({ ...handle, ...container.turnedOutToBe });
    if (container.isStale) container.blur();
    let position: Term | undefined = handle.position;
    for (const change of container.changes.slice(handle.since)) {
      if (change.hits?.(position, isReference)) return change;
      if (change.moves) position = change.moves(position);
      if (!position) return this.memory.strayHandle(isReference);
    }
    return { ...handle, since: container.changes.length, position };
  }
}

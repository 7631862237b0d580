// Checks each use of an iterator while a design runs: the other side of the library's `dl/tracking.h`.
import { spanOf } from "../../frontend/syntax/ast";
import type { Site } from "../../ir/ir";
import { sanitize } from "../../kernel/elaboration/checked-start";
import type { Simulation } from "../../kernel/simulation";
import type { Journal } from "../../execution/journal";
import { lackedInput } from "../../execution/libc/files";
import type { Implementations, Machine } from "../../execution/machine";
import { CALLER, QUIET } from "../../execution/memory";
import type { Misuse } from "../../execution/sanitizer/faults";
import type { Sanitizer, SanitizerOptions } from "../../execution/sanitizer/sanitizer";
import type { ScalarValue } from "../../ir/scalars";
import type { OfKind } from "../../model/intrinsics";
import { takesOnlyAddress } from "./syntax-around";
import { type Cause, DESTRUCTOR, type Moment, type Problem, type Use, Violation } from "./violation";

/** By the numbers of `__DL_USE_*`. */
const USES: readonly Use[] = ["pass", "dereference", "increment", "decrement", "erase"];
const USES_OF_THE_END: readonly Use[] = ["pass", "compare", "decrement"];
const SINGULAR = 1;

/** After it, only the positions in [first, last) are valid; or with `except`, only those outside. */
interface Change {
  readonly clock: number;
  readonly cause: Cause;
  readonly first: number;
  readonly last: number;
  readonly except?: boolean;
}

/** The record of one container's elements, which goes with them when they are swapped into another. */
class Book {
  readonly changes: Change[] = [];
  /** The latest ticket for each site, to be given out again while nothing changes. */
  readonly issued = new Map<Site | undefined, number>();
  /** The clock when the latest ticket was issued. */
  issuedAt = 0;
  /** The slots of a vector, string or deque. */
  begin = 0;
  end = 0;

  constructor(
    public address: number,
    readonly hasNodes: boolean,
  ) {}
}

interface Ticket {
  readonly book: Book;
  readonly clock: number;
  readonly made: Moment;
}

/** A node has left its container: for another, or for good. */
interface Departure {
  readonly clock: number;
  readonly cause: Cause;
  readonly to: Book | undefined;
}

/** All of its state changes through the journal. A misuse is a `Violation`: the detail of a fault, unless the run can go on. */
class Tracker {
  /** Counts the changes to containers that have iterators. */
  clock = 0;
  private readonly journal: Journal;
  private readonly books = new Map<number, Book>();
  private readonly tickets: (Ticket | undefined)[] = [undefined, undefined];
  private readonly departures = new Map<number, Departure>();
  private readonly operations = new Map<number, string>();

  constructor(
    private readonly machine: Machine,
    private readonly sanitizer: Sanitizer,
  ) {
    this.journal = this.machine.journal;
    sanitizer.onDeadElement = (cause, used) => this.survive({ kind: "dangling", cause }, used);
  }

  readonly intrinsics: Implementations<OfKind<"tracking">> = {
    __dl_track_slots: (container: number, begin: number, end: number) => {
      const book = this.bookOf(container, false);
      this.setSlots(book, begin, end);
      return this.issue(book);
    },
    __dl_track_nodes: (container: number) => this.issue(this.bookOf(container, true)),
    __dl_track_change: (container: number, operation: number, begin: number, end: number, kept: number) => {
      const book = this.changing(container);
      if (!book) return;
      this.setSlots(book, begin, end);
      this.record(book, this.nameOf(operation), begin, kept);
    },
    __dl_track_rehash: (container: number, operation: number) => {
      const book = this.changing(container);
      if (book) this.record(book, this.nameOf(operation), 0, 0);
    },
    __dl_track_departure: (container: number, operation: number, node: number, to: number) => {
      if (!this.changing(container)) return;
      const cause = this.cause(this.nameOf(operation));
      const departure = { clock: this.tick(), cause, to: to === 0 ? undefined : this.bookOf(to, true) };
      this.journal.mapSet(this.departures, node, departure);
    },
    __dl_track_swap: (container: number, other: number) => {
      const books = [this.changing(container), this.changing(other)];
      this.move(books[0], other);
      this.move(books[1], container);
    },
    __dl_track_destruction: (container: number) => {
      const book = this.changing(container);
      if (!book) return;
      this.record(book, DESTRUCTOR, 0, 0);
      this.journal.mapDelete(this.books, container);
    },
    __dl_track_release: (_container: number, operation: number, block: number) => {
      this.sanitizer.releasing = { block, operation: this.nameOf(operation) };
    },

    __dl_track_step: (id: number, from: number, to: number) => {
      const book = this.check(id, from, to < from ? "decrement" : "increment");
      if (to < book.begin || to > book.end) this.fail({ kind: "outside", use: to < from ? "decrement" : "move" }, id);
      return this.renew(id, book);
    },
    __dl_track_use: (id: number, at: number, useNumber: number) => {
      const use = USES[useNumber]!;
      const book = this.check(id, at, use);
      this.needElement(id, book, at, use);
      return use === "dereference" ? id : this.renew(id, book);
    },
    __dl_track_pair: (id: number, at: number, otherId: number, otherAt: number) => {
      if (otherId === 0 || (id === SINGULAR && otherId === SINGULAR)) return;
      if (this.check(id, at, "compare") !== this.check(otherId, otherAt, "compare"))
        this.fail({ kind: "unrelated", other: this.tickets[otherId]!.made }, id);
    },
    __dl_track_argument: (container: number, _operation: number, id: number, at: number, useNumber: number) => {
      const use = USES[useNumber]!;
      const book = this.check(id, at, use);
      if (book.address !== container) this.fail({ kind: "foreign" }, id);
      this.needElement(id, book, at, use);
    },
    __dl_track_missing: (container: number, operation: number, index: ScalarValue, size: number) => {
      const name = this.nameOf(operation);
      if (name === "sc_vector") return this.leavesArray(container, Number(index), size);
      if (name !== "operator[]") this.fail({ kind: name === "erase" ? "backwards" : "empty" });
      // `&v[v.size()]` is how older code spells the end of the elements.
      const { site, ...when } = this.now();
      if (index === size && site && takesOnlyAddress(site)) return;
      const problem = { kind: "index", seen: { index: Number(index), size } } as const;
      if (!site || lackedInput(this.machine)) this.fail(problem);
      this.survive(problem, { site, ...when });
    },
  };

  /** That the iterator is still valid. Returns the book of the container that it now belongs to. */
  private check(id: number, at: number, use: Use): Book {
    const ticket = this.tickets[id] ?? this.fail({ kind: "singular" });
    let { book, clock } = ticket;
    this.announce(book.address, "read");
    if (clock === this.clock) return book;
    const departure = book.hasNodes ? this.departures.get(at) : undefined;
    if (departure && departure.clock > clock) {
      book = departure.to ?? this.fail({ kind: "invalidated", use, cause: departure.cause }, id);
      clock = departure.clock;
    }
    const { changes } = book;
    let oldest = changes.length;
    while (oldest > 0 && changes[oldest - 1]!.clock > clock) oldest--;
    this.machine.spend(changes.length - oldest);
    for (let index = oldest; index < changes.length; index++) {
      const { first, last, except = false, cause } = changes[index]!;
      if ((at >= first && at < last) !== except) continue;
      const problem = { kind: "invalidated", use, cause } as const;
      const { site, ...when } = this.now();
      // A run can go on where it still leads into the elements, if to another than before.
      const isInside = at >= book.begin && (at < book.end || (at === book.end && USES_OF_THE_END.includes(use)));
      if (!site || book.hasNodes || !isInside) this.fail(problem, id);
      this.survive(problem, { site, ...when }, id);
      break;
    }
    return book;
  }

  private needElement(id: number, book: Book, at: number, use: Use): void {
    const isElement = book.hasNodes ? at !== book.address : at >= book.begin && at < book.end;
    if (use !== "pass" && !isElement) this.fail({ kind: "outside", use }, id);
  }

  /** To whoever looks for orders that matter, a change conflicts with each use of one of the container's iterators. */
  private changing(container: number): Book | undefined {
    const book = this.books.get(container);
    if (book) this.announce(container, "write");
    return book;
  }

  private announce(container: number, access: "read" | "write"): void {
    const { observer, sharedStart } = this.machine.memory;
    if (container >= sharedStart) observer?.[access](container, 1, CALLER);
  }

  private bookOf(container: number, hasNodes: boolean): Book {
    let book = this.books.get(container);
    if (book?.hasNodes !== hasNodes) this.journal.mapSet(this.books, container, (book = new Book(container, hasNodes)));
    return book;
  }

  private setSlots(book: Book, begin: number, end: number): void {
    this.journal.set(book, "begin", begin);
    this.journal.set(book, "end", end);
  }

  /** The end of a container of nodes stays behind. */
  private move(book: Book | undefined, to: number): void {
    if (!book) return this.journal.mapDelete(this.books, to);
    if (book.hasNodes && book.address !== to) this.record(book, "swap", book.address, book.address + 1, true);
    this.journal.set(book, "address", to);
    this.journal.mapSet(this.books, to, book);
  }

  private record(book: Book, operation: string, first: number, last: number, except = false): void {
    const latest = book.changes.at(-1);
    // Where no ticket was issued since all were invalidated, there is none left to invalidate.
    if (latest && !book.hasNodes && latest.first === latest.last && book.issuedAt < latest.clock) return;
    this.journal.push(book.changes, { clock: this.tick(), cause: this.cause(operation), first, last, except });
  }

  private issue(book: Book): number {
    return this.ticketFor(book, this.now());
  }

  /** For an iterator that was just found valid, and is about to move. */
  private renew(id: number, book: Book): number {
    const { clock, made } = this.tickets[id]!;
    return clock === this.clock ? id : this.ticketFor(book, made);
  }

  private ticketFor(book: Book, made: Moment): number {
    const id = book.issued.get(made.site) ?? 0;
    const known = this.tickets[id];
    // A rollback may have taken the ticket back, and given its number to another.
    const isAlike = known?.book === book && known.made.site === made.site && known.made.process === made.process;
    if (isAlike && known.clock === this.clock && known.made.time === made.time) return id;
    book.issued.set(made.site, this.tickets.length);
    this.journal.set(book, "issuedAt", this.clock);
    this.journal.push(this.tickets, { book, clock: this.clock, made });
    return this.tickets.length - 1;
  }

  private tick(): number {
    this.journal.set(this, "clock", this.clock + 1);
    return this.clock;
  }

  private nameOf(operation: number): string {
    let name = this.operations.get(operation);
    if (name === undefined)
      this.operations.set(operation, (name = this.machine.memory.cString(operation, Infinity, QUIET)));
    return name;
  }

  private now(): Moment {
    return this.sanitizer.now();
  }

  private cause(operation: string): Cause {
    // Every freed block has one, and a spread is many times slower.
    const { site, process, time } = this.now();
    return { site, process, time, operation };
  }

  private survive(problem: Problem, used: Misuse["used"], id = 0): void {
    const detail = new Violation(problem, used, this.machine.callSites(), this.tickets[id]?.made);
    const isStale = "cause" in problem;
    const { file, start } = spanOf(((isStale ? problem.cause.site : undefined) ?? used.site).node);
    const handle = problem.kind === "dangling" ? "a reference or pointer" : "an iterator";
    const text = isStale ? `it uses ${handle} that is no longer valid` : "it asks for an element beyond the last";
    const rule = isStale ? "invalid-iterator" : "iterator-range";
    this.sanitizer.note({ rule, identity: `iterator ${file}:${start}`, text, used, detail });
  }

  /** An `sc_vector` is an array of objects, each of which counts as one byte here. */
  private leavesArray(start: number, offset: number, size: number): void {
    const { sanitizer } = this;
    const step = { ...this.now(), offset, stride: 1 };
    const room = { start, end: start + size };
    sanitizer.report({ kind: "outside", storage: sanitizer.storageAt(start), room, step }, "argument", CALLER);
  }

  private fail(problem: Problem, id = 0): never {
    const needsElements = ["empty", "index", "outside"].includes(problem.kind);
    if (needsElements && lackedInput(this.machine))
      this.machine.unsupported("it needs elements from a file or from standard input, which are not there");
    const violation = new Violation(problem, this.now(), this.machine.callSites(), this.tickets[id]?.made);
    return this.machine.fault("iterator", "an iterator or a container is misused", violation);
  }
}

/** Has a machine check its uses of memory and of iterators. As the `prepare` of an elaboration. */
export function checkMemory(
  machine: Machine,
  simulation?: Simulation,
  onMisuse?: SanitizerOptions["onMisuse"],
): Sanitizer {
  const sanitizer = sanitize(machine, simulation, onMisuse);
  machine.define(new Tracker(machine, sanitizer).intrinsics);
  return sanitizer;
}

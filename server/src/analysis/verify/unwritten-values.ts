// Stands a variable in for each value that nothing wrote, and says on which paths a term depends on one.
import type { Unwritten, Use } from "../../execution/sanitizer/faults";
import { unwrittenPartsOf, unwrittenPartsOfArray } from "../../execution/sanitizer/unwritten-parts";
import { type Frames, bodyOf } from "../../execution/symbolic/frames";
import type { Leaf } from "../../execution/symbolic/state";
import { zeroExtend } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { not } from "../../execution/symbolic/terms/logic";
import { substitute } from "../../execution/symbolic/terms/rewriting";
import { isConstant, subterms, type Term, type TermTable } from "../../execution/symbolic/terms/term";
import type { Fresh, Program } from "../../ir/ir";
import type { Extent, LeafPlace, MemoryObject } from "../../ir/layout";
import { awaitsReset } from "../explore/resets";

/** The elements of a longer array share one variable, so that it can be read at an unknown index. */
const MOST_TOLD_APART = 64;

export class UnwrittenValues {
  /** Each with its cause, where it is memory of the elaborated design. */
  private readonly variables = new Map<Term, Unwritten | undefined>();
  private readonly found = new WeakMap<Term, readonly Term[]>();
  private readonly pardons = new Map<string, boolean>();
  /** By their starts, the blocks that the user's code has allocated: whether it has asked for zeros each time. */
  private readonly blocks = new Map<number, boolean>();

  constructor(
    private readonly table: TermTable,
    private readonly program: Program,
  ) {}

  /** Takes a variable for unwritten. */
  add(variable: Term, cause?: Unwritten): Term {
    this.variables.set(variable, cause);
    return variable;
  }

  named(key: string, width: number, cause?: Unwritten): Term {
    return this.add(this.table.variable({ key: `unwritten ${key} ${width}`, width, reading: "unsigned" }), cause);
  }

  /** What a leaf holds until it is written. `first` is the address of the first in its array. */
  ofLeaf({ type, size, path }: LeafPlace, address: number, first: number, cause?: Unwritten): Term {
    const count = path.reduce((product, step) => product * (step.kind === "index" ? step.length : 1), 1);
    const width = type?.kind === "scalar" && type.scalar === "bool" ? 1 : size * 8;
    return zeroExtend(this.named(`${count > MOST_TOLD_APART ? first : address}`, width, cause), size * 8);
  }

  noteBlock(start: number, isZeroed: boolean): void {
    this.blocks.set(start, isZeroed && (this.blocks.get(start) ?? true));
  }

  /** For a local or a block that the search itself has made. Undefined where it starts as zero. */
  ofOwn({ family, address }: Leaf, frames: Frames): Term | undefined {
    const { object, place, start } = family;
    const offset = start - object.start;
    const isUnwritten = this.partsOf(object, frames).some((part) => part.start <= offset && offset < part.end);
    return isUnwritten ? this.ofLeaf(place, address ?? start, start) : undefined;
  }

  /** A variable that stands for some terms from now on is as unwritten as they are. */
  inherit(variable: Term, terms: readonly Term[]): void {
    const [first] = terms.flatMap((term) => this.within(term));
    if (first) this.add(variable, this.variables.get(first));
  }

  isIn(term: Term): boolean {
    return this.within(term).length > 0;
  }

  /** Holds where the term's value depends on one, and that is a fault. */
  decides(term: Term, use: Use): Term | undefined {
    const culprits = this.within(term).filter((variable) => !this.isPardoned(variable, use));
    if (culprits.length === 0) return undefined;
    const [withZeros] = substitute([term], (_, original) =>
      culprits.includes(original) ? this.table.constant(0n, original.width) : undefined,
    );
    return not(equal(term, withZeros!));
  }

  private within(term: Term): readonly Term[] {
    if (this.variables.size === 0 || isConstant(term)) return [];
    let found = this.found.get(term);
    if (!found) this.found.set(term, (found = subterms([term]).filter((each) => this.variables.has(each))));
    return found;
  }

  private isPardoned(variable: Term, use: Use): boolean {
    const cause = this.variables.get(variable);
    if (!cause) return false;
    const key = `${cause.address} ${use}`;
    if (!this.pardons.has(key)) this.pardons.set(key, awaitsReset({ cause, use }, undefined, this.program));
    return this.pardons.get(key)!;
  }

  private partsOf({ start, size, type }: MemoryObject, frames: Frames): readonly Extent[] {
    const frame = frames.frameAt(start);
    if (!type?.size || this.blocks.get(start)) return [];
    if (!frame) return unwrittenPartsOfArray(type, Math.floor(size / type.size), this.blocks.has(start));
    const declaresIt = (each: Fresh) =>
      each.kind === "local" && each.address.op === "slot" && frame.base + each.address.slot.offset === start;
    return bodyOf(frame).blocks.some(({ fresh }) => fresh?.some(declaresIt)) ? unwrittenPartsOf(type, true) : [];
  }
}

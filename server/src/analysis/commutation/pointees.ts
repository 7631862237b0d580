// Gives a pointer that moves from one block of the heap to another a block that stands for its target: `current->id`.
import { hasTag, type MemoryObject } from "../../ir/layout";
import type { DataType } from "../../ir/data-type";
import type { Leaf } from "../../execution/symbolic/state";
import { equal } from "../../execution/symbolic/terms/comparison";
import { ite } from "../../execution/symbolic/terms/logic";
import type { Term } from "../../execution/symbolic/terms/term";
import { isMadeUp, type MadeUpObject } from "../effects/objects";
import { exactOf, spreadsOf, type Abstract } from "../effects/values";
import { LARGEST_ELEMENT, type Holder } from "./abstract-heap";
import type { Modelling } from "./sequences";

export interface Pointer {
  readonly target: DataType;
  /** Where the static pass lets it point. */
  values(): Abstract;
  /** How the source writes its target: `job->`, or the name of a reference. */
  readonly root: string | undefined;
  /** For `this`, whose members, or a lambda's captures, go by their bare names. */
  readonly nameOfMember?: ((member: string) => string | undefined) | undefined;
}

/** The targets of the pointers that may be equal, in the order in which they were first used. */
interface Aliases {
  readonly holder: Holder;
  readonly type: DataType;
  readonly blocks: { readonly pointer: Term; readonly start: number }[];
}

/** Each is compared with all before it. */
const MOST_ALIASES = 4;

export class Pointees {
  private readonly pointers = new Map<Term, Pointer>();
  private readonly targets = new Map<Term, Term | undefined>();
  private readonly aliases: Aliases[] = [];

  /** `isOutOfRun` says whether a local belongs to a function that is not run, and so is known only through pointers. */
  constructor(
    private readonly modelling: Modelling,
    private readonly isOutOfRun: (local: MemoryObject) => boolean,
  ) {}

  note(value: Term, pointer: Pointer): void {
    if (value.variable) this.pointers.set(value, pointer);
  }

  /** An address, or a choice among several. */
  targetOf(value: Term): Term | undefined {
    const pointer = this.pointers.get(value);
    if (pointer && !this.targets.has(value)) this.targets.set(value, this.model(value, pointer));
    return this.targets.get(value);
  }

  private model(value: Term, pointer: Pointer): Term | undefined {
    const { heap, table } = this.modelling;
    const { target } = pointer;
    const values = pointer.values();
    // To use a null pointer is undefined, so one that has only one other value has that.
    const [only, ...others] = exactOf(values).filter((address) => address !== 0);
    if (only !== undefined && !isMadeUp(only) && others.length + spreadsOf(values).length === 0)
      return table.constant(only, 64);

    const objects = heap.objectsOf(values);
    // A variable or a module is mostly used under its own name too.
    const isAnonymous = (each: MemoryObject) =>
      !("global" in each) && (!(each as MadeUpObject).local || (isMadeUp(each.start) && this.isOutOfRun(each)));
    const isData =
      objects?.every(({ start, type }) => isMadeUp(start) || !hasTag(type, "object")) && target.kind !== "opaque";
    if (!objects?.every(isAnonymous) || !isData || target.size > LARGEST_ELEMENT) return undefined;
    const aliases = this.aliasesFor(objects, target);
    if (!aliases) return undefined;
    const { start } = heap.add(aliases.holder, {
      type: target,
      size: target.size,
      place: values,
      initial: (leaf) => this.initial(leaf, value, pointer),
    });
    const address = aliases.blocks.reduceRight(
      (rest, other) => ite(equal(value, other.pointer), table.constant(other.start, 64), rest),
      table.constant(start, 64),
    );
    aliases.blocks.push({ pointer: value, start });
    return address;
  }

  /** Two pointers to one class lead to the same object, or to two that do not overlap. */
  private aliasesFor(objects: readonly MemoryObject[], type: DataType): Aliases | undefined {
    const { heap } = this.modelling;
    const known = this.aliases.find(({ holder }) => objects.some(({ start }) => holder.owned.has(start)));
    if (known) {
      const fits = known.type === type && objects.every(({ start }) => known.holder.owned.has(start));
      return fits && known.blocks.length < MOST_ALIASES && !heap.hasApproximated(known.holder) ? known : undefined;
    }
    const holder = heap.hold(undefined, objects);
    if (holder) this.aliases.push({ holder, type, blocks: [] });
    return holder && this.aliases.at(-1);
  }

  private initial(leaf: Leaf, value: Term, { root, nameOfMember }: Pointer): Term {
    const { naming, unknowns, frames } = this.modelling;
    const { object, place } = leaf.family;
    const [first, ...rest] = place.path;
    if (nameOfMember && first?.kind === "field" && !first.owner.library)
      return unknowns.leaf(leaf, frames, {
        spelling: naming.spell(object, rest, nameOfMember(first.field.name), true),
      });
    const guard = root?.endsWith("->") ? value.name : undefined;
    return unknowns.leaf(leaf, frames, { spelling: naming.spell(object, place.path, root, true), guard });
  }
}

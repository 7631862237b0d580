// Takes a list for an array of nodes, each linked to its neighbours, on which the library's own code then runs.
import { TRUE } from "../../execution/symbolic/conditions/diagram";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { State, type Leaf } from "../../execution/symbolic/state";
import { addConstant, element } from "../../execution/symbolic/terms/arithmetic";
import { zeroExtend } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { ite } from "../../execution/symbolic/terms/logic";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";
import type { RecordType } from "../../ir/data-type";
import { hasTag, memberTagged, type MemoryObject } from "../../ir/layout";
import { isMadeUp } from "../effects/objects";
import { LARGEST_ELEMENT, UNBOUNDED, type Block, type Holder } from "./abstract-heap";
import { nodesOf } from "./nodes";
import { containerNames, wrapped, type Modelling } from "./sequences";

/** Where a link leads, from the node at an index or else from the sentinel. */
type Links = (leaf: Leaf, from?: Term) => Term;

export class Lists {
  private readonly models = new Map<number, Links | undefined>();
  /** With the size of a node's links. */
  private readonly blocks = new Map<Block, number>();

  constructor(
    private readonly modelling: Modelling,
    private readonly memory: SymbolicMemory,
  ) {}

  /** Undefined for a leaf that is no link of such a list's sentinel. */
  initial(leaf: Leaf): Term | undefined {
    const { address, family } = leaf;
    const [ring, link] = [family.place.path.at(-2), family.place.path.at(-1)];
    if (address === undefined || isMadeUp(address) || ring?.kind !== "field" || link?.kind !== "field")
      return undefined;
    if (!ring.field.tags.includes("ring") || !hasTag(ring.record, "sequence")) return undefined;
    const start = address - link.offset - ring.offset;
    if (!this.models.has(start)) this.models.set(start, this.model(ring.record, start));
    return this.models.get(start)?.(leaf);
  }

  holds({ blocks }: Holder): boolean {
    return blocks.some((block) => this.blocks.has(block));
  }

  /** Clears the links of a node that is freed, which would otherwise be compared. `bases` are where it may lie. */
  release(state: State, node: Term, bases: readonly Term[]): void {
    const blocks = bases.filter(isConstant).flatMap(({ value }) => this.modelling.heap.at(Number(value))?.block ?? []);
    const size = blocks[0] && this.blocks.get(blocks[0]);
    if (size !== undefined) this.memory.zero(state, node, size, {});
  }

  private model(record: RecordType, start: number): Links | undefined {
    const { processes, heap, naming, unknowns, frames, table } = this.modelling;
    const [ring, size] = [memberTagged(record, "ring")!, memberTagged(record, "size")];
    if (!size || !processes.analysis.store.mayChange(start + size.offset, 4)) return undefined;
    const found = nodesOf(this.modelling, record, start);
    if (!found || found.type.size > LARGEST_ELEMENT || this.isPointedInto(found.objects, start, record.size))
      return undefined;
    const { objects, type } = found;
    const holder = heap.hold({ start, end: start + record.size }, objects);
    if (!holder) return undefined;

    const count = zeroExtend(this.memory.read(new State(TRUE), this.memory.leafAt(start + size.offset)), 64);
    const sentinel = table.constant(start + ring.offset, 64);
    const links: Links = ({ family: { place } }, from) => {
      const last = place.path.at(-1);
      const isForward = last?.kind === "field" && last.field.tags.includes("link");
      const after = from ? wrapped(addConstant(from, 1)) : table.constant(0, 64);
      const isAtTheEnd = isForward ? equal(after, count) : equal(from ?? count, table.constant(0, 64));
      const index = isForward ? after : wrapped(addConstant(from ?? count, -1));
      return ite(isAtTheEnd, sentinel, element(table.constant(nodes.start, 64), index, type.size));
    };
    const value = memberTagged(type, "value")!;
    const { name, sizeKey } = containerNames(this.modelling, start + size.offset);
    const nodes: Block = heap.add(holder, {
      type,
      size: UNBOUNDED * type.size,
      place: processes.analysis.lattice.of(objects.map((each) => each.start)),
      index: wrapped,
      initial(leaf) {
        const { object, place } = leaf.family;
        if (place.offset < value.offset) return links(leaf, leaf.indices[0]);
        // Past the index and the node's value.
        const first =
          name === undefined ? undefined : naming.spell(object, place.path.slice(2), `${name}.front()`, true);
        const firstSpelling = first?.isWhole ? first.pieces : undefined;
        return unknowns.leaf(leaf, frames, { spelling: undefined, firstSpelling, guard: sizeKey });
      },
    });
    this.blocks.set(nodes, value.offset);
    return links;
  }

  /** An iterator that elaboration has stored holds a node's real address, which none of ours would equal. */
  private isPointedInto(nodes: readonly MemoryObject[], start: number, size: number): boolean {
    const { heap, processes } = this.modelling;
    const real = nodes.filter((node) => !isMadeUp(node.start));
    const isOwn = (at: number) =>
      [{ start, size }, ...real].some((each) => each.start <= at && at < each.start + each.size);
    if (real.length === 0) return false;
    return [...processes.analysis.store.pointers()].some(
      ([at, value]) => !isMadeUp(at) && !isOwn(at) && heap.objectsOf(value)?.some((each) => real.includes(each)),
    );
  }
}

// Takes a map or a set of integers for an array with a node, or none, for each key: `table.count(id)`, `table.at(id)`.
import type { DataType, RecordType } from "../../ir/data-type";
import { hasTag, memberTagged, type Extent } from "../../ir/layout";
import type { Scheduling } from "./scheduling";
import { RETURN, returning, type Reply, type Request } from "../../execution/symbolic/environment";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { isSigned } from "../../execution/symbolic/scalars";
import type { Leaf, State } from "../../execution/symbolic/state";
import { add, addConstant, subtract } from "../../execution/symbolic/terms/arithmetic";
import { extract, resize, zeroExtend } from "../../execution/symbolic/terms/bits";
import { equal } from "../../execution/symbolic/terms/comparison";
import { ite, not } from "../../execution/symbolic/terms/logic";
import { isConstant, type Term } from "../../execution/symbolic/terms/term";
import { isMadeUp, pointerOffsets } from "../effects/objects";
import { LARGEST_ELEMENT, UNBOUNDED } from "./abstract-heap";
import { nodesOf } from "./nodes";
import { containerNames, type Modelling } from "./sequences";

type Key = DataType & { kind: "scalar" };

interface Table {
  readonly header: Extent;
  readonly key: Key;
  readonly size: number;
  /** What stands for no node. */
  readonly end: Term;
  /** The address of the array that has a pointer for each key. */
  readonly entries: number;
  /** Where a node has its key. */
  readonly keyOffset: number;
  readonly needsDestructor: boolean;
  readonly isSorted: boolean;
}

const POINTER: DataType = { kind: "scalar", scalar: "ptr", id: 0, name: "void*", size: 8 };

const unchanged = (index: Term): Term => index;

/** Unlike `element`, it stays an index where that is a constant, which may be any number. */
const entryAt = (start: number, key: Term, stride: number): Term =>
  key.table.make("element", 64, [key.table.constant(start, 64), key], { value: BigInt(stride) });

/** Undefined unless each key is an integer that occurs once, and is compared as the library does. */
function keyOf(record: RecordType): Key | undefined {
  const [key, , ...functions] = record.typeArguments();
  const isStandard = (type: DataType) => type.kind === "record" && type.library && type.typeArguments()[0] === key;
  const isInteger = key?.kind === "scalar" && !key.enumerators && key.size <= 8 && "iu".includes(key.scalar[0]!);
  return isInteger && record.numberArguments[0] === 1n && functions.every(isStandard) ? key : undefined;
}

export class Tables {
  private readonly models = new Map<number, Table | undefined>();

  constructor(
    private readonly modelling: Modelling,
    private readonly memory: SymbolicMemory,
    private readonly scheduling: Scheduling,
  ) {}

  /** `runsUsersCode` is asked of a call that may destroy a value. */
  call({ target: { tags, owner }, args, state }: Request, runsUsersCode: () => boolean): Reply | undefined {
    const role = tags.find(
      (tag) => tag === "finds_key" || tag === "links_node" || tag === "erases_key" || tag === "erases_at",
    );
    const [self] = args;
    if (!role || !owner || !self || !isConstant(self) || isMadeUp(Number(self.value))) return undefined;
    const start = Number(self.value);
    if (!this.models.has(start)) this.models.set(start, this.model(owner, start));
    const table = this.models.get(start);
    if (!table || ((role === "erases_key" || role === "erases_at") && (table.needsDestructor || runsUsersCode())))
      return undefined;

    const { memory } = this;
    // An iterator starts with the pointer to its node.
    const operand = role === "erases_at" ? memory.load(state, args.at(-1)!, 8) : args.at(-1)!;
    const isNode = role === "links_node" || role === "erases_at";
    const given = memory.load(state, addConstant(operand, isNode ? table.keyOffset : 0), table.key.size);
    const key = resize(given, 64, isSigned(table.key.scalar));
    const entry = entryAt(table.entries, key, 8);
    if (role === "finds_key") return returning(memory.load(state, entry, 8));
    const size = self.table.constant(table.size, 64);
    if (role === "links_node") {
      memory.store(state, entry, operand);
      memory.store(state, size, add(memory.load(state, size, 4), self.table.constant(1, 32)));
      this.relink(state, table);
      // In which order they are walked through may depend on that in which they came.
      if (!table.isSorted) this.scheduling.extend(state, `keys ${start}`, [key]);
      return RETURN;
    }
    const isThere = not(equal(memory.load(state, entry, 8), table.end));
    memory.store(state, entry, table.end);
    memory.store(state, size, subtract(memory.load(state, size, 4), zeroExtend(isThere, 32)));
    this.relink(state, table);
    if (role === "erases_key") return returning(zeroExtend(isThere, 64));
    const links = memory.contents(state, table.header.start, table.size);
    memory.store(state, args[1]!, self.table.opaque("next node", 64, [links, key]));
    return RETURN;
  }

  /** How the nodes are linked is no longer known, and is another unknown after each change. */
  private relink(state: State, { header, size }: Table): void {
    const { memory } = this;
    const cause = this.modelling.table.opaque("relinked", 64, []);
    memory.havoc(state, header.start, size, cause);
    if (size + 4 < header.end) memory.havoc(state, size + 4, header.end, cause);
  }

  private model(record: RecordType, start: number): Table | undefined {
    const { processes, heap, naming, unknowns, frames, table } = this.modelling;
    const [key, ring, size] = [keyOf(record), memberTagged(record, "ring"), memberTagged(record, "size")];
    if (!key || !ring || !size || !processes.analysis.store.mayChange(start + size.offset, 4)) return undefined;
    const found = nodesOf(this.modelling, record, start);
    if (!found || found.type.size > LARGEST_ELEMENT) return undefined;
    const { objects: owned, type: node } = found;
    const header = { start, end: start + record.size };
    const holder = heap.hold(header, owned);
    if (!holder) return undefined;

    const value = memberTagged(node, "value")!;
    const { name } = containerNames(this.modelling, start + size.offset);
    const spelling = name === undefined ? undefined : [`${name}.count(`, ")"];
    const count = unknowns.variable(`count ${start}`, { width: 1, reading: "bool" }, spelling);
    const offsetOf = ({ family }: Leaf): number => family.start - family.object.start;
    const nodes = heap.add(holder, {
      type: node,
      size: UNBOUNDED * node.size,
      index: unchanged,
      holds: (leaf) => offsetOf(leaf) >= value.offset,
      initial(leaf) {
        if (offsetOf(leaf) === value.offset) return extract(leaf.indices[0]!, 0, key.size * 8);
        // Past the index, the node's value and the pair's `second`.
        const rest = naming.spell(leaf.family.object, leaf.family.place.path.slice(3), ")", true);
        const isNamed = name !== undefined && rest?.isWhole;
        const pieces = isNamed ? { ...rest, pieces: [`${name}.at(`, ...rest.pieces] } : undefined;
        return unknowns.leaf(leaf, frames, { spelling: pieces, guard: count.key });
      },
    });
    const end = table.constant(start + ring.offset, 64);
    const entries = heap.add(holder, {
      type: POINTER,
      size: UNBOUNDED * 8,
      index: unchanged,
      initial: ({ indices }) => ite(table.variable(count, indices), entryAt(nodes.start, indices[0]!, node.size), end),
    });
    const parts = value.field.type.kind === "record" ? value.field.type.typeArguments() : [];
    const needsDestructor = parts.some((part) => part.kind !== "pointer" && pointerOffsets(part).length > 0);
    const keyOffset = value.offset;
    return {
      header,
      key,
      size: start + size.offset,
      end,
      entries: entries.start,
      keyOffset,
      needsDestructor,
      isSorted: hasTag(record, "ordered"),
    };
  }
}

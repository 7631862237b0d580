// Evaluates the IR's value trees over what the static pass knows, and notes the memory that they touch.
import { SCALAR_BYTES, type VirtualTable } from "../../ir/data-type";
import { applyBinary, applyComparison, applyUnary } from "../../ir/folding";
import type { Access, Global, Program, Slot, Value } from "../../ir/ir";
import { Halt } from "../../execution/outcome";
import type { Effect, EffectKind, Gap } from "./effect";
import { ADDRESS_WORK } from "./budget";
import type { Context, StepFacts } from "./context";
import { isInterchangeable } from "./function-facts";
import type { Objects } from "./objects";
import type { Store } from "./store";
import { ANY, exactOf, isMethodSet, NOTHING, spreadsOf, type Abstract, type Lattice, fitted } from "./values";

/** The step that is being analysed. */
export interface Here {
  readonly context: Context;
  readonly facts: StepFacts;
}

export const LOST_POINTER: Gap = { reason: "the target of a pointer is not known", node: undefined };

export class Evaluation {
  /** All that any step may touch, the library's bookkeeping too. */
  readonly accesses: Effect[] = [];
  /** The pointers that were turned into numbers, and so may come back from any. */
  private readonly exposed: number;
  private readonly extents = new Map<Abstract, { kind: EffectKind; size: number | undefined; extents: Effect[] }[]>();

  constructor(
    readonly program: Program,
    readonly lattice: Lattice,
    readonly objects: Objects,
    readonly store: Store,
  ) {
    this.exposed = objects.make("exposed pointers", undefined, true).start;
  }

  value(value: Value, here: Here): Abstract {
    const { objects, store, lattice } = this;
    switch (value.op) {
      case "const":
        if (value.type === "ptr") return Number(value.value);
        return typeof value.value === "number" && value.type[0] !== "f" ? value.value : fitted(value.value, value.type);
      case "register": {
        const known = here.context.registers[value.index]!;
        return known === NOTHING && value.type !== "ptr" ? ANY : known;
      }
      case "slot":
        return this.slot(here.context, value.slot);
      case "global":
        return this.global(value.global, here);
      case "function":
        return value.target.id;
      case "load": {
        const pointer = this.value(value.address, here);
        const size = SCALAR_BYTES[value.type];
        this.touch("read", pointer, size, value, here);
        if (value.type === "ptr") return store.loadPointer(pointer, here.context);
        return store.loadNumber(pointer, value.type, size, here.context);
      }
      case "offset":
        return objects.moved(this.value(value.base, here), value.bytes);
      case "element": {
        const [base, index] = [this.value(value.base, here), this.value(value.index, here)];
        const size = Math.abs(value.stride);
        if (typeof index === "number") return objects.moved(base, index * value.stride, size);
        return objects.indexed(base, size, value.stride > 0 ? value.length : undefined);
      }
      case "unary": {
        const operand = this.value(value.operand, here);
        return typeof operand === "number" ? fitted(applyUnary(value.type, value.operator, operand), value.type) : ANY;
      }
      case "binary": {
        const [a, b] = [this.value(value.left, here), this.value(value.right, here)];
        if (isMethodSet(a) && value.operator === "add" && value.right.op === "const") {
          const adjust = Number(BigInt.asIntN(64, BigInt(value.right.value)));
          return lattice.of(a.exact.map((method) => method && method + adjust));
        }
        if (typeof a !== "number" || typeof b !== "number") return ANY;
        return fitted(applyBinary(value.type, value.operator, a, b), value.type);
      }
      case "compare": {
        const [a, b] = [this.value(value.left, here), this.value(value.right, here)];
        if (value.left.type === "ptr") return this.comparePointers(value.operator, a, b);
        return typeof a === "number" && typeof b === "number" ? applyComparison(value.operator, a, b) : ANY;
      }
      case "convert":
        return this.convert(value, this.value(value.operand, here), here);
      case "select": {
        const condition = this.value(value.condition, here);
        if (typeof condition === "number") return this.value(condition ? value.whenTrue : value.whenFalse, here);
        const [a, b] = [this.value(value.whenTrue, here), this.value(value.whenFalse, here)];
        return lattice.joinAs(value.type, a, b);
      }
      case "dynamicCast": {
        const object = this.value(value.object, here);
        const casts = this.dynamicObjects(object, here).map(({ address, table }) => {
          const offset = table.offsetOf(value.target);
          return offset === undefined ? 0 : objects.moved(address, offset);
        });
        return lattice.joinAll(exactOf(object).includes(0) ? [0, ...casts] : casts);
      }
      case "dynamicType":
        return lattice.of(
          this.dynamicObjects(this.value(value.object, here), here).map(({ table }) => table.dynamicType.id),
        );
    }
  }

  /** Each polymorphic object that a pointer may point to, with each table that it may have. */
  dynamicObjects(pointer: Abstract, { context }: Here): { address: number; table: VirtualTable }[] {
    return this.lattice.addressesOf(pointer).flatMap((address) =>
      exactOf(this.store.loadPointer(address, context)).flatMap((id) => {
        const table = id === 0 ? undefined : this.program.tableById(id);
        return table ? [{ address, table }] : [];
      }),
    );
  }

  /** Notes an access of `size` bytes; where that is undefined, of all that the pointer can reach by arithmetic. */
  touch(kind: EffectKind, pointer: Abstract, size: number | undefined, access: Access, { facts }: Here): void {
    if (pointer === ANY) facts.gap = LOST_POINTER;
    const extents = this.extentsOf(kind, pointer, size);
    if (!access.quiet && extents.length > 0) facts.touches.push({ extents, site: access.site });
  }

  /** The same list for the same access, without the library's bookkeeping. */
  private extentsOf(kind: EffectKind, pointer: Abstract, size: number | undefined): readonly Effect[] {
    let known = this.extents.get(pointer);
    if (!known) this.extents.set(pointer, (known = []));
    for (const each of known) if (each.kind === kind && each.size === size) return each.extents;

    const { objects, store } = this;
    this.lattice.budget.spend((exactOf(pointer).length + spreadsOf(pointer).length) * ADDRESS_WORK);
    const extents: Effect[] = [];
    const add = (effect: Effect) => {
      this.accesses.push(effect);
      if (!objects.isBookkeeping(effect.start)) extents.push(effect);
    };
    const changes = kind === "write";
    for (const start of exactOf(pointer)) {
      if (start === objects.text || !objects.at(start)) continue;
      const made = objects.madeUpAt(start);
      const end = Math.min(start + (size ?? objects.bytesFrom(start)), made ? made.start + made.size : Infinity);
      if (changes) store.noteChange(start, end);
      add({ kind, start, end, site: undefined, comb: undefined });
    }
    for (const spread of spreadsOf(pointer)) {
      const { start, stride } = spread;
      const last = spread.end - 1 - ((spread.end - 1 - start) % stride);
      const end = last + (size ?? objects.bytesFrom(last));
      const comb = size !== undefined && size < stride ? { stride, size } : undefined;
      if (changes && !comb) store.noteChange(start, end);
      if (changes && comb) store.noteChanges({ start, end, ...comb });
      add({ kind, start, end, site: undefined, comb });
    }
    known.push({ kind, size, extents });
    return extents;
  }

  slot(context: Context, slot: Slot): number {
    if (context.resumed) return context.resumed.base + slot.offset;
    if (isInterchangeable(slot, context.target)) {
      return this.objects.make(`any ${slot.type.id}`, slot.type, false, { name: undefined }).start;
    }
    return this.objects.make(`${context.id} ${slot.offset}`, slot.type, false, slot).start;
  }

  private global(global: Global, { facts }: Here): Abstract {
    if (global.bytes) return this.objects.text;
    try {
      return this.objects.concrete.machine.addressOf(global);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      facts.gap = { reason: `the initialiser of ${global.name} could not be run`, node: undefined };
      return NOTHING;
    }
  }

  /** Two pointers are known to be equal only in the machine's own memory: a made-up object stands for many. */
  private comparePointers(operator: string, a: Abstract, b: Abstract): Abstract {
    if ((operator !== "eq" && operator !== "ne") || typeof a !== "number" || typeof b !== "number") return ANY;
    const isMany = (address: number): boolean => this.objects.madeUpAt(address) !== undefined;
    if (a !== 0 && b !== 0 && (isMany(a) || isMany(b))) return ANY;
    return +((a === b) === (operator === "eq"));
  }

  private convert(value: Value & { op: "convert" }, operand: Abstract, { context }: Here): Abstract {
    const from = value.operand.type;
    if (from === value.type) return operand;
    if (value.operand.op === "function") return this.lattice.of([0, value.operand.target.id]);
    if (isMethodSet(operand) && from !== "ptr" && value.type.endsWith("64")) return operand;
    if (value.type === "ptr")
      return typeof operand === "number" ? operand : this.store.loadPointer(this.exposed, context);
    if (from !== "ptr") return typeof operand === "number" ? fitted(operand, value.type) : ANY;
    if (value.type === "bool") return typeof operand === "number" ? +(operand !== 0) : ANY;
    // The library turns pointers into numbers only to subtract, order, hash and print them.
    if (!context.target.library) this.store.storePointer(this.exposed, this.objects.indexed(operand, 1, undefined));
    return ANY;
  }
}

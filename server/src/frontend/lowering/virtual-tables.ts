// The tables behind virtual calls, virtual bases and `dynamic_cast`.
import type { PlacedTable, RecordType, VirtualMethod, VirtualTable } from "../../ir/data-type";
import { rolesOf } from "../semantics/model/roles";
import { virtualBases } from "../semantics/classes/class-body";
import { isDynamic } from "../semantics/classes/layout";
import { finalOverrider, isPure, subobjectsOf, wholeObjectMarker, type Subobject } from "../semantics/classes/virtuals";
import type { ClassEntity, FunctionEntity } from "../semantics/model/entities";
import { qualifiedName } from "../semantics/model/type-names";
import { covariantThunk } from "../semantics/statements/thunks";
import type { Lowerer } from "./lowerer";
import { Cell, Memos } from "../../base/queries";
import type { IrFunction } from "../../ir/ir";
import { used } from "../semantics/model/tracking";
import { Registry } from "./registry";

/** Answers that are worked out later, as part of the query that made their table. */
function onDemand<K extends object, V>(known: WeakMap<K, V>, compute: (key: K) => V): (key: K) => V {
  const cell = Cell.running!;
  return (key) => {
    if (!known.has(key))
      known.set(
        key,
        cell.run(() => compute(key)),
      );
    return known.get(key) as V;
  };
}

type Overrider = ReturnType<VirtualTable["dispatch"]>;

interface Table extends VirtualTable {
  readonly dispatched: WeakMap<VirtualMethod, Overrider>;
}

export class VirtualTables {
  readonly all = new Registry<Table>();
  private methodCount = 0;
  private readonly methods = new Memos<FunctionEntity, VirtualMethod>();
  private readonly declarations = new WeakMap<VirtualMethod, FunctionEntity>();
  private readonly placed = new Memos<Subobject, readonly PlacedTable[]>();

  constructor(private readonly lowerer: Lowerer) {}

  method(fn: FunctionEntity): VirtualMethod {
    return this.methods.get(fn, () => {
      const method = { id: ++this.methodCount, name: qualifiedName(used(fn)), tags: rolesOf(fn) };
      this.declarations.set(method, fn);
      return method;
    });
  }

  ofComplete(entity: ClassEntity): readonly PlacedTable[] {
    const whole = subobjectsOf(entity);
    return this.within(whole, whole);
  }

  /** Those that some table has been asked for. */
  knownOverriders(method: VirtualMethod): IrFunction[] {
    return [...this.all.current()].flatMap(({ dispatched }) => {
      const overrider = dispatched.get(method);
      return (overrider && this.lowerer.functions.get(overrider.target)) ?? [];
    });
  }

  /** The tables of the object `complete` while `whole`, which lies within it or is all of it, is its dynamic type. */
  private within(complete: Subobject, whole: Subobject): readonly PlacedTable[] {
    return this.placed.get(whole, () => {
      used(complete.entity);
      const offsets = new Set(whole.parts.filter(({ entity }) => isDynamic(entity)).map(({ offset }) => offset));
      return [...offsets].map((offset) => ({
        offset,
        table: this.all.own((id) => this.newTable(id, complete, whole, offset)),
      }));
    });
  }

  private newTable(id: number, complete: Subobject, whole: Subobject, offset: number): Table {
    const { lowerer } = this;
    const here = (root: Subobject, entity: ClassEntity): Subobject | undefined =>
      root.parts.find((part) => part.offset === offset && part.entity === entity);
    const dispatched = new WeakMap<VirtualMethod, Overrider>();
    return {
      id,
      dispatched,
      dynamicType: lowerer.types.record(whole.entity),
      dispatch: onDemand(dispatched, (method: VirtualMethod) => {
        const declared = this.declarations.get(method)!;
        const part = here(whole, declared.owner!);
        const overrider = part && finalOverrider(whole, part, declared);
        if (!overrider) return undefined;
        const isAbstract = isPure(overrider.fn) && overrider.fn.role !== "destructor";
        if (isAbstract && whole !== complete) return undefined;
        return {
          target: lowerer.functionOf(covariantThunk(overrider.fn, declared)).id,
          adjust: overrider.owner.offset - offset,
          isAbstract,
        };
      }),
      offsetOf: onDemand(new WeakMap(), (type: RecordType) => {
        const entity = lowerer.types.entityOf(type);
        if (entity === wholeObjectMarker(lowerer.world)) return whole.offset - offset;
        // While a base is built, the table at its address may still be that of an earlier base.
        const candidates = [
          ...whole.parts,
          ...complete.parts
            .filter((part) => part.offset === offset)
            .flatMap((part) => (whole === complete ? [] : virtualPartsOf(part))),
        ];
        const matches = candidates.filter((part) => part.entity === entity);
        const target = matches.find((part) => part.parts.some((inner) => inner.offset === offset)) ?? matches[0];
        return target && target.offset - offset;
      }),
      during: onDemand(new WeakMap(), (type: RecordType): readonly PlacedTable[] => {
        const part = here(complete, lowerer.types.entityOf(type));
        if (!part) return type.tables();
        return this.within(complete, part).map((placed) => ({ offset: placed.offset - offset, table: placed.table }));
      }),
    };
  }
}

function virtualPartsOf(part: Subobject): Subobject[] {
  const shared = virtualBases(part.entity);
  return part.parts.filter(({ entity }) => shared.includes(entity));
}

// The tables behind virtual calls, virtual bases and `dynamic_cast`.
import type { PlacedTable, RecordType, VirtualMethod, VirtualTable } from "../../ir/data-type";
import { rolesOf } from "../semantics/model/roles";
import { virtualBases } from "../semantics/classes/class-body";
import { isDynamic } from "../semantics/classes/layout";
import { finalOverrider, isPure, subobjectsOf, wholeObjectMarker, type Subobject } from "../semantics/classes/virtuals";
import type { ClassEntity, FunctionEntity } from "../semantics/model/entities";
import { qualifiedName } from "../semantics/model/type-names";
import { covariantThunk } from "../semantics/statements/thunks";
import type { Linker } from "./linker";

function memoised<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

export class VirtualTables {
  private readonly byId: (VirtualTable | undefined)[] = [undefined];
  private readonly methods: FunctionEntity[] = [];

  constructor(private readonly linker: Linker) {}

  readonly method = memoised((fn: FunctionEntity): VirtualMethod => ({
    id: this.methods.push(fn),
    name: qualifiedName(fn),
    tags: rolesOf(fn),
  }));

  /** The tables of an object while `whole`, which lies within it or is all of it, is its dynamic type. */
  private readonly within = memoised((whole: Subobject): readonly PlacedTable[] => {
    const offsets = new Set(whole.parts.filter(({ entity }) => isDynamic(entity)).map(({ offset }) => offset));
    return [...offsets].map((offset) => ({ offset, table: this.newTable(whole, offset) }));
  });

  /** For each part of a complete object, that object. */
  private readonly completeOf = new Map<Subobject, Subobject>();

  ofComplete(entity: ClassEntity): readonly PlacedTable[] {
    const whole = subobjectsOf(entity);
    for (const part of whole.parts) this.completeOf.set(part, whole);
    return this.within(whole);
  }

  withId(id: number): VirtualTable | undefined {
    return this.byId[id];
  }

  private newTable(whole: Subobject, offset: number): VirtualTable {
    const { linker } = this;
    const here = (root: Subobject, entity: ClassEntity): Subobject | undefined =>
      root.parts.find((part) => part.offset === offset && part.entity === entity);
    const complete = this.completeOf.get(whole)!;
    const table: VirtualTable = {
      id: this.byId.length,
      dynamicType: linker.types.record(whole.entity),
      dispatch: memoised((method: VirtualMethod) => {
        const declared = this.methods[method.id - 1]!;
        const part = here(whole, declared.owner!);
        const overrider = part && finalOverrider(whole, part, declared);
        if (!overrider || (isPure(overrider.fn) && overrider.fn.role !== "destructor")) return undefined;
        return {
          target: linker.functionOf(covariantThunk(overrider.fn, declared)).id,
          adjust: overrider.owner.offset - offset,
        };
      }),
      offsetOf: memoised((type: RecordType) => {
        const entity = linker.types.entityOf(type);
        if (entity === wholeObjectMarker(linker.world)) return whole.offset - offset;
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
      during: memoised((type: RecordType) => {
        const part = here(complete, linker.types.entityOf(type));
        if (!part) return type.tables();
        return this.within(part).map((placed) => ({ offset: placed.offset - offset, table: placed.table }));
      }),
    };
    this.byId.push(table);
    return table;
  }
}

function virtualPartsOf(part: Subobject): Subobject[] {
  const shared = virtualBases(part.entity);
  return part.parts.filter(({ entity }) => shared.includes(entity));
}

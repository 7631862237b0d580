// Describes C++ types to the engines.
import type { DataField, DataType, RecordType } from "../../ir/data-type";
import { CLASS_ROLES, rolesAmong, VARIABLE_ROLES } from "../../model/roles";
import { allBases, bodyOf, classTags, isComplete, isUnion } from "../semantics/classes/class-body";
import { offsetInComplete, placeOf, sizeOf } from "../semantics/classes/layout";
import type { ClassEntity } from "../semantics/model/entities";
import { tentatively } from "../semantics/model/errors";
import { typeName } from "../semantics/model/type-names";
import { flattened, isScalar, isType, pointerTo, type Type } from "../semantics/model/types";
import { enumeratorValue } from "../semantics/names/enums";
import { fieldType } from "../semantics/names/variables";
import { shortTypeName } from "../semantics/templates/short-names";
import { scalarOf } from "./values";
import { type Cell, Memos } from "../../base/queries";
import { dependOnParts } from "../semantics/model/tracking";
import type { Lowerer } from "./lowerer";
import { Registry } from "./registry";

function once<T>(compute: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** Names and sizes are worked out on demand: most are never asked for, and a pointer's target may be incomplete. */
class Described {
  private knownName: string | undefined;
  private knownSize: number | undefined;

  constructor(
    readonly id: number,
    private readonly type: Type,
    /** What is worked out later counts as part of this query too. */
    readonly cell: Cell,
  ) {}

  get name(): string {
    return (this.knownName ??= typeName(this.type));
  }

  get size(): number {
    return (this.knownSize ??= this.cell.run(() => tentatively(() => sizeOf(this.type))) ?? 0);
  }
}

export class DataTypes {
  readonly all = new Registry<DataType>((type) => this.lowerer.noteDropped("types", type));
  private readonly known = new Memos<Type, DataType>();
  private readonly entities = new WeakMap<RecordType, ClassEntity>();

  constructor(private readonly lowerer: Lowerer) {}

  of(qualified: Type): DataType {
    const type = qualified.kind === "reference" ? pointerTo(qualified.target) : qualified.plain;
    const memo = this.known.memo(type);
    return (
      memo.value ??
      memo.get(() => {
        dependOnParts(type);
        return this.all.own((id) => this.describe(type, new Described(id, type, memo)));
      })
    );
  }

  record(entity: ClassEntity): RecordType {
    return this.of(entity.type) as RecordType;
  }

  entityOf(record: RecordType): ClassEntity {
    return this.entities.get(record)!;
  }

  private describe(type: Type, base: Described): DataType {
    if (type.kind === "class") return this.describeClass(type.entity, base);
    if (type.kind === "pointer")
      return Object.assign(base, { kind: "pointer", target: () => this.of(type.target) } as const);
    if (type.kind === "array")
      return Object.assign(base, { kind: "array", element: this.of(type.element), length: type.length ?? 0 } as const);
    if (!isScalar(type)) return Object.assign(base, { kind: "opaque" } as const);
    const owner = type.kind === "enum" ? type.entity : undefined;
    const enumerators = owner?.enumerators.map((each) => ({
      name: owner.scoped ? `${owner.name}::${each.name}` : each.name,
      value: enumeratorValue(each),
    }));
    return Object.assign(base, { kind: "scalar", scalar: scalarOf(type), enumerators } as const);
  }

  private fieldsOf(entity: ClassEntity): DataField[] {
    return bodyOf(entity).fields.map((field) => {
      const type = fieldType(field);
      const isReference = type.kind === "reference";
      const tags = rolesAmong(VARIABLE_ROLES, field.declaration?.tags);
      return {
        name: field.name,
        ...placeOf(field),
        type: this.of(type),
        isConst: type.isConst || isReference,
        isReference,
        tags,
        declaration: field.node,
      };
    });
  }

  private describeClass(entity: ClassEntity, base: Described): RecordType {
    const orNone = <T>(list: () => readonly T[]): (() => readonly T[]) =>
      once(() => base.cell.run(() => tentatively(list)) ?? []);
    const definition = isComplete(entity) ? entity.definition : undefined;
    const typeArguments = flattened(entity.args ?? []).filter(isType);
    const record: RecordType = Object.assign(base, {
      kind: "record",
      simpleName: entity.name,
      shortName: once(() => shortTypeName(entity.type)),
      isUnion: isUnion(entity),
      library: (definition?.scope ?? entity.scope).library,
      tags: rolesAmong(CLASS_ROLES, classTags(entity)),
      declaration: definition && (definition.node.name ?? definition.node),
      // Like a pointer's target they are no part of it, and may be replaced while it stays.
      typeArguments: () => tentatively(() => typeArguments.map((arg) => this.of(arg))) ?? [],
      numberArguments: flattened(entity.args ?? []).flatMap((arg) => (arg.kind === "value" ? arg.value : [])),
      fields: orNone(() => this.fieldsOf(entity)),
      bases: orNone(() =>
        allBases(entity).map((each) => ({ type: this.record(each), offset: offsetInComplete(entity, each) })),
      ),
      tables: orNone(() => this.lowerer.tables.ofComplete(entity)),
    } as const);
    this.entities.set(record, entity);
    return record;
  }
}

// What the engines know of C++ types: their layout in memory, and dynamic dispatch.
import type { ClassRole, FunctionRole, VariableRole } from "../model/roles";
import type { Node } from "../frontend/syntax/ast";

/** Little-endian and LP64. A `ptr` takes 8 bytes, `long double` is an `f64` in 16, and a `bool` is 0 or 1. */
export type Scalar =
  "bool" | "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "i64" | "u64" | "i128" | "u128" | "f32" | "f64" | "ptr";

export const SCALAR_BYTES: Readonly<Record<Scalar, number>> = {
  bool: 1,
  i8: 1,
  u8: 1,
  i16: 2,
  u16: 2,
  i32: 4,
  u32: 4,
  i64: 8,
  u64: 8,
  i128: 16,
  u128: 16,
  f32: 4,
  f64: 8,
  ptr: 8,
};

interface Described {
  /** Never 0. The value of `__dl_type_of<T>()`. */
  readonly id: number;
  /** As one would write it, with namespaces. */
  readonly name: string;
  readonly size: number;
}

export interface DataField {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly offset: number;
  readonly type: DataType;
  /** A bit-field, within the scalar at `offset`. */
  readonly bits?: { readonly shift: number; readonly width: number };
  /** Also true of references, which are pointers here. */
  readonly isConst: boolean;
  readonly isReference: boolean;
  readonly tags: readonly VariableRole[];
  readonly declaration: Node;
}

export interface RecordType extends Described {
  readonly kind: "record";
  /** The name without scope and template arguments. */
  readonly simpleName: string;
  /** As its user would write it: no namespaces, and no template arguments that are the default. */
  shortName(): string;
  readonly isUnion: boolean;
  readonly library: boolean;
  readonly tags: readonly ClassRole[];
  readonly declaration: Node | undefined;
  /** The template arguments that are types. */
  typeArguments(): readonly DataType[];
  /** Those that are numbers. */
  readonly numberArguments: readonly bigint[];
  /** Its own fields. */
  fields(): readonly DataField[];
  /** Every base, direct or not, at its offset in a complete object. */
  bases(): readonly { readonly type: RecordType; readonly offset: number }[];
  /** Where a complete object holds a `VirtualTable` id, each in 8 bytes, and which. */
  tables(): readonly PlacedTable[];
}

/** Unqualified and interned: one object for one type. */
export type DataType =
  | RecordType
  | (Described &
      (
        | { readonly kind: "scalar"; readonly scalar: Scalar; readonly enumerators?: readonly Enumerator[] }
        | { readonly kind: "pointer"; target(): DataType }
        | { readonly kind: "array"; readonly element: DataType; readonly length: number }
        /** `void`, a function, or a type from a header that is missing. */
        | { readonly kind: "opaque" }
      ));

export interface Enumerator {
  /** Qualified by its enumeration where that is scoped. */
  readonly name: string;
  readonly value: bigint;
}

export interface VirtualMethod {
  readonly id: number;
  readonly name: string;
  readonly tags: readonly FunctionRole[];
}

export interface PlacedTable {
  readonly offset: number;
  readonly table: VirtualTable;
}

export interface Dispatch {
  readonly target: number;
  readonly adjust: number;
  /** It is pure virtual. Only an argument that we made up is a complete object of such a class. */
  readonly isAbstract: boolean;
}

/** Describes one polymorphic subobject, whose first `ptr` holds this id. All offsets are from that subobject. */
export interface VirtualTable {
  readonly id: number;
  readonly dynamicType: RecordType;
  /** The final overrider by function id, and what to add to `this`; undefined where it is pure. */
  dispatch(method: VirtualMethod): Dispatch | undefined;
  /** The offset of a virtual base, or of the target of a `dynamic_cast`; undefined where the object is none. */
  offsetOf(type: RecordType): number | undefined;
  /** The tables to write while the constructor or destructor of `type`, which is this subobject, runs. */
  during(type: RecordType): readonly PlacedTable[];
}

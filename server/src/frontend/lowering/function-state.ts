// What is known while one function is lowered, and the places that its expressions read and write.
import type { Scalar } from "../../ir/data-type";
import { SCALAR_BYTES } from "../../ir/data-type";
import { GAP_BYTES, type IrFunction, isSiteless, type Site, type Value } from "../../ir/ir";
import { alignOf, type FieldPlace } from "../semantics/classes/layout";
import type { Variable } from "../semantics/model/entities";
import type { Scope } from "../semantics/model/scope";
import type { Expr } from "../semantics/model/tree";
import type { Type } from "../semantics/model/types";
import type { Node } from "../syntax/ast";
import { Cleanups } from "./cleanups";
import { GraphBuilder, type RegisterValue } from "./graph-builder";
import type { Lowerer } from "./lowerer";
import type { Flow } from "./lower-statements";
import { subjectOf } from "./subjects";
import { binary, constantOf, convert } from "./values";

export interface MemoryPlace {
  readonly kind: "memory";
  readonly address: Value;
  readonly bits?: FieldPlace["bits"];
  readonly quiet?: boolean | undefined;
}

export type Place =
  MemoryPlace | { readonly kind: "register"; readonly register: RegisterValue; readonly variable: Variable };

export const inMemory = (address: Value, quiet?: boolean): MemoryPlace => ({ kind: "memory", address, quiet });

const unsignedLike = (type: Scalar): Scalar => (SCALAR_BYTES[type] > 4 ? "u64" : "u32");

export class FunctionState {
  readonly graph = new GraphBuilder();
  readonly cleanups = new Cleanups(this.graph, () => {
    this.callRuntime("__dl_resume", []);
  });
  /** For a reference, and for a class that was passed in, the place of what it refers to. */
  readonly locals = new Map<Variable, Place>();
  self: Value | undefined;
  resultAddress: Value | undefined;
  variadicArguments: Value | undefined;
  /** What `current` and `operand` stand for within a compound assignment. */
  update: { readonly current: Value; readonly operand: Value | undefined } | undefined;
  statement: Node | undefined;
  /** Set when a local that was given a register turns out to need an address, so that lowering starts again. */
  mustRestart = false;
  private readonly quiet: boolean;

  constructor(
    readonly lowerer: Lowerer,
    readonly fn: IrFunction,
    readonly scope: Scope,
    /** The scalar locals whose address is taken. */
    readonly addressed: Set<Variable>,
    readonly flow: Flow,
  ) {
    this.quiet = fn.tags.includes("quiet");
  }

  /** Undefined in the library and in dependencies. */
  siteAt(node: Node, subject: { node: Node; name: string } = { node, name: "" }): Site | undefined {
    if (isSiteless(this.fn) || node.at.library) return undefined;
    return this.lowerer.newSite({
      node,
      subject: subject.node,
      name: subject.name,
      statement: this.statement ?? node,
      owner: this.fn,
    });
  }

  siteOf(expr: Expr | undefined): Site | undefined {
    return isSiteless(this.fn) || !expr ? undefined : this.siteAt(expr.node, subjectOf(expr));
  }

  isQuiet(place: MemoryPlace): true | undefined {
    return this.quiet || place.quiet === true || undefined;
  }

  idOf(type: Type): Value {
    const idOf = this.lowerer.types.of(type);
    return { op: "const", type: "ptr", value: idOf.id, idOf };
  }

  newTemporary(type: Type, name?: string, declaration?: Node): Value {
    const gap = name === undefined || isSiteless(this.fn) ? 0 : GAP_BYTES;
    return this.graph.newSlot(this.lowerer.types.of(type), alignOf(type), name, declaration, gap);
  }

  /** Notes that nothing has written a local or a temporary of the user's yet. */
  noteUnwritten(place: Place, type: Type): void {
    if (isSiteless(this.fn)) return;
    const dataType = this.lowerer.types.of(type);
    if (place.kind === "memory") return this.graph.noteFresh({ kind: "local", address: place.address, type: dataType });
    const { register, variable } = place;
    const { name, node: declaration } = variable;
    if (name)
      this.graph.noteFresh({
        kind: "register",
        register: register.index,
        type: register.type,
        dataType,
        name,
        declaration,
      });
  }

  addressOf(place: Place): Value {
    if (place.kind === "memory") return place.address;
    this.addressed.add(place.variable);
    this.mustRestart = true;
    return constantOf("ptr", 0);
  }

  /** The same place, whatever runs later. */
  pinned(place: Place): Place {
    return place.kind === "memory" ? { ...place, address: this.graph.stable(place.address) } : place;
  }

  read(place: Place, type: Scalar, expr?: Expr): Value {
    if (place.kind === "register") return convert(place.register, type);
    const unit: Value = {
      op: "load",
      type: place.bits && type === "bool" ? "u8" : type,
      address: place.address,
      site: this.siteOf(expr),
      quiet: this.isQuiet(place),
    };
    if (!place.bits) return unit;
    // Shifting the field to the top and back extends its sign as its type asks.
    const wide = unsignedLike(type);
    const spare = SCALAR_BYTES[wide] * 8 - place.bits.width;
    const top = binary("shl", convert(unit, wide), constantOf("i32", spare - place.bits.shift));
    const extended = type.startsWith("i") ? convert(top, wide === "u64" ? "i64" : "i32") : top;
    return convert(binary("shr", extended, constantOf("i32", spare)), type);
  }

  write(place: Place, value: Value, expr?: Expr): void {
    if (place.kind === "register") {
      this.graph.assign(place.register, convert(value, place.register.type));
      return;
    }
    let stored = value;
    if (place.bits) {
      const unit = value.type === "bool" ? "u8" : value.type;
      const wide = unsignedLike(unit);
      const mask = ((1n << BigInt(place.bits.width)) - 1n) << BigInt(place.bits.shift);
      const others = binary(
        "and",
        convert(this.read(inMemory(place.address, place.quiet), unit, expr), wide),
        constantOf(wide, ~mask),
      );
      const own = binary(
        "and",
        binary("shl", convert(value, wide), constantOf("i32", place.bits.shift)),
        constantOf(wide, mask),
      );
      stored = convert(binary("or", others, own), unit);
    }
    this.graph.emit({
      op: "store",
      address: place.address,
      value: stored,
      site: this.siteOf(expr),
      quiet: this.isQuiet(place),
    });
  }

  /** Calls a function of `dl/builtins.h` that throws nothing which this function must clean up after. */
  callRuntime(name: string, args: readonly Value[]): Value | undefined {
    const target = this.lowerer.findFunction(name)!;
    const result = target.returns && this.graph.newRegister(target.returns);
    this.graph.emit({ op: "call", callee: { kind: "direct", target }, args, result: result?.index });
    return result;
  }
}

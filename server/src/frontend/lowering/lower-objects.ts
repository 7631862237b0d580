// Lowers the beginning and the end of objects' lives.
import { isSiteless, type Value } from "../../ir/ir";
import { intrinsicOf } from "../semantics/model/roles";
import { bodyOf, isUnion } from "../semantics/classes/class-body";
import { layoutOf, offsetInComplete, placeOf, sizeOf } from "../semantics/classes/layout";
import { destructorOf, needsDestruction } from "../semantics/classes/special-members";
import { isVirtual } from "../semantics/classes/virtuals";
import type { Expr, ExprOf } from "../semantics/model/tree";
import { arrayOf, constOf, type Type } from "../semantics/model/types";
import { fieldType } from "../semantics/names/variables";
import type { Variant } from "../semantics/statements/constructors";
import { inMemory, type FunctionState, type MemoryPlace, type Place } from "./function-state";
import { lowerCall } from "./lower-calls";
import { lowerAddress, lowerConditional, lowerEffects, lowerPrefix, lowerValue } from "./lower-expressions";
import { bindLocal, lowerStatementExpression } from "./lower-statements";
import { binary, constantOf, convert, elementAt, offsetBy } from "./values";

/** An empty class has no bytes of its own: as a base it shares its address with others. */
const ownBytes = (type: Type, variant: Variant = "complete"): number => {
  if (type.kind !== "class") return sizeOf(type);
  const { size, baseSize } = layoutOf(type.entity);
  return baseSize === 0 || variant === "base" ? baseSize : size;
};

export function copyBytes(
  state: FunctionState,
  to: Place,
  from: Value,
  type: Type,
  target: Expr | undefined,
  source: Expr,
): void {
  const size = ownBytes(type);
  if (size === 0 || to.kind !== "memory") return;
  const sites = { site: state.siteOf(target), fromSite: state.siteOf(source) };
  state.graph.emit({
    op: "copy",
    to: to.address,
    from,
    type: state.lowerer.types.of(type),
    size,
    ...sites,
    quiet: state.isQuiet(to),
  });
}

function zeroBytes(state: FunctionState, place: MemoryPlace, size: number, expr: Expr): void {
  if (size > 0)
    state.graph.emit({
      op: "zero",
      address: place.address,
      size,
      site: state.siteAt(expr.node),
      quiet: state.isQuiet(place),
    });
}

function copyImage(state: FunctionState, place: MemoryPlace, element: Type, image: Uint8Array, expr: Expr): void {
  const type = arrayOf(constOf(element), image.length / sizeOf(element));
  const from: Value = { op: "global", type: "ptr", global: state.lowerer.globals.anonymous(type, image) };
  copyBytes(state, place, from, type, expr, expr);
}

/** Runs `body` on the elements of `type` at `base`, from index `first` up to `count`; or, from the last down. */
function forEachElement(
  state: FunctionState,
  base: Value,
  type: Type,
  range: { first: number; count: Value; descending?: boolean },
  body: (address: Value) => void,
): void {
  const { graph } = state;
  const [low, high] = [constantOf("i32", range.first), graph.stable(convert(range.count, "i32"))];
  const index = graph.newRegister("i32");
  graph.assign(index, range.descending ? high : low);
  const [test, round, after] = [graph.newBlock(), graph.newBlock(), graph.newBlock()];
  graph.enter(test);
  const condition: Value = {
    op: "compare",
    type: "bool",
    operator: "lt",
    left: range.descending ? low : index,
    right: range.descending ? index : high,
  };
  graph.end({ op: "branch", condition, whenTrue: round.index, whenFalse: after.index }, round);
  if (range.descending) graph.assign(index, binary("sub", index, constantOf("i32", 1)));
  body(graph.stable(elementAt(base, index, sizeOf(type))));
  if (!range.descending) graph.assign(index, binary("add", index, constantOf("i32", 1)));
  graph.jump(test, after);
}

function fillElements(state: FunctionState, base: Value, first: number, count: Value, init: Expr): void {
  forEachElement(state, base, init.type, { first, count }, (address) => {
    state.cleanups.scoped(() => {
      lowerInto(state, inMemory(address), init.type, init);
    });
  });
}

function lowerAggregate(state: FunctionState, place: MemoryPlace, expr: ExprOf<"aggregate">, variant: Variant): void {
  const { type, elements, filler } = expr;
  const hasGaps =
    type.kind === "class" && (isUnion(type.entity) || bodyOf(type.entity).fields.some((field) => placeOf(field).bits));
  if (hasGaps || filler?.kind === "zero") zeroBytes(state, place, ownBytes(type, variant), expr);
  if (expr.image && type.kind === "array") copyImage(state, place, type.element, expr.image, expr);
  if (expr.self) bindLocal(state, expr.self, place.address);
  const at = (offset: number): MemoryPlace => inMemory(offsetBy(place.address, offset), place.quiet);
  for (const { place: part, init } of elements) {
    if (typeof part === "number") {
      const { element } = type as Type & { kind: "array" };
      lowerInto(state, at(part * sizeOf(element)), element, init);
    } else if (part.kind === "field") {
      const { offset, bits } = placeOf(part);
      lowerInto(state, { ...at(offset), bits }, fieldType(part), init);
    } else if (type.kind === "class") {
      lowerInto(state, at(offsetInComplete(type.entity, part)), part.type, init, "base");
    }
  }
  if (filler && filler.kind !== "zero" && type.kind === "array")
    fillElements(state, place.address, elements.length, constantOf("i32", type.length!), filler);
}

/** Initialises the object or reference of `type` at `place`, whose address must be stable. */
export function lowerInto(
  state: FunctionState,
  place: MemoryPlace,
  type: Type,
  init: Expr,
  variant: Variant = "complete",
  target?: Expr,
): undefined {
  if (init.kind === "uninitialized") return;
  if (type.kind !== "class" && type.kind !== "array") {
    state.write(place, type.kind === "reference" ? lowerAddress(state, init) : lowerValue(state, init), target ?? init);
    return;
  }
  const into = (inner: Expr): undefined => lowerInto(state, place, type, inner, variant, target);
  switch (init.kind) {
    case "zero":
      zeroBytes(state, place, ownBytes(type, variant), init);
      break;
    case "copy":
      copyBytes(state, place, lowerAddress(state, init.source), type, target ?? init, init.source);
      break;
    case "aggregate":
      lowerAggregate(state, place, init, variant);
      break;
    case "construct":
      // The tables that a base's constructor needs are already in place, and must stay.
      if (init.zeroFirst && variant === "complete") zeroBytes(state, place, ownBytes(type), init);
      lowerCall(state, init, place.address, variant);
      break;
    case "call":
      lowerCall(state, init, place.address);
      break;
    case "retype":
      return into(init.operand);
    case "comma":
    case "let":
      return into(lowerPrefix(state, init));
    case "conditional":
      return lowerConditional(state, init, into);
    case "statements":
      return lowerStatementExpression(state, init, into);
    default:
      return lowerEffects(state, init);
  }
}

export interface Destruction {
  readonly count?: Value | undefined;
  readonly virtual?: boolean | undefined;
  readonly base?: boolean | undefined;
  readonly node: Expr["node"];
}

export function destroyAt(state: FunctionState, address: Value, type: Type, how: Destruction): void {
  if (!needsDestruction(type)) return;
  const [element, count] =
    type.kind === "array" && !how.count ? [type.element, constantOf("i32", type.length ?? 0)] : [type, how.count];
  if (count) {
    forEachElement(state, address, element, { first: 0, count, descending: true }, (each) => {
      destroyAt(state, each, element, { node: how.node });
    });
  } else if (type.kind === "class") {
    const { lowerer } = state;
    const destructor = destructorOf(type.entity);
    const callee =
      how.virtual && isVirtual(destructor)
        ? ({ kind: "virtual", method: lowerer.tables.method(destructor) } as const)
        : ({ kind: "direct", target: lowerer.functionOf(destructor, how.base ? "base" : "complete") } as const);
    // Only the user's own destructors can be `noexcept(false)`.
    const unwind = destructor.declaration && !destructor.scope.library ? state.cleanups.unwindTarget : undefined;
    state.graph.emit({ op: "call", callee, args: [address], unwind, destroys: true, site: state.siteAt(how.node) });
  }
}

export const mayLeaveUnwritten = (init: Expr): boolean =>
  init.kind === "uninitialized" ||
  (init.kind === "construct" && !init.zeroFirst) ||
  (init.kind === "aggregate" && init.filler !== undefined && mayLeaveUnwritten(init.filler));

export function lowerMaterialize(state: FunctionState, expr: ExprOf<"materialize">): Place {
  const { operand, extended, node } = expr;
  const { type } = operand;
  const address: Value =
    extended === "static"
      ? { op: "global", type: "ptr", global: state.lowerer.globals.anonymous(type) }
      : state.newTemporary(type);
  if (extended !== "static" && operand.kind === "construct" && mayLeaveUnwritten(operand))
    state.noteUnwritten(inMemory(address), type);
  lowerInto(state, inMemory(address), type, operand);
  if (extended !== "static" && needsDestruction(type)) {
    const destroy = (): void => {
      destroyAt(state, address, type, { node });
    };
    state.cleanups.pushTemporary(destroy, extended === "local");
  }
  return inMemory(address);
}

export function lowerEmplace(state: FunctionState, expr: ExprOf<"emplace">): Value {
  const { init, count, pointer } = expr;
  const address = state.graph.stable(lowerValue(state, pointer));
  const isFresh =
    pointer.kind === "retype" &&
    pointer.operand.kind === "call" &&
    !("category" in pointer.operand.callee) &&
    intrinsicOf(pointer.operand.callee) === "__dl_allocate";
  const isZeroed = isFresh && init.kind === "zero";
  if (isZeroed || (isFresh && !isSiteless(state.fn) && init.kind === "uninitialized"))
    state.graph.noteFresh({ kind: "block", address, isZeroed });
  if (init.kind === "uninitialized" || isZeroed) return address;
  if (count) fillElements(state, address, expr.listed ?? 0, lowerValue(state, count), init);
  else lowerInto(state, inMemory(address), init.type, init);
  return address;
}

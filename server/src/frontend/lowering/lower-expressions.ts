// Lowers expressions: a scalar to a value, a glvalue to a place, and either for its effects alone.
import type { Value } from "../../ir/ir";
import { placeOf } from "../semantics/classes/layout";
import { fold, isSized } from "../semantics/expressions/constants";
import { fail } from "../semantics/model/errors";
import { materialize, prvalue, type Expr, type ExprOf } from "../semantics/model/tree";
import { fieldType } from "../semantics/names/variables";
import { inMemory, type FunctionState, type Place } from "./function-state";
import { lowerCall, memberPointerValue } from "./lower-calls";
import { copyBytes, destroyAt, lowerEmplace, lowerMaterialize } from "./lower-objects";
import { bindLocal, emitUnmodelled, lowerStatementExpression } from "./lower-statements";
import { constantOf, convert, elementAt, FALSE, NULL, offsetBy, scalarOf, select, TRUE } from "./values";

export const lowerAddress = (state: FunctionState, expr: Expr): Value => state.addressOf(lowerPlace(state, expr));

/** A glvalue or a class by its address, and a scalar by its value. */
export const lowerOperand = (state: FunctionState, expr: Expr): Value =>
  expr.category === "prvalue" && expr.type.kind !== "class"
    ? lowerValue(state, expr)
    : lowerAddress(state, materialize(expr));

/** Runs one of two arms. Where neither has effects, the result is one `select`. */
function lowerChoice<T extends Value | undefined>(
  state: FunctionState,
  condition: Value,
  arms: readonly [() => T, () => T],
): T {
  if (condition.op === "const") return arms[condition.value ? 0 : 1]();
  const { graph, cleanups } = state;
  cleanups.conditionalDepth++;
  const lowered = arms.map((arm) => {
    const entry = graph.newBlock();
    return graph.aside(entry, () => ({ entry, value: arm(), exit: graph.current }));
  });
  cleanups.conditionalDepth--;
  const [first, second] = lowered as [(typeof lowered)[0], (typeof lowered)[0]];
  if (
    first.value &&
    second.value &&
    lowered.every(({ entry, exit }) => entry === exit && entry.instructions.length === 0)
  ) {
    return select(condition, first.value, second.value) as T;
  }
  const result = first.value && graph.newRegister(first.value.type);
  const after = graph.newBlock();
  for (const { value, exit } of lowered) {
    if (result) exit.instructions.push({ op: "assign", register: result.index, value: value! });
    exit.terminator = { op: "jump", target: after.index };
  }
  graph.end({ op: "branch", condition, whenTrue: first.entry.index, whenFalse: second.entry.index }, after);
  return result as T;
}

export function lowerConditional<T extends Value | undefined>(
  state: FunctionState,
  expr: ExprOf<"conditional">,
  lower: (arm: Expr) => T,
): T {
  return lowerChoice(state, lowerValue(state, expr.condition), [
    () => lower(expr.whenTrue),
    () => lower(expr.whenFalse),
  ]);
}

/** Lowers what comes before the result of a wrapping expression, and gives that result. */
export function lowerPrefix(state: FunctionState, expr: ExprOf<"comma" | "let">): Expr {
  if (expr.kind === "comma") {
    lowerEffects(state, expr.left);
    return expr.right;
  }
  bindLocal(state, expr.variable, lowerValue(state, expr.value));
  return expr.body;
}

function shifted(state: FunctionState, address: Value, expr: ExprOf<"shift">): Value {
  const result = adjusted(state, address, expr);
  if (!expr.downTo || expr.operand.kind === "this") return result;
  return state.graph.narrowed(result, state.lowerer.types.record(expr.downTo));
}

function adjusted(state: FunctionState, address: Value, expr: ExprOf<"shift">): Value {
  const { through, bytes } = expr;
  const base: Value = through
    ? { op: "dynamicCast", type: "ptr", object: address, target: state.lowerer.types.record(through) }
    : address;
  const mayBeNull = expr.category === "prvalue" && expr.operand.kind !== "this" && expr.operand.kind !== "addressOf";
  if (bytes === 0 || !mayBeNull) return offsetBy(base, bytes);
  const pointer = state.graph.stable(base);
  return select(convert(pointer, "bool"), offsetBy(pointer, bytes), NULL);
}

/** Evaluates the right side of an assignment, then its target, which is safe to use again where `reused`. */
function assignmentOperands(
  state: FunctionState,
  source: Expr | undefined,
  target: Expr,
  reused: boolean,
): { value: Value | undefined; place: Place } {
  let place!: Place;
  const [value, address] = state.graph.inOrder([source, target], (operand) => {
    if (operand !== target) return operand ? lowerOperand(state, operand) : NULL;
    place = lowerPlace(state, target);
    return place.kind === "memory" ? place.address : NULL;
  });
  if (place.kind === "memory") place = { ...place, address: address! };
  return {
    value: source && value,
    place: reused || (place.kind === "memory" && place.bits) ? state.pinned(place) : place,
  };
}

function lowerAssign(state: FunctionState, expr: ExprOf<"assign">, reused: boolean): Place {
  const { value, place } = assignmentOperands(state, expr.value, expr.target, reused);
  if (expr.type.kind === "class" || expr.type.kind === "array")
    copyBytes(state, place, value!, expr.type, expr.target, expr.value);
  else state.write(place, value!, expr.target);
  return place;
}

function lowerUpdate(state: FunctionState, expr: ExprOf<"update">, keepsOld: boolean): { place: Place; old: Value } {
  const { value: operand, place } = assignmentOperands(state, expr.operand, expr.target, true);
  const read = state.read(place, scalarOf(expr.type), expr.target);
  const old = keepsOld ? state.graph.stable(read) : read;
  state.update = { current: old, operand };
  state.write(place, lowerValue(state, expr.value), expr.target);
  return { place, old };
}

function lowerField(state: FunctionState, expr: ExprOf<"field">): Place {
  const { field } = expr;
  const object = lowerPlace(state, expr.object);
  const { offset, bits } = placeOf(field);
  const quiet = (object.kind === "memory" && object.quiet) || field.declaration?.tags?.includes("quiet");
  const place: Place = { kind: "memory", address: offsetBy(state.addressOf(object), offset), bits, quiet };
  return fieldType(field).kind === "reference" && expr.type.kind !== "reference"
    ? inMemory(state.read(place, "ptr"))
    : place;
}

function lowerVariable(state: FunctionState, expr: ExprOf<"variable">): Place {
  const { variable } = expr;
  if (variable.storage === "local") {
    const place = state.locals.get(variable);
    if (place) return place;
    // A lambda may use a constant of the function around it without capturing it, and a constant an array's size.
    const standIn = isSized(expr.type) ? prvalue({ kind: "zero" }, expr.type, expr.node) : undefined;
    const value = variable.initializer ?? standIn ?? fail(`'${variable.name}' cannot be reached from here`, expr.node);
    return lowerMaterialize(state, materialize(value) as ExprOf<"materialize">);
  }
  const global = state.lowerer.globals.of(variable, state.scope);
  const place = inMemory({ op: "global", type: "ptr", global }, global.tags.includes("quiet"));
  return variable.type?.kind === "reference" && expr.type.kind !== "reference"
    ? inMemory(state.read(place, "ptr"))
    : place;
}

/** Whether the pointer is into an array that is bookkeeping. */
function pointsIntoQuiet(expr: Expr): boolean {
  if (expr.kind === "advance" || expr.kind === "deref") return pointsIntoQuiet(expr.pointer);
  if (expr.kind === "retype" || expr.kind === "addressOf") return pointsIntoQuiet(expr.operand);
  const declared = expr.kind === "field" ? expr.field : expr.kind === "variable" ? expr.variable : undefined;
  return declared?.declaration?.tags?.includes("quiet") === true;
}

export function lowerPlace(state: FunctionState, expr: Expr): Place {
  if (expr.category === "prvalue") return lowerPlace(state, materialize(expr));
  switch (expr.kind) {
    case "variable":
      return lowerVariable(state, expr);
    case "field":
      return lowerField(state, expr);
    case "deref":
      return inMemory(lowerValue(state, expr.pointer), pointsIntoQuiet(expr));
    case "string":
      return inMemory({ op: "global", type: "ptr", global: state.lowerer.globals.string(expr) });
    case "function":
      return inMemory({ op: "function", type: "ptr", target: state.lowerer.functionOf(expr.fn) });
    case "retype": {
      const place = lowerPlace(state, expr.operand);
      return place.kind === "memory" || expr.type.plain === expr.operand.type.plain
        ? place
        : inMemory(state.addressOf(place));
    }
    case "shift":
      return inMemory(shifted(state, lowerAddress(state, expr.operand), expr), pointsIntoQuiet(expr.operand));
    case "materialize":
      return lowerMaterialize(state, expr);
    case "assign":
      return lowerAssign(state, expr, true);
    case "update":
      return lowerUpdate(state, expr, false).place;
    case "call":
      return inMemory(lowerCall(state, expr)!);
    case "comma":
    case "let":
      return lowerPlace(state, lowerPrefix(state, expr));
    case "conditional":
      return inMemory(lowerConditional(state, expr, (arm) => lowerAddress(state, arm)));
    case "never":
      lowerEffects(state, expr);
      return inMemory(NULL);
    default:
      return fail("this expression has no address", expr.node);
  }
}

const namesConstant = (expr: Expr): boolean =>
  expr.kind === "constant"
    ? expr.spelling !== undefined
    : "left" in expr
      ? namesConstant(expr.left) || namesConstant(expr.right)
      : "operand" in expr && !!expr.operand && namesConstant(expr.operand);

function lowerOperation(state: FunctionState, expr: ExprOf<"unary" | "binary" | "compare" | "convert">): Value {
  const type = scalarOf(expr.type);
  const operands = state.graph.inOrder("left" in expr ? [expr.left, expr.right] : [expr.operand], (operand) =>
    lowerValue(state, operand),
  );
  const [left, right] = operands as [Value, Value];
  // The user's named constants stay apart, so that conditions can be written with them.
  const folded = operands.every(({ op }) => op === "const") && !namesConstant(expr) ? fold(expr) : undefined;
  if (folded !== undefined) return constantOf(type, folded);
  if (expr.kind === "unary") return { op: "unary", type, operator: expr.operator, operand: left };
  if (expr.kind === "compare") return { op: "compare", type, operator: expr.operator, left, right };
  if (expr.kind !== "binary") return convert(left, type);
  const mayTrap = expr.operator === "div" || expr.operator === "rem";
  return { op: "binary", type, operator: expr.operator, left, right, site: mayTrap ? state.siteOf(expr) : undefined };
}

export function lowerValue(state: FunctionState, expr: Expr): Value {
  switch (expr.kind) {
    case "constant":
      return constantOf(scalarOf(expr.type), expr.value, expr.spelling);
    case "zero":
    case "uninitialized":
      return constantOf(scalarOf(expr.type), 0);
    case "this":
      return state.self ?? fail("there is no 'this' here", expr.node);
    case "load":
      return state.read(lowerPlace(state, expr.operand), scalarOf(expr.type), expr.operand);
    case "addressOf":
      return lowerAddress(state, expr.operand);
    case "retype":
      return lowerValue(state, expr.operand);
    case "shift":
      return shifted(state, lowerValue(state, expr.operand), expr);
    case "unary":
    case "binary":
    case "compare":
    case "convert":
      return lowerOperation(state, expr);
    case "logical": {
      const right = (): Value => lowerValue(state, expr.right);
      return lowerChoice(
        state,
        lowerValue(state, expr.left),
        expr.operator === "&&" ? [right, () => FALSE] : [() => TRUE, right],
      );
    }
    case "conditional":
      return lowerConditional(state, expr, (arm) => lowerValue(state, arm));
    case "advance": {
      const [base, index] = state.graph.inOrder([expr.pointer, expr.index], (operand) => lowerValue(state, operand));
      const reach = "kind" in expr.node && expr.node.kind === "subscript" ? "element" : "end";
      const isTrusted = state.fn.library && expr.length === undefined;
      const moved = elementAt(base!, index!, expr.stride, expr.length, isTrusted ? undefined : reach);
      return moved !== base && moved.op === "element" ? { ...moved, stepSite: state.siteOf(expr) } : moved;
    }
    case "update":
      return lowerUpdate(state, expr, true).old;
    case "current":
      return state.update!.current;
    case "operand":
      return state.update!.operand!;
    case "comma":
    case "let":
      return lowerValue(state, lowerPrefix(state, expr));
    case "call":
      return lowerCall(state, expr)!;
    case "emplace":
      return lowerEmplace(state, expr);
    case "memberPointer":
      return memberPointerValue(state, expr.fn);
    case "typeToken":
      return state.idOf(expr.of);
    case "dynamicType":
      return { op: "dynamicType", type: "ptr", object: lowerValue(state, expr.pointer) };
    case "variadicArguments":
      return state.variadicArguments ?? fail("this function takes no '...'", expr.node);
    case "unmodelled":
      emitUnmodelled(state, expr.error, expr.node, false);
      // Read from memory, so that no analysis takes it for a constant.
      return state.read(inMemory(state.newTemporary(expr.type)), scalarOf(expr.type));
    case "statements":
      return lowerStatementExpression(state, expr, (result) => state.graph.stable(lowerValue(state, result)))!;
    case "never":
      lowerEffects(state, expr);
      return constantOf(scalarOf(expr.type), 0);
    default:
      return fail("this expression has no value", expr.node);
  }
}

export function lowerEffects(state: FunctionState, expr: Expr): undefined {
  switch (expr.kind) {
    case "discard":
      return lowerEffects(state, expr.operand);
    case "comma":
    case "let":
      return lowerEffects(state, lowerPrefix(state, expr));
    case "conditional":
      return lowerConditional(state, expr, (arm) => lowerEffects(state, arm));
    case "statements":
      lowerStatementExpression(state, expr, (result) => lowerEffects(state, result));
      break;
    case "assign":
      lowerAssign(state, expr, false);
      break;
    case "update":
      lowerUpdate(state, expr, false);
      break;
    case "never":
      lowerEffects(state, expr.operand);
      state.graph.end({ op: "unreachable" });
      break;
    case "destroy": {
      const pointer = state.graph.stable(lowerValue(state, expr.pointer));
      const { type } = expr.pointer;
      if (type.kind === "pointer")
        destroyAt(state, pointer, type.target, { ...expr, count: expr.count && lowerValue(state, expr.count) });
      break;
    }
    default:
      if (expr.type.kind === "void" && expr.kind === "call") lowerCall(state, expr);
      else if (expr.category !== "prvalue" || expr.type.kind === "class" || expr.type.kind === "array")
        lowerPlace(state, expr);
      else lowerValue(state, expr);
  }
  return undefined;
}

// Lowers calls: direct, virtual, and through pointers to functions and to members.
import { type Callee, isSiteless, type Value } from "../../ir/ir";
import { sizeOf } from "../semantics/classes/layout";
import { isVirtual } from "../semantics/classes/virtuals";
import type { FunctionEntity } from "../semantics/model/entities";
import type { Expr, ExprOf } from "../semantics/model/tree";
import { arrayOf, LONG } from "../semantics/model/types";
import { fieldType } from "../semantics/names/variables";
import type { Variant } from "../semantics/statements/constructors";
import { virtualThunk } from "../semantics/statements/thunks";
import { inMemory, type FunctionState } from "./function-state";
import { lowerOperand, lowerValue } from "./lower-expressions";
import { binary, constantOf, convert, elementAt, offsetBy, scalarOf } from "./values";

const VARIADIC_SLOT_BYTES = 8;

export const memberPointerValue = (state: FunctionState, fn: FunctionEntity): Value =>
  convert(
    { op: "function", type: "ptr", target: state.lowerer.functionOf(isVirtual(fn) ? virtualThunk(fn) : fn) },
    "u64",
  );

function packVariadic(state: FunctionState, values: readonly Value[]): Value {
  const area = state.newTemporary(arrayOf(LONG, Math.max(1, values.length)));
  values.forEach((value, index) => {
    const widened = value.type === "i32" ? convert(value, "i64") : value.type === "u32" ? convert(value, "u64") : value;
    state.write(inMemory(offsetBy(area, index * VARIADIC_SLOT_BYTES), true), widened);
  });
  return area;
}

/**
 * The size of the member that a pointer is spelt as the address of: `packet.data`, or `&regs.status`. With a constant
 * size, as in `memset(&regs.low, 0, 8)`, the latter may be meant to take in its neighbours.
 */
function roomOf(pointer: Expr, isSizeConstant: boolean): number | undefined {
  if (pointer.kind === "retype") return roomOf(pointer.operand, isSizeConstant);
  const member = pointer.kind === "addressOf" ? pointer.operand : undefined;
  if (member?.kind !== "field" || fieldType(member.field).kind === "reference") return undefined;
  // An array of one element, or of none, may stand for one of any length.
  const isOpenEnded = member.type.kind === "array" ? (member.type.length ?? 0) <= 1 : isSizeConstant;
  return isOpenEnded ? undefined : sizeOf(member.type);
}

/** `destination` is the object that a constructor builds, or where a result of class type goes. */
export function lowerCall(
  state: FunctionState,
  call: ExprOf<"call" | "construct">,
  destination?: Value,
  variant: Variant = "complete",
): Value | undefined {
  const { graph, lowerer } = state;
  const pointer = "category" in call.callee ? call.callee : undefined;
  const given = [...call.args, ...(call.rest ?? [])];
  const leading = [call.object, pointer].filter((each) => !!each);
  const operands = [...leading, ...(call.order ? given : given.toReversed())];
  const backwards = call.order === "rightToLeft";
  const values = graph.inOrder<Expr>(backwards ? operands.reverse() : operands, (operand) =>
    operand === pointer ? lowerValue(state, operand) : lowerOperand(state, operand),
  );
  if (backwards) values.reverse();
  const passed = values.slice(leading.length);
  if (!call.order) passed.reverse();
  let object = call.object && values[0];

  let callee: Callee;
  if (!("category" in call.callee)) {
    callee = call.virtual
      ? { kind: "virtual", method: lowerer.tables.method(call.callee) }
      : { kind: "direct", target: lowerer.functionOf(call.callee, variant) };
  } else if (object) {
    const member = graph.stable(values[1]!);
    object = elementAt(object, convert(binary("shr", member, constantOf("i32", 32)), "i32"), 1);
    callee = { kind: "indirect", pointer: convert(convert(member, "u32"), "ptr") };
  } else {
    callee = { kind: "indirect", pointer: values[0]! };
  }

  const rest = call.rest && packVariadic(state, passed.splice(call.args.length));
  const args = [object, destination, ...passed, rest].filter((each) => !!each);
  const returns =
    call.category !== "prvalue" ? "ptr" : destination || call.type.kind === "void" ? undefined : scalarOf(call.type);
  const result = returns && graph.newRegister(returns);
  const intrinsic = callee.kind === "direct" && !isSiteless(state.fn) ? callee.target.intrinsic : undefined;
  graph.emit({
    op: "call",
    callee,
    args,
    result: result?.index,
    unwind: state.cleanups.unwindTarget,
    site: state.siteOf(call),
    rooms: intrinsic && call.args.map((argument) => roomOf(argument, passed.at(-1)?.op === "const")),
  });
  if (result && intrinsic === "malloc") graph.noteFresh({ kind: "block", address: result, isZeroed: false });
  return result;
}

// Calls the methods of an interface that no test bench does, with the values that a stand-in was given.
import type { Node } from "../../syntax/ast";
import { allBases, bodyOf, classTags } from "../classes/class-body";
import { isPure } from "../classes/virtuals";
import { buildCall, callRuntime } from "../expressions/calls";
import { discarded } from "../expressions/operators";
import type { ClassEntity, FunctionEntity } from "../model/entities";
import { constant, deref, type Expr, prvalue } from "../model/tree";
import { INT, pointerTo } from "../model/types";
import { signatureOf } from "../names/signatures";
import { madeUpArgument, type Maker } from "./made-up-values";

/** Those that each implementation must have. */
export const methodsOfInterface = (entity: ClassEntity): FunctionEntity[] =>
  [entity, ...allBases(entity)]
    .filter((each) => !classTags(each).includes("transport"))
    .flatMap((each) => bodyOf(each).methods.filter((fn) => fn.role === "ordinary" && isPure(fn)));

export function interfaceCall(method: FunctionEntity, node: Node): Expr {
  const owner = method.owner!;
  const library = (name: string, ...args: Expr[]) => callRuntime(["sc_core", "dl", name], args, owner.scope, node);
  let count = 0n;
  const number = () => library("call_argument", constant(count++, INT, node));
  const maker: Maker = { node, argument: number, setting: number, isForCall: true };
  const args = signatureOf(method).parameters.map(({ type }) => madeUpArgument(type, "argument", owner, maker, 0));
  const callee = prvalue(
    { kind: "shift", operand: library("callee"), through: owner, bytes: 0 },
    pointerTo(owner.type),
    node,
  );
  return discarded(buildCall(method, deref(callee), args, node));
}

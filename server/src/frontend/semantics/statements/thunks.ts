// Functions without source that pass a call on to another.
import { derivesFrom } from "../classes/class-body";
import { buildCall, forwarded } from "../expressions/calls";
import { copyInit } from "../expressions/initialization";
import { ownThis, variableExpression } from "../expressions/members";
import { fact, type FunctionEntity } from "../model/entities";
import { deref } from "../model/tree";
import { freshId, type Type } from "../model/types";
import { newLocal, returnTypeOf, signatureOf } from "../names/signatures";
import { placeOfFunction } from "./bodies";

function thunk(target: FunctionEntity, returns: Type, dispatches: boolean): FunctionEntity {
  const { name, scope, owner } = target;
  const node = placeOfFunction(target);
  const signature = signatureOf(target);
  const synthesize: FunctionEntity["synthesize"] = (self) => {
    const parameters = signature.parameters.map(({ type }) => newLocal("", type, scope, undefined));
    const args = parameters.map((parameter) => forwarded(variableExpression(parameter, node), parameter.type!));
    const call = buildCall(target, deref(ownThis(self, node)), args, node, { qualified: !dispatches });
    return {
      parameters,
      body: { kind: "return", value: returns.kind === "void" ? call : copyInit(returns, call), node },
    };
  };
  return {
    kind: "function",
    id: freshId(),
    name,
    scope,
    role: "ordinary",
    owner,
    hasThis: true,
    signature,
    returns,
    synthesize,
    tags: dispatches ? ["virtual-thunk"] : [],
  };
}

/** What a pointer to a virtual member points at. */
export const virtualThunk = (fn: FunctionEntity): FunctionEntity =>
  fact(fn.owner!, `dispatch${fn.id}`, () => thunk(fn, returnTypeOf(fn), true));

/** `overrider`, with its result converted where that is to a class derived from what `declared` returns. */
export function covariantThunk(overrider: FunctionEntity, declared: FunctionEntity): FunctionEntity {
  if (overrider === declared || overrider.role === "destructor") return overrider;
  const [mine, theirs] = [returnTypeOf(overrider), returnTypeOf(declared)];
  const differs =
    "target" in mine &&
    "target" in theirs &&
    mine.target.kind === "class" &&
    theirs.target.kind === "class" &&
    derivesFrom(mine.target.entity, theirs.target.entity);
  return differs
    ? fact(overrider.owner!, `covariant${overrider.id},${theirs.id}`, () => thunk(overrider, theirs, false))
    : overrider;
}

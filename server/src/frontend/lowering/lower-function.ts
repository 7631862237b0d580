// Lowers a typed function: its parameters, its body and its end.
import type { Body, IrFunction } from "../../ir/ir";
import type { Variable } from "../semantics/model/entities";
import type { Scope } from "../semantics/model/scope";
import type { TypedBody } from "../semantics/model/tree";
import { isScalar, type Type } from "../semantics/model/types";
import { FunctionState, inMemory } from "./function-state";
import type { Lowerer } from "./lowerer";
import { bindLocal, Flow, lowerStatement, resolveGotos } from "./lower-statements";
import { scalarOf } from "./values";

export interface FunctionShape {
  readonly scope: Scope;
  readonly hasThis: boolean;
  readonly returns: Type;
  readonly variadic: boolean;
}

/** Returns how many registers the arguments arrive in. */
function receiveParameters(state: FunctionState, shape: FunctionShape, parameters: readonly Variable[]): number {
  const { graph, lowerer } = state;
  if (shape.hasThis) state.self = graph.newRegister("ptr");
  if (shape.returns.kind === "class") state.resultAddress = graph.newRegister("ptr");
  const received = parameters.map(({ name, type }) => {
    if (isScalar(type!))
      return graph.newRegister(scalarOf(type!), { name: name || undefined, dataType: lowerer.types.of(type!) });
    const isNamed = name && type!.kind === "reference" && !state.fn.library;
    return isNamed ? graph.newReference({ name, pointer: lowerer.types.of(type!) }) : graph.newRegister("ptr");
  });
  if (shape.variadic) state.variadicArguments = graph.newRegister("ptr");
  parameters.forEach((variable, index) => {
    const register = received[index]!;
    if (!isScalar(variable.type!)) state.locals.set(variable, inMemory(register));
    else if (state.addressed.has(variable)) bindLocal(state, variable, register);
    else state.locals.set(variable, { kind: "register", register, variable });
  });
  return received.length + [state.self, state.resultAddress, state.variadicArguments].filter(Boolean).length;
}

export function lowerFunction(
  lowerer: Lowerer,
  fn: IrFunction,
  shape: FunctionShape,
  { parameters, body, namedResult }: TypedBody,
): Body {
  const addressed = new Set<Variable>();
  for (;;) {
    const state = new FunctionState(lowerer, fn, shape.scope, addressed, new Flow(shape.returns, namedResult));
    const parameterCount = receiveParameters(state, shape, parameters);
    lowerStatement(state, body);
    lowerStatement(state, { kind: "return", node: body.node });
    resolveGotos(state);
    if (!state.mustRestart) return state.graph.finish(parameterCount);
  }
}

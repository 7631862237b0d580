// Types statements. One that fails becomes `unmodelled`, and spoils nothing around it.
import type * as ast from "../../syntax/ast";
import { callMember, callNamed } from "../expressions/calls";
import { arithmeticOperand, coerce, convertScalar, rvalueOf, toBool } from "../expressions/coercion";
import { integerValue } from "../expressions/constants";
import { findConversion } from "../expressions/conversions";
import { typeExpression } from "../expressions/expressions";
import { typeWanted } from "../expressions/undeclared-calls";
import { copyInit } from "../expressions/initialization";
import { nameAt } from "../expressions/lambdas";
import { variableExpression } from "../expressions/members";
import { discarded, typeBinary, typePrefix } from "../expressions/operators";
import { promoted } from "../expressions/promotions";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { constant, deref, prvalue, statementOf, type Expr, type Stmt, type TypedHandler } from "../model/tree";
import { BOOL, decayed, INT, LONG, pointerTo, VOID, withoutReference, type Type } from "../model/types";
import { lastPart } from "../names/declare";
import { settle } from "../names/lookup";
import { mentionsAuto, resolveType, unknownType } from "../names/resolve-type";
import { newLocal } from "../names/signatures";
import { asInitializerList, deduceAuto } from "./declared-type";
import {
  declareLocal,
  hiddenLocal,
  movedIfLocal,
  typeBindings,
  typeLocalDeclaration,
  typeLocalVariable,
} from "./locals";
import { guarded, guardedValue, onlyUsesUnseen, pastUnfinished, typedParts } from "./recovery";

type Of<K extends ast.Statement["kind"]> = ast.Statement & { kind: K };

const block = (statements: readonly Stmt[], node: ast.Node): Stmt => ({ kind: "block", statements, node });

function typeStatement(node: ast.Statement, scope: Scope): Stmt {
  const typed = guarded(
    node,
    () => [typeUnguarded(node, scope)],
    () =>
      node.kind === "expression" && onlyUsesUnseen(node.expression, scope)
        ? typedParts([node.expression], scope)
        : undefined,
  );
  return pastUnfinished(typed, node, scope);
}

export function typeBlock(node: ast.Block, parent: Scope): Stmt & { kind: "block" } {
  const scope = parent.child();
  return { kind: "block", statements: node.statements.map((statement) => typeStatement(statement, scope)), node };
}

const typeSubstatement = (node: ast.Statement, scope: Scope): Stmt =>
  node.kind === "block" ? typeBlock(node, scope) : block([typeStatement(node, scope.child())], node);

function typeCondition(node: ast.Condition, scope: Scope, before: Stmt[], wanted?: Type): Expr {
  if (node.kind !== "variable") return typeWanted(node, wanted, scope);
  const { variable, statements } = typeLocalVariable(node, scope);
  before.push(...statements);
  return variableExpression(variable!, node.name ?? node);
}

const typeTest = (node: ast.Condition, scope: Scope, before: Stmt[]): Expr =>
  guardedValue(node, BOOL, () => toBool(typeCondition(node, scope, before, BOOL)));

function typeIf(node: Of<"if">, parent: Scope): Stmt {
  const scope = parent.child();
  const statements = node.init ? [typeStatement(node.init, scope)] : [];
  if (node.constexpr) {
    const taken = integerValue(toBool(typeCondition(node.condition, scope, statements))) ? node.then : node.otherwise;
    return block(taken ? [...statements, typeSubstatement(taken, scope)] : statements, node);
  }
  const condition = typeTest(node.condition, scope, statements);
  const then = typeSubstatement(node.then, scope);
  return block(
    [
      ...statements,
      { kind: "if", condition, then, otherwise: node.otherwise && typeSubstatement(node.otherwise, scope), node },
    ],
    node,
  );
}

function typeLoop(node: Of<"while" | "for">, parent: Scope): Stmt {
  const scope = parent.child();
  const init = node.kind === "for" && node.init ? [typeStatement(node.init, scope)] : [];
  const declared: Stmt[] = [];
  const condition = node.condition && typeTest(node.condition, scope, declared);
  const written = node.kind === "for" ? node.step : undefined;
  const step = written && discarded(guardedValue(written, INT, () => typeExpression(written, scope)));
  const body = typeSubstatement(node.body, scope);
  if (declared.length === 0) return block([...init, { kind: "loop", condition, step, body, node }], node);
  // A variable declared in the condition is made anew in each round.
  const round = block(
    [...declared, { kind: "if", condition: condition!, then: body, otherwise: { kind: "break", node }, node }],
    node,
  );
  return block([...init, { kind: "loop", step, body: round, node }], node);
}

function typeRangeFor(node: Of<"rangeFor">, parent: Scope): Stmt {
  const scope = parent.child();
  const statements = node.init ? [typeStatement(node.init, scope)] : [];
  const written = typeExpression(node.range, scope);
  const range = hiddenLocal(written.kind === "braces" ? asInitializerList(written, scope) : written, scope, statements);
  const at = node.range;
  const bound = (name: "begin" | "end"): Expr => {
    let value: Expr;
    if (range.type.kind === "array")
      value = typeBinary(
        "+",
        range,
        constant(BigInt(name === "end" ? (range.type.length ?? 0) : 0), LONG, at),
        scope,
        at,
      );
    else value = callMember(range, name, [], at) ?? callNamed(nameAt(name, at), [range], scope, at, []);
    return hiddenLocal(value, scope, statements, decayed(value.type));
  };
  const [cursor, end] = [bound("begin"), bound("end")];
  const condition = toBool(typeBinary("!=", cursor, end, scope, at));
  const step = discarded(typePrefix("++", cursor, scope, at));
  const element = typePrefix("*", cursor, scope, at);
  const declaration = node.variable;
  let declared: Stmt[];
  if (declaration.kind === "bindings") {
    declared = typeBindings(declaration, element, scope);
  } else {
    const type = mentionsAuto(declaration.type)
      ? deduceAuto(declaration.type, element, undefined, scope)
      : resolveType(declaration.type, scope);
    const variable = newLocal(lastPart(declaration.name!).id, type, scope, declaration.name);
    declared = [declareLocal(variable, copyInit(type, element), declaration)];
    scope.add(variable);
  }
  return block(
    [
      ...statements,
      { kind: "loop", condition, step, body: block([...declared, typeSubstatement(node.body, scope)], node), node },
    ],
    node,
  );
}

function typeSwitch(node: Of<"switch">, parent: Scope): Stmt {
  const scope = parent.child();
  const statements = node.init ? [typeStatement(node.init, scope)] : [];
  const operand = arithmeticOperand(typeCondition(node.condition, scope, statements));
  const value = convertScalar(operand, promoted(operand.type));
  return block([...statements, { kind: "switch", value, body: typeSubstatement(node.body, scope), node }], node);
}

/** A range of cases is spelled out, so it must be of a size that a person would write. */
const MAX_CASE_RANGE = 65536n;

function typeCase(node: Of<"case">, scope: Scope): Stmt {
  if (!node.value) return { kind: "case", node };
  const label = rvalueOf(typeExpression(node.value, scope));
  const low = integerValue(label);
  const high = node.upTo ? integerValue(typeExpression(node.upTo, scope)) : low;
  if (high - low > MAX_CASE_RANGE) fail(`a range of more than ${MAX_CASE_RANGE} cases is not supported`, node);
  const values = Array.from({ length: Number(high - low) + 1 }, (_, index) => low + BigInt(index));
  if (node.upTo) return { kind: "case", values, node };
  return {
    kind: "case",
    values,
    spelling: label.kind === "constant" ? label.spelling : undefined,
    label: node.value,
    node,
  };
}

function typeReturn(node: Of<"return">, scope: Scope): Stmt {
  const fn = scope.fn ?? fail("there is no function to return from", node);
  const written = node.value && typeWanted(node.value, fn.returns, scope);
  if (!fn.returns)
    fn.entity.returns = fn.returns = written ? deduceAuto(fn.returnPattern!, written, node.value, scope) : VOID;
  const type = fn.returns;
  if (!written || type.kind === "void") return { kind: "return", value: written && discarded(written), node };
  const isWholeLocal = written.kind === "variable" && written.variable.type === type.plain && type.kind === "class";
  fn.returned.push(isWholeLocal ? written.variable : undefined);
  const candidate = type.kind === "reference" ? written : movedIfLocal(written);
  return {
    kind: "return",
    value: copyInit(type, candidate === written || findConversion(candidate, type, true) ? candidate : written),
    node,
  };
}

function typeHandler({ parameter, body }: ast.Handler, parent: Scope): TypedHandler {
  const scope = parent.child();
  const declared = parameter && resolveType(parameter.type, scope);
  const type = declared && withoutReference(declared);
  const caught = newLocal("", pointerTo(type ?? VOID), scope, undefined);
  const statements: Stmt[] = [];
  if (parameter?.name) {
    const variable = newLocal(parameter.name, declared!, scope, parameter);
    statements.push(
      declareLocal(variable, coerce(deref(rvalueOf(variableExpression(caught, parameter))), declared!), parameter),
    );
    scope.add(variable);
  }
  return { type, caught, body: block([...statements, typeBlock(body, scope)], body) };
}

function typeTry(node: Of<"try">, scope: Scope): Stmt {
  // Code that we can see throws nothing of a type that we cannot.
  const isSeen = ({ parameter }: ast.Handler): boolean => {
    try {
      return !parameter || !!resolveType(parameter.type, scope);
    } catch (error) {
      const type = unknownType(error);
      return !(type.kind === "unknown" && type.unseen);
    }
  };
  return {
    kind: "try",
    body: typeBlock(node.body, scope),
    handlers: node.handlers.filter(isSeen).map((handler) => typeHandler(handler, scope)),
    node,
  };
}

function typeUnguarded(node: ast.Statement, scope: Scope): Stmt {
  switch (node.kind) {
    case "block":
      return typeBlock(node, scope);
    case "empty":
      return block([], node);
    case "expression":
      return { ...statementOf(discarded(typeExpression(node.expression, scope))), node };
    case "declaration": {
      const { declarations } = node;
      const statements = declarations.map((each, index) =>
        guarded(
          node,
          () => typeLocalDeclaration(each, declarations[index + 1], scope).map((typed) => ({ ...typed, node })),
          () => typedParts(("initializer" in each && each.initializer?.args) || [], scope),
        ),
      );
      return { kind: "sequence", statements, node };
    }
    case "ambiguous":
      return typeStatement(settle(node, scope), scope);
    case "if":
      return typeIf(node, scope);
    case "while":
    case "for":
      return typeLoop(node, scope);
    case "do":
      return {
        kind: "loop",
        body: typeSubstatement(node.body, scope),
        condition: typeTest(node.condition, scope, []),
        testsLast: true,
        node,
      };
    case "rangeFor":
      return typeRangeFor(node, scope);
    case "switch":
      return typeSwitch(node, scope);
    case "case":
      return typeCase(node, scope);
    case "label":
      return { kind: "label", label: node.name, node };
    case "goto":
      return { kind: "goto", label: node.label, node };
    case "break":
    case "continue":
      return { kind: node.kind, node };
    case "return":
      return typeReturn(node, scope);
    case "try":
      return typeTry(node, scope);
    case "invalid":
      return fail(node.reason, node);
  }
}

/** GCC's `({ ...; value; })`. */
export function typeStatementExpression(node: ast.Block, parent: Scope): Expr {
  const scope = parent.child();
  const last = node.statements.at(-1);
  const hasValue = last?.kind === "expression";
  const body = node.statements.slice(0, hasValue ? -1 : undefined).map((statement) => typeStatement(statement, scope));
  const value = hasValue ? rvalueOf(typeExpression(last.expression, scope)) : undefined;
  const result = value && value.type.kind === "class" ? copyInit(value.type.plain, value) : value;
  return prvalue({ kind: "statements", body, result }, result?.type ?? VOID, node);
}

// What is kept of code that cannot be typed, so that it spoils as little as possible.
import type * as ast from "../../syntax/ast";
import { typeExpression } from "../expressions/expressions";
import { discarded } from "../expressions/operators";
import { asCompileError, CompileError, MissingMember, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import { type Expr, prvalue, statementOf, type Stmt } from "../model/tree";
import type { Type } from "../model/types";
import { settle } from "../names/lookup";
import { isModuleClass } from "./open-construction";

/** `salvage` is asked where the cause is unseen code: it gives what still runs if the rest is skipped, where it may be. */
export function guarded(
  node: ast.Node,
  type: () => readonly Stmt[],
  salvage?: () => readonly Stmt[] | undefined,
): Stmt {
  let statements: readonly Stmt[];
  try {
    statements = type();
  } catch (thrown) {
    const error = asCompileError(thrown, node);
    const kept = error.unseen ? salvage?.() : undefined;
    statements = [...(kept ?? []), { kind: "unmodelled", error, skippable: kept !== undefined, node }];
  }
  return statements.length === 1 ? statements[0]! : { kind: "sequence", statements, node };
}

/**
 * A half-typed line in a module's constructor is passed over, so that the rest of the module is still checked. A process
 * without a function ends the constructor, or its sensitivity would go to the one before.
 */
export function pastUnfinished(typed: Stmt, written: ast.Statement, scope: Scope): Stmt {
  const fn = scope.fn?.entity;
  if (typed.kind === "sequence" && typed.statements[0]?.kind === "unmodelled")
    return { ...typed, statements: typed.statements.map((each) => pastUnfinished(each, written, scope)) };
  if (typed.kind !== "unmodelled" || fn?.role !== "constructor" || scope.library || !isModuleClass(fn.owner!))
    return typed;
  const skipped = { ...typed, skippable: true };
  if (written.kind === "invalid") return skipped;
  if (!(typed.error instanceof MissingMember)) return typed;
  return { kind: "sequence", statements: [skipped, { kind: "return", node: written }], node: written };
}

/** A condition that fails stops a run, but the static analyses still see the code that it guards. */
export function guardedValue(node: ast.Node, type: Type, typeValue: () => Expr): Expr {
  try {
    return typeValue();
  } catch (thrown) {
    return prvalue({ kind: "unmodelled", error: asCompileError(thrown, node) }, type, node);
  }
}

/** The operands that are evaluated whenever `node` is. */
function operandsOf(node: ast.Expression, scope: Scope): readonly ast.Expression[] {
  switch (node.kind) {
    case "ambiguous":
      return [settle(node, scope)];
    case "parenthesized":
      return [node.inner];
    case "call":
      return [node.callee, ...node.args];
    case "member":
      return [node.object];
    case "subscript":
      return [node.object, node.index];
    case "binary":
      return node.operator === "&&" || node.operator === "||" ? [node.left] : [node.left, node.right];
    case "conditional":
      return [node.condition];
    case "braces":
      return node.elements;
    case "new":
    case "construct":
      return node.initializer?.args ?? [];
    case "prefix":
    case "postfix":
    case "cast":
    case "delete":
      return [node.operand];
    default:
      return [];
  }
}

/** The largest parts that can be typed: `log(fifo.read())` still blocks, whatever `log` is. */
export const typedOperands = (nodes: readonly ast.Expression[], scope: Scope): Expr[] =>
  nodes.flatMap((node) => {
    const expr = node.kind === "braces" ? undefined : tentatively(() => typeExpression(node, scope));
    return expr ? [discarded(expr)] : typedOperands(operandsOf(node, scope), scope);
  });

export const typedParts = (nodes: readonly ast.Expression[], scope: Scope): Stmt[] =>
  typedOperands(nodes, scope).map((part) => statementOf(part));

/** Whether all that the expression does is to call, or stream into or out of, code that we cannot see. */
export function onlyUsesUnseen(node: ast.Expression, scope: Scope): boolean {
  const isUnseen = (part: ast.Expression): boolean => {
    try {
      typeExpression(part, scope);
      return false;
    } catch (error) {
      return error instanceof CompileError && error.unseen;
    }
  };
  if (node.kind === "parenthesized") return onlyUsesUnseen(node.inner, scope);
  if (node.kind === "ambiguous") return onlyUsesUnseen(settle(node, scope), scope);
  if (node.kind === "call") return isUnseen(node.callee);
  if (node.kind === "delete" || node.kind === "cast" || node.kind === "postfix" || node.kind === "prefix")
    return isUnseen(node.operand);
  if (node.kind !== "binary") return false;
  if (node.operator !== "<<") return isUnseen(node.left) && node.operator.endsWith("=");
  const stream = tentatively(() => typeExpression(node.left, scope).type);
  return !stream || (stream.kind === "class" && stream.entity.scope.library);
}

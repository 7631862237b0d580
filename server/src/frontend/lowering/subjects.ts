// The variable that an access or a call is about, as its author would name it.
import type { Expr } from "../semantics/model/tree";
import type { Node } from "../syntax/ast";

export function subjectOf(expr: Expr): { node: Node; name: string } | undefined {
  switch (expr.kind) {
    case "variable":
      return expr.variable.aliases ? subjectOf(expr.variable.aliases) : { node: expr.node, name: expr.variable.name };
    case "field":
      return { node: expr.node, name: expr.field.name };
    case "deref":
    case "advance":
      return subjectOf(expr.pointer);
    case "addressOf":
    case "load":
    case "retype":
    case "shift":
    case "materialize":
      return subjectOf(expr.operand);
    case "assign":
    case "update":
      return subjectOf(expr.target);
    case "call": {
      const isOperator = !("category" in expr.callee) && expr.callee.name.startsWith("operator");
      const about = expr.object ?? (isOperator ? expr.args[0] : undefined);
      return about && subjectOf(about);
    }
    default:
      return undefined;
  }
}

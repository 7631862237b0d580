// Tells the statements whose values end in printed text and nowhere else.
import { addNew } from "../../../base/sets";
import type { Context, StepFacts } from "../../../analysis/effects/context";
import { addTo } from "../../../base/groups";
import type { Expression, Node, Statement } from "../../../frontend/syntax/ast";
import type { SignalUse, SignalUses } from "./signal-uses";

function prints({ prints: itself, callees }: StepFacts, seen = new Set<Context>()): boolean {
  const printsWithin = (callee: Context) =>
    callee.target.library && addNew(seen, callee) && [...callee.steps.values()].some((facts) => prints(facts, seen));
  return itself || callees.some(printsWithin);
}

/** The automatic variable that a statement declares, if that is all that it does. */
function declaredBy(statement: Statement): string | undefined {
  const [first, other] = statement.kind === "declaration" ? statement.declarations : [];
  return first?.kind === "variable" && !other && !first.static ? first.name?.parts[0]!.id : undefined;
}

/** The `text` of `text << a << b`, `text += a` and `text = a`. */
function filledBy(expression: Expression): string | undefined {
  if (expression.kind !== "binary" || !["<<", "+=", "="].includes(expression.operator)) return undefined;
  const { left } = expression;
  return left.kind === "name" ? left.parts[0]!.id : filledBy(left);
}

function mentions(name: string, { at, first, last }: Node): number {
  let count = 0;
  for (let token = first; token <= last; token++) if (at.text(token, token) === name) count++;
  return count;
}

/** Whether what a use reads is printed or reported at once, or by way of local variables that serve nothing else. */
export function isOnlyShown(uses: SignalUses, { context, site }: SignalUse): boolean {
  const steps = new Map<Statement, StepFacts[]>();
  const storing = new Set<Statement>();
  for (const [step, facts] of context.steps) {
    const statement = (step.op === "call" || step.op === "store") && (step.site?.statement as Statement | undefined);
    if (!statement) continue;
    addTo(steps, statement, facts);
    if (step.op === "store") storing.add(statement);
  }
  const locals = new Set([...steps.keys()].map(declaredBy));
  const followed = new Set<string>();

  function endsInText(statement: Statement): boolean {
    const all = steps.get(statement)!;
    if (all.some((facts) => uses.touchedBy(facts).writes.size > 0)) return false;
    if (statement.kind !== "expression") return servesText(declaredBy(statement));
    if (!all.some((facts) => prints(facts))) return servesText(filledBy(statement.expression));
    return !storing.has(statement);
  }

  function servesText(local: string | undefined): boolean {
    const body = context.target.declaration?.body?.().block;
    if (local === undefined || !locals.has(local) || !body) return false;
    if (!addNew(followed, local)) return true;
    const users = [...steps.keys()].filter(
      (statement) =>
        (statement.kind === "expression" || statement.kind === "declaration") && mentions(local, statement),
    );
    const accounted = users.reduce((sum, statement) => sum + mentions(local, statement), 0);
    return accounted === mentions(local, body) && users.every(endsInText);
  }

  return endsInText(site.statement as Statement);
}

// The condition under which a stretch takes one of its exits, in the words of the source.
import { textOf, type Expression, type Node } from "../../frontend/syntax/ast";
import type { Terminator } from "../../ir/ir";

/** C++, with how tightly it binds. */
export interface Condition {
  readonly text: string;
  readonly binds: "loosely" | "or" | "and" | "tightly";
}

/** All of these hold. Undefined where there is no way. */
export type Guard = readonly Condition[] | undefined;

/** Beyond this, a choice among many ways says nothing that a reader could use. */
const LONGEST_CHOICE = 400;
const ELIDED: Condition = { text: "…", binds: "tightly" };

/** A default lists no more of the cases that it is not. */
const MOST_EXCLUDED = 4;

const OPPOSITES: Readonly<Record<string, string>> = { "==": "!=", "!=": "==" };
const TIGHTER_THAN_AND = new Set("== != < <= > >= <=> + - * / % << >> & | ^ .* ->*".split(" "));

/** A site's node is an expression, or the declaration in `if (T x = ...)`. */
function bare(node: Node): Expression {
  const expression = node as Expression;
  return expression.kind === "parenthesized" ? bare(expression.inner) : expression;
}

const isOperand = ({ kind }: Expression) => ["name", "member", "call", "subscript", "parenthesized"].includes(kind);
const operandText = (node: Node) => (isOperand(bare(node)) ? textOf(bare(node)) : `(${textOf(bare(node))})`);

/** That an expression has this truth value. */
function conditionsOf(node: Node, holds: boolean): Condition[] {
  const expression = bare(node);
  if (expression.kind === "prefix" && expression.operator === "!") return conditionsOf(expression.operand, !holds);
  if (expression.kind === "binary") {
    const { operator, left, right } = expression;
    const both = () => [conditionsOf(left, holds), conditionsOf(right, holds)];
    if (operator === (holds ? "&&" : "||")) return both().flat();
    if (operator === (holds ? "||" : "&&")) return anyOf(both());
    const comparison = holds ? operator : OPPOSITES[operator];
    if (comparison && TIGHTER_THAN_AND.has(comparison))
      return [{ text: `${textOf(left)} ${comparison} ${textOf(right)}`, binds: "tightly" }];
  }
  if (!holds) return [{ text: `!${operandText(expression)}`, binds: "tightly" }];
  return [{ text: textOf(expression), binds: isOperand(expression) ? "tightly" : "loosely" }];
}

/** As an operand of `&&`. */
export const conjunctText = ({ text, binds }: Condition): string =>
  binds === "or" || binds === "loosely" ? `(${text})` : text;

function anyOf(ways: readonly (readonly Condition[])[]): Condition[] {
  if (ways.some(({ length }) => length === 0)) return [];
  const texts = ways.map((way) =>
    way.length === 1 && way[0]!.binds === "or" ? way[0]!.text : way.map(conjunctText).join(" && "),
  );
  const text = [...new Set(texts)].join(" || ");
  if (new Set(texts).size === 1) return [...ways[0]!];
  return [text.length > LONGEST_CHOICE ? ELIDED : { text, binds: "or" }];
}

/** What holds where a terminator goes to one of `targets`. Nothing is known of a choice that the library makes. */
export function conditionsOfWay(terminator: Terminator, targets: readonly number[]): Condition[] {
  if (terminator.op === "branch" && terminator.site) {
    const [whenTrue, whenFalse] = [targets.includes(terminator.whenTrue), targets.includes(terminator.whenFalse)];
    return whenTrue && whenFalse ? [] : conditionsOf(terminator.site.node, whenTrue);
  }
  if (terminator.op !== "switch" || !terminator.node || terminator.node.at.library) return [];
  const subject = operandText(terminator.node);
  const isDefault = targets.includes(terminator.otherwise);
  const cases = terminator.cases.filter(({ target }) => targets.includes(target) !== isDefault);
  const values = cases.map(({ label, value }) => (label ? textOf(label) : String(value)));
  if (values.length === 0) return [];
  if (isDefault && values.length > MOST_EXCLUDED)
    return [{ text: `${subject} is none of the other cases`, binds: "tightly" }];
  const text =
    values.length === 1
      ? `${subject} ${isDefault ? "!=" : "=="} ${values[0]!}`
      : `${subject} ${isDefault ? "∉" : "∈"} {${values.join(", ")}}`;
  return [{ text, binds: "tightly" }];
}

/** One way on from a choice, with the guard of all that follows it. */
export interface Way {
  /** Of the terminator, where the choice is one's. */
  readonly block: number;
  readonly guard: Guard;
}

/** The guard before a choice. What all its ways need in the end is said once, behind the choice. */
export function guardOfChoice(terminator: Terminator | undefined, ways: readonly Way[]): Guard {
  const open = ways.flatMap(({ block, guard }) => (guard ? { block, guard } : []));
  if (open.length === 0) return undefined;
  const common = open[0]!.guard.filter((condition) => open.every(({ guard }) => guard.includes(condition)));
  const own = open.map(({ block, guard }) => ({
    block,
    guard: guard.filter((condition) => !common.includes(condition)),
  }));
  const taking = (blocks: readonly number[]) => (terminator ? conditionsOfWay(terminator, blocks) : []);
  const free = own.filter(({ guard }) => guard.length === 0).map(({ block }) => block);
  const others = own.filter(({ guard }) => guard.length > 0);
  if (free.length === ways.length) return common;
  // `a || !a && b` is `a || b`.
  const isImplied = free.length > 0 && others.length === 1 && open.length === ways.length;
  const choices = others.map(({ block, guard }) => (isImplied ? guard : [...taking([block]), ...guard]));
  return [...anyOf(free.length > 0 ? [taking(free), ...choices] : choices), ...common];
}

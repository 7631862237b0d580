// The syntax around a site, which the IR does not keep.
import type { Site } from "../../ir/ir";
import type { Expression, Node, Statement } from "../../frontend/syntax/ast";

export type Phrase = Expression | Statement;

/** Every expression and statement in a tree, each before its parts. */
export function* phrasesIn(tree: unknown): Generator<Phrase> {
  if (typeof tree !== "object" || tree === null) return;
  const { at, ...parts } = tree as { at?: unknown };
  if (at && "kind" in parts) yield tree as Phrase;
  for (const part of Object.values(parts)) yield* phrasesIn(part);
}

export const samePlace = (a: Node, b: Node): boolean => a.at === b.at && a.first === b.first && a.last === b.last;

export const contains = (outer: Node, inner: Node): boolean =>
  outer.at === inner.at && outer.first <= inner.first && inner.last <= outer.last;

const withoutParentheses = (phrase: Expression): Expression =>
  phrase.kind === "parenthesized" ? withoutParentheses(phrase.inner) : phrase;

/** Whether the site is the operand of `&`. */
export function takesOnlyAddress(site: Site): boolean {
  const { at, first } = site.node;
  // Most sites are settled by the token before them.
  if (first === 0 || !["&", "("].includes(at.text(first - 1, first - 1))) return false;
  return [...phrasesIn(site.statement)].some(
    (phrase) =>
      phrase.kind === "prefix" && phrase.operator === "&" && samePlace(withoutParentheses(phrase.operand), site.node),
  );
}

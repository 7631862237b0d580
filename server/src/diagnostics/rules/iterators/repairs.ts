// The quick fixes for misused iterators, where only one repair is right.
import type { Site } from "../../../ir/ir";
import { type Phrase, phrasesIn, samePlace } from "../../../analysis/iterators/syntax-around";
import type { Cause, Use, Violation } from "../../../analysis/iterators/violation";
import { type Expression, spanOf, type Statement, textOf } from "../../../frontend/syntax/ast";
import { insertion, isWrittenOut, separatorBefore, sourceOf } from "../design/source-edits";
import type { Fix } from "../finding";
import type { SourceContext } from "../rule";

type Of<Kind extends Phrase["kind"]> = Phrase & { readonly kind: Kind };

const isNamed = (phrase: Expression | undefined, name: string) => phrase?.kind === "name" && textOf(phrase) === name;

const lastIn = (statement: Statement): Statement | undefined =>
  statement.kind === "block" ? statement.statements.at(-1) : statement;

function memberCalled(phrase: Expression, member: string): Of<"member"> | undefined {
  const callee = phrase.kind === "call" ? phrase.callee : undefined;
  return callee?.kind === "member" && textOf(callee.member) === member ? callee : undefined;
}

/** The statement `c.erase(it);`, where that is what invalidated `it`. */
function discardedErase({ site }: Cause, iterator: string): Statement | undefined {
  const statement = site?.statement as Statement | undefined;
  const call = statement?.kind === "expression" ? statement.expression : undefined;
  const erasesIt = call?.kind === "call" && call.args.length === 1 && isNamed(call.args[0], iterator);
  return erasesIt && memberCalled(call, "erase") ? statement : undefined;
}

/** Steps in the `else` of the `if` that erases, which must be the last thing that each turn does. */
function stepOnlyWhereKept(context: SourceContext, site: Site, erase: Statement): Fix["edits"] | undefined {
  const loop = [...phrasesIn(site.owner.declaration?.body?.().block)].find(
    (phrase): phrase is Of<"for"> => phrase.kind === "for" && !!phrase.step && samePlace(phrase.step, site.node),
  );
  const test = loop && lastIn(loop.body);
  if (!loop || test?.kind !== "if" || test.otherwise || !samePlace(lastIn(test.then) ?? test, erase)) return undefined;
  if ([...phrasesIn(loop.body)].some(({ kind }) => kind === "continue")) return undefined;
  if (![loop.step!, test].every((node) => isWrittenOut(context, node))) return undefined;
  const [step, whole] = [spanOf(loop.step!), spanOf(test)];
  const increment = `${sourceOf(context, step)};`;
  const line = separatorBefore(context, whole);
  const inner = separatorBefore(context, spanOf(erase));
  const otherwise =
    test.then.kind === "block" ? ` else {${inner}${increment}${line}}` : `${line}else${inner}${increment}`;
  const gap = context.sourceText(step.file)[step.start - 1] === " " ? 1 : 0;
  return [{ span: { ...step, start: step.start - gap }, text: "" }, insertion(whole.file, whole.end, otherwise)];
}

function goOnFromErase(context: SourceContext, site: Site, use: Use, cause: Cause): Fix[] {
  const erase = cause.site?.owner === site.owner ? discardedErase(cause, site.name) : undefined;
  if (!erase || !isWrittenOut(context, erase)) return [];
  const more = use === "compare" ? [] : use === "increment" ? stepOnlyWhereKept(context, site, erase) : undefined;
  if (!more) return [];
  const { file, start } = spanOf(erase);
  const edits = [insertion(file, start, `${site.name} = `), ...more].sort((a, b) => a.span.start - b.span.start);
  return [
    {
      title: `Go on from what erase returns: ${site.name} = ${sourceOf(context, spanOf(erase))}`,
      edits,
      preferred: true,
    },
  ];
}

/** `*c.end()` was meant to be the last element. */
function backForEnd(context: SourceContext, site: Site): Fix[] {
  const phrase = site.node as Expression;
  const end = phrase.kind === "prefix" && phrase.operator === "*" ? memberCalled(phrase.operand, "end") : undefined;
  const hasBack = site.owner
    .body()
    .blocks.some(({ instructions }) =>
      instructions.some(
        (each) =>
          each.op === "call" &&
          each.site?.node === (phrase as Of<"prefix">).operand &&
          each.callee.kind === "direct" &&
          each.callee.target.owner?.tags.includes("sequence"),
      ),
    );
  if (!end || !hasBack || !isWrittenOut(context, phrase)) return [];
  const text = `${sourceOf(context, spanOf(end.object))}${end.arrow ? "->" : "."}back()`;
  return [{ title: `Take the last element: ${text}`, edits: [{ span: spanOf(phrase), text }] }];
}

export function repairsOf(context: SourceContext, { problem }: Violation, site: Site): Fix[] {
  if (problem.kind === "invalidated") return goOnFromErase(context, site, problem.use, problem.cause);
  return problem.kind === "outside" ? backForEnd(context, site) : [];
}

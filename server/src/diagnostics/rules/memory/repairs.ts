// The quick fixes for misuses of memory, where the repair is plain.
import { contains, type Phrase, phrasesIn, samePlace } from "../../../analysis/iterators/syntax-around";
import type { Dead, MemoryFault, Outside, Unwritten } from "../../../execution/sanitizer/faults";
import { subjectOf } from "../../../execution/sanitizer/wording";
import { type Expression, isC, type Node, spanOf, type Statement, textOf } from "../../../frontend/syntax/ast";
import type { Site } from "../../../ir/ir";
import { leafAt } from "../../../ir/layout";
import { insertion, isWrittenOut, separatorBefore, sourceOf, statementsOf } from "../design/source-edits";
import type { Fix } from "../finding";
import type { SourceContext } from "../rule";

const mentions = (tree: unknown, name: string): boolean =>
  [...phrasesIn(tree)].some((phrase) => phrase.kind === "name" && textOf(phrase) === name);

/** The last token of the declarator of a name, if nothing but array bounds and the end of the declarator follow it. */
function endOfDeclarator({ at, last }: Node): { node: Node; isArray: boolean } | undefined {
  const token = (index: number) => at.text(index, index);
  let end = last;
  for (let depth = 0; depth > 0 || token(end + 1) === "[";) {
    const next = token(++end);
    if (next === "") return undefined;
    depth += next === "[" ? 1 : next === "]" ? -1 : 0;
  }
  return [";", ","].includes(token(end + 1)) ? { node: { at, first: end, last: end }, isArray: end > last } : undefined;
}

const isPointer = ({ storage, address }: Unwritten): boolean =>
  storage !== undefined &&
  (storage.size === 0 ? storage : leafAt(storage, address - storage.start)).type?.kind === "pointer";

function initialise(context: SourceContext, cause: Unwritten): Fix[] {
  const { declaration, part } = subjectOf(cause);
  const allocation = cause.storage?.allocated?.site?.node as Expression | undefined;
  if (!declaration) {
    if (allocation?.kind !== "new" || allocation.initializer || !isWrittenOut(context, allocation)) return [];
    const span = spanOf(allocation);
    return [{ title: `Start from zeros: ${sourceOf(context, span)}()`, edits: [insertion(span.file, span.end, "()")] }];
  }
  const end = declaration.at.library || part?.member?.owner.isUnion ? undefined : endOfDeclarator(declaration);
  if (!end || !isWrittenOut(context, declaration) || !isWrittenOut(context, end.node)) return [];
  // C has no default values for members.
  if (part && isC(declaration)) return [];
  const type = part?.member?.field.type ?? cause.storage?.type;
  if (type?.kind === "scalar" && type.enumerators?.every(({ value }) => value !== 0n)) return [];
  const isNumber = type?.kind === "scalar" && !type.enumerators;
  const value =
    type?.kind === "pointer" && !isC(declaration)
      ? "nullptr"
      : isNumber
        ? type.scalar === "bool"
          ? "false"
          : "0"
        : isC(declaration)
          ? "{0}"
          : "{}";
  const { file, end: offset } = spanOf(end.node);
  const title = `Initialise it: ${textOf(declaration)}${end.isArray ? "[…]" : ""} = ${value}`;
  return [{ title, edits: [insertion(file, offset, ` = ${value}`)] }];
}

/** `for (...; i <= N; ...)`, where `i` has come to the element just past the end. */
function stopEarlier(context: SourceContext, { step, room }: Outside, site: Site): Fix[] {
  const phrase = site.node as Expression;
  if (phrase.kind !== "subscript" || phrase.index.kind !== "name" || step?.offset !== room.end - room.start) return [];
  const index = textOf(phrase.index);
  const loop = statementsOf(site.owner).findLast(
    (each): each is Statement & { kind: "for" } =>
      each.kind === "for" && contains(each.body, phrase) && mentions(each.step, index),
  );
  const test = loop?.condition;
  if (test?.kind !== "binary" || test.operator !== "<=" || textOf(test.left) !== index) return [];
  const operator = { at: test.at, first: test.left.last + 1, last: test.left.last + 1 };
  if (!isWrittenOut(context, operator)) return [];
  const title = `Stop before the end: ${index} < ${sourceOf(context, spanOf(test.right))}`;
  return [{ title, edits: [{ span: spanOf(operator), text: "<" }] }];
}

/** `&word + lane`, where the sum can only have been meant in bytes. */
function countInBytes(context: SourceContext, { step, room }: Outside, site: Site): Fix[] {
  const phrase = site.node as Expression;
  if (phrase.kind !== "binary" || phrase.operator !== "+" || step?.stride !== room.end - room.start) return [];
  const { left } = phrase;
  const isWithin = step.offset > 0 && step.offset / step.stride < step.stride;
  if (left.kind !== "prefix" || left.operator !== "&" || !isWithin || !isWrittenOut(context, left)) return [];
  const isArgument = (outer: Phrase) => outer.kind === "call" && outer.args.some((each) => samePlace(each, phrase));
  if (![...phrasesIn(site.statement)].some(isArgument)) return [];
  const span = spanOf(left);
  const text = `(unsigned char*)${sourceOf(context, span)}`;
  return [{ title: `Count the offset in bytes: ${text}`, edits: [{ span, text }] }];
}

const JUMPS: readonly Phrase["kind"][] = ["return", "break", "continue", "goto", "label", "case", "throw"];

/** `delete p;` comes too early, or twice, in one block. */
function deleteLater(context: SourceContext, { released }: Dead, { use, used }: MemoryFault): Fix[] {
  const deletion = released?.site?.statement as Statement | undefined;
  const phrase = deletion?.kind === "expression" ? deletion.expression : undefined;
  if (phrase?.kind !== "delete" || phrase.operand.kind !== "name" || !isWrittenOut(context, deletion!)) return [];
  const name = textOf(phrase.operand);
  const siblings = statementsOf(released!.site!.owner)
    .flatMap((each) => (each.kind === "block" ? [each.statements] : []))
    .find((statements) => statements.some((each) => samePlace(each, deletion!)));
  const later = siblings?.filter(({ first }) => first > deletion!.last) ?? [];
  const users = later.slice(0, later.findLastIndex((each) => mentions(each, name)) + 1);
  const isInTheWay = (each: Phrase) =>
    JUMPS.includes(each.kind) || (each.kind === "binary" && each.operator === "=" && textOf(each.left) === name);
  const last = users.at(-1);
  if (!last || !users.some((each) => contains(each, used.site!.node)) || [...phrasesIn(users)].some(isInTheWay))
    return [];
  if (!isWrittenOut(context, last) || (use === "free" && !samePlace(last, used.site!.statement))) return [];
  const span = spanOf(deletion!);
  const text = sourceOf(context, span);
  const separator = separatorBefore(context, span);
  const removal = {
    span: {
      ...span,
      end:
        span.end +
        (sourceOf(context, { ...span, start: span.end, end: span.end + separator.length }) === separator
          ? separator.length
          : 0),
    },
    text: "",
  };
  if (use === "free") return [{ title: `Free it only once: remove the first '${text}'`, edits: [removal] }];
  const edits = [removal, insertion(span.file, spanOf(last).end, separator + text)];
  return [{ title: `Move '${text}' after the last use of '${name}'`, edits }];
}

export function repairsOf(context: SourceContext, fault: MemoryFault): Fix[] {
  const { cause } = fault;
  // A pointer that is followed needs an object, and null is no better.
  if (cause.kind === "unwritten") return fault.use === "address" && isPointer(cause) ? [] : initialise(context, cause);
  if (cause.kind === "dead") return deleteLater(context, cause, fault);
  const site = cause.step?.site;
  return site ? [...stopEarlier(context, cause, site), ...countInBytes(context, cause, site)] : [];
}

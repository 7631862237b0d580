// Says which misuses of memory the code shows by itself. Only these count where a run has had values that we made up: the
// inputs of a module alone, or what comes of code that we cannot see.
import type { Dead, MemoryFault, Moment, Outside, Unwritten } from "../../../execution/sanitizer/faults";
import { subjectOf } from "../../../execution/sanitizer/wording";
import { type Phrase, phrasesIn } from "../../../analysis/iterators/syntax-around";
import { type Expression, textOf } from "../../../frontend/syntax/ast";
import { functionsOfUser, type IrFunction, type Program, type Site, type Value } from "../../../ir/ir";
import { assignedBy, partsOf, stepsOf, valuesOf } from "../../../ir/visitors";

/** Whether the function computes it from constants alone, and counts it up or down to a constant. */
function isOwnCount(fn: IrFunction, value: Value, seen = new Set<number>()): boolean {
  if (value.op === "load" || value.op === "global" || value.op === "slot") return false;
  if (value.op !== "register") return partsOf(value).every((part) => isOwnCount(fn, part, seen));
  const { index } = value;
  if (seen.has(index)) return true;
  seen.add(index);
  const isIt = (part: Value) => part.op === "register" && part.index === index;
  return (
    index >= fn.body().parameterCount &&
    stepsOf(fn).every((step) => {
      if (assignedBy(step) === index) return step.op === "assign" && isOwnCount(fn, step.value, seen);
      return (
        step.op !== "branch" ||
        !valuesOf(step).some((each) => each.op === "compare" && partsOf(each).some(isIt)) ||
        isOwnCount(fn, step.condition, seen)
      );
    })
  );
}

/** A loop that runs too far over an array of a fixed length, and that nothing else ends. */
function overrunsAlways({ step }: Outside): boolean {
  const site = step?.site;
  if (!site) return false;
  const loops = [...phrasesIn(site.owner.declaration?.body?.().block)].filter(
    (each) => ["for", "while", "do"].includes(each.kind) && [...phrasesIn(each)].some((inner) => inner === site.node),
  );
  const mayStop = (each: Phrase) => ["break", "return", "goto"].includes(each.kind);
  const elements = stepsOf(site.owner).flatMap(valuesOf);
  return (
    ![...phrasesIn(loops.at(-1))].some(mayStop) &&
    elements.some(
      (each) =>
        each.op === "element" &&
        each.stepSite === site &&
        each.length !== undefined &&
        isOwnCount(site.owner, each.index),
    )
  );
}

/** A member that the module only ever changes, as a counter, and that no code of the program sets. */
function isNeverSet(cause: Unwritten, program: Program): boolean {
  const name = subjectOf(cause).part?.member?.field.name;
  if (!name) return false;
  const isIt = (phrase: Expression): boolean =>
    phrase.kind === "subscript"
      ? isIt(phrase.object)
      : textOf(phrase.kind === "member" ? phrase.member : phrase) === name;
  const mentionsIt = (tree: unknown) =>
    [...phrasesIn(tree)].some((each) => (each.kind === "name" || each.kind === "member") && isIt(each));
  const phrases = [...functionsOfUser(program)].flatMap(({ declaration }) => [...phrasesIn(declaration?.body?.())]);
  const updates = (each: Phrase) =>
    each.kind === "binary"
      ? each.operator.endsWith("=") &&
        !COMPARISONS.includes(each.operator) &&
        isIt(each.left) &&
        (each.operator !== "=" || mentionsIt(each.right))
      : (each.kind === "prefix" || each.kind === "postfix") &&
        ["++", "--"].includes(each.operator) &&
        isIt(each.operand);
  const maySet = (each: Phrase) =>
    (each.kind === "binary" && each.operator === "=" && isIt(each.left) && !updates(each)) ||
    (each.kind === "prefix" && each.operator === "&" && isIt(each.operand));
  return phrases.some(updates) && !phrases.some(maySet);
}

const COMPARISONS = ["==", "!=", "<=", ">="];

/** One function frees it and goes on to use it, or hands out its own local. */
function isOwnDoing({ storage, released }: Dead, { process, time }: Moment, callSites: readonly Site[]): boolean {
  if (storage?.kind !== "heap") return storage !== undefined;
  const site = released?.process === process && released?.time === time ? released?.site : undefined;
  return callSites.some(({ owner, node }) => owner === site?.owner && node.first > site.node.last);
}

export function holdsForAnyData({ cause, callSites, used }: MemoryFault, program: Program): boolean {
  switch (cause.kind) {
    case "outside":
      return overrunsAlways(cause);
    case "unwritten":
      return isNeverSet(cause, program);
    case "dead":
      return isOwnDoing(cause, used, callSites);
  }
}

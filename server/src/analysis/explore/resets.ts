// Tells a register that is unset only until its reset comes, as it is in hardware, from a member that lacks a value.
import type { Coverage } from "../../execution/linker";
import type { MemoryFault } from "../../execution/sanitizer/faults";
import { subjectOf } from "../../execution/sanitizer/wording";
import { contains, phrasesIn } from "../iterators/syntax-around";
import { type Node, type Statement, textOf } from "../../frontend/syntax/ast";
import type { RecordType } from "../../ir/data-type";
import { type Call, functionsOfUser, type Instruction, type IrFunction, type Program, type Value } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import { callsIn, stepsOf, valuesOf } from "../../ir/visitors";

/** The member functions of a class and of its bases. */
export const functionsOf = (program: Program, type: RecordType): IrFunction[] =>
  [...functionsOfUser(program)].filter(
    ({ owner, isUndefined }) => !isUndefined && (owner === type || type.bases().some((base) => base.type === owner)),
  );

const targetOf = ({ callee }: Call): IrFunction | undefined => (callee.kind === "direct" ? callee.target : undefined);

const callsWithin = (fn: IrFunction, node: Node): Call[] =>
  callsIn(fn.body().blocks).filter(({ site }) => site && contains(node, site.node));

const listOf = (statement: Statement): readonly Statement[] =>
  statement.kind === "block" ? statement.statements : [statement];

/** Whether it asks only ports and signals. */
function testsSignals(fn: IrFunction, condition: Node): boolean {
  const calls = callsWithin(fn, condition);
  return calls.some(
    (call) => hasTag(targetOf(call)?.owner, "carries_signal", "port") || call.callee.kind === "virtual",
  );
}

/** The arms of a process's first choice by a signal, one of which shuts the other out; and what precedes a thread's first wait. */
function resetCodeIn(fn: IrFunction, statements: readonly Statement[]): Node[] {
  const waits = (node: Node) => callsWithin(fn, node).some((call) => targetOf(call)?.tags.includes("waits"));
  const at = statements.findIndex(({ kind }) => ["if", "while", "do"].includes(kind));
  const first = statements[at];
  if (first?.kind === "if" && testsSignals(fn, first.condition)) {
    const leaves = ["return", "continue"].includes(listOf(first.then).at(-1)?.kind ?? "");
    const arms = first.otherwise ? [first.then, first.otherwise] : leaves ? [first.then] : [];
    // The first choice may be that of the clock's edge.
    return [...arms, ...[first.then, first.otherwise ?? []].flat().flatMap((arm) => resetCodeIn(fn, listOf(arm)))];
  }
  const loopAt = statements.findIndex((each) => ["while", "do", "for"].includes(each.kind) && waits(each));
  const loop = statements[loopAt];
  if (!loop || !("body" in loop)) return [];
  const prologue = statements.slice(0, loopAt);
  const firstWait = prologue.findIndex(waits);
  return [...prologue.slice(0, firstWait < 0 ? undefined : firstWait), ...resetCodeIn(fn, listOf(loop.body))];
}

/** Where a reset has the last word: an `if` on a signal that nothing follows but calls, or a `?:` on one. */
function overridesIn(fn: IrFunction, statements: readonly Statement[]): Node[] {
  const last = statements.findLast((each) => each.kind !== "expression" || each.expression.kind !== "call");
  const choices = statements.filter((each) => {
    const phrase = each.kind === "expression" ? each.expression : undefined;
    return phrase?.kind === "binary" && phrase.right.kind === "conditional" && testsSignals(fn, phrase.right.condition);
  });
  return last?.kind === "if" && !last.otherwise && testsSignals(fn, last.condition) ? [last.then, ...choices] : choices;
}

/** A process that neither decides nor waits, as one that only the reset triggers. */
function isStraightProcess(fn: IrFunction, siblings: readonly IrFunction[]): boolean {
  const namesIt = (value: Value) => value.op === "function" && value.target === fn;
  const { blocks } = fn.body();
  return (
    blocks.every(({ terminator }) => terminator.op !== "branch" && terminator.op !== "switch") &&
    !callsIn(blocks).some((call) => targetOf(call)?.tags.includes("waits")) &&
    siblings.some((each) => stepsOf(each).flatMap(valuesOf).some(namesIt))
  );
}

/** The instructions that have run, of some code and of the user's functions that it calls. */
function instructionsIn(fn: IrFunction, code: Node | undefined, coverage: Coverage | undefined): Instruction[] {
  const own = fn
    .body()
    .blocks.flatMap(({ instructions }, block) =>
      coverage && !coverage.get(fn)?.[block]
        ? []
        : instructions.filter((each) => "site" in each && each.site && (!code || contains(code, each.site.statement))),
    );
  const helpers = own.flatMap((each) => (each.op === "call" && code ? (targetOf(each) ?? []) : []));
  return [...own, ...helpers.flatMap((helper) => (helper.library ? [] : instructionsIn(helper, undefined, coverage)))];
}

/** It sets members only to constants: this one to zero or to a named one, or several. Setting one flag is how work starts. */
function resets(instructions: readonly Instruction[], member: string): boolean {
  const stores = instructions.filter((each) => each.op === "store");
  const own = stores.filter(({ site }) => site?.name === member);
  const clears = (each: Instruction) =>
    (each.op === "call" ? targetOf(each)?.intrinsic === "memset" : each.op !== "store") &&
    "site" in each &&
    [...phrasesIn(each.site?.statement)].some((phrase) => phrase.kind === "name" && textOf(phrase) === member);
  const others = stores.length - own.length + instructions.filter(({ op }) => op === "call").length;
  const isResetValue = (value: Value): boolean =>
    value.op === "const"
      ? Number(value.value) === 0 || value.spelling !== undefined || others > 0
      : value.op === "select" && (isResetValue(value.whenTrue) || isResetValue(value.whenFalse));
  return instructions.some(clears) || (own.length > 0 && own.every(({ value }) => isResetValue(value)));
}

/**
 * Until then a register may decide branches and drive signals, but not be printed or index anything. Without `coverage`, a
 * reset counts whether it comes or not.
 */
export function awaitsReset(
  { cause, use }: Pick<MemoryFault, "cause" | "use">,
  coverage: Coverage | undefined,
  program: Program,
): boolean {
  const { part, holder } = subjectOf(cause);
  const member = part?.member?.field.name;
  if (cause.kind !== "unwritten" || !member || !holder || !hasTag(holder, "module")) return false;
  if (use !== "branch" && use !== "signal") return false;
  const functions = functionsOf(program, holder);
  return functions.some((fn) => {
    const block = fn.declaration?.body?.().block;
    if (!block) return false;
    const isReset = (code: Node) => resets(instructionsIn(fn, code, coverage), member);
    return (
      [...resetCodeIn(fn, block.statements), ...overridesIn(fn, block.statements)].some(isReset) ||
      (isReset(block) && isStraightProcess(fn, functions))
    );
  });
}

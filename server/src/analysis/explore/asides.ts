// Tells a branch that only counts or logs, and then goes on as the other way does, from one that changes a loop's course.
import { addNew } from "../../base/sets";
import type { BasicBlock, Call, Instruction, IrFunction, Site, Slot, Value } from "../../ir/ir";
import { hasTag } from "../../ir/layout";
import { callsIn, successorsOf } from "../../ir/visitors";
import { entryOf, isOfKind } from "../../model/intrinsics";
import type { FunctionRole } from "../../model/roles";

/** In place of a block: the function returns. */
const RETURN = Infinity;
/** `SC_WARNING`. */
const MILDEST_ERROR = 2;
const ENDINGS: readonly FunctionRole[] = ["report", "assertion", "terminates", "ends_program"];

export const slotOf = (address: Value): Slot | undefined =>
  address.op === "slot"
    ? address.slot
    : address.op === "offset" || address.op === "element"
      ? slotOf(address.base)
      : undefined;

/** The blocks between a branch and where its ways meet again; undefined where they do not, or go round a loop first. */
export function asideOf(owner: IrFunction, branch: BasicBlock): BasicBlock[] | undefined {
  const { blocks } = owner.body();
  if (branch.terminator.op === "return") return undefined;
  const home = blocks.indexOf(branch);
  const ahead = new Set(successorsOf(branch.terminator));
  const aside: BasicBlock[] = [];
  for (let latest = home; ahead.size > 1;) {
    const next = Math.min(...[...ahead].filter((block) => block > latest));
    if (next === RETURN) return undefined;
    const block = blocks[(latest = next)]!;
    const { terminator } = block;
    if (terminator.op === "unreachable" || (terminator.op === "return" && terminator.value)) return undefined;
    aside.push(block);
    ahead.delete(next);
    for (const target of terminator.op === "return" ? [RETURN] : successorsOf(terminator)) ahead.add(target);
  }
  return aside;
}

/** `mayChange` says whether a write to memory is harmless. */
export function onlyLogs(step: Instruction, mayChange: (site: Site) => boolean, seen = new Set<IrFunction>()): boolean {
  const isHarmless = (address: Value, site: Site | undefined) =>
    slotOf(address) !== undefined || (site !== undefined && mayChange(site));
  switch (step.op) {
    case "assign":
      return true;
    case "store":
    case "zero":
      return isHarmless(step.address, step.site);
    case "copy":
      return isHarmless(step.to, step.site);
    case "call": {
      if (step.callee.kind !== "direct") return false;
      const { target } = step.callee;
      if (target.library) return isLogging(step, target) || (isQuiet(target) && leavesAlone(step, target, isHarmless));
      const steps = addNew(seen, target) ? target.body().blocks.flatMap(({ instructions }) => instructions) : [];
      return steps.every((inner) => onlyLogs(inner, mayChange, seen));
    }
    default:
      return false;
  }
}

function isLogging({ args: [first] }: Call, { tags, owner, intrinsic }: IrFunction): boolean {
  if (tags.includes("report")) return first?.op === "const" && first.value < MILDEST_ERROR;
  return intrinsic ? isOfKind(intrinsic, "print") : hasTag(owner, "stream_state");
}

/** Whether a call of the library's, which the kernel does not hear of, changes nothing that matters. */
function leavesAlone(
  { args: [first], site }: Call,
  target: IrFunction,
  isHarmless: (address: Value, site: Site | undefined) => boolean,
): boolean {
  if (first?.type !== "ptr" || target.isConst || isHarmless(first, target.owner && site)) return true;
  return reachedBy(target).some(
    ({ owner, intrinsic }) => hasTag(owner, "stream_state") || (intrinsic && isOfKind(intrinsic, "print")),
  );
}

const isQuiet = (target: IrFunction): boolean =>
  !(target.intrinsic && entryOf(target.intrinsic).control) &&
  !target.tags.some((tag) => ENDINGS.includes(tag)) &&
  !reachedBy(target).some(
    ({ intrinsic, library, owner, isConst }) =>
      !library ||
      // A channel or a port gets to the kernel by virtual calls, which are not followed.
      (hasTag(owner, "object", "interface") && !isConst) ||
      intrinsic === "exit" ||
      (intrinsic && isOfKind(intrinsic, "wait", "event", "update", "process")) ||
      intrinsic === "__dl_stop" ||
      intrinsic === "__dl_pause",
  );

/** By direct calls, and not into the reports with which the library refuses a misuse. */
function reachedBy(target: IrFunction): IrFunction[] {
  const reached = new Set([target]);
  for (const fn of reached) {
    if (fn.intrinsic || !fn.library) continue;
    for (const { callee } of callsIn(fn.body().blocks))
      if (callee.kind === "direct" && !callee.target.tags.includes("report")) reached.add(callee.target);
  }
  return [...reached];
}

// Tells from its text whether code that the search would rather pass over can make the model fail.
import type { Design } from "../../kernel/elaboration/design";
import { type Call, functionsOfUser, type IrFunction, type Program, type Value } from "../../ir/ir";
import type { Gap } from "../pairs/model";
import { callsIn, partsOf, type Step, stepsOf, valuesOf } from "../../ir/visitors";
import type { VirtualMethod } from "../../ir/data-type";
import { SETTINGS } from "../../kernel/protocol";
import { entryOf, has } from "../../model/intrinsics";
import { reportKind } from "../../execution/symbolic/library-types";

/** Of SystemC's actions for a report: `SC_THROW`, `SC_STOP` and `SC_ABORT`. */
const ENDING_ACTIONS = 0x02 | 0x40 | 0x80;

const numberIn = (value: Value | undefined): number | undefined =>
  value?.op === "const" && value.type !== "ptr" ? Number(value.value) : undefined;

/** A function of the user's that the library may call by such a name, and that can assert. */
export function assertingHook(
  program: Program,
  isHook: (name: string) => boolean,
  seen = new Set<IrFunction>(),
): IrFunction | undefined {
  return [...functionsOfUser(program)].find(
    (fn) => isHook(fn.simpleName) && !fn.isUndefined && entersAssertion(program, fn, seen),
  );
}

export const isEndCallback = (name: string): boolean => name === "end_of_simulation";
export const isDestructor = (name: string): boolean => name.startsWith("~");

function entersAssertion(program: Program, target: IrFunction, seen = new Set<IrFunction>()): boolean {
  if (seen.has(target)) return false;
  seen.add(target);
  return canAssert(program, stepsOf(target), seen);
}

/** Whether some steps can come to an assertion or an error, or simulate further. Where they call through a pointer, they can. */
export function canAssert(program: Program, steps: readonly Step[], seen = new Set<IrFunction>()): boolean {
  const destroys = () => assertingHook(program, isDestructor, seen) !== undefined;
  return steps.some((step) => {
    if (step.op !== "call") return step.op === "unmodelled";
    const { callee, args } = step;
    if (callee.kind === "indirect") return true;
    if (callee.kind === "virtual") {
      const { name, tags } = callee.method;
      if (name.includes("~")) return destroys();
      const overrides = (simpleName: string) => name.endsWith(`::${simpleName}`);
      if (!tags.includes("kernel") || tags.includes("blocks")) return true;
      return assertingHook(program, overrides, seen) !== undefined;
    }
    const { target } = callee;
    // It follows a throw, which counts where it stands.
    if (target.tags.includes("terminates")) return false;
    if (!target.library) return entersAssertion(program, target, seen);
    const control = target.intrinsic && entryOf(target.intrinsic).control;
    const report = reportKind(target.tags, numberIn(args[0]));
    return (
      (report !== undefined && report !== "message") ||
      control === "fails" ||
      control === "raises" ||
      target.tags.includes("starts") ||
      (target.tags.includes("stops") && assertingHook(program, isEndCallback, seen) !== undefined) ||
      needsOtherPhase(target) ||
      (!isKernels(target) && (isDestructor(target.simpleName) ? destroys() : libraryCanFail(program, target, seen)))
    );
  });
}

/** It is taken not to lead to the user's code, or its overriders are looked at apart. */
const staysInLibrary = ({ name, tags }: VirtualMethod): boolean =>
  tags.includes("kernel") || tags.includes("stream_buffer") || name.includes("~");

/** Whether it can wait, which only a process may, or change a setting, which only elaboration may. */
function needsOtherPhase(target: IrFunction, seen = new Set<IrFunction>()): boolean {
  if (target.intrinsic) return has(target.intrinsic, "control", "suspends");
  if (!target.library || target.tags.includes("report") || seen.has(target)) return false;
  seen.add(target);
  return callsIn(target.body().blocks).some(({ callee, args }) => {
    if (callee.kind !== "direct") return false;
    if (callee.target.intrinsic === "__dl_configure") return SETTINGS[numberIn(args[0]) ?? -1] !== "fixResolution";
    return needsOtherPhase(callee.target, seen);
  });
}

/** Whether a function of the library's, such as an algorithm, can throw or come to an assertion in code of the user's. */
function libraryCanFail(program: Program, target: IrFunction, seen: Set<IrFunction>): boolean {
  if (target.intrinsic) return has(target.intrinsic, "control", "raises");
  const isPassedOver =
    target.tags.includes("throws_at_limit") || isKernels(target) || target.simpleName === "operator<<";
  if (isPassedOver || isDestructor(target.simpleName) || seen.has(target)) return false;
  seen.add(target);
  return stepsOf(target).some((step) => {
    if (step.op !== "call") return false;
    if (step.callee.kind === "indirect") return true;
    if (step.callee.kind === "virtual") return !staysInLibrary(step.callee.method);
    const { target: inner } = step.callee;
    return (inner.library ? libraryCanFail : entersAssertion)(program, inner, seen);
  });
}

/** The kernel's own objects hold none of the user's. */
export const isKernels = ({ name, tags }: IrFunction): boolean => tags.includes("kernel") && !name.includes("<");

/** Whether some steps divide by, index with or go through a value from memory, which the processes may have changed. */
export function canCrash(steps: readonly Step[], varying = new Set<number>(), seen = new Set<string>()): boolean {
  const varies = (value: Value): boolean =>
    value.op === "load" || (value.op === "register" ? varying.has(value.index) : partsOf(value).some(varies));
  for (let before = -1; before < varying.size;) {
    before = varying.size;
    for (const step of steps) {
      if (step.op === "assign" && varies(step.value)) varying.add(step.register);
      const isNumber = step.op === "call" && step.callee.kind === "direct" && step.callee.target.returns !== "ptr";
      if (isNumber && step.result !== undefined) varying.add(step.result);
    }
  }
  const isRisky = (part: Step | Value): boolean =>
    part.op === "binary"
      ? (part.operator === "div" || part.operator === "rem") && !part.type.startsWith("f") && varies(part.right)
      : "address" in part && varies(part.address);
  const callCrashes = ({ callee, args }: Call): boolean => {
    if (callee.kind !== "direct") return false;
    const { target } = callee;
    const given = args.flatMap((arg, i) => (varies(arg) ? i : []));
    const takesIndex = target.tags.includes("takes_index") || target.simpleName === "operator[]";
    if (target.library) return target.tags.includes("needs_element") || (takesIndex && given.length > 0);
    const key = `${target.id} ${given.join()}`;
    if (seen.has(key)) return false;
    seen.add(key);
    return canCrash(stepsOf(target), new Set(given), seen);
  };
  return steps.some((step) => [step, ...valuesOf(step)].some(isRisky) || (step.op === "call" && callCrashes(step)));
}

/** A callback of the user's at the end of the simulation that can fail. */
export function failingCallback({ program }: Design, countsCrashes: boolean): IrFunction | undefined {
  const crashes = (fn: IrFunction) => countsCrashes && isEndCallback(fn.simpleName) && canCrash(stepsOf(fn));
  return assertingHook(program, isEndCallback) ?? [...functionsOfUser(program)].find(crashes);
}

/** Whether what `__dl_at_exit` is given can assert: a static object's destructor, or a function behind `atexit`. */
export function assertsAtExit(program: Program, destroy: number, object: number): boolean {
  const handler = program.functionById(destroy);
  const target = handler?.tags.includes("calls_exit_handler") ? program.functionById(object) : handler;
  return target !== undefined && entersAssertion(program, target);
}

export function exitHandlerDoubts({ program, machine }: Design): Gap[] {
  const asserts = machine.atExit.some(({ destroy, object }) => assertsAtExit(program, destroy, object));
  return asserts ? [{ reason: AT_EXIT, node: assertingHook(program, isDestructor)?.declaration?.name }] : [];
}

export const AT_EXIT = "an assertion at the program's exit is not followed";

const isError = (severity: number): boolean => reportKind(["report"], severity) === "error";

/** Whether the user's code may count warnings and messages, or make them end the simulation. */
export function dependsOnReports(program: Program): boolean {
  return [...functionsOfUser(program)].flatMap(stepsOf).some((step) => {
    if (step.op !== "call" || step.callee.kind !== "direct" || !step.callee.target.library) return false;
    const { tags } = step.callee.target;
    const [last, severity] = [numberIn(step.args.at(-1)), numberIn(step.args.at(-2))];
    if (severity !== undefined && isError(severity)) return false;
    if (tags.includes("sets_report_actions")) return ((last ?? -1) & ENDING_ACTIONS) !== 0;
    if (tags.includes("counts_reports")) return last === undefined || !isError(last);
    return tags.includes("heeds_reports");
  });
}

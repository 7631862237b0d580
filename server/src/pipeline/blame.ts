// Tells an elaboration that failed by an error of the model's own from one that lacked something which we did not give it.
import { entryOf, type Design } from "../kernel/elaboration/design";
import { mayBeDueToArguments } from "../kernel/elaboration/open-module";
import type { IrFunction } from "../ir/ir";
import { lackedInput } from "../execution/libc/files";
import { stepsOf, valuesOf } from "../ir/visitors";

function readsParameters(fn: IrFunction): boolean {
  const { parameterCount } = fn.body();
  return stepsOf(fn)
    .flatMap(valuesOf)
    .some((value) => value.op === "register" && value.index < parameterCount);
}

/** What a design that was not elaborated may have lacked, as a sentence. */
export function missingInput(design: Design, args: readonly string[]): string | undefined {
  if (design.elaborated) return undefined;
  if (design.open) return "Its arguments were made up.";
  if (args.length === 0 && readsParameters(entryOf(design.program)!))
    return 'It was given no arguments: set "arguments" in deltalens.json.';
  const lacked = lackedInput(design.machine);
  return lacked && `It could not read ${lacked}.`;
}

export function isModelsFault({ elaborated, simulation: { ending, main } }: Design, wantedInput: boolean): boolean {
  if (elaborated || main.skipped.length > 0) return false;
  if (ending?.kind === "error") return !wantedInput || !mayBeDueToArguments(ending.error);
  return !wantedInput && (ending?.kind === "fault" || ending?.kind === "assertion");
}

// Tells an elaboration that failed by an error of the model's own from one that lacked something which we did not give it.
import { entryOf, type Design } from "../design/design";
import { mayBeDueToArguments } from "../design/open-module";
import type { IrFunction } from "../ir/ir";
import { stepsOf, valuesOf } from "../symbolic/flow";

function readsParameters(fn: IrFunction): boolean {
  const { parameterCount } = fn.body();
  return stepsOf(fn)
    .flatMap(valuesOf)
    .some((value) => value.op === "register" && value.index < parameterCount);
}

/** What a design that was not elaborated may have lacked, as a sentence. */
export function missingInput(
  design: Design,
  args: readonly string[],
  unopened: string | undefined,
): string | undefined {
  if (design.elaborated) return undefined;
  if (design.open) return "Its arguments were made up.";
  if (args.length === 0 && readsParameters(entryOf(design.program)!))
    return 'It was given no arguments: set "arguments" in deltalens.json.';
  return unopened === undefined ? undefined : `It could not open the file '${unopened}'.`;
}

export function isModelsFault({ elaborated, simulation: { ending, main } }: Design, lackedInput: boolean): boolean {
  if (elaborated || main.skipped.length > 0) return false;
  if (ending?.kind === "error") return !lackedInput || !mayBeDueToArguments(ending.error);
  return !lackedInput && (ending?.kind === "fault" || ending?.kind === "assertion");
}

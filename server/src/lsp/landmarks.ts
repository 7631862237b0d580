// The places in a design from which a lens starts a job: `sc_main`, the assertions and the processes.
import { processesIn } from "../analysis/components/component";
import { entryOf } from "../kernel/elaboration/design";
import { functionsOfUser, type Instruction } from "../ir/ir";
import { isFailedAssertion } from "../model/roles";
import type { Span } from "../base/source/span";
import type { LiveDesign } from "../pipeline/live-design";
import { userSpan } from "../pipeline/places";

export interface Landmarks {
  /** Undefined where the design has no `sc_main`. */
  readonly main: Span | undefined;
  readonly assertions: readonly Span[];
  readonly processes: readonly { readonly name: string; readonly definition: Span }[];
}

function assertionAt(instruction: Instruction): Span | undefined {
  if (instruction.op !== "call" || instruction.callee.kind !== "direct") return undefined;
  return isFailedAssertion(instruction.callee.target) ? userSpan(instruction.site?.node) : undefined;
}

/** For a design whose overview has been made, so that its processes are known. Only files that `isShown` are searched. */
export function landmarksOf(live: LiveDesign, isShown: (file: string) => boolean): Landmarks {
  const processes = live
    .update()
    .flatMap((elaboration) => elaboration.components.allIfAny() ?? [])
    .flatMap((component) => component.get(processesIn))
    .flatMap(({ name, definition: declaration }) => {
      const definition = userSpan(declaration);
      return definition && isShown(definition.file) ? { name, definition } : [];
    });
  const { program, services } = live;
  const assertions = [...functionsOfUser(program)]
    .filter(({ declaration }) => isShown(userSpan(declaration)?.file ?? ""))
    .flatMap((fn) => {
      services.checkCancelled();
      return fn.body().blocks.flatMap(({ instructions }) => instructions.flatMap((each) => assertionAt(each) ?? []));
    });
  const main = entryOf(program) && userSpan(program.findFunction("sc_main")?.declaration);
  return { main, assertions, processes };
}

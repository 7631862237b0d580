// Moves the edges between a function's blocks.
import type { Terminator } from "../../ir/ir";

export function retargeted(terminator: Terminator, moved: (target: number) => number): Terminator {
  switch (terminator.op) {
    case "jump":
      return { ...terminator, target: moved(terminator.target) };
    case "branch":
      return { ...terminator, whenTrue: moved(terminator.whenTrue), whenFalse: moved(terminator.whenFalse) };
    case "switch": {
      const cases = terminator.cases.map((arm) => ({ ...arm, target: moved(arm.target) }));
      return { ...terminator, cases, otherwise: moved(terminator.otherwise) };
    }
    default:
      return terminator;
  }
}

// How the two segments of a race are run, where the quick comparison that every pair gets has come to nothing.
import type { IrFunction } from "../../ir/ir";
import { baseTagged } from "../../ir/layout";
import type { Context } from "../effects/context";
import type { DesignView, ObjectView } from "../effects/design-view";

/** The calls of one function on one object. */
export interface Callee {
  readonly target: IrFunction;
  readonly contexts: readonly Context[];
}

type Both<T> = readonly [T, T];

export interface CloseLook {
  /** For a side that has some, one call of one of these is run in place of its segment, with unknown arguments. */
  readonly callees: Both<readonly Callee[] | undefined>;
  /** The race is on the library's bookkeeping, of which the static pass says nothing. */
  readonly followsBookkeeping: boolean;
  /** The segments also conflict outside those calls. */
  readonly isPartial: boolean;
}

/** The module whose members these calls are, if they are all of one. */
export function moduleOf(design: DesignView, callees: readonly Callee[] = []): ObjectView | undefined {
  const [first, ...others] = callees.map(({ target: { owner }, contexts }) => {
    const [self, base] = [contexts[0]!.registers[0], owner && baseTagged(owner, "object")];
    return base && typeof self === "number" ? design.objectAt(self + base.offset) : undefined;
  });
  return first?.isModule && others.every((each) => each?.address === first.address) ? first : undefined;
}

export const WHOLE: CloseLook = { callees: [undefined, undefined], followsBookkeeping: false, isPartial: false };

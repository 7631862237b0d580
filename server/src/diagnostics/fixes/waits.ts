// Which of the user's statements may wait: by the calls in them, and by where threads were seen to stop.
import type { Call, IrFunction, Site } from "../../ir/ir";
import type { Node } from "../../frontend/syntax/ast";
import { callsIn } from "../../ir/visitors";
import { has } from "../../model/intrinsics";
import { encloses } from "./tree";

/** The user's calls under way in a thread that has stopped, innermost first. */
export type CallChain = readonly Site[];

export class Waits {
  private readonly functions = new Map<IrFunction, boolean>();
  private readonly nodes = new Map<IrFunction, readonly Node[]>();

  /** `seen` has the stops of each thread by its name. They tell of the waits behind ports and virtual calls. */
  constructor(private readonly seen: ReadonlyMap<string, readonly CallChain[]>) {}

  stopsOf(thread: string): readonly CallChain[] {
    return this.seen.get(thread) ?? [];
  }

  /** Whether a part of a function's body may wait. */
  within(fn: IrFunction, part: Node): boolean {
    let nodes = this.nodes.get(fn);
    if (!nodes) {
      const seen = [...this.seen.values()].flat(2).filter(({ owner }) => owner === fn);
      const known = callsIn(fn.body().blocks).flatMap((call) => (call.site && this.callWaits(call) ? [call.site] : []));
      this.nodes.set(fn, (nodes = [...seen, ...known].map(({ node }) => node)));
    }
    return nodes.some((node) => encloses(part, node));
  }

  private callWaits({ callee }: Call): boolean {
    if (callee.kind !== "direct") return false;
    const { target } = callee;
    if (target.intrinsic !== undefined) return has(target.intrinsic, "control", "suspends");
    if (!this.functions.has(target)) {
      this.functions.set(target, false);
      this.functions.set(
        target,
        callsIn(target.body().blocks).some((call) => this.callWaits(call)),
      );
    }
    return this.functions.get(target)!;
  }
}

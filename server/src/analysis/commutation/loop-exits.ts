// Tells the ways out of the loop in which a thread waits. That it takes one is no condition that anyone wants to keep.
import { sameItems } from "../../base/groups";
import { callAt as callAtPosition, stackOf, type Position } from "../../execution/symbolic/frames";
import { callAt, chainOf, type WaitPoint } from "../effects/stretches";
import type { AnalysedSegment } from "../pairs/processes";

/** The waits from which a thread can come back to the start of this segment. */
function waitsInLoop({ process, stretch }: AnalysedSegment): Set<WaitPoint | undefined> {
  const found = new Set<WaitPoint | undefined>();
  const targets = stretch.from ? [stretch.from] : [];
  for (const target of targets) {
    for (const { from, to } of process.segments.map((each) => each.stretch)) {
      if (!from || found.has(from) || !to.includes(target)) continue;
      found.add(from);
      targets.push(from);
    }
  }
  return found;
}

export class LoopExits {
  /** Whether the segment lies in a loop, and may leave it for good. */
  readonly exist: boolean;
  private readonly waits: readonly WaitPoint[];

  constructor(segment: AnalysedSegment) {
    const { from, to, ends } = segment.stretch;
    const inLoop = waitsInLoop(segment);
    this.waits = inLoop.has(from) ? to.filter((wait) => !inLoop.has(wait)) : [];
    this.exist = inLoop.has(from) && (ends || this.waits.length > 0);
  }

  /** Whether a thread that waits there has left the loop. */
  include(position: Position): boolean {
    const calls = stackOf(position).map(callAtPosition);
    return this.waits.some((wait) => sameItems(chainOf(wait).map(callAt), calls));
  }
}

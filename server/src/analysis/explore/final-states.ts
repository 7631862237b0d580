// Counts the distinct states in which the runs of a design end.
import { addNew } from "../../base/sets";
import { compareEndStates, sameState, type EndState } from "./end-state";

/** Each new state is held against those with the same output, so beyond so many only their fingerprints tell them apart. */
const MOST_COMPARED = 200;

export class FinalStates {
  private readonly fingerprints = new Set<string>();
  private readonly byOutput = new Map<string, EndState[]>();
  private uncompared = 0;

  /** `capture` gives the state as its changes since the start; without it the fingerprint is all that there is. */
  add(fingerprint: string, output: string, capture?: () => EndState): void {
    if (!addNew(this.fingerprints, fingerprint)) return;
    const alike = this.byOutput.get(output) ?? [];
    if (!capture || alike.length >= MOST_COMPARED) this.uncompared++;
    else this.byOutput.set(output, [...alike, capture()]);
  }

  /** The design must be back at its start. Dead memory and the addresses of blocks on the heap do not count. */
  count(): number {
    let count = this.uncompared;
    for (const endStates of this.byOutput.values()) {
      const distinct: EndState[] = [];
      for (const endState of endStates)
        if (!distinct.some((known) => sameState(compareEndStates(known, endState)))) distinct.push(endState);
      count += distinct.length;
    }
    return count;
  }
}

// One run of the design as it is, in the kernel's order: what it does, where its threads stop and what they run.
import type { Design } from "../../kernel/elaboration/design";
import { functionOf } from "../../kernel/elaboration/objects";
import type { IrFunction } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import { type Budget, record, type Recording } from "./recording";
import { type CallChain, Waits } from "./waits";

function chainOf({ thread }: Process, { program }: Design): CallChain {
  const ids = new Set([...thread.frames()].map(({ site }) => site));
  return [...ids].flatMap((id) => (id === 0 ? [] : (program.siteById(id) ?? [])));
}

export class OriginalRun {
  readonly recording: Recording;
  /** Where its threads stopped in that run. */
  readonly waits: Waits;
  /** The user's function of each process that ran, spawned ones too. */
  readonly entries = new Map<string, IrFunction | undefined>();

  constructor(design: Design, budget: Budget) {
    const stops = new Map<string, Map<string, CallChain>>();
    const counts = (process: Process) => {
      const { name } = process;
      if (!this.entries.has(name)) this.entries.set(name, functionOf(process));
      const chain = chainOf(process, design);
      if (chain.length > 0)
        stops.set(name, (stops.get(name) ?? new Map<string, CallChain>()).set(chain.map(({ id }) => id).join(), chain));
      return true;
    };
    this.recording = record(design, { ...budget, counts });
    this.waits = new Waits(new Map([...stops].map(([name, chains]) => [name, [...chains.values()]])));
  }
}

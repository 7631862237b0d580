// One run of the original in the kernel's order, which shows where its threads stop and what they run.
import type { Design } from "../../kernel/elaboration/design";
import { functionOf } from "../../kernel/elaboration/objects";
import type { IrFunction } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import { type Budget, record, type Recording } from "./recording";
import { type CallChain, Waits } from "./waits";

export interface Survey {
  readonly today: Recording;
  readonly waits: Waits;
  /** The user's function of each process that ran, spawned ones too. */
  readonly entries: ReadonlyMap<string, IrFunction | undefined>;
}

function chainOf({ thread }: Process, { program }: Design): CallChain {
  const ids = new Set([...thread.frames()].map(({ site }) => site));
  return [...ids].flatMap((id) => (id === 0 ? [] : (program.siteById(id) ?? [])));
}

export function survey(design: Design, budget: Budget): Survey {
  const stops = new Map<string, Map<string, CallChain>>();
  const entries = new Map<string, IrFunction | undefined>();
  const counts = (process: Process) => {
    const { name } = process;
    if (!entries.has(name)) entries.set(name, functionOf(process));
    const chain = chainOf(process, design);
    if (chain.length > 0)
      stops.set(name, (stops.get(name) ?? new Map<string, CallChain>()).set(chain.map(({ id }) => id).join(), chain));
    return true;
  };
  const today = record(design, { ...budget, counts });
  return {
    today,
    entries,
    waits: new Waits(new Map([...stops].map(([name, chains]) => [name, [...chains.values()]]))),
  };
}

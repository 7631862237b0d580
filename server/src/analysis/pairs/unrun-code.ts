// The user's code that a process can reach, and that no run has come to.
import { type BasicBlock, isSiteless, type Site } from "../../ir/ir";
import { reachable } from "../../ir/flow";
import { successorsOf, visitValues } from "../../ir/visitors";
import type { Coverage } from "../../execution/linker";
import type { AnalysedProcess } from "./processes";
import type { Context } from "../effects/context";

export interface UnrunCode {
  readonly process: AnalysedProcess;
  readonly site: Site;
  /** False where the values that the design was built with rule it out. */
  readonly isReachable: boolean;
}

/** Where it calls or indexes. A block that does neither cannot fail, and the pairs speak for what it shares. */
function siteOf({ instructions, terminator }: BasicBlock): Site | undefined {
  for (const step of [...instructions, terminator]) {
    let site = "site" in step ? step.site : undefined;
    let isRisky = step.op === "call";
    visitValues(step, (value) => {
      site ??= "site" in value ? value.site : undefined;
      isRisky ||= value.op === "element";
    });
    if (isRisky && site) return site;
  }
  return undefined;
}

/** Each place once, with the first process that has it. */
export function unrunCode(processes: readonly AnalysedProcess[], coverage: Coverage): UnrunCode[] {
  const found = new Map<Site, UnrunCode>();
  const visited = new Set<Context>();
  for (const process of processes) {
    const pending = [process.entry];
    for (const context of pending) {
      if (visited.has(context)) continue;
      visited.add(context);
      for (const { callees } of context.steps.values()) pending.push(...callees);
      const { target, body, successors } = context;
      if (isSiteless(target)) continue;
      const possible = reachable([0], (block) => successors[block] ?? []);
      // Handlers are left out: the kernel may throw out of any wait, so all of them count as reachable.
      for (const block of reachable([0], (block) => successorsOf(body.blocks[block]!.terminator))) {
        const site = coverage.get(target)?.[block] ? undefined : siteOf(body.blocks[block]!);
        if (site && !found.get(site)?.isReachable) found.set(site, { process, site, isReachable: possible.has(block) });
      }
    }
  }
  return [...found.values()];
}

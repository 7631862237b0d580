// The user's code that a process can reach, and that no run has come to.
import { addNew } from "../../base/sets";
import { type BasicBlock, type IrFunction, isSiteless, type Site } from "../../ir/ir";
import { reachable } from "../../ir/flow";
import { successorsOf, visitValues } from "../../ir/visitors";
import type { Coverage } from "../../execution/linker";
import type { DesignPairs } from "./design-pairs";
import type { Context } from "../effects/context";

export interface UserBlock {
  readonly process: string;
  readonly waitsForTime: boolean;
  readonly target: IrFunction;
  readonly block: number;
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

/** Each block of the user's that the processes have, once for each context. */
export function reachableCode({ analysed }: DesignPairs): UserBlock[] {
  const found: UserBlock[] = [];
  const visited = new Set<Context>();
  for (const { name: process, entry, segments } of analysed.all) {
    const waitsForTime = segments.some(({ stretch }) => stretch.from?.wait.isTimed);
    const pending = [entry];
    for (const context of pending) {
      if (!addNew(visited, context)) continue;
      for (const { callees } of context.steps.values()) pending.push(...callees);
      const { target, body, successors } = context;
      if (isSiteless(target)) continue;
      const possible = reachable([0], (block) => successors[block] ?? []);
      // Handlers are left out: the kernel may throw out of any wait, so all of them count as reachable.
      for (const block of reachable([0], (block) => successorsOf(body.blocks[block]!.terminator))) {
        const site = siteOf(body.blocks[block]!);
        if (site) found.push({ process, waitsForTime, target, block, site, isReachable: possible.has(block) });
      }
    }
  }
  return found;
}

/** Each place once, with the first process that has it. */
export function unrunCode(blocks: readonly UserBlock[], coverage: Coverage): UserBlock[] {
  const found = new Map<Site, UserBlock>();
  for (const each of blocks) {
    if (!coverage.get(each.target)?.[each.block] && !found.get(each.site)?.isReachable) found.set(each.site, each);
  }
  return [...found.values()];
}

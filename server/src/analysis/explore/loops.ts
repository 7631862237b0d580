// Finds the loops of a function's graph around one of its sites.
import type { BasicBlock, Site } from "../../ir/ir";
import { reachable } from "../../ir/flow";
import { successorsOf, visitValues } from "../../ir/visitors";

export interface Loop {
  readonly blocks: readonly BasicBlock[];
  readonly hasExit: boolean;
  /** The user's loop statement, where it has one. */
  readonly site: Site | undefined;
}

/** Without the way that a constant condition rules out. */
function waysOn({ terminator }: BasicBlock): readonly number[] {
  if (terminator.op !== "branch" || terminator.condition.op !== "const") return successorsOf(terminator);
  return [terminator.condition.value ? terminator.whenTrue : terminator.whenFalse];
}

function holds({ instructions, terminator }: BasicBlock, site: Site): boolean {
  let found = false;
  for (const statement of [...instructions, terminator]) {
    found ||= "site" in statement && statement.site === site;
    visitValues(statement, (value) => (found ||= "site" in value && value.site === site));
  }
  return found;
}

/** Innermost first. */
export function loopsAround(site: Site): Loop[] {
  const { blocks } = site.owner.body();
  const home = blocks.findIndex((block) => holds(block, site));
  if (home < 0) return [];
  const sources = blocks.map((): number[] => []);
  blocks.forEach((block, index) => waysOn(block).forEach((target) => sources[target]!.push(index)));
  const loops: Loop[] = [];
  // Each round takes the cycles through the site, and then the way into them out of the graph.
  for (let allowed = new Set(blocks.keys()); allowed.has(home);) {
    const within = (list: readonly number[]) => list.filter((block) => allowed.has(block));
    const ahead = reachable(within(waysOn(blocks[home]!)), (block) => within(waysOn(blocks[block]!)));
    const cycle = [...reachable([home], (block) => within(sources[block]!))].filter((block) => ahead.has(block));
    const entries = cycle.filter((block) => block === 0 || sources[block]!.some((source) => !cycle.includes(source)));
    if (entries.length === 0) break;
    const members = cycle.map((block) => blocks[block]!);
    const closers = members.flatMap(({ terminator }) => ("site" in terminator && terminator.site) || []);
    loops.unshift({
      blocks: members,
      hasExit: members.some((block) => waysOn(block).some((target) => !cycle.includes(target))),
      site: closers.sort((a, b) => b.node.last - b.node.first - (a.node.last - a.node.first))[0],
    });
    allowed = new Set(cycle.filter((block) => !entries.includes(block)));
  }
  return loops;
}

/** Whether a function can still return once it has come to a block. */
export const canReturn = (blocks: readonly BasicBlock[], from: number): boolean =>
  [...reachable([from], (block) => waysOn(blocks[block]!))].some((block) => blocks[block]!.terminator.op === "return");

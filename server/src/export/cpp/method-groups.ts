// Finds the methods that always run one after another, such as those of a clock's edge. The scheduler treats them as one.
import type { Design } from "../../kernel/elaboration/design";
import type { Process } from "../../kernel/model";

/**
 * Each group in the order in which it runs. Only a signal's event will do, since no process can notify that
 * while a group is half done.
 */
export function methodGroups({ simulation }: Design, isPlain: (process: Process) => boolean): Process[][] {
  const groups: Process[][] = [];
  for (const event of simulation.signals.all.flatMap(({ changed, posedge, negedge }) => [changed, posedge, negedge])) {
    groups.push([]);
    for (const method of event?.staticMethods.toReversed() ?? []) {
      if (isPlain(method) && !method.initialize && method.staticEvents.length === 1) groups.at(-1)!.push(method);
      else groups.push([]);
    }
  }
  return groups.filter(({ length }) => length > 1);
}

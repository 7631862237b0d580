// From one run of a phase, the groups of activations that depend on each other and the orders left to try.
import type { Conflict, PhaseRun } from "./phase-recorder";

/** For each activation, the earlier ones that it must follow whatever the order: its cause, and its own process. */
function causesOf({ activations }: PhaseRun): number[][] {
  const latest = new Map<unknown, number>();
  return activations.map(({ process, cause }, index) => {
    const causes = [cause, latest.get(process) ?? -1].filter((earlier) => earlier >= 0);
    latest.set(process, index);
    return causes;
  });
}

/** For each activation, one that stands for all that depend on it or that it depends on, however remotely. */
export function groupsOf(run: PhaseRun): Int32Array {
  const leaders = Int32Array.from(run.activations.keys());
  const leader = (index: number) => {
    let found = index;
    while (leaders[found] !== found) found = leaders[found] = leaders[leaders[found]!]!;
    return found;
  };
  for (const { earlier, later } of run.conflicts) leaders[leader(later)] = leader(earlier);
  causesOf(run).forEach((causes, index) => {
    for (const cause of causes) leaders[leader(index)] = leader(cause);
  });
  return leaders.map(leader);
}

/** Equal for two runs from one state that differ only in the order of activations which share nothing. */
export function signatureOf({ activations, conflicts, order }: PhaseRun): string {
  const counts = new Map<string, number>();
  const labels = activations.map(({ process: { name } }) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${name} ${counts.get(name)!}`;
  });
  const edges = conflicts.map(({ earlier, later }) => `${labels[earlier]!}<${labels[later]!}`);
  return `${order.length} ${edges.sort().join()}`;
}

/** Two orders of the same activations, by process name, that differ only in which of two neighbours goes first. */
export interface Reversal {
  readonly conflict: Conflict;
  readonly kept: readonly string[];
  readonly reversed: readonly string[];
  /** Where in both orders the two neighbours stand. */
  readonly position: number;
}

/** One for each conflict whose later activation could have gone first. */
export function* reversals(run: PhaseRun, wanted: (conflict: Conflict) => boolean): Generator<Reversal> {
  const names = run.activations.map(({ process }) => process.name);
  const causes = causesOf(run);
  const rivals = names.map((): number[] => []);
  for (const { earlier, later } of run.conflicts) rivals[later]!.push(earlier);

  for (const conflict of run.conflicts) {
    const { earlier, later } = conflict;
    if (causes[later]!.includes(earlier) || !wanted(conflict)) continue;
    const dependents = new Set<number>();
    const independents: string[] = [];
    const follows = (index: number) => index === earlier || dependents.has(index);
    for (let index = earlier + 1; index < later; index++) {
      if (causes[index]!.some(follows) || rivals[index]!.some(follows)) dependents.add(index);
      else independents.push(names[index]!);
    }
    // A third activation stands between the two: it takes other reversals to bring them together.
    if ([...causes[later]!, ...rivals[later]!].some((index) => dependents.has(index))) continue;
    const before = [...names.slice(0, earlier), ...independents];
    const after = [...[...dependents].map((index) => names[index]!), ...names.slice(later + 1)];
    const [first, second] = [names[earlier]!, names[later]!];
    yield {
      conflict,
      position: before.length,
      kept: [...before, first, second, ...after],
      reversed: [...before, second, first, ...after],
    };
  }
}

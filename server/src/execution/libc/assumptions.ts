// What a run takes for granted about the host, where a real one might go otherwise.
import type { Machine } from "../machine";

const made = new WeakMap<Machine, Set<string>>();

/** No rollback takes one back. Says whether it is new. */
export function assume(machine: Machine, clause: string): boolean {
  const known = made.get(machine) ?? new Set();
  if (known.has(clause)) return false;
  made.set(machine, known.add(clause));
  return true;
}

/** What all that the machine has run rests on, as clauses. Empty unless the model has started a thread or a process. */
export const hostAssumptions = (machine: Machine): readonly string[] => [...(made.get(machine) ?? [])];

// Compares a run of the patched design with the original, and looks for a schedule under which that does the same.
import type { Design } from "../../kernel/elaboration/design";
import { functionOf } from "../../kernel/elaboration/objects";
import type { Process } from "../../kernel/model";
import type { Goal } from "./candidate";
import { type Budget, record, type Recording, type TimeStep } from "./recording";

/** For each process that a patch adds, those of the original that it runs. */
export type Merged = ReadonlyMap<string, readonly string[]>;

/** How the lines of two processes interleave is no part of a behaviour. */
function outputsOf({ printed }: TimeStep, hosts: ReadonlyMap<string, string>): Map<string, string> {
  const outputs = new Map<string, string>();
  for (const { process, text } of printed) {
    const host = hosts.get(process) ?? process;
    outputs.set(host, (outputs.get(host) ?? "") + text);
  }
  return outputs;
}

const keysOf = (a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>) => [...a.keys(), ...b.keys()];

/** By each process of the original that a patch merges, the one that runs it now. */
const hostsOf = (merged: Merged) =>
  new Map([...merged].flatMap(([host, guests]) => guests.map((guest) => [guest, host] as const)));

/** What tells two runs apart, as the object of "would change". A patch may add signals and members. */
export function differenceOf(original: Recording, patched: Recording, merged: Merged = new Map()): string | undefined {
  const hosts = hostsOf(merged);
  for (const [index, before] of original.steps.entries()) {
    const after = patched.steps[index];
    if (!after) break;
    if (before.time !== after.time) return "when things happen";
    const signal = keysOf(before.signals, after.signals).find(
      (name) => original.signals.has(name) && before.signals.get(name) !== after.signals.get(name),
    );
    if (signal !== undefined) return `the signal '${signal}'`;
    const [was, is] = [outputsOf(before, hosts), outputsOf(after, hosts)];
    const printer = keysOf(was, is).find((name) => was.get(name) !== is.get(name));
    if (printer !== undefined) return `what '${printer}' prints`;
    for (const [name, value] of before.members ?? []) {
      if ((after.members?.get(name) ?? value) !== value) return `'${name}'`;
    }
  }
  const outlives = (ended: Recording, other: Recording) =>
    ended.ending !== undefined && other.steps.length > ended.steps.length;
  const bothEnd = original.ending !== undefined && patched.ending !== undefined;
  const endsAlike =
    !outlives(original, patched) && !outlives(patched, original) && (!bothEnd || original.ending === patched.ending);
  return endsAlike ? undefined : "how the simulation ends";
}

/**
 * Of two runs without a difference: whether both have ended, and a native build would show none either. There the lines of
 * all processes come in one order, and so do their draws from `rand()`.
 */
export function isSameToTheEnd(original: Recording, patched: Recording, merged: Merged = new Map()): boolean {
  const hosts = hostsOf(merged);
  const inOrder = ({ steps }: Recording) =>
    JSON.stringify([
      steps.flatMap(({ printed }) => printed.map(({ text }) => text)).join(""),
      steps.flatMap(({ drew }) => drew.map((name) => hosts.get(name) ?? name)),
    ]);
  return original.ending !== undefined && patched.ending !== undefined && inOrder(original) === inOrder(patched);
}

/** The activations of a step of the patched run, by the names of the original's processes. */
const ranIn = (step: TimeStep | undefined, merged: Merged): string[] =>
  step?.ran.flatMap((name) => merged.get(name) ?? name) ?? [];

/** The first of these processes to run a different number of times in some step of time. */
export function missedTrigger(
  original: Recording,
  patched: Recording,
  names: ReadonlySet<string>,
  merged: Merged = new Map(),
): string | undefined {
  for (const [index, before] of original.steps.slice(0, patched.steps.length).entries()) {
    const balance = new Map<string, number>();
    const add = (ran: readonly string[], count: number) => {
      for (const name of ran) if (names.has(name)) balance.set(name, (balance.get(name) ?? 0) + count);
    };
    add(before.ran, 1);
    add(ranIn(patched.steps[index], merged), -1);
    for (const [name, count] of balance) if (count !== 0) return name;
  }
  return undefined;
}

/** Of the runnable processes, picks the one whose next activation came earliest in the same step of the patched run. */
function following({ simulation }: Design, patched: Recording, merged: Merged, overrule: (chosen: Process) => Process) {
  let current = -1;
  let order: string[] = [];
  return (step: number): Process => {
    if (step !== current) order = ranIn(patched.steps[step], merged);
    current = step;
    const isRunnable = (name: string) => (simulation.hierarchy.find(name) as Process | undefined)?.queued === true;
    const name = order.find(isRunnable);
    const process = overrule(name === undefined ? simulation.next() : (simulation.hierarchy.find(name) as Process));
    const index = order.indexOf(process.name);
    if (index === 0) order.shift();
    else if (index > 0) order.splice(index, 1);
    return process;
  };
}

/**
 * Runs of the original that may behave as the patched run did, most likely first. A delay moves an activation, so the
 * patched order is the one to follow. A signal or a delta notification moves none, so there the goal must overrule it.
 */
export function* similarRuns(
  goal: Goal,
  patched: Recording,
  budget: Budget,
  merged: Merged = new Map(),
): Generator<Recording> {
  const { design, first, second } = goal;
  const seconds = new Map<Process, boolean>();
  const isSecond = (process: Process) => {
    if (!seconds.has(process)) seconds.set(process, functionOf(process) === second.entry);
    return seconds.get(process)!;
  };
  const runnable = () => design.simulation.runnable();
  const overrulings = [
    (chosen: Process) => chosen,
    (chosen: Process) => (isSecond(chosen) && runnable().find((each) => functionOf(each) === first.entry)) || chosen,
    (chosen: Process) => (isSecond(chosen) && runnable().find((each) => !isSecond(each))) || chosen,
  ];
  const timeSteps = patched.ending === undefined ? patched.steps.length : patched.steps.length + 1;
  for (const overrule of overrulings) {
    yield record(design, { ...budget, timeSteps, choose: following(design, patched, merged, overrule) });
  }
}

// Finds the first thing by which a user could tell two branches apart.
import { describeError, type Ending } from "../../kernel/ending";
import type { Signal } from "../../kernel/model";
import { addTicks, type Ticks } from "../../kernel/time";
import { type ByteString, decodeText } from "../../execution/host";
import { MachineState } from "../../execution/inspect/state";
import { type Branch, signalText } from "./branch";
import { type Both, isRounding } from "./data-differences";
import { type Differences, sameState } from "./end-state";

/** Why a difference matters. */
export type Harm =
  | { readonly kind: "signal"; readonly signal: Signal; readonly time: Ticks; readonly values: Both<string> }
  /** The first line on which they differ; empty where one has no such line. */
  | { readonly kind: "output"; readonly process: string; readonly lines: Both<string> }
  /** The same, of what is printed after `sc_main`. */
  | { readonly kind: "exit"; readonly lines: Both<string> }
  /** A traced variable, by its name in the file. */
  | { readonly kind: "trace"; readonly name: string; readonly time: Ticks }
  /** How each ends, in words; undefined for one that goes on. */
  | { readonly kind: "ending"; readonly endings: Both<string | undefined> }
  /** It stays in state that is read again, up to this time. */
  | { readonly kind: "state"; readonly time: Ticks };

/** `logged` is given where the two orders only wrote to a logger's buffer. It is the same two branches, stopped earlier. */
export function observableHarm(
  branches: Both<Branch>,
  differences: Differences,
  logged?: Both<Branch>,
): Harm | undefined {
  const harm = differingEnding(branches) ?? differingSignal(branches);
  if (harm) return harm;
  const ofOutput = differingOutput(branches, differences) ?? differingExit(branches);
  const isInterleaving =
    ofOutput && (logged ? haveSameLines(branches, differences, logged) : haveMovedLines(branches, differences));
  return (isInterleaving ? undefined : ofOutput) ?? differingTrace(branches);
}

/** The lines that one branch has printed more often than the other, whoever printed them. */
function unmatchedLines(branches: Both<Branch>, processes: readonly string[]): string[] {
  const balance = new Map<string, number>();
  branches.forEach(({ endState, atExit = "" }, side) => {
    for (const text of [atExit, ...processes.map((name) => endState.process(name).output)])
      for (const line of text.split("\n"))
        if (line !== "") balance.set(line, (balance.get(line) ?? 0) + (side ? 1 : -1));
  });
  return [...balance].flatMap(([line, count]) => (count === 0 ? [] : line));
}

/** The same lines, of which another process has printed some, as it does a warning that is given only once. */
function haveMovedLines(branches: Both<Branch>, { outputs }: Differences): boolean {
  const hasGainedOrLost = (name: string) => {
    const [fewer, more] = branches
      .map(({ endState }) => endState.process(name).output.split("\n"))
      .sort((a, b) => a.length - b.length) as [string[], string[]];
    let matched = 0;
    for (const line of more) if (line === fewer[matched]) matched++;
    return matched === fewer.length;
  };
  return outputs.length > 1 && outputs.every(hasGainedOrLost) && unmatchedLines(branches, outputs).length === 0;
}

/** A line that one branch lacks may still lie in its buffer, unless it has ended, or has printed more since it lacked that line. */
function haveSameLines(branches: Both<Branch>, differences: Differences, earlier: Both<Branch>): boolean {
  const { outputs } = differences;
  const unmatched = unmatchedLines(branches, outputs);
  if (unmatched.length === 0) return true;
  if (sameState(differences) || branches.every(({ endState }) => endState.ending)) return false;
  const printed = ({ endState }: Branch) =>
    outputs.reduce((sum, name) => sum + endState.process(name).output.length, 0);
  const before = new Set(unmatchedLines(earlier, outputs));
  return printed(branches[0]) === printed(earlier[0]) || !unmatched.some((line) => before.has(line));
}

/** Undefined for an ending that is ours and not the model's. */
export function describeEnding(ending: Ending | undefined): string | undefined {
  switch (ending?.kind) {
    case "finished":
      return `the program exits with status ${ending.status}`;
    case "assertion":
      return `the assertion '${ending.message}' fails`;
    case "error":
      return `the simulation stops with "${describeError(ending.error)}"`;
    case "fault":
      return ending.message;
    default:
      return undefined;
  }
}

function differingEnding([a, b]: Both<Branch>): Harm | undefined {
  const endings = [describeEnding(a.endState.ending), describeEnding(b.endState.ending)] as const;
  if (endings[0] === endings[1]) return undefined;
  const [first, second] = [a.endState.ending, b.endState.ending];
  // One error may be worded by order, as that of two drivers is.
  if (first?.kind === "error" && second?.kind === "error" && first.error.number === second.error.number)
    return undefined;
  const outlives = (ended: Branch, other: Branch) =>
    ended.endState.ending?.kind !== "finished" && other.endState.now > ended.endState.now;
  const differ = endings[0] === undefined ? outlives(b, a) : endings[1] === undefined ? outlives(a, b) : true;
  return differ ? { kind: "ending", endings } : undefined;
}

/** Values count as they stand when time moves on, so a glitch within a time step is no difference. */
function differingSignal(branches: Both<Branch>): Harm | undefined {
  const [a, b] = branches;
  const common = a.endState.now < b.endState.now ? a.endState.now : b.endState.now;
  const until = branches.every(({ endState }) => endState.ending?.kind === "finished") ? addTicks(common, 1) : common;
  const base = new MachineState(a.endState.simulation.machine);
  const latest = [new Map<number, string>(), new Map<number, string>()] as const;
  const next = [0, 0];
  for (;;) {
    const [first, second] = [a.signals[next[0]!]?.time ?? until, b.signals[next[1]!]?.time ?? until];
    const time = first < second ? first : second;
    if (time >= until) return undefined;
    const changed: Signal[] = [];
    branches.forEach(({ signals }, side) => {
      for (; signals[next[side]!]?.time === time; next[side]!++) {
        const { signal, value } = signals[next[side]!]!;
        latest[side]!.set(signal.current, value);
        changed.push(signal);
      }
    });
    for (const signal of changed) {
      const valueIn = (side: 0 | 1) => latest[side].get(signal.current) ?? signalText(base, signal);
      if (valueIn(0) !== valueIn(1)) return { kind: "signal", signal, time, values: [valueIn(0), valueIn(1)] };
    }
  }
}

/** One that has printed less may only be behind, unless it has ended or has come to the same state. */
function differingOutput([a, b]: Both<Branch>, differences: Differences): Harm | undefined {
  const level = !a.cut && !b.cut && sameState(differences);
  for (const process of differences.outputs) {
    const [first, second] = [a.endState.process(process).output, b.endState.process(process).output];
    const behind = second.startsWith(first) ? a : first.startsWith(second) ? b : undefined;
    if (behind && !level && behind.endState.ending?.kind !== "finished") continue;
    return { kind: "output", process, lines: firstDifferingLines(first, second) };
  }
  return undefined;
}

function differingExit([{ atExit: first }, { atExit: second }]: Both<Branch>): Harm | undefined {
  if (first === undefined || second === undefined || first === second) return undefined;
  return { kind: "exit", lines: firstDifferingLines(first, second) };
}

function differingTrace([a, b]: Both<Branch>): Harm | undefined {
  for (const [moment, { time, values }] of a.traces) {
    const others = b.traces.get(moment)?.values;
    for (const [name, value] of values)
      if (!traceAlike(value, others?.get(name) ?? value)) return { kind: "trace", name, time };
  }
  return undefined;
}

/** A trace has all the digits of a sum, and does not say whether they are those of a `float`. */
const traceAlike = (first: string, second: string): boolean =>
  first === second || (first.startsWith("r") && isRounding("f32", [Number(first.slice(1)), Number(second.slice(1))]));

function firstDifferingLines(first: ByteString, second: ByteString): Both<string> {
  let common = 0;
  while (first[common] === second[common]) common++;
  const start = common === 0 ? 0 : first.lastIndexOf("\n", common - 1) + 1;
  const line = (text: string) => decodeText(/^\n*([^\n]*)/.exec(text.slice(start))![1]!);
  if (line(first) !== line(second)) return [line(first), line(second)];
  // They differ only in line ends.
  const ended = (text: string) => decodeText(text.slice(start, common + 1));
  return [ended(first), ended(second)];
}

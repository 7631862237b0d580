// Finds, among the processes that wait at the end of a run, those that only each other could wake.
import type { Awaited, Standstill, Waiter } from "../../../analysis/explore/standstill";
import { Channel } from "../../../kernel/model";
import type { Effect, EffectKind, ProcessSummary } from "../../../analysis/pairs/model";
import { groupBy } from "../../../base/groups";

export interface Link {
  readonly waiter: Waiter;
  readonly awaited: Awaited;
  /** The next in the cycle. */
  readonly waker: string;
}

const covers = ({ start, end }: Effect, from: number, to = from + 1) => start < to && from < end;

const effectsByKind = new WeakMap<ProcessSummary, Map<string, Effect[]>>();

/** The segments of a thread share most of theirs. */
function effectsOf(process: ProcessSummary, kind: EffectKind): readonly Effect[] {
  if (!effectsByKind.has(process)) {
    const all = new Set<Effect>();
    for (const { effects } of process.segments)
      for (const effect of effects) if (effect.kind !== "read") all.add(effect);
    effectsByKind.set(
      process,
      groupBy([...all], (effect) => effect.kind),
    );
  }
  return effectsByKind.get(process)!.get(kind) ?? [];
}

function canWake(process: ProcessSummary, { event, channel }: Awaited): boolean {
  const has = (kind: EffectKind, from: number, to?: number) =>
    effectsOf(process, kind).some((effect) => covers(effect, from, to));
  // Whoever may wait for the same event of a FIFO stands at the same end of it.
  if (channel?.kind === "FIFO") return has("write", channel.start, channel.end) && !has("wait", event.address);
  const signal = event.parent instanceof Channel ? event.parent.signal : undefined;
  if (signal) return has("signal-write", signal.next, signal.next + signal.type.size);
  return process.gaps.length > 0 || has("notify", event.address) || has("schedule", event.address);
}

/** It is in the middle of something, as an idle server is not. */
const isWanting = ({ hasWorkLeft, awaited }: Waiter): boolean =>
  hasWorkLeft || awaited.some(({ channel }) => channel?.kind === "mutex");

const mayBeStuck = (threads: readonly Waiter[]): boolean =>
  threads.length >= 2 && threads.some((waiter) => isWanting(waiter) || !waiter.hasPassed);

type Summaries = () => readonly ProcessSummary[];

const wakersIn = (summaries: Summaries, awaited: Awaited): string[] =>
  awaited.dependsOn === undefined
    ? summaries().flatMap((process) => (canWake(process, awaited) ? process.name : []))
    : [awaited.dependsOn];

/** Whether enough threads are left for a cycle, without those that are idle or that a running process may wake. */
function leavesSuspects({ waiters, ended }: Standstill, summaries: Summaries): boolean {
  let suspects = waiters;
  const isStuck = (waiter: Waiter): boolean =>
    waiter.awaited
      .flatMap((awaited) => wakersIn(summaries, awaited))
      .every((waker) => (ended.has(waker) ? isWanting(waiter) : suspects.some(({ process }) => process === waker)));
  while (mayBeStuck(suspects.filter(({ isThread }) => isThread))) {
    const left = suspects.filter(isStuck);
    if (left.length === suspects.length) return true;
    suspects = left;
  }
  return false;
}

/**
 * `actual` is what the processes may do from their real start, and `possible` what they would do in any state, which
 * is more, and costs an analysis of its own. They are asked only where a mutex does not say who holds it.
 */
export function waitCycles(standstill: Standstill, actual: Summaries, possible: Summaries): Link[][] {
  if (!leavesSuspects(standstill, actual)) return [];
  const { waiters, ended } = standstill;
  const links = new Map<string, Link[]>();
  for (const waiter of waiters) {
    const own = waiter.awaited.map((awaited) =>
      wakersIn(possible, awaited).map((waker) => ({ waiter, awaited, waker })),
    );
    // An event that no process notifies comes from outside, and a server whose client has ended is idle.
    if (
      own.some(({ length }) => length === 0) ||
      (!isWanting(waiter) && own.flat().some(({ waker }) => ended.has(waker)))
    )
      continue;
    links.set(
      waiter.process,
      own.flat().filter(({ waker }) => waker !== waiter.process && !ended.has(waker)),
    );
  }
  for (let known = -1; known !== links.size;) {
    known = links.size;
    for (const [name, own] of links)
      if (own.length === 0 || own.some(({ waker }) => !links.has(waker))) links.delete(name);
  }

  const cycles: Link[][] = [];
  const taken = new Set<string>();
  for (const name of links.keys()) {
    const cycle = taken.has(name) ? undefined : shortestCycle(links, name);
    const threads = cycle?.map(({ waiter }) => waiter).filter(({ isThread }) => isThread) ?? [];
    if (!mayBeStuck(threads)) continue;
    if (threads.some(({ process }) => taken.has(process))) continue;
    for (const { process } of threads) taken.add(process);
    cycles.push(cycle!);
  }
  return cycles;
}

function shortestCycle(links: ReadonlyMap<string, readonly Link[]>, start: string): Link[] | undefined {
  const paths = new Map<string, Link[]>([[start, []]]);
  for (const [name, path] of paths) {
    for (const link of links.get(name)!) {
      // Workers that wait for the same thing are rivals, and do not wait for each other.
      if (links.get(link.waker)!.every(({ awaited }) => awaited.event === link.awaited.event)) continue;
      if (link.waker === start) return [...path, link];
      if (!paths.has(link.waker)) paths.set(link.waker, [...path, link]);
    }
  }
  return undefined;
}

// Cuts a process at its waits, through whatever calls lead to them.
import { type Call, isSiteless, type Site } from "../../ir/ir";
import type { Step } from "../../ir/visitors";
import { addNew } from "../../base/sets";
import type { Effect } from "./effect";
import type { Context, Wait } from "./context";
import type { Precision } from "./precision";
import { Summary, type Summaries } from "./summaries";

/** An instruction in one call of a function that may wait. */
export interface Point {
  readonly activation: Activation;
  readonly block: number;
  readonly index: number;
}

export interface Activation {
  readonly context: Context;
  /** The calls that it returns to: more than one where it is recursive, or where we have stopped telling them apart. */
  readonly callers: Point[];
  readonly callees: Map<Call, Activation[]>;
  /** The innermost of the user's calls that first led to it. */
  readonly site: Site | undefined;
}

/** What ends a stretch, or begins one. */
export interface WaitPoint extends Point {
  readonly wait: Wait;
  readonly events: readonly Effect[];
}

export interface Stretch {
  /** Undefined at the process's start. */
  readonly from: WaitPoint | undefined;
  /** Where it begins: at the top of the function, or behind that wait and in the handlers around it. */
  readonly entries: readonly Point[];
  readonly summary: Summary;
  readonly to: readonly WaitPoint[];
  /** Whether the process's function may return in it. */
  readonly ends: boolean;
}

export const callAt = ({ activation, block, index }: Point): Call =>
  activation.context.body.blocks[block]!.instructions[index] as Call;

/** A point and the calls that first led to it, innermost first. */
export function chainOf(point: Point | undefined): Point[] {
  return point ? [point, ...chainOf(point.activation.callers[0])] : [];
}

export const sitesOf = (point: Point | undefined): Site[] => chainOf(point).flatMap((each) => callAt(each).site ?? []);

/** Where an exception that leaves a call is handled. */
function handlerOf(point: Point): Point[] {
  const { activation } = point;
  const call = callAt(point);
  return activation.context.steps.get(call)!.unwinds ? [{ activation, block: call.unwind!, index: 0 }] : [];
}

export function stepAt({ activation, block, index }: Point): Step {
  const { instructions, terminator } = activation.context.body.blocks[block]!;
  return instructions[index] ?? terminator;
}

const behind = ({ activation, block, index }: Point): Point => ({ activation, block, index: index + 1 });

/** Where control can go next without waiting. */
export function pointsAfter(point: Point): Point[] {
  const { activation, block, index } = point;
  const { context } = activation;
  const step = stepAt(point);
  if (step.op === "return") return activation.callers.map(behind);
  if (index === context.body.blocks[block]!.instructions.length)
    return (context.successors[block] ?? []).map((target) => ({ activation, block: target, index: 0 }));
  const facts = context.steps.get(step);
  if (!facts) return [];
  if (step.op !== "call") return [behind(point)];
  const next = handlerOf(point);
  for (const callee of activation.callees.get(step) ?? []) next.push({ activation: callee, block: 0, index: 0 });
  const { callees } = facts;
  const returns = callees.length === 0 ? facts.returns : callees.some(({ waits, returns }) => !waits && returns);
  if (returns && !facts.wait?.suspends) next.push(behind(point));
  return next;
}

/** Adds what happens at a point, with the whole of each callee that cannot wait. */
export function addPoint(summary: Summary, point: Point): void {
  const { context, site: callSite } = point.activation;
  const step = stepAt(point);
  const facts = context.steps.get(step);
  if (!facts) return;
  const isCertain = !context.target.library;
  const site = summary.addOwn(step, facts, isSiteless(context.target) ? callSite : undefined, isCertain);
  for (const callee of facts.callees) if (!callee.waits) summary.addContext(callee, site, isCertain);
}

export function stretchesOf(entry: Context, isMethod: boolean, summaries: Summaries, precision: Precision): Stretch[] {
  if (isMethod || !entry.waits) {
    const summary = new Summary(summaries);
    summary.addContext(entry, undefined, true);
    return [{ from: undefined, entries: [], summary, to: [], ends: entry.returns }];
  }
  const cutter = new Cutter(entry, summaries, precision);
  const starts = new Set<WaitPoint | undefined>([undefined]);
  const stretches: Stretch[] = [];
  for (const from of starts) {
    stretches.push(cutter.stretchFrom(from));
    for (const next of stretches.at(-1)!.to) starts.add(next);
  }
  return stretches;
}

class Cutter {
  private readonly latest = new Map<Context, Activation>();
  private readonly waits = new Map<Activation, Map<Call, WaitPoint>>();
  private count = 0;
  private readonly root: Activation;

  constructor(
    entry: Context,
    private readonly summaries: Summaries,
    private readonly precision: Precision,
  ) {
    this.root = this.activate(entry, undefined);
  }

  stretchFrom(from: WaitPoint | undefined): Stretch {
    const summary = new Summary(this.summaries);
    const to = new Set<WaitPoint>();
    const seen = new Map<Activation, Set<number>>();
    const pending: Point[] = [];
    let ends = false;
    const reach = (point: Point): void => {
      const { activation, block, index } = point;
      if (!seen.has(activation)) seen.set(activation, new Set());
      if (addNew(seen.get(activation)!, block + index * activation.context.body.blocks.length)) pending.push(point);
    };
    const entries = from
      ? [behind(from), ...chainOf(from).flatMap(handlerOf)]
      : [{ activation: this.root, block: 0, index: 0 }];
    entries.forEach(reach);

    for (const point of pending) {
      addPoint(summary, point);
      const step = stepAt(point);
      ends ||= step.op === "return" && point.activation === this.root;
      const wait = step.op === "call" && this.waits.get(point.activation)!.get(step);
      if (wait) to.add(wait);
      pointsAfter(point).forEach(reach);
    }
    return { from, entries, summary, to: [...to], ends };
  }

  private activate(context: Context, caller: Point | undefined): Activation {
    const recursive = chainOf(caller).find(({ activation }) => activation.context === context)?.activation;
    const shared = recursive ?? (this.count >= this.precision.activations ? this.latest.get(context) : undefined);
    // The first caller of the root must stay absent: chains end there.
    if (shared && shared.callers.length > 0) {
      shared.callers.push(caller!);
      return shared;
    }
    const activation: Activation = {
      context,
      callers: caller ? [caller] : [],
      callees: new Map(),
      site: sitesOf(caller)[0],
    };
    const waits = new Map<Call, WaitPoint>();
    this.count++;
    this.latest.set(context, activation);
    this.waits.set(activation, waits);
    context.body.blocks.forEach(({ instructions }, block) => {
      instructions.forEach((step, index) => {
        const facts = context.steps.get(step);
        if (step.op !== "call" || !facts) return;
        const point = { activation, block, index };
        if (facts.wait?.suspends)
          waits.set(step, { ...point, wait: facts.wait, events: facts.effects.filter(({ kind }) => kind === "wait") });
        const waiting = facts.callees.filter((callee) => callee.waits);
        if (waiting.length > 0)
          activation.callees.set(
            step,
            waiting.map((callee) => this.activate(callee, point)),
          );
      });
    });
    return activation;
  }
}

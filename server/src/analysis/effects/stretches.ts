// Cuts a process at its waits, through whatever calls lead to them.
import { type Call, isSiteless, type Site } from "../../ir/ir";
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

export function stretchesOf(entry: Context, isMethod: boolean, summaries: Summaries, precision: Precision): Stretch[] {
  if (isMethod || !entry.waits) {
    const summary = new Summary(summaries);
    summary.addContext(entry, undefined, true);
    return [{ from: undefined, summary, to: [], ends: entry.returns }];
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
    const reach = (activation: Activation, block: number, index: number): void => {
      if (!seen.has(activation)) seen.set(activation, new Set());
      const points = seen.get(activation)!;
      if (addNew(points, block + index * activation.context.body.blocks.length))
        pending.push({ activation, block, index });
    };
    const handle = (point: Point): void => {
      const call = callAt(point);
      if (point.activation.context.steps.get(call)!.unwinds) reach(point.activation, call.unwind!, 0);
    };
    if (from) reach(from.activation, from.block, from.index + 1);
    else reach(this.root, 0, 0);
    chainOf(from).forEach(handle);

    for (const point of pending) {
      const { activation, block, index } = point;
      const { context } = activation;
      const { instructions, terminator } = context.body.blocks[block]!;
      const step = instructions[index] ?? terminator;
      const facts = context.steps.get(step);
      const inherited = isSiteless(context.target) ? activation.site : undefined;
      const site = facts && summary.addOwn(step, facts, inherited, !context.target.library);
      if (step === terminator) {
        ends ||= step.op === "return" && activation === this.root;
        for (const target of context.successors[block] ?? []) reach(activation, target, 0);
        if (step.op === "return")
          for (const caller of activation.callers) reach(caller.activation, caller.block, caller.index + 1);
      } else if (step.op === "call" && facts) {
        handle(point);
        const direct = facts.callees.filter(({ waits }) => !waits);
        for (const callee of direct) summary.addContext(callee, site, !context.target.library);
        for (const callee of activation.callees.get(step) ?? []) reach(callee, 0, 0);
        if (facts.wait?.suspends) to.add(this.waits.get(activation)!.get(step)!);
        else if (facts.callees.length === 0 ? facts.returns : direct.some(({ returns }) => returns))
          reach(activation, block, index + 1);
      } else if (facts) reach(activation, block, index + 1);
    }
    return { from, summary, to: [...to], ends };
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

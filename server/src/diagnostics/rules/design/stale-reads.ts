// Finds where a process reads a signal that it has written on every way there, with no wait in between.
import type { Site } from "../../../ir/ir";
import type { Signal } from "../../../kernel/model";
import type { Context, StepFacts } from "../../../analysis/effects/context";
import { flowOf } from "../../../ir/flow";
import type { SignalUser, SignalUses } from "./signal-uses";

export interface StaleRead {
  readonly signal: Signal;
  readonly write: Site;
  readonly read: Site;
}

/** The signals that are written and not yet updated, each with its write. */
type Pending = ReadonlyMap<Signal, Site>;

const NONE_PENDING: Pending = new Map();
/** Helpers are followed anew at each call, so their nesting needs a bound. */
const DEEPEST_CALL = 4;

const common = (a: Pending | undefined, b: Pending): Pending =>
  a ? new Map([...a].filter(([signal]) => b.has(signal))) : b;
const only = <T>(items: ReadonlySet<T>): T | undefined => (items.size === 1 ? [...items][0] : undefined);

export function staleReadsOf(uses: SignalUses, user: SignalUser): StaleRead[] {
  const candidates = [...user.writes].filter((signal) => user.reads.has(signal));
  return candidates.length === 0
    ? []
    : new Walk(uses, new Set(candidates)).through(user.analysed.entry, NONE_PENDING, 0).found;
}

interface Result {
  readonly pending: Pending;
  readonly found: StaleRead[];
}

class Walk {
  constructor(
    private readonly uses: SignalUses,
    private readonly candidates: ReadonlySet<Signal>,
  ) {}

  through(context: Context, entering: Pending, depth: number): Result {
    const { body, successors } = context;
    const before = new Map([[0, entering]]);
    const results = new Map<number, Result>();
    const { order } = flowOf(body);
    const isDue = (block: number) => before.has(block) && !results.has(block);
    for (let block = order.find(isDue); block !== undefined; block = order.find(isDue)) {
      const result = this.block(context, block, before.get(block)!, depth);
      results.set(block, result);
      for (const next of successors[block] ?? []) {
        const narrowed = common(before.get(next), result.pending);
        if (narrowed.size !== before.get(next)?.size) results.delete(next);
        before.set(next, narrowed);
      }
    }
    const exits = [...results].filter(([block]) => body.blocks[block]!.terminator.op === "return");
    return {
      pending:
        exits.reduce<Pending | undefined>((all, [, { pending }]) => common(all, pending), undefined) ?? NONE_PENDING,
      found: [...results.values()].flatMap(({ found }) => found),
    };
  }

  private block(context: Context, block: number, entering: Pending, depth: number): Result {
    let pending = entering;
    const found: StaleRead[] = [];
    for (const step of context.body.blocks[block]!.instructions) {
      const facts = context.steps.get(step);
      if (step.op === "unmodelled") pending = NONE_PENDING;
      if (step.op !== "call" || !facts) continue;
      const result = this.call(facts, step.site, pending, depth);
      pending = result.pending;
      found.push(...result.found);
    }
    return { pending, found };
  }

  private call(facts: StepFacts, site: Site | undefined, pending: Pending, depth: number): Result {
    const { callees } = facts;
    const { reads, writes } = this.uses.touchedBy(facts);
    const matters = [...reads, ...writes].some((signal) => this.candidates.has(signal));
    if (matters && callees.length === 1 && !callees[0]!.target.library && depth < DEEPEST_CALL) {
      return this.through(callees[0]!, pending, depth + 1);
    }
    if (callees.some(({ waits }) => waits)) return { pending: NONE_PENDING, found: [] };
    if (!matters || !site || callees.some(({ target }) => !target.library)) return { pending, found: [] };
    const [read, written] = [only(reads), only(writes)];
    const write = read && pending.get(read);
    return {
      pending: written ? new Map(pending).set(written, site) : pending,
      found: write ? [{ signal: read, write, read: site }] : [],
    };
  }
}

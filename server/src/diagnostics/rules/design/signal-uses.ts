// Which signals each process may read and write, and where.
import type { Site } from "../../../ir/ir";
import type { Channel, Process, Signal, SimEvent } from "../../../kernel/model";
import type { DesignPairs } from "../../../analysis/pairs/design-pairs";
import type { AnalysedProcess } from "../../../analysis/pairs/processes";
import type { Context, StepFacts } from "../../../analysis/effects/context";
import { exactOf } from "../../../analysis/effects/values";
import { completeObject } from "../../../kernel/elaboration/objects";
import { addTo } from "../../../base/groups";
import { hasTag, memberTagged } from "../../../ir/layout";
import type { Finding } from "../finding";
import type { RuleContext } from "../rule";

export interface Touched {
  readonly reads: ReadonlySet<Signal>;
  readonly writes: ReadonlySet<Signal>;
}

/** One call of the user's into the library. It may stand for several signals, as `inputs[i].read()` does. */
export interface SignalUse extends Touched {
  readonly site: Site;
  readonly context: Context;
}

/** A process that elaboration made. */
export interface SignalUser extends Touched {
  readonly process: Process;
  readonly analysed: AnalysedProcess;
  readonly uses: readonly SignalUse[];
  /** All that can wake it: its static sensitivity, and what it names in `wait` and `next_trigger`. */
  readonly triggers: ReadonlySet<SimEvent>;
}

const NOTHING: Touched = { reads: new Set(), writes: new Set() };

function union(parts: readonly Touched[]): Touched {
  const some = parts.filter((part) => part !== NOTHING);
  if (some.length <= 1) return some[0] ?? NOTHING;
  return {
    reads: new Set(some.flatMap(({ reads }) => [...reads])),
    writes: new Set(some.flatMap(({ writes }) => [...writes])),
  };
}

export class SignalUses {
  readonly users: SignalUser[] = [];
  private readonly touched = new Map<Context, Touched>();
  /** Of the signals that any writes. */
  readonly writers = new Map<Signal, SignalUser[]>();

  constructor(private readonly pairs: DesignPairs) {
    const { events } = pairs.design.simulation;
    for (const analysed of pairs.analysed.all) {
      const process = analysed.view?.process;
      if (!process) continue;
      const awaited = analysed.segments
        .flatMap(({ effects }) => effects.filter(({ kind }) => kind === "wait"))
        .flatMap(({ start }) => events.known(start) ?? []);
      const triggers = new Set([...process.staticEvents, ...awaited]);
      const uses = this.usesFrom(analysed.entry);
      const user = { process, analysed, uses, triggers, ...union(uses) };
      this.users.push(user);
      for (const signal of user.writes) addTo(this.writers, signal, user);
    }
  }

  /** What a step may touch through the calls that it makes. */
  touchedBy({ callees }: StepFacts): Touched {
    return union(callees.map((callee) => this.touchedIn(callee)));
  }

  /** The signal that a context is a member function of, where it has that tag. */
  signalOf({ target, registers }: Context, tag: "reads_signal" | "writes_signal"): Signal[] {
    if (!target.tags.includes(tag)) return [];
    const { offset } = memberTagged(target.owner!, "current")!;
    return exactOf(registers[0]!).flatMap((self) => this.signalWithValueAt(self + offset) ?? []);
  }

  /** Whether an event marks the beat of a design: an edge, or any change of an `sc_clock`. */
  isClockEvent({ origin, parent }: SimEvent): boolean {
    if (origin !== "changed") return origin === "posedge" || origin === "negedge";
    const type = completeObject(this.pairs.design, parent!)?.type;
    return type !== undefined && hasTag(type, "clock");
  }

  private signalWithValueAt(address: number): Signal | undefined {
    const { design, analysed } = this.pairs;
    const view = analysed.design.signalAt(address);
    return view?.current === address ? (design.simulation.hierarchy.at(view.address) as Channel).signal : undefined;
  }

  private touchedIn(context: Context): Touched {
    let touched = this.touched.get(context);
    if (touched) return touched;
    this.touched.set(context, NOTHING);
    const [reads, writes] = [this.signalOf(context, "reads_signal"), this.signalOf(context, "writes_signal")];
    touched =
      reads.length + writes.length > 0
        ? { reads: new Set(reads), writes: new Set(writes) }
        : union([...context.steps.values()].map((facts) => this.touchedBy(facts)));
    this.touched.set(context, touched);
    return touched;
  }

  private usesFrom(entry: Context): SignalUse[] {
    const uses: SignalUse[] = [];
    const reached = new Set([entry]);
    for (const context of reached) {
      for (const [step, { callees }] of context.steps) {
        const site = step.op === "call" ? step.site : undefined;
        for (const callee of callees) if (!site || !callee.target.library) reached.add(callee);
        const touched = union(callees.filter(({ target }) => target.library).map((callee) => this.touchedIn(callee)));
        if (site && touched !== NOTHING) uses.push({ site, context, ...touched });
      }
    }
    return uses;
  }
}

const ofComponents = new WeakMap<DesignPairs, SignalUses>();

export function signalUsesOf(pairs: DesignPairs): SignalUses {
  if (!ofComponents.has(pairs)) ofComponents.set(pairs, new SignalUses(pairs));
  return ofComponents.get(pairs)!;
}

/** In the whole design. */
export const allSignalUsers = ({ components }: RuleContext): SignalUser[] =>
  components.all().flatMap(({ pairs }) => signalUsesOf(pairs).users);

/** Runs a check, which is defined at the top of a module, on each component that has not passed it since its last edit. */
export function checkComponents(
  context: RuleContext,
  check: (context: RuleContext, uses: SignalUses) => Iterable<Finding>,
): Finding[] {
  return context.components
    .all()
    .flatMap((component) => component.findings(check, (pairs) => check(context, signalUsesOf(pairs))));
}

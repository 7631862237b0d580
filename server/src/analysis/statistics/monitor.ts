// Follows a formula along a run. After each sample it keeps only what the rest of the run still has to show.
import type { Bound, Duration, Formula } from "./property";

/** One sample. Times are in ticks of the model's resolution. */
export interface Moment {
  readonly step: number;
  readonly time: number;
  /** No later sample is before this. */
  readonly horizon: number;
}

/** Stands for the endless samples after a run's end, which all show one state. */
const AFTER_THE_END: Moment = { step: Infinity, time: Infinity, horizon: Infinity };

/** A formula whose negations have been moved to its atoms. */
interface Goal {
  /** What the goal leaves to later samples, if it is to hold from this one. */
  begin(now: Moment): Obligation;
}

interface Open {
  advance(now: Moment): Obligation;
  /** While the horizon is not past this, it treats all samples alike in which the atoms are alike. */
  readonly steadyUntil: number;
}

/** A verdict, or what it still depends on. Obligations are never changed. */
export type Obligation = boolean | Open;

export const advance = (obligation: Obligation, now: Moment): Obligation =>
  typeof obligation === "boolean" ? obligation : obligation.advance(now);

/** The verdict if the present state lasts for ever. */
export const conclude = (obligation: Obligation): boolean => advance(obligation, AFTER_THE_END) === true;

/** All of its parts, or any. */
class Junction implements Open {
  constructor(
    readonly all: boolean,
    readonly parts: readonly Open[],
  ) {}

  get steadyUntil(): number {
    let least = Infinity;
    for (const part of this.parts) least = Math.min(least, part.steadyUntil);
    return least;
  }

  advance(now: Moment): Obligation {
    const { all, parts } = this;
    let changed: Open[] | undefined;
    for (let i = 0; i < parts.length; i++) {
      const next = parts[i]!.advance(now);
      if (next === !all) return next;
      if (!changed && next === parts[i]) continue;
      changed ??= parts.slice(0, i);
      if (typeof next !== "boolean") addPart(all, changed, next);
    }
    return changed ? junctionOf(all, changed) : this;
  }
}

const junctionOf = (all: boolean, parts: readonly Open[]): Obligation =>
  parts.length > 1 ? new Junction(all, parts) : (parts[0] ?? all);

/** Of two waits for one goal, one implies the other. Dropping one keeps `G (a -> F b)` small. */
function addPart(all: boolean, parts: Open[], part: Open): void {
  if (part instanceof Junction && part.all === all) {
    for (const inner of part.parts) addPart(all, parts, inner);
    return;
  }
  if (part instanceof Waiting) {
    for (let i = 0; i < parts.length; i++) {
      const other = parts[i];
      if (!(other instanceof Waiting) || other.goal !== part.goal) continue;
      if (part.deadline < other.deadline === (all === part.goal.eventually)) parts[i] = part;
      return;
    }
  }
  parts.push(part);
}

function join(all: boolean, left: Obligation, right: Obligation): Obligation {
  if (typeof left === "boolean") return left === all ? right : left;
  if (typeof right === "boolean") return right === all ? left : right;
  const parts: Open[] = [];
  addPart(all, parts, left);
  addPart(all, parts, right);
  return junctionOf(all, parts);
}

class Literal implements Goal {
  constructor(
    private readonly holds: () => boolean,
    private readonly wanted: boolean,
  ) {}

  begin(): boolean {
    return this.holds() === this.wanted;
  }
}

class Connective implements Goal {
  constructor(
    private readonly all: boolean,
    private readonly left: Goal,
    private readonly right: Goal,
  ) {}

  begin(now: Moment): Obligation {
    const left = this.left.begin(now);
    return left === !this.all ? left : join(this.all, left, this.right.begin(now));
  }
}

interface Window {
  readonly inSteps: boolean;
  readonly length: number;
}

const deadlineOf = ({ inSteps, length }: Window, now: Moment): number => (inSteps ? now.step : now.time) + length;

/** Whether no later sample can be within the window. */
const isLast = ({ inSteps }: Window, deadline: number, now: Moment): boolean =>
  now === AFTER_THE_END || (inSteps ? now.step + 1 : now.horizon) > deadline;

/** `left U right` where `eventually`; otherwise its dual, release. `F` and `G` have no `left`. */
class Until implements Goal {
  constructor(
    readonly eventually: boolean,
    readonly window: Window,
    readonly left: Goal | undefined,
    readonly right: Goal,
  ) {}

  begin(now: Moment): Obligation {
    return new Waiting(this, deadlineOf(this.window, now)).advance(now);
  }
}

class Waiting implements Open {
  constructor(
    readonly goal: Until,
    readonly deadline: number,
  ) {}

  get steadyUntil(): number {
    return this.goal.window.inSteps ? -1 : this.deadline;
  }

  advance(now: Moment): Obligation {
    const { eventually, window, left, right } = this.goal;
    if (!window.inSteps && now.time > this.deadline) return !eventually;
    const here = right.begin(now);
    if (here === eventually || isLast(window, this.deadline, now)) return here;
    return join(!eventually, here, left ? join(eventually, left.begin(now), this) : this);
  }
}

/** The operand, at the last sample of the window. */
class Next implements Goal {
  constructor(
    readonly window: Window,
    readonly operand: Goal,
  ) {}

  begin(now: Moment): Obligation {
    return new Delayed(this, deadlineOf(this.window, now), false).advance(now);
  }
}

class Delayed implements Open {
  readonly steadyUntil = -1;

  constructor(
    private readonly goal: Next,
    private readonly deadline: number,
    /** From the latest sample, which only the next can show to have been the window's last. */
    private readonly candidate: Obligation,
  ) {}

  advance(now: Moment): Obligation {
    const { goal, deadline } = this;
    if (isLast(goal.window, deadline, now)) {
      return goal.window.inSteps || now.time <= deadline ? goal.operand.begin(now) : advance(this.candidate, now);
    }
    return goal.window.inSteps ? this : new Delayed(goal, deadline, goal.operand.begin(now));
  }
}

export interface Meanings<Atom> {
  /** A test of the state at the present sample. */
  readonly observe: (atom: Atom) => () => boolean;
  readonly ticksOf: (duration: Duration) => number;
}

/** The obligation that `formula` holds from the first sample. */
export function obligationOf<Atom>(formula: Formula<Atom>, { observe, ticksOf }: Meanings<Atom>): Obligation {
  const windowOf = (bound: Bound): Window =>
    typeof bound === "number" ? { inSteps: true, length: bound } : { inSteps: false, length: ticksOf(bound) };
  const goalOf = (part: Formula<Atom>, wanted: boolean): Goal => {
    switch (part.kind) {
      case "atom":
        return new Literal(observe(part.atom), wanted);
      case "not":
        return goalOf(part.operand, !wanted);
      case "and":
      case "or":
        return new Connective((part.kind === "and") === wanted, goalOf(part.left, wanted), goalOf(part.right, wanted));
      case "X":
        return new Next(windowOf(part.bound), goalOf(part.operand, wanted));
      case "F":
      case "G":
        return new Until((part.kind === "F") === wanted, windowOf(part.bound), undefined, goalOf(part.operand, wanted));
      case "U":
        return new Until(wanted, windowOf(part.bound), goalOf(part.left, wanted), goalOf(part.right, wanted));
    }
  };
  const goal = goalOf(formula, true);
  return { advance: (now) => goal.begin(now), steadyUntil: -1 };
}

// A process as an automaton whose states are its waits.
import { addPoint, type Point } from "../../analysis/effects/stretches";
import { Summary } from "../../analysis/effects/summaries";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Effect, EffectKind } from "../../analysis/pairs/model";
import type { AnalysedProcess, AnalysedSegment, Processes } from "../../analysis/pairs/processes";
import { textOf } from "../../frontend/syntax/ast";
import type { Locator } from "../refusal";
import { exitsOf } from "./exits";
import { conjunctText } from "./guards";
import { shortened } from "./labels";

export interface Automaton {
  readonly process: string;
  /** The first is where the process starts. */
  readonly states: readonly AutomatonState[];
  readonly transitions: readonly Transition[];
  /** What the process can reach and we cannot model, so that transitions or actions may be missing. */
  readonly gaps: readonly string[];
}

export interface AutomatonState {
  readonly label: string;
  readonly file?: string;
  readonly line?: number;
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  /** The operands of a `&&`. Each held when control came to it, in this order. */
  readonly guard: readonly string[];
  /** What may happen on the way from `from` to `to`, such as `writes full`. */
  readonly actions: readonly string[];
}

const VERBS: Partial<Record<EffectKind, string>> = {
  write: "writes",
  "signal-write": "drives",
  notify: "notifies",
  schedule: "schedules",
  cancel: "cancels",
};

function actionsOf(effects: readonly Effect[]): string[] {
  return Object.entries(VERBS).flatMap(([wanted, verb]) => {
    const names = new Set(effects.flatMap(({ kind, site }) => (kind === wanted && site?.name) || []));
    return names.size === 0 ? [] : [`${verb} ${[...names].join(", ")}`];
  });
}

/** Those on what outlasts a call, and that other processes can see. */
function effectsAt(points: readonly Point[], processes: Processes): Effect[] {
  const summary = new Summary(processes.wholeSummaries);
  for (const point of points) addPoint(summary, point);
  return summary.effects
    .filter(({ start }) => processes.isShared(start))
    .map((effect) =>
      effect.kind === "write" && processes.design.signalAt(effect.start) ? { ...effect, kind: "signal-write" } : effect,
    );
}

function transitionsOf({ kind, segments }: AnalysedProcess, processes: Processes): Transition[] {
  const end = kind === "method" ? 0 : segments.length;
  return segments.flatMap(({ stretch, effects }, from) => {
    if (stretch.entries.length === 0)
      return stretch.ends || kind === "method" ? [{ from, to: end, guard: [], actions: actionsOf(effects) }] : [];
    return exitsOf(stretch).map(({ wait, guard, points }) => ({
      from,
      to: wait ? segments.findIndex((segment) => segment.stretch.from === wait) : end,
      guard: guard.map((condition) => (guard.length === 1 ? condition.text : conjunctText(condition))),
      actions: actionsOf(effectsAt(points, processes)),
    }));
  });
}

export function automatonOf(process: AnalysedProcess, { analysed }: DesignPairs, locate: Locator): Automaton {
  const { name, kind, segments, gaps } = process;
  const stateOf = ({ start, waitSites }: AnalysedSegment): AutomatonState => {
    const label = waitSites.length > 0 ? shortened(textOf(start!)) : kind === "method" ? "idle" : "start";
    return start && !start.at.library ? { label, ...locate(start) } : { label };
  };
  const states = segments.map(stateOf);
  const transitions = transitionsOf(process, analysed);
  if (transitions.some(({ to }) => to === segments.length)) states.push({ label: "end" });
  const placed = gaps.map(({ reason, node }) =>
    node && !node.at.library ? `line ${locate(node).line}: ${reason}` : reason,
  );
  return { process: name, states, transitions, gaps: placed };
}

export const automataOf = (pairs: DesignPairs, locate: Locator): Automaton[] =>
  pairs.analysed.all.map((process) => automatonOf(process, pairs, locate));

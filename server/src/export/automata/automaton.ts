// A process as an automaton whose states are its waits.
import { addPoint, type Point } from "../../analysis/effects/stretches";
import { Summary } from "../../analysis/effects/summaries";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { Effect, EffectKind } from "../../analysis/pairs/model";
import type { AnalysedProcess, Processes } from "../../analysis/pairs/processes";
import { textOf, type Node } from "../../frontend/syntax/ast";
import { exitsOf } from "./exits";
import { conjunctText } from "./guards";
import { shortened } from "./labels";

/** `Place` is how its user tells places in the source. */
export interface Automaton<Place> {
  readonly process: string;
  /** The first is where the process starts. */
  readonly states: readonly { readonly label: string; readonly location?: Place | undefined }[];
  readonly transitions: readonly Transition<Place>[];
  /** What the process can reach and we cannot model, so that transitions or actions may be missing. */
  readonly gaps: readonly { readonly reason: string; readonly location: Place | undefined }[];
}

export interface Transition<Place> {
  readonly from: number;
  readonly to: number;
  /** The operands of a `&&`. Each held when control came to it, in this order. */
  readonly guard: readonly string[];
  /** What may happen on the way from `from` to `to`, such as `writes full`. */
  readonly actions: readonly string[];
  /** The first of those that do so. */
  readonly statements: readonly { readonly text: string; readonly location: Place }[];
}

const MOST_STATEMENTS = 24;
const LONGEST_STATEMENT = 100;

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

function statementsOf(effects: readonly Effect[]): Node[] {
  const sites = effects.flatMap(({ kind, site }) => (kind in VERBS && site?.name ? site : []));
  return [...new Set(sites.map(({ statement }) => statement))].slice(0, MOST_STATEMENTS);
}

function transitionsOf<Place>(
  { kind, segments }: AnalysedProcess,
  processes: Processes,
  locate: (node: Node) => Place,
): Transition<Place>[] {
  const end = kind === "method" ? 0 : segments.length;
  const doing = (effects: readonly Effect[]) => ({
    actions: actionsOf(effects),
    statements: statementsOf(effects).map((node) => ({
      text: shortened(textOf(node), LONGEST_STATEMENT),
      location: locate(node),
    })),
  });
  return segments.flatMap(({ stretch, effects }, from) => {
    if (stretch.entries.length === 0)
      return stretch.ends || kind === "method" ? [{ from, to: end, guard: [], ...doing(effects) }] : [];
    return exitsOf(stretch).map(({ wait, guard, points }) => ({
      from,
      to: wait ? segments.findIndex((segment) => segment.stretch.from === wait) : end,
      guard: guard.map((condition) => (guard.length === 1 ? condition.text : conjunctText(condition))),
      ...doing(effectsAt(points, processes)),
    }));
  });
}

export function automatonOf<Place>(
  process: AnalysedProcess,
  { analysed }: DesignPairs,
  locate: (node: Node) => Place,
): Automaton<Place> {
  const { name, kind, segments, gaps, definition } = process;
  const placeOf = (node: Node | undefined) => (node && !node.at.library ? locate(node) : undefined);
  const states = segments.map(({ waitSites: [wait] }) => ({
    label: wait ? shortened(textOf(wait.node)) : kind === "method" ? "idle" : "start",
    location: placeOf(wait?.node ?? definition?.name),
  }));
  const transitions = transitionsOf(process, analysed, locate);
  if (transitions.some(({ to }) => to === segments.length)) states.push({ label: "end", location: undefined });
  return {
    process: name,
    states,
    transitions,
    gaps: gaps.map(({ reason, node }) => ({ reason, location: placeOf(node) })),
  };
}

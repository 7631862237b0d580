// A process as an automaton whose states are its waits.
import type { WaitPoint } from "../../analysis/effects/stretches";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { AnalysedProcess, Processes } from "../../analysis/pairs/processes";
import { textOf, type Node } from "../../frontend/syntax/ast";
import { actionsOf, Deeds, type Deed } from "./actions";
import { branchesOf, exitsOf } from "./exits";
import { conjunctText } from "./guards";
import { shortened } from "./labels";

/** `Place` is how its user tells places in the source. */
export interface Automaton<Place> {
  readonly process: string;
  /** The first is where the process starts. */
  readonly states: readonly { readonly label: string; readonly location?: Place | undefined }[];
  readonly transitions: readonly Transition<Place>[];
  /** False where it is so large that the exits of some states have no guards, and share their actions. */
  readonly isDetailed: boolean;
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
  /** What else may, where a loop first goes round without waiting. */
  readonly loopActions: readonly string[];
  /** The first of those that do so. */
  readonly statements: readonly { readonly text: string; readonly location: Place }[];
}

/** In points of a stretch for each of its exits. Some seconds, and far more than a drawing can show. */
const WORK = 1_000_000;
const MOST_STATEMENTS = 24;
const LONGEST_STATEMENT = 100;

function transitionsOf<Place>(
  { kind, segments, entry }: AnalysedProcess,
  processes: Processes,
  locate: (node: Node) => Place,
): Pick<Automaton<Place>, "transitions" | "isDetailed"> {
  const states = new Map(segments.map(({ stretch }, state) => [stretch.from, state]));
  const stateAt = (wait: WaitPoint | undefined) => (wait ? states.get(wait)! : kind === "method" ? 0 : segments.length);
  const doing = (deeds: readonly Deed[], earlier: readonly Deed[] = []) => ({
    actions: actionsOf(deeds),
    loopActions: actionsOf(earlier, deeds),
    statements: [...new Set(deeds.map(({ site }) => site.statement))]
      .slice(0, MOST_STATEMENTS)
      .map((node) => ({ text: shortened(textOf(node), LONGEST_STATEMENT), location: locate(node) })),
  });
  const deeds = new Deeds(processes);
  const work = { left: WORK };
  const transitions = segments.flatMap(({ stretch, effects }, from) => {
    const exits =
      kind === "method" ? branchesOf(entry) : stretch.entries.length > 0 ? exitsOf(stretch, work) : undefined;
    if (!exits) {
      const shared = doing(deeds.of(effects));
      const waits = [...stretch.to, ...(stretch.ends || kind === "method" ? [undefined] : [])];
      return waits.map((wait) => ({ from, to: stateAt(wait), guard: [], ...shared }));
    }
    return exits.map(({ wait, guard, points, earlierPoints }) => ({
      from,
      to: stateAt(wait),
      guard: guard.map((condition) => (guard.length === 1 ? condition.text : conjunctText(condition))),
      ...doing(deeds.at(points), deeds.at(earlierPoints)),
    }));
  });
  return { transitions, isDetailed: work.left >= 0 };
}

export function automatonOf<Place>(
  process: AnalysedProcess,
  { analysed }: DesignPairs,
  locate: (node: Node) => Place,
): Automaton<Place> {
  const { name, kind, segments, gaps, definition } = process;
  const placeOf = (node: Node | undefined) => (node && !node.at.library ? locate(node) : undefined);
  const states = segments.map(({ waitSites: [wait] }) => ({
    label: wait ? shortened(textOf(wait.node)) : kind === "method" ? "awaits its trigger" : "start",
    location: placeOf(wait?.node ?? definition?.name),
  }));
  const { transitions, isDetailed } = transitionsOf(process, analysed, locate);
  if (transitions.some(({ to }) => to === segments.length)) states.push({ label: "end", location: undefined });
  return {
    process: name,
    states,
    transitions,
    isDetailed,
    gaps: gaps.map(({ reason, node }) => ({ reason, location: placeOf(node) })),
  };
}

// Says in words why two segments always commute, or what their condition leaves out.
import { FALSE } from "../../execution/symbolic/conditions/diagram";
import type { Pair } from "../pairs/model";
import type { Orders } from "./orders";

const MOST_NAMES = 3;

function listed(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown = all.length > MOST_NAMES ? [...all.slice(0, MOST_NAMES), `${all.length - MOST_NAMES} more`] : all;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)!}`;
}

export const whyApart = ({ conflicts }: Pair): string =>
  `their guards never let both use ${listed(conflicts.map(({ variable }) => variable))}`;

export function whyAlways(pair: Pair, { touches, diagrams, approximation, heap }: Orders): string {
  const { conflicts } = pair;
  const variables = listed(conflicts.map(({ variable }) => variable));
  const onMemory = conflicts.every(({ effects }) => effects.every(({ kind }) => /read|write/.test(kind)));
  if (!onMemory || approximation.subjects.size + heap.holders.length > 0)
    return `both orders leave ${variables} the same`;
  const overlaps = [...touches[0]!.values()].flatMap((a) =>
    [...touches[1]!.values()].flatMap((b) =>
      (a.writes || b.writes) && a.start < b.end && b.start < a.end ? [[a, b] as const] : [],
    ),
  );
  if (overlaps.length === 0) return `they use different parts of ${variables}`;
  if (overlaps.every(([a, b]) => diagrams.and(a.when, b.when) === FALSE)) return whyApart(pair);
  return `their updates of ${variables} give the same result in either order`;
}

export function whyInexact({ obstacles, approximation, hasResized }: Orders): string {
  const [obstacle] = obstacles;
  if (obstacle) return `it leaves out the paths on which ${obstacle.reason}`;
  if (approximation.subjects.size > 0)
    return `operations on ${listed(approximation.subjects)} are not followed in detail`;
  if (hasResized) return "it does not look at whether two changes to a container come to the same";
  return "it leaves out what depends on values that the source cannot name";
}

export function lostNotification({ segments, conflicts }: Pair): string | undefined {
  for (const { variable, effects } of conflicts) {
    const notifier = effects.findIndex(({ kind }) => kind === "notify");
    if (notifier < 0 || effects[1 - notifier]!.kind !== "wait") continue;
    const [sender, receiver] = [segments[notifier]!.process.name, segments[1 - notifier]!.process.name];
    return `${receiver} misses the immediate notification of ${variable} when ${sender} runs before it waits`;
  }
  return undefined;
}

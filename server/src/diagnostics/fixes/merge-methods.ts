// Calls two methods from a single process, in a fixed order. No signal is read or written any later.
import type { Process } from "../../kernel/model";
import type { Span } from "../../base/source/span";
import type { Candidate, Goal } from "./candidate";
import { methodDelay } from "./delay-method";
import { replace } from "./layout";
import { methodPairOf } from "./method-pair";
import { extentOf, type Syntax } from "./tree";

/** Two ports are two triggers, even where this design binds them to one signal. */
function triggersOf({ sensitivities }: Process): string {
  const each = sensitivities.map(
    ({ port, events }) => `${port?.address ?? 0}:${events.map(({ address }) => address).join()}`,
  );
  return [...new Set(each)].sort().join(" ");
}

const extentOfAll = (statements: readonly Syntax[]): Span => ({
  ...extentOf(statements[0]!),
  end: extentOf(statements.at(-1)!).end,
});

/** For two with one trigger. */
export function* mergeMethods(goal: Goal): Generator<Candidate> {
  const { first, second, code } = goal;
  const pair = methodPairOf(goal);
  if (!pair?.instances.every(([a, b]) => a.initialize === b.initialize && triggersOf(a) === triggersOf(b))) return;
  const [kept, dropped] = pair.registrations;
  const gone = extentOfAll(dropped);
  yield {
    title: `Run '${first.label}' first: call '${first.label}' and then '${second.label}' from one method`,
    action: "calling both from one method",
    edits: [
      pair.definition,
      replace(extentOf(kept[0]!), `SC_METHOD(${pair.name})`),
      code.layoutOf(gone.file).remove(gone),
    ],
    needsNoRun: true,
    merged: pair.merged,
  };
}

/**
 * For two that meet at initialisation, where a delay would miss the first clock edge. Where they meet again later, the
 * second is delayed too.
 */
export function* mergeStartUp(goal: Goal): Generator<Candidate> {
  const { first, second, code } = goal;
  const pair = methodPairOf(goal, "start_");
  if (!pair?.instances.flat().every(({ initialize, staticEvents }) => initialize && staticEvents.length > 0)) return;
  const edits = pair.registrations.map((statements, index) => {
    const span = extentOfAll(statements);
    const lines = ["dont_initialize();", ...(index === 1 ? [`SC_METHOD(${pair.name});`] : [])];
    return code.layoutOf(span.file).after(span, { lines });
  });
  const candidate = {
    title: `Run '${first.label}' first: initialise '${first.label}' and then '${second.label}' from one method`,
    action: "initialising both from one method",
    edits: [pair.definition, ...edits],
    merged: pair.merged,
  };
  yield {
    ...candidate,
    retry: ({ left }) => {
      const delay = left && methodDelay(goal, "after initialisation");
      if (!delay || "why" in delay) return undefined;
      return {
        ...candidate,
        title: `${candidate.title}, and later delay '${second.label}'`,
        edits: [...delay, ...candidate.edits],
      };
    },
  };
}

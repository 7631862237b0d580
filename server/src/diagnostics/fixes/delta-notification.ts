// Turns an immediate notification that can be lost into one for the next delta cycle.
import type { Candidate, Goal } from "./candidate";
import { replace } from "./layout";
import { covers, extentOf, identifierOf, type Syntax, settled, tokenAt } from "./tree";

const isImmediateNotification = (node: Syntax): boolean =>
  node.kind === "call" && node.args.length === 0 && identifierOf(settled(node.callee)) === "notify";

export function* deltaNotification({ race, first, second, code }: Goal): Generator<Candidate> {
  const lost = race.lostNotification;
  if (!lost) return;
  const places = [lost.notify, ...second.parts.flatMap(({ accesses }) => accesses)];
  const holdsPlace = (node: Syntax) => places.some((place) => covers(extentOf(node), place));
  const calls = [...code.paths(holdsPlace)]
    .map((path) => path.at(-1)!)
    .filter((node) => isImmediateNotification(node) && holdsPlace(node) && code.isSpelled(node));
  if (calls.length === 0) return;
  yield {
    title: `Let '${first.label}' wait first: notify(SC_ZERO_TIME) in '${second.label}'`,
    action: "notifying a delta later",
    edits: calls.map((call) => {
      const close = tokenAt(call, call.last);
      return replace({ ...close, end: close.start }, code.kernelName("SC_ZERO_TIME", call));
    }),
  };
}

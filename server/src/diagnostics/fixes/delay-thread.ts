// Delays a thread with `wait(SC_ZERO_TIME)`.
import type { IrFunction } from "../../ir/ir";
import type { Racer, TextEdit } from "../rules/finding";
import { spanOf } from "../../frontend/syntax/ast";
import type { Candidate, Goal, Obstacle } from "./candidate";
import { samplesOf } from "./signal-samples";
import { beforeNextWait, statementsFrom } from "./until-next-wait";
import { bodiesOf, extentOf, isLoop, type Path, sameSpan, type Syntax } from "./tree";
import { blockOf } from "./user-code";
import type { CallChain } from "./waits";

/** Where a wait can go: beside the last statement of a path from a function's block. */
interface Point {
  readonly fn: IrFunction;
  readonly path: Path;
  readonly side: "before" | "after";
}

/** The points that delay one racing segment, with `undefined` for one that it cannot find. */
type Placement = (part: Racer, goal: Goal) => (Point | undefined)[];

/** Before each racing statement, but outside any loop or branch that does not wait anyway. */
const beforeAccesses: Placement = ({ accesses }, { second, waits, code }) => {
  const callers = waits.stopsOf(second.name).flatMap((chain) => chain.map(({ owner }) => owner));
  const functions = [...new Set([second.entry ?? [], callers].flat())];
  return accesses.map((access) => {
    for (const fn of functions) {
      const block = blockOf(fn);
      const found = block && code.pathTo(block, access);
      if (!found) continue;
      const statements = code.statementsOf(found);
      const outermost = statements.findIndex((node) => node.kind !== "block" && !waits.within(fn, node));
      if (outermost >= 0) return { fn, path: statements.slice(0, outermost + 1), side: "before" };
      const innermost = statements.at(-1)!;
      return isLoop(innermost) || innermost.kind === "block" ? undefined : { fn, path: statements, side: "before" };
    }
    return undefined;
  });
};

/** At the start of the segment: the top of the function, or after the call, of those under way, that `pick` gives. */
const atStart =
  (pick: (chain: CallChain) => CallChain[number]): Placement =>
  ({ segment, definition }, { second, waits, code }) => {
    if (sameSpan(segment, definition)) {
      const block = second.entry && blockOf(second.entry);
      const path = block && code.statementsOf([block, ...bodiesOf(block).slice(0, 1)]);
      return [path?.length === 2 ? { fn: second.entry!, path, side: "before" } : undefined];
    }
    const chains = waits.stopsOf(second.name).filter(([wait]) => sameSpan(spanOf(wait!.node), segment));
    if (chains.length === 0) return [undefined];
    return chains.map(pick).map(({ owner, node }) => {
      const block = blockOf(owner);
      const path = code.statementsOf((block && code.pathTo(block, extentOf(node))) ?? []);
      return path.length > 1 ? { fn: owner, path, side: "after" } : undefined;
    });
  };

const PLACEMENTS = [beforeAccesses, atStart((chain) => chain[0]!), atStart((chain) => chain.at(-1)!)];

const delayedAt = ({ path, side }: Point): Syntax[] => statementsFrom(path).slice(side === "after" ? 1 : 0);

/** Without those that an earlier point reaches with no wait between. */
function essential(points: readonly Point[], { waits }: Goal): Point[] {
  const kept: Point[] = [];
  const reached = new Set<Syntax>();
  for (const point of points.toSorted((a, b) => a.path.at(-1)!.first - b.path.at(-1)!.first)) {
    const statement = point.path.at(-1)!;
    if (kept.some(({ path }) => path.at(-1) === statement) || (point.side === "before" && reached.has(statement)))
      continue;
    kept.push(point);
    for (const path of beforeNextWait(delayedAt(point), point.fn, waits)) reached.add(path.at(-1)!);
  }
  return kept;
}

function editsAt(
  point: Point,
  deltas: number,
  { first, code, waits, instances }: Goal,
  taken: Set<string>,
): TextEdit[] {
  const { fn, path, side } = point;
  const [parent, statement] = [path.at(-2)!, path.at(-1)!];
  const delayed = delayedAt(point);
  // C++ lets no jump pass the declaration of a sample.
  const isJumpedOver = delayed.some(({ kind }) => kind === "case" || kind === "label");
  const samples = isJumpedOver ? [] : samplesOf(beforeNextWait(delayed, fn, waits), fn, code, taken);
  const wait = code.deltaCall("wait", fn, statement);
  const snippet = {
    lines: [
      ...samples.map(({ name, expression }) => `const auto ${name} = ${expression};`),
      ...(instances?.guards.map((guard) => `if (${guard}) ${wait}`) ?? Array<string>(deltas).fill(wait)),
    ],
    comment: { line: samples.length, text: `let ${first.label} run first` },
  };
  const layout = code.layoutAt(statement);
  const insertion = side === "before" ? layout.before(statement, snippet) : layout.after(extentOf(statement), snippet);
  const own = parent.kind === "block" ? [insertion] : layout.braced(statement, parent, insertion);
  return [...own, ...samples.flatMap(({ edits }) => edits)];
}

function candidateFor(goal: Goal, place: Placement, parts: readonly Racer[], deltas: number): Candidate | undefined {
  const { first, second, instances } = goal;
  const points = parts.flatMap((part) => place(part, goal));
  if (points.length === 0 || !points.every((point) => point !== undefined)) return undefined;
  if (instances && points.some(({ fn }) => fn.owner !== instances.owner)) return undefined;
  const taken = new Set<string>();
  return {
    reliesOn: instances?.field,
    title: `Run '${first.label}' first: wait(SC_ZERO_TIME) in '${second.label}'`,
    action: `delaying '${second.label}'`,
    edits: essential(points, goal).flatMap((point) => editsAt(point, deltas, goal, taken)),
    retry: ({ left }) => left && candidateFor(goal, place, [...parts, ...left], deltas),
  };
}

export function* delayThread(goal: Goal, deltas = 1): Generator<Candidate | Obstacle> {
  const { label, kind, hasReset, parts } = goal.second;
  if (kind === "method") return;
  if (kind === "cthread") yield { why: `'${label}' is a clocked thread, which may wait only for its clock` };
  else if (hasReset) yield { why: `'${label}' has a reset, which a further wait would test after the clock edge` };
  else {
    for (const place of PLACEMENTS) yield* [candidateFor(goal, place, parts, deltas) ?? []].flat();
    yield { why: `'${label}' has no place for a wait outside macros and the library` };
  }
}

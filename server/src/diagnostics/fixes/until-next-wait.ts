// The code that runs from a place in a function up to its next wait.
import type { IrFunction } from "../../ir/ir";
import { bodiesOf, childrenOf, isLoop, type Path, pathsIn, type Syntax } from "./tree";
import type { Waits } from "./waits";

/** The statements of the same block from the last one of `path` on, or that one alone where it has no block. */
export function statementsFrom(path: Path): Syntax[] {
  const [parent, statement] = [path.at(-2)!, path.at(-1)!];
  if (parent.kind !== "block") return [statement];
  const siblings = bodiesOf(parent);
  return siblings.slice(siblings.indexOf(statement));
}

/** The paths to all nodes of these statements that run before any of them has waited. A lambda's body runs later. */
export function* beforeNextWait(statements: readonly Syntax[], fn: IrFunction, waits: Waits): Generator<Path> {
  const whole = (node: Syntax) => pathsIn(node, ({ kind }) => kind !== "lambda");
  for (const statement of statements) {
    const bodies = bodiesOf(statement);
    const stops = waits.within(fn, statement);
    if (!stops || bodies.length === 0) yield* whole(statement);
    else if (statement.kind === "block") yield* beforeNextWait(bodies, fn, waits);
    else if (!isLoop(statement)) {
      yield [statement];
      const header = childrenOf(statement).filter((child) => !bodies.includes(child));
      for (const part of header) for (const path of whole(part)) yield [statement, ...path];
      if (header.some((part) => waits.within(fn, part))) return;
      for (const body of bodies) for (const arm of armsOf(statement, body)) yield* beforeNextWait(arm, fn, waits);
    }
    if (stops) return;
  }
}

/** A `switch` may start at any of its labels that no waiting statement falls through to. */
function armsOf(statement: Syntax, body: Syntax): Syntax[][] {
  if (statement.kind !== "switch") return [[body]];
  const arms: Syntax[][] = [[]];
  for (const each of bodiesOf(body)) {
    arms.at(-1)!.push(each);
    if (each.kind === "break" || each.kind === "continue" || each.kind === "return") arms.push([]);
  }
  return arms;
}

// Removes from procedures what inlining leaves behind, and all that no assertion or decision depends on.
import {
  assign,
  everyStatement,
  mapReads,
  not,
  readsOf,
  when,
  type Expression,
  type Label,
  type Procedure,
  type Statement,
  type Variable,
} from "./model";

const mapped = (procedure: Procedure, map: (statement: Statement) => readonly Statement[]): Statement[] =>
  procedure.flatMap((statement) =>
    statement.op === "when"
      ? when(statement.condition, mapped(statement.body, map), statement.node).flatMap(map)
      : map(statement),
  );

const targetOf = (statement: Statement): Variable | undefined =>
  statement.op === "assign" || statement.op === "input" ? statement.target.variable : undefined;

/** `observed` are the variables that the scheduler's loop itself reads. */
export function tidy(procedures: readonly Procedure[], observed: readonly Variable[]): Procedure[] {
  const sizeOf = (all: readonly Procedure[]) =>
    all.reduce((sum, procedure) => sum + [...everyStatement(procedure)].length, 0);
  let current = [...procedures];
  for (let before = Infinity, size = sizeOf(current); size < before; before = size, size = sizeOf(current)) {
    const relevant = relevantVariables(current, observed);
    // An input stays even where nothing depends on it, so that a witness's draws keep their places.
    const isNeeded = (statement: Statement) => statement.op !== "assign" || relevant.has(statement.target.variable);
    current = current.map((procedure) =>
      forwarded(straightened(mapped(procedure, (each) => (isNeeded(each) ? [each] : [])))),
    );
  }
  return current;
}

function relevantVariables(procedures: readonly Procedure[], observed: readonly Variable[]): Set<Variable> {
  const relevant = new Set(observed);
  const sources = new Map<Variable, Variable[]>();
  const visit = (procedure: Procedure, guards: readonly Variable[]) => {
    for (const statement of procedure) {
      const reads = [...guards, ...readsOf(statement)];
      if (statement.op === "when") visit(statement.body, reads);
      else if (statement.op !== "assign") for (const read of reads) relevant.add(read);
      else if (sources.has(statement.target.variable)) sources.get(statement.target.variable)!.push(...reads);
      else sources.set(statement.target.variable, reads);
    }
  };
  for (const procedure of procedures) visit(procedure, []);
  for (const variable of relevant) for (const source of sources.get(variable) ?? []) relevant.add(source);
  return relevant;
}

/** Without jumps to jumps or to the next statement, unused labels, and code that nothing leads to. */
function straightened(procedure: Procedure): Procedure {
  const destinations = new Map<Label, Label>();
  procedure.forEach((statement, index) => {
    const next = procedure[index + 1];
    if (statement.op === "label" && (next?.op === "label" || next?.op === "goto"))
      destinations.set(statement.label, next.label);
  });
  const final = (label: Label, steps = 0): Label =>
    destinations.has(label) && steps < 100 ? final(destinations.get(label)!, steps + 1) : label;
  const threaded = mapped(procedure, (each) => [each.op === "goto" ? { op: "goto", label: final(each.label) } : each]);
  const used = new Set([...everyStatement(threaded)].flatMap((each) => (each.op === "goto" ? [each.label] : [])));

  const kept: Statement[] = [];
  let isReached = true;
  for (const statement of threaded) {
    if (statement.op !== "label") {
      if (isReached) kept.push(statement);
      isReached &&= statement.op !== "goto" && statement.op !== "fail";
    } else if (used.has(statement.label)) {
      while (jumpsTo(kept.at(-1), statement.label)) kept.pop();
      const [test, skipped] = kept.slice(-2);
      if (test?.op === "when" && jumpsTo(test, statement.label) && (skipped?.op === "goto" || skipped?.op === "fail"))
        kept.splice(-2, 2, ...when(not(test.condition), [skipped], test.node));
      kept.push(statement);
      isReached = true;
    }
  }
  return kept;
}

const jumpsTo = (statement: Statement | undefined, label: Label): boolean =>
  statement?.op === "when"
    ? statement.body.length === 1 && jumpsTo(statement.body[0], label)
    : statement?.op === "goto" && statement.label === label;

/** Puts the value of a local that is set once and read once in the place of that read, where nothing comes between. */
function forwarded(procedure: Procedure): Procedure {
  const mentions = new Map<Variable, number>();
  for (const statement of everyStatement(procedure)) {
    for (const variable of [...readsOf(statement), targetOf(statement)])
      if (variable) mentions.set(variable, (mentions.get(variable) ?? 0) + 1);
  }
  const kept: Statement[] = [];
  for (let statement of procedure) {
    for (let previous = kept.at(-1); previous?.op === "assign"; previous = kept.at(-1)) {
      const { target, value } = previous;
      const { variable } = target;
      if (
        !variable.isLocal ||
        variable.isArray ||
        mentions.get(variable) !== 2 ||
        !isCheap(value) ||
        !readsOf(statement).includes(variable)
      )
        break;
      statement = mapReads(statement, (read) => (read.variable === variable ? value : read));
      kept.pop();
    }
    kept.push(statement);
  }
  return kept;
}

/** Promela spells 64-bit arithmetic in halves, which repeats its operands. */
const isCheap = ({ op, type }: Expression): boolean =>
  op === "variable" || op === "const" || (type !== "i64" && type !== "u64");

/** Clears the locals that no longer matter wherever the procedure stops, so that they do not tell states apart. */
export function withDeadLocalsCleared(procedure: Procedure): Procedure {
  const locals = new Set(
    [...everyStatement(procedure)]
      .flatMap((each) => targetOf(each) ?? [])
      .filter(({ isLocal, isArray }) => isLocal && !isArray),
  );
  const atLabels = new Map<Label, Set<Variable>>();
  const atSuspensions = new Map<Statement, Set<Variable>>();
  const liveBefore = (statements: Procedure, after: ReadonlySet<Variable>): Set<Variable> => {
    let live = new Set(after);
    for (const statement of statements.toReversed()) {
      if (statement.op === "label") atLabels.set(statement.label, new Set(live));
      else if (statement.op === "goto") live = new Set(atLabels.get(statement.label));
      else if (statement.op === "fail") live.clear();
      else if (statement.op === "suspend") atSuspensions.set(statement, new Set(live));
      else if (statement.op === "when") for (const variable of liveBefore(statement.body, live)) live.add(variable);
      else live.delete(statement.target.variable);
      for (const variable of readsOf(statement)) if (locals.has(variable)) live.add(variable);
    }
    return live;
  };
  const extent = () => [...atLabels.values()].reduce((sum, live) => sum + live.size, 0);
  for (let before = -1; extent() !== before; liveBefore(procedure, new Set())) before = extent();

  const clearing = (live: ReadonlySet<Variable> | undefined) =>
    [...locals]
      .filter((variable) => !live?.has(variable))
      .map((variable) => assign({ op: "variable", type: variable.type, variable }, 0));
  const last = procedure.at(-1)?.op;
  return [
    ...procedure.flatMap((each) => (each.op === "suspend" ? [...clearing(atSuspensions.get(each)), each] : [each])),
    ...(last === "goto" || last === "fail" ? [] : clearing(undefined)),
  ];
}

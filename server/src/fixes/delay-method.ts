// Delays a method by a delta cycle: each trigger only samples its signals and calls `next_trigger(SC_ZERO_TIME)`.
import type { Candidate, Goal, Obstacle } from "./candidate";
import { samplesOf } from "./sampling";
import { pathsIn, tokenAt } from "./tree";
import { blockOf } from "./user-code";
import { callsIn } from "./waits";

export function* delayMethod({ first, second, code, design }: Goal): Generator<Candidate | Obstacle> {
  const { label, entry } = second;
  if (second.kind !== "method") return;
  const block = entry && blockOf(entry);
  const declaration = entry && code.memberDeclaration(entry);
  if (!block || !declaration || code.textAt(tokenAt(block, block.first)) !== "{") {
    yield { why: `the method '${label}' is not written out as a member function` };
    return;
  }
  const caller = design.program
    .userFunctions()
    .find(
      (fn) =>
        fn.owner === entry.owner &&
        callsIn(fn).some(({ callee }) => callee.kind === "direct" && callee.target === entry),
    );
  if (caller || second.hasReset) {
    yield { why: caller ? `'${label}' is also called by '${caller.simpleName}'` : `the method '${label}' has a reset` };
    return;
  }

  const taken = new Set<string>();
  const flag = code.freshName(`${entry.simpleName}_delayed`, taken);
  const reads = pathsIn(block, ({ kind }) => kind !== "lambda");
  const samples = samplesOf(reads, entry, code, taken);
  const opening = [
    `if (!${flag}) {`,
    `\t${flag} = true;`,
    ...samples.map(({ name, expression }) => `\t${name} = ${expression};`),
    `\t${code.deltaCall("next_trigger", entry, block)}`,
    "\treturn;",
    "}",
    `${flag} = false;`,
  ];
  const members = [`bool ${flag} = false;`, ...samples.map(({ name, type }) => `${type} ${name}{};`)];
  yield {
    title: `Run '${first.label}' first: delay '${label}' with next_trigger(SC_ZERO_TIME)`,
    action: `delaying '${label}'`,
    edits: [
      ...code
        .layoutAt(block)
        .atTop(block, { lines: opening, comment: { line: 0, text: `let ${first.label} run first` } }),
      ...samples.flatMap(({ edits }) => edits),
      code.layoutOf(declaration.file).after(declaration, { lines: members }),
    ],
  };
}

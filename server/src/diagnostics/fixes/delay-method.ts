// Delays a method by a delta cycle: each trigger only samples its signals and calls `next_trigger(SC_ZERO_TIME)`.
import type { TextEdit } from "../rules/finding";
import { calleesOf } from "./calls";
import type { Candidate, Goal, Obstacle } from "./candidate";
import { samplesOf } from "./signal-samples";
import { pathsIn, tokenAt } from "./tree";
import { blockOf } from "./user-code";

const indented = (lines: readonly string[]): string[] => lines.map((line) => `\t${line}`);

export function methodDelay(
  { first, second, code, design }: Goal,
  when: "always" | "after initialisation",
): TextEdit[] | Obstacle {
  const { label, entry } = second;
  const block = entry && blockOf(entry);
  const declaration = entry && code.memberDeclaration(entry);
  if (!block || !declaration || code.textAt(tokenAt(block, block.first)) !== "{") {
    return { why: `the method '${label}' is not written out as a member function` };
  }
  const caller = design.program.userFunctions().find((fn) => fn.owner === entry.owner && calleesOf(fn).includes(entry));
  if (caller) return { why: `'${label}' is also called by '${caller.simpleName}'` };
  if (second.hasReset) return { why: `the method '${label}' has a reset` };

  const taken = new Set<string>();
  const flag = code.freshName(`${entry.simpleName}_delayed`, taken);
  const reads = pathsIn(block, ({ kind }) => kind !== "lambda");
  const samples = samplesOf(reads, entry, code, taken);
  const postpone = [`${flag} = true;`, code.deltaCall("next_trigger", entry, block), "return;"];
  const triggered = [
    ...samples.map(({ name, expression }) => `${name} = ${expression};`),
    ...(when === "always"
      ? postpone
      : [`if (${code.kernelName("sc_delta_count", block)}() > 0) {`, ...indented(postpone), "}"]),
  ];
  const lines = [`if (!${flag}) {`, ...indented(triggered), "}", `${flag} = false;`];
  const members = [`bool ${flag} = false;`, ...samples.map(({ name, type }) => `${type} ${name}{};`)];
  return [
    ...code.layoutAt(block).atTop(block, { lines, comment: { line: 0, text: `let ${first.label} run first` } }),
    ...samples.flatMap(({ edits }) => edits),
    code.layoutOf(declaration.file).after(declaration, { lines: members }),
  ];
}

/** A clock's first edge comes a delta after initialisation, so a method that is delayed there would miss it. */
export function* delayMethod(goal: Goal): Generator<Candidate | Obstacle> {
  const { first, second } = goal;
  if (second.kind !== "method") return;
  for (const when of second.initializes ? (["always", "after initialisation"] as const) : (["always"] as const)) {
    const edits = methodDelay(goal, when);
    const title = `Run '${first.label}' first: delay '${second.label}' with next_trigger(SC_ZERO_TIME)`;
    yield "why" in edits ? edits : { title, action: `delaying '${second.label}'`, edits };
  }
}

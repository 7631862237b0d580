// Where a run fails after calls of code that we cannot see, searches for results of those calls with which it goes on.
import type { IrFunction, Site, Value } from "../../ir/ir";
import type { Simulation } from "../simulation";
import { visitValues } from "../../ir/visitors";
import { type Answer, type Assumption, givesValue, keyOfCall, type UnseenCall } from "../../execution/unknown-values";

/** What one run under some assumptions came to. */
export interface Attempt {
  /** Undefined where it went on. */
  readonly failure: { readonly identity: string; readonly site: Site | undefined } | undefined;
  /** Those whose answers may be changed, the latest first. */
  readonly calls: readonly UnseenCall[];
  readonly assumptions: readonly Assumption[];
  /** Grows as a run gets further. */
  readonly progress: number;
  readonly steps: number;
}

/** A failure mostly follows hard on the call whose result it checks. */
const LATEST_CALLS = 3;
const CONSTANTS_OF_A_FUNCTION = 3;
/** Each attempt is a run, and a program that fails for another cause pays for all of them. */
const MOST_FRUITLESS_ATTEMPTS = 24;

/** Tells one failure of a run from another. */
export function failureOf({ ending, machine }: Simulation): Attempt["failure"] {
  if (!ending) return undefined;
  if (ending.kind === "finished")
    return { identity: `${ending.status} ${machine.threads.map(({ output }) => output).join()}`, site: undefined };
  const { site } = ending.kind === "error" ? ending.error : ending;
  return { identity: `${ending.kind} ${site?.id ?? 0}`, site };
}

function comparedIn(fn: IrFunction, from: Site): bigint[] {
  const steps = fn.body().blocks.flatMap(({ instructions, terminator }) => [...instructions, terminator]);
  const start = steps.findIndex((step) => "site" in step && step.site?.statement === from.statement);
  const found = new Set<bigint>();
  const add = (value: Value): void => {
    if (value.op === "convert") add(value.operand);
    else if (value.op === "const" && Number.isInteger(Number(value.value))) found.add(BigInt(value.value));
  };
  // Its own statement and what follows come first: a failing branch often lies after the test that leads to it.
  for (const step of [...steps.slice(Math.max(start, 0)), ...steps.slice(0, Math.max(start, 0)).reverse()]) {
    if (step.op === "switch") for (const { value } of step.cases) found.add(BigInt(value));
    visitValues(step, (value) => value.op === "compare" && [value.left, value.right].forEach(add));
  }
  return [...found].slice(0, CONSTANTS_OF_A_FUNCTION);
}

function otherAnswers({ returns, hasOutputs, site, answer }: UnseenCall, failedAt: Site | undefined): Answer[] {
  const isTwoValued = returns === "ptr" || returns === "bool";
  const constants = isTwoValued ? [] : [site, failedAt].flatMap((at) => (at ? comparedIn(at.owner, at) : []));
  const numbers = isTwoValued ? [] : [...constants, ...constants.map((value) => value + 1n), -1n];
  const results = returns === undefined ? [] : [...new Set([1n, ...numbers, 0n].map(String))];
  const writing = hasOutputs ? [{ result: answer.result, writes: !answer.writes }] : [];
  const others = results.filter((result) => answer.counts === true || result !== answer.result);
  return [...writing, ...others.map((result) => ({ result, writes: answer.writes }))];
}

/** The attempt that got furthest. Together the further ones take about `steps` at most. */
export function goOn<Run extends Attempt>(
  first: Run,
  attempt: (assumptions: readonly Assumption[]) => Run,
  steps: number,
): Run {
  const seen = new Set([first.failure?.identity]);
  let [spent, fruitless] = [0, 0];
  const improve = (best: Run): Run | undefined => {
    const calls = best.calls.filter(givesValue).filter(({ isArgument }, index) => isArgument || index < LATEST_CALLS);
    const changes = calls.flatMap((call) => otherAnswers(call, best.failure?.site).map((answer) => ({ call, answer })));
    for (const { call, answer } of changes) {
      if (spent > steps || fruitless === MOST_FRUITLESS_ATTEMPTS) return undefined;
      const kept = best.assumptions.filter((each) => keyOfCall(each) !== keyOfCall(call.name));
      const run = attempt([...kept, { ...call.name, ...answer }]);
      spent += run.steps;
      if (!run.failure || run.progress > best.progress) return run;
      if (run.progress === best.progress && !seen.has(run.failure.identity)) return run;
      fruitless++;
    }
    return undefined;
  };
  let best = first;
  for (let better; best.failure && (better = improve(best)); best = better) seen.add(better.failure?.identity);
  return best;
}

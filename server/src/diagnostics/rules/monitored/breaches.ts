// Turns what the monitors have found in a design's runs into findings.
import type { Occurrence } from "../../../analysis/explore/outcomes";
import {
  type Breach,
  type BreachOf,
  isOmission,
  isSite,
  type Note,
  type Place,
  type Problems,
} from "../../../analysis/monitors/breach";
import type { Span } from "../../../base/source/span";
import { decodeText } from "../../../execution/host";
import { type Node, spanOf, type Statement } from "../../../frontend/syntax/ast";
import type { Site } from "../../../ir/ir";
import type { Ticks } from "../../../kernel/time";
import { statementsOf } from "../design/source-edits";
import type { Finding, Fix, Related, Step } from "../finding";
import type { RuleContext } from "../rule";
import { runOutcomes, when } from "../schedules/exploration";

/** What a message can use. */
export interface Words {
  /** `'top.bus'`, or else `This call`. */
  readonly who: string;
  /** `at 20 ns`. */
  readonly when: string;
  readonly time: (ticks: Ticks) => string;
}

export interface Telling<Rule extends keyof Problems> {
  message(problem: Problems[Rule], words: Words): string;
  /** Where a whole function is to blame: the statements in it that matter. */
  within?(breach: BreachOf<Rule>): Related[];
  fixes?(context: RuleContext, breach: BreachOf<Rule>): Fix[];
}

function isCertain(context: RuleContext, breach: Breach & Occurrence): boolean {
  const { problem, isDefault } = breach;
  const { obstacles, races } = context.get(runOutcomes);
  const { open, simulation } = context.design;
  // What only another order shows is the consequence of a race, which is told already.
  if (!isDefault && races.some(({ arbitrated }) => !arbitrated)) return false;
  if (obstacles.length > 0 && isOmission(breach)) return false;
  // A platform would have given it its memory.
  if (open && problem.kind === "no pointer") return false;
  if (!open || problem.kind !== "unfinished") return true;
  // A module alone may be waiting for a channel of ours, or for more calls than we have made.
  const hasOnlySockets = simulation.hierarchy.channels.every(({ parent }) => parent !== undefined);
  return hasOnlySockets && (problem.stage === "response" || problem.followsCompletion);
}

/** The statement by which a function has returned, as far as the last thing that it did tells. */
function returnAfter(site: Site): Node | undefined {
  const after = spanOf(site.statement).start;
  const statements = statementsOf(site.owner).filter((each) => spanOf(each).end > after);
  const isNext = (exit: Statement) =>
    !statements.some(
      (block) =>
        block.kind === "block" &&
        block.statements.includes(exit) &&
        block.statements.some(
          (each) => each.kind === "expression" && spanOf(each).start > after && each.first < exit.first,
        ),
    );
  return statements.filter((each) => each.kind === "return" && isNext(each)).sort((a, b) => a.first - b.first)[0];
}

function spanOfPlace(place: Place | undefined): Span | undefined {
  const node = place && (isSite(place) ? place.node : place.declaration?.name);
  return node && spanOf(node);
}

function traceOf(notes: readonly Note[], main: Span, { time }: Words): { related: Related[]; steps: Step[] } {
  const related: Related[] = [];
  const steps: Step[] = [];
  for (const { text, deed } of notes) {
    const span = spanOfPlace(deed?.place);
    if (!deed || !span) continue;
    const process = deed.process && decodeText(deed.process);
    steps.push({ process, text: `${text}, at ${time(deed.time)}`, span });
    const isShown = [main, ...related.map((each) => each.span)].some(
      ({ file, start }) => file === span.file && start === span.start,
    );
    if (!isShown) related.push({ message: `this ${text}, at ${time(deed.time)}`, span });
  }
  return { related, steps };
}

export function* breachFindings<Rule extends keyof Problems>(
  context: RuleContext,
  rule: Rule,
  telling: Telling<Rule>,
): Generator<Finding> {
  const { timeScale } = context.design.simulation;
  for (const found of context.get(runOutcomes).breaches) {
    const span = spanOfPlace(found.culprit.place);
    if (found.rule !== rule || !span || !isCertain(context, found)) continue;
    const breach = found as Breach as BreachOf<Rule>;
    const { party, culprit, problem, notes } = breach;
    const time = (ticks: Ticks) => timeScale.format(ticks);
    const who =
      party === undefined ? (isSite(culprit.place) ? "This call" : "This function") : `'${decodeText(party)}'`;
    const words = { who, time, when: when({ ...found, time: time(culprit.time) }) };
    const { related, steps } = traceOf(notes, span, words);
    const exit = culprit.lastSite && returnAfter(culprit.lastSite);
    const within = [
      ...(telling.within?.(breach) ?? []),
      ...(exit ? [{ message: "it returns here", span: spanOf(exit) }] : []),
    ];
    yield {
      rule,
      message: telling.message(problem, words),
      span,
      related: [...within, ...related],
      steps,
      fixes: telling.fixes?.(context, breach),
      witness: found.witness,
    };
  }
}

// Two processes that do not commute in some state, where neither a run nor a proof has settled whether that matters.
import type { Standing } from "../../analysis/explore/meetings";
import { type Condition, type Effect, type EffectKind, type Pair, type Segment } from "../../analysis/pairs/model";
import type { DesignPairs } from "../../analysis/pairs/design-pairs";
import type { AnalysedPair } from "../../analysis/pairs/candidates";
import { conditionOfSides, makesOneOf } from "../../analysis/pairs/race-pairs";
import type { Solver } from "../../execution/symbolic/solver/solver";
import { callsTo } from "../../analysis/pairs/call-paths";
import { callNotes } from "./schedules/race-finding";
import { groupBy } from "../../base/groups";
import type { Span } from "../../base/source/span";
import { sideBySide } from "../../execution/symbolic/solver/side-by-side";
import { spanOf, type Node } from "../../frontend/syntax/ast";
import { pairsThatNeverClash } from "../../analysis/verify/meetings";
import { shownCondition, type Finding, type Racer, type Related } from "./finding";
import type { Analysis, Rule, RuleContext } from "./rule";
import { runOutcomes, unprovedComponents } from "./schedules/exploration";
import { MOST_VAGUE_PAIRS, noteOnVaguePairs } from "./schedules/vague-pairs";

const program = (member: string, write: string, read: string) => `#include <systemc.h>

SC_MODULE(Monitor) {
  sc_in<bool> clk;
  ${member}
  int reported = 0;

  void sample() {
    if (rand() == 12345) ${write};
  }
  void report() { reported = ${read}; }

  SC_CTOR(Monitor) {
    SC_METHOD(sample);
    sensitive << clk.pos();
    SC_METHOD(report);
    sensitive << clk.pos();
  }
};

int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  Monitor monitor("monitor");
  monitor.clk(clk);
  sc_start(100, SC_NS);
  return 0;
}
`;

const VERBS: Readonly<Record<EffectKind, string>> = {
  read: "reads",
  write: "writes",
  "signal-read": "reads",
  "signal-write": "writes",
  notify: "notifies",
  schedule: "notifies",
  cancel: "cancels",
  wait: "waits for",
  poll: "asks about",
};
/** In the order in which pairs get their share of the budget. */
const OPEN_STANDINGS: readonly Standing[] = ["undecided", "commuted", "unmet"];
const MOST_VARIABLES = 3;
const NO_CONDITION = { text: "false", exact: false };

const userSpan = (node: Node | undefined): Span | undefined => (node && !node.at.library ? spanOf(node) : undefined);
const spanOfEffect = ({ kind, site }: Effect): Span | undefined =>
  userSpan(kind === "wait" ? site?.node : site?.subject);

/** Alike for all instances of two classes, and for all their segments. */
const codeOf = ({ pair: { segments } }: Candidate): string =>
  segments
    .map(({ process }) => userSpan(process.definition?.name))
    .map((span) => span && `${span.file}:${span.start}`)
    .sort()
    .join();

/** A pair with the static pass of its component. */
interface Candidate {
  readonly pairs: DesignPairs;
  readonly pair: Pair;
}

/** Whether the contention is that of two writers of a signal, which `multiple-drivers` reports. */
function isForOtherRules(context: RuleContext, { pairs, pair: { conflicts } }: Candidate): boolean {
  const view = pairs.analysed.design;
  const checked = context.get(checkedSignals);
  const isRefused = ({ kind, start }: Effect) => kind === "signal-write" && checked.has(view.signalAt(start)!.next);
  return conflicts.every(({ effects }) => effects.every(isRefused));
}

const checkedSignals: Analysis<ReadonlySet<number>> = ({ design }) =>
  new Set(design.simulation.signals.all.flatMap(({ policy, next }) => (policy === "unchecked" ? [] : next)));

const standingOf = (context: RuleContext, { pair: { segments } }: Candidate): Standing =>
  context.get(runOutcomes).standing(segments[0].process.name, segments[1].process.name);

/** The pairs that no run has settled, but for those whose contention was asked for. Those that are not plain can be very many, and are not looked into yet. */
function openPairs(context: RuleContext): Candidate[] {
  const run = context.get(runOutcomes);
  if (run.isExhaustive) return [];
  const components = unprovedComponents(context.components.all());
  // What else a process with gaps may do is not known, and `not-analysed` says so. A spawned one has no name to go by.
  const isJudged = ({ process }: Segment): boolean => process.gaps.every(({ unseen }) => unseen) && process.isStatic;
  const all = components.flatMap((pairs) =>
    [...pairs.where((a, b, isArbitrated) => !isArbitrated && isJudged(a) && isJudged(b))].map((pair) => ({
      pairs,
      pair,
    })),
  );
  const byStanding = groupBy(all, (candidate) => standingOf(context, candidate));
  const raced = components.flatMap((pairs) =>
    run.races
      .flatMap(({ sides: [a, b] }) => pairs.betweenProcesses(a.process, b.process))
      .map((pair) => ({ pairs, pair })),
  );
  const racing = new Set(
    [...raced.filter((each) => standingOf(context, each) === "racy"), ...(byStanding.get("racy") ?? [])].map(codeOf),
  );
  const isOpen = (candidate: Candidate, standing: Standing): boolean => {
    const { pairs, pair } = candidate;
    if (pair.apartBecause !== undefined || (racing.size > 0 && racing.has(codeOf(candidate)))) return false;
    if (standing === "undecided") return !(pair.isPlain && isForOtherRules(context, candidate));
    if (!hasCondition(context, candidate)) return run.isCut;
    if (isForOtherRules(context, candidate)) return false;
    // Where the runs went to the end, only a condition that is known to fail speaks against them.
    const { canFail, text } = pairs.condition(pair);
    return canFail || (text !== "true" && (run.isCut || pair.segments.some(({ process }) => process.gaps.length > 0)));
  };
  const open: Candidate[] = [];
  // Two functions get one finding. Once they have a pair that nothing can prove safe, their others need no condition.
  const reported = new Set<string>();
  for (const standing of OPEN_STANDINGS) {
    for (const candidate of byStanding.get(standing) ?? []) {
      if (reported.has(codeOf(candidate)) || !isOpen(candidate, standing)) continue;
      open.push(candidate);
      if (
        !hasCondition(context, candidate) &&
        !isForOtherRules(context, candidate) &&
        findingOf(candidate.pair, NO_CONDITION)
      )
        reported.add(codeOf(candidate));
    }
  }
  return open;
}

/** A difference that a run has seen is worth its condition, whatever the others have cost. */
function hasCondition(context: RuleContext, candidate: Candidate): boolean {
  const { pairs, pair } = candidate;
  return pair.isPlain && (standingOf(context, candidate) === "undecided" || pairs.affords(pair));
}

/** Spares an edit that only moves code the search for proofs. */
const known: Analysis<{ unproved?: readonly Candidate[] }> = () => ({});

async function unprovedPairs(context: RuleContext): Promise<Candidate[]> {
  const open = openPairs(context);
  const provable = open.filter(
    (each) => hasCondition(context, each) && each.pair.segments.every(({ process }) => process.gaps.length === 0),
  );
  if (provable.length === 0) return open;
  const { design, solver } = context;
  context.trace("searched for proofs that pairs never clash");
  // Which states can be reached depends on the whole design.
  const { pairs } = context.components.asOne();
  const inWhole = new Map(provable.map((each) => [each, pairs.counterpartOf(each.pair)]));
  const harmless = await pairsThatNeverClash(
    { design, pairs, solver, poll: () => context.checkCancelled() },
    [...inWhole.values()].filter((pair) => pair !== undefined),
  );
  return open.filter((each) => !harmless.has(inWhole.get(each)!));
}

function findingOf(
  { segments, conflicts }: Pair,
  condition: Pick<Condition, "text" | "exact" | "brief" | "scope">,
): Finding | undefined {
  const accesses = segments.map(({ process }, side) => {
    const places = conflicts.flatMap(({ variable, effects }): (Related & { writes: boolean })[] => {
      const effect = effects[side]!;
      const span = spanOfEffect(effect);
      return span
        ? [
            {
              message: `'${process.name}' ${VERBS[effect.kind]} '${variable}' here`,
              span,
              writes: effect.kind !== "read",
            },
          ]
        : [];
    });
    return [...new Map(places.map((place) => [`${place.span.file}:${place.span.start}`, place])).values()];
  });
  const main = accesses.flat().find(({ writes }) => writes) ?? accesses.flat()[0];
  if (!main) return undefined;
  const racer = (side: 0 | 1): Racer => {
    const { process, waitSites, start } = segments[side];
    const definition = userSpan(process.definition?.name) ?? main.span;
    const segment = (waitSites.length > 0 && userSpan(start)) || definition;
    return {
      name: process.name,
      kind: process.kind,
      definition,
      segment,
      accesses: accesses[side]!.map(({ span }) => span),
    };
  };
  const variables = [...new Set(conflicts.map(({ variable }) => variable))];
  const shown = variables.slice(0, MOST_VARIABLES).map((name) => `'${name}'`);
  const subject =
    shown.join(", ") + (variables.length > shown.length ? ` and ${variables.length - shown.length} more` : "");
  const [first, second] = segments.map(({ process }) => process.name);
  return {
    rule: "possible-race",
    message: `'${first!}' and '${second!}' may race on ${subject}: no run has shown that their order matters, and no proof that it does not.`,
    span: main.span,
    related: accesses
      .flat()
      .filter((place) => place !== main)
      .map(({ message, span }) => ({ message, span })),
    race: { processes: [racer(0), racer(1)], variables, ...shownCondition(condition) },
  };
}

function callsToAccess({ segments, conflicts }: AnalysedPair, side: 0 | 1): Related[] {
  const { process } = segments[side];
  const placed = conflicts.map(({ effects }) => effects[side]).filter(spanOfEffect);
  const site = (placed.find(({ kind }) => kind !== "read") ?? placed[0])?.site;
  return callNotes(process.name, site, site ? callsTo(process.entry, site.owner) : []);
}

/** Whether it is reported has been settled without this. */
async function withCloseLook(finding: Finding, { pairs, pair }: Candidate, solver: Solver): Promise<Finding> {
  const race = finding.race!;
  const sideOf = (side: 0 | 1) => ({
    segments: [(pair as AnalysedPair).segments[side]],
    makesAccess: makesOneOf(race.processes[side].accesses),
  });
  const condition = await conditionOfSides(pairs, [sideOf(0), sideOf(1)], solver);
  const related = [
    ...finding.related,
    ...callsToAccess(pair as AnalysedPair, 0),
    ...callsToAccess(pair as AnalysedPair, 1),
  ];
  if (!condition || condition.text === "true") return { ...finding, related };
  return { ...finding, related, race: { ...race, ...shownCondition(condition) } };
}

export const possibleRaceRule: Rule = {
  name: "possible-race",
  severity: "information",
  summary: "Two processes do not commute in some state, and it is neither shown to matter nor excluded.",
  explanation: `Runs cover only the inputs that they draw, and only as much time as their budget allows. Where two processes
that share state were never seen to race, deltalens tries to prove that they are never runnable together in a state in which
their order shows, for all schedules and inputs. If that fails too, it reports the pair with its condition.

Nothing is reported where the runs covered the whole program, where every difference that they saw converged, or where the
processes contend for a mutex, a semaphore or a FIFO. Where a budget cut the runs short, a pair that shares state and is not
proved safe is reported even without a condition; where a design has more than three such pairs, one \`not-analysed\` finding
stands for them all. A race that shows only with a value that deltalens made up is reported here too.
\`deltalens pairs\` lists all pairs.

It is also reported, with a witness, for a race that takes made-up calls in one delta cycle or in the first, and for one in code that the design's
runs never reach; and without one where a class cannot be built at all. See [Modules checked alone](modules-alone.md).

Read the condition: if your design keeps it, silence the note with a comment. Otherwise repair it as a \`race\`.`,
  example: program("int errors = 0;", "errors = errors + 1", "errors"),
  corrected: program("sc_signal<int> errors;", "errors.write(errors.read() + 1)", "errors.read()"),
  stage: "solver",
  async *check(context) {
    const unproved = (context.get(known).unproved ??= await unprovedPairs(context));
    if (unproved.length === 0) return;
    const { solver } = context;
    const refined = ({ pairs, pair }: Candidate) => pairs.refinedCondition(pair, solver);
    const firsts = [...groupBy(unproved, codeOf).values()].flatMap((alike) => {
      const first = alike.find((each) => !isForOtherRules(context, each));
      return first && hasCondition(context, first) ? [first] : [];
    });
    await sideBySide(firsts, refined);
    const reported = new Set<string>();
    const vague = new Map<Finding, Candidate>();
    for (const candidate of unproved) {
      if (reported.has(codeOf(candidate)) || isForOtherRules(context, candidate)) continue;
      const condition = hasCondition(context, candidate) ? await refined(candidate) : NO_CONDITION;
      const finding = condition.text === "true" ? undefined : findingOf(candidate.pair, condition);
      if (!finding) continue;
      reported.add(codeOf(candidate));
      const isVague = condition.text === "false" && !condition.exact && standingOf(context, candidate) !== "undecided";
      if (isVague) vague.set(finding, candidate);
      else yield await withCloseLook(finding, candidate, solver);
    }
    if (vague.size > MOST_VAGUE_PAIRS) yield noteOnVaguePairs([...vague.keys()], context.get(runOutcomes).reached);
    else for (const [finding, candidate] of vague) yield await withCloseLook(finding, candidate, solver);
  },
};

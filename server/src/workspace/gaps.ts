// Says what could not be analysed: one `not-analysed` finding for each cause, and the count of processes.
import { entryOf } from "../design/design";
import { problemOf } from "../design/simulate";
import type { Gap } from "../pairs/model";
import type { Finding } from "../rules/finding";
import type { Span } from "../source/span";
import type { Elaboration } from "./elaboration";
import type { LiveDesign } from "./live-design";
import { startOfFile, userSpan } from "./places";
import type { ProcessCount } from "./report";
import { listed } from "./wording";

/** A gap, with what it keeps from being analysed. */
interface Obstacle extends Gap {
  /** As a message names it. */
  readonly victim: string;
}

const MAIN = "'sc_main'";

function obstaclesToElaboration({ design, name, failedByItself, missingInput }: Elaboration): Obstacle[] {
  const { ending, main } = design.simulation;
  const home = design.open ? design.open.moduleClass.type.declaration : entryOf(design.program)?.declaration?.name;
  const victim = design.open ? `the constructor of '${name}'` : MAIN;
  const obstacle = (reason: string, node = home): Obstacle => ({ reason, node, victim });
  const skipped = main.skipped.map(({ reason, node }) => obstacle(reason, node));
  if (design.elaborated || !ending || failedByItself) return skipped;
  if (ending.kind === "unmodelled") return [...skipped, obstacle(ending.reason, ending.node)];
  if (ending.kind === "budget")
    return [...skipped, obstacle("it takes more steps than the budget for elaboration", ending.site?.node)];
  if (skipped.length > 0) return skipped;
  if (ending.kind === "finished") {
    const mayHaveMore = missingInput !== undefined && design.program.moduleClasses().length > 0;
    if (ending.status === 0 && !mayHaveMore) return [];
    return [obstacle(`it returns ${ending.status} before sc_start. ${missingInput ?? ""}`.trim())];
  }
  const { message, node } = problemOf(ending)!;
  return [obstacle(`${message.replace(/^The/, "the")} ${missingInput!}`, node)];
}

/** `countsMain`: whether what stopped `sc_main` in a run is among the obstacles. */
function processesOf(elaboration: Elaboration, countsMain: boolean): { counts: ProcessCount; obstacles: Obstacle[] } {
  const { design, gapsOfRuns } = elaboration;
  if (!design.elaborated) {
    return {
      counts: { total: design.simulation.processes.filter(({ isClock }) => !isClock).length, analysed: 0 },
      obstacles: [],
    };
  }
  const { processes } = elaboration.pairs();
  const ofRuns = [...gapsOfRuns].filter(([process]) => process !== undefined || countsMain);
  const gaps = [...processes.map(({ name, gaps }) => [name, gaps] as const), ...ofRuns];
  const own = processes.filter(({ isStatic }) => isStatic);
  return {
    counts: {
      total: own.length,
      analysed: own.filter(({ name, gaps }) => gaps.length === 0 && !gapsOfRuns.has(name)).length,
    },
    obstacles: gaps.flatMap(([name, list]) =>
      list.map((gap) => ({ ...gap, victim: name === undefined ? MAIN : `'${name}'` })),
    ),
  };
}

interface Cause {
  readonly span: Span;
  readonly reason: string;
  readonly isSyntax: boolean;
  readonly victims: Set<string>;
}

function causesOf(obstacles: readonly Obstacle[], fallback: Span): Cause[] {
  const causes = new Map<string, Cause>();
  for (const { node, reason, victim } of obstacles) {
    const span = userSpan(node) ?? fallback;
    const key = span === fallback ? reason : `${span.file}:${span.start}`;
    const isSyntax = node !== undefined && "kind" in node && node.kind === "invalid";
    if (!causes.has(key)) causes.set(key, { span, reason: reason.replace(/\.$/, ""), isSyntax, victims: new Set() });
    causes.get(key)!.victims.add(victim);
  }
  return [...causes.values()];
}

const sentence = ({ victims, reason }: Cause) => `Cannot fully analyse ${listed([...victims])}: ${reason}.`;

export interface Coverage {
  readonly processes: ProcessCount;
  readonly findings: readonly Finding[];
}

export async function coverageOf(live: LiveDesign, elaborations: readonly Elaboration[]): Promise<Coverage> {
  const processes = { total: 0, analysed: 0 };
  let obstacles: Obstacle[] = live.program.damage.map((node) => ({
    reason: node.reason,
    node,
    victim: "this declaration",
  }));
  const hasError = live.whole?.failedByItself === true;
  // The last good elaboration stands in while sc_main is half typed. What stopped its sc_main lies in an older text.
  const isStandIn = (elaboration: Elaboration) => !elaboration.design.open && elaboration !== live.whole;
  for (const elaboration of new Set([live.whole ?? [], elaborations].flat())) {
    // Where the user is shown an error, that a module cannot be built alone is no news.
    if (!hasError && !isStandIn(elaboration)) obstacles = obstacles.concat(obstaclesToElaboration(elaboration));
    if (!elaborations.includes(elaboration) || (hasError && elaboration === live.whole)) continue;
    const own = await elaboration.fromStart(() => processesOf(elaboration, !isStandIn(elaboration)));
    processes.total += own.counts.total;
    processes.analysed += own.counts.analysed;
    obstacles = obstacles.concat(own.obstacles);
  }
  const causes = causesOf(obstacles, startOfFile(live.sources.root));

  // A header that is missing does no harm where all of the program is understood without it.
  const isUnderstood = causes.length === 0 && live.whole !== undefined;
  const problems = live.units
    .flatMap((unit) => unit.problems)
    .filter(({ kind }) => kind !== "missing-include" || !isUnderstood);
  const missing = problems.find(({ kind }) => kind === "missing-include");
  const consequences = causes.filter(({ isSyntax }) => missing && !isSyntax);
  const finding = (message: string, span: Span, effects: readonly Cause[] = []): Finding => ({
    rule: "not-analysed",
    message,
    span,
    related: effects.map((cause) => ({ message: sentence(cause), span: cause.span })),
  });
  const findings = [
    ...problems.map((problem) => {
      const effects = problem === missing ? consequences : [];
      const victims = [...new Set(effects.flatMap((cause) => [...cause.victims]))];
      const subject = victims.length > 0 ? listed(victims) : "this file";
      return finding(`Cannot fully analyse ${subject}: ${problem.message}.`, problem.span, effects);
    }),
    ...causes.filter((cause) => !consequences.includes(cause)).map((cause) => finding(sentence(cause), cause.span)),
  ];
  return { processes, findings };
}

/** For an `sc_main` that ends before `sc_start` by an error of its own, where no rule has a better word for it. */
export function crashOf({ whole, sources }: LiveDesign): Finding | undefined {
  if (!whole?.failedByItself) return undefined;
  const ending = whole.design.simulation.ending!;
  const { message, node } = problemOf(ending)!;
  return {
    rule: ending.kind === "error" ? "elaboration-error" : ending.kind === "assertion" ? "assertion" : "runtime-error",
    message: `${message} This is before the simulation starts, so no schedule was tried.`,
    span: userSpan(node) ?? startOfFile(sources.root),
    related: [],
  };
}

// How much of a design was analysed: the count of its processes, how far it was run, and a finding for each gap.
import { completeObject } from "../kernel/elaboration/objects";
import { processesIn } from "../analysis/components/component";
import type { RecordType } from "../ir/data-type";
import type { Finding } from "../diagnostics/rules/finding";
import { runOutcomes } from "../diagnostics/rules/schedules/exploration";
import { withheldReads } from "../execution/libc/file-tree";
import { hostAssumptions } from "../execution/libc/assumptions";
import { describeAssumption } from "../execution/unknown-values";
import { spanOf } from "../frontend/syntax/ast";
import type { Elaboration } from "./elaboration";
import { MAIN, obstaclesToElaboration } from "./elaboration-gaps";
import { ALONE, gapFindings, type Obstacle } from "./gaps";
import type { ClassPlace, LiveDesign } from "./live-design";
import { startOfFile } from "./places";
import type { DesignSummary, ProcessCount } from "./report";
import { obstaclesToRuns } from "./run-gaps";
import { unbuiltRaces } from "./unbuilt-races";
import { counted } from "./wording";

export interface Coverage {
  readonly processes: ProcessCount;
  readonly findings: readonly Finding[];
}

interface Part extends ProcessCount {
  readonly obstacles: readonly Obstacle[];
}

const isWhole = ({ design }: Elaboration): boolean => design.elaborated && !design.open;

const ownProcesses = ({ design }: Elaboration) =>
  design.simulation.processes.filter(({ isClock, isStandIn, terminated }) => !isClock && !isStandIn && !terminated);

/** Of an elaborated design. `countsMain`: whether what stopped `sc_main` in a run is among the obstacles. */
function partOf(elaboration: Elaboration, countsMain: boolean, withRuns: boolean): Part {
  const ofLimits = withRuns ? obstaclesToRuns(elaboration, elaboration.get(runOutcomes)) : [];
  const { gapsOfRuns } = elaboration;
  const processes = (elaboration.components.allIfAny() ?? []).flatMap((component) => component.get(processesIn));
  const ofRuns = [...gapsOfRuns].filter(([process]) => process !== undefined || countsMain);
  const gaps = [...processes.map(({ name, gaps }) => [name, gaps] as const), ...ofRuns];
  const standIns = new Set(elaboration.design.open?.callers.map(({ process }) => process.name));
  const victimOf = (name: string | undefined) =>
    name === undefined ? MAIN : `'${standIns.has(name) ? elaboration.name : name}'`;
  return {
    total: ownProcesses(elaboration).length,
    analysed: processes.filter(({ name, gaps, isStatic }) => isStatic && gaps.length === 0 && !gapsOfRuns.has(name))
      .length,
    obstacles: [
      ...gaps.flatMap(([name, list]) => list.map((gap) => ({ ...gap, victim: victimOf(name) }))),
      ...ofLimits,
    ],
  };
}

const withBases = (type: RecordType): RecordType[] => [type, ...type.bases().map((base) => base.type)];

/** The classes that declare processes, and that neither `sc_main` nor we could build. */
function unbuiltPart(live: LiveDesign, elaborations: readonly Elaboration[]): Part & { races: Finding[] } {
  const classesOf = ({ design }: Elaboration) =>
    design.elaborated
      ? design.simulation.hierarchy.modules.flatMap((module) => completeObject(design, module)?.type ?? [])
      : (design.open?.moduleClass.type ?? []);
  const declarationsOf = (among: readonly Elaboration[]) =>
    new Set(
      among
        .flatMap(classesOf)
        .flatMap(withBases)
        .map(({ declaration }) => declaration),
    );
  const built = declarationsOf(elaborations.filter(({ design }) => design.elaborated));
  const tried = declarationsOf(elaborations);
  const skipped = live.beyondBudget.map(({ type }) => type).filter(({ declaration }) => !built.has(declaration));
  for (const type of skipped.flatMap(withBases)) tried.add(type.declaration);
  const obstacle = ({ name, declaration }: ClassPlace, reason: string): Obstacle => ({
    reason,
    node: declaration,
    victim: `'${name}'`,
    ...ALONE,
  });
  const unbuilt = live.program
    .processHolders()
    .filter((holder) => !built.has(holder.declaration) && (live.share?.checksAlone(holder) ?? true));
  return {
    total: unbuilt.reduce((sum, { processes }) => sum + processes, 0),
    analysed: 0,
    races: unbuiltRaces(unbuilt),
    obstacles: [
      ...unbuilt
        .filter(({ declaration }) => !tried.has(declaration))
        .map((holder) =>
          obstacle(
            holder,
            `it declares ${counted(holder.processes, "process", "processes")}, but is abstract or needs template arguments that cannot be made up`,
          ),
        ),
      ...skipped.map((type) =>
        obstacle(type, "no program builds it, and the modules that were checked alone before it used up the budget"),
      ),
    ],
  };
}

const withheldFiles = ({ design, name }: Elaboration): Obstacle[] =>
  [...withheldReads(design.machine)].map(([path, node]) => ({
    reason: `'${path}' lies outside the project, so reading it fails`,
    node,
    victim: design.open ? `'${name}'` : MAIN,
    advice: 'To allow that, add the file or its folder to "reads" in deltalens.json.',
    standsAlone: true,
  }));

export async function summaryOf(live: LiveDesign, elaborations: readonly Elaboration[]): Promise<DesignSummary> {
  const whole = elaborations.find(isWhole);
  const outcomes = await whole?.fromStart(() => whole.get(runOutcomes));
  const alone = elaborations.filter(({ design }) => design.elaborated && design.open);
  const assumptions = elaborations.flatMap(({ design: { machine } }) => [
    ...machine.unknown.decisive.map(describeAssumption),
    ...hostAssumptions(machine),
  ]);
  return {
    root: live.sources.root,
    run: live.sources.run?.name ?? live.sources.variant,
    hasMain: live.whole !== undefined,
    elaborated: whole !== undefined,
    processes: whole ? ownProcesses(whole).length : 0,
    reached: outcomes?.reached ?? "0 s",
    finished: outcomes?.finished ?? false,
    sampledUpTo: outcomes?.far?.reached,
    modulesAlone: alone.map(({ name }) => name),
    assumptions: [...new Set(assumptions)],
  };
}

/** Without runs it tells only of what the static pass and elaboration could not follow. */
export async function coverageOf(
  live: LiveDesign,
  checked: readonly Elaboration[],
  withRuns: boolean,
): Promise<Coverage> {
  const { whole, program, units, sources } = live;
  const hasError = whole?.failedByItself === true;
  // The last good elaboration stands in while sc_main is half typed. What stopped its sc_main lies in an older text.
  const isStandIn = (elaboration: Elaboration) => !elaboration.design.open && elaboration !== whole;
  // Modules that are checked alone beside their design add findings, and no processes.
  const elaborations = checked.some(isWhole) ? checked.filter(isWhole) : checked;
  const attempts = [...new Set([whole ?? [], elaborations].flat())];
  const parts: Part[] = [];
  for (const elaboration of elaborations.filter(({ design }) => design.elaborated)) {
    const part = await elaboration.fromStart(() => partOf(elaboration, !isStandIn(elaboration), withRuns));
    parts.push(hasError ? { ...part, obstacles: part.obstacles.filter(({ standsAlone }) => !standsAlone) } : part);
  }
  // Where the user is shown an error, that a module cannot be built alone is no news.
  const unbuilt = elaborations.some(isWhole) ? undefined : unbuiltPart(live, elaborations);
  if (unbuilt) parts.push(hasError ? { ...unbuilt, obstacles: [] } : unbuilt);
  // Of a large library, much is never used. What is used, and could not be read, is missed where it is needed.
  const damage = program.damage.filter((node) => !live.isDependency(spanOf(node).file));
  const obstacles = [
    ...damage.map((node) => ({ reason: node.reason, node, victim: "this declaration" })),
    ...attempts.filter((each) => !hasError && !isStandIn(each)).flatMap(obstaclesToElaboration),
    ...attempts.flatMap(withheldFiles),
    ...parts.flatMap((part) => part.obstacles),
  ];
  // A header that is missing does no harm where all of the program is understood without it.
  const isUnderstood = whole !== undefined && obstacles.every((each) => "standsAlone" in each);
  const problems = units
    .flatMap((unit) => unit.problems)
    .filter(({ kind }) => kind !== "missing-include" || !isUnderstood);
  const sum = (count: keyof ProcessCount) => parts.reduce((total, part) => total + part[count], 0);
  return {
    processes: { total: sum("total"), analysed: sum("analysed") },
    findings: [...(unbuilt?.races ?? []), ...gapFindings(obstacles, problems, startOfFile(sources.root))],
  };
}

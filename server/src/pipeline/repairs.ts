// Gives races their fixes. Each candidate is tried on a second copy of the design, which is incremental too.
import { FixCache } from "../diagnostics/fixes/fix-cache";
import { RaceFixer, withoutFix } from "../diagnostics/fixes/race-fixer";
import type { Trial, FixContext } from "../diagnostics/fixes/context";
import type { DesignSources } from "../project/design-sources";
import type { Finding } from "../diagnostics/rules/finding";
import type { Analysis } from "../diagnostics/rules/rule";
import { MemoryFileSystem } from "../base/source/file-system";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { runOutcomes } from "../diagnostics/rules/schedules/exploration";
import { Check } from "./check";
import type { Elaboration } from "./elaboration";
import { LiveDesign } from "./live-design";

interface Copy {
  readonly sources: DesignSources;
  readonly files: MemoryFileSystem;
  readonly live: LiveDesign;
}

const fixCache: Analysis<FixCache> = () => new FixCache();

const copies = new WeakMap<LiveDesign, Copy>();

async function copyOf(original: LiveDesign): Promise<Copy> {
  const { services, configuration, sources, share } = original;
  let copy = copies.get(original);
  if (copy?.sources !== sources) {
    const files = new MemoryFileSystem({}, services.parser.fileSystem);
    const parser = await UnitParser.create(files);
    // Its findings are compared with the original's, so it leaves the same code to other designs.
    const live = new LiveDesign({ ...services, parser, trace: () => undefined }, configuration, sources, share);
    copies.set(original, (copy = { sources, files, live }));
  }
  return copy;
}

async function tryOut(
  original: LiveDesign,
  name: string,
  texts: ReadonlyMap<string, string>,
): Promise<Trial | undefined> {
  original.services.trace(`tried a fix in ${name}`);
  const { files, live } = await copyOf(original);
  for (const file of original.sources.files) {
    files.write(file, texts.get(file) ?? original.services.parser.text(file) ?? "");
    live.services.parser.fileChanged(file);
  }
  const check = new Check(live, { only: name, staysNear: true });
  const [elaboration] = check.elaborations;
  // An older elaboration that stands in for the patched one says nothing about the patch.
  if (!elaboration || (!elaboration.design.open && elaboration !== live.whole)) return undefined;
  const analyse = async () => {
    await check.runSchedules();
    await check.runStatic();
    return check.findingsIn(elaboration);
  };
  let findings: ReturnType<typeof analyse> | undefined;
  return { design: elaboration.design, findings: () => (findings ??= analyse()) };
}

function contextOf(check: Check, elaboration: Elaboration): FixContext {
  return {
    design: elaboration.design,
    units: check.live.units,
    findings: check.findingsIn(elaboration),
    scheduleSteps: elaboration.scheduleSteps,
    cache: elaboration.get(fixCache),
    sourceText: (file) => elaboration.sourceText(file),
    checkCancelled: () => elaboration.checkCancelled(),
    tryOut: (texts) => tryOut(check.live, elaboration.name, texts),
  };
}

async function repairWhere(check: Check, isWanted: (race: Finding) => boolean): Promise<void> {
  const fixers = new Map<Elaboration, RaceFixer>();
  await check.refineRaces(async (finding, elaboration) => {
    if (!isWanted(finding) || finding.rule !== "race" || finding.fixes) return finding;
    // A fix is held against every path, which takes the static pass.
    if (!elaboration.components.allIfAny())
      return { ...finding, ...withoutFix(finding.race!, ["the design is too large for a fix to be checked"]) };
    const fixer = fixers.get(elaboration) ?? new RaceFixer(contextOf(check, elaboration));
    fixers.set(elaboration, fixer);
    return {
      ...finding,
      ...(await (elaboration.get(runOutcomes).far ? fixer.repairLate(finding) : fixer.repair(finding))),
    };
  });
}

/** It stops after the last race that is `wanted`. Those before it use up trials, so leaving them out could change its fixes. */
export async function repairRaces(check: Check, wanted?: readonly Finding[]): Promise<void> {
  const left = wanted && new Set(wanted.map(({ race }) => race));
  await repairWhere(check, ({ race }) => {
    const isDue = left?.size !== 0;
    left?.delete(race);
    return isDue;
  });
  copies.delete(check.live);
}

/** For the editor: just these races. The copy is kept, so that a trial after the next edit is only an edit too. */
export async function repairRequested(check: Check, races: readonly Finding[]): Promise<void> {
  await repairWhere(check, ({ race }) => races.some((wanted) => wanted.race === race));
}

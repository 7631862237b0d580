// Gives races their fixes. Each candidate is tried on a second copy of the design, which is incremental too.
import { RaceFixer } from "../fixes/race-fixer";
import type { Trial, Workbench } from "../fixes/workbench";
import type { DesignSources } from "../project/design-sources";
import { MemoryFileSystem } from "../source/file-system";
import { UnitParser } from "../syntax/unit-parser";
import { Check } from "./check";
import type { Elaboration } from "./elaboration";
import { LiveDesign } from "./live-design";

interface Copy {
  readonly sources: DesignSources;
  readonly files: MemoryFileSystem;
  readonly live: LiveDesign;
}

const copies = new WeakMap<LiveDesign, Copy>();

async function copyOf(original: LiveDesign): Promise<Copy> {
  const { services, configuration, sources } = original;
  let copy = copies.get(original);
  if (copy?.sources !== sources) {
    const files = new MemoryFileSystem({}, services.parser.fileSystem);
    const parser = await UnitParser.create(files);
    const live = new LiveDesign({ ...services, parser, trace: () => undefined }, configuration, sources);
    copies.set(original, (copy = { sources, files, live }));
  }
  return copy;
}

async function tryOut(
  original: LiveDesign,
  name: string,
  texts: ReadonlyMap<string, string>,
): Promise<Trial | undefined> {
  const { files, live } = await copyOf(original);
  for (const file of original.sources.files) {
    files.write(file, texts.get(file) ?? original.services.parser.text(file) ?? "");
    live.services.parser.fileChanged(file);
  }
  live.parsed.anythingChanged();
  const check = new Check(live, { only: name });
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

function workbench(check: Check, elaboration: Elaboration): Workbench {
  return {
    design: elaboration.design,
    units: check.live.units,
    findings: check.findingsIn(elaboration),
    scheduleSteps: elaboration.scheduleSteps,
    sourceText: (file) => elaboration.sourceText(file),
    checkCancelled: () => elaboration.checkCancelled(),
    tryOut: (texts) => tryOut(check.live, elaboration.name, texts),
  };
}

export async function repairRaces(check: Check): Promise<void> {
  const fixers = new Map<Elaboration, RaceFixer>();
  await check.refineRaces(async (finding, elaboration) => {
    if (finding.rule !== "race") return finding;
    check.live.services.trace(`tried fixes for the race on ${finding.race!.variables.join(", ")}`);
    if (!fixers.has(elaboration)) fixers.set(elaboration, new RaceFixer(workbench(check, elaboration)));
    return { ...finding, ...(await fixers.get(elaboration)!.repair(finding)) };
  });
}

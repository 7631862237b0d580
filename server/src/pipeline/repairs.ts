// Gives races their fixes. Each candidate is tried on a second copy of the design, which is incremental too.
import { FixMemory } from "../diagnostics/fixes/memory";
import { RaceFixer } from "../diagnostics/fixes/race-fixer";
import type { Trial, Workbench } from "../diagnostics/fixes/workbench";
import type { DesignSources } from "../project/design-sources";
import type { Finding } from "../diagnostics/rules/finding";
import type { Analysis } from "../diagnostics/rules/rule";
import { MemoryFileSystem } from "../base/source/file-system";
import { UnitParser } from "../frontend/syntax/unit-parser";
import { Check } from "./check";
import { isLarge } from "./design-size";
import type { Elaboration } from "./elaboration";
import { LiveDesign } from "./live-design";

interface Copy {
  readonly sources: DesignSources;
  readonly files: MemoryFileSystem;
  readonly live: LiveDesign;
}

const fixMemory: Analysis<FixMemory> = () => new FixMemory();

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
    memory: elaboration.get(fixMemory),
    sourceText: (file) => elaboration.sourceText(file),
    checkCancelled: () => elaboration.checkCancelled(),
    tryOut: (texts) => tryOut(check.live, elaboration.name, texts),
  };
}

/** It stops after the last race that is `wanted`. Those before it use up trials, so leaving them out could change its fixes. */
export async function repairRaces(check: Check, wanted?: readonly Finding[]): Promise<void> {
  const left = wanted && new Set(wanted.map(({ race }) => race));
  const fixers = new Map<Elaboration, RaceFixer>();
  try {
    await check.refineRaces(async (finding, elaboration) => {
      if (left?.size === 0) return finding;
      left?.delete(finding.race);
      if (finding.rule !== "race") return finding;
      // A fix is held against every path, which takes the static pass.
      if (!elaboration.components.allIfAny())
        return { ...finding, whyNoFix: "The design is too large for a fix to be checked." };
      if (!fixers.has(elaboration)) fixers.set(elaboration, new RaceFixer(workbench(check, elaboration)));
      return { ...finding, ...(await fixers.get(elaboration)!.repair(finding)) };
    });
  } finally {
    // The copy takes as much memory as the design.
    if (isLarge(check.live)) copies.delete(check.live);
  }
}

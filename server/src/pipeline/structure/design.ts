// Joins what `sc_main` has built with the modules that were checked alone, and marks which is which.
import { decodeText } from "../../execution/host";
import type { ModuleClass } from "../../ir/ir";
import { completeObject } from "../../kernel/elaboration/objects";
import { problemOf } from "../../kernel/elaboration/simulate";
import type { Span } from "../../base/source/span";
import type { Elaboration } from "../elaboration";
import { obstaclesToElaboration } from "../elaboration-gaps";
import type { LiveDesign } from "../live-design";
import { startOfFile, userSpan } from "../places";
import { capitalise } from "../wording";
import { summariseObjects } from "./objects";
import type { Mark, ObjectSummary, ProcessUses, StructureNotes } from "./summaries";
import { usesOfProcesses } from "./uses";

const ALONE: Mark = { text: "checked alone", reason: "It was built on its own, with made-up inputs at its ports." };
const BEYOND_BUDGET: Mark = { text: "not built", reason: "There are more modules than can be checked alone." };

/** As a sentence. */
function whyStopped(elaboration: Elaboration): string {
  const { ending } = elaboration.design.simulation;
  const reason = obstaclesToElaboration(elaboration).at(-1)?.reason ?? (ending && problemOf(ending)?.message);
  return `${capitalise(reason ?? "it returns").replace(/\.$/, "")}.`;
}

/** A class of which there is no object. */
function unbuilt({ type }: ModuleClass, mark: Mark, fallback: Span): ObjectSummary {
  const span = userSpan(type.declaration) ?? fallback;
  const { simpleName: name } = type;
  return { name, label: name, role: "module", type: type.shortName(), span, definition: span, mark };
}

function markedObjects(elaboration: Elaboration, fallback: Span): readonly ObjectSummary[] {
  const { design } = elaboration;
  const { open, elaborated, simulation } = design;
  const objects = summariseObjects(design, fallback);
  if (elaborated && !open) return objects;
  const mark: Mark = elaborated ? ALONE : { text: "not built", reason: whyStopped(elaboration) };
  const root = open?.module?.destroyed ? undefined : open?.module;
  if (open && !root) return [unbuilt(open.moduleClass, mark, fallback)];
  const marked = simulation.hierarchy.modules.filter((module) => module === root || !module.constructed);
  const names = new Set(marked.map(({ name }) => decodeText(name)));
  return objects.map((object) => (names.has(object.name) ? { ...object, mark } : object));
}

/** Classes of different namespaces have one name when they stand alone. */
function withPrefix(objects: readonly ObjectSummary[], prefix: string): ObjectSummary[] {
  const renamed = (name: string) => prefix + name;
  return objects.map(({ name, parent, port, triggers, ...object }) => ({
    ...object,
    name: renamed(name),
    parent: parent && renamed(parent),
    port: port && { ...port, links: port.links.map(renamed), ends: port.ends.map(renamed) },
    triggers: triggers?.map(({ text, source }) => ({ text, source: source && renamed(source) })),
  }));
}

function joined(lists: readonly (readonly ObjectSummary[])[]): readonly ObjectSummary[] {
  if (lists.length === 1) return lists[0]!;
  const taken = new Set<string>();
  return lists.flatMap((list, index) => {
    // Each has the globals of the program, which are shown once.
    const own = list.filter(({ name, mark, parent }) => mark ?? parent ?? !taken.has(name));
    const clashes = own.some(({ name }) => taken.has(name));
    for (const { name } of own) taken.add(name);
    return clashes ? withPrefix(own, `${index}:`) : own;
  });
}

export async function structureOf(
  live: LiveDesign,
  elaborations: readonly Elaboration[],
  isShown: (file: string) => boolean,
): Promise<{ objects: readonly ObjectSummary[]; structure: StructureNotes }> {
  const fallback = startOfFile(live.sources.root);
  const main = elaborations.find(({ design }) => !design.open);
  const built = new Set(
    main?.design.simulation.hierarchy.modules.flatMap((module) =>
      module.destroyed ? [] : completeObject(main.design, module)?.type.declaration,
    ),
  );
  // What a failed sc_main has built is nearer to the user's design than the same module alone.
  const shown = elaborations.filter(({ design: { open } }) => !open || !built.has(open.moduleClass.type.declaration));
  const lists: (readonly ObjectSummary[])[] = [];
  const uses: ProcessUses[] = [];
  for (const elaboration of shown) {
    await elaboration.fromStart(() => {
      lists.push(markedObjects(elaboration, fallback));
      elaboration.checkCancelled();
      for (const component of elaboration.components.allIfAny() ?? [])
        for (const each of component.get(usesOfProcesses))
          uses.push({ ...each, definition: userSpan(each.definition) });
    });
  }
  const hasAlone = elaborations.some(({ design }) => design.open);
  for (const moduleClass of hasAlone ? live.beyondBudget : [])
    if (!built.has(moduleClass.type.declaration)) lists.push([unbuilt(moduleClass, BEYOND_BUDGET, fallback)]);

  const failed = main?.design.elaborated ? undefined : live.whole;
  const withoutMain = main ? undefined : "There is no sc_main, so each module is checked alone.";
  const note = failed ? `sc_main does not reach sc_start. ${whyStopped(failed)}` : withoutMain;
  return { objects: joined(lists), structure: { files: [...live.sources.files].filter(isShown), note, uses } };
}

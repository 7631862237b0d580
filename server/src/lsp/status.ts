// What was analysed, what was not, and what to do about it: the data behind the status item and its page.
import { dirname } from "node:path";
import { groupBy } from "../base/groups";
import { innermostAround } from "../base/source/paths";
import type { OpenDesign } from "../editor/design-facts";
import { ALONE } from "../pipeline/gaps";
import { startOfFile } from "../pipeline/places";
import type { ReportedFinding } from "../pipeline/report";
import { counted, reachOf } from "../pipeline/wording";
import type { Knowledge, Known } from "./knowledge";
import type { AnalysedDesign, Coverage, Gap, Status, ViewNote } from "./protocol";

const FLAGS_FROM: Readonly<Record<OpenDesign["flagsFrom"], string>> = {
  "compile-commands": "with the flags of compile_commands.json",
  cmake: "with the flags of the CMake files",
  make: "with the flags of the Makefile",
  settings: "with no flags but any that your settings give",
  guessed: "with guessed flags, since no build names them",
};

const notAnalysed = (knowledge: Knowledge) => knowledge.findings().filter(({ value }) => value.rule === "not-analysed");

export function status(knowledge: Knowledge, state: Status["state"]): Status {
  const reach = knowledge.designs.flatMap(({ id, name }) => {
    const summary = knowledge.standingOf(id)?.summary;
    return summary ? `${name}: ${reachOf(summary)}.` : [];
  });
  const obstacles = notAnalysed(knowledge).length + knowledge.problems.length;
  return { state, ...knowledge.processes(), reach, obstacles };
}

/** One for each cause, and first those that the user can mend. */
function gapsOf(knowledge: Knowledge): Gap[] {
  const { documents } = knowledge;
  const noteOf = ({ value, then }: Known<ReportedFinding>): ViewNote => ({
    text: value.message,
    location: documents.location(value.span, then),
  });
  // Modules are checked alone because something else has stopped sc_main.
  const rank = ({ value }: Known<ReportedFinding>) => (value.cause === ALONE.cause ? 2 : Number(!value.advice));
  const advisedFirst = notAnalysed(knowledge).sort((a, b) => rank(a) - rank(b));
  const causes = [...groupBy(advisedFirst, ({ value }) => value.cause ?? value.key).values()];
  const ofSetUp = knowledge.problems.map(({ message, span }) => ({
    first: { text: message, location: span && documents.location(span, documents.snapshot) },
    advice: "Correct the set-up: until then, that part of it is ignored.",
    others: [],
  }));
  return [
    ...ofSetUp,
    ...causes.map(([first, ...others]) => ({
      first: noteOf(first!),
      advice: first!.value.advice,
      others: others.map(noteOf),
    })),
  ];
}

function analysedDesign(knowledge: Knowledge, { id, name, root, sources, flagsFrom }: OpenDesign): AnalysedDesign {
  const { documents } = knowledge;
  const { processes, summary } = knowledge.standingOf(id)!;
  return {
    name,
    location: documents.location(startOfFile(root), documents.snapshot),
    ...processes,
    reach: summary && reachOf(summary),
    sources,
    flagsFrom: FLAGS_FROM[flagsFrom],
    modulesAlone: summary?.modulesAlone ?? [],
    assumptions: summary?.assumptions ?? [],
  };
}

function nextStep(knowledge: Knowledge, state: Status["state"], [gap]: readonly Gap[]): Coverage["nextStep"] {
  if (state !== "ready") return { text: "Wait a moment: this page follows when the analysis is done." };
  if (gap?.advice) return { ...gap.first, text: `${gap.first.text} ${gap.advice}`, action: "configure" };
  if (knowledge.designs.length === 0) return { text: "Open a C++ file that uses SystemC." };
  const findings = knowledge.shown().filter(({ value }) => value.severity !== "information").length;
  if (findings > 0)
    return {
      text: `Problems lists ${counted(findings, "warning or error", "warnings or errors")}. Hover over a squiggle for its story.`,
      action: "findings",
    };
  if (gap) {
    const text = 'Look at what is listed under "Not analysed". A race there would go unseen; all else was checked.';
    return { text, location: gap.first.location };
  }
  const summaries = knowledge.summaries();
  if (summaries.some(({ hasMain }) => !hasMain)) {
    const text =
      'No sc_main was found for these modules, so they got made-up inputs. If there is a test bench, name it under "runs" in deltalens.json.';
    return { text, action: "configure" };
  }
  if (summaries.some(({ finished }) => !finished)) {
    const text =
      'Nothing was found as far as the search went. To search further, raise "schedules" under "budgets" in deltalens.json.';
    return { text, action: "configure" };
  }
  return { text: 'Nothing is missing, and there is no warning. To keep it so, run "deltalens check" in CI.' };
}

export interface Viewpoint {
  /** The file that the user is looking at. */
  readonly file: string | undefined;
  readonly roots: readonly string[];
  runChosenFor(file: string): string | undefined;
}

/** Of the design nearest to the user's file. */
function projectOf(knowledge: Knowledge, viewpoint: Viewpoint): Coverage["project"] {
  const { designs, documents } = knowledge;
  const folderOf = ({ root, configuration }: OpenDesign) =>
    configuration ? dirname(configuration) : (innermostAround(root, viewpoint.roots) ?? dirname(root));
  const nearest = innermostAround(viewpoint.file ?? "", designs.map(folderOf));
  const design = designs.find((each) => folderOf(each) === nearest) ?? designs[0];
  if (!design) return undefined;
  const { root, configuration, runs } = design;
  const chosen = viewpoint.runChosenFor(root);
  return {
    folder: folderOf(design),
    configuration: configuration ? documents.location(startOfFile(configuration), documents.snapshot) : undefined,
    runs,
    chosenRun: runs.some(({ name }) => name === chosen) ? chosen : undefined,
  };
}

export function coverage(knowledge: Knowledge, state: Status["state"], viewpoint: Viewpoint): Coverage {
  const gaps = gapsOf(knowledge);
  return {
    state,
    nextStep: nextStep(knowledge, state, gaps),
    designs: knowledge.designs.map((design) => analysedDesign(knowledge, design)),
    gaps,
    project: projectOf(knowledge, viewpoint),
  };
}

// Says why `sc_main`, or a module alone, was not elaborated.
import { entryOf } from "../kernel/elaboration/design";
import { problemOf } from "../kernel/elaboration/simulate";
import type { Finding } from "../diagnostics/rules/finding";
import { decodeText } from "../execution/host";
import type { Elaboration } from "./elaboration";
import { ALONE, type Obstacle } from "./gaps";
import type { LiveDesign } from "./live-design";
import { startOfFile, userSpan } from "./places";

export const MAIN = "'sc_main'";

/** Of what a model printed, its first lines and its last: a complaint and a usage stand at one end or the other. */
const LINES_AT_EACH_END = 2;
const LONGEST_LINE = 160;

/** What the model printed, as a sentence. */
function ownWords({ design }: Elaboration): string | undefined {
  const lines = decodeText(design.simulation.main.output)
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " ").slice(0, LONGEST_LINE))
    .filter(Boolean);
  const cut = lines.length - 2 * LINES_AT_EACH_END;
  const shown = cut > 0 ? lines.toSpliced(LINES_AT_EACH_END, cut, "…") : lines;
  return shown.length > 0 ? `It says: "${shown.join(" / ")}".` : undefined;
}

const sentences = (...parts: readonly (string | undefined)[]): string => parts.filter(Boolean).join(" ");

export function obstaclesToElaboration(elaboration: Elaboration): Obstacle[] {
  const { design, name, failedByItself, missingInput } = elaboration;
  const { ending, main } = design.simulation;
  const home = design.open ? design.open.moduleClass.type.declaration : entryOf(design.program)?.declaration?.name;
  const victim = design.open ? `the constructor of '${name}'` : MAIN;
  const skipped = main.skipped.map(({ reason, node = home, unseen }): Obstacle => ({ reason, node, unseen, victim }));
  if (design.elaborated || !ending || failedByItself) return skipped;
  const stop = (reason: string, node = home, advice?: string): Obstacle[] => [
    ...skipped,
    design.open
      ? { reason, node, victim, cause: ALONE.cause, advice: sentences(missingInput, ALONE.advice) }
      : { reason, node, victim, advice, cause: advice && `sc_main lacks ${missingInput ?? reason}` },
  ];
  if (ending.kind === "unmodelled") return stop(ending.reason, ending.node);
  if (ending.kind === "budget") {
    const advice = 'Raise "budgets.elaboration" in deltalens.json.';
    return stop("it takes more steps than the budget for elaboration", ending.site?.node, advice);
  }
  if (ending.kind !== "finished") {
    const { message, node } = problemOf(ending)!;
    const failure = message.replace(/^The/, "the");
    const last = missingInput === undefined ? skipped.at(-1) : undefined;
    if (!last) return stop(failure, node, missingInput);
    return skipped.with(-1, { ...last, reason: `${last.reason}, and without it ${failure}` });
  }
  const mayHaveMore = missingInput !== undefined || skipped.length > 0;
  if (ending.status === 0 && !(mayHaveMore && design.program.moduleClasses().length > 0)) return skipped;
  return stop(`it returns ${ending.status} before sc_start`, home, sentences(ownWords(elaboration), missingInput));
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

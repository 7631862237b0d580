// Says how far `check` looked in each design.
import type { DesignSummary } from "../pipeline/report";
import { counted, listed, reachOf } from "../pipeline/wording";
import { printable } from "./terminal";

/** Beyond this a line for each would bury the findings. The JSON output has them all. */
const MOST_DESIGNS = 8;

function lines(designs: readonly DesignSummary[], text: (design: DesignSummary) => string, more: string): string {
  const shown = designs.length > MOST_DESIGNS ? designs.slice(0, MOST_DESIGNS - 1) : designs;
  const rest = shown === designs ? [] : [`${designs.length - shown.length} more programs ${more}.`];
  return [...shown.map(text), ...rest].map((line) => `${printable(line)}\n`).join("");
}

/** What stands before the findings. `nameOf` gives a design's name. */
export function unelaboratedText(designs: readonly DesignSummary[], nameOf: (design: DesignSummary) => string): string {
  const failed = designs.filter(({ hasMain, elaborated }) => hasMain && !elaborated);
  const text = lines(failed, (design) => `${nameOf(design)}: sc_main was not elaborated.`, "were not elaborated");
  return text && `${text}\n`;
}

/** What stands before the counts. */
export function reachText(designs: readonly DesignSummary[], nameOf: (design: DesignSummary) => string): string {
  const describe = (design: DesignSummary): string => {
    const assuming = design.assumptions.length > 0 ? ` Assumed: ${listed(design.assumptions)}.` : "";
    return `${nameOf(design)}: ${reachOf(design)}.${assuming}`;
  };
  // Those that were cut short are the news.
  const programs = designs.filter(({ elaborated }) => elaborated).toSorted((a, b) => +a.finished - +b.finished);
  const unfinished = programs.slice(MOST_DESIGNS - 1).filter(({ finished }) => !finished).length;
  const alone = designs.flatMap(({ modulesAlone }) => modulesAlone);
  const ofModules = `Checked alone, with made-up inputs: ${counted(alone.length, "module")} (${listed(alone)}).\n`;
  return (
    lines(programs, describe, `were searched, ${unfinished} of them not to the end`) +
    (alone.length > 0 ? printable(ofModules) : "")
  );
}

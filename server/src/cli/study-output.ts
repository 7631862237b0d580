// Prints the answers of `smc` as text, JSON or CSV, and writes their plot.
import { plotSweep } from "../analysis/statistics/plot";
import { PropertyError, StudyError } from "../analysis/statistics/property";
import type { Answer, Study, Tally } from "../analysis/statistics/study";
import { jsonDocument } from "./findings-json";
import { Output } from "./outputs";
import { EXIT, printable, UsageError, type Terminal } from "./terminal";

export interface OutputOptions {
  readonly format: string;
  readonly plot?: string;
}

const isProbability = ({ kind }: Answer): boolean => kind === "estimate" || kind === "test";

function answerText(answer: Answer, { sweep, accuracy }: Study): string {
  const { value, interval, runs, holds, point } = answer;
  const shown = (number: number) => (isProbability(answer) ? number.toFixed(4) : String(Number(number.toPrecision(5))));
  const place = sweep ? `${sweep.name}=${point}: ` : "";
  const verdict = holds === undefined ? "" : holds ? "holds; " : "does not hold; ";
  const what = isProbability(answer) ? "probability" : "mean";
  const range = `in [${interval.map(shown).join(", ")}] with confidence ${accuracy.confidence}`;
  return `  ${place}${verdict}${what} ${shown(value)}, ${range}, from ${runs} runs\n`;
}

function asText(study: Study, answers: readonly Answer[], { colours }: Terminal): string {
  const sections = [...new Set(study.settings.properties)].map((text) => {
    const lines = answers.filter(({ property }) => property === text).map((answer) => answerText(answer, study));
    return `${colours.bold(printable(text))}\n${printable(lines.join(""))}`;
  });
  return `${sections.join("")}Seed ${study.settings.seed}.\n`;
}

function asJson({ settings, accuracy, sweep }: Study, answers: readonly Answer[]): string {
  const figures = (answer: Answer) => ({
    [isProbability(answer) ? "probability" : "mean"]: answer.value,
    interval: answer.interval,
    runs: answer.runs,
    holds: answer.holds,
  });
  return jsonDocument({
    ...figures(answers[0]!),
    seed: settings.seed,
    confidence: accuracy.confidence,
    sweep: sweep?.name,
    results: answers.map((answer) => ({ property: answer.property, at: answer.point, ...figures(answer) })),
  });
}

/** A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first. */
function csvField(value: string): string {
  const text = /^\s*[=+\-@]/.test(value) && Number.isNaN(Number(value)) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function asCsv({ sweep }: Study, answers: readonly Answer[]): string {
  const rows = answers.map(({ property, point, value, interval, runs, holds }) => [
    property,
    ...(sweep ? [point] : []),
    value,
    ...interval,
    runs,
    holds ?? "",
  ]);
  const heading = ["property", ...(sweep ? [sweep.name] : []), "estimate", "low", "high", "runs", "holds"];
  return [heading, ...rows].map((row) => `${row.map((field) => csvField(String(field))).join()}\n`).join("");
}

/** Where the answers go. */
export interface Destination {
  readonly format: string;
  readonly plot: Output | undefined;
}

/** Call it before any run is made, since it may refuse. */
export function destinationOf(study: Study, { format, plot }: OutputOptions, inputs: Iterable<string>): Destination {
  if (plot !== undefined && !study.sweep) throw new UsageError("--plot needs a --sweep");
  return { format, plot: plot === undefined ? undefined : new Output(plot, "plot", inputs) };
}

/** Returns the exit status. */
export function printStudy(
  terminal: Terminal,
  study: Study,
  tallies: readonly Tally[],
  { format, plot }: Destination,
): number {
  const answers = tallies.flatMap((tally) => tally.answers());
  const cutShort = tallies.reduce((sum, tally) => sum + tally.cutShort, 0);
  if (cutShort > 0) {
    const warning = `in ${cutShort} runs sc_main ended before a verdict, and the last state was taken to last for ever`;
    terminal.error(`deltalens: note: ${warning}\n`);
  }
  terminal.out((format === "json" ? asJson : format === "csv" ? asCsv : asText)(study, answers, terminal));
  plot?.write(plotSweep(study.sweep!, answers));
  return answers.some(({ holds }) => holds === false) ? EXIT.found : EXIT.clean;
}

/** Makes mistakes in properties and settings into usage errors, with a caret where they have a place. */
export function explainingMistakes<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof StudyError) throw new UsageError(error.message);
    if (!(error instanceof PropertyError)) throw error;
    const { message, text, start, end } = error;
    const caret = `${" ".repeat(start)}^`.padEnd(end, "~");
    throw new UsageError(`${message}\n  ${text.replace(/\s/g, " ")}\n  ${caret}`);
  }
}

// `deltalens merge`: joins the shards of `smc` or `pairs` into what the command gives unsharded.
import * as z from "zod/mini";
import { planStudy, Tally } from "../../analysis/statistics/study";
import { readText } from "../files";
import { checked, completeSet, interleave, parseShard, type ShardFile } from "../shards";
import { destinationOf, explainingMistakes, printStudy, type OutputOptions } from "../study-output";
import { printable, UsageError, type Terminal } from "../terminal";
import { printPairs } from "./pairs";

const strings = z.array(z.string());

const studySettings = z.object({
  properties: strings,
  error: z.number(),
  confidence: z.number(),
  runs: z.optional(z.int()),
  seed: z.int(),
  sampling: z.string(),
  shuffle: z.boolean(),
  sweep: z.optional(z.string()),
  arguments: strings,
});

/** By experiment, run and property. */
const studyPart = z.array(z.array(z.array(z.number())));

const pairsPart = z.object({
  status: z.int().check(z.gte(0), z.lte(3)),
  pairs: z.array(z.object({ json: z.looseObject({}), text: z.string() })),
});

function mergeStudy(terminal: Terminal, shards: readonly ShardFile[], options: OutputOptions): number {
  const study = planStudy(checked(studySettings, shards[0]!.document.settings, shards[0]!.name));
  const destination = destinationOf(
    study,
    options,
    shards.map(({ name }) => name),
  );
  const parts = shards.map(({ name, document }) => checked(studyPart, document.part, name));
  const tallies = study.experiments.map((experiment, i) => {
    const hands = parts.map((part, first) => {
      const rows = part[i] ?? [];
      const isWhole = rows.length === Math.max(0, Math.ceil((study.runs - first) / shards.length));
      if (isWhole && rows.every((row) => row.length === experiment.questions.length + 1)) return rows;
      throw new UsageError(`${shards[first]!.name} does not hold the runs of its shard`);
    });
    const tally = new Tally(study, experiment);
    for (const row of interleave(hands)) if (!tally.finished) tally.add(row);
    return tally;
  });
  return printStudy(terminal, study, tallies, destination);
}

function mergePairs(terminal: Terminal, shards: readonly ShardFile[], { format, plot }: OutputOptions): number {
  if (format === "csv" || plot !== undefined) throw new UsageError("pairs have no CSV form and no plot");
  const parts = shards.map(({ name, document }) => checked(pairsPart, document.part, name));
  const pairs = interleave(parts.map((part) => part.pairs));
  printPairs(
    terminal,
    format,
    pairs.map(({ json, text }) => ({ json, text: printable(text) })),
    parts[0]!.status,
  );
  return parts[0]!.status;
}

export function merge(terminal: Terminal, names: readonly string[], options: OutputOptions): number {
  const shards = completeSet(names.map((name) => parseShard(name, readText(name))));
  const join = shards[0]!.document.command === "smc" ? mergeStudy : mergePairs;
  return explainingMistakes(() => join(terminal, shards, options));
}

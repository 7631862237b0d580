// `deltalens pairs`: when each two segments that share state commute.
import { inScope } from "../../analysis/commutation/scope";
import type { Condition } from "../../analysis/pairs/model";
import { sideBySide } from "../../execution/symbolic/solver/side-by-side";
import { summarisePair } from "../../pipeline/conditions";
import { coverageOf } from "../../pipeline/coverage";
import { startOfFile } from "../../pipeline/places";
import type { PairSummary } from "../../pipeline/report";
import { jsonDocument } from "../findings-json";
import type { CommonOptions, Invocation } from "../invocation";
import type { Shard } from "../shards";
import { EXIT, printable, type Terminal } from "../terminal";

type Entry = PairSummary & Pick<Condition, "text" | "exact" | "explanation"> & { readonly where: string | undefined };

function entryText(
  { processes, segments, variables, text, exact, explanation, where, safeBecause }: Entry,
  { sources, terminal }: Invocation,
): string {
  const sides = processes.map(
    (name, side) => `${terminal.colours.bold(printable(name))} (${printable(sources.label(segments[side]!))})`,
  );
  const verdict =
    text === "true"
      ? "always commute"
      : text !== "false"
        ? `commute ${exact ? "exactly" : "at least"} when ${text}`
        : exact
          ? "never commute"
          : "no condition is known under which they commute";
  const remark = safeBecause === undefined ? explanation : `safe: ${safeBecause}`;
  const lines = [`share ${variables.join(", ")}`, verdict, where, remark].filter((line) => line !== undefined);
  return `${sides.join(" and ")}\n${printable(lines.map((line) => `  ${line}\n`).join(""))}`;
}

function entryJson(
  { processes, segments, variables, text, exact, where, safeBecause }: Entry,
  { sources }: Invocation,
): object {
  const located = segments.map((span) => sources.locate(span));
  return { processes, segments: located, commutesWhen: text, exact, where, variables, safeBecause };
}

/** Any `status` but the clean one means that some code was not followed. */
export function printPairs(
  terminal: Terminal,
  format: string,
  pairs: readonly { json: object; text: string }[],
  status: number,
): void {
  const none = `No two processes share state${status === EXIT.clean ? "" : " in the code that could be followed"}.\n`;
  if (format === "json") terminal.out(jsonDocument({ pairs: pairs.map(({ json }) => json) }));
  else terminal.out(pairs.map(({ text }) => text).join("\n") || none);
}

export async function run(
  invocation: Invocation,
  { format, shard }: CommonOptions & { shard?: Shard },
): Promise<number> {
  const { terminal, sources, services } = invocation;
  const entries: Entry[] = [];
  let status: number = EXIT.clean;
  let dealt = 0;
  for (const design of invocation.designs()) {
    const live = invocation.live(design);
    const elaborations = live.update();
    for (const elaboration of elaborations) {
      if (elaboration.failedByItself) status = invocation.explainFailure(elaboration);
      const wholePairs = () => elaboration.components.asOne().pairs;
      const all = elaboration.design.elaborated ? wholePairs().all() : [];
      const own = all.filter(() => !shard || dealt++ % shard.count === shard.index - 1);
      const conditions = await sideBySide(own, (pair) => {
        terminal.progress(pair.segments.map(({ process }) => process.name).join(" and "));
        return wholePairs().refinedCondition(pair, services.solver);
      });
      own.forEach((pair, index) => {
        const { text, exact, explanation, scope } = conditions[index]!;
        const { where, spelled } = inScope(scope, text);
        entries.push({
          ...summarisePair(pair, wholePairs().whySafe(pair), startOfFile(design.root)),
          text: spelled(text),
          exact,
          explanation,
          where,
        });
      });
    }
    for (const { span, message } of (await coverageOf(live, elaborations, false)).findings) {
      terminal.error(printable(`${sources.label(span)}: ${message}\n`));
      status ||= EXIT.undecided;
    }
  }

  const pairs = entries.map((entry) => ({ json: entryJson(entry, invocation), text: entryText(entry, invocation) }));
  if (!shard) {
    printPairs(terminal, format, pairs, status);
    return status;
  }
  const { fingerprintOf, shardText } = await import("../shards");
  const design = fingerprintOf(invocation.project.parser, invocation.designs());
  const { arguments: args, budgets } = invocation.project.configuration;
  terminal.out(shardText({ command: "pairs", shard, design, settings: { args, budgets }, part: { status, pairs } }));
  return EXIT.clean;
}

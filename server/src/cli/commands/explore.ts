// `deltalens explore`: runs every schedule, and counts them and their outcomes.
import { problemOf } from "../../kernel/elaboration/simulate";
import { EXPLORE_STEPS, type ExhaustiveResult } from "../../analysis/explore/exhaustive";
import type { Reduction } from "../../analysis/explore/phase-orders";
import { spanOf } from "../../frontend/syntax/ast";
import { countsOf, exploreDesign } from "../../pipeline/searches";
import { counted } from "../../pipeline/wording";
import { jsonDocument } from "../findings-json";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT, printable, UsageError } from "../terminal";

export interface Options extends CommonOptions {
  readonly reduction: Reduction;
  readonly steps?: number;
}

const MOST_OUTPUTS_SHOWN = 20;
const POLLS_BETWEEN_REPORTS = 4096;

function resultText(explored: ExhaustiveResult, { sources }: Invocation): string {
  const { outputs, failures, complete, drew } = explored;
  const shown = outputs.some((output) => output !== "") ? outputs.slice(0, MOST_OUTPUTS_SHOWN) : [];
  const lines = [
    ...shown.flatMap((output, index) => [
      `Output ${index + 1} of ${outputs.length}:`,
      ...output
        .trimEnd()
        .split("\n")
        .map((line) => `  ${line}`),
    ]),
    ...failures.flatMap(({ ending, time, witness }) => {
      const { message, node } = problemOf(ending)!;
      return [
        `${node ? sources.label(spanOf(node)) : "deltalens"}: at ${time}: ${message}`,
        `  witness: ${JSON.stringify(witness)}`,
      ];
    }),
    ...(drew ? ["The random numbers are those of one seed; verify tries all of them."] : []),
    `${countsOf(explored)}; ${complete ? "complete" : "incomplete"}.`,
  ];
  return printable(lines.map((line) => `${line}\n`).join(""));
}

export function run(invocation: Invocation, { format, reduction, steps = EXPLORE_STEPS }: Options): number {
  const { terminal, sources } = invocation;
  const design = invocation.design();
  let polls = 0;
  const poll = (schedules: number) => {
    if (++polls % POLLS_BETWEEN_REPORTS === 0) terminal.progress(counted(schedules, "schedule"));
  };
  const explored = exploreDesign(invocation.live(design), invocation.program(design), { reduction, steps, poll });
  if (!explored) throw new UsageError("there is no sc_main to run");
  const { schedules, outcomes, outputs, complete, obstacles } = explored;
  for (const { process, reason, node } of obstacles) {
    invocation.explain({ message: `Cannot follow '${process ?? "sc_main"}': ${reason}.`, node });
  }
  if (!complete && obstacles.length === 0) {
    invocation.explain({
      message: `Stopped at a run that does not end, or at the budget of ${steps} steps (--steps).`,
      node: undefined,
    });
  }
  const failures = explored.failures.map(({ ending, time, witness }) => {
    const { message, node } = problemOf(ending)!;
    return { message, time, location: node && sources.locate(spanOf(node)), witness };
  });
  terminal.out(
    format === "json"
      ? jsonDocument({ schedules, outcomes, outputs, complete, failures })
      : resultText(explored, invocation),
  );
  return failures.length > 0 ? EXIT.found : complete ? EXIT.clean : EXIT.undecided;
}

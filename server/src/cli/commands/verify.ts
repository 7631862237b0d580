// `deltalens verify`: proves the model's assertions for all schedules and inputs, or refutes one.
import { entryOf } from "../../design/design";
import { problemOf } from "../../design/simulate";
import type { Program } from "../../ir/ir";
import type { RuleName } from "../../rules/finding";
import type { Host } from "../../runtime/host";
import type { Span } from "../../source/span";
import { spanOf, type Node } from "../../syntax/ast";
import type { Exclusion } from "../../verify/exclusion";
import { PROPERTIES, type Property, type Violation } from "../../verify/properties";
import { verify, type Verdict, type VerifyOptions } from "../../verify/verify";
import type { ReportedFinding } from "../../workspace/report";
import { findingJson, jsonDocument } from "../findings-json";
import { findingText } from "../findings-text";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT, UsageError } from "../terminal";

export interface Options extends CommonOptions {
  readonly steps?: number;
  readonly property?: readonly string[];
  readonly looseTiming?: boolean;
}

type Goals = Pick<VerifyOptions, "properties" | "exclusions">;

const STATUS = { safe: EXIT.clean, unsafe: EXIT.found, unknown: EXIT.undecided };
const RULES: Readonly<Record<Violation["property"], RuleName>> = {
  "no-deadlock": "deadlock",
  "no-thread-ends": "assertion",
  "single-write": "assertion",
  "time-advances": "zero-time-loop",
  "no-race": "race",
  exclusive: "assertion",
};

function goalsOf(texts: readonly string[]): Goals {
  const properties: Property[] = [];
  const exclusions: Exclusion[] = [];
  for (const text of texts) {
    const property = PROPERTIES.find((name) => name === text);
    if (property) properties.push(property);
    else if (text.split("=")[0] === "exclusive") exclusions.push(exclusionOf(text));
    else
      throw new UsageError(
        `there is no property '${text}'; choose from ${PROPERTIES.join(", ")}, exclusive=LABEL,LABEL`,
      );
  }
  return { properties, exclusions };
}

function exclusionOf(text: string): Exclusion {
  const labels = text
    .slice("exclusive=".length)
    .split(",")
    .map((label) => label.trim());
  if (labels.length > 2 || labels.includes(""))
    throw new UsageError(`'${text}' must name one or two labels, as in exclusive=reading,writing`);
  return [labels[0]!, labels.at(-1)!];
}

/** A proof about a region that nothing enters would hide a misspelt or misplaced label. */
function requireLabels(verdicts: readonly Verdict[], { exclusions = [] }: Goals): void {
  const missing = exclusions
    .flat()
    .find((label) => verdicts.every((each) => each.verdict === "safe" && each.unreached?.includes(label)));
  if (missing !== undefined)
    throw new UsageError(
      `no process reaches a statement labelled '${missing}'; mark a region as in '${missing}: { ... }'`,
    );
}

function findingsOf(verdict: Verdict, fallback: Span): ReportedFinding[] {
  const place = (node: Node | undefined) => (node && !node.at.library ? spanOf(node) : fallback);
  if (verdict.verdict === "safe") return [];
  if (verdict.verdict === "unknown") {
    return verdict.obstacles.map(({ reason, node }) => {
      const message = `No proof is possible: ${reason}.`;
      return { rule: "not-analysed", severity: "information", message, span: place(node), related: [], key: message };
    });
  }
  const { fault: ending, witness } = verdict;
  if ("property" in ending) {
    const message = `The property ${ending.property} does not hold: ${ending.reason}.`;
    return [
      {
        rule: RULES[ending.property],
        severity: "warning",
        message,
        span: place(ending.node),
        related: [],
        witness,
        key: message,
      },
    ];
  }
  const { message, node } = problemOf(ending)!;
  const { callSites } = ending.kind === "error" ? ending.error : ending;
  const related = [...new Set(callSites)]
    .slice(1)
    .map((site) => ({ message: "called from here", span: spanOf(site.node) }));
  const rule = ending.kind === "assertion" ? "assertion" : "runtime-error";
  return [{ rule, severity: "warning", message, span: place(node), related, witness, key: message }];
}

function conclusionOf(verdict: Verdict): string {
  if (verdict.verdict === "safe") return "safe: no schedule and no input makes the model fail.";
  if (verdict.verdict === "unsafe") return "unsafe: --format json gives the run as a witness for sim --replay.";
  const { bound, obstacles } = verdict;
  const cause = obstacles.length > 0 ? "the notes above stand in the way" : "the budget ran out; --steps raises it";
  return `unknown: no run fails in the first ${bound.delta} delta cycles (up to ${bound.time}), and then ${cause}.`;
}

/** One for `sc_main`, or else one for each module class. */
async function verdictsOf(
  invocation: Invocation,
  program: Program,
  host: Host,
  { steps, looseTiming }: Options,
  goals: Goals,
): Promise<Verdict[]> {
  const { solver, terminal, project } = invocation;
  const { arguments: args, budgets } = project.configuration;
  const verdicts: Verdict[] = [];
  for (const moduleClass of entryOf(program) ? [undefined] : program.moduleClasses()) {
    const options = {
      solver,
      host,
      args,
      steps,
      looseTiming,
      ...goals,
      moduleClass,
      elaborationSteps: budgets.elaboration,
    };
    verdicts.push((await verify(program, { ...options, progress: (work) => terminal.progress(work) }))!);
  }
  return verdicts;
}

export async function run(invocation: Invocation, options: Options): Promise<number> {
  const { terminal, sources } = invocation;
  const goals = goalsOf(options.property ?? []);
  const design = invocation.design();
  const verdicts = await verdictsOf(
    invocation,
    invocation.program(design),
    invocation.live(design).host,
    options,
    goals,
  );
  const [worst] = ["unsafe", "unknown", "safe"].flatMap((name) => verdicts.filter(({ verdict }) => verdict === name));
  if (!worst) throw new UsageError("there is no sc_main and no module to verify");
  requireLabels(verdicts, goals);
  const findings = verdicts.flatMap((verdict) => findingsOf(verdict, { file: design.root, start: 0, end: 0 }));
  if (options.format === "json") {
    const bound = worst.verdict === "unknown" ? worst.bound : undefined;
    terminal.out(
      jsonDocument({
        verdict: worst.verdict,
        findings: findings.map((finding) => findingJson(finding, sources)),
        bound,
      }),
    );
  } else {
    for (const finding of findings) terminal.out(`${findingText(finding, sources, terminal.colours)}\n`);
    terminal.out(`${conclusionOf(worst)}\n`);
  }
  return STATUS[worst.verdict];
}

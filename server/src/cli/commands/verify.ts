// `deltalens verify`: proves the model's assertions for all schedules and inputs, or refutes one.
import type { Exclusion } from "../../analysis/verify/exclusion";
import { PROPERTIES, type Property } from "../../analysis/verify/properties";
import { joined, scopeText } from "../../analysis/verify/scope";
import type { Verdict, VerifyOptions } from "../../analysis/verify/verify";
import { startOfFile } from "../../pipeline/places";
import { verifyDesign } from "../../pipeline/searches";
import { findingJson, jsonDocument } from "../findings-json";
import { findingText } from "../findings-text";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT, printable, UsageError } from "../terminal";
import { findingsOf } from "../verdict-findings";

export interface Options extends CommonOptions {
  readonly steps?: number;
  readonly property?: readonly string[];
  readonly looseTiming?: boolean;
}

type Goals = Pick<VerifyOptions, "properties" | "exclusions">;

const STATUS = { safe: EXIT.clean, unsafe: EXIT.found, unknown: EXIT.undecided };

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

function conclusionOf(verdict: Verdict): string {
  if (verdict.verdict === "safe") return "safe: no schedule and no input makes the model fail.";
  if (verdict.verdict === "unsafe") return "unsafe: --format json gives the run as a witness for sim --replay.";
  const { bound, obstacles } = verdict;
  if (obstacles.length > 0 && bound.delta === 0) return "unknown: the notes above stand in the way.";
  const cause = obstacles.length > 0 ? "the notes above stand in the way" : "the budget ran out; --steps raises it";
  return `unknown: no run fails in the first ${bound.delta} delta cycles (up to ${bound.time}), and then ${cause}.`;
}

export async function run(invocation: Invocation, options: Options): Promise<number> {
  const { terminal, sources } = invocation;
  const goals = goalsOf(options.property ?? []);
  const design = invocation.design();
  const verdicts = await verifyDesign(invocation.live(design), invocation.program(design), {
    ...goals,
    steps: options.steps,
    looseTiming: options.looseTiming,
    progress: (work) => terminal.progress(work),
  });
  const [worst] = ["unsafe", "unknown", "safe"].flatMap((name) => verdicts.filter(({ verdict }) => verdict === name));
  if (!worst) throw new UsageError("there is no sc_main and no module to verify");
  requireLabels(verdicts, goals);
  const findings = verdicts.flatMap((verdict) => findingsOf(verdict, startOfFile(design.root), sources.textOf));
  const scopes = verdicts.flatMap((each) => (each.verdict === "safe" ? each.scope : []));
  if (options.format === "json") {
    const bound = worst.verdict === "unknown" ? worst.bound : undefined;
    terminal.out(
      jsonDocument({
        verdict: worst.verdict,
        findings: findings.map((finding) => findingJson(finding, sources)),
        bound,
        ...(worst.verdict === "safe" && joined(scopes)),
      }),
    );
  } else {
    for (const finding of findings) terminal.out(`${findingText(finding, sources, terminal.colours)}\n`);
    const lines = [conclusionOf(worst), ...(worst.verdict === "safe" ? scopeText(scopes) : [])];
    terminal.out(printable(lines.map((line) => `${line}\n`).join("")));
  }
  return STATUS[worst.verdict];
}

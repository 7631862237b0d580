// Findings as a SARIF 2.1.0 log.
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { version } from "../../../package.json";
import { RULES } from "../diagnostics/rules/catalogue";
import type { Fix, Step } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import { ruleHelp } from "../diagnostics/manual";
import type { ReportedFinding } from "../pipeline/report";
import { fullMessage } from "../pipeline/wording";
import { fingerprint } from "./baseline";
import type { Sources } from "./sources";

const LEVELS = { error: "error", warning: "warning", information: "note" } as const;
const ROOT = "SRCROOT";

/** In a SARIF message, brackets make a link and braces a placeholder. */
const message = (text: string): Sarif.Message => ({ text: text.replace(/[{}]/g, "$&$&").replace(/\](?=\()/g, "\\]") });

function physicalLocation(span: Span, sources: Sources) {
  const { file, line, column, endLine, endColumn } = sources.locate(span);
  return {
    artifactLocation: isAbsolute(file)
      ? { uri: pathToFileURL(file).href }
      : { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** One thread flow for each process. `executionOrder` tells how they interleave. */
function codeFlow(title: string, steps: readonly Step[], sources: Sources): Sarif.CodeFlow[] {
  const threads = new Map<string | undefined, Sarif.ThreadFlowLocation[]>();
  steps.forEach(({ process, text, span }, executionOrder) => {
    const location = { message: message(text), physicalLocation: span && physicalLocation(span, sources) };
    threads.set(process, [...(threads.get(process) ?? []), { executionOrder, location }]);
  });
  const threadFlows = [...threads].map(([id, locations]) => ({ id, locations }));
  return threadFlows.length > 0 ? [{ message: message(title), threadFlows }] : [];
}

function codeFlows({ race, steps = [] }: ReportedFinding, sources: Sources): Sarif.CodeFlow[] {
  const trace = race?.trace;
  if (!trace) return codeFlow("How it comes about", steps, sources);
  return trace.orders.flatMap((order) =>
    codeFlow(`At ${trace.time}, delta ${trace.delta}: ${order.first} first`, order.steps, sources),
  );
}

function fix({ title, edits }: Fix, sources: Sources): Sarif.Fix {
  const files = [...new Set(edits.map(({ span }) => span.file))];
  return {
    description: message(title),
    artifactChanges: files.map((file) => {
      const own = edits.filter(({ span }) => span.file === file);
      return {
        artifactLocation: physicalLocation(own[0]!.span, sources).artifactLocation,
        replacements: own.map(({ span, text }) => ({
          deletedRegion: physicalLocation(span, sources).region,
          insertedContent: { text },
        })),
      };
    }),
  };
}

function result(finding: ReportedFinding, sources: Sources): Sarif.Result {
  return {
    ruleId: finding.rule,
    ruleIndex: RULES.findIndex(({ name }) => name === finding.rule),
    level: LEVELS[finding.severity],
    message: message(fullMessage(finding)),
    locations: [{ physicalLocation: physicalLocation(finding.span, sources) }],
    relatedLocations: finding.related.map((place, id) => ({
      id,
      message: message(place.message),
      physicalLocation: physicalLocation(place.span, sources),
    })),
    codeFlows: codeFlows(finding, sources),
    fixes: (finding.fixes ?? []).map((repair) => fix(repair, sources)),
    partialFingerprints: { "deltalens/v1": fingerprint(finding, sources.folder) },
    properties: finding.witness && { witness: finding.witness },
  };
}

export function sarifLog(
  findings: readonly ReportedFinding[],
  sources: Sources,
  coverage: Sarif.PropertyBag,
): Sarif.Log {
  const rules = RULES.map((rule) => ({
    id: rule.name,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.explanation },
    help: { text: rule.explanation, markdown: ruleHelp(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity] },
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "deltalens", version, rules } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(`${sources.folder}/`).href } },
        columnKind: "utf16CodeUnits",
        properties: coverage,
        results: findings.map((finding) => result(finding, sources)),
      },
    ],
  };
}

// Findings as a SARIF 2.1.0 log, within what GitHub's code scanning takes.
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { version } from "../../../package.json";
import { RULES } from "../diagnostics/rules/catalogue";
import type { Fix, Step } from "../diagnostics/rules/finding";
import type { Rule } from "../diagnostics/rules/rule";
import type { Span } from "../base/source/span";
import { ruleHelp } from "../diagnostics/manual";
import type { ReportedFinding } from "../pipeline/report";
import { fullMessage } from "../pipeline/wording";
import { fingerprint } from "./baseline";
import type { Sources } from "./sources";

const LEVELS = { error: "error", warning: "warning", information: "note" } as const;
const PROBLEM_SEVERITIES = { error: "error", warning: "warning", information: "recommendation" } as const;
const ROOT = "SRCROOT";

/** GitHub shows no more than these, and refuses the whole log for ten times as many. */
const MOST_RELATED = 100;
const MOST_STEPS = 1000;
/** The message is also the title of an alert. */
const MOST_LINKS = 4;

/** In a SARIF message, brackets make a link and braces a placeholder. */
const literal = (text: string) => text.replace(/[{}]/g, "$&$&").replace(/\](?=\()/g, "\\]");
const message = (text: string): Sarif.Message => ({ text: literal(text) });
const link = (text: string, id: number) => `[${text.replace(/[{}]/g, "$&$&").replace(/[\\[\]]/g, "\\$&")}](${id})`;

function physicalLocation(span: Span, sources: Sources) {
  const { file, line, column, endLine, endColumn } = sources.locate(span);
  return {
    artifactLocation: isAbsolute(file)
      ? { uri: pathToFileURL(file).href }
      : { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** One thread flow for each process. `executionOrder` tells how they interleave. A step must have a place: by default `home`. */
function codeFlow(title: string, steps: readonly Step[], home: Span, sources: Sources): Sarif.CodeFlow[] {
  const threads = new Map<string | undefined, Sarif.ThreadFlowLocation[]>();
  steps.forEach(({ process, text, span = home }, executionOrder) => {
    const location = { message: message(text), physicalLocation: physicalLocation(span, sources) };
    threads.set(process, [...(threads.get(process) ?? []), { executionOrder, location }]);
  });
  const threadFlows = [...threads].map(([id, locations]) => ({ id, locations }));
  return threadFlows.length > 0 ? [{ message: message(title), threadFlows }] : [];
}

function codeFlows({ race, steps = [], span }: ReportedFinding, sources: Sources): Sarif.CodeFlow[] {
  const trace = race?.trace;
  if (!trace) return codeFlow("How it comes about", steps.slice(-MOST_STEPS), span, sources);
  const most = Math.floor(MOST_STEPS / trace.orders.length);
  return trace.orders.flatMap(({ first, steps: own }) =>
    codeFlow(`At ${trace.time}, delta ${trace.delta}: ${first} first`, own.slice(0, most), span, sources),
  );
}

/** GitHub shows a related place only where the message links to it. The conflicting accesses of a race come first. */
function messageAndRelated(
  finding: ReportedFinding,
  sources: Sources,
): Pick<Sarif.Result, "message" | "relatedLocations"> {
  const related = finding.related
    .toSorted((a, b) => Number(b.squiggle ?? false) - Number(a.squiggle ?? false))
    .slice(0, MOST_RELATED)
    .map((place, index) => ({ ...place, id: index + 1 }));
  const links = related.slice(0, MOST_LINKS).map((place) => link(place.message, place.id));
  const text = literal(fullMessage(finding));
  return {
    message: { text: links.length === 0 ? text : `${text}\nSee: ${links.join(", ")}.` },
    relatedLocations: related.map((place) => ({
      id: place.id,
      message: message(place.message),
      physicalLocation: physicalLocation(place.span, sources),
    })),
  };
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
    ...messageAndRelated(finding, sources),
    locations: [{ physicalLocation: physicalLocation(finding.span, sources) }],
    codeFlows: codeFlows(finding, sources),
    fixes: (finding.fixes ?? []).map((repair) => fix(repair, sources)),
    partialFingerprints: { "deltalens/v1": fingerprint(finding, sources.folder) },
    properties: finding.witness && { witness: finding.witness },
  };
}

/** A description may have 1,000 characters, so it is the explanation's first paragraph. The help has the rest. */
function descriptor(rule: Rule): Sarif.ReportingDescriptor {
  const [paragraph = ""] = rule.explanation.trim().split("\n\n");
  return {
    id: rule.name,
    name: rule.name,
    shortDescription: { text: rule.summary },
    fullDescription: { text: paragraph.replaceAll("\n", " ") },
    help: { text: rule.explanation, markdown: ruleHelp(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity] },
    properties: { "problem.severity": PROBLEM_SEVERITIES[rule.severity] },
  };
}

export function sarifLog(
  findings: readonly ReportedFinding[],
  sources: Sources,
  coverage: Sarif.PropertyBag,
): Sarif.Log {
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "deltalens", version, rules: RULES.map(descriptor) } },
        originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(`${sources.folder}/`).href } },
        columnKind: "utf16CodeUnits",
        properties: coverage,
        results: findings.map((finding) => result(finding, sources)),
      },
    ],
  };
}

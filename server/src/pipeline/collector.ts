// Gathers a design's findings: it merges those that instances share, applies severities and suppressions, and names each.
import { RULES } from "../diagnostics/rules/catalogue";
import type { Finding, RaceDetails, Related } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import { sideBySide } from "../execution/symbolic/solver/side-by-side";
import type { Configuration } from "../project/configuration";
import type { ReportedFinding } from "./report";
import { findSuppressions, knownVariables, placesOf, silences, type Suppression } from "./suppressions";
import { baseName } from "./wording";

const placeKey = ({ file, start }: Span) => `${file}:${start}`;

export const suppressionKey = ({ comment, item, rule }: Suppression): string => `${placeKey(item ?? comment)} ${rule}`;

/** Alike for the same fault in any instance of a module. */
function faultOf({ rule, span, race, message }: Finding): string {
  if (!race) return `${rule} ${placeKey(span)} ${message.replace(/'[^']*'/g, "")}`;
  const segments = race.processes.flatMap(({ definition, segment }) => [definition, segment].map(placeKey).join());
  return `${rule} ${segments.sort().join()} ${knownVariables(race).map(baseName).sort().join()}`;
}

function withAccessesOf(finding: Finding, other: Finding): Finding {
  const shown = new Set([finding.span, ...finding.related.map(({ span }) => span)].map(placeKey));
  const more: Related[] = other.related.filter(({ span, squiggle }) => squiggle && !shown.has(placeKey(span)));
  return more.length > 0 ? { ...finding, related: [...finding.related, ...more] } : finding;
}

const byPlace = ({ span: a }: Finding, { span: b }: Finding) =>
  a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;

export class Collector<Origin> {
  /** The comments that have silenced something, by `suppressionKey`. */
  readonly usedSuppressions = new Set<string>();
  readonly silencedRaces = new Map<string, RaceDetails>();
  private readonly faults = new Map<string, Finding>();
  private readonly origins = new Map<string, Origin>();
  private readonly suppressions = new Map<string, Suppression[]>();

  constructor(
    private readonly configuration: Configuration,
    private readonly textOf: (file: string) => string,
  ) {}

  /** Says whether the user gets to see something new. */
  add(finding: Finding, origin?: Origin): boolean {
    const { exclude, severities } = this.configuration;
    if (this.isSilenced(finding) || exclude(finding.span.file) || severities[finding.rule] === "off") {
      if (finding.race) this.silencedRaces.set(faultOf(finding), finding.race);
      return false;
    }
    const fault = faultOf(finding);
    const known = this.faults.get(fault);
    if (!known && origin) this.origins.set(fault, origin);
    this.faults.set(fault, known ? withAccessesOf(known, finding) : finding);
    return this.faults.get(fault) !== known;
  }

  /** Replaces each race by what `refine` makes of it. */
  async refineRaces(refine: (race: Finding, origin: Origin) => Promise<Finding>, isParallel: boolean): Promise<void> {
    const races = [...this.faults].filter(([, { race }]) => race);
    const replace = async ([fault, race]: (typeof races)[number]) =>
      this.faults.set(fault, await refine(race, this.origins.get(fault)!));
    if (isParallel) await sideBySide(races, replace);
    else for (const race of races) await replace(race);
  }

  /** In the order of the source. */
  findings(): ReportedFinding[] {
    const occurrences = new Map<string, number>();
    return [...this.faults.values()].sort(byPlace).map((finding) => {
      const identity = `${finding.race?.identity?.file ?? finding.span.file}\n${finding.rule}\n${this.subjectOf(finding)}`;
      occurrences.set(identity, (occurrences.get(identity) ?? 0) + 1);
      const configured = this.configuration.severities[finding.rule];
      const severity =
        configured && configured !== "off" ? configured : RULES.find(({ name }) => name === finding.rule)!.severity;
      return { ...finding, severity, key: `${identity}\n${occurrences.get(identity)!}` };
    });
  }

  /** What a finding is about, in words that do not change when its line moves or is indented. */
  private subjectOf({ race, span }: Finding): string {
    if (race)
      return [...race.processes.map(({ name }) => baseName(name)).sort(), ...knownVariables(race).toSorted()].join();
    const text = this.textOf(span.file);
    const lineEnd = text.indexOf("\n", span.start);
    return text.slice(text.lastIndexOf("\n", span.start) + 1, lineEnd < 0 ? undefined : lineEnd).replace(/\s+/g, "");
  }

  private isSilenced(finding: Finding): boolean {
    const files = new Set(placesOf(finding).map(({ file }) => file));
    const matching = [...files].flatMap((file) => {
      if (!this.suppressions.has(file)) this.suppressions.set(file, findSuppressions(file, this.textOf(file)));
      return this.suppressions.get(file)!.filter((suppression) => silences(suppression, finding));
    });
    for (const suppression of matching) this.usedSuppressions.add(suppressionKey(suppression));
    return matching.length > 0;
  }
}

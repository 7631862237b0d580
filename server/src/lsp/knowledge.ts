// The newest results, from which every request is answered at once. Old ones stand in while new ones are computed.
import { groupBy } from "../base/groups";
import type { OpenDesign } from "../editor/design-facts";
import { joinRaces } from "../pipeline/joined-races";
import type { Span } from "../base/source/span";
import type { DesignSummary, Overview, ProcessCount, Report, ReportedFinding } from "../pipeline/report";
import type { SetUpProblem } from "../project/configuration";
import type { Documents, Snapshot } from "./documents";
import type { Landmarks } from "./landmarks";
import type { AnalysisResult } from "./messages";

/** A result, with the texts that its spans refer to. */
export interface Known<T> {
  readonly value: T;
  readonly then: Snapshot;
  readonly design: string;
}

/** How much a design's newest report covers. */
export interface Standing {
  processes: ProcessCount;
  summary?: DesignSummary | undefined;
  silenced?: Report["silenced"];
}

interface DesignKnowledge extends Standing {
  findings: Known<ReportedFinding>[];
  overview?: Known<Overview>;
  landmarks?: Known<Landmarks>;
}

/** The places at which the editor underlines a finding. */
export function squigglesOf({ span, related }: ReportedFinding): Span[] {
  const spans = [span, ...related.filter(({ squiggle }) => squiggle).map((place) => place.span)];
  return [...new Map(spans.map((place) => [`${place.file}:${place.start}`, place])).values()];
}

/** Until the solver has answered again, a race keeps its predicate, so that its message and lens do not flicker. */
function withOldPredicate(finding: ReportedFinding, old: ReportedFinding | undefined): ReportedFinding {
  if (!finding.race || finding.race.commutesWhen !== undefined || old?.race?.commutesWhen === undefined) return finding;
  const { commutesWhen, exact, exactlyWhen, where, isPartial } = old.race;
  return { ...finding, race: { ...finding.race, commutesWhen, exact, exactlyWhen, where, isPartial } };
}

export class Knowledge {
  designs: readonly OpenDesign[] = [];
  problems: readonly SetUpProblem[] = [];
  private byDesign = new Map<string, DesignKnowledge>();
  private general: Known<ReportedFinding>[] = [];

  constructor(readonly documents: Documents) {}

  learn(result: AnalysisResult): void {
    const then = this.documents.snapshot;
    if (result.kind === "designs") {
      ({ designs: this.designs, problems: this.problems } = result);
      const blank = (): DesignKnowledge => ({ findings: [], processes: { total: 0, analysed: 0 } });
      this.byDesign = new Map(result.designs.map(({ id }) => [id, this.byDesign.get(id) ?? blank()]));
    } else if (result.kind === "settled") {
      this.general = result.findings.map((value) => ({ value, then, design: "" }));
    } else if (result.kind === "overview") {
      const known = this.byDesign.get(result.design)!;
      const objects = result.objects ?? known.overview?.value.objects ?? [];
      known.overview = { value: { ...result.overview, objects }, then, design: result.design };
    } else if (result.kind === "landmarks") {
      this.byDesign.get(result.design)!.landmarks = { value: result.landmarks, then, design: result.design };
    } else {
      this.learnReport(result.design, result.report);
    }
  }

  private learnReport(
    design: string,
    { findings, pending, cleared = [], final, processes, design: summary, silenced }: Report,
  ): void {
    const known = this.byDesign.get(design)!;
    const old = new Map(known.findings.map((finding) => [finding.value.key, finding]));
    const fresh = findings.map((finding) => {
      const earlier = old.get(finding.key);
      old.delete(finding.key);
      const value = final ? finding : withOldPredicate(finding, earlier?.value);
      return { value, then: this.documents.snapshot, design };
    });
    const mayReturn = ({ rule, race }: ReportedFinding) =>
      pending.includes(rule) && !(rule === "race" && race?.processes.every(({ name }) => cleared.includes(name)));
    known.findings = [...fresh, ...[...old.values()].filter(({ value }) => mayReturn(value))];
    known.processes = processes ?? known.processes;
    known.summary = summary ?? known.summary;
    known.silenced = silenced;
  }

  /** A finding that several designs share comes once. */
  findings(): Known<ReportedFinding>[] {
    const all = [...[...this.byDesign.values()].flatMap(({ findings }) => findings), ...this.general];
    return [...new Map(all.reverse().map((finding) => [finding.value.key, finding])).values()].reverse();
  }

  /** As the user sees them: the races of three processes are one. */
  shown(): Known<ReportedFinding>[] {
    const ofOneText = [...groupBy(this.findings(), ({ then }) => then).values()].flatMap((alike) => [
      ...groupBy(alike, ({ design }) => design).values(),
    ]);
    return ofOneText.flatMap((alike) =>
      joinRaces(alike.map(({ value }) => value)).map((value) => ({ ...alike[0]!, value })),
    );
  }

  /** The finding that shows the one with this key. */
  showing(key: string): Known<ReportedFinding> | undefined {
    return this.shown().find(({ value }) => (value.pairs ?? [value]).some((each) => each.key === key));
  }

  /** Undefined for a design that is not analysed. */
  standingOf(design: string): Readonly<Standing> | undefined {
    return this.byDesign.get(design);
  }

  designOf(id: string): OpenDesign {
    return this.designs.find((design) => design.id === id)!;
  }

  findingsOf(design: string): readonly Known<ReportedFinding>[] {
    return this.byDesign.get(design)?.findings ?? [];
  }

  finding(key: string): Known<ReportedFinding> | undefined {
    return this.findings().find(({ value }) => value.key === key);
  }

  /** Those that are underlined somewhere in `place`. */
  findingsAt(place: Span, among = this.findings()): Known<ReportedFinding>[] {
    return among.filter(({ value, then }) => squigglesOf(value).some((span) => this.touches(span, then, place)));
  }

  touches(span: Span, then: Snapshot, place: Span): boolean {
    if (span.file !== place.file) return false;
    const { start, end } = this.documents.follow(span, then);
    return start <= place.end && place.start <= end;
  }

  overviews(): Known<Overview>[] {
    return [...this.byDesign.values()].flatMap(({ overview }) => overview ?? []);
  }

  landmarks(): Known<Landmarks>[] {
    return [...this.byDesign.values()].flatMap(({ landmarks }) => landmarks ?? []);
  }

  summaries(): DesignSummary[] {
    return [...this.byDesign.values()].flatMap(({ summary }) => summary ?? []);
  }

  processes(): ProcessCount {
    const counts = [...this.byDesign.values()].map(({ processes }) => processes);
    const sum = (part: keyof ProcessCount) => counts.reduce((total, count) => total + count[part], 0);
    return { total: sum("total"), analysed: sum("analysed") };
  }
}

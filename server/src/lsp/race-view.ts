// The data behind the extension's race view, which follows its race through edits.
import type { RaceDetails } from "../diagnostics/rules/finding";
import type { ReportedFinding } from "../pipeline/report";
import { capitalise, conditionOf, conditionsOfPairs } from "../pipeline/wording";
import { remediesOf } from "./code-actions";
import { hunksOf } from "./fix-preview";
import type { Knowledge, Known } from "./knowledge";
import type { RaceAnswer, RaceView } from "./protocol";
import { fateOf, type Sighting, sightingOf, successorOf } from "./race-fate";
import { raceLabels } from "./race-labels";

function viewOf(knowledge: Knowledge, known: Known<ReportedFinding>, race: RaceDetails): RaceView {
  const { documents } = knowledge;
  const { key: id, rule, message, fixes, whyNoFix, witness } = known.value;
  const { design, then } = known;
  const { words, predicate } = conditionOf(race);
  const whole = knowledge.showing(id)?.value ?? known.value;
  const racers = [...race.processes, ...(whole.pairs ?? []).flatMap((pair) => pair.race?.processes ?? [])];
  const { trace, variables } = race;
  const meeting = trace && { deltaCount: trace.deltaCount, processes: racers.map(({ name }) => name), variables };
  return {
    id,
    rule,
    design: knowledge.designOf(design),
    message,
    variables,
    processes: racers
      .filter((racer, index) => index === racers.findIndex(({ name }) => name === racer.name))
      .map(({ name, definition }) => ({ name, location: documents.location(definition, then) })),
    pairs: whole.pairs && conditionsOfPairs(whole),
    condition: capitalise(words) + (predicate === undefined ? "." : ""),
    predicate,
    exactlyWhen: race.exactlyWhen,
    trace: trace && {
      ...trace,
      inputs: trace.inputs ?? [],
      orders: trace.orders.map((order) => ({
        ...order,
        steps: order.steps.map(({ span, ...step }) => ({ ...step, location: span && documents.location(span, then) })),
      })),
    },
    fixes: remediesOf(known, documents).map(({ edits, ...fix }) => ({ ...fix, hunks: hunksOf(edits, documents) })),
    isSeekingFixes: rule === "race" && !fixes,
    whyNoFix,
    waveforms: witness && meeting && { kind: "waveforms", design, witness, meeting },
  };
}

export class RaceViews {
  /** Of the races that views have asked for, by key. */
  private readonly sightings = new Map<string, Sighting>();

  constructor(private readonly knowledge: Knowledge) {}

  /** The finding with this key, or what has taken its place. */
  find(id: string): Known<ReportedFinding> | undefined {
    const sighting = this.sightings.get(id);
    return this.knowledge.finding(id) ?? (sighting && successorOf(this.knowledge, sighting));
  }

  /** `among` are the races that the same lens stands for. */
  answer(id: string, among: readonly string[], isSettled: boolean): RaceAnswer {
    const { knowledge } = this;
    const found = [...new Set([...among, id].flatMap((each) => this.find(each)?.value.key ?? []))];
    const races = found.flatMap((key) => {
      const known = knowledge.finding(key)!;
      return known.value.race ? { known, race: known.value.race } : [];
    });
    const labels = raceLabels(races.map(({ race }) => race));
    const listed = races.map(({ known }, index) => ({ id: known.value.key, label: labels[index]! }));
    const shown = races.find(({ known }) => known.value.key === this.find(id)?.value.key);
    const sighting = this.sightings.get(id);
    for (const { known, race } of races) {
      // What is known of an unsettled analysis may still be that of an older text.
      if (isSettled || !this.sightings.has(known.value.key))
        this.sightings.set(known.value.key, sightingOf(knowledge, race, known.design));
    }
    if (shown) return { among: listed, race: viewOf(knowledge, shown.known, shown.race) };
    if (!isSettled) return { among: listed, fate: { kind: "unknown", reason: "The analysis has not finished." } };
    const unseen = { kind: "unknown", reason: "The present analysis has never seen it." } as const;
    return { among: listed, fate: sighting ? fateOf(knowledge, sighting) : unseen };
  }
}

// Gathers the misuses of memory and of iterators past which a design's runs have gone on.
import type { Misuse } from "../../execution/sanitizer/faults";
import { placeOfMisuse } from "../../execution/sanitizer/wording";
import type { Design } from "../../kernel/elaboration/design";
import type { Ending } from "../../kernel/ending";
import { violationOf } from "../iterators/violation";
import type { Occurrence, Outcomes } from "./outcomes";
import { DEFAULT_SCHEDULE, type Schedule } from "./schedule";
import { type Witness, WITNESS_VERSION } from "./witness";

export type FoundMisuse = Occurrence & { readonly misuse: Misuse };

/** Each costs a run. */
const MOST_LEADS = 8;

const foundAt = (misuse: Misuse, occurrence: Occurrence): FoundMisuse => ({
  ...occurrence,
  witness: { ...occurrence.witness, endsAt: placeOfMisuse(misuse) },
  misuse,
});

/** The misuse at which a replay was ended. */
export const misuseOf = (ending: Ending | undefined): Misuse | undefined =>
  ending?.kind === "fault" && ending.fault === "memory" && "detail" in ending ? (ending.detail as Misuse) : undefined;

/** For the witness of a run that ends so, if it does only where memory and iterators are checked. */
export function endOf(ending: Ending | undefined): Witness["endsAt"] {
  const site = violationOf(ending)?.used.site;
  const misuse = site ? { rule: "iterator", used: { site } } : misuseOf(ending);
  return misuse && placeOfMisuse(misuse);
}

export function occurrenceInElaboration({ open, simulation, machine }: Design): Occurrence {
  const module = open && { module: open.moduleClass.type.name, environment: open.hasEnvironment };
  const assumed = machine.unknown.calls.size > 0 ? { assumed: machine.unknown.assumed } : {};
  const witness = { version: WITNESS_VERSION, schedule: DEFAULT_SCHEDULE, ...assumed, ...module } as const;
  return { witness, isDefault: true, time: simulation.timeText };
}

/** Without `outcomes`, those of an elaboration that has failed. */
export const misusesIn = (design: Design, outcomes: Outcomes | undefined): readonly FoundMisuse[] =>
  outcomes?.misuses ??
  (design.machine.sanitizer?.misuses ?? []).map((misuse) => foundAt(misuse, occurrenceInElaboration(design)));

/** Whether anything may come of it later in the run. An unwritten value is zero here, as it often is in a native build. */
export const spoilsRun = ({ rule, isInDoubt }: Misuse): boolean => rule !== "uninitialised-read" && !isInDoubt;

export class MisuseLog {
  readonly found: FoundMisuse[] = [];
  /** By its identity, an order that the search was trying when it came upon a misuse. */
  private readonly leads = new Map<string, Schedule>();

  constructor(private readonly design: Design) {
    design.machine.sanitizer?.sighted.clear();
  }

  /** Those of one whole run. */
  add(misuses: readonly Misuse[], occurrence: () => Occurrence): void {
    for (const misuse of misuses) if (!this.has(misuse.identity)) this.found.push(foundAt(misuse, occurrence()));
  }

  /** The search has tried an order, and has taken it back. */
  tried(schedule: () => Schedule): void {
    const sighted = this.design.machine.sanitizer?.sighted;
    if (!sighted?.size) return;
    for (const identity of sighted) if (!this.leads.has(identity)) this.leads.set(identity, schedule());
    sighted.clear();
  }

  /** The orders that a whole run has yet to take, to give its misuse a witness. */
  *openLeads(): Generator<Schedule> {
    let count = 0;
    for (const [identity, schedule] of [...this.leads]) if (!this.has(identity) && count++ < MOST_LEADS) yield schedule;
  }

  private has(identity: string): boolean {
    return this.found.some(({ misuse }) => misuse.identity === identity);
  }
}

// Keeps the books of `acquire` and `release`, to tell who holds the payloads that never go back to their manager.
import { groupBy } from "../../../base/groups";
import type { Site } from "../../../ir/ir";
import type { Deed } from "../breach";
import type { RunRecord } from "../run-record";
import type { Attributes } from "./attributes";
import type { Payload } from "./transaction";

/** The references to one payload that one place has taken, and that nobody has given up. */
export interface Reference {
  readonly site: Site | undefined;
  readonly count: number;
  /** The earliest of them, and its number among all that were ever taken. */
  readonly deed: Deed;
  readonly serial: number;
  /** How many transactions the payload had finished by then. */
  readonly uses: number;
}

/** How a run has ended: with nothing left to do, at the program's limit of time, or with inputs or a budget of ours. */
export type RunEnd = "idle" | "limit" | "cut";

/** How many lost references it takes, where none was ever released. A holder that keeps its latest few has no leak. */
const LEAST_LOST: Record<RunEnd, number> = { idle: 2, limit: 3, cut: 16 };

/** What has come of the references that one place has taken. */
interface Returns {
  /** Of the latest that has been given up. */
  serial: number;
  /** One was given up only after a later transaction had begun, as by a module that keeps the latest few payloads. */
  isLate: boolean;
}

export class References {
  taken = 0;
  private readonly returned = new Map<Site | undefined, Returns>();

  constructor(
    private readonly record: RunRecord,
    private readonly attributes: Attributes,
  ) {}

  acquiring(payload: Payload): void {
    const { journal, site } = this.record.machine;
    journal.set(this, "taken", this.taken + 1);
    const { references, transaction } = payload;
    const uses = transaction ? transaction.ordinal - (transaction.isOver ? 0 : 1) : 0;
    const known = references.find((each) => each.site === site);
    const reference = known
      ? { ...known, count: known.count + 1 }
      : { site, count: 1, deed: this.record.deed(), serial: this.taken, uses };
    journal.set(
      payload,
      "references",
      known ? references.with(references.indexOf(known), reference) : [...references, reference],
    );
  }

  /** `begun` is how many transactions have. */
  releasing(payload: Payload, begun: number): void {
    const { record } = this;
    const { journal, site } = record.machine;
    const { references, transaction } = payload;
    const isLast = this.attributes.number(payload.address, "reference_count") === 1;
    // The library's adapter lends a manager to a payload that has none, for the length of one call.
    if (isLast && transaction?.outset.references !== undefined && !transaction.isOver)
      record.change(transaction, "freed", record.deed());
    // A class most often releases what it has acquired itself. Otherwise the reference was handed to it with the payload.
    const own = references.findLast((each) => each.site?.owner.owner === site?.owner.owner);
    const given = own ?? references[0];
    if (!given) return;
    const latest = this.latestReturned(given.site);
    if (given.count === 1 && latest.serial < given.serial) journal.set(latest, "serial", given.serial);
    if (transaction?.isOver && transaction.endedAfter < begun) journal.set(latest, "isLate", true);
    const left = given.count > 1 ? [{ ...given, count: given.count - 1 }] : [];
    journal.set(payload, "references", isLast ? [] : references.toSpliced(references.indexOf(given), 1, ...left));
  }

  reportLeaks(payloads: Iterable<Payload>, end: RunEnd): void {
    const isIdle = end === "idle";
    const { now } = this.record.simulation;
    const held = [...payloads].flatMap(({ transaction, references }) => {
      const isSettled = transaction?.isOver && !transaction.isFaulty;
      return isSettled ? references.map((reference) => ({ ...reference, transaction })) : [];
    });
    const old = held.filter(({ deed }) => isIdle || Number(deed.time) < Number(now) / 2);
    const bySite = groupBy(
      old.sort((a, b) => a.serial - b.serial),
      ({ site }) => site,
    );
    for (const [site, all] of bySite) {
      // An initiator that holds on to its payloads, and sends them again and again, needs no more of them.
      const lost = all.filter(({ count, uses, transaction }) => count > 1 || transaction.ordinal === uses + 1);
      const [first] = lost;
      if (!first) continue;
      const count = lost.reduce((sum, each) => sum + each.count, 0);
      const { serial, isLate } = this.latestReturned(site);
      const isOverdue = serial > first.serial || (serial > 0 && isIdle && !isLate);
      const least = isOverdue ? (isIdle ? 1 : 2) : serial > 0 ? Infinity : LEAST_LOST[end];
      if (count < least) continue;
      const sent = { text: "sends the first of them", deed: first.transaction.first.call.caller };
      const problem = { kind: "leak", payloads: lost.length } as const;
      this.record.report("tlm-payload-leak", problem, undefined, first.deed, [sent, first.transaction.last.latest]);
    }
  }

  private latestReturned(site: Site | undefined): Returns {
    let latest = this.returned.get(site);
    if (!latest) this.returned.set(site, (latest = { serial: 0, isLate: false }));
    return latest;
  }
}

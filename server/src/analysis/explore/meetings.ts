// Remembers which code has met which in a phase, and what came of it, so that the budget goes to what is new.
import type { IrFunction, Program } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import type { Both } from "./data-differences";
import type { Activation, ConflictPoint } from "./phase-recorder";
import type { Race } from "./race";

/** From the least to the most that is held against a pair of processes. */
const STANDINGS = ["unmet", "commuted", "harmless", "undecided", "racy"] as const;
export type Standing = (typeof STANDINGS)[number];

/** How often one kind of meeting has come up, and the steps spent on looking into it. */
interface Tally {
  count: number;
  spent: number;
}

/** So often each kind of meeting is looked into before it counts as a repeat. */
const FIRST_MEETINGS = 2;

/**
 * The less a meeting can be expected to show, the sooner it is passed over. Each limit is a multiple of the allowance for
 * repeats: `all` bounds what has been spent on every kind together, and `own` what has been spent on this kind.
 */
const LIMITS = {
  /** Most races show the first time that their code meets, so only a design of very many kinds may lose one of these. */
  first: { all: 8, own: Infinity },
  /** A repeat in a phase that runs new code, which may well go differently. One kind may have half. */
  novel: { all: 4, own: 2 },
  /** The 4th, 16th, 64th and so on, which sample a long run at little cost. */
  sampled: { all: 2, own: Infinity },
  /** Any other repeat. One kind may have half, so that a busy pair leaves something for a rare one. */
  repeat: { all: 1, own: 1 / 2 },
};

const isPowerOfFour = (count: number): boolean => Number.isInteger(Math.log2(count) / 2);

/** Alike for all instances of a module. */
const codeOf = ({ entry, site }: Process): string => `${entry.id}@${entry.library ? (site?.id ?? 0) : 0}`;
const unordered = (a: string, b: string): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export class Meetings {
  private readonly tallies = new Map<string, Tally>();
  private readonly reported = new Map<string, Race>();
  /** The functions of the processes in those. */
  private readonly racing = new Set<IrFunction>();
  private readonly standings = new Map<string, Standing>();
  private spent = 0;

  /** `allowance` is for looking again into meetings of a kind that has been seen. */
  constructor(
    private readonly program: Program,
    private readonly allowance: number,
  ) {}

  /** Alike for meetings of the same code at the same accesses. */
  kindOf([a, b]: Both<Activation>, conflictPoints: readonly ConflictPoint[]): string {
    const accesses = conflictPoints.map(({ sites }) =>
      unordered(`${codeOf(a.process)}:${sites[0]}`, `${codeOf(b.process)}:${sites[1]}`),
    );
    return accesses.sort().join();
  }

  /** Counts a meeting, and says whether to look into it: always while the allowance lasts, then ever more seldom. */
  admits(kind: string, isNovel: boolean): boolean {
    let tally = this.tallies.get(kind);
    if (!tally) this.tallies.set(kind, (tally = { count: 0, spent: 0 }));
    const { allowance, spent } = this;
    const own = tally.spent;
    const isWithin = (limit: (typeof LIMITS)["first"]) => spent < limit.all * allowance && own < limit.own * allowance;
    if (++tally.count <= FIRST_MEETINGS) return isWithin(LIMITS.first);
    return (
      (isNovel && isWithin(LIMITS.novel)) ||
      isWithin(LIMITS.repeat) ||
      (isPowerOfFour(tally.count) && isWithin(LIMITS.sampled))
    );
  }

  charge(kind: string, cost: number): void {
    const tally = this.tallies.get(kind);
    if (tally) tally.spent += cost;
    this.spent += cost;
  }

  /** The race that has been reported for this code: at these accesses, or in these segments on the same variable. */
  raceOver(activations: Both<Activation>, conflictPoints: readonly ConflictPoint[]): Race | undefined {
    if (!activations.every(({ process }) => this.racing.has(process.entry))) return undefined;
    return conflictPoints.flatMap((conflictPoint) =>
      this.keysOf(activations, conflictPoint).flatMap((key) => this.reported.get(key) ?? []),
    )[0];
  }

  report(race: Race, activations: Both<Activation>, conflictPoints: readonly ConflictPoint[]): void {
    for (const { process } of activations) this.racing.add(process.entry);
    const sites = new Set(race.orders.flat().map(({ site }) => site?.id ?? 0));
    const decisive = conflictPoints.filter((conflictPoint) => conflictPoint.sites.every((site) => sites.has(site)));
    for (const conflictPoint of decisive.length > 0 ? decisive : conflictPoints) {
      for (const key of this.keysOf(activations, conflictPoint)) this.reported.set(key, race);
    }
  }

  /** Adds to a race the accesses to its variables that its own two orders did not reach. */
  widen(race: Race, activations: Both<Activation>, conflictPoints: readonly ConflictPoint[]): void {
    for (const [index, { process }] of activations.entries()) {
      const side = race.sides.find((each) => each.process === process.name);
      for (const { sites } of side ? conflictPoints : []) {
        const site = sites[index] ? this.program.siteById(sites[index]) : undefined;
        const known = [...side!.actions.map((action) => action.site), ...side!.laterAccesses];
        if (site?.name && !known.includes(site) && known.some((each) => each?.name === site.name))
          side!.laterAccesses.push(site);
      }
    }
  }

  judge([a, b]: Both<Activation>, standing: Standing): void {
    this.judgeNamed(a.process.name, b.process.name, standing);
  }

  judgeNamed(a: string, b: string, standing: Standing): void {
    const key = unordered(a, b);
    if (STANDINGS.indexOf(standing) > STANDINGS.indexOf(this.standings.get(key) ?? "unmet"))
      this.standings.set(key, standing);
  }

  standing(a: string, b: string): Standing {
    return this.standings.get(unordered(a, b)) ?? "unmet";
  }

  private keysOf([a, b]: Both<Activation>, { sites }: ConflictPoint): string[] {
    const access = ({ process }: Activation, site: number) => `${codeOf(process)}:${site}`;
    const variable = ({ process, from }: Activation, site: number) =>
      `${codeOf(process)}/${from}/${(site !== 0 && this.program.siteById(site)?.name) || site}`;
    return [
      unordered(access(a, sites[0]), access(b, sites[1])),
      unordered(variable(a, sites[0]), variable(b, sites[1])),
    ];
  }
}

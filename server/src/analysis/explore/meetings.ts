// Remembers which code has met which in a phase, and what came of it, so that the budget goes to what is new.
import type { Program } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import type { Both } from "./data-differences";
import type { Activation, Contest } from "./phase-recorder";
import type { Race } from "./race";

/** From the least to the most that is held against a pair of processes. */
const STANDINGS = ["unmet", "commuted", "harmless", "undecided", "racy"] as const;
export type Standing = (typeof STANDINGS)[number];

/** Work of one kind that comes up again and again. */
interface Habit {
  count: number;
  spent: number;
}

/** So often each kind of meeting is looked into, whatever it costs. */
const ALWAYS = 2;

/** Alike for all instances of a module. */
const codeOf = ({ entry, site }: Process): string => `${entry.id}@${entry.library ? (site?.id ?? 0) : 0}`;
const unordered = (a: string, b: string): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export class Meetings {
  private readonly habits = new Map<string, Habit>();
  private readonly reported = new Map<string, Race>();
  private readonly standings = new Map<string, Standing>();
  private spent = 0;

  /** `allowance` is for looking again into meetings of a kind that has been seen. */
  constructor(
    private readonly program: Program,
    private readonly allowance: number,
  ) {}

  /** Alike for meetings of the same code at the same accesses. */
  kindOf([a, b]: Both<Activation>, contests: readonly Contest[]): string {
    const accesses = contests.map(({ sites }) =>
      unordered(`${codeOf(a.process)}:${sites[0]}`, `${codeOf(b.process)}:${sites[1]}`),
    );
    return accesses.sort().join();
  }

  /** Counts a meeting, and says whether to look into it: always while the allowance lasts, then ever more seldom. */
  admits(kind: string, isNovel: boolean): boolean {
    let habit = this.habits.get(kind);
    if (!habit) this.habits.set(kind, (habit = { count: 0, spent: 0 }));
    if (++habit.count <= ALWAYS) return this.spent < 8 * this.allowance;
    if (isNovel && this.spent < 4 * this.allowance && habit.spent < 2 * this.allowance) return true;
    if (this.spent < this.allowance && habit.spent < this.allowance / 2) return true;
    return Number.isInteger(Math.log2(habit.count) / 2) && this.spent < 2 * this.allowance;
  }

  charge(kind: string, cost: number): void {
    const habit = this.habits.get(kind);
    if (habit) habit.spent += cost;
    this.spent += cost;
  }

  /** The race that has been reported for this code: at these accesses, or in these segments on the same variable. */
  raceOver(activations: Both<Activation>, contests: readonly Contest[]): Race | undefined {
    if (this.reported.size === 0) return undefined;
    return contests.flatMap((contest) =>
      this.keysOf(activations, contest).flatMap((key) => this.reported.get(key) ?? []),
    )[0];
  }

  report(race: Race, activations: Both<Activation>, contests: readonly Contest[]): void {
    const sites = new Set(race.orders.flat().map(({ site }) => site?.id ?? 0));
    const decisive = contests.filter((contest) => contest.sites.every((site) => sites.has(site)));
    for (const contest of decisive.length > 0 ? decisive : contests) {
      for (const key of this.keysOf(activations, contest)) this.reported.set(key, race);
    }
  }

  /** Adds to a race the accesses to its variables that its own two orders did not reach. */
  widen(race: Race, activations: Both<Activation>, contests: readonly Contest[]): void {
    for (const [index, { process }] of activations.entries()) {
      const side = race.sides.find((each) => each.process === process.name);
      for (const { sites } of side ? contests : []) {
        const site = sites[index] ? this.program.siteById(sites[index]) : undefined;
        const known = [...side!.deeds.map((deed) => deed.site), ...side!.laterAccesses];
        if (site?.name && !known.includes(site) && known.some((each) => each?.name === site.name))
          side!.laterAccesses.push(site);
      }
    }
  }

  judge([a, b]: Both<Activation>, standing: Standing): void {
    const key = unordered(a.process.name, b.process.name);
    if (STANDINGS.indexOf(standing) > STANDINGS.indexOf(this.standings.get(key) ?? "unmet"))
      this.standings.set(key, standing);
  }

  standing(a: string, b: string): Standing {
    return this.standings.get(unordered(a, b)) ?? "unmet";
  }

  private keysOf([a, b]: Both<Activation>, { sites }: Contest): string[] {
    const access = ({ process }: Activation, site: number) => `${codeOf(process)}:${site}`;
    const variable = ({ process, from }: Activation, site: number) =>
      `${codeOf(process)}/${from}/${(site !== 0 && this.program.siteById(site)?.name) || site}`;
    return [
      unordered(access(a, sites[0]), access(b, sites[1])),
      unordered(variable(a, sites[0]), variable(b, sites[1])),
    ];
  }
}

// Checks one function alone: tries its paths, and keeps the faults that rest on nothing that we merely guessed.
import type { IrFunction, Site } from "../../../ir/ir";
import type { Solver } from "../../../execution/symbolic/solver/solver";
import { type Term, TermTable } from "../../../execution/symbolic/terms/term";
import type { Violation } from "../violation";
import { PathEnvironment } from "./environment";
import { type Decision, Path } from "./path";
import type { CallGraph } from "./call-graph";

/** In instructions. Every way out of every branch of a function of a few hundred lines is taken well within this. */
const STEPS_FOR_A_FUNCTION = 4_000;
/** Paths in a row that take no new way out of any branch, after which the search gives up. */
const PATIENCE = 10;
/** For one fault. Where the solver rules out the shortest paths to it, it rules out the others too. */
const MOST_QUESTIONS = 2;

/** One path to a fault. */
interface Sighting {
  readonly violation: Violation;
  readonly claims: readonly Term[];
  readonly decisions: readonly Decision[];
  /** How many of the decisions came before the change that set the fault up. */
  readonly before: number;
  /** The fault follows from the last decision, which was an `if`. */
  readonly followsTest: boolean;
}

/** Whether, whichever way each decision goes, one of the lists goes that way. */
function coversAllWays(ways: readonly (readonly Decision[])[]): boolean {
  if (ways.some((way) => way.length === 0)) return true;
  const after = (place: object, outcome: boolean) =>
    ways.filter(([first]) => first!.place === place && first!.outcome === outcome).map((way) => way.slice(1));
  const places = new Set(ways.map(([first]) => first!.place));
  return [...places].some((place) => coversAllWays(after(place, true)) && coversAllWays(after(place, false)));
}

class Search {
  /** By the site of the use. */
  readonly sightings = new Map<Site, Sighting[]>();
  holdsAcrossWait = false;
  steps = 0;
  private readonly passed = new Set<Site | undefined>();
  private stalePaths = 0;
  private readonly table = new TermTable();
  /** How often each way out of a place has been taken: not, and taken. */
  private readonly taken = new Map<object, [number, number]>();
  private readonly untried: (readonly Pick<Decision, "place" | "outcome">[])[] = [[]];

  constructor(root: IrFunction, callGraph: CallGraph) {
    while (this.steps < STEPS_FOR_A_FUNCTION && this.untried.length > 0 && this.stalePaths++ < PATIENCE) {
      const path = this.nextPath();
      const observer = {
        passed: (site: Site | undefined) => void this.passed.add(site),
        heldAcrossWait: () => void (this.holdsAcrossWait = true),
        failed: (violation: Violation, before: number, followsTest: boolean) => {
          const { site } = violation.used;
          const sighting = { violation, claims: path.claims, decisions: path.decisions, before, followsTest };
          if (site) this.sightings.set(site, [...(this.sightings.get(site) ?? []), sighting]);
        },
      };
      this.steps += new PathEnvironment(path, root, callGraph, observer).run();
    }
  }

  /** Those that no unstated precondition or invariant is likely to rule out. */
  credible(site: Site, sightings: readonly Sighting[]): Sighting[] {
    const guesses = ({ decisions, before }: Sighting) => decisions.slice(before).filter(({ isVague }) => isVague);
    return sightings.filter((sighting) => {
      const { violation, decisions, before } = sighting;
      const { kind } = violation.problem;
      if (decisions.length === 0) return true;
      // A path that gets past the site may be among the untried.
      const isSettled = this.untried.length === 0 || decisions.every(({ isVague }) => !isVague);
      const alwaysFails = isSettled && !this.passed.has(site);
      if (kind === "foreign" || kind === "unrelated") return alwaysFails || guesses(sighting).length === 0;
      if (kind === "invalidated" || kind === "dangling") {
        // What decides the change and what decides the use may exclude each other in a way that we did not follow.
        const alike = sightings.filter((each) => each.violation.problem.kind === kind);
        return before === 0 || guesses(sighting).length === 0 || coversAllWays(alike.map(guesses));
      }
      // That a loop may run zero times, or a search find nothing, is for the caller to rule out.
      return alwaysFails || (kind !== "singular" && sighting.followsTest);
    });
  }

  /** Goes first where the fewest paths have gone. */
  private nextPath(): Path {
    const { untried } = this;
    const rarity = untried.map((way) =>
      way.length > 0 ? this.countsAt(way.at(-1)!.place)[Number(way.at(-1)!.outcome)]! : 0,
    );
    const [start] = untried.splice(rarity.indexOf(Math.min(...rarity)), 1);
    return new Path(this.table, (place, decisions) => {
      const counts = this.countsAt(place);
      const outcome = start![decisions.length]?.outcome ?? counts[1] <= counts[0];
      if (decisions.length >= start!.length) untried.push([...decisions, { place, outcome: !outcome }]);
      if (decisions.length >= start!.length - 1 && counts[outcome ? 1 : 0]++ === 0) this.stalePaths = 0;
      return outcome;
    });
  }

  private countsAt(place: object): [number, number] {
    if (!this.taken.has(place)) this.taken.set(place, [0, 0]);
    return this.taken.get(place)!;
  }
}

export interface Verdict {
  /** At most one for each site. */
  readonly violations: readonly Violation[];
  /** It uses an iterator or a reference after a wait, during which another process could change the container. */
  readonly holdsAcrossWait: boolean;
  /** What it took to find. */
  readonly steps: number;
}

export async function checkFunction(root: IrFunction, callGraph: CallGraph, solver: Solver): Promise<Verdict> {
  const search = new Search(root, callGraph);
  const violations: Violation[] = [];
  for (const [site, sightings] of search.sightings) {
    const shortest = search.credible(site, sightings).sort((a, b) => a.decisions.length - b.decisions.length);
    for (const { violation, claims, decisions } of shortest.slice(0, MOST_QUESTIONS)) {
      if (decisions.length > 0 && (await solver.check(claims)).verdict !== "possible") continue;
      violations.push(violation);
      break;
    }
  }
  return { violations, holdsAcrossWait: search.holdsAcrossWait, steps: search.steps };
}

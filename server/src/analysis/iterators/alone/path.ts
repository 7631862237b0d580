// One way through a function: the decisions taken so far, and what follows from them.
import type { Site } from "../../../ir/ir";
import { less } from "../../../execution/symbolic/terms/comparison";
import { not } from "../../../execution/symbolic/terms/logic";
import { isConstant, subterms, type Term, type TermTable } from "../../../execution/symbolic/terms/term";
import { Relations } from "./relations";

export interface Decision {
  /** Stands for the place at which it was taken. */
  readonly place: object;
  readonly outcome: boolean;
  /** It rests on a value that we did not follow, and that may well be tied to some other. */
  readonly isVague: boolean;
}

/** Picks the outcome of each decision. */
export type Guide = (place: object, taken: readonly Decision[]) => boolean;

/** Thrown where a path has nothing more to show. */
export const PATH_ENDS = new Error("the path ends");

/** More elements than this the library model does not hold. It keeps sums of sizes from wrapping. */
const LARGEST_SIZE = 2 ** 30;
const INPUT = "input";

export class Path {
  /** Together they are the path's condition. */
  readonly claims: Term[] = [];
  readonly decisions: Decision[] = [];
  /** The user's code that is running. */
  site: Site | undefined;
  /** The calls under way, outermost first; undefined for the function that the path starts in. */
  readonly callers: (Site | undefined)[] = [];
  /** How often it has let other processes run. */
  waits = 0;
  private readonly relations = new Relations();
  private unknowns = 0;
  /** What the last decision says, where that was the condition of an `if`. */
  private lastTest: Term | undefined;

  constructor(
    readonly table: TermTable,
    private readonly guide: Guide,
  ) {}

  arriveAt(site: Site | undefined): void {
    if (site) this.site = site;
  }

  /** An address, a size or a position. */
  number(value: number): Term {
    return this.table.constant(value, 64);
  }

  /** A value that a caller is free to choose. */
  input(width: number): Term {
    return this.table.variable({ key: `${INPUT} ${this.unknowns++}`, width, reading: "signed" });
  }

  /** A value that we did not follow. */
  vague(width: number): Term {
    return this.table.variable({ key: `vague ${this.unknowns++}`, width, reading: "signed" });
  }

  isVague(term: Term): boolean {
    return subterms([term]).some(({ op, name }) => (op === "variable" || op === "opaque") && !name.startsWith(INPUT));
  }

  /** Takes the term for a size. */
  bounded(size: Term): Term {
    this.assume(this.atMost(this.number(0), size));
    this.claims.push(less(size, this.number(LARGEST_SIZE), true));
    return size;
  }

  below(a: Term, b: Term): Term {
    return less(a, b, true);
  }

  atMost(a: Term, b: Term): Term {
    return not(less(b, a, true));
  }

  /** Ends the path where the claim cannot hold. */
  assume(claim: Term): void {
    const truth = this.relations.truthOf(claim);
    if (truth === false) throw PATH_ENDS;
    if (truth === undefined) this.relations.assume(claim);
    if (!isConstant(claim)) this.claims.push(claim);
  }

  implies(claim: Term): boolean {
    const holds = this.relations.truthOf(claim) === true;
    if (holds && !isConstant(claim)) this.claims.push(claim);
    return holds;
  }

  /** Whether the author has just tested for the very case in which the claim fails, and so thought it possible. */
  lastTestRulesOut(claim: Term): boolean {
    const alone = new Relations();
    if (this.lastTest) alone.assume(this.lastTest);
    return !isConstant(claim) && alone.truthOf(claim) === false;
  }

  /** Whether the claim holds; where it may or may not, the path takes one of the two ways. */
  decide(claim: Term, place: object, isTest = false): boolean {
    let outcome = this.relations.truthOf(claim);
    if (outcome === undefined) {
      outcome = this.guide(place, this.decisions);
      this.decisions.push({ place, outcome, isVague: this.isVague(claim) });
      this.lastTest = isTest ? (outcome ? claim : not(claim)) : undefined;
    }
    this.assume(outcome ? claim : not(claim));
    return outcome;
  }
}

// Bounds the work of checking many programs that link one large library, each of which elaborates it anew.
import type { DesignSources } from "../project/design-sources";
import type { UnitParser } from "../frontend/syntax/unit-parser";

/** A unit of work is one call of `checkCancelled`, which comes every 0.3 ms in elaboration and every 3 ms in a search. */
const DEFAULT_WORK = 48_000;
/** Declaring this many characters of source into a program costs about as much. */
const CHARACTERS_PER_UNIT = 3000;
/** A design that shares less than this with others is not counted, and is always checked. */
const LARGE_SHARE = 400_000;
const FEW_DESIGNS = 8;
/** Programs that do not elaborate leave their code to the next, but not for ever. */
const MOST_TRIES = 3;

/** In characters. */
export const lengthOf = (parser: UnitParser, files: readonly string[]): number =>
  files.reduce((sum, file) => sum + (parser.text(file)?.length ?? 0), 0);

export class BatchBudget {
  private spent = 0;
  /** How many characters each design that counts has in common with others. */
  private readonly shares = new Map<DesignSources, number>();

  /** For each file, how many designs that had all their headers have been tried with it. */
  private readonly tries = new Map<string, number>();

  constructor(
    designs: readonly DesignSources[],
    private readonly parser: UnitParser,
    private readonly limit = DEFAULT_WORK,
  ) {
    const users = new Map<string, number>();
    for (const { files } of designs) for (const file of files) users.set(file, (users.get(file) ?? 0) + 1);
    for (const design of designs) {
      const share = lengthOf(
        parser,
        [...design.files].filter((file) => users.get(file) !== 1),
      );
      // A run was asked for by name.
      if (share >= LARGE_SHARE && !design.run) this.shares.set(design, share);
    }
  }

  counts(design: DesignSources): boolean {
    return this.shares.has(design);
  }

  /** Whether it may be the first to run a large body of code. Such a design is checked whole, whatever is left. */
  isFirstOfItsKind(design: DesignSources): boolean {
    const fresh = [...design.files].filter((file) => (this.tries.get(file) ?? 0) < MOST_TRIES);
    return lengthOf(this.parser, fresh) >= LARGE_SHARE / 2 && this.hasItsHeaders(design);
  }

  /** Of many programs, the first round gets a quarter: its units cost the most, and modules are still to be checked alone. */
  left(isFirstRound: boolean): number {
    return (isFirstRound && this.shares.size > FEW_DESIGNS ? this.limit / 4 : this.limit) - this.spent;
  }

  charge(design: DesignSources, work: number, elaborated: boolean): void {
    this.spent += work + (this.shares.get(design) ?? 0) / CHARACTERS_PER_UNIT;
    if (!this.hasItsHeaders(design)) return;
    for (const file of design.files) this.tries.set(file, elaborated ? MOST_TRIES : (this.tries.get(file) ?? 0) + 1);
  }

  private hasItsHeaders({ root, units }: DesignSources): boolean {
    const unit = units.find(({ path }) => path === root);
    return !!unit && this.parser.parse(root, unit.options).problems.every(({ kind }) => kind !== "missing-include");
  }
}

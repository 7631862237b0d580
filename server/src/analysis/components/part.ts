// One of the several components of a design, with all that ties it to the others.
import type { DesignPairs } from "../pairs/design-pairs";
import { Component } from "./component";
import { type Footprint, footprintOf, type Wiring } from "./footprint";

export class Part extends Component {
  footprint: Footprint;
  readonly wiring: Wiring;
  /** What its static pass took. */
  readonly work: number;
  /** It prints or reports, through state of the library's that others may use too. */
  readonly prints: boolean;
  /** It may change what the reports of others do. */
  readonly steersReports: boolean;
  /** It may delete what elaboration made, and the end of `sc_main` may come to that again. */
  readonly deletes: boolean;
  /** All else that it does goes through its footprint, so that it can be run without the others. */
  readonly runsAlone: boolean;

  /** `isMain`: it holds what `sc_main` does between its calls of `sc_start`. */
  constructor(
    pairs: DesignPairs,
    readonly isMain: boolean,
  ) {
    super(pairs);
    const { all, budget } = pairs.analysed;
    this.work = budget.spent;
    const summaries = all.flatMap(({ segments }) => segments).map(({ stretch }) => stretch.summary);
    ({ footprint: this.footprint, wiring: this.wiring } = footprintOf(pairs.analysed));
    this.prints = this.footprint.libraryWrites.length > 0 || summaries.some(({ prints }) => prints);
    this.steersReports = [...this.functions].some(({ tags }) => tags.includes("sets_report_actions"));
    this.deletes = pairs.analysed.analysis.intrinsics.deletesElaborated;
    this.runsAlone = all.every(({ gaps }) => gaps.length === 0) && summaries.every(({ isGlobal }) => !isGlobal);
  }

  override drives(signal: string): boolean {
    return !this.isMain && this.wiring.outputs.has(signal);
  }

  relocate(footprint: Footprint, analyse: () => DesignPairs): void {
    this.footprint = footprint;
    this.moveTo(analyse);
  }
}

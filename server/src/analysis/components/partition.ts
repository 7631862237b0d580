// Divides a design into components, and after an edit analyses again only those that the edit has touched.
//
// Each module's processes are analysed as if they were alone, with any values on the signals. That is right unless another
// writes what they touch. Those that do are joined and analysed together, until none does.
import { DisjointSets } from "../../base/graphs";
import { groupBy } from "../../base/groups";
import type { IrFunction } from "../../ir/ir";
import type { Design } from "../../kernel/elaboration/design";
import { Channel, type SimObject } from "../../kernel/model";
import { Budget, OverBudget } from "../effects/budget";
import { DesignView, type ProcessView } from "../effects/design-view";
import { DesignPairs, type PairOptions } from "../pairs/design-pairs";
import type { Scope } from "../pairs/processes";
import { sameFootprint, sharingState } from "./footprint";
import { Part } from "./part";
import { Relocation } from "./relocation";

/** A smaller design is analysed whole within a keystroke or two. */
const FEWEST_PROCESSES = 12;
/** A component of more than this share of the processes leaves too little to save. */
const LARGEST_SHARE = 3 / 4;

/** In the static pass's units, of which a plain module takes a thousand. One that takes more is a simulator by itself. */
const WORK_OF_A_PART = 100_000;
/** Modules that reach into each other are each analysed with all that they share, so finding that out must end early. */
const WASTED_WORK = 100_000;

type Group = Omit<Scope, "view">;

export interface PartitionOptions extends Pick<PairOptions, "poll" | "cache" | "spared" | "work"> {
  /** Told of the processes that are analysed afresh. */
  readonly onAnalysed: (processes: readonly string[]) => void;
}

/** A first guess, which saves rounds: modules that a socket, a FIFO or a bus connects share state. */
function firstGroups({ simulation: { hierarchy, bindings } }: Design, view: DesignView): ProcessView[][] {
  const sets = new DisjointSets<number | undefined>();
  const ownerOf = (object: SimObject) =>
    object.role === "module" || object instanceof Channel ? object : object.parent;
  for (const port of [...hierarchy.ports, ...hierarchy.exports]) {
    for (const channel of bindings.channelsOf(port))
      if (!(channel instanceof Channel && channel.signal)) sets.join(port.parent?.address, ownerOf(channel)?.address);
  }
  return [...groupBy(view.processes, ({ module }) => sets.find(module?.address)).values()];
}

/** The work on those that must be analysed again together. */
const wasteIn = (sets: readonly (readonly Part[])[]): number =>
  sets.flatMap((set) => (set.length > 1 ? set : [])).reduce((sum, { work }) => sum + work, 0);

export class Partition {
  /** Those that no edit has touched. Between them they share nothing. */
  private parts: readonly Part[] = [];
  /** Those that edits have touched since it was last complete. */
  private outdated: readonly Part[] = [];
  /** The addresses in `outdated` are those of another elaboration. */
  private isMoved = false;
  private isComplete = false;
  private hasFailed = false;
  private readonly byName: ReadonlyMap<string, ProcessView>;

  private constructor(
    readonly design: Design,
    readonly view: DesignView,
    private readonly guess: readonly (readonly ProcessView[])[],
    private readonly options: PartitionOptions,
  ) {
    this.byName = new Map(view.processes.map((each) => [each.process.name, each]));
  }

  /** Undefined for a design that is plainly not worth dividing. Make and use it while the design stands at its start. */
  static of(design: Design, options: PartitionOptions): Partition | undefined {
    if (!design.elaborated || design.open || design.simulation.processes.length < FEWEST_PROCESSES) return undefined;
    const view = new DesignView(design, { anyState: false, isArbitrary: undefined });
    const guess = firstGroups(design, view);
    const partition = new Partition(design, view, guess, options);
    return guess.some((processes) => partition.isTooLarge(processes)) ? undefined : partition;
  }

  get isUseful(): boolean {
    return !this.hasFailed;
  }

  /** In the order of their first processes; the same list until an edit changes it. Undefined where they are no use. */
  get(): readonly Part[] | undefined {
    if (!this.isComplete && !this.hasFailed) {
      const parts = this.completed();
      this.hasFailed = parts === undefined;
      this.isComplete = true;
      this.parts = parts ?? [];
      this.outdated = [];
    }
    return this.hasFailed ? undefined : this.parts;
  }

  forget(edited: readonly IrFunction[]): void {
    const isTouched = ({ functions }: Part) => edited.some((fn) => functions.has(fn));
    const touched = new Set(this.parts.filter(isTouched));
    if (touched.size === 0) return;
    this.outdated = [...this.outdated, ...touched];
    this.parts = this.parts.filter((part) => !touched.has(part));
    this.isComplete = false;
  }

  /** Takes over the parts of an earlier elaboration that have the same code and find the same state here. */
  inherit(earlier: Partition): boolean {
    const relocation = earlier.parts.length > 0 ? Relocation.between(earlier, this) : undefined;
    if (!relocation) return false;
    const isAlike = (name: string) => relocation.keepsProcess(earlier.byName.get(name)!, this.byName.get(name));
    this.parts = earlier.parts.filter((part) => {
      const footprint = !part.isMain && part.processes.every(isAlike) && relocation.carry(part.footprint);
      if (footprint) part.relocate(footprint, () => this.analyse(this.groupOf([part])));
      return footprint;
    });
    const kept = new Set(this.parts);
    this.outdated = [...earlier.outdated, ...earlier.parts.filter((part) => !kept.has(part))];
    this.isMoved = true;
    earlier.hasFailed = true;
    return true;
  }

  private completed(): Part[] | undefined {
    let parts = [...this.parts];
    let groups = this.groupsLeft();
    let allowance = WASTED_WORK;
    const budget = new Budget(this.view.processes.length, this.options.work, this.options.poll);
    while (groups.length > 0) {
      const fresh = this.analyseAll(groups, budget, allowance);
      if (!fresh) return undefined;
      const all = [...parts, ...fresh];
      const sets = this.touchTheSame(fresh) ? all.map((part) => [part]) : sharingState(all);
      parts = sets.flatMap((set) => (set.length === 1 ? set : []));
      groups = sets.flatMap((set) => (set.length === 1 ? [] : this.groupOf(set)));
      allowance -= wasteIn(sets);
      if (allowance < 0 || groups.some(({ processes }) => this.isTooLarge(processes))) return undefined;
    }
    this.isMoved = false;
    if (!this.driveTheSame(parts)) for (const part of parts) part.forgetChecks();
    const rank = ({ processes: [first] }: Part) => (first === undefined ? -1 : this.byName.get(first)!.process.id);
    return parts.sort((a, b) => rank(a) - rank(b));
  }

  private groupsLeft(): Group[] {
    const known = new Set(this.parts.flatMap(({ processes }) => processes));
    const groups = this.guess
      .map((processes) => ({ processes: processes.filter(({ process }) => !known.has(process.name)), hasMain: false }))
      .filter(({ processes }) => processes.length > 0);
    return this.parts.some(({ isMain }) => isMain) ? groups : [...groups, { processes: [], hasMain: true }];
  }

  /** Gives up as soon as it is plain that more than the `allowance` of work has been in vain. */
  private analyseAll(groups: readonly Group[], budget: Budget, allowance: number): Part[] | undefined {
    const fresh: Part[] = [];
    let nextLook = budget.spent + allowance;
    try {
      for (const group of groups) {
        const pairs = this.analyse(group, Math.min(WORK_OF_A_PART, this.options.work ?? Infinity));
        // One that may suspend or reset any other makes every wait uncertain.
        if (pairs.analysed.analysis.intrinsics.controlsProcesses) return undefined;
        fresh.push(new Part(pairs, group.hasMain));
        budget.spend(fresh.at(-1)!.work);
        if (budget.spent < nextLook) continue;
        if (wasteIn(sharingState(fresh)) > allowance) return undefined;
        nextLook = 2 * budget.spent;
      }
    } catch (error) {
      if (error instanceof OverBudget) return undefined;
      throw error;
    }
    return fresh;
  }

  /** Whether the new parts write just the signals that those which they replace did. */
  private driveTheSame(parts: readonly Part[]): boolean {
    const outputsOf = (all: readonly Part[]) => new Set(all.flatMap(({ wiring }) => [...wiring.outputs]));
    const [earlier, later] = [new Set(this.parts), new Set(parts)];
    const gone = outputsOf([...this.outdated, ...this.parts.filter((part) => !later.has(part))]);
    const come = outputsOf(parts.filter((part) => !earlier.has(part)));
    return gone.size === come.size && [...gone].every((signal) => come.has(signal));
  }

  /** Whether each has the footprint of an outdated one, which shared nothing with the rest. */
  private touchTheSame(fresh: readonly Part[]): boolean {
    const { outdated, isMoved } = this;
    if (isMoved || fresh.length !== outdated.length) return false;
    const before = new Map(outdated.map(({ processes, footprint }) => [processes[0], footprint]));
    return fresh.every(({ processes, footprint }) => {
      const earlier = before.get(processes[0]);
      return earlier !== undefined && sameFootprint(earlier, footprint);
    });
  }

  private groupOf(parts: readonly Part[]): Group {
    const processes = parts.flatMap((part) => part.processes).map((name) => this.byName.get(name)!);
    return {
      processes: processes.sort((a, b) => a.process.id - b.process.id),
      hasMain: parts.some(({ isMain }) => isMain),
    };
  }

  private isTooLarge(processes: readonly ProcessView[]): boolean {
    return processes.length > this.view.processes.length * LARGEST_SHARE;
  }

  private analyse({ processes, hasMain }: Group, work = this.options.work): DesignPairs {
    const { design, view, options } = this;
    const pairs = new DesignPairs(design, { ...options, work, part: { view, processes, hasMain } });
    if (processes.length > 0) options.onAnalysed(processes.map(({ name }) => name));
    return pairs;
  }
}

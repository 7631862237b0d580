// The processes of a design that race, and with whom.
import type { Design } from "../../kernel/elaboration/design";
import { functionOf } from "../../kernel/elaboration/objects";
import type { IrFunction } from "../../ir/ir";
import { Process } from "../../kernel/model";
import type { Finding, Racer } from "../rules/finding";

/** A process, in its races with certain others. */
export interface Side {
  /** Hierarchical. */
  readonly name: string;
  /** As short a name as tells it from those others. */
  readonly label: string;
  readonly kind: Racer["kind"];
  /** The user's function that it runs, where that is known. */
  readonly entry: IrFunction | undefined;
  readonly hasReset: boolean;
  readonly initializes: boolean;
  /** Its part in each of those races. One fix takes them all, since a mix of orders would be hard to follow. */
  readonly parts: readonly Racer[];
}

/** The instances of a template share their text too. */
export const haveOneBody = (a: Side, b: Side): boolean =>
  a.entry?.declaration !== undefined && a.entry.declaration.name === b.entry?.declaration?.name;

const shortName = (name: string): string => name.slice(name.lastIndexOf(".") + 1);

export class RaceGraph {
  /** Each in the kernel's order. */
  private readonly pairs: readonly (readonly [Racer, Racer])[];

  /** `entries` has the functions of the processes that are spawned later. */
  constructor(
    findings: readonly Finding[],
    private readonly design: Design,
    private readonly entries: ReadonlyMap<string, IrFunction | undefined>,
  ) {
    this.pairs = findings.flatMap(({ rule, race }) => (rule === "race" && race ? [race.processes] : []));
  }

  /** The process must race with one of `rivals`. */
  sideOf(name: string, rivals: readonly string[]): Side {
    const found = this.design.simulation.hierarchy.find(name);
    const process = found instanceof Process ? found : undefined;
    const parts = this.pairs
      .filter((pair) => pair.some((each) => rivals.includes(each.name)))
      .flatMap((pair) => pair.filter((each) => each.name === name));
    return {
      name,
      label: rivals.some((rival) => shortName(rival) === shortName(name)) ? name : shortName(name),
      kind: parts[0]!.kind,
      entry: process ? functionOf(process) : this.entries.get(name),
      hasReset: (process?.resets.length ?? 0) > 0,
      initializes: process?.initialize ?? false,
      parts,
    };
  }

  /** For each process that races with this one, directly or through others, its direct rivals. */
  groupOf(name: string): Map<string, string[]> {
    const group = new Map<string, string[]>([[name, []]]);
    for (const [member, rivals] of group) {
      for (const [a, b] of this.pairs) {
        const rival = a.name === member ? b.name : b.name === member ? a.name : undefined;
        if (rival === undefined || rivals.includes(rival)) continue;
        rivals.push(rival);
        if (!group.has(rival)) group.set(rival, []);
      }
    }
    return group;
  }

  /** Whether the kernel runs `a` before `b` where they first race. */
  goesFirst(a: string, b: string): boolean {
    return this.pairs.find((pair) => pair.every(({ name }) => name === a || name === b))?.[0].name === a;
  }
}

// Finds the segments that share state, by one sweep over all their effects in order of address.
import { QUIET } from "../../execution/memory";
import { leafAt, hasTag, memberTagged } from "../../ir/layout";
import type { ClassRole } from "../../model/roles";
import type { Meetings } from "./meetings";
import type { DesignView } from "../effects/design-view";
import { haveOneShape } from "../effects/effect";
import { isMadeUp } from "../effects/objects";
import type { Conflict, Effect, EffectKind, Pair } from "./model";
import { Naming } from "./naming";
import { areOfOneProcess, PairTable, type Ranks, type Row } from "./pair-table";
import type { AnalysedProcess, AnalysedSegment, Processes } from "./processes";

export interface AnalysedPair extends Pair {
  readonly segments: readonly [AnalysedSegment, AnalysedSegment];
}

/** For each kind that changes something, the kinds that can tell whether it came before them. */
const DISTURBS: Partial<Record<EffectKind, readonly EffectKind[]>> = {
  write: ["read", "write", "signal-write"],
  "signal-write": ["read", "write", "signal-write"],
  notify: ["wait", "schedule", "poll"],
  cancel: ["schedule", "poll"],
};

/** A lens or a message has no use for more. */
const MOST_CONFLICTS = 64;

/** One effect, with the ranks of all the segments that have it. */
interface Shape {
  readonly effect: Effect;
  readonly ranks: number[];
}

const KINDS_OF_CLASH = ["plain", "notPlain", "arbitrated"] as const;

function addAll(to: Ranks, from: Ranks): void {
  for (let word = 0; word < from.length; word++) to[word]! |= from[word]!;
}

/** Two effects whose ranges overlap may still touch different fields of the elements of an array. */
function interleave(a: Effect, b: Effect): boolean {
  if (!a.comb) return b.comb !== undefined && interleave(b, a);
  const { stride, size } = a.comb;
  if (b.comb && b.comb.stride % stride !== 0) return false;
  const offset = (((b.start - a.start) % stride) + stride) % stride;
  return offset >= size && offset + (b.comb?.size ?? b.end - b.start) <= stride;
}

const disturbs = (changing: Effect, other: Effect): boolean =>
  DISTURBS[changing.kind]!.includes(other.kind) && !interleave(changing, other);

/** Whether two effects of different processes do not commute by their nature alone. */
export const clash = (a: Effect, b: Effect): boolean =>
  a.start < b.end &&
  b.start < a.end &&
  ((a.kind in DISTURBS && disturbs(a, b)) || (b.kind in DISTURBS && disturbs(b, a)));

/** Effects that differ only in their sites are one shape, which keeps the sweep short. In order of address. */
function shapesOf(segments: readonly AnalysedSegment[]): Shape[] {
  const byStart = new Map<number, Shape[]>();
  segments.forEach(({ effects }, rank) => {
    for (const effect of effects) {
      const { kind, start } = effect;
      if (kind === "signal-read") continue;
      let here = byStart.get(start);
      if (!here) byStart.set(start, (here = []));
      const index = here.findIndex((each) => haveOneShape(each.effect, effect));
      const shape = here[index];
      if (!shape) here.push({ effect, ranks: [rank] });
      else {
        if (shape.ranks.at(-1) !== rank) shape.ranks.push(rank);
        if (!shape.effect.site) here[index] = { effect, ranks: shape.ranks };
      }
    }
  });
  return [...byStart].sort(([a], [b]) => a - b).flatMap(([, shapes]) => shapes);
}

class CandidatePair implements AnalysedPair {
  private knownConflicts: Conflict[] | undefined;

  constructor(
    private readonly candidates: Candidates,
    readonly segments: readonly [AnalysedSegment, AnalysedSegment],
    readonly isPlain: boolean,
  ) {}

  get conflicts(): readonly Conflict[] {
    return (this.knownConflicts ??= this.candidates.conflictsOf(...this.segments));
  }

  get apartBecause(): string | undefined {
    return this.candidates.meetings.whyApart(...this.segments);
  }
}

/** The components of a design share its view. */
const fifoBuffers = new WeakMap<DesignView, ReadonlySet<number>>();

export class Candidates {
  private readonly fifoBuffers: ReadonlySet<number>;
  private readonly shapes = new Map<AnalysedSegment, readonly Shape[]>();
  private readonly arbitration = new Map<number, boolean>();
  private readonly plainness = new Map<number, boolean>();

  constructor(
    private readonly processes: Processes,
    readonly meetings: Meetings,
  ) {
    const { design } = processes;
    this.fifoBuffers = fifoBuffers.get(design) ?? this.findFifoBuffers();
    fifoBuffers.set(design, this.fifoBuffers);
  }

  /** What each pair shares is worked out only on demand. */
  among(processes: readonly AnalysedProcess[], poll?: () => void): PairTable {
    const segments = processes.flatMap((process) => process.segments);
    const none = (): Ranks => new Uint32Array((segments.length + 31) >> 5);
    const rowOf = <Key>(rows: Map<Key, Row>, key: Key): Row => {
      const row = rows.get(key) ?? { plain: none(), notPlain: none(), arbitrated: none() };
      rows.set(key, row);
      return row;
    };
    const rowsOfShapes = new Map<Shape, Row>();
    const owners = new Map<Shape, Ranks>();
    const note = (shape: Shape, rival: Shape, address: number): void => {
      let ranks = owners.get(rival);
      if (!ranks) {
        owners.set(rival, (ranks = none()));
        for (const rank of rival.ranks) ranks[rank >> 5]! |= 1 << rank;
      }
      const row = rowOf(rowsOfShapes, shape);
      addAll(this.isPlain(address) ? row.plain : row.notPlain, ranks);
      if (this.isArbitrated(address)) addAll(row.arbitrated, ranks);
    };
    for (const [earlier, later] of this.clashes(shapesOf(segments), poll)) {
      const first = Math.min(earlier.ranks[0]!, later.ranks[0]!);
      const last = Math.max(earlier.ranks.at(-1)!, later.ranks.at(-1)!);
      if (areOfOneProcess(segments[first]!, segments[last]!)) continue;
      note(earlier, later, later.effect.start);
      note(later, earlier, later.effect.start);
    }

    const rows = new Map<number, Row>();
    for (const [{ ranks }, ofShape] of rowsOfShapes) {
      poll?.();
      for (const rank of ranks) {
        const row = rowOf(rows, rank);
        for (const kind of KINDS_OF_CLASH) addAll(row[kind], ofShape[kind]);
      }
    }
    return new PairTable(segments, rows, (two, isPlain) => new CandidatePair(this, two, isPlain));
  }

  conflictsOf(a: AnalysedSegment, b: AnalysedSegment): Conflict[] {
    const { design } = this.processes;
    const shapes = [...this.shapesIn(a), ...(a === b ? [] : this.shapesIn(b))].sort(
      (x, y) => x.effect.start - y.effect.start,
    );
    const ofA = new Set(this.shapesIn(a));
    const naming = new Naming(design, [a.process.module, b.process.module]);
    const conflicts: Conflict[] = [];
    for (const [earlier, later] of this.clashes(shapes)) {
      if (a !== b && ofA.has(earlier) === ofA.has(later)) continue;
      const effects = ofA.has(earlier)
        ? ([earlier.effect, later.effect] as const)
        : ([later.effect, earlier.effect] as const);
      const address = later.effect.start;
      const written = effects.find(({ site }) => site?.name)?.site?.name;
      const unnamed = () => this.unnamed(address);
      const conflict = {
        get variable() {
          return naming.describe(address) ?? design.objectAt(address)?.name ?? written ?? unnamed();
        },
        effects,
        isPlain: this.isPlain(address),
        arbitrated: this.isArbitrated(address),
      };
      if (conflicts.push(conflict) === MOST_CONFLICTS) break;
    }
    return conflicts;
  }

  /** What no variable leads to goes by how it is made. */
  private unnamed(address: number): string {
    const { objects } = this.processes.analysis;
    const object = objects.at(address);
    const local = objects.madeUpAt(address)?.local;
    if (local) return local.name ?? `a temporary ${object!.type?.name ?? "object"}`;
    if (!object?.type) return `a block of ${isMadeUp(address) || !object ? "" : `${object.size} `}bytes`;
    return `new ${object.type.name}${object.size > object.type.size ? "[]" : ""}`;
  }

  private findFifoBuffers(): Set<number> {
    const { design } = this.processes;
    const starts = new Set<number>();
    for (const address of design.addresses("objects")) {
      const fifo = this.enclosing(address, "fifo");
      const buffer = fifo && memberTagged(fifo.record, "elements");
      const block =
        buffer && design.objects.at(design.objects.machine.memory.pointer(fifo.start + buffer.offset, QUIET));
      if (block) starts.add(block.start);
    }
    return starts;
  }

  private shapesIn(segment: AnalysedSegment): readonly Shape[] {
    if (!this.shapes.has(segment)) this.shapes.set(segment, shapesOf([segment]));
    return this.shapes.get(segment)!;
  }

  /** Every two of the sorted shapes that do not commute. A shape may clash with itself. */
  private *clashes(shapes: readonly Shape[], poll?: () => void): Generator<readonly [earlier: Shape, later: Shape]> {
    let changing: Shape[] = [];
    let others: Shape[] = [];
    for (const shape of shapes) {
      const isOpen = ({ effect }: Shape): boolean => effect.end > shape.effect.start;
      const changes = shape.effect.kind in DISTURBS;
      if (changes && this.isFifoBuffer(shape.effect.start)) continue;
      changing = changing.filter(isOpen);
      if (changes) {
        poll?.();
        others = others.filter(isOpen);
        for (const other of others) if (disturbs(shape.effect, other.effect)) yield [other, shape];
        changing.push(shape);
      } else others.push(shape);
      for (const other of changing) if (disturbs(other.effect, shape.effect)) yield [other, shape];
    }
  }

  private isArbitrated(address: number): boolean {
    const isArbitrated = this.arbitration.get(address) ?? this.enclosing(address, "arbitrated") !== undefined;
    this.arbitration.set(address, isArbitrated);
    return isArbitrated;
  }

  private isPlain(address: number): boolean {
    let isPlain = this.plainness.get(address);
    if (isPlain === undefined) {
      const object = this.processes.design.objects.at(address);
      isPlain =
        !!object &&
        leafAt(object, address - object.start).type?.kind !== "pointer" &&
        !this.enclosing(address, "container");
      this.plainness.set(address, isPlain);
    }
    return isPlain;
  }

  /** A FIFO's reader and writer never use one slot in one delta cycle; two readers clash on its counters too. */
  private isFifoBuffer(address: number): boolean {
    return this.fifoBuffers.size > 0 && this.fifoBuffers.has(this.processes.design.objects.at(address)?.start ?? 0);
  }

  /** The object around an address whose class has a tag. */
  private enclosing(address: number, tag: ClassRole) {
    const object = this.processes.analysis.objects.at(address);
    if (!object) return undefined;
    let { start } = object;
    let { type } = object;
    for (const step of leafAt(object, address - start).path) {
      if (step.kind === "field" && hasTag(step.record, tag)) return { record: step.record, start };
      start += step.kind === "index" ? step.index * step.stride : step.offset;
      if (step.kind === "field") type = step.field.type;
    }
    while (type?.kind === "array") type = type.element;
    return type?.kind === "record" && hasTag(type, tag) ? { record: type, start } : undefined;
  }
}

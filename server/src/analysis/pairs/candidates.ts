// Finds the segments that share state, by one sweep over all their effects in order of address.
import { QUIET } from "../../execution/memory";
import { leafAt, hasTag, memberNamed } from "../../ir/layout";
import type { Meetings } from "./meetings";
import type { DesignView } from "../effects/design-view";
import { haveOneShape } from "../effects/effect";
import type { Conflict, Effect, EffectKind, Pair } from "./model";
import { Naming } from "./naming";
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

/** A set of segments, a bit for each rank. */
type Ranks = Uint32Array;

const has = (ranks: Ranks, rank: number): boolean => (ranks[rank >> 5]! & (1 << rank)) !== 0;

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
  private readonly plainness = new Map<number, boolean>();

  constructor(
    private readonly processes: Processes,
    readonly meetings: Meetings,
  ) {
    const { design } = processes;
    this.fifoBuffers = fifoBuffers.get(design) ?? this.findFifoBuffers();
    fifoBuffers.set(design, this.fifoBuffers);
  }

  /** A large design has some hundred thousand, so what each shares is worked out only on demand. */
  among(processes: readonly AnalysedProcess[], poll?: () => void): AnalysedPair[] {
    const segments = processes.flatMap((process) => process.segments);
    const none = (): Ranks => new Uint32Array((segments.length + 31) >> 5);
    /** The segments with which a shape clashes: on what is plain, and on anything else. */
    const rivals = new Map<Shape, readonly [Ranks, Ranks]>();
    const owners = new Map<Shape, Ranks>();
    const note = (shape: Shape, rival: Shape, isPlain: boolean): void => {
      if (!rivals.has(shape)) rivals.set(shape, [none(), none()]);
      const to = rivals.get(shape)![isPlain ? 0 : 1];
      if (!owners.has(rival)) {
        const ranks = none();
        for (const rank of rival.ranks) ranks[rank >> 5]! |= 1 << rank;
        owners.set(rival, ranks);
      }
      addAll(to, owners.get(rival)!);
    };
    // What one call spawns may be many processes, which meet each other.
    const areOne = (a: number, b: number) =>
      segments[a]!.process === segments[b]!.process && segments[a]!.process.isStatic;
    for (const [earlier, later] of this.clashes(shapesOf(segments), poll)) {
      const [first, last] = [
        Math.min(earlier.ranks[0]!, later.ranks[0]!),
        Math.max(earlier.ranks.at(-1)!, later.ranks.at(-1)!),
      ];
      if (areOne(first, last)) continue;
      const isPlain = this.isPlain(later.effect.start);
      note(earlier, later, isPlain);
      note(later, earlier, isPlain);
    }

    const rows = new Map<number, readonly [Ranks, Ranks]>();
    for (const [{ ranks }, ofShape] of rivals) {
      poll?.();
      for (const rank of ranks) {
        if (!rows.has(rank)) rows.set(rank, [none(), none()]);
        rows.get(rank)!.forEach((row, i) => addAll(row, ofShape[i]!));
      }
    }
    const pairs: AnalysedPair[] = [];
    for (const [a, [plain, other]] of [...rows].sort(([x], [y]) => x - y)) {
      for (let b = a; b < segments.length; b++) {
        if ((has(plain, b) || has(other, b)) && !areOne(a, b))
          pairs.push(new CandidatePair(this, [segments[a]!, segments[b]!], !has(other, b)));
      }
    }
    return pairs;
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
      const conflict = {
        get variable() {
          return naming.describe(address) ?? design.objectAt(address)?.name ?? written ?? "shared memory";
        },
        effects,
        isPlain: this.isPlain(address),
        arbitrated: this.enclosing(address, "arbitrated") !== undefined,
      };
      if (conflicts.push(conflict) === MOST_CONFLICTS) break;
    }
    return conflicts;
  }

  private findFifoBuffers(): Set<number> {
    const { design } = this.processes;
    const starts = new Set<number>();
    for (const address of design.addresses("objects")) {
      const fifo = this.enclosing(address, "fifo");
      const buffer = fifo && memberNamed(fifo.record, "m_buf");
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
  private enclosing(address: number, tag: string) {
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

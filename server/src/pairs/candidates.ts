// Finds the segments that share state, by one sweep over all their effects in order of address.
import { QUIET } from "../runtime/memory";
import { leafAt } from "../symbolic/layout";
import { hasTag, memberNamed } from "../symbolic/library-types";
import type { Meetings } from "./meetings";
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

interface Entry {
  readonly effect: Effect;
  readonly segment: AnalysedSegment;
  readonly rank: number;
}

/** Two effects whose ranges overlap may still touch different fields of the elements of an array. */
function interleave(a: Effect, b: Effect): boolean {
  if (!a.comb) return b.comb !== undefined && interleave(b, a);
  const { stride, size } = a.comb;
  if (b.comb && b.comb.stride % stride !== 0) return false;
  const offset = (((b.start - a.start) % stride) + stride) % stride;
  return offset >= size && offset + (b.comb?.size ?? b.end - b.start) <= stride;
}

/** One for all the places at which a segment does the same, which keeps the sweep short. */
function distinct(effects: readonly Effect[]): Effect[] {
  const byShape = new Map<string, Effect>();
  for (const effect of effects) {
    const shape = `${effect.kind} ${effect.start} ${effect.end} ${effect.comb?.stride ?? 0}`;
    if (effect.kind !== "signal-read" && !byShape.get(shape)?.site) byShape.set(shape, effect);
  }
  return [...byShape.values()];
}

export class Candidates {
  private readonly fifoBuffers = new Set<number>();

  constructor(
    private readonly processes: Processes,
    private readonly meetings: Meetings,
  ) {
    const { design } = processes;
    for (const address of design.addresses("objects")) {
      const fifo = this.enclosing(address, "fifo");
      const buffer = fifo && memberNamed(fifo.record, "m_buf");
      const block =
        buffer && design.objects.at(design.objects.machine.memory.pointer(fifo.start + buffer.offset, QUIET));
      if (block) this.fifoBuffers.add(block.start);
    }
  }

  among(processes: readonly AnalysedProcess[], poll?: () => void): AnalysedPair[] {
    const segments = processes.flatMap((process) => process.segments);
    const entries = segments
      .flatMap((segment, rank) => distinct(segment.effects).map((effect): Entry => ({ effect, segment, rank })))
      .sort((a, b) => a.effect.start - b.effect.start);
    const clashes = new Map<number, [Effect, Effect][]>();
    const note = (changing: Entry, other: Entry): void => {
      const [a, b] = changing.rank < other.rank ? [changing, other] : [other, changing];
      // What one call spawns may be many processes, which meet each other.
      if (a.segment.process === b.segment.process && a.segment.process.isStatic) return;
      if (!DISTURBS[changing.effect.kind]!.includes(other.effect.kind) || interleave(a.effect, b.effect)) return;
      const key = a.rank * segments.length + b.rank;
      if (!clashes.has(key)) clashes.set(key, []);
      if (clashes.get(key)!.length < MOST_CONFLICTS) clashes.get(key)!.push([a.effect, b.effect]);
    };
    let changing: Entry[] = [];
    let others: Entry[] = [];
    for (const entry of entries) {
      const isOpen = ({ effect }: Entry): boolean => effect.end > entry.effect.start;
      const changes = entry.effect.kind in DISTURBS;
      if (changes && this.isFifoBuffer(entry.effect.start)) continue;
      changing = changing.filter(isOpen);
      if (changes) {
        poll?.();
        others = others.filter(isOpen);
        for (const other of others) note(entry, other);
        changing.push(entry);
      } else others.push(entry);
      for (const other of changing) note(other, entry);
    }
    return [...clashes]
      .sort(([a], [b]) => a - b)
      .map(([key, effects]) =>
        this.pair(segments[Math.floor(key / segments.length)]!, segments[key % segments.length]!, effects),
      );
  }

  private pair(a: AnalysedSegment, b: AnalysedSegment, clashes: readonly (readonly [Effect, Effect])[]): AnalysedPair {
    const describe = (): Conflict[] => {
      const naming = new Naming(this.processes.design, [a.process.module, b.process.module]);
      return clashes.map((effects) => {
        const address = Math.max(effects[0].start, effects[1].start);
        const written = effects.find(({ site }) => site?.name)?.site?.name;
        const variable =
          naming.describe(address) ?? this.processes.design.objectAt(address)?.name ?? written ?? "shared memory";
        return {
          variable,
          effects,
          isPlain: this.isPlain(address),
          arbitrated: this.enclosing(address, "arbitrated") !== undefined,
        };
      });
    };
    let conflicts: Conflict[] | undefined;
    return {
      segments: [a, b],
      apartBecause: this.meetings.whyApart(a, b),
      get conflicts() {
        return (conflicts ??= describe());
      },
    };
  }

  private isPlain(address: number): boolean {
    const object = this.processes.design.objects.at(address);
    return (
      !!object &&
      leafAt(object, address - object.start).type?.kind !== "pointer" &&
      !this.enclosing(address, "container")
    );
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

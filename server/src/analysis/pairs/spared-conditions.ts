// Keeps the costly conditions of one elaboration's pairs through edits that leave both processes as they were.
//
// The static pass is done again, so a condition is known by all that the pass says of its two processes, and of memory.
import { createHash, type Hash } from "node:crypto";
import type { Body } from "../../ir/ir";
import type { Context, StepFacts } from "../effects/context";
import { isMadeUp } from "../effects/objects";
import type { AnalysedPair } from "./candidates";
import type { Condition } from "./model";
import type { AnalysedProcess, Processes } from "./processes";

/** A condition of less work is derived sooner than its key. */
const LEAST_WORK = 3000;

const bodyNumbers = new WeakMap<Body, number>();
let bodies = 0;

function numberOf(body: Body): number {
  if (!bodyNumbers.has(body)) bodyNumbers.set(body, bodies++);
  return bodyNumbers.get(body)!;
}

/** What the static pass has found, in terms that another pass shares where it finds the same. */
class Findings {
  private readonly ofProcesses = new Map<AnalysedProcess, string>();
  private ofMemory: string | undefined;

  constructor(private readonly processes: Processes) {}

  keyOf({ segments }: AnalysedPair): string {
    return [(this.ofMemory ??= this.memoryDigest()), ...segments.map(({ process }) => this.digestOf(process))].join();
  }

  /** Which of the elaborated values stay as they are. */
  private memoryDigest(): string {
    const { evaluation, intrinsics } = this.processes.analysis;
    const writes = evaluation.accesses.filter(({ kind, start }) => kind === "write" && !isMadeUp(start));
    const ranges = new Set(writes.map(({ start, end, comb }) => `${start} ${end} ${comb?.stride} ${comb?.size}`));
    return createHash("sha1")
      .update([intrinsics.controlsProcesses, ...[...ranges].sort()].join())
      .digest("base64");
  }

  private digestOf(process: AnalysedProcess): string {
    if (this.ofProcesses.has(process)) return this.ofProcesses.get(process)!;
    const hash = createHash("sha1");
    const numbers = new Map([[process.entry, 0]]);
    const numbered = (context: Context) => {
      if (!numbers.has(context)) numbers.set(context, numbers.size);
      return numbers.get(context);
    };
    for (const { body, registers, steps, successors, throws } of numbers.keys()) {
      const values = registers.map((value) => (typeof value === "number" ? this.addressText(value) : ""));
      hash.update(`\n${numberOf(body)} ${values.join()} ${successors.join(";")} ${throws}`);
      for (const facts of steps.values()) {
        const { callees, deferred, spawns } = facts;
        hash.update(`|${[...callees, ...deferred, ...spawns.map((spawn) => spawn.body)].map(numbered).join()}`);
        this.addFacts(hash, facts);
      }
    }
    this.ofProcesses.set(process, hash.digest("base64"));
    return this.ofProcesses.get(process)!;
  }

  private addFacts(hash: Hash, { touches, gap, returns, unwinds }: StepFacts): void {
    const extents = touches.flatMap((touch) => touch.extents);
    const places = extents.map(({ kind, start, end }) => `${kind} ${this.addressText(start)} ${end}`);
    hash.update(`${places.join()} ${gap?.reason} ${returns} ${unwinds}`);
  }

  /** A made-up address may stand for another object in another pass. */
  private addressText(address: number): string {
    const object = this.processes.analysis.objects.madeUpAt(address);
    if (!object) return String(address);
    return `${address} ${object.type?.id} ${object.local && object.local.name} ${this.processes.isShared(address)}`;
  }
}

export const placeOf = ({ segments }: Pick<AnalysedPair, "segments">): string =>
  segments
    .map(
      (segment) =>
        `${segment.process.name} ${segment.process.segments.findIndex(({ stretch }) => stretch.from === segment.stretch.from)}`,
    )
    .join();

export class SparedConditions {
  private readonly byPlace = new Map<string, { readonly key: string; readonly condition: Condition }>();
  private readonly findings = new WeakMap<Processes, Findings>();

  get(processes: Processes, pair: AnalysedPair, derive: () => Condition, place = placeOf(pair)): Condition {
    const keyOf = () => {
      if (!this.findings.has(processes)) this.findings.set(processes, new Findings(processes));
      return this.findings.get(processes)!.keyOf(pair);
    };
    const known = this.byPlace.get(place);
    if (known && known.key === keyOf()) return known.condition;
    const condition = derive();
    if (condition.work >= LEAST_WORK) this.byPlace.set(place, { key: keyOf(), condition });
    return condition;
  }
}

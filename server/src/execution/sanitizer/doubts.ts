// What code that we cannot see leaves in doubt: it may have written a value, set a size, or taken over a block.
import type { IrFunction } from "../../ir/ir";
import type { ScalarValue } from "../../ir/scalars";
import { lackedInput } from "../libc/files";
import type { Machine } from "../machine";
import { QUIET } from "../memory";
import type { Storage } from "./faults";

/** A call of a function that is defined nowhere. */
export interface SkippedCall {
  readonly target: IrFunction;
  readonly args: readonly ScalarValue[];
}

const ARGUMENT_BYTES = 8;

const isLiteral = ({ kind, name }: Storage): boolean => kind === "global" && name === undefined;

/** The list of a call's further arguments. */
const isList = ({ kind, name, type }: Storage): boolean =>
  kind === "local" && name === undefined && type?.kind === "array" && type.element.size === ARGUMENT_BYTES;

export class Doubts {
  /** Whether the run has gone past such code, other than calls with numbers and literals. Their results are varied elsewhere. */
  hasGuessed = false;
  /** By their starts, the objects that it has been given. */
  private readonly exposed = new Map<number, true>();

  constructor(
    private readonly machine: Machine,
    private readonly storageAt: (address: number) => Storage | undefined,
  ) {}

  /** A missing file leaves as much unknown. */
  get areRaised(): boolean {
    return this.hasGuessed || (this.machine.observed && lackedInput(this.machine) !== undefined);
  }

  mayHaveWritten(storage: Storage | undefined): boolean {
    return storage !== undefined && this.exposed.has(storage.start);
  }

  /** Without a call, it is a statement that has been left out. */
  wentPast(call: SkippedCall | undefined): void {
    const { journal } = this.machine;
    const pointers = call?.args.filter((_, index) => (call.target.parameters?.[index] ?? "ptr") === "ptr") ?? [];
    const given = pointers.flatMap((pointer) => this.objectsBehind(Number(pointer)));
    for (const { start } of given) if (!this.exposed.has(start)) journal.mapSet(this.exposed, start, true);
    if (!call || given.length > 0 || call.target.returns === "ptr")
      journal.set<Doubts, "hasGuessed">(this, "hasGuessed", true);
  }

  private objectsBehind(pointer: number): Storage[] {
    const storage = pointer > 0 ? this.storageAt(pointer) : undefined;
    if (!storage || isLiteral(storage)) return [];
    if (!isList(storage)) return [storage];
    const cells = Array.from(
      { length: storage.size / ARGUMENT_BYTES },
      (_, index) => storage.start + index * ARGUMENT_BYTES,
    );
    const objects = cells.flatMap((cell) => this.storageAt(this.machine.memory.pointer(cell, QUIET)) ?? []);
    return objects.filter((each) => !isLiteral(each));
  }
}

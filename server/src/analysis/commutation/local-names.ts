// Names the locals of two processes in one expression: `i`, or `fill_i` and `drain_i` where both have one.
import { bodyOf, type Frame } from "../../execution/symbolic/frames";
import type { Party } from "./scheduling";
import type { BorrowedName, ConditionScope } from "./scope";

/** The last piece of a process's name that the other's does not have in that place. */
function distinctivePiece(own: string, other: string): string | undefined {
  const theirs = other.split(".").reverse();
  return own
    .split(".")
    .reverse()
    .find((piece, i) => piece !== theirs[i]);
}

export class LocalNames {
  /** By the owner of the frames. */
  private readonly declared = new Map<string, Set<string>>();
  private readonly borrowed = new Map<string, BorrowedName>();

  constructor(private readonly parties: readonly Party[]) {
    for (const { owner } of parties) this.declared.set(owner, new Set());
  }

  get scope(): ConditionScope {
    return { calls: [], names: [...this.borrowed.values()], isPartial: false };
  }

  /** Takes note of a frame that is under way when the two meet. */
  declare(frame: Frame): void {
    if (frame.target.library) return;
    const { registers, slots } = bodyOf(frame);
    const references = registers.flatMap(({ reference }) => reference ?? []);
    for (const { name } of [...registers, ...references, ...slots])
      if (name !== undefined) this.declared.get(frame.owner)!.add(name);
  }

  nameOf(frame: Frame, written: string | undefined): string | undefined {
    if (written === undefined || frame.target.library) return undefined;
    const side = this.parties.findIndex(({ owner }) => owner === frame.owner);
    const [own, other] = [this.parties[side]!, this.parties[1 - side]!];
    if (!this.declared.get(other.owner)!.has(written)) return written;
    const piece = distinctivePiece(own.process.name, other.process.name) ?? (side === 0 ? "one" : "other");
    const name = `${piece.replace(/\W/g, "_")}_${written}`;
    this.borrowed.set(name, { name, written, owner: own.process.name });
    return name;
  }
}

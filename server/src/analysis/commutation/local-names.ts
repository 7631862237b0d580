// Names the locals of two processes in one expression: `i`, or `fill_i` and `drain_i` where both have one.
import type { Frame } from "../../execution/symbolic/frames";
import type { IrFunction } from "../../ir/ir";
import type { CloseLook } from "./close-look";
import type { Party } from "./scheduling";
import type { BorrowedName, ConditionScope } from "./scope";

const IDENTIFIER = /^[A-Za-z]\w*$/;

/** The last piece of a process's name that the other's does not have in that place. */
function distinctivePiece(own: string, other: string): string | undefined {
  const theirs = other.split(".").reverse();
  return own
    .split(".")
    .reverse()
    .find((piece, i) => piece !== theirs[i]);
}

function namesIn(fn: IrFunction): string[] {
  const { registers, slots } = fn.body();
  const references = registers.flatMap(({ reference }) => reference ?? []);
  return [...registers, ...references, ...slots].flatMap(({ name }) => name ?? []);
}

export class LocalNames {
  /** By the owner of the frames. */
  private readonly declared = new Map<string, Set<string>>();
  private readonly modules: string[] = [];
  private readonly borrowed = new Map<string, BorrowedName>();

  constructor(
    private readonly parties: readonly Party[],
    private readonly look: CloseLook | undefined,
  ) {
    for (const { owner } of parties) this.declared.set(owner, new Set());
  }

  get scope(): ConditionScope {
    const calls = this.look?.callees.flatMap((callees) => callees?.map(({ target }) => target.simpleName) ?? []) ?? [];
    return { calls, names: [...this.borrowed.values()], isPartial: this.look?.isPartial ?? false };
  }

  /** For a module, whose hierarchical name may hold any characters. */
  aliasOf(module: string): string {
    if (module === "" || module.split(".").every((piece) => IDENTIFIER.test(piece))) return module;
    if (!this.modules.includes(module)) this.modules.push(module);
    const name = `module_${this.modules.indexOf(module) + 1}`;
    this.borrowed.set(name, { name, written: undefined, owner: module });
    return name;
  }

  adopt(names: readonly BorrowedName[]): void {
    for (const each of names) this.borrowed.set(each.name, each);
  }

  /** Takes note of a frame that is under way when the two meet. */
  declare(frame: Frame): void {
    if (frame.target.library) return;
    for (const name of namesIn(frame.target)) this.declared.get(frame.owner)!.add(name);
  }

  /** For a local that gets its value during the run. */
  borrow(frame: Frame, written: string): string | undefined {
    const name = this.nameOf(frame, written);
    if (name === written) this.explain(frame, name);
    return name;
  }

  /** Says in which function a text has its meaning, unless that goes without saying. */
  explain({ owner, caller, target }: Frame, text: string): void {
    const side = this.parties.findIndex((party) => party.owner === owner);
    const [own, other] = [this.parties[side]!.process, this.parties[1 - side]!.process];
    const hasTwin = own.entry.target === other.entry.target;
    if (!caller && this.look?.callees[side] && !hasTwin) return;
    this.borrowed.set(text, { name: text, written: text, owner: hasTwin ? own.name : target.name });
  }

  nameOf(frame: Frame, written: string | undefined): string | undefined {
    if (written === undefined || frame.target.library) return undefined;
    const side = this.parties.findIndex(({ owner }) => owner === frame.owner);
    const [own, other] = [this.parties[side]!, this.parties[1 - side]!];
    if (this.look?.callees[side]?.some(({ target }) => target !== frame.target && !namesIn(target).includes(written)))
      return undefined;
    if (!this.declared.get(other.owner)!.has(written)) return written;
    const piece = distinctivePiece(own.process.name, other.process.name);
    const name = `${piece && IDENTIFIER.test(piece) ? piece : side === 0 ? "one" : "other"}_${written}`;
    this.borrowed.set(name, { name, written, owner: own.process.name });
    return name;
  }
}

// A call through a socket that is under way.
import type { Frame } from "../../../execution/thread";
import type { IrFunction, Site } from "../../../ir/ir";
import type { SocketCall } from "../../../model/monitored";
import type { Deed } from "../breach";
import type { RunRecord, ShortLived } from "../run-record";

export class OpenCall implements ShortLived {
  readonly born: number;
  readonly caller: Deed;
  /** The user's function that takes it; undefined where the library does. */
  callee: IrFunction | undefined = undefined;
  /** Once it has returned: the last thing that the callee did. */
  lastSite: Site | undefined = undefined;
  /** The kinds of fault that transactions made in its course have had, which it may only pass on. */
  innerFaults: readonly string[] = [];
  /** Is given the result, once the call has returned. */
  onReturn: ((result: number) => void) | undefined = undefined;
  /** An exception has left it. */
  onAbandon: (() => void) | undefined = undefined;
  /** The thread gets another with each wait. */
  private readonly frame: Frame | undefined;

  constructor(
    private readonly record: RunRecord,
    readonly role: SocketCall,
    /** The call in whose course the same thread makes it. */
    readonly outer: OpenCall | undefined,
    /** How many calls lie between the two that are only counted. */
    readonly passedOver: number,
  ) {
    this.born = record.epoch;
    this.caller = record.deed();
    this.frame = record.machine.thread.frame;
  }

  /** Ask while its thread is running. */
  get hasWaited(): boolean {
    return this.record.machine.thread.frame !== this.frame;
  }

  /** What the callee is to be blamed for now. */
  calleesDeed(): Deed {
    return { ...this.record.deedAt(this.callee), lastSite: this.lastSite };
  }

  /** Whether it is this call, or is made in its course. */
  isWithin(other: OpenCall): boolean {
    return this === other || (this.outer?.isWithin(other) ?? false);
  }
}

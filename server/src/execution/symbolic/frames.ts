// Gives each chain of calls one frame for good, so that its locals have the same addresses under every order.
import type { Body, Call, IrFunction } from "../../ir/ir";
import { livenessOf } from "../../ir/liveness";
import type { MemoryObject } from "../../ir/layout";

/** Just after a call. */
export interface Position {
  readonly frame: Frame;
  readonly block: number;
  /** Of the call, among the block's instructions. */
  readonly index: number;
}

export interface Frame {
  /** Never 0. */
  readonly id: number;
  /** The name of the thread or method that runs it. */
  readonly owner: string;
  readonly target: IrFunction;
  readonly caller: Position | undefined;
  readonly depth: number;
  /** The address of its slots. */
  readonly base: number;
}

/** Above the machine's memory and the static pass's made-up addresses. */
const FIRST_FRAME = 2 ** 52;
const FRAME_SPACING = 2 ** 26;

export const bodyOf = ({ target }: Frame): Body => target.body();
export const callAt = ({ frame, block, index }: Position): Call =>
  bodyOf(frame).blocks[block]!.instructions[index] as Call;

/** The position and those of its callers, innermost first. */
export function stackOf(position: Position | undefined): Position[] {
  return position ? [position, ...stackOf(position.frame.caller)] : [];
}

/** The registers that a frame needs once the call at a position has returned. */
export function liveAfter(position: Position): number[] {
  const live = livenessOf(bodyOf(position.frame)).after(callAt(position), position.block);
  return [...live].sort((a, b) => a - b);
}

/** The name of the fact that holds a register while its thread waits. */
export const savedRegister = (frame: Frame, register: number): string => `register ${frame.id} ${register}`;
/** The name of the fact that holds the id of the position at which a thread waits; 0 where it does not. */
export const waitsAt = (owner: string): string => `position ${owner}`;

export class Frames {
  private readonly all: Frame[] = [];
  private readonly frames = new Map<string, Frame>();
  private readonly positions: Position[] = [];
  private readonly positionIds = new Map<string, number>();

  /** `base` is for a frame whose locals lie in the machine's memory. */
  root(owner: string, target: IrFunction, base?: number): Frame {
    return this.intern(`${owner} ${target.id}`, owner, target, undefined, base);
  }

  callee(caller: Position, target: IrFunction, base?: number): Frame {
    const { id, owner } = caller.frame;
    return this.intern(`${id},${caller.block},${caller.index},${target.id}`, owner, target, caller, base);
  }

  /** Never 0. */
  idOf(position: Position): number {
    const key = `${position.frame.id},${position.block},${position.index}`;
    if (!this.positionIds.has(key)) this.positionIds.set(key, this.positions.push(position));
    return this.positionIds.get(key)!;
  }

  position(id: number): Position {
    return this.positions[id - 1]!;
  }

  /** Those that have been called so far. */
  functions(): Set<IrFunction> {
    return new Set(this.all.map(({ target }) => target));
  }

  /** Every position at which some path has waited. */
  suspensions(): readonly Position[] {
    return this.positions;
  }

  frameAt(address: number): Frame | undefined {
    return address < FIRST_FRAME ? undefined : this.all[Math.floor((address - FIRST_FRAME) / FRAME_SPACING)];
  }

  slotAt(address: number): MemoryObject | undefined {
    const frame = this.frameAt(address);
    if (!frame) return undefined;
    const within = address - frame.base;
    const slot = bodyOf(frame).slots.find(({ offset, type }) => offset <= within && within < offset + type.size);
    return slot && { start: frame.base + slot.offset, size: slot.type.size, type: slot.type };
  }

  private intern(
    key: string,
    owner: string,
    target: IrFunction,
    caller: Position | undefined,
    base = FIRST_FRAME + this.all.length * FRAME_SPACING,
  ): Frame {
    let frame = this.frames.get(key);
    if (frame) return frame;
    frame = { id: this.all.length + 1, owner, target, caller, depth: caller ? caller.frame.depth + 1 : 0, base };
    this.frames.set(key, frame);
    this.all.push(frame);
    return frame;
  }
}

// What the symbolic executor needs from whoever uses it: a memory, the functions that it does not enter, and a policy.
import type { DataType } from "../../ir/data-type";
import type {
  Access,
  Call,
  Fresh,
  Global,
  Instruction,
  IrFunction,
  Label,
  Program,
  Slot,
  Terminator,
} from "../../ir/ir";
import type { Step } from "../../ir/visitors";
import type { Diagram } from "./conditions/diagram";
import type { Term } from "./terms/term";
import type { Bounds } from "./bounds";
import type { Frame } from "./frames";
import type { Merged, State } from "./state";

/** Where some paths through one function stand. A register that is undefined is zero. */
export interface Path {
  readonly frame: Frame;
  state: State;
  registers: (Term | undefined)[];
}

export type Undefined =
  | "overflow"
  | "overflowing product"
  | "division by zero"
  | "overflowing division"
  | "index out of bounds"
  | "wide shift";

/** A call of a function that the environment implements. */
export interface Request {
  readonly target: IrFunction;
  readonly args: readonly Term[];
  /** To be changed in place. */
  readonly state: State;
  readonly caller: Frame;
  readonly call: Call;
}

export type Reply =
  | { readonly kind: "return"; readonly value?: Term | undefined }
  | { readonly kind: "suspend" }
  /** The simulation ends here with an error of the model's own. */
  | { readonly kind: "fail"; readonly reason: string };

export const RETURN: Reply = { kind: "return" };
export const SUSPEND: Reply = { kind: "suspend" };
export const returning = (value: Term): Reply => ({ kind: "return", value });

/** A step that could not be followed, with the path as it was before. */
export interface Obstacle extends Readonly<Path> {
  readonly step: Step;
  /** The registers and the addresses that it names. */
  readonly inputs: readonly Term[];
}

/** Where a function of the user's keeps a value. A temporary has no name. */
export interface Holding {
  readonly frame: Frame;
  readonly name: string | undefined;
  readonly type: DataType;
}

export type Copy = Instruction & { op: "copy" };

/** Sizes are in bytes. `within` narrows the state's guard to the paths that make an access. Any of these may throw `Stuck`. */
export interface Memory {
  enterFrame(state: State, frame: Frame): void;
  leaveFrame(state: State, frame: Frame): void;
  slotAddress(frame: Frame, slot: Slot): Term;
  load(state: State, address: Term, size: number, within?: Diagram, access?: Access): Term;
  store(state: State, address: Term, value: Term, access?: Access): void;
  copy(state: State, to: Term, from: Term, step: Copy): void;
  zero(state: State, address: Term, size: number, access: Access): void;
  /** The terms that a choice can come to in a state, each with when it does. There is at least one. */
  alternatives(state: State, choice: Term, within: Diagram): { term: Term; when: Diagram }[];
  /** Not needed where the environment decides, since one path never meets another. */
  merge?(a: State, b: State): Merged;
}

/** Any of these may throw `Stuck`. */
export interface Environment {
  readonly program: Program;
  /** Without them, a pointer that has left its array reaches whatever lies there. */
  readonly bounds?: Bounds | undefined;
  addressOf(global: Global): number;
  /** Undefined where the executor is to run the function itself. */
  call(request: Request): Reply | undefined;
  /** Stands in for each indirect or virtual call, and gives its result. Without this, every target is called. */
  callUnknown?(request: Omit<Request, "target">): Term | undefined;
  /** Picks the way that the run takes at a place. Without this, it takes every way. */
  decide?(condition: Term, place: object): boolean;
  /** Hears that behaviour is undefined where `condition` holds. Execution goes on as the hardware would. */
  undefinedWhen?(kind: Undefined, condition: Term, state: State): void;
  /** Stands in for a step of the user's, where it can, and returns a term that determines the step's result. */
  approximate?(obstacle: Obstacle): Term | undefined;
  /** Whether to approximate a call without trying it. */
  prefersApproximation?(frame: Frame, step: Step): boolean;
  /** Hears of each value that the user's code puts in a register or finds in a local, and gives the one to go on with. */
  holds?(value: Term, holding: Holding): Term;
  /** Hears of storage whose life begins. */
  begins?(fresh: Fresh, path: Path, address: Term | undefined): void;
  /** Hears of a value that decides a branch or an address. */
  reliesOn?(value: Term, use: "branch" | "address", state: State, within: Diagram): void;
  /** Hears of code that runs in labelled statements. */
  runsIn?(labels: readonly Label[], state: State): void;
  /** Hears of each terminator before it is followed. */
  reaches?(terminator: Terminator, path: Path): void;
  /** Cancels by throwing. */
  poll?(): void;
}

// What the symbolic executor needs from whoever uses it: the memory that it starts from, and the kernel.
import type { Call, Global, IrFunction, Label, Program } from "../../ir/ir";
import type { Diagram } from "./conditions/diagram";
import type { Step } from "../../ir/visitors";
import type { MemoryObject } from "../../ir/layout";
import type { Term } from "./terms/term";
import type { Bounds } from "./bounds";
import type { Frame } from "./frames";
import type { Leaf, State } from "./state";

export type Undefined = "overflow" | "division by zero" | "overflowing division" | "index out of bounds" | "wide shift";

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

/** A step that could not be followed. */
export interface Obstacle {
  readonly frame: Frame;
  readonly step: Step;
  /** The registers and the addresses that it names. */
  readonly inputs: readonly Term[];
  readonly state: State;
}

/** Any of these may throw `Stuck`. */
export interface Environment {
  readonly program: Program;
  /** Without them, a pointer that has left its array reaches whatever lies there. */
  readonly bounds?: Bounds | undefined;
  objectAt(address: number): MemoryObject | undefined;
  addressOf(global: Global): number;
  /** Of as many bits as the leaf has. */
  initial(leaf: Leaf): Term;
  /** Undefined where the executor is to run the function itself. */
  call(request: Request): Reply | undefined;
  /** Hears that behaviour is undefined where `condition` holds. Execution goes on as the hardware would. */
  undefinedWhen(kind: Undefined, condition: Term, state: State): void;
  /** Stands in for a step of the user's, where it can, and returns a term that determines the step's result. */
  approximate?(obstacle: Obstacle): Term | undefined;
  /** Whether to approximate a call without trying it. */
  prefersApproximation?(frame: Frame, step: Step): boolean;
  /** Hears of each read and write that the code makes, on the paths `within`. */
  accessed?(leaf: Leaf, writes: boolean, state: State, within: Diagram): void;
  /** Hears of code that runs in labelled statements. */
  runsIn?(labels: readonly Label[], state: State): void;
  /** Cancels by throwing. */
  poll?(): void;
}

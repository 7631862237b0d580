// A call of a function of the library model, with its arguments by the names of its parameters.
import type { DataType } from "../../../ir/data-type";
import type { Call, IrFunction } from "../../../ir/ir";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { Parameter, TypeNode } from "../../../frontend/syntax/ast";
import type { Handles } from "./handles";
import { isIterator, type PathMemory } from "./memory";
import type { Path } from "./path";

/** What the models of the library's functions work on. */
export interface PathState {
  readonly path: Path;
  readonly memory: PathMemory;
  readonly handles: Handles;
}

export const nameOfType = (type: TypeNode | undefined): string | undefined =>
  type?.kind === "named" ? type.name.parts.at(-1)!.id : undefined;

export class LibraryCall {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** The address of the object, for a member. */
  readonly self: Term;
  /** The address for a result of class type. */
  readonly result: Term | undefined;
  readonly args: readonly Term[];
  private readonly skipped: number;

  constructor(
    readonly target: IrFunction,
    private readonly call: Call,
    private readonly passed: readonly Term[],
    handles: Handles,
  ) {
    const all = passed.map((arg) => handles.follow(arg));
    const { parameters = [], returns } = target.declaration?.type ?? {};
    const givesObject = target.returns === undefined && returns !== undefined && returns.kind !== "builtin";
    const first = Number(target.owner !== undefined);
    this.name = target.simpleName;
    this.parameters = parameters;
    this.self = all[0]!;
    this.result = givesObject ? all[first] : undefined;
    this.skipped = first + Number(givesObject);
    this.args = all.slice(this.skipped);
  }

  get isConstructor(): boolean {
    return this.name === this.target.owner?.simpleName;
  }

  get isDestructor(): boolean {
    return this.name.startsWith("~");
  }

  /** The type of the result, where it goes straight into a local or a temporary. */
  get resultType(): DataType | undefined {
    const address = this.result && this.call.args[this.skipped - 1];
    return address?.op === "slot" ? address.slot.type : undefined;
  }

  named(name: string): Term | undefined {
    return this.args[this.indexOf(name)];
  }

  /** Whether the argument is a local or a temporary that is a container's own iterator, and no adaptor of one. */
  isIterator(index: number): boolean {
    const address = this.call.args[this.skipped + index];
    return index >= 0 && address?.op === "slot" && isIterator(address.slot.type);
  }

  /** As it was passed, so that it still tells which element it refers to. */
  pointerTo(name: string): Term {
    return this.passed[this.skipped + this.indexOf(name)]!;
  }

  /** Whether the parameter is an rvalue reference. */
  takes(name: string): boolean {
    const type = this.parameters[this.indexOf(name)]?.type;
    return type?.kind === "reference" && type.rvalue === true;
  }

  indexOf(name: string): number {
    return this.parameters.findIndex((parameter) => parameter.name === name);
  }
}

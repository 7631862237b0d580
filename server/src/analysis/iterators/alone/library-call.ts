// A call of a function of the standard library. What each argument is for follows from the signature that the standard gives it.
import type { DataType, Scalar } from "../../../ir/data-type";
import type { Call, IrFunction } from "../../../ir/ir";
import { hasTag } from "../../../ir/layout";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { TypeNode } from "../../../frontend/syntax/ast";
import type { Handles } from "./handles";
import { isIterator, type PathMemory } from "./memory";
import type { Path } from "./path";

/** What the models of the library's functions work on. */
export interface PathState {
  readonly path: Path;
  readonly memory: PathMemory;
  readonly handles: Handles;
}

/**
 * The check models the standard's interface. So it knows a class by its role, but then that class's members, and the free
 * functions, by the names that the standard gives them. A function that is not the library's has none.
 */
export const standardName = (fn: IrFunction): string => (fn.library ? fn.simpleName : "");

export const isConstructor = ({ simpleName, owner }: IrFunction): boolean => simpleName === owner?.simpleName;

function nameOf(type: TypeNode | undefined): string | undefined {
  if (type?.kind === "const") return nameOf(type.inner);
  return type?.kind === "named" ? type.name.parts.at(-1)!.id : undefined;
}

export interface Argument {
  /** A scalar, or else the address that all pointers to the object share. */
  readonly term: Term;
  /** As it was passed, so that it still tells which element it refers to. */
  readonly passed: Term;
  readonly scalar: Scalar;
  readonly declared: TypeNode | undefined;
  /** Where it is a local or a temporary. */
  readonly type: DataType | undefined;
}

const isByValue = ({ declared }: Argument) => declared?.kind !== "reference";

/** A container's own iterator, and no adaptor of one, that is passed as a position and not as an element. */
const isPosition = (argument: Argument | undefined): argument is Argument =>
  argument !== undefined && isByValue(argument) && isIterator(argument.type);

export class LibraryCall {
  readonly name: string;
  /** The address of the object, for a member. */
  readonly self: Term;
  /** The address for a result of class type. */
  readonly result: Term | undefined;
  /** The type of the result, where it goes straight into a local or a temporary. */
  readonly resultType: DataType | undefined;
  readonly args: readonly Argument[];

  constructor(
    readonly target: IrFunction,
    call: Call,
    terms: readonly Term[],
    handles: Handles,
  ) {
    const { parameters = [], returns } = target.declaration?.type ?? {};
    const givesObject = target.returns === undefined && returns !== undefined && returns.kind !== "builtin";
    const first = Number(target.owner !== undefined);
    const skipped = first + Number(givesObject);
    const all = call.args.map((value, index): Argument => ({
      term: handles.follow(terms[index]!),
      passed: terms[index]!,
      scalar: value.type,
      // A pack stands for all that are left.
      declared: (parameters[index - skipped] ?? parameters.at(-1))?.type,
      type: value.op === "slot" ? value.slot.type : undefined,
    }));
    const result = givesObject ? all[first] : undefined;
    this.name = standardName(target);
    this.self = all[0]?.term as Term;
    this.result = result?.term;
    this.resultType = result?.type;
    this.args = all.slice(skipped);
  }

  get isDestructor(): boolean {
    return this.name.startsWith("~");
  }

  /** The arguments that are positions in some container. */
  get positions(): Term[] {
    return this.args.filter(isPosition).map(({ term }) => term);
  }

  /** Those of a member come last. An algorithm's range reaches over the first parameters that are declared alike. */
  get range(): readonly [Term, Term] | undefined {
    const { args } = this;
    const [first, last] = this.target.owner
      ? args.filter(isPosition).slice(-2)
      : [args[0], args.findLast(({ declared }) => nameOf(declared) === nameOf(args[0]?.declared))];
    return isPosition(first) && isPosition(last) && first !== last && first.type === last.type
      ? [first.term, last.term]
      : undefined;
  }

  /** The position at which a member works, or its hint: a first argument that does not begin the range. */
  get position(): Term | undefined {
    const [first] = this.args;
    return isPosition(first) && (!this.range || this.positions.length > 2) ? first.term : undefined;
  }

  /** The arguments after the position. */
  get given(): readonly Argument[] {
    return this.args.slice(this.position ? 1 : 0);
  }

  /** The one argument of type `size_t`, such as a count or an index. */
  get size(): Term | undefined {
    const sizes = this.args.filter(({ scalar }) => scalar === "u64");
    return sizes.length === 1 ? sizes[0]!.term : undefined;
  }

  /** An `initializer_list`. */
  get list(): Term | undefined {
    return this.args.find((each) => isByValue(each) && hasTag(each.type, "initializer_list"))?.term;
  }

  /** A reference to another object of the member's own class. `isTaken` says that it is an rvalue reference. */
  get other(): { readonly address: Term; readonly isTaken: boolean } | undefined {
    for (const { term, declared } of this.args) {
      if (declared?.kind === "reference" && nameOf(declared.inner) === this.target.owner?.simpleName)
        return { address: term, isTaken: declared.rvalue === true };
    }
    return undefined;
  }

  /** Whether an algorithm gives an iterator of the range that it was given. */
  get findsInRange(): boolean {
    return nameOf(this.target.declaration?.type.returns) === nameOf(this.args[0]?.declared);
  }
}

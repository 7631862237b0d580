// Hash-consed bit-vector terms. A truth value is a vector of one bit, and an array is a variable with indices.
import type { Enumerator } from "../../../ir/data-type";

/** An unknown of the state, or a family of them where it takes indices. */
export interface Variable {
  /** Tells it from the other variables of its table. */
  readonly key: string;
  readonly width: number;
  /** How C++ reads its bits. */
  readonly reading: "bool" | "signed" | "unsigned" | "float" | "pointer";
  /** The width of its C++ type, where that is more: 64 for an `sc_uint<5>`. */
  readonly typeWidth?: number | undefined;
  /** The C++ around its indices: `["mem[", "].valid"]`. Absent where the source has no name for it. */
  readonly spelling?: readonly string[] | undefined;
  /** The same for its first element alone: `["queue.front().valid"]`. */
  readonly firstSpelling?: readonly string[] | undefined;
  /** How C++ says that it is zero, where there is a word for that: `["queue.empty()"]`. */
  readonly zeroSpelling?: readonly string[] | undefined;
  /** For the ticks of an `sc_time`: the time itself, which can be compared with another. */
  readonly timeSpelling?: readonly string[] | undefined;
  /** For what may not exist, the variable that says whether it does: a size, a key's count or a pointer. */
  readonly guard?: string | undefined;
  readonly enumerators?: readonly Enumerator[] | undefined;
}

export type Division = "udiv" | "sdiv" | "urem" | "srem";
export type Shift = "shl" | "lshr" | "ashr";
export type Bitwise = "and" | "or" | "xor";

export type Operator =
  | "const"
  | "variable"
  /** `value + Σ factors[i] * args[i]`. */
  | "sum"
  | "mul"
  | Division
  | Shift
  | Bitwise
  /** The most significant part comes first. */
  | "concat"
  /** `width` bits from bit `value` up. */
  | "extract"
  | "sext"
  | "ite"
  | "eq"
  | "ult"
  | "slt"
  /** The floating-point operation `name`, on bit patterns. */
  | "float"
  /** The address `args[0] + args[1] * value`, which remembers the array that it lies in. */
  | "element"
  /** The function `name`, of which only this is known: equal arguments give equal results. */
  | "opaque";

/** Two terms of one table that are built alike are one object. */
export interface Term {
  readonly table: TermTable;
  readonly id: number;
  readonly op: Operator;
  readonly width: number;
  readonly args: readonly Term[];
  /** Never negative. */
  readonly value: bigint;
  readonly factors: readonly bigint[];
  readonly name: string;
  readonly variable: Variable | undefined;
  /** Remembered by `not`. */
  complement: Term | undefined;
}

type Details = Partial<Pick<Term, "value" | "factors" | "name" | "variable">>;

const NONE: readonly never[] = [];

/** Owns the terms of one job, so that they are freed with it and their order does not depend on earlier jobs. */
export class TermTable {
  private readonly terms = new Map<string, Term>();
  private readonly rewrites = new Map<string, Term>();
  /** By width, and then by the value as it was given. Most terms that are asked for are constants. */
  private readonly constants: Map<bigint | number, Term>[] = [];
  readonly false = this.constant(0n, 1);
  readonly true = this.constant(1n, 1);

  get size(): number {
    return this.terms.size;
  }

  constant(value: bigint | number, width: number): Term {
    const known = (this.constants[width] ??= new Map());
    let term = known.get(value);
    if (!term) {
      term = this.make("const", width, NONE, { value: BigInt.asUintN(width, BigInt(value)) });
      known.set(value, term);
    }
    return term;
  }

  truth(value: boolean): Term {
    return value ? this.true : this.false;
  }

  variable(variable: Variable, indices: readonly Term[] = NONE): Term {
    return this.make("variable", variable.width, indices, { name: variable.key, variable });
  }

  opaque(name: string, width: number, args: readonly Term[]): Term {
    return this.make("opaque", width, args, { name });
  }

  /** Builds a term as it stands. All but the simplifier should use the functions that simplify. */
  make(op: Operator, width: number, args: readonly Term[], details: Details = {}): Term {
    const { value = 0n, factors = NONE, name = "", variable } = details;
    let key = `${op}${width}:${value}`;
    for (const arg of args) key += `,${arg.id}`;
    if (factors.length > 0 || name !== "") key += `;${factors.join()};${name}`;
    let term = this.terms.get(key);
    if (!term) {
      term = {
        table: this,
        id: this.terms.size,
        op,
        width,
        args,
        value,
        factors,
        name,
        variable,
        complement: undefined,
      };
      this.terms.set(key, term);
    }
    return term;
  }

  /** Rules that descend into a term go through here: shared subterms would make them exponential. */
  rewriteOnce(key: string, rewrite: () => Term): Term {
    let term = this.rewrites.get(key);
    if (!term) this.rewrites.set(key, (term = rewrite()));
    return term;
  }
}

export const isConstant = (term: Term): boolean => term.op === "const";
export const isZero = (term: Term): boolean => term.op === "const" && term.value === 0n;
export const allOnes = (width: number): bigint => BigInt.asUintN(width, -1n);
export const signBit = (width: number): bigint => 1n << BigInt(width - 1);
export const signedValue = (term: Term): bigint => BigInt.asIntN(term.width, term.value);
export const byAge = (a: Term, b: Term): number => a.id - b.id;

/** Every distinct subterm, each after its arguments. */
export function subterms(roots: readonly Term[]): Term[] {
  const seen = new Set(roots);
  for (const term of seen) for (const arg of term.args) seen.add(arg);
  return [...seen].sort(byAge);
}

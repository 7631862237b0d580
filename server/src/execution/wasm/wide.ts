// Integers of 128 bits, each held as a vector of its two halves. The operands are on the stack.
import type { Scalar } from "../../ir/data-type";
import type { BinaryOperator, Comparison } from "../../ir/ir";
import { isSigned } from "../../ir/scalars";
import { compare, convert, operate } from "./arithmetic";
import { type Code, I64, Op, V128 } from "./encoding";

/** Writes the code that pushes a value. */
type Term = () => unknown;
type Halves = readonly [low: Term, high: Term];

const SPLAT = [Op.vector, 0x12];
const EXTRACT_LANE = [Op.vector, 0x1d];
const REPLACE_LANE = [Op.vector, 0x1e];

export class WideWriter {
  constructor(private readonly code: Code) {}

  /** `otherwise` is the index of a function that divides any two. A shift count is as wide as the rest. */
  operate(operator: BinaryOperator, type: Scalar, otherwise: () => number): void {
    const [b, a] = [this.halves(), this.halves()];
    const { apply } = this;
    switch (operator) {
      case "and":
      case "or":
      case "xor":
        return this.join([apply(operator, a[0], b[0]), apply(operator, a[1], b[1])]);
      case "add":
      case "sub": {
        const low = this.kept(apply(operator, a[0], b[0]));
        const carry = operator === "add" ? this.test("lt", low, a[0]) : this.test("lt", a[0], b[0]);
        const wideCarry = () => (carry(), this.code.op(Op.extendUnsigned));
        return this.join([low, apply(operator, apply(operator, a[1], b[1]), wideCarry)]);
      }
      case "mul": {
        const crossed = apply("add", apply("mul", a[0], b[1]), apply("mul", a[1], b[0]));
        return this.join([apply("mul", a[0], b[0]), apply("add", this.highProduct(a[0], b[0]), crossed)]);
      }
      case "shl":
      case "shr":
        return this.join(this.shifted(operator, a, b[0], isSigned(type) ? "i64" : "u64"));
      case "div":
      case "rem":
        this.test("eq", apply("or", a[1], b[1]), this.number(0))();
        this.code.open(Op.if, undefined, V128);
        this.join([apply(operator, a[0], b[0]), this.number(0)]);
        this.code.op(Op.else);
        this.join(a);
        this.join(b);
        this.code.indexed(Op.call, otherwise()).close();
    }
  }

  compare(operator: Comparison, type: Scalar): void {
    const [b, a] = [this.halves(), this.halves()];
    const byHigh = this.test(operator, a[1], b[1], isSigned(type) ? "i64" : "u64");
    this.choose(this.test("eq", a[1], b[1]), this.test(operator, a[0], b[0]), byHigh)();
  }

  /** From a narrower integer. */
  widen(from: Scalar): void {
    const low = this.kept(() => convert(this.code, from, "i64"));
    this.join([low, isSigned(from) ? this.apply("shr", low, this.number(63), "i64") : this.number(0)]);
  }

  /** To a narrower integer. */
  narrow(to: Scalar): void {
    const [low, high] = this.halves();
    (to === "bool" ? this.apply("or", low, high) : low)();
    convert(this.code, "u64", to);
  }

  /** WebAssembly takes a count modulo 64. */
  private shifted(operator: "shl" | "shr", [low, high]: Halves, count: Term, type: Scalar): Halves {
    const { apply, number } = this;
    const isFar = this.test("ne", apply("and", count, number(64)), number(0));
    const crossing = (towards: typeof operator, half: Term) =>
      apply(towards, apply(towards, half, number(1)), apply("xor", count, number(63)));
    if (operator === "shl") {
      const [moved, near] = [apply("shl", low, count), apply("or", apply("shl", high, count), crossing("shr", low))];
      return [this.choose(isFar, number(0), moved), this.choose(isFar, moved, near)];
    }
    const [moved, near] = [
      apply("shr", high, count, type),
      apply("or", apply("shr", low, count), crossing("shl", high)),
    ];
    const sign = type === "i64" ? apply("shr", high, number(63), type) : number(0);
    return [this.choose(isFar, moved, near), this.choose(isFar, sign, moved)];
  }

  private highProduct(a: Term, b: Term): Term {
    const { apply, number } = this;
    const lower = (word: Term) => apply("and", word, number(0xffff_ffff));
    const upper = (word: Term) => apply("shr", word, number(32));
    const first = this.kept(apply("add", apply("mul", upper(a), lower(b)), upper(apply("mul", lower(a), lower(b)))));
    const second = apply("add", apply("mul", lower(a), upper(b)), lower(first));
    return apply("add", apply("mul", upper(a), upper(b)), apply("add", upper(first), upper(second)));
  }

  private halves(): Halves {
    const { code } = this;
    const vector = code.local(V128);
    code.set(vector);
    return [() => code.get(vector).op(...EXTRACT_LANE, 0), () => code.get(vector).op(...EXTRACT_LANE, 1)];
  }

  private join([low, high]: Halves): void {
    low();
    this.code.op(...SPLAT);
    high();
    this.code.op(...REPLACE_LANE, 1);
  }

  /** Computes it now, and once. */
  private kept(term: Term): Term {
    const local = this.code.local(I64);
    term();
    this.code.set(local);
    return () => this.code.get(local);
  }

  private readonly number =
    (value: number): Term =>
    () =>
      this.code.constant(I64, value);

  private readonly apply = (operator: BinaryOperator, left: Term, right: Term, type: Scalar = "u64"): Term =>
    this.after([left, right], () => operate(this.code, operator, type));

  private test(operator: Comparison, left: Term, right: Term, type: Scalar = "u64"): Term {
    return this.after([left, right], () => compare(this.code, operator, type));
  }

  private choose(condition: Term, whenTrue: Term, whenFalse: Term): Term {
    return this.after([whenTrue, whenFalse, condition], () => this.code.op(Op.select));
  }

  private after(operands: readonly Term[], instruction: Term): Term {
    return () => {
      for (const operand of operands) operand();
      instruction();
    };
  }
}

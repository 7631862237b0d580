// Evaluates the IR's value trees to terms.
import { SCALAR_BYTES, type VirtualTable } from "../../ir/data-type";
import type { Value } from "../../ir/ir";
import { FALSE, TRUE, type Diagram, type Diagrams } from "./conditions/diagram";
import { LARGEST_SCALE } from "./conditions/value-set";
import type { Spellings } from "./printing/spellings";
import { addConstant, element } from "./terms/arithmetic";
import { extract, resize } from "./terms/bits";
import { equal, less } from "./terms/comparison";
import { and, ite, not, or } from "./terms/logic";
import { isConstant, isZero, signBit, signedValue, type Term } from "./terms/term";
import { isFloat } from "../../ir/scalars";
import { binary, compare, convert, isSigned, scalar, unary, widthOf } from "./scalars";
import { Stuck, type State } from "./state";
import type { Environment, Memory, Path } from "./environment";

export class Evaluator {
  constructor(
    private readonly environment: Environment,
    private readonly memory: Memory,
    private readonly diagrams: Diagrams,
    private readonly spellings: Spellings,
  ) {}

  /** `within` says on which of the paths the value is evaluated at all. */
  value(value: Value, path: Path, within = TRUE): Term {
    const { diagrams } = this;
    const { table } = diagrams;
    const { bounds } = this.environment;
    const of = (operand: Value): Term => this.value(operand, path, within);
    const numberOf = (operand: Value): Term =>
      bounds && operand.type === "ptr" ? bounds.address(of(operand)) : of(operand);
    switch (value.op) {
      case "const":
        return scalar(table, value.type, value.value);
      case "register":
        return path.registers[value.index] ?? table.constant(0n, widthOf(value.type));
      case "slot":
        return this.memory.slotAddress(path.frame, value.slot);
      case "global":
        return table.constant(this.environment.addressOf(value.global), 64);
      case "function":
        return table.constant(value.target.id, 64);
      case "load": {
        const address = this.accessed(value.address, path, within);
        const bytes = this.memory.load(path.state, address, SCALAR_BYTES[value.type], within, value);
        const loaded = extract(bytes, 0, widthOf(value.type));
        const slot = value.address.op === "slot" && !path.frame.target.library ? value.address.slot : undefined;
        if (slot?.type.kind !== "scalar" || slot.type.scalar !== value.type) return loaded;
        return this.environment.holds?.(loaded, { frame: path.frame, name: slot.name, type: slot.type }) ?? loaded;
      }
      case "offset":
        return bounds?.offset(of(value.base), BigInt(value.bytes)) ?? addConstant(of(value.base), value.bytes);
      case "element": {
        const [base, index] = [of(value.base), resize(of(value.index), 64, isSigned(value.index.type))];
        return bounds?.element(base, index, value) ?? element(base, index, value.stride);
      }
      case "unary":
        return unary(value.operator, value.operand.type, of(value.operand));
      case "binary": {
        const [left, right] = [of(value.left), of(value.right)];
        if (value.operator === "and" && value.right.op === "const" && value.right.spelling)
          this.noteSpelling(path, left, value.right);
        if (this.environment.undefinedWhen && !isFloat(value.type))
          this.noteUndefined(value, left, right, path, within);
        return binary(value.operator, value.type, left, right);
      }
      case "compare": {
        const [left, right] = [numberOf(value.left), numberOf(value.right)];
        this.noteSpelling(path, left, value.right);
        this.noteSpelling(path, right, value.left);
        return compare(value.operator, value.left.type, left, right);
      }
      case "convert":
        return convert(numberOf(value.operand), value.operand.type, value.type);
      case "select": {
        const condition = this.decided(of(value.condition), value);
        if (isConstant(condition)) return of(condition.value ? value.whenTrue : value.whenFalse);
        const whenTrue = diagrams.and(within, diagrams.of(condition));
        const whenFalse = diagrams.without(within, whenTrue);
        if (diagrams.and(path.state.guard, whenTrue) === FALSE) return of(value.whenFalse);
        if (diagrams.and(path.state.guard, whenFalse) === FALSE) return of(value.whenTrue);
        return ite(condition, this.value(value.whenTrue, path, whenTrue), this.value(value.whenFalse, path, whenFalse));
      }
      case "dynamicCast":
        return this.forEachObject(of(value.object), path.state, within, (object) => {
          const offset = isZero(object) ? undefined : this.tableOf(object, path.state).offsetOf(value.target);
          return offset === undefined ? table.constant(0n, 64) : addConstant(object, offset);
        });
      case "dynamicType":
        return this.forEachObject(of(value.object), path.state, within, (object) =>
          table.constant(this.tableOf(object, path.state).dynamicType.id, 64),
        );
    }
  }

  /** A condition as it stands or, where the environment decides, its choice. */
  decided(condition: Term, place: object): Term {
    const choice = this.environment.decide?.(condition, place);
    return choice === undefined ? condition : condition.table.truth(choice);
  }

  /** An address that is read or written. The memory checks unknown indices, but cannot tell a known one from an offset. */
  accessed(address: Value, path: Path, within = TRUE): Term {
    if (!this.environment.undefinedWhen) return this.value(address, path, within);
    for (let part = address; part.op === "offset" || part.op === "element"; part = part.base) {
      const index = part.op === "element" && part.length ? this.value(part.index, path, within) : undefined;
      if (part.op === "element" && index && isConstant(index) && index.value >= part.length!) {
        this.environment.undefinedWhen?.("index out of bounds", this.diagrams.toTerm(within), path.state);
      }
    }
    return this.address(address, path, within);
  }

  address(value: Value, path: Path, within = TRUE): Term {
    const address = this.value(value, path, within);
    this.environment.reliesOn?.(address, "address", path.state, within);
    return address;
  }

  tableOf(object: Term, state: State): VirtualTable {
    const id = this.memory.load(state, object, 8);
    const table = isConstant(id) && !isZero(id) ? this.environment.program.tableById(Number(id.value)) : undefined;
    if (!table) throw new Stuck("an object's class is not known");
    return table;
  }

  /** Remembers how the user's code writes a constant beside a term. */
  noteSpelling({ frame }: Path, partner: Term, constant: Value): void {
    while (constant.op === "convert") constant = constant.operand;
    if (constant.op !== "const" || frame.target.library || isConstant(partner) || isFloat(constant.type)) return;
    this.spellings.note(partner, BigInt(constant.value), constant.spelling);
  }

  private forEachObject(pointer: Term, state: State, within: Diagram, compute: (object: Term) => Term): Term {
    const [first, ...rest] = this.memory.alternatives(state, pointer, within);
    return rest.reduce(
      (others, { term, when }) => ite(this.diagrams.toTerm(when), compute(term), others),
      compute(first!.term),
    );
  }

  /** Of overflows, only those with a constant are noted: they would add `x == INT_MAX` to many a condition. */
  private noteUndefined(
    { operator, type }: Value & { op: "binary" },
    a: Term,
    b: Term,
    path: Path,
    within: Diagram,
  ): void {
    const { table, width } = a;
    const here = (condition: Term): Term => and(this.diagrams.toTerm(within), condition);
    if (operator === "div" || operator === "rem") {
      this.environment.undefinedWhen?.("division by zero", here(equal(b, table.constant(0n, width))), path.state);
      if (!isSigned(type) || (isConstant(b) && signedValue(b) !== -1n)) return;
      const overflows = and(equal(a, table.constant(signBit(width), width)), equal(b, table.constant(-1n, width)));
      this.environment.undefinedWhen?.("overflowing division", here(overflows), path.state);
    } else if (operator === "shl" || operator === "shr") {
      // Only a proof, which is what has `bounds`, has a use for this.
      if (path.frame.target.library || !this.environment.bounds) return;
      const isWide = not(less(b, table.constant(width, b.width), false));
      this.environment.undefinedWhen?.("wide shift", here(isWide), path.state);
    } else if (operator === "mul" && isSigned(type) && isConstant(a) !== isConstant(b)) {
      const [factor, other] = isConstant(a) ? [signedValue(a), b] : [signedValue(b), a];
      if (path.frame.target.library || factor < 2n || factor > LARGEST_SCALE) return;
      const least = table.constant(-signBit(width) / factor, width);
      const greatest = table.constant((signBit(width) - 1n) / factor, width);
      const overflows = or(less(other, least, true), less(greatest, other, true));
      this.environment.undefinedWhen?.("overflowing product", here(overflows), path.state);
    } else if ((operator === "add" || operator === "sub") && isSigned(type) && isConstant(b) && !isConstant(a)) {
      if (path.frame.target.library) return;
      const step = operator === "add" ? signedValue(b) : -signedValue(b);
      const limit = table.constant(step > 0n ? signBit(width) - 1n - step : signBit(width) - step, width);
      this.environment.undefinedWhen?.(
        "overflow",
        here(step > 0n ? less(limit, a, true) : less(a, limit, true)),
        path.state,
      );
    }
  }
}

// Writes the IR's values as JavaScript expressions.
//
// `V` is the memory's view, `M` the memory, `L` the linker, `Z` the tracking of taints, `fp` the frame's address and `r0`... the registers.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { Access, BinaryOperator, Global, Site, Value } from "../../ir/ir";
import {
  CALLER,
  FIRST_ADDRESS,
  loadI64,
  loadScalar,
  loadU64,
  QUIET,
  quietly,
  store64,
  storePointer,
  storeScalar,
} from "../memory";
import { isSigned, canonical, isFloat, isWide, low, type ScalarValue } from "../../ir/scalars";
import { Step } from "../sanitizer/bounds";
import { STAYS } from "../sanitizer/tracking";
import { divisor, truncate, WIDE } from "../scalars";
import type { Imports } from "./imports";
import { isPaired, PairWriter, type WordPair } from "./word-pairs";

type Of<Op extends Value["op"]> = Extract<Value, { op: Op }>;

const SYMBOLS = { add: "+", sub: "-", mul: "*", div: "/", rem: "%", and: "&", or: "|", xor: "^", shl: "<<", shr: ">>" };
const COMPARISONS = { eq: "===", ne: "!==", lt: "<", le: "<=", gt: ">", ge: ">=" };
const ACCESSORS: Partial<Record<Scalar, string>> = {
  bool: "Uint8",
  i8: "Int8",
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  u32: "Uint32",
  ptr: "Int32",
  f32: "Float32",
  f64: "Float64",
};
/** The low bits of their result depend only on the low bits of their operands. */
const MODULAR: ReadonlySet<BinaryOperator> = new Set(["add", "sub", "mul", "and", "or", "xor"]);

/** Whether every value of one integer type is a value of another. */
const fitsIn = (from: Scalar, to: Scalar) =>
  from === "bool" || (SCALAR_BYTES[from] < SCALAR_BYTES[to] && from !== "ptr" && (isSigned(to) || !isSigned(from)));

export function literal(value: ScalarValue): string {
  const held = typeof value === "bigint" ? canonical(value) : value;
  if (typeof held === "bigint") return `(${held}n)`;
  return Object.is(held, -0) ? "(-0)" : held < 0 ? `(${held})` : `${held}`;
}

/** Wraps an integer that a double holds exactly into a type of up to 32 bits. */
function narrow(type: Scalar, code: string): string {
  switch (type) {
    case "bool":
      return `(${code}&1)`;
    case "i8":
      return `(${code}<<24>>24)`;
    case "u8":
      return `(${code}&255)`;
    case "i16":
      return `(${code}<<16>>16)`;
    case "u16":
      return `(${code}&65535)`;
    case "u32":
      return `(${code}>>>0)`;
    default:
      return `(${code}|0)`;
  }
}

export const setPair = (register: number, { setup, low, high }: WordPair): string =>
  `${setup}r${register}=${low},h${register}=${high};`;

function rootOf(address: Value): Value {
  return address.op === "offset" ? rootOf(address.base) : address;
}

/** `observed` and `checked` code announce each access, and the former also what analysis counts. `hot` code is `plain` code that takes longer to compile, and less to run. */
export type Tier = "observed" | "checked" | "plain" | "hot";

export class ExpressionWriter {
  /** The site of the latest thing written that can fault. The statement around it announces and clears it. */
  riskySite: Site | undefined;

  /** In hot code. */
  readonly pairs: PairWriter | undefined;
  /** Whether it announces accesses. */
  readonly observed: boolean;
  /** The number of the statement that is being written, from which the tracking variant would go on. */
  point = STAYS;
  /** Whether any statement that has been written can hand over to that. */
  mayHandOver = false;
  /** Steps through whose results nothing reads if they come to the end of an array. */
  readonly ends = new Set<Value>();

  constructor(
    private readonly imports: Imports,
    tier: Tier,
    private readonly tags: readonly string[],
  ) {
    this.observed = tier === "observed" || tier === "checked";
    this.pairs = tier === "hot" ? new PairWriter(imports, this) : undefined;
  }

  /** Always a primary expression: a name, a call, or in brackets. */
  value(value: Value): string {
    const { pairs } = this;
    return pairs && isPaired(value.type) && value.op !== "const"
      ? pairs.join(value.type, pairs.pair(value))
      : this.boxed(value);
  }

  boxed(value: Value): string {
    switch (value.op) {
      case "const":
        return literal(value.type === "ptr" ? low(value.value) : value.value);
      case "register":
        return `r${value.index}`;
      case "slot":
        return `(fp+${value.slot.offset})`;
      case "global":
        return this.global(value.global);
      case "function":
        return `${value.target.id}`;
      case "load":
        return this.load(value, value.type);
      case "offset":
        return `(${this.value(value.base)}+${literal(value.bytes)}|0)`;
      case "element": {
        const index = this.lowBits(value.index);
        if (this.observed && value.reach)
          return `Z.stepping(${this.value(value.base)},${index},${this.stepOf(value)},${this.handoverPoint()})`;
        return `(${this.value(value.base)}+${value.stride === 1 ? index : this.multiply(index, literal(value.stride))}|0)`;
      }
      case "unary":
        return this.unary(value);
      case "binary":
        return this.binary(value);
      case "compare":
        return `(${this.condition(value)}?1:0)`;
      case "convert":
        return this.convert(value.operand, value.type);
      case "select":
        return `(${this.condition(value.condition)}?${this.value(value.whenTrue)}:${this.value(value.whenFalse)})`;
      case "dynamicCast":
        return `L.cast(${this.value(value.object)},${this.imports.constant(value.target)})`;
      case "dynamicType":
        return `L.dynamicTypeOf(${this.value(value.object)})`;
    }
  }

  /** A JavaScript boolean that says whether the value is not zero. */
  condition(value: Value): string {
    if (value.op === "compare") {
      if (this.observed) this.ends.add(value.left).add(value.right);
      if (this.pairs && isPaired(value.left.type)) return this.pairs.compare(value.operator, value.left, value.right);
      return `(${this.value(value.left)}${COMPARISONS[value.operator]}${this.value(value.right)})`;
    }
    if (value.op === "unary" && value.operator === "not") return `(!${this.condition(value.operand)})`;
    if (value.op === "convert" && value.type === "bool") return this.condition(value.operand);
    const pair = this.pairOf(value);
    return pair ? `(${pair.setup}(${pair.low}|${pair.high})!==0)` : `(${this.value(value)}!==0)`;
  }

  assign(register: number, value: Value): string {
    const pair = this.pairOf(value);
    return pair ? setPair(register, pair) : `r${register}=${this.value(value)};`;
  }

  store(address: Value, value: Value, access: Access): string {
    const { type } = value;
    const pair = this.pairOf(value);
    if (pair)
      return `${pair.setup}V.setInt32(v=${this.index("writing", address, type, access)},${pair.low},true),V.setInt32(v+4,${pair.high},true);`;
    // The value's reads must be announced before the write.
    const code = this.observed ? "v" : this.value(value);
    const prefix = this.observed ? `v=${this.value(value)};` : "";
    const index = this.index("writing", address, type, access);
    if (type === "ptr" && this.observed) return `${prefix}Z.storePointer(${index},${code});`;
    if (type === "ptr") return `${prefix}${this.call(storePointer, "V", index, code)};`;
    if (type === "i64" || type === "u64") return `${prefix}${this.call(store64, "V", index, code)};`;
    if (isWide(type)) return `${prefix}${this.call(storeScalar, "V", this.imports.constant(type), index, code)};`;
    return `${prefix}V.set${ACCESSORS[type]!}(${index},${code},true);`;
  }

  /** The pointer at an address that is held in a variable. No observer hears of it. */
  quietPointer(variable: string): string {
    return this.observed ? `Z.tableOf(${variable})` : `V.getInt32(${variable}-${FIRST_ADDRESS},true)`;
  }

  /** What an observer is told of the access's place. */
  siteArgument({ site, quiet }: Access): number {
    if (this.tags.includes("unobservable")) return QUIET;
    const id = site?.id ?? CALLER;
    return quiet || this.tags.includes("quiet") ? quietly(id) : id;
  }

  indexOf(load: Of<"load">): string {
    return this.index("reading", load.address, load.type, load);
  }

  stepOf(element: Of<"element">): string {
    const mayEnd = this.ends.has(element);
    return this.imports.linked(element, () => new Step(element, mayEnd));
  }

  private handoverPoint(): number {
    this.mayHandOver = true;
    return this.point;
  }

  private pairOf(value: Value): WordPair | undefined {
    return isPaired(value.type) ? this.pairs?.pair(value) : undefined;
  }

  private call(helper: unknown, ...args: string[]): string {
    return `${this.imports.constant(helper)}(${args.join()})`;
  }

  private multiply(left: string, right: string): string {
    return this.call(Math.imul, left, right);
  }

  private global(global: Global): string {
    if (!global.initializer) return this.imports.linked(global, ({ linker }) => linker.addressOf(global));
    const placement = this.imports.linked(global, ({ linker }) => linker.placement(global));
    return `(${placement}.address||L.place(${placement}))`;
  }

  private index(kind: "reading" | "writing", address: Value, type: Scalar, access: Access): string {
    const root = rootOf(address);
    if (root.op !== "slot" && root.op !== "global") this.riskySite = access.site ?? this.riskySite;
    if (this.observed) {
      const args = `${this.value(address)},${SCALAR_BYTES[type]},${this.siteArgument(access)}`;
      return kind === "reading" ? `Z.loading(${args},${this.handoverPoint()})` : `M.writing(${args})`;
    }
    if (address.op === "slot") return `fp+${literal(address.slot.offset - FIRST_ADDRESS)}`;
    if (address.op === "offset") return `${this.value(address.base)}+${literal(address.bytes - FIRST_ADDRESS)}|0`;
    return `${this.value(address)}-${FIRST_ADDRESS}|0`;
  }

  /** `as` may be narrower than the value, to read only its low bytes. */
  private load(value: Of<"load">, as: Scalar): string {
    const index = this.indexOf(value);
    if (as === "i64" || as === "u64") return this.call(as === "i64" ? loadI64 : loadU64, "V", index);
    if (isWide(as)) return this.call(loadScalar, "V", this.imports.constant(as), index);
    return `V.get${ACCESSORS[as]!}(${index},true)`;
  }

  /** An integer of up to 32 bits with the value's low 32 bits. Most 64-bit arithmetic only ever yields an index. */
  lowBits(value: Value): string {
    if (!isWide(value.type)) return this.value(value);
    if (value.op === "const") return literal(low(value.value));
    if (value.op === "load") return this.load(value, "i32");
    if (value.op === "convert" && !isFloat(value.operand.type)) return this.lowBits(value.operand);
    if (value.op === "binary" && MODULAR.has(value.operator)) {
      const [left, right] = [this.lowBits(value.left), this.lowBits(value.right)];
      return value.operator === "mul" ? this.multiply(left, right) : `(${left}${SYMBOLS[value.operator]}${right}|0)`;
    }
    const pair = this.pairOf(value);
    return pair ? `(${pair.setup}${pair.low})` : this.call(low, this.value(value));
  }

  private unary(value: Of<"unary">): string {
    const { type, operator } = value;
    if (operator === "not") return `(${this.condition(value.operand)}?0:1)`;
    const operand = this.value(value.operand);
    if (isFloat(type)) return `(-${operand})`;
    if (!isWide(type)) return narrow(type, operator === "neg" ? `0-${operand}` : `~${operand}`);
    return operator === "neg" ? this.call(WIDE[type].sub, "0", operand) : this.call(WIDE[type].complement, operand);
  }

  private binary(value: Of<"binary">): string {
    const { type, operator } = value;
    const shifts = operator === "shl" || operator === "shr";
    const left = this.value(value.left);
    let right = shifts ? this.lowBits(value.right) : this.value(value.right);
    if (type === "f64") return `(${left}${SYMBOLS[operator]}${right})`;
    if (type === "f32") return this.call(Math.fround, `${left}${SYMBOLS[operator]}${right}`);
    const risky = (operator === "div" || operator === "rem") && (value.right.op !== "const" || !value.right.value);
    if (risky) this.riskySite = value.site ?? this.riskySite;
    if (risky && this.observed && value.site && isSigned(type))
      return `Z.divide(${this.imports.constant(value)},${left},${right})`;
    if (isWide(type)) return this.call(WIDE[type][operator], left, right);
    if (risky) right = this.call(divisor, right);
    if (operator === "mul") return narrow(type, this.multiply(left, right));
    return narrow(type, `(${left}${operator === "shr" && !isSigned(type) ? ">>>" : SYMBOLS[operator]}${right})`);
  }

  private convert(operand: Value, to: Scalar): string {
    const from = operand.type;
    if (from === to) return this.value(operand);
    if (to === "bool") return `(${this.condition(operand)}?1:0)`;
    if (isFloat(to)) {
      const exact = isWide(from) ? this.call(Number, this.value(operand)) : this.value(operand);
      return to === "f32" ? this.call(Math.fround, exact) : exact;
    }
    if (isFloat(from)) {
      if (isWide(to)) return this.call(WIDE[to].fromFloat, this.value(operand));
      return narrow(to, to === "u32" ? this.value(operand) : this.call(truncate, this.value(operand)));
    }
    if (to !== "ptr" && fitsIn(from, to)) return this.value(operand);
    return isWide(to) ? this.call(WIDE[to].from, this.value(operand)) : narrow(to, this.lowBits(operand));
  }
}

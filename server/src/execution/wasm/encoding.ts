// WebAssembly's binary format, as far as our modules need it.
import type { Scalar } from "../../ir/data-type";

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export const V128 = 0x7b;
export type WasmType = typeof V128 | typeof I32 | typeof I64 | typeof F32 | typeof F64;

export const WASM_TYPES: Readonly<Record<Scalar, WasmType>> = {
  bool: I32,
  i8: I32,
  u8: I32,
  i16: I32,
  u16: I32,
  i32: I32,
  u32: I32,
  ptr: I32,
  i64: I64,
  u64: I64,
  i128: V128,
  u128: V128,
  f32: F32,
  f64: F64,
} as const;

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  drop: 0x1a,
  select: 0x1b,
  isZero: 0x45,
  add: 0x6a,
  mul: 0x6c,
  and: 0x71,
  wrap: 0xa7,
  extendSigned: 0xac,
  extendUnsigned: 0xad,
  demote: 0xb6,
  promote: 0xbb,
  extend8: 0xc0,
  extend16: 0xc1,
  /** Comes before the saturating conversions and the bulk operations on memory. */
  prefix: 0xfc,
  /** Comes before the operations on vectors. */
  vector: 0xfd,
} as const;

const NO_RESULT = 0x40;
const PAGE_BYTES = 65_536;

export interface Signature {
  readonly parameters: readonly WasmType[];
  readonly result: WasmType | undefined;
}

function pushUnsigned(bytes: number[], value: number): number[] {
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

/** The body of one function. */
export class Code {
  readonly bytes: number[] = [];
  /** The parameters come first. */
  readonly locals: WasmType[];
  /** The names of the blocks that are open. */
  private readonly labels: unknown[] = [];

  constructor(readonly signature: Signature) {
    this.locals = [...signature.parameters];
  }

  local(type: WasmType): number {
    return this.locals.push(type) - 1;
  }

  op(...bytes: number[]): this {
    for (const byte of bytes) this.bytes.push(byte);
    return this;
  }

  /** An instruction with one index. */
  indexed(opcode: number, index: number): this {
    this.bytes.push(opcode);
    pushUnsigned(this.bytes, index);
    return this;
  }

  get(local: number): this {
    return this.indexed(0x20, local);
  }

  set(local: number): this {
    return this.indexed(0x21, local);
  }

  tee(local: number): this {
    return this.indexed(0x22, local);
  }

  i32(value: number): this {
    this.bytes.push(0x41);
    let rest = value | 0;
    for (; rest > 63 || rest < -64; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
    return this;
  }

  constant(type: WasmType, value: number | bigint): this {
    if (type === I32) return this.i32(Number(value));
    if (type === V128) {
      const halves = BigInt64Array.of(BigInt(value), BigInt(value) >> 64n);
      return this.op(Op.vector, 0x0c, ...new Uint8Array(halves.buffer));
    }
    if (type === F32) return this.op(0x43, ...new Uint8Array(Float32Array.of(Number(value)).buffer));
    if (type === F64) return this.op(0x44, ...new Uint8Array(Float64Array.of(Number(value)).buffer));
    this.bytes.push(0x42);
    let rest = BigInt.asIntN(64, BigInt(value));
    for (; rest > 63n || rest < -64n; rest >>= 7n) this.bytes.push(Number(rest & 0x7fn) | 0x80);
    return this.op(Number(rest & 0x7fn));
  }

  /** Adds a constant to the `i32` on the stack. */
  plus(value: number): this {
    return value === 0 ? this : this.i32(value).op(Op.add);
  }

  /** A load or a store that promises no alignment. Its opcode may have a prefix, in the higher byte. */
  access(opcode: number, offset = 0): this {
    if (opcode > 0xff) this.bytes.push(opcode >> 8);
    this.bytes.push(opcode & 0xff, 0);
    pushUnsigned(this.bytes, offset);
    return this;
  }

  /** Opens a `block`, `loop` or `if`, which `branch` finds by its label. */
  open(opcode: number, label?: unknown, result?: WasmType): this {
    this.labels.push(label);
    return this.op(opcode, result ?? NO_RESULT);
  }

  close(): this {
    this.labels.pop();
    return this.op(Op.end);
  }

  branch(label: unknown, opcode: number = Op.br): this {
    return this.indexed(opcode, this.labels.length - 1 - this.labels.lastIndexOf(label));
  }

  /** Leaves a block by its depth, which the `i32` on the stack picks. */
  branchTable(depths: readonly number[], otherwise: number): this {
    this.indexed(Op.brTable, depths.length);
    for (const depth of [...depths, otherwise]) pushUnsigned(this.bytes, depth);
    return this;
  }
}

/** The module's one import has this index, and takes an `i32`. Its own functions follow. */
export const IMPORTED_FUNCTION = 0;

const vector = (items: readonly (readonly number[])[]): number[] => pushUnsigned([], items.length).concat(...items);
const sized = (bytes: readonly number[]): number[] => pushUnsigned([], bytes.length).concat(bytes);
const section = (id: number, items: readonly (readonly number[])[]): number[] => [id].concat(sized(vector(items)));
const nameOf = (text: string): number[] => sized([...Buffer.from(text)]);

/** Undefined where the engine has no WebAssembly, or the process may not reserve its address space. */
export function wasmMemoryOf(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch {
    return undefined;
  }
}

export interface ModuleParts {
  readonly functions: readonly Code[];
  readonly entry: number;
  readonly memory: WebAssembly.Memory;
  readonly imported: (argument: number) => void;
}

/** Returns the `entry`. */
export function instantiate({ functions, entry, memory, imported }: ModuleParts): unknown {
  const types = new Map<string, { index: number; bytes: number[] }>();
  const typeIndex = ({ parameters, result }: Signature): number[] => {
    const bytes = [0x60, ...sized(parameters), ...sized(result ? [result] : [])];
    if (!types.has(bytes.join())) types.set(bytes.join(), { index: types.size, bytes });
    return pushUnsigned([], types.get(bytes.join())!.index);
  };
  const pages = pushUnsigned([], memory.buffer.byteLength / PAGE_BYTES);
  const imports = [
    [...nameOf("host"), ...nameOf("call"), 0x00, ...typeIndex({ parameters: [I32], result: undefined })],
    [...nameOf("host"), ...nameOf("memory"), 0x02, 0x03, ...pages, ...pages],
  ];
  const declared = functions.map(({ signature }) => typeIndex(signature));
  const bodies = functions.map(({ locals, signature, bytes }) =>
    sized(vector(locals.slice(signature.parameters.length).map((type) => [1, type])).concat(bytes, Op.end)),
  );
  const typeList = Array.from(types.values(), ({ bytes }) => bytes);
  const binary = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, typeList),
    section(2, imports),
    section(3, declared),
    section(7, [[...nameOf("entry"), 0x00, ...pushUnsigned([], entry)]]),
    section(10, bodies),
  );
  const module = new WebAssembly.Module(Uint8Array.from(binary));
  return new WebAssembly.Instance(module, { host: { call: imported, memory } }).exports.entry;
}

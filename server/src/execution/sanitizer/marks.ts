// The taints of values that lie in memory: their bits are in the shadow, and their causes beside it.
import { SCALAR_BYTES, type Scalar } from "../../ir/data-type";
import type { Journal } from "../journal";
import type { Cause, Unwritten } from "./faults";
import { bitsOfMark, Mark, markOfBits, type Shadow } from "./shadow";
import { type Taint, wholly } from "./taints";

/** A cause is kept for each word. Two in one word are rare, and then the later is blamed for both. */
const WORD_SHIFT = 2;
/** Beyond so many words, or in a longer copy, a value is blamed on the place where it is next read. */
const MOST_CAUSES = 1 << 16;
const LONGEST_TRACED_COPY = 128;

export class Marks {
  /** An entry counts only while the shadow says so. */
  private readonly causes = new Map<number, Cause | undefined>();

  constructor(
    readonly shadow: Shadow,
    private readonly journal: Journal,
    /** The cause of an unwritten byte that has not been moved. */
    private readonly causeOfFresh: (address: number) => Unwritten,
  ) {}

  /** Of a byte that is marked, and not barred. */
  causeAt(address: number): Cause {
    const known = this.shadow.at(address) === Mark.fresh ? undefined : this.causes.get(address >> WORD_SHIFT);
    return known ?? this.causeOfFresh(address);
  }

  get(address: number, type: Scalar): Taint | undefined {
    let bits = 0n;
    let first = 0;
    for (let at = address + SCALAR_BYTES[type] - 1; at >= address; at--) {
      const byte = bitsOfMark(this.shadow.at(at));
      bits = (bits << 8n) | BigInt(byte);
      if (byte !== 0) first = at;
    }
    if (bits === 0n) return undefined;
    const cause = this.causeAt(first);
    if (cause.kind !== "unwritten") return type === "ptr" ? wholly(type, cause) : undefined;
    return type === "bool" ? wholly(type, cause) : { bits, cause };
  }

  /** For bytes that are not marked. */
  put(address: number, type: Scalar, { bits, cause }: Taint): void {
    const size = SCALAR_BYTES[type];
    const isWhole = bits === wholly(type, cause).bits;
    if (cause.kind !== "unwritten" && (type !== "ptr" || address % size !== 0)) return;
    // Setting a bit-field reads its neighbours and puts them back, and is not to blame for them.
    const isPutBack =
      !isWhole && cause.kind === "unwritten" && cause.address >= address && cause.address < address + size;
    for (let byte = 0; byte < size; byte++) {
      const mark = isWhole ? Mark.tainted : markOfBits(Number((bits >> BigInt(8 * byte)) & 0xffn));
      if (mark === 0) continue;
      this.shadow.fill(address + byte, 1, mark);
      this.setCause(address + byte, isPutBack ? undefined : cause);
    }
  }

  /** `traced` gives the cause of fresh bytes as they are copied. Neither range has a barred byte. */
  copy(to: number, from: number, size: number, traced: ((fresh: Unwritten) => Unwritten) | undefined): void {
    const { shadow } = this;
    const end = from + size;
    const first = shadow.nextMarked(from, end);
    if (first === end) return shadow.clear(to, size);
    const moved: [number, Cause][] = [];
    let ofFresh: Unwritten | undefined;
    for (let at = first; at < end; at = shadow.nextMarked(at + 1, end)) {
      if (shadow.at(at) !== Mark.fresh) moved.push([at, this.causeAt(at)]);
      else if (traced && size <= LONGEST_TRACED_COPY) {
        ofFresh ??= traced(this.causeOfFresh(at));
        moved.push([at, at >> WORD_SHIFT === first >> WORD_SHIFT ? ofFresh : { ...ofFresh, address: at }]);
      }
    }
    shadow.copy(to, from, size);
    for (const [at, cause] of moved) {
      const address = to + at - from;
      if (shadow.at(address) === Mark.fresh) shadow.fill(address, 1, Mark.tainted);
      if (address % (1 << WORD_SHIFT) === 0 || address === to || shadow.at(address - 1) === 0)
        this.setCause(address, cause);
    }
  }

  private setCause(address: number, cause: Cause | undefined): void {
    const word = address >> WORD_SHIFT;
    if (this.causes.get(word) === cause) return;
    // A bad pointer whose cause is lost would be taken for an unwritten one.
    const hasRoom = this.causes.size < MOST_CAUSES || this.causes.has(word) || cause?.kind !== "unwritten";
    if (hasRoom) this.journal.mapSet(this.causes, word, cause);
  }
}

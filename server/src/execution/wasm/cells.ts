// The memory through which WebAssembly code and its caller talk. library/systemc/fast-path/host.h has the other side.
import type { Scalar } from "../../ir/data-type";
import { FIRST_ADDRESS } from "../memory";
import { loadOf, store } from "./arithmetic";
import type { Code } from "./encoding";

/** The addresses of the fields of `Cells`. */
export interface Cells {
  /** Why the functions that are running write their records and return: a `Stopped`, or 0. */
  readonly stop: number;
  /** The id of the user's site that is running. */
  readonly site: number;
  /** The end of the innermost record. */
  readonly top: number;
  readonly stackLimit: number;
  readonly recordLimit: number;
  /** The result of a function that was resumed, or of a call of the host. */
  readonly value: number;
  /** Of a call of the host, each in `CELL_BYTES`. */
  readonly arguments: number;
  /** These two are for a series. Turns of loops that are left, after which JavaScript takes over with its budget. */
  readonly fuel: number;
  /** The table of `Globals`. */
  readonly globals: number;
}

export const CELL_BYTES = 16;
export const MOST_HOST_ARGUMENTS = 8;
export const MOST_GLOBALS = 512;

/** `left`: the code has come to something that only JavaScript can do. */
export const Stopped = { waiting: 1, left: 2 } as const;

export const readCell = (code: Code, address: number, type: Scalar = "i32"): Code =>
  code.i32(address - FIRST_ADDRESS).access(loadOf(type));

/** `push` writes the code that computes the value. */
export function writeCell(code: Code, address: number, type: Scalar, push: () => void): void {
  code.i32(address - FIRST_ADDRESS);
  push();
  store(code, type);
}

// The files under /dev that a model may open. None of them reaches the host's own.
import type { ByteString } from "../host";

export interface Device {
  /** Empty where there is nothing to read. */
  byteAt(position: number): ByteString;
  /** What is written to a terminal is output; any other device drops it. */
  readonly isTerminal?: true;
}

const TERMINAL: Device = { byteAt: () => "", isTerminal: true };

/** The same in every run. */
const NOISE: Device = {
  byteAt(position) {
    const bits = Math.imul(position + 1, 0x9e3779b1);
    return String.fromCharCode(Math.imul(bits ^ (bits >>> 15), 0x85ebca6b) >>> 24);
  },
};

/** A number stands for a standard stream. */
export const DEVICES = new Map<string, Device | number>([
  ["/dev/null", { byteAt: () => "" }],
  ["/dev/zero", { byteAt: () => "\0" }],
  ["/dev/random", NOISE],
  ["/dev/urandom", NOISE],
  ["/dev/tty", TERMINAL],
  ["/dev/ptmx", TERMINAL],
  // What `ptsname` calls the other end of each.
  ["/dev/pts/0", TERMINAL],
  ["/dev/stdin", 0],
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);

// The command's streams: results, colours, and progress on long runs.
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import picocolors from "picocolors";

export const EXIT = { clean: 0, found: 1, usage: 2, undecided: 3, interrupted: 130 } as const;

/** Bad usage or unreadable input. */
export class UsageError extends Error {}

/** All that a command knows of the process that runs it. */
export interface Terminal {
  readonly folder: string;
  readonly colours: ReturnType<typeof picocolors.createColors>;
  out(data: string | Uint8Array): void;
  error(data: string | Uint8Array): void;
  /** Says what is going on, if that takes long and somebody is watching. */
  progress(text: string): void;
}

/** Keeps the user's text from steering the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");

const PROGRESS_DELAY_MS = 1000;
const CLEAR_LINE = "\r\x1b[K";
const BROKEN_PIPE_STATUS = 141;

/** The analysis does not return to the event loop while it runs, so a buffered stream would stay silent. */
function writeFully(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(BROKEN_PIPE_STATUS);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function processTerminal(): Terminal {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const capable = (descriptor: number) => isatty(descriptor) && TERM !== "dumb";
  let showsProgress = false;
  const writer = (descriptor: number) => (data: string | Uint8Array) => {
    if (showsProgress) writeFully(2, CLEAR_LINE);
    showsProgress = false;
    writeFully(descriptor, data);
  };
  return {
    folder: process.cwd(),
    colours: picocolors.createColors(!NO_COLOR && (Boolean(FORCE_COLOR) || capable(1))),
    out: writer(1),
    error: writer(2),
    progress(text) {
      if (process.uptime() * 1000 < PROGRESS_DELAY_MS || !capable(2)) return;
      writeFully(2, CLEAR_LINE + printable(text).slice(0, process.stderr.columns - 1));
      showsProgress = true;
    },
  };
}

// The files that a command's options name. Unlike sources they may be pipes, and of any size.
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import type { ByteString } from "../runtime/host";
import { decode } from "../source/encoding";
import { UsageError } from "./terminal";

function explained<T>(action: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new UsageError(`cannot ${action}: ${(error as Error).message}`);
  }
}

/** In any encoding, since PowerShell redirects output as UTF-16. */
export const readText = (file: string): string => decode(explained(`read ${file}`, () => readFileSync(file))).text;

export const writeText = (file: string, text: string): void =>
  explained(`write ${file}`, () => writeFileSync(file, text));

/** Gives `use` a function that appends to a new file. */
export function writingTo<T>(file: string, use: (write: (text: ByteString) => void) => T): T {
  const descriptor = explained(`write ${file}`, () => openSync(file, "w"));
  try {
    return use((text) => explained(`write ${file}`, () => writeFileSync(descriptor, text, "latin1")));
  } finally {
    closeSync(descriptor);
  }
}

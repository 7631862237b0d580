// The files that a command's options name. Unlike sources they may be pipes, and of any size.
import { readFileSync } from "node:fs";
import { decode } from "../base/source/encoding";
import { UsageError } from "./terminal";

export function explained<T>(action: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new UsageError(`cannot ${action}: ${(error as Error).message}`);
  }
}

/** In any encoding, since PowerShell redirects output as UTF-16. */
export const readText = (file: string): string => decode(explained(`read ${file}`, () => readFileSync(file))).text;

// A model's reads of the disk.
import { lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import type { FileReader, FileStatus } from "../execution/host";

/** The model hears only that a call failed. */
export function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export abstract class DiskReader implements FileReader {
  constructor(readonly workingFolder: string) {}

  /** The absolute path that a model's name stands for; undefined where it may not be read. */
  protected abstract locate(name: string): string | undefined;

  readFile(name: string): Uint8Array | undefined {
    return this.read(name, (path) => readFileSync(path));
  }

  status(name: string, followsLinks: boolean): FileStatus | undefined {
    return this.read(name, (path) => (followsLinks ? statSync(path) : lstatSync(path)));
  }

  list(name: string): readonly string[] | undefined {
    return this.read(name, (path) => readdirSync(path));
  }

  realPath(name: string): string | undefined {
    return this.read(name, (path) => realpathSync(path));
  }

  linkTarget(name: string): string | undefined {
    return this.read(name, (path) => readlinkSync(path));
  }

  private read<T>(name: string, act: (path: string) => T): T | undefined {
    const path = this.locate(name);
    return path === undefined ? undefined : attempt(() => act(path));
  }
}

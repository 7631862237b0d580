// The world as a model sees it under analysis: it can read its own project and what it is pointed to, and nothing else.
import { constants, existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { FileStatus } from "../execution/host";
import { type Configuration, configurationOf } from "../project/configuration";
import type { DesignSources } from "../project/design-sources";
import { attempt, DiskReader } from "./disk-reader";

/** More than a test bench's firmware image or stimulus, and a small part of a model's memory. */
const MAX_DATA_BYTES = 64 << 20;
/** Where a model makes its scratch files. It sees none of the user's there. */
const TEMPORARY_FOLDER = "/tmp";
const CLOSED_FOLDER: FileStatus = { mode: 0o040755, size: 4096, mtimeMs: 0 };

export interface Permissions {
  /** The model's arguments, each of which may name a file or a folder, alone or after `=`. */
  readonly args?: readonly string[];
  /** Further files and folders. */
  readonly readable?: readonly string[];
}

/** What one design's model may read. Plain data. */
export interface Access extends Permissions {
  readonly folders: readonly string[];
}

export function accessOf(design: DesignSources, configuration: Configuration): Access {
  const { folder = dirname(design.root), root = ".", arguments: args, reads } = configurationOf(design, configuration);
  return {
    folders: [folder, root, ".", dirname(design.root)].map((each) => resolve(each)),
    args,
    readable: [dirname(design.root), ...reads],
  };
}

export const hostOf = (access: Access): ReadOnlyHost => new ReadOnlyHost(access.folders, access);

function isWithin(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}

const realPathOf = (path: string): string | undefined => attempt(() => realpathSync(path));

export class ReadOnlyHost extends DiskReader {
  private readonly folders: readonly string[];
  private readonly allowed: readonly string[];

  /** A relative name is tried in each of the `folders`, of which the first is the working folder. */
  constructor(folders: readonly string[], { args = [], readable = [] }: Permissions = {}) {
    super(resolve(folders[0] ?? "."));
    this.folders = folders.map((folder) => resolve(folder));
    const names = args.flatMap((arg) => [arg, arg.slice(arg.indexOf("=") + 1)]).filter((name) => name !== "");
    // An editor may well be started in the home folder or the root, which does not make all below it a project.
    const own = this.folders.filter((folder, index) => index === 0 || !isWithin(homedir(), folder));
    const paths = [...own, ...readable, ...names.flatMap((name) => this.find(name) ?? [])];
    this.allowed = paths.flatMap((path) => realPathOf(path) ?? []);
  }

  override readFile(name: string): Uint8Array | undefined {
    const path = this.locate(name);
    const stats = path === undefined ? undefined : attempt(() => statSync(path));
    // Reading a pipe or a device may never end.
    return stats?.isFile() && stats.size <= MAX_DATA_BYTES ? super.readFile(name) : undefined;
  }

  override status(name: string, followsLinks: boolean): FileStatus | undefined {
    if (this.isClosedFolder(name)) return CLOSED_FOLDER;
    const status = super.status(name, followsLinks);
    if (!status) return undefined;
    // A result depends on all that the model is told, and a folder's time and size change with any file in it.
    const { mode, size, mtimeMs } = status;
    return (mode & constants.S_IFMT) === constants.S_IFDIR ? { ...CLOSED_FOLDER, mode } : { mode, size, mtimeMs };
  }

  override list(name: string): readonly string[] | undefined {
    return name === TEMPORARY_FOLDER && this.isClosedFolder(name) ? [] : super.list(name);
  }

  override realPath(name: string): string | undefined {
    return this.isClosedFolder(name) ? undefined : super.realPath(name);
  }

  withholds(name: string): boolean {
    return this.find(name) !== undefined && this.locate(name) === undefined;
  }

  protected locate(name: string): string | undefined {
    const path = this.find(name);
    const real = path === undefined ? undefined : realPathOf(path);
    return real !== undefined && this.isAllowed(real) ? path : undefined;
  }

  /** One on the way to what the model may read, which it sees but cannot look into. */
  private isClosedFolder(name: string): boolean {
    const path = resolve(this.workingFolder, name);
    if (this.isAllowed(realPathOf(path) ?? path)) return false;
    return (
      path === resolve(TEMPORARY_FOLDER) || [...this.allowed, ...this.folders].some((open) => isWithin(open, path))
    );
  }

  private isAllowed(real: string): boolean {
    return this.allowed.some((open) => isWithin(real, open));
  }

  private find(name: string): string | undefined {
    return this.placesOf(name).find(existsSync);
  }

  /** Where a name is looked for, in order. */
  placesOf(name: string): string[] {
    // A model may have made a relative name absolute by itself.
    const steps = isAbsolute(name) && isWithin(name, this.workingFolder) ? relative(this.workingFolder, name) : name;
    return this.folders.map((folder) => resolve(folder, steps));
  }
}

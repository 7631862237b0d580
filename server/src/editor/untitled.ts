// The path that stands for an untitled buffer. It lies in a root, so that it has the project's headers and
// configuration, and in a hidden folder, so that no program of the project takes it in.
import { basename, dirname, join } from "node:path";

const FOLDER = ".untitled";
const SUFFIX = ".cpp";

export const untitledPath = (root: string, name: string): string => join(root, FOLDER, name + SUFFIX);

/** Undefined for the path of a real file. */
export const untitledName = (path: string): string | undefined =>
  basename(dirname(path)) === FOLDER ? basename(path, SUFFIX) : undefined;

/** As the editor's tab has it. */
export const shortName = (path: string): string => untitledName(path) ?? basename(path);

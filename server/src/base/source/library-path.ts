// The paths that stand for the headers of the library model, which are on no disk.

export const LIBRARY_ROOT = "<library>/";

export const isLibraryPath = (path: string): boolean => path.startsWith(LIBRARY_ROOT);

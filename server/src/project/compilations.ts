// The ways in which the build compiles each source, and which of them a design takes.
import { dirname } from "node:path";
import type { UnitOptions } from "../frontend/preprocess/options";
import { groupBy } from "../base/groups";
import type { Build, Compilation, Target } from "./build";
import { isSourcePath, nearestFirst } from "./file-tree";

export interface Flags {
  readonly options: UnitOptions;
  readonly kind: Build["kind"];
}

/** How many of their macros and folders two compilations do not share. */
function distance(a: UnitOptions, b: UnitOptions): number {
  const [ours, theirs] = [a, b].map(({ defines, includes }) => [...defines, ...includes]) as [string[], string[]];
  return ours.length + theirs.length - 2 * ours.filter((flag) => theirs.includes(flag)).length;
}

export class Compilations {
  private readonly byPath = new Map<string, { readonly all: Compilation[]; readonly kind: Build["kind"] }>();
  private readonly lenders = new Map<string, string | undefined>();

  constructor(readonly builds: readonly Build[]) {
    for (const { compilations, kind } of builds) {
      for (const [path, all] of groupBy(compilations, (compilation) => compilation.path))
        if (!this.byPath.has(path)) this.byPath.set(path, { all, kind });
    }
  }

  get paths(): string[] {
    return [...this.byPath.keys()];
  }

  get targets(): Target[] {
    return [...new Set([...this.byPath.values()].flatMap(({ all }) => all.flatMap(({ target }) => target ?? [])))];
  }

  of(path: string): readonly Compilation[] {
    return this.byPath.get(path)?.all ?? [];
  }

  /** The compilation of `path` that goes into one program with `root`. */
  matching(path: string, root: Compilation | undefined): Compilation | undefined {
    const all = this.of(path);
    if (all.length < 2 || !root) return all[0];
    if (root.path === path) return root;
    const linked = root.target ? [root.target, ...root.target.libraries] : [];
    const ofTarget = linked
      .map((target) => all.filter((each) => each.target === target))
      .find((some) => some.length > 0);
    return (ofTarget ?? all).toSorted(
      (a, b) => distance(a.options, root.options) - distance(b.options, root.options),
    )[0];
  }

  /** A file that a database does not know borrows the flags of the nearest that it does, and a header those of any build. */
  flagsOf(path: string, compilation: Compilation | undefined): Flags | undefined {
    const known = this.byPath.get(path);
    if (known && compilation) return { options: compilation.options, kind: known.kind };
    const folder = dirname(path);
    if (!this.lenders.has(folder)) {
      const inCpp = this.paths.filter((each) => !each.endsWith(".c"));
      this.lenders.set(folder, nearestFirst(inCpp, path)[0]);
    }
    const lender = this.byPath.get(this.lenders.get(folder) ?? "");
    if (!lender || (isSourcePath(path) && lender.kind !== "compile-commands")) return undefined;
    return { options: { ...lender.all[0]!.options, language: undefined }, kind: lender.kind };
  }
}

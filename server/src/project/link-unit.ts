// A parsed source as a linker would see it: what it defines, and which headers it has.
import { isLibraryPath } from "../base/source/library-path";
import { textOf, type ParsedFile } from "../frontend/syntax/ast";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { UnitSource } from "./design-sources";
import { isInstalled } from "./project-index";
import { symbolsOf, type LinkSymbol } from "./symbols";
import { occurrences } from "./word-index";

export class LinkUnit {
  /** The source's own is last. */
  readonly files: readonly ParsedFile[];
  readonly installedFiles: readonly ParsedFile[];
  /** Also the files that gave it nothing but macros, but not the installed ones. */
  readonly paths: ReadonlySet<string>;
  readonly definesScMain: boolean;
  readonly definesMain: boolean;
  /** What the source itself defines, and what its headers define that may be defined but once. */
  readonly exports: readonly LinkSymbol[];
  private registers: boolean | undefined;

  constructor(
    private readonly parser: UnitParser,
    readonly source: UnitSource,
  ) {
    const { path, options } = source;
    const parsed = parser.parse(path, options);
    const isAtHand = (file: string) => file === path || !(isLibraryPath(file) || isInstalled(file, options));
    this.files = parsed.files.filter((file) => isAtHand(file.path));
    this.installedFiles = parsed.files.filter((file) => !isAtHand(file.path) && !isLibraryPath(file.path));
    this.paths = new Set([
      path,
      ...parsed.inclusions.flatMap(({ target }) => (target && isAtHand(target) ? target : [])),
    ]);
    this.exports = this.files.flatMap((file) =>
      file.path === path ? symbolsOf(file).defined : symbolsOf(file).strong,
    );
    const defines = (name: string) => this.exports.some(({ signature }) => signature.startsWith(`${name}(`));
    this.definesScMain = defines("sc_main");
    this.definesMain = defines("main");
  }

  get own(): ParsedFile {
    return this.files.at(-1)!;
  }

  sees(header: string): boolean {
    return this.paths.has(header) || this.installedFiles.some(({ path }) => path === header);
  }

  /** Whether it has a variable that is there only to run the project's code before `main`: nothing else names it. */
  get registersItself(): boolean {
    const text = this.parser.text(this.source.path) ?? "";
    const isCode = (word: string) =>
      [...this.files, ...this.installedFiles].some((file) => symbolsOf(file).names.has(word));
    const isDeclared = (name: string) =>
      this.files
        .slice(0, -1)
        .some((file) => symbolsOf(file).declared.some(({ key }) => key === `${name}/` || key.endsWith(`::${name}/`)));
    return (this.registers ??= symbolsOf(this.own).globals.some((variable) => {
      const name = variable.name!.parts.at(-1)!.id;
      // A static member is named in its class too.
      const isMember = variable.name!.parts.length > 1;
      const isUnused = isMember
        ? variable.initializer !== undefined && occurrences(name, text, 3) < 3
        : occurrences(name, text, 2) < 2 && !isDeclared(name);
      const type = variable.type.kind === "const" ? variable.type.inner : variable.type;
      const values = (variable.initializer?.args ?? []).map(textOf);
      const mayRunCode =
        type.kind === "named" ? [textOf(type.name), ...values] : values.filter((value) => value.includes("("));
      return isUnused && mayRunCode.some((code) => code.match(/\w+/g)?.some(isCode));
    }));
  }
}

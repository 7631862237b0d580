// A parsed source as a linker would see it: what it defines, and which headers it has.
import { isLibraryPath } from "../base/source/library-path";
import { textOf, type ParsedFile } from "../frontend/syntax/ast";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import type { UnitSource } from "./design-sources";
import { isInstalled } from "./project-index";
import { contentsOf, type FileSymbols, type LinkSymbol } from "./symbols";
import { occurrences } from "./word-index";

/** All that the search for designs takes from parsing a unit. It is plain data, so a cache can spare the parsing. */
export interface UnitSymbols {
  /** The source's own is last. */
  readonly files: readonly FileSymbols[];
  /** Also the files that gave it nothing but macros, but not the installed ones. */
  readonly paths: ReadonlySet<string>;
  readonly installedPaths: readonly string[];
  readonly hasProblems: boolean;
  /** These two are seldom needed, and are filled in then. */
  installedFiles?: readonly FileSymbols[];
  registersItself?: boolean;
}

const isAtHand = (file: string, { path, options }: UnitSource): boolean =>
  file === path || !(isLibraryPath(file) || isInstalled(file, options));

function parsedFiles(parser: UnitParser, source: UnitSource): { atHand: ParsedFile[]; installed: ParsedFile[] } {
  const { files } = parser.parse(source.path, source.options);
  return {
    atHand: files.filter(({ path }) => isAtHand(path, source)),
    installed: files.filter(({ path }) => !isAtHand(path, source) && !isLibraryPath(path)),
  };
}

export function symbolsOfUnit(parser: UnitParser, source: UnitSource): UnitSymbols {
  const { inclusions, problems } = parser.parse(source.path, source.options);
  const { atHand, installed } = parsedFiles(parser, source);
  const included = inclusions.flatMap(({ target }) => (target && isAtHand(target, source) ? target : []));
  return {
    files: atHand.map((file) => contentsOf(file).symbols),
    paths: new Set([source.path, ...included]),
    installedPaths: installed.map(({ path }) => path),
    hasProblems: problems.length > 0,
  };
}

export class LinkUnit {
  readonly files: readonly FileSymbols[];
  readonly paths: ReadonlySet<string>;
  readonly installedPaths: readonly string[];
  readonly hasProblems: boolean;
  readonly definesScMain: boolean;
  readonly definesMain: boolean;
  /** What the source itself defines, and what its headers define that may be defined but once. */
  readonly exports: readonly LinkSymbol[];

  constructor(
    private readonly parser: UnitParser,
    readonly source: UnitSource,
    private readonly symbols = symbolsOfUnit(parser, source),
  ) {
    this.files = symbols.files;
    this.paths = symbols.paths;
    this.installedPaths = symbols.installedPaths;
    this.hasProblems = symbols.hasProblems;
    this.exports = this.files.flatMap((file) => (file.path === source.path ? file.defined : file.strong));
    const defines = (name: string) => this.exports.some(({ signature }) => signature.startsWith(`${name}(`));
    this.definesScMain = defines("sc_main");
    this.definesMain = defines("main");
  }

  get own(): FileSymbols {
    return this.files.at(-1)!;
  }

  get installedFiles(): readonly FileSymbols[] {
    const { symbols, parser, source } = this;
    return (symbols.installedFiles ??= parsedFiles(parser, source).installed.map((file) => contentsOf(file).symbols));
  }

  sees(header: string): boolean {
    return this.paths.has(header) || this.installedPaths.includes(header);
  }

  /** Whether it has a variable that is there only to run the project's code before `main`: nothing else names it. */
  get registersItself(): boolean {
    return (this.symbols.registersItself ??= this.hasRegistration());
  }

  private hasRegistration(): boolean {
    const { atHand, installed } = parsedFiles(this.parser, this.source);
    const text = this.parser.text(this.source.path) ?? "";
    const isCode = (word: string) => [...atHand, ...installed].some((file) => contentsOf(file).names.has(word));
    const isDeclared = (name: string) =>
      this.files
        .slice(0, -1)
        .some(({ declared }) => declared.some(({ key }) => key === `${name}/` || key.endsWith(`::${name}/`)));
    return contentsOf(atHand.at(-1)!).globals.some((variable) => {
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
    });
  }
}

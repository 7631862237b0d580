// Preprocesses a translation unit by following its includes, reusing each known fragment that still holds.
import { isLibraryPath } from "../../base/source/library-path";
import { isAtOrWithin } from "../../base/source/paths";
import type { Span } from "../../base/source/span";
import { readFragment, type Surroundings } from "./directives";
import { Expander, MAX_EXPANDED_IN_DEPENDENCY, MAX_EXPANDED_TOKENS, type ExpansionContext } from "./expander";
import { FRONT_END_BUILTINS } from "./features";
import { HeaderSearch, type Sources } from "./headers";
import { asInCpp } from "./keywords";
import type { Library, LibraryHeader } from "./library";
import { macroFromFlag, type Macro } from "./macro";
import { languageOf, type UnitOptions } from "./options";
import { packageOf } from "./packages";
import { Predefined } from "./predefined";
import { SourceFile, type Include, type Problem, type Fragment } from "./fragment";
import { systemCVersion, VERSION_MACROS } from "./systemc-version";
import { makeToken, PreprocessorError, type Token } from "./token";

/** The same as GCC's. */
const MAX_INCLUDE_DEPTH = 200;
/** Headers that each include the next one twice stay shallow, and would still never end. */
const MAX_INCLUDES = 200_000;
const MAX_UNIT_TOKENS = 10_000_000;
/** Expansions kept of one stretch of a file, for each time that a unit reads it. Editing a macro makes a new one at each keystroke. */
const MAX_VARIANTS = 16;

/** A file's own tokens, with those of the files that it includes in the middle of a declaration. */
export interface ExpandedFile {
  readonly path: string;
  readonly fragments: readonly Fragment[];
}

export interface Inclusion {
  readonly includer: string;
  readonly include: Include;
  /** Absent where no file was found. */
  readonly target?: string;
}

export interface ExpandedUnit {
  /** Each after those that it includes. */
  readonly files: readonly (ExpandedFile | LibraryHeader)[];
  readonly problems: readonly Problem[];
  readonly inclusions: readonly Inclusion[];
  /** The files that it read which are neither the user's nor the model's. */
  readonly dependencies: ReadonlySet<string>;
  /** What the user's files define at the end. */
  readonly macros: ReadonlyMap<string, Macro | undefined>;
}

class Output implements ExpandedFile {
  readonly fragments: Fragment[] = [];
  private braces = 0;
  private lastText = ";";

  constructor(readonly path: string) {}

  add(fragment: Fragment): void {
    const last = fragment.tokens.at(-1);
    if (!last) return;
    this.fragments.push(fragment);
    this.braces += fragment.braces;
    this.lastText = last.text;
  }

  get betweenDeclarations(): boolean {
    return this.braces <= 0 && (this.lastText === ";" || this.lastText === "}");
  }
}

const madeUpFiles = new Map<string, SourceFile>();

/** The same object while the text is the same, so that units share its expansion. */
function madeUpFile(path: string, text: string): SourceFile {
  const known = madeUpFiles.get(path);
  if (known?.text === text) return known;
  if (known) known.outdated = true;
  const file = new SourceFile(path, text);
  madeUpFiles.set(path, file);
  return file;
}

class UnitRun implements ExpandedUnit {
  readonly files: (ExpandedFile | LibraryHeader)[] = [];
  readonly problems: Problem[] = [];
  readonly inclusions: Inclusion[] = [];
  readonly dependencies = new Set<string>();
  readonly macros = new Map<string, Macro | undefined>();
  private readonly libraryHeaders = new Set<LibraryHeader>();
  private readonly onceOnly = new Set<string>();
  /** How often each stretch has been read. Boost includes one file again and again, with a counter's next value. */
  private readonly readings = new Map<Fragment[], number>();
  private readonly search: HeaderSearch;
  private readonly predefined: Predefined;
  private readonly foreignFolders: readonly string[];
  private version: ReadonlyMap<string, Macro> | undefined;
  /** The last `#include` in a file of the user's, which answers for what goes wrong in a dependency. */
  private usersInclude: Span | undefined;
  private tokenCount = 0;
  private gaveUp = false;

  constructor(
    private readonly sources: Sources,
    private readonly library: Library,
    path: string,
    private readonly options: UnitOptions,
  ) {
    this.search = new HeaderSearch(sources, library, options);
    this.predefined = Predefined.of(languageOf(path, options), options.standard);
    const installed = (options.installedIncludes ?? []).filter((folder) => !isAtOrWithin(path, folder));
    this.foreignFolders = [...installed, ...(options.dependencies ?? [])];
    const top = { file: path, start: 0, end: 0 };
    for (const flag of options.unsupportedFlags ?? []) {
      const message = `the flag ${flag} changes what the program means, and is not modelled`;
      this.problems.push({
        kind: "preprocessor",
        message,
        advice: "The results hold for a build without it.",
        span: top,
      });
    }
    if (options.unsignedChar) this.define("__CHAR_UNSIGNED__", top);
    for (const name of options.undefines ?? []) this.macros.set(name, undefined);
    for (const flag of options.defines) this.define(flag, top);
    if (library.prelude) this.includeLibrary(library.prelude);
    for (const name of options.macroIncludes ?? []) this.includeMacros({ name, angled: false, span: top });
    const output = new Output(path);
    for (const name of options.forcedIncludes ?? []) this.include({ name, angled: false, span: top }, output, 0);
    this.readFile(path, top, output, 0);
    this.files.push(output);
  }

  private define(flag: string, top: Span): void {
    try {
      const macro = macroFromFlag(flag, top);
      this.macros.set(macro.name, macro);
    } catch (error) {
      if (!(error instanceof PreprocessorError)) throw error;
      this.problems.push({ kind: "preprocessor", message: `-D${flag}: ${error.message}`, span: top });
    }
  }

  macro(name: string): Macro | undefined {
    if (this.macros.has(name)) return this.macros.get(name);
    const macro = this.library.macro(name, this.libraryHeaders) ?? this.predefined.get(name);
    if (macro || !VERSION_MACROS.has(name)) return macro;
    return (this.version ??= systemCVersion(this.sources, this.search)).get(name);
  }

  hasBuiltin(name: string): boolean {
    return FRONT_END_BUILTINS.has(name) || this.library.hasBuiltin(name);
  }

  private report(problem: Problem): void {
    const { span, message } = problem;
    if (!this.usersInclude || !this.dependencies.has(span.file)) this.problems.push(problem);
    else this.problems.push({ ...problem, message: `${message}, in ${span.file}`, span: this.usersInclude });
  }

  private includeMacros(include: Include): void {
    const before = this.files.length;
    this.include(include, new Output(include.span.file), 0);
    this.files.push(...this.files.splice(before).filter(({ path }) => isLibraryPath(path)));
  }

  private load(path: string): SourceFile | string {
    const substitute = Object.values(this.options.substitutes ?? {}).find((each) => each.path === path);
    return substitute?.text === undefined ? this.sources.load(path) : madeUpFile(path, substitute.text);
  }

  private readFile(path: string, blame: Span, output: Output, depth: number): void {
    const source = this.load(path);
    if (typeof source === "string") {
      this.report({ kind: "limit", message: source, span: blame });
      return;
    }
    if (this.foreignFolders.some((folder) => isAtOrWithin(path, folder))) this.dependencies.add(path);
    this.readSource(source, output, depth);
  }

  private readSource(source: SourceFile, output: Output, depth: number): void {
    for (let fragment = this.fragmentAfter(source); ; fragment = this.fragmentAfter(source, fragment)) {
      for (const [name, macro] of fragment.assigned) this.macros.set(name, macro);
      for (const problem of fragment.problems) this.report(problem);
      if (fragment.once) this.onceOnly.add(this.sources.identity(source.path));
      this.tokenCount += fragment.tokens.length;
      output.add(fragment);
      if (!fragment.include) return;
      this.include(fragment.include, output, depth);
    }
  }

  private fragmentAfter(source: SourceFile, previous?: Fragment): Fragment {
    const surroundings: Surroundings = {
      maxProduced: this.dependencies.has(source.path) ? MAX_EXPANDED_IN_DEPENDENCY : MAX_EXPANDED_TOKENS,
      macro: (name) => this.macro(name),
      hasHeader: (header) => this.search.find(header, source.path) !== undefined,
      hasBuiltin: (name) => this.hasBuiltin(name),
    };
    const known = previous?.successors ?? source.openings;
    let fragment = known.find(
      ({ consulted, probed }) =>
        consulted.every((entry) => this.macro(entry[0])?.definition === entry[1]?.definition) &&
        probed.every(([header, found]) => surroundings.hasHeader(header) === found),
    );
    const readings = (this.readings.get(known) ?? 0) + 1;
    this.readings.set(known, readings);
    if (!fragment) {
      fragment = readFragment(source, surroundings, previous?.resumption);
      if (known.push(fragment) > MAX_VARIANTS * readings) known.shift();
    }
    return fragment;
  }

  private include(include: Include, output: Output, depth: number): void {
    if (this.gaveUp) return;
    const { span } = include;
    const found = this.search.find(include, span.file);
    this.inclusions.push({ includer: span.file, include, target: typeof found === "string" ? found : found?.path });
    if (!this.dependencies.has(span.file)) this.usersInclude = span;
    if (found === undefined) this.report(this.missing(include));
    else if (typeof found !== "string") this.includeLibrary(found);
    else if (this.onceOnly.size === 0 || !this.onceOnly.has(this.sources.identity(found))) {
      const message = this.limitPassed(depth);
      if (message) {
        this.gaveUp = true;
        this.report({ kind: "limit", message, span });
        return;
      }
      const own = output.betweenDeclarations ? new Output(found) : output;
      this.readFile(found, span, own, depth + 1);
      if (own !== output && own.fragments.length > 0) this.files.push(own);
    }
  }

  private missing({ name, angled, span }: Include): Problem {
    const message = `cannot find the header ${angled ? `<${name}>` : `"${name}"`}`;
    const debian = packageOf(name);
    const advice =
      this.options.advice?.[name] ??
      (debian
        ? `Install the package ${debian} (Debian's name), or add the header's folder to "dependencies" in deltalens.json.`
        : 'In deltalens.json, add its folder to "includes" or "dependencies", or its name to "stubs".');
    return { kind: "missing-include", message, advice, span };
  }

  private limitPassed(depth: number): string | undefined {
    if (depth >= MAX_INCLUDE_DEPTH) return `includes nest deeper than the limit of ${MAX_INCLUDE_DEPTH}`;
    if (this.inclusions.length > MAX_INCLUDES) return `more includes than the limit of ${MAX_INCLUDES}`;
    if (this.tokenCount > MAX_UNIT_TOKENS) return `more tokens in one unit than the limit of ${MAX_UNIT_TOKENS}`;
    return undefined;
  }

  private includeLibrary(header: LibraryHeader): void {
    if (this.libraryHeaders.has(header)) return;
    if (header.live) {
      if (this.onceOnly.has(header.path)) return;
      const output = new Output(header.path);
      this.readSource(header.live, output, 0);
      this.files.push(output);
      return;
    }
    this.libraryHeaders.add(header);
    for (const included of header.includes) this.includeLibrary(included);
    this.files.push(header);
  }
}

export function preprocess(sources: Sources, library: Library, path: string, options: UnitOptions): ExpandedUnit {
  const { files, problems, inclusions, dependencies, macros } = new UnitRun(sources, library, path, options);
  return { files, problems, inclusions, dependencies, macros };
}

/** Expands `tokens` as if they stood at the end of the unit. A call of a macro that is malformed stays as it is. */
export function expandAtEnd(
  sources: Sources,
  library: Library,
  { path, options }: { readonly path: string; readonly options: UnitOptions },
  tokens: readonly Token[],
): Token[] {
  const unit = new UnitRun(sources, library, path, options);
  const context: ExpansionContext = {
    macros: { get: (name) => unit.macro(name), set: (name, macro) => unit.macros.set(name, macro) },
    produced: 0,
    maxProduced: MAX_EXPANDED_TOKENS,
    presumedLine: () => 1,
    presumedFile: () => path,
    hasBuiltin: (name) => unit.hasBuiltin(name),
    report: () => undefined,
  };
  try {
    const expanded = Expander.over(context, tokens).rest().map(asInCpp);
    return expanded.length > 0 ? expanded : [...tokens];
  } catch (error) {
    if (error instanceof PreprocessorError) return [makeToken("error", error.message, error.span)];
    throw error;
  }
}

// The memo of preprocessing: a file's stretches between includes, each with the macro values that it relied on.
import { LineMap } from "../../base/source/line-map";
import type { Span } from "../../base/source/span";
import { lex } from "./lexer";
import type { Macro } from "./macro";
import type { Token } from "./token";

export interface Problem {
  readonly kind: "missing-include" | "preprocessor" | "limit";
  readonly message: string;
  /** The next step, as a sentence. */
  readonly advice?: string;
  readonly span: Span;
}

export interface HeaderName {
  readonly name: string;
  readonly angled: boolean;
  /** For `#include_next`, which passes over the file that holds it. */
  readonly next?: boolean;
}

export interface Include extends HeaderName {
  readonly span: Span;
}

export interface Conditional {
  readonly directive: Span;
  /** Whether one of its branches has been chosen. */
  readonly taken: boolean;
}

/** All that is needed to go on reading a file. */
export interface Resumption {
  readonly position: number;
  readonly conditionals: readonly Conditional[];
  /** The effects of `#line`. */
  readonly lineShift: number;
  readonly presumedFile: string;
}

/**
 * Expansion from one point of a file to the next `#include` or the end. It holds wherever the macros and headers
 * that it consulted are the same, whatever the files before it were.
 */
export interface Fragment {
  readonly source: SourceFile;
  readonly consulted: readonly (readonly [name: string, macro: Macro | undefined])[];
  readonly probed: readonly (readonly [header: HeaderName, found: boolean])[];
  readonly assigned: ReadonlyMap<string, Macro | undefined>;
  readonly tokens: readonly Token[];
  /** Braces opened, less those closed. */
  readonly braces: number;
  readonly problems: readonly Problem[];
  readonly once: boolean;
  readonly include?: Include;
  readonly resumption: Resumption;
  /** The known expansions of what follows the include. */
  readonly successors: Fragment[];
}

/** One version of a file. */
export class SourceFile {
  /** Set once the file has another text. */
  outdated = false;
  /** The known expansions of its first stretch. */
  readonly openings: Fragment[] = [];
  private lexed: readonly Token[] | undefined;
  private mapped: LineMap | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    /** What `__FILE__` gives. */
    readonly presumedPath = path,
  ) {}

  get tokens(): readonly Token[] {
    return (this.lexed ??= lex(this.text, this.path));
  }

  get lines(): LineMap {
    return (this.mapped ??= new LineMap(this.text));
  }
}

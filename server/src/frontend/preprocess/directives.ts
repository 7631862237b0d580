// Reads a file up to its next `#include`, obeying the directives on the way, and records it as a fragment.
import type { Span } from "../../base/source/span";
import { evaluateCondition } from "./condition";
import { Expander, type ExpansionContext } from "./expander";
import { asInC, asInCpp } from "./keywords";
import { splitLiteral } from "./literals";
import { parseMacro, type Macro, type MacroScope } from "./macro";
import { applyPragma, packingAttribute } from "./pragmas";
import { IN_C } from "./predefined";
import type { Conditional, HeaderName, Include, Problem, Resumption, Fragment, SourceFile } from "./fragment";
import { makeToken, MID_LINE, PreprocessorError, spanBetween, spell, type Token } from "./token";

export interface Surroundings {
  readonly maxProduced: number;
  macro(name: string): Macro | undefined;
  hasHeader(header: HeaderName): boolean;
  hasBuiltin(name: string): boolean;
}

/** Leaves the surroundings as they are, and remembers what was asked of them. */
class RecordingScope implements MacroScope {
  readonly consulted: [string, Macro | undefined][] = [];
  readonly assigned = new Map<string, Macro | undefined>();
  /** Both together, with null for no macro, so that a word costs one look-up. */
  private readonly current = new Map<string, Macro | null>();

  constructor(private readonly surroundings: Surroundings) {}

  get(name: string): Macro | undefined {
    const known = this.current.get(name);
    if (known !== undefined) return known ?? undefined;
    const macro = this.surroundings.macro(name);
    this.consulted.push([name, macro]);
    this.current.set(name, macro ?? null);
    return macro;
  }

  set(name: string, macro: Macro | undefined): void {
    this.assigned.set(name, macro);
    this.current.set(name, macro ?? null);
  }
}

interface Directive {
  readonly name: string;
  readonly operands: readonly Token[];
  readonly span: Span;
}

const OPENS_CONDITIONAL = new Set(["if", "ifdef", "ifndef"]);
const CONTINUES_CONDITIONAL = new Set(["elif", "elifdef", "elifndef", "else", "endif"]);
const IGNORED = new Set(["", "warning", "ident", "sccs"]);

function headerName(tokens: readonly Token[], at: Span): HeaderName {
  const first = tokens[0];
  if (first?.kind === "string") return { name: splitLiteral(first.text).content, angled: false };
  const closing = tokens.findIndex((token) => token.text === ">");
  if (first?.text !== "<" || closing < 0) throw new PreprocessorError('expected "FILE" or <FILE>', at);
  return { name: spell(tokens.slice(1, closing)), angled: true };
}

class FragmentReader implements ExpansionContext {
  readonly macros: RecordingScope;
  produced = 0;
  readonly maxProduced: number;
  private position: number;
  private lineShift: number;
  private fileName: string;
  private readonly conditionals: Conditional[];
  private readonly probed: [HeaderName, boolean][] = [];
  private readonly problems: Problem[] = [];
  private once = false;
  private include: Include | undefined;
  private readonly input: readonly Token[];

  constructor(
    private readonly source: SourceFile,
    private readonly surroundings: Surroundings,
    from?: Resumption,
  ) {
    this.macros = new RecordingScope(surroundings);
    this.maxProduced = surroundings.maxProduced;
    this.input = source.tokens;
    this.position = from?.position ?? 0;
    this.lineShift = from?.lineShift ?? 0;
    this.fileName = from?.presumedFile ?? source.presumedPath;
    this.conditionals = [...(from?.conditionals ?? [])];
  }

  read(): Fragment {
    const tokens: Token[] = [];
    let braces = 0;
    const expander = new Expander(this, () => this.nextInput());
    try {
      const inC = this.macros.get(IN_C) !== undefined;
      const hasBool = () => this.macros.get("__bool_true_false_are_defined") !== undefined;
      for (let expanded = expander.next(); expanded; expanded = expander.next()) {
        const token = inC ? asInC(expanded, hasBool) : asInCpp(expanded);
        tokens.push(token);
        if (token.text === "{") braces++;
        else if (token.text === "}") braces--;
        else if (token.text === "struct" || token.text === "class")
          tokens.push(...packingAttribute(this.macros, token));
      }
      const unclosed = this.include ? undefined : this.conditionals.at(-1);
      if (unclosed) this.report(new PreprocessorError("this conditional lacks its #endif", unclosed.directive));
    } catch (error) {
      if (!(error instanceof PreprocessorError)) throw error;
      this.report(error);
      tokens.length = braces = 0;
      this.include = undefined;
    }
    const { source, probed, problems, once, include, position, conditionals, lineShift } = this;
    return {
      source,
      consulted: this.macros.consulted,
      probed,
      assigned: this.macros.assigned,
      tokens,
      braces,
      problems,
      once,
      include,
      resumption: { position, conditionals, lineShift, presumedFile: this.fileName },
      successors: [],
    };
  }

  presumedLine(at: Span): number {
    return this.source.lines.positionAt(at.start).line + 1 + this.lineShift;
  }

  presumedFile(): string {
    return this.fileName;
  }

  hasBuiltin(name: string): boolean {
    return this.surroundings.hasBuiltin(name);
  }

  report({ kind, message, span }: PreprocessorError): void {
    this.problems.push({ kind, message, span: spanBetween(span, span) });
  }

  private nextInput(): Token | undefined {
    while (!this.include && this.position < this.input.length) {
      if (!this.atDirective()) return this.input[this.position++];
      const directive = this.readDirective();
      this.attempt(() => {
        this.obey(directive);
      });
    }
    return undefined;
  }

  /** Reports a fault and goes on. A limit ends the file. */
  private attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof PreprocessorError) || error.kind === "limit") throw error;
      this.report(error);
      return undefined;
    }
  }

  private atDirective(): boolean {
    const token = this.input[this.position]!;
    return token.indent !== MID_LINE && token.text === "#";
  }

  private readDirective(): Directive {
    const start = this.position++;
    while (this.input[this.position]?.indent === MID_LINE) this.position++;
    const [name, ...operands] = this.input.slice(start + 1, this.position);
    const span = spanBetween(this.input[start]!, this.input[this.position - 1]!);
    // `# 12 "file"` is how a preprocessor's own output says `#line`.
    if (name?.kind === "number") return { name: "line", operands: [name, ...operands], span };
    return { name: name?.text ?? "", operands, span };
  }

  private obey(directive: Directive): void {
    const { name, operands, span } = directive;
    if (OPENS_CONDITIONAL.has(name)) {
      this.conditionals.push({ directive: span, taken: false });
      this.branch(directive);
    } else if (CONTINUES_CONDITIONAL.has(name)) {
      if (this.conditionals.length === 0) throw new PreprocessorError(`#${name} without #if`, span);
      this.branch(directive);
    } else if (name === "define") {
      const macro = parseMacro(operands, span);
      this.macros.set(macro.name, macro);
    } else if (name === "undef") this.macros.set(macroName(directive), undefined);
    else if (name === "include" || name === "include_next") {
      const written = operands[0]?.kind === "identifier" ? Expander.over(this, operands).rest() : operands;
      this.include = { ...headerName(written, span), next: name === "include_next", span };
    } else if (name === "pragma") {
      if (operands[0]?.text === "once") this.once = true;
      else applyPragma(operands, this.macros);
    } else if (name === "line") this.renumber(directive);
    else if (name === "error") throw new PreprocessorError(`#error ${spell(operands)}`, span);
    else if (!IGNORED.has(name)) throw new PreprocessorError(`unknown directive #${name}`, span);
  }

  private renumber({ operands, span }: Directive): void {
    const [line, file] = Expander.over(this, operands).rest();
    if (!line || !/^\d{1,10}$/.test(line.text)) throw new PreprocessorError("#line needs a line number", span);
    this.lineShift += Number(line.text) - this.presumedLine(span) - 1;
    if (file?.kind === "string") this.fileName = splitLiteral(file.text).content;
  }

  /** Moves from a directive of the innermost conditional into the branch that holds, or past the `#endif`. */
  private branch(first: Directive): void {
    for (let directive: Directive | undefined = first; directive; directive = this.skipBranch()) {
      const current = directive;
      const open = this.conditionals.pop()!;
      if (current.name === "endif") return;
      const enters = !open.taken && this.attempt(() => this.holds(current)) === true;
      this.conditionals.push({ ...open, taken: open.taken || enters });
      if (enters) return;
    }
  }

  private skipBranch(): Directive | undefined {
    let depth = 0;
    while (this.position < this.input.length) {
      if (!this.atDirective()) {
        this.position++;
        continue;
      }
      const directive = this.readDirective();
      if (depth === 0 && CONTINUES_CONDITIONAL.has(directive.name)) return directive;
      if (OPENS_CONDITIONAL.has(directive.name)) depth++;
      if (directive.name === "endif") depth--;
    }
    return undefined;
  }

  private holds(directive: Directive): boolean {
    const { name, operands, span } = directive;
    if (name === "else") return true;
    if (name.endsWith("def")) return !this.macros.get(macroName(directive)) === name.endsWith("ndef");
    const tokens: Token[] = [];
    const expander = Expander.over(this, operands);
    const answer = (yes: boolean): Token => makeToken("number", yes ? "1" : "0", span);
    for (let token = expander.next(); token; token = expander.next()) {
      if (token.text === "defined") tokens.push(answer(this.isDefined(expander, span)));
      else if (token.text === "__has_include") tokens.push(answer(this.hasInclude(expander, span, false)));
      else if (token.text === "__has_include_next") tokens.push(answer(this.hasInclude(expander, span, true)));
      else tokens.push(asInCpp(token));
    }
    return evaluateCondition(tokens, span);
  }

  private isDefined(expander: Expander, at: Span): boolean {
    const first = expander.nextUnexpanded();
    const name = first?.text === "(" ? expander.nextUnexpanded() : first;
    if (name?.kind !== "identifier" || (name !== first && expander.nextUnexpanded()?.text !== ")")) {
      throw new PreprocessorError("'defined' needs a macro's name", at);
    }
    return this.macros.get(name.text) !== undefined;
  }

  private hasInclude(expander: Expander, at: Span, next: boolean): boolean {
    const tokens: Token[] = [];
    const take = (): Token | undefined => (tokens[1]?.text === "<" ? expander.nextUnexpanded() : expander.next());
    for (let token = take(); token && token.text !== ")"; token = take()) tokens.push(token);
    const header = { ...headerName(tokens.slice(1), at), next };
    const found = this.surroundings.hasHeader(header);
    this.probed.push([header, found]);
    return found;
  }
}

function macroName({ name, operands, span }: Directive): string {
  if (operands[0]?.kind !== "identifier") throw new PreprocessorError(`#${name} needs a macro's name`, span);
  return operands[0].text;
}

export const readFragment = (source: SourceFile, surroundings: Surroundings, from?: Resumption): Fragment =>
  new FragmentReader(source, surroundings, from).read();

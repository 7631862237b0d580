// Replaces macros in a stream of tokens.
import { basename } from "node:path";
import type { Span } from "../../base/source/span";
import { attributeVersion } from "./features";
import { lex } from "./lexer";
import { macroFromText, type Macro, type MacroScope } from "./macro";
import { applyPragmaOperator } from "./pragmas";
import {
  frozen,
  makeToken,
  MID_LINE,
  PreprocessorError,
  quote,
  respaced,
  spanBetween,
  spell,
  type Token,
} from "./token";

/** Tables of instructions or registers expand to some 100,000 tokens; a macro bomb reaches this in a second. */
export const MAX_EXPANDED_TOKENS = 2_000_000;
/** Boost.Preprocessor computes with macros, and nobody is typing in a dependency. */
export const MAX_EXPANDED_IN_DEPENDENCY = 40_000_000;
/** Macro calls nested within arguments, which recurse. */
const MAX_ARGUMENT_DEPTH = 200;

export interface ExpansionContext {
  readonly macros: MacroScope;
  /** How many tokens macros have produced so far. */
  produced: number;
  readonly maxProduced: number;
  presumedLine(at: Span): number;
  presumedFile(): string;
  hasBuiltin(name: string): boolean;
  report(error: PreprocessorError): void;
}

/** On the pending stack, a macro's name marks the end of its expansion. */
type Pending = Token | string;

export class Expander {
  private readonly pending: Pending[] = [];
  /** A macro that expands to nothing leaves its spacing to the token after it. */
  private inherited: Token | undefined;

  constructor(
    private readonly context: ExpansionContext,
    private readonly source: () => Token | undefined,
    private readonly active = new Set<string>(),
    private readonly depth = 0,
  ) {}

  static over(context: ExpansionContext, tokens: readonly Token[], active?: Set<string>, depth?: number): Expander {
    let next = 0;
    return new Expander(context, () => tokens[next++], active, depth);
  }

  next(): Token | undefined {
    for (;;) {
      const token = this.nextUnexpanded();
      if (token?.kind !== "identifier" || token.frozen) return token;
      const macro = this.context.macros.get(token.text);
      if (!macro || !this.expand(macro, token)) return token;
    }
  }

  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  nextUnexpanded(): Token | undefined {
    let token = this.pending.pop();
    for (; typeof token === "string"; token = this.pending.pop()) this.active.delete(token);
    token ??= this.source();
    if (token && this.inherited) {
      const { spaceBefore, indent } = this.inherited;
      this.inherited = undefined;
      token = respaced(token, spaceBefore || token.spaceBefore, Math.max(indent, token.indent));
    }
    return token?.kind === "identifier" && this.active.size > 0 && this.active.has(token.text) ? frozen(token) : token;
  }

  /** False for a function-like macro that is named but not called. */
  private expand(macro: Macro, name: Token): boolean {
    let invocation: Span = name;
    let args: Token[][] = [];
    if (macro.parameters) {
      const opening = this.nextUnexpanded();
      if (opening?.text !== "(") {
        if (opening) this.pending.push(opening);
        return false;
      }
      const call = this.readArguments(macro, name);
      if (!call) {
        // Left in the stream, the broken call spoils the code around it and no more.
        this.pending.push(makeToken("other", name.text, name, name.spaceBefore, name.indent));
        return true;
      }
      ({ args, invocation } = call);
    }
    const result = this.computed(macro, args, invocation) ?? this.substitute(macro, macro.body, args, invocation);
    this.charge(result.length + 1, invocation);
    this.active.add(macro.name);
    this.pending.push(macro.name);
    for (let i = result.length - 1; i > 0; i--) this.pending.push(result[i]!);
    if (result[0]) this.pending.push(respaced(result[0], name.spaceBefore, name.indent));
    else this.inherited = name;
    return true;
  }

  private charge(tokens: number, at: Span): void {
    this.context.produced += tokens;
    if (this.context.produced > this.context.maxProduced) {
      throw new PreprocessorError(
        `macros expand to more than the limit of ${this.context.maxProduced} tokens`,
        at,
        "limit",
      );
    }
  }

  private computed(macro: Macro, args: Token[][], at: Span): Token[] | undefined {
    const { context } = this;
    switch (macro.name) {
      case "__LINE__":
        return [makeToken("number", String(context.presumedLine(at)), at)];
      case "__FILE__":
        return [makeToken("string", quote(context.presumedFile()), at)];
      case "__FILE_NAME__":
        return [makeToken("string", quote(basename(context.presumedFile())), at)];
      case "__has_attribute":
      case "__has_cpp_attribute":
        return [makeToken("number", String(attributeVersion(spell(args[0] ?? []))), at)];
      case "__has_builtin":
        return [makeToken("number", context.hasBuiltin(spell(args[0] ?? [])) ? "1" : "0", at)];
      case "_Pragma":
        applyPragmaOperator(this.expandArgument(args[0] ?? [], at), context.macros);
        return [];
      case "__COUNTER__":
        context.macros.set(macro.name, macroFromText(`${macro.name} ${Number(spell(macro.body)) + 1}`));
        return undefined;
      default:
        return undefined;
    }
  }

  private readArguments(macro: Macro, name: Token): { args: Token[][]; invocation: Span } | undefined {
    const wanted = macro.parameters!.length;
    const read: Token[] = [];
    const args: Token[][] = [[]];
    let depth = 0;
    for (let token = this.nextUnexpanded(); token; token = this.nextUnexpanded()) {
      if (token.text === ")" && depth === 0) {
        const invocation = spanBetween(name, token);
        if (macro.variadic && args.length === wanted - 1) args.push([]);
        if (args.length === wanted || (wanted === 0 && read.length === 0)) return { args, invocation };
        const message = `macro '${macro.name}' takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${args.length}`;
        this.context.report(new PreprocessorError(message, invocation));
        return undefined;
      }
      read.push(token);
      if (token.text === "(") depth++;
      if (token.text === ")") depth--;
      if (token.text === "," && depth === 0 && !(macro.variadic && args.length === wanted)) args.push([]);
      else args.at(-1)!.push(token);
    }
    this.context.report(new PreprocessorError(`the call of macro '${macro.name}' lacks its ')'`, name));
    this.charge(read.length, name);
    for (const token of read.reverse()) this.pending.push(token);
    return undefined;
  }

  private expandArgument(argument: readonly Token[], at: Span): readonly Token[] {
    if (this.depth >= MAX_ARGUMENT_DEPTH) {
      throw new PreprocessorError(`macro calls nest deeper than the limit of ${MAX_ARGUMENT_DEPTH}`, at, "limit");
    }
    this.charge(argument.length, at);
    const isMacro = ({ kind, text }: Token) => kind === "identifier" && this.context.macros.get(text) !== undefined;
    if (!argument.some(isMacro)) return argument;
    return Expander.over(this.context, argument, this.active, this.depth + 1).rest();
  }

  private substitute(macro: Macro, body: readonly Token[], args: Token[][], at: Span): Token[] {
    const result: Token[] = [];
    const expanded: (readonly Token[])[] = [];
    const parameterOf = (token?: Token): number =>
      token?.kind === "identifier" ? (macro.parameters?.indexOf(token.text) ?? -1) : -1;
    let leftIsEmpty = true;
    for (let i = 0; i < body.length; i++) {
      const pastes = body[i]!.text === "##" && i + 1 < body.length;
      const token = body[pastes ? ++i : i]!;
      const parameter = parameterOf(token);
      let tokens: readonly Token[];
      if (token.text === "#" && parameterOf(body[i + 1]) >= 0) {
        tokens = [makeToken("string", stringize(args[parameterOf(body[++i])]!), at)];
      } else if (token.text === "__VA_OPT__" && macro.variadic) {
        const close = closingParenthesis(body, i + 1);
        const present = this.expandArgument(args.at(-1)!, at).length > 0;
        tokens = present ? this.substitute(macro, body.slice(i + 2, close), args, at) : [];
        i = close;
      } else if (parameter < 0) {
        const copy = makeToken(token.kind, token.text, at, token.spaceBefore);
        tokens = [token.frozen ? frozen(copy) : copy];
      } else if (pastes || body[i + 1]?.text === "##") tokens = args[parameter]!;
      else tokens = expanded[parameter] ??= this.expandArgument(args[parameter]!, at);

      const head = tokens[0];
      if (pastes && macro.variadic && parameter === args.length - 1 && result.at(-1)?.text === ",") {
        // GNU: `, ## __VA_ARGS__` loses its comma where there are no arguments, and pastes nothing.
        if (head) result.push(head);
        else result.pop();
      } else if (head && pastes && !leftIsEmpty) result.push(...this.paste(result.pop()!, head, at));
      else if (head) result.push(respaced(head, token.spaceBefore, MID_LINE));
      for (let k = 1; k < tokens.length; k++) result.push(tokens[k]!);
      if (result.length > this.context.maxProduced) this.charge(result.length, at);
      leftIsEmpty = !head && (leftIsEmpty || !pastes);
    }
    return result;
  }

  private paste(left: Token, right: Token, at: Span): Token[] {
    this.charge(left.text.length + right.text.length, at);
    const [pasted, extra] = lex(left.text + right.text, at.file);
    // Some compilers let a paste that makes no token stand as two, and code relies on that.
    return pasted && !extra ? [makeToken(pasted.kind, pasted.text, at, left.spaceBefore)] : [left, right];
  }
}

function closingParenthesis(tokens: readonly Token[], opening: number): number {
  let depth = 0;
  for (let i = opening; i < tokens.length; i++) {
    if (tokens[i]!.text === "(") depth++;
    if (tokens[i]!.text === ")" && --depth === 0) return i;
  }
  return tokens.length;
}

/** Each level of `#` doubles the backslashes of the one within, so the length needs a limit of its own. */
function stringize(tokens: readonly Token[]): string {
  const text = spell(tokens);
  if (text.length > MAX_EXPANDED_TOKENS) {
    throw new PreprocessorError(
      `'#' makes a string over the limit of ${MAX_EXPANDED_TOKENS} bytes`,
      tokens[0]!,
      "limit",
    );
  }
  const escape = (token: Token): Token =>
    token.kind === "string" || token.kind === "character" ? { ...token, text: quote(token.text).slice(1, -1) } : token;
  return `"${spell(tokens.map(escape))}"`;
}

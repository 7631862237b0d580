// A macro's definition.
import type { Span } from "../../base/source/span";
import { isCppKeyword } from "./keywords";
import { lex } from "./lexer";
import { frozen, PreprocessorError, spell, type Token } from "./token";

export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. The last one of a variadic macro takes all remaining arguments. */
  readonly parameters?: readonly string[];
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** What follows `#define`. Two macros with the same definition behave alike. */
  readonly definition: string;
  readonly file: string;
}

export interface MacroScope {
  get(name: string): Macro | undefined;
  set(name: string, macro: Macro | undefined): void;
}

/** `tokens` are those after `#define`. */
export function parseMacro(tokens: readonly Token[], directive: Span): Macro {
  const name = tokens[0];
  if (name?.kind !== "identifier") throw new PreprocessorError("#define needs a name", directive);
  const definition = spell(tokens);
  if (tokens[1]?.text !== "(" || tokens[1].spaceBefore) {
    return { name: name.text, variadic: false, body: tokens.slice(1), definition, file: name.file };
  }
  const close = tokens.findIndex((token) => token.text === ")");
  const list = tokens.slice(2, Math.max(close, 2));
  const outline = list.map((token) => (token.kind === "identifier" ? "x" : token.text)).join("");
  if (close < 0 || !/^(?:(?:x,)*(?:x|x?\.\.\.))?$/.test(outline)) {
    throw new PreprocessorError(`the parameters of macro '${name.text}' are malformed`, directive);
  }
  const parameters = list.filter((token) => token.kind === "identifier").map((token) => token.text);
  const variadic = outline.endsWith("...");
  if (variadic && !outline.endsWith("x...")) parameters.push("__VA_ARGS__");
  return { name: name.text, parameters, variadic, body: tokens.slice(close + 1), definition, file: name.file };
}

export function macroFromText(definition: string, blame: Span = { file: "", start: 0, end: 0 }): Macro {
  return parseMacro(lex(definition, blame.file), blame);
}

/** One of the model's or the compiler's, whose keywords are those of C++ in any unit. */
export function modelMacro(definition: string): Macro {
  const macro = macroFromText(definition);
  return { ...macro, body: macro.body.map((token) => (isCppKeyword(token.text) ? frozen(token) : token)) };
}

/** From the value of a `-D` flag. */
export function macroFromFlag(flag: string, blame: Span): Macro {
  return macroFromText(flag.includes("=") ? flag.replace("=", " ") : `${flag} 1`, blame);
}

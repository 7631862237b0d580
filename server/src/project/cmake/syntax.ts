// Splits a CMakeLists.txt into commands, and expands their arguments.

export interface Argument {
  readonly text: string;
  readonly quoting: "none" | "quotes" | "brackets";
}

export interface Command {
  /** In lower case. */
  readonly name: string;
  readonly args: readonly Argument[];
}

/** An argument after expansion. */
export interface Word {
  readonly text: string;
  readonly quoted: boolean;
}

const TOKEN =
  /\s+|#\[(=*)\[[^]*?\]\1\]|#.*|\[(=*)\[\r?\n?([^]*?)\]\2\]|"((?:\\[^]|[^"\\])*)"|([()]|(?:\\[^]|\$\(\w*\)|[^\s()#"\\])(?:\\[^]|\$\(\w*\)|"[^"\r\n]*"|[^\s()#"\\])*)|[^]/g;

/** Never fails: what is malformed is left out. */
export function parseCommands(text: string): Command[] {
  const commands: Command[] = [];
  let name = "";
  let args: Argument[] = [];
  let depth = 0;
  for (const [, , , bracketed, quoted, bare] of text.matchAll(TOKEN)) {
    if (bare === "(" && depth++ === 0) args = [];
    else if (bare === ")" && depth > 0 && --depth === 0) commands.push({ name, args });
    else if (depth === 0) name = bare?.toLowerCase() ?? name;
    else if (bare !== undefined) args.push({ text: bare, quoting: "none" });
    else if (quoted !== undefined) args.push({ text: quoted, quoting: "quotes" });
    else if (bracketed !== undefined) args.push({ text: bracketed, quoting: "brackets" });
  }
  return commands;
}

/** A variable that doubles in a loop must end. */
const MAX_VALUE_LENGTH = 1 << 20;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", "\n": "", ";": "\\;" };

export const itemsOf = (list: string | undefined): string[] =>
  (list ?? "").split(/(?<!\\);/).flatMap((item) => (item === "" ? [] : item.replaceAll("\\;", ";")));

/** The environment of the build is not known, so `$ENV{NAME}` is empty. */
function substitute(text: string, valueOf: (name: string) => string | undefined): string {
  const open = [{ text: "", isKnown: true }];
  for (const [piece] of text.matchAll(/\\[^]|\$(?:ENV|CACHE)?\{|[^\\$}]+|[^]/g)) {
    if (piece.startsWith("$") && piece.endsWith("{")) {
      open.push({ text: "", isKnown: piece !== "$ENV{" });
      continue;
    }
    const reference = piece === "}" && open.length > 1 ? open.pop() : undefined;
    const escaped = piece.startsWith("\\") ? (ESCAPES[piece.slice(1)] ?? piece.slice(1)) : piece;
    open.at(-1)!.text += !reference ? escaped : reference.isKnown ? (valueOf(reference.text) ?? "") : "";
  }
  return open[0]!.text.slice(0, MAX_VALUE_LENGTH);
}

export function expand(args: readonly Argument[], valueOf: (name: string) => string | undefined): Word[] {
  return args.flatMap(({ text, quoting }): Word[] => {
    if (quoting === "brackets") return [{ text, quoted: true }];
    const value = substitute(text, valueOf);
    return quoting === "quotes"
      ? [{ text: value, quoted: true }]
      : itemsOf(value).map((item) => ({ text: item, quoted: false }));
  });
}

/** CMake's regular expressions are a part of JavaScript's. One that is malformed matches nothing. */
export function patternOf(source: string, flags = ""): RegExp {
  try {
    return new RegExp(source, flags);
  } catch {
    return /(?!)/g;
  }
}

// The pragmas that change a program's meaning. Their state is kept as macros, so that the memo covers it.
import { lex } from "./lexer";
import { splitLiteral } from "./literals";
import { macroFromText, type MacroScope } from "./macro";
import { makeToken, type Token } from "./token";

/** Its body is the stack of `#pragma pack` alignments, the current one last; 0 is the natural one. */
const PACKING = "__dl_packing";

function pack(operands: readonly Token[], macros: MacroScope): void {
  const stack = macros.get(PACKING)?.body.map((token) => token.text) ?? ["0"];
  const alignment = operands.find((token) => token.kind === "number")?.text;
  const action = operands[2]?.text;
  if (action === "push") stack.push(alignment ?? stack.at(-1) ?? "0");
  else if (action === "pop") stack.pop();
  else stack.splice(-1, 1, alignment ?? "0");
  macros.set(PACKING, stack.join() === "0" ? undefined : macroFromText([PACKING, ...stack].join(" ")));
}

/** The saved values of `name` are a chain of macros whose names no token can spell. */
function saveOrRestore(name: string, saves: boolean, macros: MacroScope): void {
  const marker = (level: number): string => `pushed ${level} ${name}`;
  const saved = (level: number): string => `saved ${level} ${name}`;
  let levels = 0;
  while (macros.get(marker(levels))) levels++;
  if (saves) {
    macros.set(marker(levels), macroFromText("pushed"));
    macros.set(saved(levels), macros.get(name));
  } else if (levels > 0) {
    macros.set(marker(levels - 1), undefined);
    macros.set(name, macros.get(saved(levels - 1)));
  }
}

export function applyPragma(operands: readonly Token[], macros: MacroScope): void {
  const [name, , argument] = operands;
  if (name?.text === "pack") pack(operands, macros);
  else if ((name?.text === "push_macro" || name?.text === "pop_macro") && argument?.kind === "string") {
    saveOrRestore(splitLiteral(argument.text).content, name.text === "push_macro", macros);
  }
}

/** For `_Pragma("...")`. */
export function applyPragmaOperator([literal]: readonly Token[], macros: MacroScope): void {
  if (literal?.kind !== "string") return;
  applyPragma(lex(splitLiteral(literal.text).content.replace(/\\(["\\])/g, "$1"), literal.file), macros);
}

/** What to put after a class key so that `#pragma pack` reaches the parser. */
export function packingAttribute(macros: MacroScope, key: Token): Token[] {
  const alignment = macros.get(PACKING)?.body.at(-1)?.text ?? "0";
  if (alignment === "0") return [];
  const attribute = alignment === "1" ? "packed" : `__dl_pack(${alignment})`;
  return lex(`__attribute__((${attribute}))`, key.file).map(({ kind, text }) => makeToken(kind, text, key));
}

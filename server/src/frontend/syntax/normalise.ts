// Rewrites preprocessed tokens into the smaller language that the parser reads.
import { makeToken, MID_LINE, spell, type Token } from "../preprocess/token";
import { wordSet } from "./keywords";

/** Words that the grammar can do without. */
const DROPPED = wordSet(`
  constinit register thread_local __thread __restrict __restrict__ __extension__
  __cdecl __stdcall`);

const PER_THREAD = wordSet("thread_local __thread");
const ATTRIBUTE_WORDS = wordSet("__attribute__ __attribute __declspec alignas");

const GNU_SPELLINGS = new Map(
  Object.entries({
    __inline: "inline",
    __inline__: "inline",
    __const: "const",
    __const__: "const",
    __volatile: "volatile",
    __volatile__: "volatile",
    __signed: "signed",
    __auto_type: "auto",
    consteval: "constexpr",
    __signed__: "signed",
    __asm: "asm",
    __asm__: "asm",
    __alignof: "alignof",
    __alignof__: "alignof",
    __decltype: "decltype",
    __typeof: "__typeof__",
    __null: "nullptr",
    _Static_assert: "static_assert",
  }),
);

const NOTABLE = new Set([
  ...DROPPED,
  ...ATTRIBUTE_WORDS,
  ...GNU_SPELLINGS.keys(),
  "typeof",
  "_Atomic",
  "[",
  ">>",
  "<=",
]);

/** The last token of the attribute that starts at `start`, if one does. */
function attributeEnd(tokens: readonly Token[], start: number): number | undefined {
  const standard = tokens[start]!.text === "[";
  const [open, close] = standard ? "[]" : "()";
  if ((!standard && !ATTRIBUTE_WORDS.has(tokens[start]!.text)) || tokens[start + 1]?.text !== open) return undefined;
  let depth = 0;
  for (let i = start; i < tokens.length && depth < MAX_ATTRIBUTE_DEPTH; i++) {
    const { text } = tokens[i]!;
    if (text === ";" || text === "{") break;
    if (text === open) depth++;
    if (text === close && --depth === 0) return i;
  }
  return undefined;
}

/** Keeps the search short in a long run of opening brackets. */
const MAX_ATTRIBUTE_DEPTH = 16;

const ALIGNMENT_TAGS = new Map(
  Object.entries({
    alignas: "aligned",

    aligned: "aligned",
    __aligned__: "aligned",
    __dl_pack: "pack",
  }),
);

const LARGEST_ALIGNMENT = 16;

/** What the parentheses at `open` hold. */
function operandAt(tokens: readonly Token[], open: number): Token[] {
  let end = open + 1;
  for (let depth = 1; end < tokens.length; end++) {
    depth += Number(tokens[end]!.text === "(") - Number(tokens[end]!.text === ")");
    if (depth === 0) break;
  }
  return tokens.slice(open + 1, end);
}

function tagsOf(attribute: readonly Token[]): string[] {
  return attribute.flatMap(({ text }, i) => {
    if (text === "packed" || text === "__packed__") return "packed";
    const tag = attribute[i + 1]?.text === "(" ? ALIGNMENT_TAGS.get(text) : undefined;
    if (tag) return `${tag} ${spell(operandAt(attribute, i + 1))}`;
    if (text === "aligned" || text === "__aligned__") return `aligned ${LARGEST_ALIGNMENT}`;
    return attribute[i - 2]?.text === "deltalens" && attribute[i - 1]?.text === "::" ? text : [];
  });
}

/** Drops attributes, leaving their tags on the next token; respells GNU keywords; splits `>>` in two. */
export function normalise(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  let firstDropped: Token | undefined;
  let tags: string[] = [];
  const emit = (token: Token): void => {
    if (firstDropped) {
      const indent = token.indent === MID_LINE ? firstDropped.indent : token.indent;
      token = { ...token, indent, tags: tags.length > 0 ? tags : undefined };
      firstDropped = undefined;
      tags = [];
    }
    result.push(token);
  };
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    const { text } = token;
    if (!NOTABLE.has(text)) {
      emit(token);
      continue;
    }
    const takesOperand = tokens[i + 1]?.text === "(";
    const dropUpTo = DROPPED.has(text) || (text === "_Atomic" && !takesOperand) ? i : attributeEnd(tokens, i);
    if (dropUpTo !== undefined) {
      firstDropped ??= token;
      tags.push(...tagsOf(tokens.slice(i, dropUpTo)));
      if (PER_THREAD.has(text)) tags.push("thread_local");
      i = dropUpTo;
    } else if (text === ">>") {
      emit({ ...token, kind: "joined", text: ">" });
      emit(makeToken("punctuator", ">", token));
    } else if (text === "<=" && tokens[i + 1]?.text === ">" && !tokens[i + 1]!.spaceBefore) {
      emit({ ...token, text: "<=>", end: tokens[++i]!.end });
    } else if ((text === "typeof" || text === "_Atomic") && takesOperand) emit({ ...token, text: "__typeof__" });
    else emit(GNU_SPELLINGS.has(text) ? { ...token, text: GNU_SPELLINGS.get(text)! } : token);
  }
  return result;
}

// The words that mean one thing in C++ and another in C. They are settled last, since macros paste and quote their spelling.
import type { Token } from "./token";

const OPERATOR_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    and: "&&",
    or: "||",
    not: "!",
    xor: "^",
    bitand: "&",
    bitor: "|",
    compl: "~",
    and_eq: "&=",
    or_eq: "|=",
    xor_eq: "^=",
    not_eq: "!=",
  }),
);

/** C has these from <stdbool.h>. */
const BOOLEAN_WORDS = ["bool", "true", "false"];

const CPP_ONLY: ReadonlySet<string> = new Set([
  ...BOOLEAN_WORDS,
  ...`catch class concept const_cast consteval constexpr constinit co_await co_return co_yield decltype delete dynamic_cast
    explicit export friend mutable namespace new noexcept nullptr operator private protected public reinterpret_cast
    requires static_cast template this throw try typeid typename using virtual`.split(/\s+/),
]);

export const isCppKeyword = (word: string): boolean => CPP_ONLY.has(word);

/** `and` as `&&`, and so on. */
export function asInCpp(token: Token): Token {
  const text = token.kind === "identifier" ? OPERATOR_WORDS.get(token.text) : undefined;
  return text ? { ...token, kind: "punctuator", text } : token;
}

/** A keyword of C++ alone becomes a name that the parser takes as one. Those from the model's macros are frozen, and stay. */
export function asInC(token: Token, hasBool: () => boolean): Token {
  if (token.kind !== "identifier" || token.frozen) return token;
  if (!CPP_ONLY.has(token.text) && !OPERATOR_WORDS.has(token.text)) return token;
  return BOOLEAN_WORDS.includes(token.text) && hasBool() ? token : { ...token, text: `${token.text}$` };
}

// The reserved words, grouped by what they can begin.

export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

export const BUILTIN_TYPE_WORDS = wordSet(`
  void bool char wchar_t char16_t char32_t short int long signed unsigned float double __int128`);

export const CLASS_KEYS = wordSet("class struct union");

export const SPECIFIER_FLAGS = wordSet("static extern inline constexpr virtual explicit friend mutable");

export const NAMED_CASTS = wordSet("static_cast dynamic_cast const_cast reinterpret_cast");

/** Words that begin a type, and never a name. */
export const TYPE_WORDS: ReadonlySet<string> = new Set([
  ...BUILTIN_TYPE_WORDS,
  ...CLASS_KEYS,
  ...wordSet("enum const auto typename __typeof__"),
]);

export const DECLARATION_WORDS: ReadonlySet<string> = new Set([
  ...TYPE_WORDS,
  ...SPECIFIER_FLAGS,
  ...wordSet("typedef using namespace static_assert"),
]);

export const STATEMENT_WORDS = wordSet("if else for while do switch case default break continue return goto try catch");

export const ACCESS_WORDS = wordSet("public protected private");

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...DECLARATION_WORDS,
  ...STATEMENT_WORDS,
  ...ACCESS_WORDS,
  ...NAMED_CASTS,
  ...wordSet("alignof asm decltype delete false new noexcept nullptr operator sizeof template this throw true typeid"),
]);

export const ASSIGNMENT_OPERATORS = wordSet("= += -= *= /= %= &= |= ^= <<= >>=");

export const BINARY_OPERATORS = wordSet("|| && | ^ & == != < > <= >= << >> + - * / % .* ->* ,");

export const PREFIX_OPERATORS = wordSet("+ - ! ~ * & ++ --");

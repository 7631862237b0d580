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
  ...wordSet("enum const volatile auto typename __typeof__ __underlying_type"),
]);

export const DECLARATION_WORDS: ReadonlySet<string> = new Set([
  ...TYPE_WORDS,
  ...SPECIFIER_FLAGS,
  ...wordSet("typedef using namespace static_assert"),
]);

export const STATEMENT_WORDS = wordSet("if else for while do switch case default break continue return goto try catch");

export const ACCESS_WORDS = wordSet("public protected private");

/** GCC's questions about types. */
export const TRAIT_WORDS = wordSet(`
  __has_nothrow_assign __has_nothrow_constructor __has_nothrow_copy __has_trivial_assign __has_trivial_constructor
  __has_trivial_copy __has_trivial_destructor __has_unique_object_representations __has_virtual_destructor
  __is_abstract __is_aggregate __is_assignable __is_base_of __is_class __is_constructible __is_empty __is_enum __is_final
  __is_literal_type __is_nothrow_assignable __is_nothrow_constructible __is_pod __is_polymorphic __is_same __is_same_as
  __is_standard_layout __is_trivial __is_trivially_assignable __is_trivially_constructible __is_trivially_copyable
  __is_union __builtin_types_compatible_p`);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...TRAIT_WORDS,
  ...DECLARATION_WORDS,
  ...STATEMENT_WORDS,
  ...ACCESS_WORDS,
  ...NAMED_CASTS,
  ...wordSet(
    "alignof asm decltype delete false new noexcept nullptr operator sizeof template this throw true typeid _Generic",
  ),
]);

export const ASSIGNMENT_OPERATORS = wordSet("= += -= *= /= %= &= |= ^= <<= >>=");

export const BINARY_OPERATORS = wordSet("|| && | ^ & == != < > <= >= <=> << >> + - * / % .* ->* ,");

export const PREFIX_OPERATORS = wordSet("+ - ! ~ * & ++ --");

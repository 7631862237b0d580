// What the front end tells a program that asks. It claims only what it does, so that portable code takes its plain path.

/** Each feature-test macro, with its values: the first standard's year that has one, and the value. */
const FEATURES: Readonly<Record<string, Readonly<Record<number, number>>>> = {
  exceptions: { 1998: 199711 },
  rtti: { 1998: 199711 },
  binary_literals: { 1998: 201304 },
  hex_float: { 1998: 201603 },
  threadsafe_static_init: { 1998: 200806 },
  alias_templates: { 2011: 200704 },
  attributes: { 2011: 200809 },
  constexpr: { 2011: 200704, 2014: 201304, 2017: 201603 },
  decltype: { 2011: 200707 },
  delegating_constructors: { 2011: 200604 },
  inheriting_constructors: { 2011: 201511 },
  initializer_lists: { 2011: 200806 },
  lambdas: { 2011: 200907 },
  nsdmi: { 2011: 200809 },
  range_based_for: { 2011: 200907, 2017: 201603 },
  raw_strings: { 2011: 200710 },
  ref_qualifiers: { 2011: 200710 },
  rvalue_references: { 2011: 200610 },
  static_assert: { 2011: 200410, 2017: 201411 },
  unicode_characters: { 2011: 200704, 2017: 201411 },
  unicode_literals: { 2011: 200710 },
  user_defined_literals: { 2011: 200809 },
  variadic_templates: { 2011: 200704 },
  aggregate_nsdmi: { 2014: 201304 },
  decltype_auto: { 2014: 201304 },
  digit_separators: { 2014: 201309 },
  generic_lambdas: { 2014: 201304 },
  init_captures: { 2014: 201304 },
  return_type_deduction: { 2014: 201304 },
  variable_templates: { 2014: 201304 },
  aggregate_bases: { 2017: 201603 },
  capture_star_this: { 2017: 201603 },
  deduction_guides: { 2017: 201703 },
  enumerator_attributes: { 2017: 201411 },
  fold_expressions: { 2017: 201603 },
  guaranteed_copy_elision: { 2017: 201606 },
  if_constexpr: { 2017: 201606 },
  inline_variables: { 2017: 201606 },
  namespace_attributes: { 2017: 201411 },
  nested_namespace_definitions: { 2017: 201411 },
  nontype_template_parameter_auto: { 2017: 201606 },
  structured_bindings: { 2017: 201606 },
  variadic_using: { 2017: 201611 },
  designated_initializers: { 2020: 201707 },
};

export function featureMacros(year: number): Record<string, string> {
  const values: Record<string, string> = {};
  for (const [name, byYear] of Object.entries(FEATURES)) {
    for (const [since, value] of Object.entries(byYear)) {
      if (Number(since) <= year) values[`__cpp_${name}`] = `${value}L`;
    }
  }
  return values;
}

const STANDARD_ATTRIBUTES: Readonly<Record<string, number>> = {
  noreturn: 200809,
  deprecated: 201309,
  fallthrough: 201603,
  maybe_unused: 201603,
  nodiscard: 201907,
  likely: 201803,
  unlikely: 201803,
};

/** GNU's that are obeyed, or that only speak to the optimiser and the warnings. */
const GNU_ATTRIBUTES = `packed aligned always_inline noinline cold hot const pure format malloc nonnull returns_nonnull
  nothrow unused used visibility warn_unused_result`.split(/\s+/);

/** The value of `__has_attribute` and `__has_cpp_attribute`. */
export function attributeVersion(spelling: string): number {
  const name = spelling.replace(/^gnu::/, "").replace(/^__(.*)__$/, "$1");
  if (Object.hasOwn(STANDARD_ATTRIBUTES, name)) return STANDARD_ATTRIBUTES[name]!;
  return GNU_ATTRIBUTES.includes(name) ? 1 : 0;
}

/** For `__has_builtin`: those that the front end knows without a declaration in the prelude. */
export const FRONT_END_BUILTINS: ReadonlySet<string> = new Set(["__builtin_offsetof"]);

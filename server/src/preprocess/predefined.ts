// The macros that the modelled compiler defines: GCC for x86-64 Linux, in C++17.
import { macroFromText, type Macro } from "./macro";

const VALUES: Readonly<Record<string, string>> = {
  __cplusplus: "201703L",
  __STDC__: "1",
  __STDC_HOSTED__: "1",
  __GNUC__: "12",
  __GNUC_MINOR__: "2",
  __GNUC_PATCHLEVEL__: "0",
  __GNUG__: "12",
  __VERSION__: '"12.2.0"',
  __EXCEPTIONS: "1",
  __GXX_RTTI: "1",
  __cpp_exceptions: "199711L",
  __cpp_rtti: "199711L",
  __linux__: "1",
  __linux: "1",
  __unix__: "1",
  __unix: "1",
  __x86_64__: "1",
  __LP64__: "1",
  _LP64: "1",
  __CHAR_BIT__: "8",
  __SCHAR_MAX__: "0x7f",
  __SHRT_MAX__: "0x7fff",
  __INT_MAX__: "0x7fffffff",
  __LONG_MAX__: "0x7fffffffffffffffL",
  __LONG_LONG_MAX__: "0x7fffffffffffffffLL",
  __SIZEOF_SHORT__: "2",
  __SIZEOF_INT__: "4",
  __SIZEOF_LONG__: "8",
  __SIZEOF_LONG_LONG__: "8",
  __SIZEOF_POINTER__: "8",
  __SIZEOF_INT128__: "16",
  __SIZE_TYPE__: "unsigned long",
  __PTRDIFF_TYPE__: "long",
  __ORDER_LITTLE_ENDIAN__: "1234",
  __ORDER_BIG_ENDIAN__: "4321",
  __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  // Fixed, so that one text always gives one result.
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  // The expander computes these; they are here so that `defined` finds them.
  __FILE__: "",
  __LINE__: "",
  __COUNTER__: "0",
  __has_include: "__has_include",
};

/** Claiming no extension makes portable code take its plain path. */
const FEATURE_TESTS = ["__has_attribute", "__has_cpp_attribute", "__has_builtin"];

export const PREDEFINED: ReadonlyMap<string, Macro> = new Map(
  [
    ...Object.entries(VALUES).map(([name, value]) => `${name} ${value}`),
    ...FEATURE_TESTS.map((name) => `${name}(x) 0`),
    "_Pragma(x)",
  ].map((definition) => {
    const macro = macroFromText(definition);
    return [macro.name, macro];
  }),
);

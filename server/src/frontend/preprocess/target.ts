// The macros with which GCC describes itself and x86-64 Linux. Those of vector units are left out: none is modelled.

type Values = Record<string, string>;

interface IntegerType {
  readonly type: string;
  readonly bits: number;
  readonly suffix: string;
}

const SIGNED: Readonly<Record<number, string>> = { 8: "signed char", 16: "short int", 32: "int", 64: "long int" };
const UNSIGNED: Readonly<Record<number, string>> = {
  8: "unsigned char",
  16: "short unsigned int",
  32: "unsigned int",
  64: "long unsigned int",
};

const signed = (bits: number): IntegerType => ({ type: SIGNED[bits]!, bits, suffix: bits === 64 ? "L" : "" });
const unsigned = (bits: number): IntegerType => ({
  type: UNSIGNED[bits]!,
  bits,
  suffix: bits === 64 ? "UL" : bits === 32 ? "U" : "",
});

function integerMacros(): Values {
  const types: Record<string, IntegerType> = {
    SIZE: unsigned(64),
    PTRDIFF: signed(64),
    WCHAR: signed(32),
    WINT: unsigned(32),
    SIG_ATOMIC: signed(32),
  };
  const values: Values = {};
  const widths: Record<string, number> = { INTMAX: 64, INTPTR: 64 };
  for (const bits of [8, 16, 32, 64]) {
    widths[`INT${bits}`] = widths[`INT_LEAST${bits}`] = bits;
    widths[`INT_FAST${bits}`] = bits === 8 ? 8 : 64;
  }
  for (const [name, bits] of Object.entries(widths)) {
    types[name] = signed(bits);
    types[`U${name}`] = unsigned(bits);
  }
  for (const [name, { type, bits, suffix }] of Object.entries(types)) {
    values[`__${name}_TYPE__`] = type;
    values[`__${name}_MAX__`] = `0x${type.includes("unsigned") ? "f" : "7"}${"f".repeat(bits / 4 - 1)}${suffix}`;
    if (!/^(?:UINT|INT\d)/.test(name)) values[`__${name}_WIDTH__`] = String(bits);
    if (/^U?INT(?:\d+|MAX)$/.test(name)) values[`__${name}_C(c)`] = suffix ? `c ## ${suffix}` : "c";
  }
  for (const [name, bits] of Object.entries({ SCHAR: 8, SHRT: 16, INT: 32, LONG: 64, LONG_LONG: 64 })) {
    values[`__${name}_MAX__`] = `0x7${"f".repeat(bits / 4 - 1)}${name === "LONG_LONG" ? "LL" : signed(bits).suffix}`;
    values[`__${name}_WIDTH__`] = String(bits);
  }
  return values;
}

const FLOATING: Readonly<Record<string, readonly [float: string, double: string]>> = {
  MANT_DIG: ["24", "53"],
  DIG: ["6", "15"],
  DECIMAL_DIG: ["9", "17"],
  MIN_EXP: ["(-125)", "(-1021)"],
  MAX_EXP: ["128", "1024"],
  MIN_10_EXP: ["(-37)", "(-307)"],
  MAX_10_EXP: ["38", "308"],
  MIN: ["1.17549435082228751e-38F", "2.22507385850720138e-308"],
  MAX: ["3.40282346638528860e+38F", "1.79769313486231571e+308"],
  EPSILON: ["1.1920928955078125e-7F", "2.22044604925031308e-16"],
  DENORM_MIN: ["1.40129846432481707e-45F", "4.94065645841246544e-324"],
  HAS_DENORM: ["1", "1"],
  HAS_INFINITY: ["1", "1"],
  HAS_QUIET_NAN: ["1", "1"],
};

/** A `long double` is computed as a `double`. */
function floatingMacros(): Values {
  const values: Values = { __FLT_RADIX__: "2", __FLT_EVAL_METHOD__: "0", __FINITE_MATH_ONLY__: "0" };
  for (const [name, [float, double]] of Object.entries(FLOATING)) {
    values[`__FLT_${name}__`] = float;
    values[`__DBL_${name}__`] = values[`__LDBL_${name}__`] = double;
  }
  return values;
}

const SIZES = {
  SHORT: 2,
  INT: 4,
  LONG: 8,
  LONG_LONG: 8,
  INT128: 16,
  POINTER: 8,
  SIZE_T: 8,
  PTRDIFF_T: 8,
  WCHAR_T: 4,
  WINT_T: 4,
  FLOAT: 4,
  DOUBLE: 8,
  LONG_DOUBLE: 16,
};

const FLAGS = `__STDC__ __STDC_HOSTED__ __STDC_UTF_16__ __STDC_UTF_32__ __STDC_IEC_559__ __GNUC_STDC_INLINE__ __ELF__
  __linux__ __linux __gnu_linux__ __unix__ __unix __x86_64__ __x86_64 __amd64__ __amd64 __LP64__ _LP64 __NO_INLINE__`;

export const targetMacros = (): Values => ({
  ...integerMacros(),
  ...floatingMacros(),
  ...Object.fromEntries(Object.entries(SIZES).map(([name, bytes]) => [`__SIZEOF_${name}__`, String(bytes)])),
  ...Object.fromEntries(FLAGS.split(/\s+/).map((name) => [name, "1"])),
  __GNUC__: "12",
  __GNUC_MINOR__: "2",
  __GNUC_PATCHLEVEL__: "0",
  __VERSION__: '"12.2.0"',
  __GXX_ABI_VERSION: "1017",
  __STDC_ISO_10646__: "201706L",
  __CHAR_BIT__: "8",
  __CHAR16_TYPE__: "short unsigned int",
  __CHAR32_TYPE__: "unsigned int",
  __WCHAR_MIN__: "(-__WCHAR_MAX__ - 1)",
  __WINT_MIN__: "0U",
  __SIG_ATOMIC_MIN__: "(-__SIG_ATOMIC_MAX__ - 1)",
  __BIGGEST_ALIGNMENT__: "16",
  __ORDER_LITTLE_ENDIAN__: "1234",
  __ORDER_BIG_ENDIAN__: "4321",
  __ORDER_PDP_ENDIAN__: "3412",
  __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  __FLOAT_WORD_ORDER__: "__ORDER_LITTLE_ENDIAN__",
  __USER_LABEL_PREFIX__: "",
  __REGISTER_PREFIX__: "",
});

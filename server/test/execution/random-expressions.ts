// C++ expressions over `u64 a, u64 b, const u64* p`, none of them undefined.
import fc from "fast-check";

const TYPES = [
  "long long",
  "unsigned long long",
  "int",
  "unsigned",
  "signed char",
  "bool",
  "__int128",
  "unsigned __int128",
];

export const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const part = tie("expression");
  const leaf = fc.constantFrom(
    "a",
    "b",
    "(long long)a",
    "(long long)b",
    "*p",
    "(int)b",
    "7",
    "((unsigned __int128)a << 64 | b)",
    "-1LL",
    "0x80000000ULL",
    "0xFEDCBA9876543210ULL",
  );
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      leaf,
      fc
        .tuple(part, fc.constantFrom("+", "-", "*", "&", "|", "^", "<", "<=", "==", "!=", ">", ">="), part)
        .map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(part, fc.constantFrom("<<", ">>"), fc.oneof(part, fc.constantFrom("0", "31", "32", "33")))
        .map(([x, shift, n]) => `((${x} + 0LL) ${shift} (${n} & 63))`),
      fc
        .tuple(part, fc.constantFrom("<<", ">>"), part, fc.constantFrom("", "unsigned"))
        .map(([x, shift, n, sign]) => `(((${sign} __int128)${x} * b) ${shift} (${n} & 127))`),
      fc.tuple(part, fc.constantFrom("/", "%"), part).map(([x, divide, y]) => `(${x} ${divide} (${y} | 1))`),
      fc
        .tuple(fc.constantFrom("- ", "~", "!", ...TYPES.map((type) => `(${type})`)), part)
        .map((parts) => `(${parts.join("")})`),
      fc.tuple(part, part, part).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      fc
        .tuple(fc.constantFrom("sc_int<37>", "sc_uint<64>", "sc_int<9>"), part)
        .map(([type, x]) => `${type}(${x}).range(8, 2).to_int64()`),
      part.map((x) => `(long long)((double)${x} / 3)`),
    ),
  };
});

/** Defines `u64`, `VALUES` to try, and `f0`, `f1` and so on. */
export const functionsOf = (expressions: readonly string[]) => `
typedef unsigned long long u64;
const u64 VALUES[] = {0, 1, 31, 32, 0x7FFFFFFF, 0xFFFFFFFF, 1ULL << 32, (1ULL << 53) - 1, 1ULL << 53, 1ULL << 63, ~0ULL, -(1ULL << 53), 0x9E3779B97F4A7C15};
${expressions.map((text, index) => `u64 f${index}(u64 a, u64 b, const u64* p) { const unsigned __int128 x = ${text}; return x + 3 * (x >> 64); }`).join("\n")}`;

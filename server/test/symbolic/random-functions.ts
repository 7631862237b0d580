// Writes random C++ functions over the built-in integers and SystemC's data types, whose behaviour is defined with -fwrapv.
import fc from "fast-check";

const BUILT_IN = ["bool", "int8_t", "uint8_t", "int16_t", "uint16_t", "int", "unsigned", "int64_t", "uint64_t"];
const SMALL = ["sc_uint<5>", "sc_uint<12>", "sc_uint<40>", "sc_int<7>", "sc_int<33>", "sc_int<64>"];
const WIDE = ["sc_bigint<70>", "sc_biguint<90>"];
const VECTORS = ["sc_bv<12>", "sc_bv<40>", "sc_lv<9>"];
const CONSTANTS = [
  "0",
  "1",
  "2",
  "3",
  "7",
  "-1",
  "-8",
  "255",
  "0xF0u",
  "0x7FFFFFFF",
  "0x80000000u",
  "0xFFFF0000FFFFull",
];
const EDGES = [0n, 1n, 2n, 3n, 127n, 128n, 255n, 2n ** 31n - 1n, 2n ** 31n, 2n ** 32n - 1n, 2n ** 63n, 2n ** 64n - 1n];

export const PRELUDE = "#include <systemc.h>\n#include <cstdint>\n";
export type Arguments = readonly [bigint, bigint, bigint];

export interface RandomFunction {
  readonly name: string;
  /** Defines `uint64_t name(uint64_t, uint64_t, uint64_t)`. */
  readonly source: string;
  readonly inputs: readonly Arguments[];
}

const pick = (items: readonly string[]) => fc.constantFrom(...items);
const text = (strings: TemplateStringsArray, ...parts: fc.Arbitrary<string | number>[]) =>
  fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const upTo = (max: number) => fc.integer({ min: 0, max });

// Every function has the built-in `x`, `y` and `z`, the small `s` and `t`, the wide `w`, the vector `v` and a `table`.
const plain = pick(["x", "y", "z"]);
const small = pick(["s", "t"]);
const slice = fc.tuple(upTo(4), upTo(4)).map(([a, b]) => `range(${Math.max(a, b)}, ${Math.min(a, b)})`);

const { statement } = fc.letrec<{ value: string; statement: string; block: string }>((tie) => {
  const [value, block] = [tie("value"), tie("block")];
  const leaf = fc.oneof(
    { weight: 4, arbitrary: plain },
    { weight: 2, arbitrary: pick(CONSTANTS).map((constant) => `(${constant})`) },
    text`${small}.${pick(["to_int()", "to_int64()", "xor_reduce()", "or_reduce()", "and_reduce()"])}`,
    text`${small}.${slice}.to_uint()`,
    text`bool(${small}[${upTo(4)}])`,
    text`(${small} ${pick(["+", "-", "&", "<", "=="])} ${small})`,
    text`${pick(["w.to_int()", "(w < 0)", "(w > s)", "w.range(68, 60).to_uint()", "v.to_uint()", "v[3].to_bool()"])}`,
  );
  return {
    value: fc.oneof(
      { maxDepth: 3, depthIdentifier: "value" },
      leaf,
      text`(${value} ${pick(["+", "-", "*", "&", "|", "^"])} ${value})`,
      text`(${value} ${pick(["<", "<=", ">", "==", "!=", "&&", "||"])} ${value})`,
      text`(${value} ${pick(["/", "%"])} ${fc.oneof(pick(["3", "8", "10u"]), text`((${value} & 15) + 1)`)})`,
      text`(${value} ${pick(["<<", ">>"])} ${fc.oneof(upTo(31), text`(${value} & 31)`)})`,
      text`(${pick(["-", "~", "!"])}${value})`,
      text`${pick(BUILT_IN)}(${value})`,
      text`(${value} ? ${value} : ${value})`,
      text`table[${value} & 3]`,
    ),
    statement: fc.oneof(
      { maxDepth: 2, depthIdentifier: "statement" },
      fc.oneof(
        text`${plain} ${pick(["=", "+=", "-=", "^=", "|="])} ${value};`,
        text`${small} ${pick(["=", "+=", "*=", "&="])} ${value};`,
        text`${small}.${slice} = ${value};`,
        text`${small}[${upTo(4)}] = bool(${value});`,
        text`table[${value} & 3] = ${value};`,
        text`w ${pick(["=", "+=", "-=", "^="])} int64_t(${value});`,
        text`w = ${pick(["w << 9", "w >> 5", "-w", "~w", "w + w"])};`,
        text`v = ${fc.oneof(pick(["~v", "v << 2", "v >> 3"]), text`unsigned(${value})`)};`,
        text`s = (t.range(3, 1), s.range(2, 0));`,
      ),
      text`if (${value}) ${block} else ${block}`,
      text`if (${value}) return ${value};`,
      text`for (int i = 0; i < 3; ++i) { if (${value}) ${pick(["break", "continue", "x += i"])}; ${block} }`,
      text`switch (int(${value} & 3)) { case 0: ${block} case 2: ${block} break; default: ${block} }`,
    ),
    block: fc.array(tie("statement"), { minLength: 1, maxLength: 2 }).map((lines) => `{ ${lines.join(" ")} }`),
  };
});

const body = text`(uint64_t a, uint64_t b, uint64_t c) {
  ${pick(BUILT_IN)} x = a; ${pick(BUILT_IN)} y = b; ${pick(BUILT_IN)} z = c;
  ${pick(SMALL)} s = a >> 3; ${pick(SMALL)} t = b;
  ${pick(WIDE)} w = int64_t(c); ${pick(VECTORS)} v = unsigned(a);
  ${pick(BUILT_IN.slice(1))} table[4] = {1, 2, 3, 4};
  ${fc.array(statement, { minLength: 2, maxLength: 5 }).map((lines) => lines.join("\n  "))}
  uint64_t sum = x;
  for (uint64_t part : {uint64_t(y), uint64_t(z), uint64_t(s), uint64_t(t), uint64_t(w.to_int64()), uint64_t(v.to_uint())})
    sum = sum * 31 + part;
  return sum + table[0] + 3 * table[1] + 5 * table[2] + 7 * table[3];
}
`;

const input = fc.oneof(fc.constantFrom(...EDGES), fc.noBias(fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })));
const inputs = fc.array(fc.tuple(input, input, input), { minLength: 12, maxLength: 12 });

export function randomFunctions(seed: number, count: number): RandomFunction[] {
  return fc
    .sample(fc.tuple(body, inputs), { seed, numRuns: count, unbiased: true })
    .map(([source, given], i) => ({ name: `f${i}`, source: `uint64_t f${i}${source}`, inputs: given }));
}

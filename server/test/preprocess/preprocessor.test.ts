import { describe, expect, test } from "vitest";
import { preprocess } from "../../src/frontend/preprocess/preprocessor";
import { libraryOf, MAIN, nodesOf, project, show } from "../syntax/fixture";

async function expand(text, files = {}, options = {}) {
  const { parser } = await project({ [MAIN]: text, ...files });
  const unit = preprocess(parser.sources, parser.library, MAIN, { includes: [], defines: [], ...options });
  const tokens = unit.files.flatMap((file) => file.fragments.flatMap((fragment) => fragment.tokens));
  return { text: tokens.map((token) => token.text).join(" "), problems: unit.problems.map((p) => p.message) };
}

test.each([
  ["a macro is not expanded within itself", "#define a a + b\n#define b a\na b", "a + a a + b"],
  ["a name frozen in an argument stays frozen", "#define id(x) x\n#define a id(a) 1\nid(a)", "a 1"],
  [
    "a result takes its arguments from what follows",
    "#define f(x) [x]\n#define g f\ng(1) g + g\n(2)",
    "[ 1 ] f + [ 2 ]",
  ],
  ["arguments expand first, but not beside ## or #", "#define N 1\n#define f(x) x x##x #x\nf(N)", '1 NN "N"'],
  [
    "a paste is rescanned",
    "#define ab 1\n#define cat(x, y) x ## y\ncat(a, b) cat(, b) cat(a,) cat(,) cat(<, <=)",
    "1 b a <<=",
  ],
  ["empty arguments between pastes", "#define c(x, y, z) [x ## y ## z]\nc(1,,3) c(,,3) c(,,)", "[ 13 ] [ 3 ] [ ]"],
  ["stringizing escapes literals", '#define s(x) #x\ns( a  +"\\n"/**/b )', '"a +\\"\\\\n\\" b"'],
  ["variadic arguments", "#define f(a, ...) a(__VA_ARGS__)\nf(g, 1, (2, 3)) f(h)", "g ( 1 , ( 2 , 3 ) ) h ( )"],
  ["the GNU comma", "#define f(a, rest...) g(a, ## rest)\nf(1) f(1, 2, 3)", "g ( 1 ) g ( 1 , 2 , 3 )"],
  ["__VA_OPT__", "#define f(...) g(0 __VA_OPT__(,) __VA_ARGS__)\nf() f(1)", "g ( 0 ) g ( 0 , 1 )"],
  ["a directive among arguments", "#define f(x) x\nf(\n#ifdef A\n1\n#else\n2\n#endif\n)", "2"],
  ["spliced lines", "#define a \\\r\n 1\nlo\\\nng a // c \\\n hidden\nb", "long 1 b"],
  ["comments hide directives", "/*\n#define a 1\n*/ a\n/* c */ # define b 2\nb", "a 2"],
  ["skipped text need not be C++", "#if 0\ndon't\n#if 1\n#error\n#endif\n#elif 1\na\n#else\nb\n#endif", "a"],
  ["position macros", '#define L __LINE__\n\nL __FILE__\n#line 70 "x.y"\nL __FILE__', '3 "/p/main.cpp" 70 "x.y"'],
  ["__COUNTER__", "__COUNTER__ __COUNTER__", "0 1"],
  ["pushed macros", '#define a 1\n#pragma push_macro("a")\n#undef a\na\n#pragma pop_macro("a")\na _Pragma("x")', "a 1"],
])("%s", async (_, source, text) => {
  expect(await expand(source)).toEqual({ text, problems: [] });
});

test.each([
  "1 + 2 * 3 == 7 && !(4 >> 2 != 1)",
  "-1 > 0u && -1 < 0 && (1 ? -1 : 0u) > 0",
  "0x10 + 010 + 0b1 + 1'0L == 35 && 'a' == 97",
  "1 || 1 / 0",
  "defined A && defined(F) && !defined B && !B && F(A) == 3 && true",
  "__cplusplus >= 201703L and not defined(_WIN32)",
  '__has_include("here.h") && !__has_include(<not/there.h>)',
])("#if %s", async (condition) => {
  const source = `#define F(x) x + 1\n#if ${condition}\nyes\n#endif`;
  expect(await expand(source, { "/p/here.h": "" }, { defines: ["A=2"] })).toEqual({ text: "yes", problems: [] });
});

test.each([
  ["#error stop here", "#error stop here"],
  ["#if 1 / 0\n#endif", "cannot evaluate this #if: division by zero"],
  ["#if 1 +\n#endif", "cannot evaluate this #if: the expression ends too soon"],
  ["#if 1", "this conditional lacks its #endif"],
  ["#else", "#else without #if"],
  ["#defin a", "unknown directive #defin"],
  ["#define f(a b)", "the parameters of macro 'f' are malformed"],
  ["#define f(a)\nf(1, 2)", "macro 'f' takes 1 argument, not 2"],
  ["#define f(a)\nf(1", "the call of macro 'f' lacks its ')'"],
  ["#include <gone.h>", "cannot find the header <gone.h>"],
])("%j is reported, and reading goes on", async (source, message) => {
  const { text, problems } = await expand(`${source}\nrest`);
  expect(problems).toEqual([message]);
  expect(text).toMatch(/rest$/);
});

describe("includes", () => {
  test("quotes look beside the includer first, and angles only in the folders", async () => {
    const files = { "/p/a.h": "near;", "/i/a.h": "first;\n#include_next <a.h>", "/j/a.h": "second;" };
    const source = '#include "a.h"\n#define H <a.h>\n#include H';
    expect((await expand(source, files, { includes: ["/i", "/j"] })).text).toBe("near ; second ; first ;");
  });

  test("guards and #pragma once hold", async () => {
    const files = { "/p/a.h": "#pragma once\na;", "/p/b.h": "#ifndef B\n#define B\nb;\n#endif" };
    expect((await expand('#include "a.h"\n#include "b.h"\n'.repeat(2), files)).text).toBe("a ; b ;");
  });

  test("one within a declaration is part of it", async () => {
    const { declarations, covered } = await project({ "/p/list.def": "X(a) X(b)" });
    const [colours] = declarations('#define X(n) n,\nenum E {\n#include "list.def"\n};');
    expect(colours.enumerators.map(covered)).toEqual(["a", "b"]);
  });

  test("includers share a header's tree exactly where its tokens agree", async () => {
    const { parser } = await project({
      "/p/base.h": "#ifndef BASE\n#define BASE\nint base;\n#endif",
      "/p/h.h": '#include "base.h"\nint h[N];',
      "/p/a.cpp": '#define N 1\n#include "h.h"',
      "/p/b.cpp": '#define UNUSED\n#include "base.h"\n#define N 1\n#include "h.h"',
      "/p/c.cpp": '#define N 2\n#include "h.h"',
    });
    const [a, b, c] = ["a", "b", "c"].map((name) => parser.parse(`/p/${name}.cpp`).files);
    expect(a.map((file) => file.path)).toEqual(["/p/base.h", "/p/h.h", "/p/a.cpp"]);
    expect([b[0] === a[0], b[1] === a[1], c[0] === a[0]]).toEqual([true, true, true]);
    expect(show(c[1].declarations)).toBe("var h: array[int, 2]");
  });
});

test("an argument maps to its spelling, and a macro's own token to the invocation", async () => {
  const { declarations, covered } = await project({});
  const names = nodesOf(declarations("#define BUMP(x) total += x\nvoid f() { BUMP( step ); }")).filter((n) => n.parts);
  expect(names.map(covered)).toEqual(["f", "BUMP( step )", "step"]);
});

test("#pragma pack(1) packs the classes within it", async () => {
  const { declarations } = await project({});
  const classes = declarations("#pragma pack(push, 1)\nstruct A {};\n#pragma pack(pop)\nstruct B {};");
  expect(classes.map((one) => one.tags)).toEqual([["packed"], undefined]);
});

describe("the library pack", () => {
  const HEADERS = {
    "/lib/std/dl/builtins.h": "#pragma once\nint builtin;",
    "/lib/std/list": "#pragma once\n#include <dl/node.h>\ntypedef struct L { int size() { return n + 1; } } List;",
    "/lib/std/dl/node.h": "#pragma once\n#define NODE(x) int x\n#define HELPER\n#undef HELPER\nstruct Node {};",
    "/lib/std/assert.h": "#pragma deltalens live\n#ifdef NDEBUG\nint off;\n#else\nint on;\n#endif",
    "/lib/systemc/systemc": "#pragma once\nint kernel;",
  };
  const parse = async (text, files = {}, options = undefined) => {
    const { parser } = await project({ [MAIN]: text, ...files }, await libraryOf(HEADERS));
    return parser.parse(MAIN, options).files;
  };

  test("gives back the trees, with their sharing and their text", async () => {
    const files = await parse("#include <list>");
    expect(files.map((file) => file.path)).toEqual([
      "<library>/std/dl/builtins.h",
      "<library>/std/dl/node.h",
      "<library>/std/list",
      MAIN,
    ]);
    const [list, alias] = files[2].declarations;
    expect(show(list)).toBe("struct L {def size: fn() -> int {return (n + 1)}}");
    expect(alias.type).toBe(list);
    const { at, first, last } = list.members[0].body().block.statements[0].value;
    expect([at.library, at.text(first, last)]).toEqual([true, "n + 1"]);
  });

  test("exports a header's macros only once it is included", async () => {
    const files = await parse("int NODE(1);\n#include <list>\nNODE(HELPER);");
    expect(show(files.at(-1).declarations)).toBe("var NODE: int(1); var HELPER: int");
  });

  test("a live header sees the user's macros", async () => {
    const files = await parse("#include <assert.h>\n#define NDEBUG\n#include <assert.h>");
    expect(files.slice(1, 3).map((file) => [file.library, show(file.declarations)])).toEqual([
      [true, "var on: int"],
      [true, "var off: int"],
    ]);
  });

  test("stands in for an installed SystemC", async () => {
    const installed = { "/usr/include/systemc": "int real;", "/usr/include/sysc/kernel/sc_time.h": "int real;" };
    const text = '#include "sysc/kernel/sc_time.h"\n#include "systemc"';
    const files = await parse(text, installed, { includes: ["/usr/include"], defines: [] });
    expect(files.map((file) => show(file.declarations))).toEqual(["var builtin: int", "var kernel: int", ""]);
  });

  test("reports what does not parse, within bodies too", async () => {
    const { faults } = await libraryOf({ "/lib/std/bad": "void f() {\n  1 +;\n}" });
    expect(faults).toEqual(["/lib/std/bad:2: expected an expression before ';'"]);
  });
});

// Which file an #include finds, and what a unit's language and flags predefine.
import { describe, expect, test } from "vitest";
import { preprocess } from "../../src/frontend/preprocess/preprocessor";
import { libraryOf, MAIN, project } from "../syntax/fixture";

const LIBRARY = await libraryOf({
  "/lib/std/dl/builtins.h": "#pragma once\nint __builtin_known();",
  "/lib/std/memory.h": "#define YES true",
  "/lib/std/vector": "",
  "/lib/std/containers/tree.h": "",
  "/lib/systemc/systemc": "",
  "/lib/systemc/systemc.h": "",
  "/lib/systemc/core/module.h": "",
  "/lib/tlm/tlm": "",
  "/lib/tlm/tlm.h": "",
  "/lib/tlm/tlm_utils/peq.h": "",
  "/lib/third-party/yaml-cpp/yaml.h": "#pragma deltalens covers yaml-cpp/",
});

async function unitOf(text, files = {}, options = {}, path = MAIN) {
  const { parser } = await project({ [path]: text, ...files }, LIBRARY);
  return preprocess(parser.sources, parser.library, path, { includes: [], defines: [], ...options });
}
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));
const found = async (header, paths, options) =>
  (await unitOf(`#include ${header}`, empty(...paths), options)).inclusions[0].target;
const textOf = ({ files }) =>
  files.flatMap(({ fragments = [] }) => fragments.flatMap(({ tokens }) => tokens.map(({ text }) => text))).join(" ");

const ALL = {
  quoteIncludes: ["/q"],
  includes: ["/i"],
  systemIncludes: ["/s"],
  installedIncludes: ["/usr/include"],
  lateIncludes: ["/l"],
};

test("#include_next goes through the folders in GCC's order", async () => {
  const folders = ["/p", "/q", "/i", "/s", "/usr/include", "/l"];
  const files = Object.fromEntries(
    folders.map((folder) => [`${folder}/a.h`, "#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif"]),
  );
  const targets = async (text) => (await unitOf(text, files, ALL)).inclusions.map(({ target }) => target.slice(0, -4));
  expect(await targets("#include <a.h>")).toEqual(folders.slice(2));
  expect((await targets('#include "a.h"')).slice(0, 1)).toEqual(["/p"]);
  expect(await found('"b.h"', ["/q/b.h", "/i/b.h"], ALL)).toBe("/q/b.h");
});

test.each([
  ["<memory.h>", ["/i/memory.h"], "/i/memory.h"],
  ["<memory.h>", ["/usr/include/memory.h", "/q/memory.h"], "<library>/std/memory.h"],
  ["<elf.h>", ["/usr/include/elf.h"], "/usr/include/elf.h"],
  ["<vector>", ["/i/vector", "/i/bits/stl_vector.h"], "<library>/std/vector"],
  ["<bits/stl_vector.h>", ["/i/bits/stl_vector.h"], undefined],
  ["<core/module.h>", [], undefined],
  ["<containers/tree.h>", ["/usr/include/containers/tree.h"], "/usr/include/containers/tree.h"],
  ["<dl/builtins.h>", [], undefined],
  ["<systemc.h>", ["/i/systemc.h", "/i/systemc"], "<library>/systemc/systemc.h"],
  ["<SystemC.h>", [], "<library>/systemc/systemc.h"],
  ['"tlm.h"', ["/p/tlm.h"], "/p/tlm.h"],
  ['"tlm_utils/mine.h"', ["/p/tlm_utils/mine.h"], "/p/tlm_utils/mine.h"],
  ['"tlm_utils/peq.h"', ["/p/tlm_utils/peq.h"], "<library>/tlm/tlm_utils/peq.h"],
  ["<tlm_utils/inner.h>", ["/i/tlm_utils/inner.h", "/i/tlm"], "<library>/tlm/tlm"],
  ["<yaml-cpp/node/impl.h>", [], "<library>/third-party/yaml-cpp/yaml.h"],
  ['"../x/yaml-cpp/emit.h"', ["/x/yaml-cpp/emit.h", "/x/yaml-cpp/yaml.h"], "<library>/third-party/yaml-cpp/yaml.h"],
  ["<bits/and.h>", ["/i/bits/and.h"], "/i/bits/and.h"],
])("%s among %j", async (header, paths, target) => {
  expect(await found(header, paths, ALL)).toBe(target);
});

test("naming a system folder does not put it before the model", async () => {
  expect(await found("<memory.h>", ["/usr/include/memory.h"], { ...ALL, includes: ["/usr/include"] })).toBe(
    "<library>/std/memory.h",
  );
});

test("what a dependency lacks is told at the user's #include, with the next step", async () => {
  const { problems, dependencies } = await unitOf(
    "#include <lib.h>",
    { "/usr/include/lib.h": "#include <boost/any.hpp>" },
    ALL,
  );
  expect([...dependencies]).toEqual(["/usr/include/lib.h"]);
  expect(problems).toMatchObject([{ span: { file: MAIN }, advice: expect.stringContaining("libboost-dev") }]);
});

test("-imacros keeps a header's macros and drops its code", async () => {
  expect(textOf(await unitOf("W", { "/p/m.h": "#define W 32\nint dropped;" }, { macroIncludes: ["m.h"] }))).toBe("32");
});

describe("predefined macros", () => {
  test.each([
    [{}, "__cplusplus __cpp_if_constexpr __cpp_concepts unix", "201703L 201606L __cpp_concepts unix"],
    [{ standard: "c++14" }, "__cplusplus __cpp_if_constexpr __STRICT_ANSI__", "201402L __cpp_if_constexpr 1"],
    [{ undefines: ["__linux__"], unsignedChar: true }, "__linux__ __CHAR_UNSIGNED__", "__linux__ 1"],
    [{ language: "c", standard: "gnu99" }, "__cplusplus __STDC_VERSION__", "__cplusplus 199901L"],
    [{}, "__has_builtin(__builtin_known) __has_builtin(__builtin_other)", "1 0"],
    [{}, "__has_attribute(__packed__) __has_attribute(vector_size) __has_cpp_attribute(no_unique_address)", "1 0 0"],
  ])("with %j", async (options, text, expected) => {
    expect(textOf(await unitOf(text, {}, options))).toBe(expected);
  });

  test("give the version of the SystemC on the path", async () => {
    const values = { SYSTEMC_VERSION: 20221128, SC_VERSION_MAJOR: 2, SC_VERSION_MINOR: 3, SC_VERSION_PATCH: 4 };
    const header = Object.entries(values)
      .map(([name, value]) => `#define ${name} ${value}`)
      .join("\n");
    const text = "__DELTALENS_SYSTEMC_MINOR__ __DELTALENS_SYSTEMC_DATE__";
    expect(textOf(await unitOf(text, { "/i/sysc/kernel/sc_ver.h": header }, ALL))).toBe("3 20221128");
    expect(textOf(await unitOf(text, {}, ALL))).toBe(text);
  });
});

test("an operator's word is pasted and quoted as it is spelt", async () => {
  expect(textOf(await unitOf("#define OP(x) op_##x #x x\nOP(and)"))).toBe('op_and "and" &&');
});

test("in C the keywords of C++ are names, except in the model's macros", async () => {
  const text = "#include <memory.h>\n#define P(x) x##_id\nnew xor true P(class) YES _Bool";
  expect(textOf(await unitOf(text, {}, {}, "/p/main.c"))).toBe("new$ xor$ true$ class_id true bool");
});

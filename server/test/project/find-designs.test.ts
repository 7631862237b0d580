import { expect, test } from "vitest";
import { designsOfFile, Discovery } from "../../src/project/find-designs";
import { posixWords } from "../../src/project/shell-words";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

const findDesigns = (...args) => Discovery.of(...args).designs();
const MODEL = "#include <systemc.h>\n";
const MAIN = "int sc_main(int, char**) { return 0; }";
const including = (...names) => names.map((name) => `#include "${name}"\n`).join("");
const moduleFiles = (name, headerFolder = "", sourceFolder = "") => ({
  [`${headerFolder}${name}.h`]: `#pragma once\n${MODEL}struct ${name} { void run(); };`,
  [`${sourceFolder}${name}.cpp`]: `${including(`${name}.h`)}void ${name}::run() {}`,
});

const parserFor = (files) =>
  UnitParser.create(new MemoryFileSystem(Object.fromEntries(Object.entries(files).map(([k, v]) => [`/p/${k}`, v]))));
const outline = (designs) =>
  designs.map(({ kind, units }) => `${kind}: ${units.map((u) => u.path.slice(3)).join(" ")}`);
const found = async (files, paths = ["/p"], settings = {}) =>
  outline(findDesigns(await parserFor(files), paths, settings));

const TWO_BENCHES = {
  ...moduleFiles("a"),
  ...moduleFiles("b"),
  ...moduleFiles("spare"),
  "one.cpp": including("a.h") + MAIN,
  "two.cpp": including("a.h", "b.h") + MAIN,
  "lone.h": MODEL + including("part.h"),
  "part.h": MODEL,
  "tool.cpp": "#include <vendor/log.h>\n// not sc_main\nint main() {}",
};

test("each sc_main gets the sources that it needs, and the rest of the model is open", async () => {
  expect(await found(TWO_BENCHES)).toEqual([
    "program: one.cpp a.cpp",
    "program: two.cpp a.cpp b.cpp",
    "open: spare.cpp",
    "open: lone.h",
  ]);
});

test("a source beside a header that -I reaches is taken too", async () => {
  const files = { ...moduleFiles("a", "lib/", "lib/"), "bench/one.cpp": including("a.h") + MAIN };
  expect(await found(files, ["/p/bench/one.cpp"], { includes: ["/p/lib"] })).toEqual([
    "program: bench/one.cpp lib/a.cpp",
  ]);
});

test.each([
  [["one.cpp"], ["program: one.cpp a.cpp"]],
  [["spare.cpp", "one.cpp"], ["program: one.cpp spare.cpp a.cpp"]],
  [["b.h"], ["program: two.cpp a.cpp b.cpp"]],
  [["spare.h"], ["open: spare.cpp"]],
  [["tool.cpp"], ["open: tool.cpp"]],
])("naming %j", async (names, designs) => {
  expect(
    await found(
      TWO_BENCHES,
      names.map((name) => `/p/${name}`),
    ),
  ).toEqual(designs);
});

test.each([
  ["a.cpp", ["program: one.cpp a.cpp", "program: two.cpp a.cpp b.cpp"]],
  ["one.cpp", ["program: one.cpp a.cpp"]],
  ["spare.h", ["open: spare.cpp"]],
  ["lone.h", ["open: lone.h"]],
  ["tool.cpp", []],
])("the designs of the open file %s", async (name, designs) => {
  expect(outline(designsOfFile(await parserFor(TWO_BENCHES), `/p/${name}`, "/p"))).toEqual(designs);
});

test("sources are found by what they define, the nearest where two define the same", async () => {
  const files = {
    "x/main.cpp": `${MODEL}extern int level; void log(int); void log(char*); namespace n { struct S { S(); }; }\n${MAIN}`,
    "x/impl/level.cpp": "int level = 1;",
    "y/level.cpp": "int level = 2;",
    "y/numbers.cpp": "void log(int) {}",
    "y/texts.cpp": "void log(char*) {}",
    "y/test.cpp": "void log(char*) {} int main() {}",
  };
  expect(await found(files)).toEqual(["program: x/main.cpp x/impl/level.cpp y/numbers.cpp y/texts.cpp"]);
});

test("include folders are guessed, the nearest first, beside those that are given", async () => {
  const files = {
    ...moduleFiles("a", "common/include/", "common/src/"),
    "x/include/top.h": including("a.h"),
    "x/src/main.cpp": including("top.h") + MAIN,
    "a/include/top.h": "#error the wrong one",
  };
  const parser = await parserFor(files);
  const [{ units }] = findDesigns(parser, ["/p"]);
  expect(units.map(({ options, origin }) => [origin, ...options.guessedIncludes])).toEqual([
    ["guessed", "/p/x/include", "/p/common/include"],
    ["guessed", "/p/common/include"],
  ]);
  expect(findDesigns(parser, ["/p"], { includes: ["/q"] })[0].units[0].options).toMatchObject({
    includes: ["/q"],
    guessedIncludes: ["/p/x/include", "/p/common/include"],
  });
});

test.each([
  [
    "compile_commands.json",
    { command: String.raw`g++ -I"../my inc" -isystem /sys -DNAME=\"a\" -D X -UX -c ../main.cpp` },
  ],
  ["build/compile_commands.json", { arguments: ["g++", "-isystem/sys", "-I", "../my inc", '-DNAME="a"'] }],
  ["out/debug/compile_commands.json", { arguments: ["cl.exe", "/I../my inc", "/external:I/sys", '/DNAME="a"'] }],
])("flags come from %s, and a header borrows them", async (name, entry) => {
  const database = JSON.stringify([{ directory: "/p/build", file: "../main.cpp", ...entry }]);
  const designs = findDesigns(await parserFor({ [name]: database, "main.cpp": MAIN, "lone.h": MODEL }), ["/p"]);
  const options = { includes: ["/p/my inc"], systemIncludes: ["/sys"], defines: ['NAME="a"'] };
  expect(designs.map(({ units }) => units[0].options)).toMatchObject([options, options]);
});

test("a command keeps the backslashes of Windows paths", () => {
  expect(posixWords(String.raw`cl /IC:\src\inc "-IC:\My Models" a\ b`)).toEqual([
    "cl",
    String.raw`/IC:\src\inc`,
    String.raw`-IC:\My Models`,
    "a b",
  ]);
});

test("excluded files are passed over", async () => {
  expect(
    await found(TWO_BENCHES, ["/p"], { exclude: (path) => !/(one|a)\.\w+$/.test(path) || path.includes("lone") }),
  ).toEqual(["program: one.cpp a.cpp"]);
});

test.each([
  [{}, "/p/gone.cpp", "cannot read /p/gone.cpp: no such file or folder"],
  [{ "compile_commands.json": "[" }, "/p", "/p/compile_commands.json is not valid JSON"],
  [{ "compile_commands.json": "[null]" }, "/p", 'entry 1 needs a "file"'],
])("bad input is named", async (files, path, message) => {
  await expect(found(files, [path])).rejects.toThrow(message);
});

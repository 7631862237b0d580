import fc from "fast-check";
import { expect, test } from "vitest";
import { spanOf, textOf } from "../../src/frontend/syntax/ast";
import { libraryOf, MAIN, nodesOf, project, show } from "./fixture";

const FILES = {
  "/p/config.h": "#ifndef CONFIG\n#define CONFIG\n#define STEP 2\n#define ADD(v) total += (v) * STEP\n#endif\n",
  "/p/codes.def": "idle, busy,\n",
  "/p/counter.h": `#pragma once
#include "config.h"
namespace model {
struct Counter {
  enum State {
#include "codes.def"
  };
  int total = 0;
  Counter() : total{1} { reset(); }
  void reset() { total = 0; }
  template <class T> void add(T v) { if (v > 0) { ADD(v); } }
  int read() const;
};
}
`,
  "/p/counter.cpp":
    '#include "counter.h"\nint model::Counter::read() const {\n  return total + __LINE__;\n}\nint spare;\n',
  [MAIN]: '#include "config.h"\n#include "counter.h"\nint main() {\n  model::Counter c;\n  c.add(STEP);\n}\n',
};
const HEADER = "/p/counter.h";
const UNITS = [MAIN, "/p/counter.cpp"];

async function opened() {
  const opening = await project(FILES);
  const header = () => opening.parser.parse(MAIN).files.find((file) => file.path === HEADER);
  const functions = nodesOf(header().declarations).filter((node) => node.body && node.kind === "function");
  const replace = (path, from, to) => opening.edit(path, opening.parser.text(path).replace(from, to));
  return { ...opening, header, functions, replace, file: header(), bodies: functions.map((f) => f.body()) };
}

test("a comment moves positions and makes nothing anew", async () => {
  const { header, file, functions, bodies, replace, covered } = await opened();
  replace(HEADER, "struct", "// counts\n\nstruct");
  expect(header()).toBe(file);
  expect(functions.map((f, i) => f.body() === bodies[i])).toEqual([true, true, true]);
  expect(covered(bodies[1].block.statements[0])).toBe("total = 0;");
});

test("a space within a macro shows in the text of its uses", async () => {
  const { header, replace, parser } = await opened();
  parser.parse("/p/counter.cpp");
  replace("/p/config.h", "(v) * STEP", "( v) * STEP");
  expect(textOf(header().declarations[0])).toContain("total += ( v) * 2");
});

test("an edit within a body renews that body alone", async () => {
  const { header, file, functions, bodies, replace, covered } = await opened();
  replace(HEADER, "{ total = 0; }", "{ total = 0; if (total) { total--; } }");
  expect(header()).toBe(file);
  expect(functions.map((f, i) => f.body() === bodies[i])).toEqual([true, false, true]);
  expect(covered(functions[1])).toBe("void reset() { total = 0; if (total) { total--; } }");
  expect(covered(functions[2].name)).toBe("add");
});

test("a half-typed statement is still an edit within its body", async () => {
  const { parser, replace } = await opened();
  const before = parser.parse(MAIN).files.at(-1);
  replace(MAIN, "c.add(STEP);", "c.add(");
  expect(parser.parse(MAIN).files.at(-1)).toBe(before);
});

test("an edit to a declaration renews its file and no other", async () => {
  const { parser, header, file, replace } = await opened();
  const main = parser.parse(MAIN).files.at(-1);
  replace(HEADER, "int total", "long total");
  expect([header() === file, parser.parse(MAIN).files.at(-1) === main]).toEqual([false, true]);
});

test("the other items of an edited file keep their nodes, whose positions follow the text", async () => {
  const text = "int a;\nnamespace n {\nint f() { return 1; }\nstruct S { int m; };\n}\nint broken +;\nint z = 2;\n";
  const { parser, edit, covered } = await project({ [MAIN]: text });
  const items = () =>
    parser
      .parse(MAIN)
      .files.at(-1)
      .declarations.flatMap((each) => each.members ?? each);
  const before = items();
  const body = before[1].body();
  edit(MAIN, `long first;\n${text.replace("int m;", "int m, n;")}`);
  const after = items().slice(1);
  expect(after.map((item, index) => item === before[index])).toEqual([true, true, false, true, true]);
  expect(after[1].body()).toBe(body);
  expect([covered(body.block), covered(after[4])]).toEqual(["{ return 1; }", "int z = 2"]);
});

test("a unit is the same object until a file that it read or looked for changes", async () => {
  const { parser, edit } = await project({ [MAIN]: '#include "later.h"', "/p/other.cpp": "" });
  const unit = parser.parse(MAIN);
  edit("/p/other.cpp", "int a;");
  edit(MAIN, '#include "later.h"');
  expect(parser.parse(MAIN)).toBe(unit);
  edit("/p/later.h", "int b;");
  expect([unit.problems.length, parser.parse(MAIN).problems.length]).toEqual([1, 0]);
});

const snapshot = (parser) =>
  UNITS.map((path) => {
    const { files, problems } = parser.parse(path);
    const places = (file) =>
      nodesOf(file.declarations).map((node) => `${JSON.stringify(spanOf(node))} ${textOf(node)}`);
    return { problems, files: files.map((file) => [file.path, show(file.declarations), places(file).join("\n")]) };
  });

const TYPED = [
  ...'(){}[];<>,:*\n "#',
  "x",
  "int y;",
  "\nnamespace n {",
  'extern "C" {',
  "void g() {}",
  "total++;",
  "// c\n",
  "/* c */",
  "\n#define STEP 3\n",
  "\n#undef ADD\n",
  "ADD(1);",
];

test("after any sequence of edits the trees and positions are those of a fresh start", async () => {
  const change = fc.record({
    path: fc.constantFrom(...Object.keys(FILES), HEADER, HEADER),
    at: fc.nat(1000),
    removed: fc.constantFrom(0, 0, 0, 1, 5),
    typed: fc.constantFrom("", ...TYPED),
    undone: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 8 }), async (changes) => {
    const { parser, edit } = await project(FILES);
    const texts = { ...FILES };
    for (const { path, at, removed, typed, undone } of changes) {
      const text = texts[path];
      const offset = at % (text.length + 1);
      for (const version of [text.slice(0, offset) + typed + text.slice(offset + removed), ...(undone ? [text] : [])]) {
        snapshot(parser);
        edit(path, (texts[path] = version));
      }
    }
    expect(snapshot(parser)).toEqual(snapshot((await project(texts)).parser));
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 5),
    numRuns: Number(process.env.RUNS ?? 150),
  });
});

test("the library pack does not name the folder that it was built in", async () => {
  const { library } = await libraryOf({ "/lib/std/where": "const char* where = __FILE__;" });
  const [where] = library.parsed(library.find("where")).declarations;
  expect(textOf(where.initializer.args[0])).toBe('"<library>/std/where"');
});

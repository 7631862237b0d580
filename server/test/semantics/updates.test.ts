// A program that has been updated is the program that a fresh link gives, and has kept all that the edit left alone.
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { disk } from "../../src/base/source/disk";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { runConstant } from "../../src/execution/constant-runner";
import { linkProgram } from "../../src/frontend/lowering/program";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { fingerprint } from "./fingerprint";
import { languagePrograms, link, run } from "./run";

const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? numRuns),
  endOnFailure: true,
});

async function open(initial, options = {}) {
  const files = { ...initial };
  const fileSystem = new MemoryFileSystem(files, disk);
  const parser = await UnitParser.create(fileSystem);
  let sources = Object.keys(files).filter((name) => !name.endsWith(".h"));
  const units = () => sources.map((source) => parser.parse(source, { includes: [], defines: [], ...options }));
  const program = linkProgram(units(), runConstant);
  fingerprint(program);
  const update = (changed, others = sources) => {
    for (const [file, text] of Object.entries(changed)) {
      fileSystem.write(file, (files[file] = text));
      parser.fileChanged(file);
    }
    sources = others;
    const dropped = program.update(units());
    expect(dropped).toBeDefined();
    program.release();
    return dropped;
  };
  return {
    files,
    program,
    update,
    replace(file, old, text) {
      expect(files[file]).toContain(old);
      return update({ [file]: files[file].replace(old, text) });
    },
    async expectFresh() {
      const [updated, fresh] = [fingerprint(program), fingerprint(await link(sources, files, options))];
      const index = fresh.findIndex((entry, at) => entry !== updated[at]);
      if (index >= 0) expect(updated[index]).toBe(fresh[index]);
      expect(updated.length).toBe(fresh.length);
    },
  };
}

const names = (things) => [...things].map(({ name }) => name).sort();

describe("in a design of many classes", () => {
  const STAGES = [0, 1, 2, 3, 4, 5];
  const design = {
    ...Object.fromEntries(
      STAGES.flatMap((n) => [
        [
          `/p/stage${n}.h`,
          `#pragma once
          #include <systemc.h>
          #include <vector>
          struct Stage0;
          struct Stage${n} : sc_module {
            sc_in<bool> clk;
            std::vector<int> seen;
            Stage0* first = nullptr;
            int count = 0;
            void step();
            SC_CTOR(Stage${n}) { SC_METHOD(step); sensitive << clk.pos(); }
          };`,
        ],
        [
          `/p/stage${n}.cpp`,
          `#include "stage${n}.h"
          static int twice(int n) { return 2 * n; }
          void Stage${n}::step() { if (!first) seen.push_back(twice(count++)); }`,
        ],
      ]),
    ),
    "/p/main.cpp": `${STAGES.map((n) => `#include "stage${n}.h"`).join("\n")}
      int sc_main(int, char*[]) { ${STAGES.map((n) => `Stage${n} s${n}("s${n}");`).join(" ")} return 0; }`,
  };

  test.each([
    ["a new member", "/p/stage0.h", "int count = 0;", "long spare = 1; int count = 0;"],
    ["a retyped member", "/p/stage0.h", "int count", "short count"],
    ["a new method", "/p/stage0.h", "void step();", "void step(); int peek() const { return count; }"],
    ["a half-typed member", "/p/stage0.h", "void step();", "void step(); std::vector<"],
    ["a new signature", "/p/stage0.cpp", "twice(int n)", "twice(long n)"],
    ["a new overload", "/p/stage0.cpp", "static int", "static int twice(char) { return 0; } static int"],
  ])("%s makes nothing anew in another class or in the library", async (_, file, old, text) => {
    const { program, replace, expectFresh } = await open(design);
    const bodies = new Map([...program.functions()].map((fn) => [fn, fn.body()]));
    fingerprint(program);
    const dropped = replace(file, old, text);
    expect(dropped.bodies.size).toBeGreaterThan(0);
    const isAffected = ({ name }) => /Stage0|^twice$|^sc_main$/.test(name);
    const others = [...dropped.bodies, ...dropped.types, ...dropped.globals].filter((each) => !isAffected(each));
    expect(names(others)).toEqual([]);
    expect(names([...dropped.functions].filter(({ name }) => name === "twice")).length).toBeLessThan(2);
    for (const [fn, body] of bodies) if (!dropped.bodies.has(fn)) expect(fn.body()).toBe(body);
    await expectFresh();
  });

  test("an edit in a body drops that body, and keeps its function and its callers", async () => {
    const { replace } = await open(design);
    const { bodies, functions, beyondBodies } = replace("/p/stage3.cpp", "2 * n", "3 * n");
    expect([names(bodies), names(functions), beyondBodies]).toEqual([["twice"], [], false]);
  });

  test.each([
    ["function", "static int", "int unused() { return 1; } static int"],
    ["class", "static int", "struct Unused { int n; }; static int"],
    ["#include of the user's", "static int", '#include "stage4.h"\nstatic int'],
  ])("a new %s that nothing names drops nothing", async (_, old, text) => {
    const { replace, expectFresh } = await open(design);
    const { bodies, types, entryPoints } = replace("/p/stage3.cpp", old, text);
    expect([names(bodies), names(types), entryPoints]).toEqual([[], [], false]);
    await expectFresh();
  });

  test("a new global that needs code changes the entry points", async () => {
    const { replace } = await open(design);
    expect(replace("/p/stage3.cpp", "static int", "std::vector<int> all(3); static int").entryPoints).toBe(true);
  });

  test("another design keeps the code that it shares", async () => {
    const { update, expectFresh } = await open(design);
    const bench =
      '#include "stage0.h"\n#include "stage2.h"\n#include "stage1.h"\nint sc_main(int, char*[]) { Stage2 a("a"); Stage1 b("b"); }';
    const { bodies } = update({ "/p/bench.cpp": bench }, ["/p/bench.cpp", "/p/stage1.cpp", "/p/stage2.cpp"]);
    expect(names(bodies).filter((name) => /^Stage[12]::step|^sc_core::sc_module::/.test(name))).toEqual([]);
    await expectFresh();
  });

  test("what is dropped is released", async () => {
    const { program, replace } = await open(design);
    const sizes = [];
    for (let n = 0; n < 6; n++) {
      replace("/p/stage0.h", "void step();", `void step(); std::vector<Stage0> more${n};`);
      fingerprint(program);
      replace("/p/stage0.h", ` std::vector<Stage0> more${n};`, "");
      fingerprint(program);
      sizes.push([...program.functions()].length + [...program.types()].length);
    }
    expect(new Set(sizes).size).toBe(1);
  });
});

test.each([
  ["a deduced result", "auto width() { return 1; } int value() { return sizeof(width()); }", "1;", "1L;", 4, 8],
  [
    "a constexpr function that another calls",
    "constexpr int a() { return 2; } constexpr int b() { return a(); } struct S { char c[b()]; }; int value() { return sizeof(S); }",
    "2;",
    "5;",
    2,
    5,
  ],
  [
    "a better overload that only its argument finds",
    "namespace n { struct S {}; /**/ } template <class T> int f(T, long) { return 1; } template <class T> int g(T t) { return f(t, 0); } int value() { return g(n::S()); }",
    "/**/",
    "int f(S, int) { return 2; }",
    1,
    2,
  ],
  [
    "a specialisation",
    "template <class T> struct S { enum { n = 1 }; }; /**/ int value() { return S<int*>::n; }",
    "/**/",
    "template <class T> struct S<T*> { enum { n = 2 }; };",
    1,
    2,
  ],
  [
    "a name that hides another",
    "const int n = 1; namespace m { /**/ int f() { return n; } } int value() { return m::f(); }",
    "/**/",
    "const int n = 2;",
    1,
    2,
  ],
  [
    "an overrider",
    "struct B { virtual int f() { return 1; } }; struct D : B { /**/ }; B* make() { return new D; } int value() { return make()->f(); }",
    "/**/",
    "int f() { return 2; }",
    1,
    2,
  ],
  [
    "a directive",
    "int f(long) { return 1; } namespace n { int f(int) { return 2; } } /**/ int value() { return f(0); }",
    "/**/",
    "using namespace n;",
    1,
    2,
  ],
  [
    "the order of two items",
    "int f(long) { return 1; } int g() { return f(0); } int f(int) { return 2; } int value() { return g(); }",
    "int g() { return f(0); } int f(int) { return 2; }",
    "int f(int) { return 2; } int g() { return f(0); }",
    1,
    2,
  ],
])("a change of %s reaches the code that relies on it", async (_, code, old, text, before, after) => {
  const main = '\nint main() { printf("%d", value()); }';
  const { program, replace } = await open({ "/p/a.cpp": `#include <cstdio>\n${code}${main}` });
  expect(run(program)).toBe(`${before}`);
  replace("/p/a.cpp", old, text);
  expect(run(program)).toBe(`${after}`);
  replace("/p/a.cpp", text, old);
  expect(run(program)).toBe(`${before}`);
});

test("a new machine compiles only the bodies that are new", async () => {
  const source = `#include <cstdio>
    #include <vector>
    struct Other { int n; };
    int sum() { std::vector<int> all{1, 2}; return all[0] + all[1]; }
    int main() { printf("%d %d", sum(), (int)sizeof(Other)); }`;
  const { program, replace } = await open({ "/p/a.cpp": source });
  expect(run(program)).toBe("3 4");
  replace("/p/a.cpp", "int n;", "int n, m;");
  const compile = vi.spyOn(globalThis, "Function");
  const [output, compiled] = [run(program), compile.mock.calls.length];
  compile.mockRestore();
  expect([output, compiled]).toEqual(["3 8", 1]);
});

test("a type's hash code does not depend on the edits that came before", async () => {
  const source = `#include <cstdio>
    #include <typeinfo>
    struct A { int n; }; struct B {};
    int main() { printf("%lu %d", typeid(A).hash_code(), typeid(A).hash_code() != typeid(B).hash_code()); }`;
  const { program, replace } = await open({ "/p/a.cpp": source });
  const before = run(program);
  replace("/p/a.cpp", "int n;", "long n;");
  expect(before).toMatch(/^\d+ 1$/);
  expect(run(program)).toBe(before);
});

test("an instance keeps no place in the code that first named it", async () => {
  const source = "int total; template <int& To> void add() { To++; }\nint main() { add<total>(); }";
  const { replace, expectFresh } = await open({ "/p/a.cpp": source });
  replace("/p/a.cpp", "{ add", "{ total = 1; add");
  await expectFresh();
});

/** Each part of the program, with the texts that it can take. */
const PARTS = {
  include: ["", "#include <map>", '#include "extra.h"', "#include <string>\nusing namespace std;"],
  word: ["typedef int word;", "typedef long word;", "using word = unsigned char;", "enum word : short {};", ""],
  size: ["const int N = 2;", "#define N 3", "constexpr int n() { return 4; } const int N = n();", "enum { N = 5 };"],
  mode: ["enum Mode { A, B };", "enum Mode { Z, A = N, B };", "enum Mode : char; enum Mode : char { B, A };"],
  forward: ["struct Item;", "", "template <class T, int M = 2> struct Box;", "struct Other* other();"],
  member: ["", "char pad[N];", "virtual void more() {}", "static inline int made = next();", "Item() : id(7) {}"],
  method: [
    "int weigh() const;",
    "virtual int weigh() const;",
    "long weigh() const { return id; }",
    "int weigh(int = 1) const;",
  ],
  box: ["T items[M];", "T items[M + N]; Mode mode = B;", "std::vector<T> items = std::vector<T>(M);"],
  special: [
    "",
    "template <int M> struct Box<Item, M> { Item items[1]; };",
    "template <> int kind<Item>() { return 9; }",
    "bool operator==(const Item& a, const Item& b) { return a.id == b.id; }",
  ],
  overload: [
    "",
    "inline int show(const Item&) { return 2; }",
    "static int show(word) { return 3; }",
    "int show(Item&);",
  ],
  global: ["int total = 1;", "int total = next();", "static int hidden; int total = N;", "long total;", ""],
  weigh: [
    "int app::Item::weigh() const { return id + N; }",
    "",
    "int Item::weigh() const { static int n; return ++n; }",
  ],
  local: [
    "static int own() { return 1; }",
    "namespace { auto own() { return 2L; } }",
    "int own();",
    "auto own = [] { return B; };",
  ],
  variant: ["", "#define TRACE", "struct Other { int n; };", "namespace app { struct Item; }"],
  derived: ["int weigh() const { return 5; }", "", "word extra = 1; ~Heavy() { total++; }"],
};

const programOf = (parts) => ({
  "/p/extra.h": "#pragma once\ninline int show(long) { return 4; }\nstruct Other;\n",
  "/p/base.h": `#pragma once
#include <algorithm>
#include <vector>
${parts.include}
${parts.word}
${parts.size}
inline int next() { static int n;
#ifdef TRACE
n++;
#endif
return ++n; }
extern int total;
static int perUnit = 3;
namespace app {
${parts.mode}
${parts.forward}
struct Item {
  word id;
  ${parts.member}
  ${parts.method}
};
template <class T, int M> struct Box { ${parts.box} };
template <class T> int kind() { return sizeof(T); }
${parts.special}
${parts.overload}
}
template <class T> int show(const T&, ...) { return 1; }
struct Holder { app::Item* item; int read(); };
`,
  "/p/item.cpp": `${parts.variant}
#include "base.h"
using namespace app;
${parts.global}
${parts.weigh}
static int own() { return perUnit++; }
int Holder::read() { return item[1].id + own() + next(); }
`,
  "/p/main.cpp": `#include "base.h"
using namespace app;
${parts.local}
struct Heavy : Item { ${parts.derived} };
int main() {
  Box<Item, 2> box;
  Heavy heavy;
  std::vector<Item> all(1);
  Holder holder{&box.items[0]};
  total += static_cast<Item&>(heavy).weigh() + holder.read();
  total += show(all[0]) + kind<Item>();
  total += std::count(all.begin(), all.end(), heavy);
  total += own() + B + perUnit + next();
}
`,
});

test("after any changes of declarations, half-typed ones too, the program is that of a fresh link", async () => {
  const change = fc.oneof(
    ...Object.entries(PARTS).map(([part, texts]) =>
      fc.record({
        part: fc.constant(part),
        text: fc.constantFrom(...texts),
        length: fc.option(fc.nat(40), { freq: 2 }),
      }),
    ),
  );
  const property = fc.asyncProperty(fc.array(change, { minLength: 10, maxLength: 10 }), async (changes) => {
    const parts = Object.fromEntries(Object.entries(PARTS).map(([part, [text]]) => [part, text]));
    const { update, expectFresh } = await open(programOf(parts));
    for (const { part, text, length } of changes) {
      for (const version of length === null ? [text] : [text.slice(0, length), text]) {
        update(programOf(Object.assign(parts, { [part]: version })));
        await expectFresh();
      }
    }
  });
  await fc.assert(property, seeded(3));
});

test("after any damage to a program's lines and words, and its repair, the program is that of a fresh link", async () => {
  const damage = fc.record({
    kind: fc.constantFrom("delete", "move", "rename", "retype"),
    at: fc.nat(10_000),
    other: fc.nat(10_000),
    isUndone: fc.boolean(),
  });
  const apply = (text, { kind, at, other }) => {
    if (kind === "rename" || kind === "retype") {
      const words = [...text.matchAll(kind === "rename" ? /\b[A-Za-z_]\w+/g : /\b(?:int|char|long|double|\d+)\b/g)];
      const word = words[at % words.length];
      return text.slice(0, word.index) + words[other % words.length][0] + text.slice(word.index + word[0].length);
    }
    const lines = text.split("\n");
    const taken = lines.splice(at % lines.length, 1);
    if (kind === "move") lines.splice(other % lines.length, 0, ...taken);
    return lines.join("\n");
  };
  const programs = fc.constantFrom(...languagePrograms);
  const property = fc.asyncProperty(
    programs,
    fc.array(damage, { minLength: 4, maxLength: 4 }),
    async (program, damages) => {
      const [, file, standard] = program;
      const { files, update, expectFresh } = await open({ [file]: readFileSync(file, "utf8") }, { standard });
      for (const each of damages) {
        const text = files[file];
        for (const version of [apply(text, each), ...(each.isUndone ? [text] : [])]) {
          update({ [file]: version });
          await expectFresh();
        }
      }
    },
  );
  await fc.assert(property, seeded(2));
});

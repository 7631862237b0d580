import { describe, expect, test } from "vitest";
import { textOf } from "../../src/frontend/syntax/ast";
import { languagePrograms, link, run } from "./run";

test.each(languagePrograms)("%s meets its expectations", async (_, file, standard) => {
  expect(run(await link([file], {}, { standard }))).toMatch(/^\d+ expectations\n$/);
});

const linkFiles = (files) =>
  link(
    Object.keys(files).filter((name) => !name.endsWith(".h")),
    files,
  );

test("units share what is external, and keep what is static", async () => {
  const program = await linkFiles({
    "/p/shared.h": "#include <cstdio>\nstatic int own; extern int total; inline int calls; int bump();",
    "/p/a.cpp": `#include "shared.h"
      namespace { struct Step { int size = 1; }; }
      static int step() { return Step().size; }
      int total = 100;
      int main() { own += step(), calls++; int theirs = bump(); printf("%d %d %d %d", own, theirs, total, calls); }`,
    "/p/b.cpp": `#include "shared.h"
      namespace { struct Step { char pad = 0; int size = 10; }; }
      static int step() { return Step().size; }
      int bump() { total++, calls++; return own += step(); }`,
  });
  expect(run(program)).toBe("1 10 101 2");
});

test("a header that units expand differently still defines each thing once", async () => {
  const program = await linkFiles({
    "/p/shared.h": `typedef struct { int value; } box; enum { STEP = 2 };
      inline int next() { static int made; TRACE; return ++made; }
      int open(box);`,
    "/p/a.cpp": `#include <cstdio>
      #define TRACE
      extern "C" {
      #include "shared.h"
      }
      int main() { next(); printf("%d", open(box{10})); }`,
    "/p/b.cpp": `#define TRACE (void)0
      #include "shared.h"
      int open(box given) { return given.value + STEP + next(); }`,
  });
  expect(run(program)).toBe("14");
});

test("code in a header sees what its includer declared before it, and nothing after", async () => {
  const program = await linkFiles({
    "/p/use.h": "inline char used() { return pick(1); }",
    "/p/a.cpp": `#include <cstdio>
      char pick(double) { return 'd'; }
      #include "use.h"
      char pick(int) { return 'i'; }
      int main() { putchar(used()); }`,
  });
  expect(run(program)).toBe("d");
});

test("C links by name alone, and has its values before any constructor runs", async () => {
  const program = await linkFiles({
    "/p/a.cpp": `#include <cstdio>
      namespace device { extern "C" { struct state; int level(const state*); extern state* current; } }
      int early = device::level(device::current);
      int main() { printf("%d", early); }`,
    "/p/b.c": `struct state { int new; } first = {7}, *current = &first;
      int level(void* raw) { struct state* own = raw; return own->new; }`,
  });
  expect(run(program)).toBe("7");
});

test("plain char has no sign under -funsigned-char", async () => {
  const source = `#include <cstdio>
    #include <limits>
    #include <string>
    int main() { printf("%d %d %d", '\\xc8', std::string("\\xff")[0], std::numeric_limits<char>::max()); }`;
  expect(run(await link(["/p/a.cpp"], { "/p/a.cpp": source }, { unsignedChar: true }))).toBe("200 255 255");
});

test("a substitution that meets what we cannot read stops, instead of choosing other code", async () => {
  const program = await linkFiles({
    "/p/a.cpp": `#include <utility>
      template <class T> auto pick(T, int) -> decltype(std::not_modelled<T>::value, 1) { return 1; }
      template <class T> int pick(T, long) { return 2; }
      int main() { return pick(0, 0); }`,
  });
  expect(run(program)).toMatch(/^unmodelled: .*not_modelled/);
});

describe("code that cannot be typed", () => {
  /** The calls and the gaps of `main`, in order. */
  async function outline(source) {
    const { blocks } = (await linkFiles({ "/p/a.cpp": source })).findFunction("main").body();
    return blocks
      .flatMap((block) => block.instructions)
      .flatMap((each) => {
        if (each.op === "unmodelled") return [`${each.skippable ? "skips" : "stops at"} ${textOf(each.node)}`];
        return each.op === "call" ? [each.callee.target.simpleName] : [];
      });
  }

  test("still evaluates the arguments of an unseen call", async () => {
    expect(await outline("int take(); int main() { vendor::log(take()); }")).toEqual(["take", "skips vendor::log"]);
  });

  test("stops where a value is needed, and keeps the code that it guards", async () => {
    expect(await outline("void act(); int main() { if (ready) act(); }")).toEqual(["stops at ready", "act"]);
  });

  test("is not skipped where it writes what we can see", async () => {
    expect(await outline("int level; int main() { level = sample; }")).toEqual(["stops at sample"]);
  });

  test("spoils no other member of its class", async () => {
    const source = "struct Port { struct pollfd fds[2]; Socket socket; int id = 7; }; int main() { return Port().id; }";
    expect(await outline(source)).toEqual(["Port"]);
  });

  test("names the limit that an endless template meets", async () => {
    const source = "template <int N> struct Up { enum { top = Up<N + 1>::top }; }; int main() { return Up<0>::top; }";
    expect(run(await linkFiles({ "/p/a.cpp": source }))).toMatch(/^unmodelled: .*nested/);
  });
});

import { describe, expect, test } from "vitest";
import { linkProgram } from "../../src/lowering/program";
import { runConstant } from "../../src/runtime/constant-runner";
import { MemoryFileSystem } from "../../src/source/file-system";
import { textOf } from "../../src/syntax/ast";
import { UnitParser } from "../../src/syntax/unit-parser";
import { languagePrograms, link, run } from "./run";

test.each(languagePrograms)("%s meets its expectations", async (_, file) => {
  expect(run(await link([file]))).toMatch(/^\d+ expectations\n$/);
});

const linkFiles = (files) =>
  link(
    Object.keys(files).filter((name) => name.endsWith(".cpp")),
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

test.each([
  ["auto width() { return 1; }", true],
  ["int width() { return 1; }", false],
])("an edit in '%s', which never ran, outdates the program: %s", async (width, outdates) => {
  const source = `${width} int main() { return sizeof(width()); }`;
  const fileSystem = new MemoryFileSystem({ "/p/a.cpp": source });
  const parser = await UnitParser.create(fileSystem);
  const program = linkProgram([parser.parse("/p/a.cpp")], runConstant);
  run(program);
  fileSystem.write("/p/a.cpp", source.replace("1;", "1L;"));
  parser.fileChanged("/p/a.cpp");
  parser.parse("/p/a.cpp");
  expect(program.isOutdated()).toBe(outdates);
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
    expect(await outline("void act(); int main() { if (ready()) act(); }")).toEqual(["stops at ready", "act"]);
  });

  test("is not skipped where it writes what we can see", async () => {
    expect(await outline("int level; int main() { level = sample(); }")).toEqual(["stops at sample"]);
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

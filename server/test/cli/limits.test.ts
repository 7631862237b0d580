// Input past every limit, and models that misbehave: each gets a finding that names the cause, within a small heap.
import { execFileSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "./command";

const CAPPED = { NODE_OPTIONS: "--max-old-space-size=768" };

const model = ({ top = "", construct = "", run = "" }) => `#include <systemc.h>
${top}
SC_MODULE(Top) {
  int zero = 0;
  void run() { ${run} }
  SC_CTOR(Top) { SC_THREAD(run); ${construct} }
};
int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }
`;

function findingsIn(folder: string): string[] {
  const { status, stderr, json } = deltalens(folder, ["check", "main.cpp", "--format", "json"], CAPPED);
  expect(stderr).toBe("");
  expect([1, 3]).toContain(status);
  return json().findings.map(({ rule, location, message }) => `${rule} at ${location.line}: ${message}`);
}

const doublings = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}`).join("\n");

test.each([
  ["an include cycle", { top: '#include "loop.h"' }, /^not-analysed at 1: .*200/],
  ["a macro bomb", { top: `#define M0 zero++;\n${doublings}`, run: "M40" }, /^not-analysed at 45: .*tokens/],
  [
    "endless templates",
    {
      top: "template <int N> struct Deep { static const int value = Deep<N + 1>::value; };",
      run: "zero = Deep<0>::value;",
    },
    /^not-analysed at \d: .*(deep|nest)/,
  ],
  [
    "templates that double at each level",
    {
      top: `template <int N, class T> struct Wide { Wide<N - 1, Wide<0, T>> a; Wide<N - 1, Wide<1, T>> b; };
            template <class T> struct Wide<0, T> {};`,
      run: "zero = sizeof(Wide<60, int>);",
    },
    /^not-analysed at \d: .*'Wide' has more than 20000 instances/,
  ],
  [
    "a function template that calls a new instance of itself",
    { top: "template <class T> void deeper(T value) { deeper(&value); }", run: "deeper(1);" },
    /^not-analysed at 2: .*900 deep/,
  ],
  [
    "a member function that calls that of a new instance",
    { top: "template <int N> struct Next { static void go() { Next<N + 1>::go(); } };", run: "Next<0>::go();" },
    /^not-analysed at 2: .*900 deep/,
  ],
  ["a global of 4 GB", { top: "int huge[1000000000];", run: "huge[zero] = 1;" }, /^not-analysed at 2: .*'huge'.*MiB/],
  ["sc_spawn in an endless loop", { run: "for (;;) sc_spawn([] {});" }, /^not-analysed at 5: .*10,000 spawned/],
  [
    "processes that each spawn two more",
    { top: "void twice() { sc_spawn(&twice); sc_spawn(&twice); }", run: "twice();" },
    /^not-analysed at 2: .*10,000 spawned/,
  ],
  [
    "a socket",
    { top: 'extern "C" int socket(int, int, int);', run: "zero = socket(1, 1, 0);" },
    /^not-analysed at \d: .*'socket'/,
  ],
  [
    "100,000 nested brackets",
    { run: `zero = ${"(".repeat(1e5)}1${")".repeat(1e5)};` },
    /^not-analysed at 5: .*(deep|nest)/,
  ],
  ["a binary header", { top: '#include "blob.h"' }, /^not-analysed at 2: .*binary/],
  ["an endless constructor", { construct: "for (;;) zero++;" }, /^not-analysed at 6: .*budget/],
  ["new in an endless loop", { construct: "for (;;) new int[1000];" }, / at 6: .*memory/],
  [
    "endless instances",
    { construct: 'for (;;) new sc_signal<int>(sc_gen_unique_name("s"));' },
    / at 6: .*(budget|memory|objects)/,
  ],
  ["a wild pointer", { run: "*(int*)0x7ffffff0 = 1;" }, /^runtime-error at 5: /],
  ["a division by zero", { run: "zero = 1 / zero;" }, /^runtime-error at 5: .*zero/],
  ["endless recursion", { run: "zero++; run(); zero--;" }, /^runtime-error at 5: .*(stack|recursion)/],
])("%s", (_, parts, expected) => {
  const folder = folderWith({
    "main.cpp": model(parts),
    "loop.h": '#include "loop.h"\n',
    "blob.h": Uint8Array.of(127, 69, 0, 0, 1),
  });
  expect(findingsIn(folder)).toContainEqual(expect.stringMatching(expected));
});

test("a source in the folder that is past the limit of size is named", () => {
  const folder = folderWith({ "main.cpp": model({}), "tables.cpp": " ".repeat(17 << 20) });
  const { stdout, stderr } = deltalens(folder, ["check", "."], CAPPED);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/tables\.cpp: over the limit of 16 MiB.*\[not-analysed\]/);
  expect(deltalens(folder, ["sim", "."]).status).toBe(0);
});

test("a link loop and a pipe are no headers", () => {
  const folder = folderWith({
    "main.cpp": model({ top: '#include "loop.h"\n#include "pipe.h"', run: "zero = DEFINED_THERE;" }),
  });
  symlinkSync("loop.h", join(folder, "loop.h"));
  symlinkSync(".", join(folder, "self"));
  execFileSync("mkfifo", [join(folder, "pipe.h")]);
  expect(deltalens(folder, ["check", "main.cpp"], CAPPED).stdout).toMatch(/:2:1: .*loop\.h[^]*:3:1: .*pipe\.h/);
});

test("under analysis a model writes no file, removes none and starts no program", () => {
  const run =
    'std::ofstream("a.txt") << 1; fclose(fopen("b.txt", "w")); sc_create_vcd_trace_file("c"); remove("main.cpp"); system("touch d.txt");';
  const folder = folderWith({ "main.cpp": model({ top: "#include <fstream>", construct: run, run }) });
  findingsIn(folder);
  expect(readdirSync(folder)).toEqual(["main.cpp"]);
});

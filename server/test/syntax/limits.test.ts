import { expect, test } from "vitest";
import { MAIN, nodesOf, project } from "./fixture";

const DEEP = 100_000;
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

async function complaints(text, files = {}) {
  const { parser } = await project({ [MAIN]: text, ...files });
  const unit = parser.parse(MAIN);
  const faults = nodesOf(unit.files.at(-1).declarations).filter((node) => node.kind === "invalid");
  return [...unit.problems.map((problem) => problem.message), ...faults.map((fault) => fault.reason)].join("\n");
}

test.each([
  ["an include cycle", '#include "main.cpp"\n#include "main.cpp"', "includes nest deeper than the limit of 200"],
  [
    "a macro bomb",
    `#define a0 x\n${lines(40, (i) => `#define a${i + 1} a${i} a${i}`)}\na40`,
    "limit of 2000000 tokens",
  ],
  [
    "a bomb of nothing",
    `#define a0\n${lines(40, (i) => `#define a${i + 1} a${i} a${i}`)}\n#if a40\n#endif`,
    "limit of 2000000",
  ],
  ["a bomb of arguments", `#define d(x) x x\n${"d(".repeat(40)}1${")".repeat(40)}`, "limit of 2000000 tokens"],
  [
    "a bomb of pastes",
    `#define p(x) x##x\n#define d(x) p(x)\n${"d(".repeat(40)}a${")".repeat(40)}`,
    "limit of 2000000",
  ],
  ["a bomb of quotes", `#define s(x) #x\n#define d(x) s(x)\n${"d(".repeat(40)}a${")".repeat(40)}`, "limit of 2000000"],
  ["nested macro calls", `#define f(x) x\n${"f(".repeat(300)}1${")".repeat(300)}`, "deeper than the limit of 200"],
  ["a nested #if", `#if ${"(".repeat(DEEP)}1${")".repeat(DEEP)}\n#endif`, "deeper than the limit of 256"],
  ["nested parentheses", `int x = ${"(".repeat(DEEP)}1${")".repeat(DEEP)};`, "deeper than the limit of 256"],
  ["nested calls", `int x = ${"f(".repeat(DEEP)}1${")".repeat(DEEP)};`, "deeper than the limit of 256"],
  ["nested blocks", `void f() ${"{".repeat(DEEP)}${"}".repeat(DEEP)}`, "deeper than the limit of 256"],
  ["nested lists", `int x${"{".repeat(DEEP)}${"}".repeat(DEEP)};`, "deeper than the limit of 256"],
  ["nested namespaces", "namespace n {".repeat(DEEP) + "}".repeat(DEEP), "deeper than the limit of 256"],
  ["nested template arguments", `${"A<".repeat(400)}int${">".repeat(400)} x;`, "deeper than the limit of 256"],
  ["unclosed brackets", `void f() { ${"([{".repeat(DEEP)}`, "unmatched '('"],
  ["a long expression", `int x = ${"1 + ".repeat(DEEP)}1;`, "more parts than the limit of 2000"],
  ["a long chain of ifs", `void f() { ${"if (a) ; else ".repeat(DEEP)}; }`, "more clauses than the limit of 3000"],
])("%s is named", async (_, text, complaint) => {
  expect(await complaints(text)).toContain(complaint);
});

test("headers that each include the next twice are cut short", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [`/p/${i}.h`, `#include "${i + 1}.h"\n`.repeat(2)]),
  );
  expect(await complaints('#include "0.h"', { ...files, "/p/40.h": "" })).toBe(
    "more includes than the limit of 200000",
  );
});

test.each([
  ["a table", `int t[] = {${"1, ".repeat(DEEP)}};`],
  ["a chain of ifs", `void f() { ${"if (a) b(); else ".repeat(600)}; }`],
  ["a chain of insertions", `void f() { out${" << 1".repeat(600)}; }`],
  ["nesting", `int x = ${"f((".repeat(100)}1${"))".repeat(100)};`],
  ["template arguments that may be calls", `${"A<f(".repeat(40)}1${")>".repeat(40)} x;`],
  ["lambdas that may be declarations", `void f() { ${"a && g([] { ".repeat(40)}${"});".repeat(40)} }`],
])("%s as large as generators write is read", async (_, text) => {
  expect(await complaints(text)).toBe("");
});

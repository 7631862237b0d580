import { expect, test } from "vitest";
import { nodesOf, project, show } from "./fixture";

const { declarations, covered } = await project({});

const moduleWith = (line) => `
struct M {
  int a;
  void before() { a = 1; }
  void edited() {
    a = 2;
    ${line}
    return;
  }
  void after() { a = 3; }
};
int main() { return 0; }
`;

test.each([
  "a = ;",
  "a +",
  "f(a,",
  "f(a));",
  "v[a",
  "if (a",
  "if (a) {",
  "if (a > 1 {",
  "for (int i = 0; i <",
  "while (a) { f(",
  "}",
  "else",
  'puts("abc',
  "std::vector<int",
  "auto g = [&](int x) {",
  "f([&] {",
  "a.",
  "@",
])("a half-typed `%s` spoils only its own function", (line) => {
  const [module, main, ...rest] = declarations(moduleWith(line));
  const [a, before, edited, after] = module.members;
  expect(show([a, before, after, main, ...rest])).toBe(
    "var a: int; def before: fn() -> void {(a = 1)}; def after: fn() -> void {(a = 3)}; def main: fn() -> int {return 0}",
  );
  expect(show(edited.body().block.statements[0])).toBe("(a = 2)");
  expect(nodesOf(edited).some((node) => node.kind === "invalid")).toBe(true);
});

test.each([
  "int",
  "sc_in<bool",
  "void fresh(",
  "void fresh(int a",
  "void fresh() {",
  "int b = ",
  "UNKNOWN_MACRO(1, 2)",
  "M() : a(",
])("a half-typed member `%s` leaves the others", (line) => {
  const [module, main] = declarations(`struct M {\n  int a;\n  ${line}\n  void run() { a = 1; }\n};\nint main() {}\n`);
  expect(show([module.members[0], module.members.at(-1), main])).toBe(
    "var a: int; def run: fn() -> void {(a = 1)}; def main: fn() -> int {}",
  );
  expect(nodesOf(module).some((node) => node.kind === "invalid")).toBe(true);
});

test("a class that lacks its semicolon still stands", () => {
  expect(declarations("struct A {\n  int a;\n}\nint main() {}\n").map((node) => node.kind)).toEqual([
    "class",
    "invalid",
    "function",
  ]);
});

test("a fault names its cause and covers its statement", () => {
  const faults = nodesOf(declarations("void f() {\n  g(1, 2;\n  x = 1 2;\n  h();\n}")).filter(
    (n) => n.kind === "invalid",
  );
  expect(faults.map((fault) => [covered(fault), fault.reason])).toEqual([
    ["g(1, 2;", "unmatched '('"],
    ["x = 1 2;", "expected an operator or ';' before '2'"],
  ]);
});

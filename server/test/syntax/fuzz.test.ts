// Whatever the text, the parser answers with a tree whose nodes all lie within the file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { spanOf } from "../../src/frontend/syntax/ast";
import { KEYWORDS } from "../../src/frontend/syntax/keywords";
import { nodesOf, project, show } from "./fixture";

const { declarations } = await project({});
const settings = { seed: Number(process.env.SEED ?? 10), numRuns: Number(process.env.RUNS ?? 1500) };

const SAMPLE = `#define PROCESS(f) add(#f, [this] { f(); })
template <class T, int N = 4> struct Queue final : public Base<T>, virtual If {
  enum class State : char { idle, busy = 1 << 2 };
  explicit Queue(Name n) try : Base<T>(n), slots{} { PROCESS(run); } catch (...) { throw; }
  operator const T*() const noexcept { return (const T*)&slots[0]; }
  void (Queue::*next)(int) = &Queue::step;
#if defined(A) && __cplusplus > 1
  unsigned bits : 3;
#else
  [[deltalens::quiet]] std::map<int, std::vector<T>> slots;
#endif
};
auto run(int argc, char* argv[], ...) -> decltype(argc) {
  for (auto& [k, v] : table) if (k < 1 || v > (2)) continue; else do --v; while (v);
  switch (argc) { case 1 ... 2: default: goto out; }
  T x(y), *p = new (buffer) T[sizeof(x)]{1, .a = 2};
out:
  return static_cast<int>((a) - b->*c ? R"(raw)" "\\x41" : 'c');
}
`;

function check(text) {
  const tree = declarations(text);
  show(tree);
  const outside = nodesOf(tree).filter((node) => {
    const { start, end } = spanOf(node);
    return !(start >= 0 && start <= end && end <= text.length);
  });
  expect(outside).toEqual([]);
}

const word = fc.oneof(
  fc.constantFrom(...KEYWORDS),
  fc.constantFrom(..."()[]{}<>;:,.*&=?~!+-#\n\\'\"", "::", "...", ">>", "->", "&&", "##", "/*", "[[", "]]", "()", "{}"),
  fc.constantFrom("a", "T", "1", '"s"', "'c'", "PROCESS", "__VA_OPT__", "defined", "__has_include", "__attribute__"),
  fc.constantFrom(
    "\n#define ",
    "\n#define a(T, ...) ",
    "\n#if ",
    "\n#else\n",
    "\n#endif\n",
    "\n#include ",
    "\n#pragma pack",
  ),
);

test("the sample parses cleanly, and so does not hide faults", () => {
  expect(nodesOf(declarations(SAMPLE)).filter((node) => node.kind === "invalid")).toEqual([]);
});

test("every prefix of a file", () => {
  for (let length = 0; length < SAMPLE.length; length++) check(SAMPLE.slice(0, length));
});

test("random tokens, at each kind of place", () => {
  const place = fc.constantFrom("@", "struct S { @ };", "void f() { @; }", "int x = (@);", "A<@> x;");
  const checkAt = (frame, words) => check(frame.replace("@", () => words.join(" ")));
  fc.assert(fc.property(place, fc.array(word, { maxLength: 14 }), checkAt), settings);
});

test("random changes to a file", () => {
  const changes = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(6), word), { minLength: 1, maxLength: 4 });
  const apply = (text, [at, removed, typed]) => `${text.slice(0, at)} ${typed} ${text.slice(at + removed)}`;
  fc.assert(
    fc.property(changes, (list) => check(list.reduce(apply, SAMPLE))),
    settings,
  );
});

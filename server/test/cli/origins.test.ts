// A dependency runs like any code, but gets no findings: what it does belongs to the user's call.
import { expect, test } from "vitest";
import { deltalens, folderWith } from "./command";

const LIBRARY = `#pragma once
#include <systemc.h>
#include <vector>
struct Counter { int n = 0; void twice() { n *= 2; } void more() { n++; } void need(int k) { sc_assert(n == k); } };
SC_MODULE(Racy) {
  int x = 1;
  void a() { x *= 2; } void b() { x++; } void show() { wait(1, SC_NS); cout << x; }
  SC_CTOR(Racy) { SC_METHOD(a); SC_METHOD(b); SC_THREAD(show); }
};
inline int careless() { std::vector<int> v; return v.front(); }
int does not parse;
`;

function findingsWith(members: string, main = "") {
  const folder = folderWith({
    "deltalens.json": '{ "dependencies": ["lib"] }',
    "lib/lib.h": LIBRARY,
    "main.cpp": `#include <lib.h>
SC_MODULE(Top) { Counter counter;
  ${members}
  SC_CTOR(Top) { SC_METHOD(a); SC_METHOD(b); }
};
int sc_main(int, char*[]) { Top top("top"); ${main} sc_start(); cout << top.counter.n; return 0; }`,
  });
  const { findings } = deltalens(folder, ["check", ".", "--format", "json"]).json();
  return findings.map(({ rule, location, related }) => ({
    rule,
    places: [location, ...related.map((each) => each.location)].map(({ file, line }) => `${file}:${line}`),
  }));
}

test("a race inside it is shown at the user's two calls", () => {
  expect(findingsWith("void a() { counter.twice(); }\n void b() { counter.more(); }")).toEqual([
    { rule: "race", places: ["main.cpp:3", "main.cpp:4"] },
  ]);
});

test("an assertion that fails inside it is shown at the user's call", () => {
  expect(findingsWith("void a() {}\n void b() { counter.need(1); }")).toEqual([
    { rule: "assertion", places: ["main.cpp:4"] },
  ]);
});

test("its own races, iterators and syntax are no findings", () => {
  expect(findingsWith("void a() {} void b() {}", 'Racy racy("racy");')).toEqual([]);
});

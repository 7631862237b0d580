// The iterator rules on designs that run: across waits, with their traces and their fixes.
import { describe, expect, test } from "vitest";
import { check } from "../pipeline/check";
import { expectMarked, PRELUDE } from "./expectations";

const BENCH = `int sc_main(int, char*[]) { M m("m"); sc_start(100, SC_NS); return 0; }`;

const design = (members: string, holder: string, other: string, bench = BENCH) => `
  SC_MODULE(M) {
    ${members};
    int sum = 0;
    void hold() {
      ${holder}
    }
    void disturb() { ${other} }
    SC_CTOR(M) { SC_THREAD(hold); SC_THREAD(disturb); }
  };
  ${bench}`;

const WALK = "for (auto it = c.begin(); it != c.end(); ++it) { wait(10, SC_NS); sum += *it; }";
const later = (code: string, time = 15) => `wait(${time}, SC_NS); ${code};`;

describe("across a wait", () => {
  test.each([
    ["vector<int>", "c.push_back(4)"],
    ["vector<int>", "c.erase(c.begin())"],
    ["deque<int>", "c.push_front(4)"],
    ["list<int>", "c.remove(2)"],
    ["set<int>", "c.erase(2)"],
    ["unordered_set<int>", "c.insert(4)"],
    ["string", "c += 'x'"],
    ["list<int>", "c = list<int>{7}"],
  ])("a %s does not survive %s", (type, change) =>
    expectMarked(design(`${type} c = {1, 2, 3}`, `${WALK} // !invalid`, later(change))),
  );

  test.each([
    ["vector<int>", "for (int x : c) sum += x"],
    ["vector<int>", "c[2] = 9"],
    ["vector<int>", "c.pop_back()"],
    ["deque<int>", "c.pop_front()"],
    ["list<int>", "c.push_back(4), c.pop_front(), c.sort()"],
    ["set<int>", "c.erase(1), c.insert(4)"],
    ["unordered_set<int>", "c.insert(3)"],
  ])("a %s survives %s", (type, change) => expectMarked(design(`${type} c = {1, 2, 3}`, WALK, later(change))));

  test("the other process cannot run then", () =>
    expectMarked(design("vector<int> c{1, 2}; sc_event done", `${WALK} done.notify();`, "wait(done); c.clear();")));

  test("a mutex holds the other process off", () =>
    expectMarked(
      design("vector<int> c{1, 2}; sc_mutex m", `lock_guard<sc_mutex> guard(m); ${WALK}`, later("m.lock(); c.clear()")),
    ));

  test("a module needs no test bench", () =>
    expectMarked(design("vector<int> c{1, 2}", `${WALK} // !invalid`, later("c.clear()"), "")));

  describe("a change that waits for an input", () => {
    const module = (guard: string, bench: string, mark = "") => `
      SC_MODULE(M) {
        sc_in<bool> clk, flush;
        vector<int> c{1, 2, 3};
        int sum = 0;
        bool busy = false;
        void hold() {
          busy = true;
          for (int x : c) { wait(); sum += x; } ${mark}
          busy = false;
        }
        void disturb() { if (flush.read()${guard}) c.clear(); }
        SC_CTOR(M) { SC_THREAD(hold); sensitive << clk.pos(); SC_METHOD(disturb); sensitive << clk.neg(); }
      };
      int sc_main(int, char*[]) {
        sc_clock clk("clk", 10, SC_NS);
        sc_signal<bool> flush;
        M m("m");
        m.clk(clk), m.flush(flush);
        sc_start(100, SC_NS);
        ${bench}
        return 0;
      }`;

    test("is found although the test bench never gives it", () => expectMarked(module("", "", "// !invalid")));
    test("may be held off by a flag", () => expectMarked(module(" && !busy", "")));
    test("is left to a test bench that gives it", () => expectMarked(module("", "flush = true; sc_start(50, SC_NS);")));
  });

  test("a pointer that is kept in a member dangles", () =>
    expectMarked(
      design("map<int, int> c; int* p", "p = &c[1]; wait(20, SC_NS); *p = 1; // !invalid", later("c.clear()")),
    ));

  test.each([BENCH, ""])("a test for emptiness goes stale", (bench) =>
    expectMarked(
      design(
        "queue<int> c{{1, 2}}",
        "while (!c.empty()) { wait(10, SC_NS); c.pop(); } // !range",
        later("c.pop()"),
        bench,
      ),
    ),
  );

  test("a fault in another legal order is found", async () => {
    const code = design(
      "list<int> c{1}",
      "auto it = c.begin(); wait(15, SC_NS); sum = *it; // !invalid",
      later("c.clear()"),
    );
    const findings = await expectMarked(code, ["race"]);
    expect(findings.find(({ rule }) => rule === "invalid-iterator")!.message).toContain("legal order");
  });

  test("the trace names the places, the processes and the times", async () => {
    const [finding] = await check(PRELUDE + design("vector<int> c{1, 2}", WALK, later("c.push_back(3)")));
    expect(finding!.message).toBe(
      "'*it' dereferences an iterator that 'c.push_back(3)' in 'm.disturb' has invalidated.",
    );
    expect(finding!.text).toBe("*it");
    expect(finding!.steps!.map(({ process, text }) => `${process} ${text}`)).toEqual([
      "m.hold makes the iterator in 'c.begin()' at 0 s",
      "m.disturb invalidates the iterator in 'c.push_back(3)' at 15 ns",
      "m.hold uses the iterator in '*it' at 20 ns",
    ]);
  });
});

test("an index is checked, and the address of the end is none", () =>
  expectMarked(`
    int sc_main(int, char*[]) {
      vector<int> v(2);
      fill(&v[0], &v[v.size()], 1);
      return v[2]; // !range
    }`));

test("a program without SystemC is run from its main", async () => {
  const findings = await check(`#include <map>
    int value_of(std::map<int, int>& all, int key) { return all.find(key)->second; }
    int main() { std::map<int, int> all{{1, 2}}; return value_of(all, 1) + value_of(all, 2); }`);
  expect(findings.map(({ rule, line }) => [rule, line])).toEqual([["iterator-range", 2]]);
});

test("input that is not there is no fault of the model's", async () => {
  const findings = await check(`${PRELUDE}int sc_main(int, char*[]) {
    vector<int> samples;
    ifstream file("samples.txt");
    for (int sample; file >> sample;) samples.push_back(sample);
    return samples.front();
  }`);
  expect(findings.map(({ rule }) => rule)).toEqual(["not-analysed"]);
});

test("code that the test bench never reaches is checked, and each fault is told once", () =>
  expectMarked(`
    int take(list<int>& l, bool twice) {
      auto it = l.begin();
      l.erase(it);
      return twice ? *it : 0; // !invalid
    }
    int sc_main(int, char*[]) {
      list<int> l{1, 2};
      take(l, false);
      return *l.end(); // !range
    }`));

describe("quick fixes", () => {
  test.each([
    [
      "for (auto it = c.begin(); it != c.end(); ++it) {\n  if (*it) {\n    c.erase(it);\n  }\n}",
      "for (auto it = c.begin(); it != c.end();) {\n  if (*it) {\n    it = c.erase(it);\n  } else {\n    ++it;\n  }\n}",
    ],
    [
      "for (auto it = c.begin(); it != c.end(); it++) if (*it) c.erase(it);",
      "for (auto it = c.begin(); it != c.end();) if (*it) it = c.erase(it); else it++;",
    ],
    [
      "auto it = c.begin(); while (it != c.end()) if (*it) c.erase(it); else ++it;",
      "auto it = c.begin(); while (it != c.end()) if (*it) it = c.erase(it); else ++it;",
    ],
    ["cout << *c.end();", "cout << c.back();"],
    ["for (auto it = c.begin(); it != c.end(); ++it) { if (!*it) continue; if (*it > 1) c.erase(it); }", undefined],
    ["auto it = c.begin(); c.erase(it); cout << *it;", undefined],
  ])("%s", async (body, repaired) => {
    const source = (code: string) => `${PRELUDE}void f(vector<int>& c) {\n${code}\n}`;
    const [finding, ...others] = await check(source(body));
    expect(others).toEqual([]);
    const patched = finding!.fixes![0]?.edits.reduceRight(
      (text, { span, text: added }) => text.slice(0, span.start) + added + text.slice(span.end),
      source(body),
    );
    expect(patched).toBe(repaired && source(repaired));
    if (patched) expect(await check(patched)).toEqual([]);
  });
});

// Ordinary designs with something large in them. Each would pass a budget if its cost followed that size.
import { describe, expect, test } from "vitest";
import { lex } from "../../src/frontend/preprocess/lexer";
import { check } from "./check";

interface Parts {
  readonly before?: string;
  readonly members?: string;
  readonly setUp?: string;
  readonly a?: string;
  readonly b?: string;
}

/** Two methods on one clock. */
const clocked = ({ before = "", members = "", setUp = "", a = "", b = "" }: Parts) => `#include <systemc.h>
#include <array>
#include <vector>
constexpr size_t GIB = 1 << 30;
${before}
SC_MODULE(M) {
  sc_in<bool> clk;
  sc_signal<unsigned> out;
  unsigned i = 0;
  ${members}
  void a() { ${a} }
  void b() { ${b} }
  SC_CTOR(M) {
    ${setUp}
    SC_METHOD(a); sensitive << clk.pos(); dont_initialize();
    SC_METHOD(b); sensitive << clk.pos(); dont_initialize();
  }
};
int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS);
  (new M("m"))->clk(clk);
  sc_start(50, SC_NS);
  return 0;
}`;

const rulesIn = async (sources: Parameters<typeof check>[0]) => (await check(sources)).map(({ rule }) => rule);

describe("a table of constants", () => {
  const COUNT = 6000;
  const rows = (element: (index: number) => string) =>
    Array.from({ length: COUNT }, (_, k) => `${element(k)},${k % 16 === 15 ? " // row\n" : ""}`).join(" ");
  const holds = (condition: string) => `for (int k = 0; k < ${COUNT}; k++) sc_assert(${condition});`;
  const bytes = rows((k) => `0x${((k * 7) % 251).toString(16)}`);
  const holdsBytes = holds("(unsigned char)rom[k] == k * 7 % 251");

  test.each<[string, Parts]>([
    ["bytes", { before: `const unsigned char rom[] = {${bytes}};`, a: holdsBytes }],
    ["a longer array", { members: `int rom[9000] = {${bytes}};`, a: `${holdsBytes} sc_assert(rom[8999] == 0);` }],
    ["std::array", { before: `constexpr std::array<short, ${COUNT}> rom = {${bytes}};`, a: holdsBytes }],
    ["std::vector", { members: `std::vector<uint8_t> rom = {${bytes}};`, a: holdsBytes }],
    ["classes", { before: `const sc_uint<8> rom[] = {${bytes}};`, a: holdsBytes }],
    [
      "a string",
      {
        before: `const char rom[] = ${rows((k) => `"\\x${((k * 7) % 251).toString(16)}"`).replaceAll(",", "")};`,
        a: holdsBytes,
      },
    ],
    [
      "structs",
      {
        before: `struct Row { signed char c; long n; float f[2]; const char* p; } rom[] = {${rows((k) => `{'a', -${k}, {${k}.5f}}`)}};`,
        a: holds("rom[k].c == 'a' && rom[k].n == -k && rom[k].f[0] == k + 0.5f && rom[k].f[1] == 0 && !rom[k].p"),
      },
    ],
    [
      "names and directives between the numbers",
      {
        before: `enum { LAST = ${COUNT - 1} };\nconst int rom[] = {${rows((k) =>
          k === 3000 ? "\n#define SPARE 1, 2,\n#if 0\n9, 9,\n#endif\n3000" : k === COUNT - 1 ? "LAST" : `${k}`,
        )}};\nstatic_assert(sizeof rom == 4 * ${COUNT});`,
        a: holds("rom[k] == k"),
      },
    ],
  ])("of %s has its values", async (_, parts) => {
    expect(await rulesIn(clocked(parts))).toEqual([]);
  });

  test("may be included, and a wrong expectation of it fails", async () => {
    const before = 'const unsigned char rom[] = {\n#include "rom.h"\n};';
    const design = (a: string) => ({ "design.cpp": clocked({ before, a }), "rom.h": bytes });
    expect(await rulesIn(design(holdsBytes))).toEqual([]);
    expect(await rulesIn(design(holds("rom[k] == k * 7 % 252")))).toEqual(["assertion"]);
  });

  test("is a few tokens, but not as the arguments of a macro", () => {
    expect(lex(`{${bytes}}`, "").length).toBeLessThan(COUNT / 2);
    expect(lex(`M(${bytes})`, "").length).toBeGreaterThan(2 * COUNT);
  });
});

describe("a memory of a gigabyte", () => {
  const a = "mem[++i * 1000003] = i;";
  test.each<[string, Parts, string]>([
    ["new[]", { members: "uint8_t* mem = new uint8_t[GIB]();" }, "0"],
    ["a member", { members: "uint8_t mem[GIB] = {};" }, "0"],
    [
      "calloc and memset",
      { members: "uint8_t* mem = (uint8_t*)calloc(GIB, 1);", setUp: "memset(mem, 0xff, GIB);" },
      "0xff",
    ],
    [
      "std::fill",
      { before: "static uint32_t mem[GIB / 4];", setUp: "std::fill(mem, mem + GIB / 4, 0xdeadbeef);" },
      "0xdeadbeef",
    ],
    ["std::vector", { members: "std::vector<uint32_t> mem;", setUp: "mem.assign(GIB / 4, 0x01020304);" }, "0x01020304"],
    [
      "a loop",
      {
        members: "size_t size = GIB / 2; short* mem = new short[size];",
        setUp: "for (size_t k = 0; k < size; k++) mem[k] = 300;",
      },
      "300",
    ],
    ["std::array", { members: "std::array<uint64_t, GIB / 8> mem;", setUp: "mem.fill(7);" }, "7"],
  ])("by %s is analysed", async (_, parts, value) => {
    expect(await rulesIn(clocked({ ...parts, a, b: `sc_assert(mem[77777777] == ${value});` }))).toEqual([]);
  });

  test("may belong to a module without a test bench", async () => {
    const source = clocked({
      members: "uint8_t* mem = new uint8_t[GIB];",
      a: "mem[900000000] = ++i;",
      b: "out = mem[900000000];",
    });
    expect(await rulesIn(source.slice(0, source.indexOf("int sc_main")))).toEqual(["race"]);
  });

  test("has its races found", async () => {
    const members = "std::vector<uint8_t> mem = std::vector<uint8_t>(GIB, 3);";
    const findings = await check(clocked({ members, a: "mem[900000000] = ++i;", b: "out = mem[900000000];" }));
    expect(findings.map(({ rule, race }) => [rule, race?.variables])).toEqual([["race", ["mem[0x35a4e900]"]]]);
  });

  test("that a process rewrites whole is too much to take back, which is said", async () => {
    const findings = await check(clocked({ members: "uint8_t* mem = new uint8_t[GIB];", a: "memset(mem, 1, GIB);" }));
    expect(findings).toMatchObject([{ rule: "not-analysed", message: expect.stringContaining("256 MiB") }]);
  });
});

test.each([
  [
    "stops at its bound",
    "for (int k = 3; k <= 5000; ++k) mem[k] = 7;",
    "mem[2] == 0 && mem[4000] == 7 && mem[5000] == 7 && mem[5001] == 0",
  ],
  [
    "leaves its counter there",
    "unsigned k = 0; for (; k != 5000; k++) mem[k] = 7; i = k;",
    "i == 5000 && mem[4999] == 7 && mem[5000] == 0",
  ],
  [
    "may overwrite its bound",
    "mem[3000] = 9000; for (int k = 0; k < mem[3000]; k++) mem[k] = 7;",
    "mem[3000] == 7 && mem[3001] == 0",
  ],
  [
    "may read what it has stored",
    "for (int k = 0; k < 9000; k++) mem[k] = mem[3000] + 1;",
    "mem[3000] == 1 && mem[8000] == 2",
  ],
])("a long loop that fills an array %s", async (_, setUp, holds) => {
  expect(await rulesIn(clocked({ members: "int mem[9000] = {};", setUp, a: `sc_assert(${holds});` }))).toEqual([]);
});

describe("a bus whose masters still queue when the budget ends", () => {
  const bus = (expected: string) => ({
    "deltalens.json": '{ "budgets": { "schedules": 32000 } }',
    "design.cpp": `#include <systemc.h>
      int mem[60], masters;
      SC_MODULE(Master) {
        sc_port<sc_mutex_if> bus;
        int id = masters++;
        void run() {
          for (int round = 0; round < 12; round++) { bus->lock(); wait(1, SC_NS); mem[id]++; bus->unlock(); wait(55, SC_NS); }
          sc_assert(mem[id] == ${expected});
        }
        SC_CTOR(Master) { SC_THREAD(run); }
      };
      int sc_main(int, char*[]) {
        sc_mutex bus;
        sc_vector<Master> all("m", 60);
        for (auto& master : all) master.bus(bus);
        sc_start(1000, SC_NS);
        return 0;
      }`,
  });
  test("is run to its end", async () => {
    const findings = await check(bus("12"));
    expect(findings.filter(({ rule }) => rule === "not-analysed")).toEqual([]);
  });
  test("has a late failure found", async () => {
    expect((await check(bus("13"))).map(({ rule }) => rule)).toContain("assertion");
  });
});

test("the algorithms fill and copy many elements as they do few", async () => {
  const setUp = `const int n = 100000;
    std::vector<int> from(n + 2), to(n + 2, 1);
    sc_assert(std::fill_n(from.begin() + 1, n, 2.5) == from.end() - 1);
    from[n] = 9;
    sc_assert(std::copy(from.begin() + 1, from.end() - 1, to.data()) == &to[n]);
    sc_assert(from[0] == 0 && from[n - 1] == 2 && from[n + 1] == 0);
    sc_assert(to[0] == 2 && to[n - 2] == 2 && to[n - 1] == 9 && to[n] == 1);
    struct Cell { char tag; int values[2]; };
    std::vector<Cell> cells(n, Cell{'c', {3, 4}});
    cells.resize(2 * n);
    sc_assert(cells[n - 1].values[1] == 4 && cells[n].tag == 0 && cells[2 * n - 1].values[0] == 0);`;
  expect(await rulesIn(clocked({ setUp }))).toEqual([]);
});

describe("a copy of a frame", () => {
  const members = "unsigned back[1 << 16] = {}, front[1 << 16] = {};";
  const draw = "memset(back, ++i, sizeof back / 2);";
  test.each([
    ["another copy", "memcpy(front, back + 1000, sizeof back / 2); out = front[0];", ["race"]],
    ["one pixel", "out = back[30000];", ["race"]],
    ["a copy of the other half", "memcpy(front, back + (1 << 15), sizeof back / 2); out = front[0];", []],
  ])("against %s", async (_, b, rules) => {
    expect(await rulesIn(clocked({ members, a: draw, b }))).toEqual(rules);
  });
});

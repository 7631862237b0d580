// What `check` says of a race: its names, its values, and one finding for all its processes.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "./command";

const fixture = (name: string) => readFileSync(`test-fixtures/conditions/${name}.cpp`, "utf8");
const check = (source: string, ...args: string[]) =>
  deltalens(folderWith({ "a.cpp": source }), ["check", ".", ...args]);

test("a guest's RAM is named with the address, and a comment on its pointer accepts all sharing in it", () => {
  expect(check(fixture("guest-ram")).stdout).toContain("race on 'data[0x120]': their order matters at 0 s");
  expect(check(fixture("guest-ram")).stdout).toContain("note: if the software is meant to share this memory");
  const declared = fixture("guest-ram").replace("[4096]();", "[4096]();  // deltalens-ignore race: the guest's affair");
  expect(check(declared).stdout).toContain("No findings");
});

test("what a process allocates only to hand it over is not named, and each order is told by what differs", () => {
  const { stdout } = check(fixture("scoreboard"));
  expect(stdout).toMatch(/^a\.cpp:24:\d+: warning: 'before.run' and 'after.run' race on 'expected':/);
  expect(stdout).toMatch(/prints nothing in one order and "Warning: scoreboard: unexpected packet \d+" in the other/);
  expect(stdout).toContain("two instances of one body, so an edit would delay both. Let them exchange values");
});

test("where no named value is left different, the reads tell the orders apart, and calls lead through sockets", () => {
  const { stdout } = check(fixture("through-a-socket"));
  expect(stdout).toContain("with cpu.run first, cpu.run reads memory.mem[16] (0)");
  expect(stdout).toContain("with dma.run first, cpu.run reads memory.mem[16] (254)");
  expect(stdout).toMatch(/'dma.run' gets there through this call\n.*socket->b_transport/);
});

test("an element on the heap is named by the way to it", () => {
  const { stdout } = check(`#include <systemc.h>
    #include <map>
    #include <memory>
    #include <vector>
    struct Entry { int hits = 0; };
    SC_MODULE(M) {
      std::vector<Entry> slots{4}; std::map<std::string, int> counts{{"a", 0}, {"b", 0}};
      std::vector<std::unique_ptr<Entry>> owned; int* counted = &counts["b"];
      void a() { slots[2].hits = 1; *counted = 1; owned[1]->hits = 1; }
      void b() { slots[2].hits = 2; *counted = 2; owned[1]->hits = 2; }
      SC_CTOR(M) { for (int i = 0; i < 2; i++) owned.emplace_back(new Entry); SC_METHOD(a); SC_METHOD(b); }
    };
    int sc_main(int, char*[]) { M m("m"); sc_start(); cout << m.slots[2].hits << endl; return 0; }`);
  expect(stdout).toContain(`m.a first leaves slots[2].hits = 2, counts["b"] = 2, owned[1]->hits = 2`);
});

test("two instances of one thread are ordered by a member that tells them apart", () => {
  const source = `#include <systemc.h>
    int owner = -1;
    SC_MODULE(Channel) {
      int id = 0;
      void run() {
        wait(1, SC_NS);
        if (owner < 0) owner = id;
      }
      SC_CTOR(Channel) { SC_THREAD(run); }
    };
    int sc_main(int, char*[]) { Channel a("a"), b("b"); b.id = 1; sc_start(); cout << owner << endl; return 0; }`;
  const [{ fixes }] = check(source, "--format", "json").json().findings;
  const inserted = fixes.map(({ edits }) => edits[0].text.trim());
  expect(inserted).toEqual([
    "if (id == 1) wait(SC_ZERO_TIME);  // let a.run run first",
    "if (id == 0) wait(SC_ZERO_TIME);  // let b.run run first",
  ]);
  expect(check(source.replace("if (owner < 0)", `${inserted[0]}\nif (owner < 0)`)).stdout).toContain("No findings");
});

test("values read as cout prints them", () => {
  const { stdout } = check(`#define SC_INCLUDE_FX
    #include <systemc.h>
    SC_MODULE(M) {
      sc_fixed<8, 4> f; sc_fixed_fast<8, 4> g; sc_bigint<70> big; sc_lv<4> bits; sc_logic bit; sc_time time;
      void a() { f = -0.0625; g = 1.5; big = -3; bits = "1x0z"; bit = SC_LOGIC_Z; time = sc_time(5, SC_NS); }
      void b() { f = 2; g = 2; big = 4; bits = "1100"; bit = SC_LOGIC_1; time = SC_ZERO_TIME; }
      SC_CTOR(M) { SC_METHOD(a); SC_METHOD(b); }
    };
    int sc_main(int, char*[]) { M m("m"); sc_start(); cout << m.f << endl; return 0; }`);
  const left = (first: string) => new RegExp(`${first} first leaves (.*)`).exec(stdout)![1].split(", ").sort();
  expect(left("m.a")).toEqual(["big = 4", "bit = 1", "bits = 1100", "f = 2", "g = 2", "time = 0 s"]);
  expect(left("m.b")).toEqual(["big = -3", "bit = Z", "bits = 1X0Z", "f = -0.0625", "g = 1.5", "time = 5 ns"]);
});

test("a race of three processes is one finding, with the condition of each two", () => {
  const { findings } = check(fixture("three-on-one-balance"), "--format", "json").json();
  expect(findings).toHaveLength(1);
  const [{ message, race, location, related }] = findings;
  expect(message).toMatch(/^'account.\w+', 'account.\w+' and 'account.\w+' race on 'balance'/);
  expect(race.processes).toHaveLength(2);
  expect(race.allProcesses.toSorted()).toEqual(["account.deposit", "account.interest", "account.withdraw"]);
  expect(race.pairs.map(({ commutesWhen }) => commutesWhen)).toContain("balance < 60");
  expect([location, ...related.map((place) => place.location)].map(({ line }) => line)).toEqual(
    expect.arrayContaining([11, 18, 25]),
  );
});

test("a baseline from before these names and this joining still matches", () => {
  const fingerprints = [
    "bfd8ce83b90369a80ea7bbb499085b1b",
    "72a0d0d93116dc98e0a699aeeab07ca4",
    "6057e34490298e7e63d32ad4cac3ffdc",
    "ce735c5addd5a1f798d245a7610d92ec",
    "dcf21c3857d3a213f37472982c25543f",
  ];
  const folder = folderWith({
    "ram.cpp": fixture("guest-ram"),
    "three-on-one-balance.cpp": fixture("three-on-one-balance"),
    "scoreboard.cpp": fixture("scoreboard"),
    "baseline.json": JSON.stringify({ version: 1, findings: fingerprints.map((fingerprint) => ({ fingerprint })) }),
  });
  expect(deltalens(folder, ["check", ".", "--baseline", "baseline.json"]).stdout).toContain("No findings");
});

// Modules that are driven by a generated environment. Each fixture marks the findings that are due.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Witness } from "../../src/analysis/explore/witness";
import { deltalens, folderWith } from "../cli/command";
import { examine } from "../explore/designs";
import { check } from "./check";
import { openWorkspace, sharedSolver } from "./editing";

const solver = sharedSolver();

const FOLDER = "test-fixtures/alone";
const fixture = (name: string) => readFileSync(`${FOLDER}/${name}`, "utf8");
const rulesMarked = (text: string, kind: string) =>
  [...text.matchAll(new RegExp(`// ${kind}: (\\S+)`, "g"))].map(([, rule]) => rule!);

/** The default budget. */
const STEPS = 2_000_000;

test.each(readdirSync(FOLDER))(
  "%s has the findings that it marks, whose two orders replay and differ",
  async (name) => {
    const text = fixture(name);
    const { findings: all, lineOf, replayed } = await examine(text, STEPS, !text.includes("expect: race"));
    const findings = all.filter(({ rule }) => !rulesMarked(text, "allow").includes(rule));
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set(rulesMarked(text, "expect")));
    for (const { rule, span, related, race, witness } of findings) {
      expect([span, ...related.map((place) => place.span)].map(lineOf).join()).toContain(`expect: ${rule}`);
      if (!race?.trace) continue;
      const { schedule, against } = witness as Witness;
      const [first, second] = [schedule, against].map((order) => {
        let waves = "";
        const { output } = replayed({ ...witness, schedule: order }, { vcd: (piece: string) => (waves += piece) });
        return { output, waves };
      });
      expect(first).not.toEqual(second);
      expect(first!.waves).not.toMatch(/<(initiator|target|caller)/);
    }
  },
);

test("the command replays a call, and refuses one whose caller the module lacks", () => {
  const witness = (caller: string) => {
    const calls = [{ tick: 0, caller, action: "read", values: ["8", "4"] }];
    return JSON.stringify({ version: 1, schedule: { phases: [] }, module: "Uart", environment: true, ticks: 4, calls });
  };
  const folder = folderWith({
    "design.cpp": fixture("uart-with-no-initiator.cpp"),
    "good.json": witness("<initiator 1 at socket>"),
    "bad.json": witness("<initiator 1 at bus>"),
  });
  expect(deltalens(folder, ["sim", "design.cpp", "--replay", "good.json"]).stdout).toBe("read 0x8: 0x10\n");
  expect(deltalens(folder, ["sim", "design.cpp", "--replay", "bad.json"]).stderr).toContain(
    "has no '<initiator 1 at bus>'",
  );
});

test("stand-ins are neither counted nor shown", () => {
  const folder = folderWith({ "design.cpp": fixture("uart-with-no-initiator.cpp") });
  expect(deltalens(folder, ["check", "design.cpp", "--format", "json"]).json().processes).toEqual({
    total: 1,
    analysed: 1,
  });
  for (const command of ["tree", "pairs"])
    expect(deltalens(folder, [command, "design.cpp"]).stdout).not.toMatch(/<(initiator|target)/);
});

test("a module that fails at every call says so", async () => {
  const text = fixture("uart-with-no-initiator.cpp").replace(
    "uint32_t v = 0;",
    "uint32_t v = 0; sc_assert(t.get_byte_enable_ptr());",
  );
  const findings = await check(text);
  expect(findings.map(({ message }) => message)).toEqual([
    expect.stringContaining("fails at every call that was made up for 'socket'"),
  ]);
});

test("a design's module is run alone once, and again only when its own code or arguments change", async () => {
  const other = `SC_MODULE(Other) {
  int n = 0;
  void run() { n += 1; }
  SC_CTOR(Other) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  Other other("other");`;
  const text = fixture("input-that-the-bench-ties-off.cpp").replace("int sc_main(int, char*[]) {", other);
  const editor = await openWorkspace(solver, { "design.cpp": text });
  const after = async (old: string, edited: string) => {
    editor.replace("design.cpp", old, edited);
    const { findings, work } = await editor.settle();
    return {
      rules: findings.map(({ rule }) => rule),
      isSearched: work.includes("searched the schedules of Counter<8>"),
    };
  };
  expect(await after("n = 0", "n = 0")).toEqual({ rules: ["possible-race"], isSearched: true });
  expect(await after("n += 1", "n += 2")).toEqual({ rules: ["possible-race"], isSearched: false });
  expect(await after("count + 1", "count + 3")).toEqual({ rules: ["possible-race"], isSearched: true });
  expect((await after('"counter", true', '"counter", false')).rules).toEqual([]);
});

test("a module is not built alone where all its code has run", async () => {
  const text = fixture("input-that-the-bench-ties-off.cpp").replace("can_debug && debug.read()", "count < 0 || true");
  const { work } = await (await openWorkspace(solver, { "design.cpp": text })).settle();
  expect(work.filter((line) => line.startsWith("elaborated"))).toEqual(["elaborated sc_main"]);
});

test("a witness without an environment gets neither stand-ins nor made-up settings", async () => {
  const text = fixture("configuration-behind-a-pointer.cpp").replace(
    "SC_METHOD(control);",
    "std::cout << cfg->channels; $&",
  );
  const { replayed } = await examine(text, 1000);
  const witness = { version: 1, schedule: { phases: [] }, module: "Dma", inputs: [], ticks: 1 };
  expect([replayed(witness).output, replayed({ ...witness, environment: true }).output]).toEqual(["0", "1"]);
});

test("a pointer that only a platform would set is no all-clear", async () => {
  const findings = await check(`#include <systemc.h>
SC_MODULE(Timer) {
  int* shared = nullptr;
  void run() { wait(1, SC_NS); ++*shared; }
  SC_CTOR(Timer) { SC_THREAD(run); }
};`);
  expect(findings).toMatchObject([
    { rule: "not-analysed", message: expect.stringContaining("ends at a null pointer") },
  ]);
});

test("a pure virtual call in the constructor of a real object still fails", async () => {
  const findings = await check(`#include <systemc.h>
struct Base {
  Base() { start(); }
  void start() { step(); }
  virtual void step() = 0;
};
struct Derived : Base { void step() override {} };
int sc_main(int, char*[]) { Derived derived; sc_start(); return 0; }`);
  expect(findings).toMatchObject([
    { rule: "runtime-error", message: expect.stringContaining("pure virtual function") },
  ]);
});

test("a target's answer ends a poll, and a binding beyond those that a socket gets is no all-clear", async () => {
  const findings = await check(`#include <tlm_utils/multi_passthrough_initiator_socket.h>
SC_MODULE(Host) {
  tlm_utils::multi_passthrough_initiator_socket<Host> out{"out"};
  void run() {
    unsigned status = 0;
    tlm::tlm_generic_payload read;
    sc_core::sc_time delay;
    read.set_read();
    read.set_data_ptr(reinterpret_cast<unsigned char*>(&status));
    read.set_data_length(4);
    for (; status != 12345; wait(10, sc_core::SC_NS)) out[0]->b_transport(read, delay);
    out[3]->b_transport(read, delay);
  }
  SC_CTOR(Host) { SC_THREAD(run); }
};`);
  expect(findings).toMatchObject([{ line: 12, message: expect.stringContaining("a binding that it lacks") }]);
});

test("a note names the classes whose unreached code there was no budget left to run", async () => {
  const names = [..."ABCDEFGH"];
  const module = (name: string) => `SC_MODULE(${name}) {
    sc_in<bool> clk, mode;
    sc_signal<int> out;
    int level = 0;
    void fill() { if (mode) level++; }
    void show() { out = level; }
    SC_CTOR(${name}) { SC_METHOD(fill); sensitive << clk.pos(); SC_METHOD(show); sensitive << clk.pos(); }
  };\n`;
  const instance = (name: string) => `${name} m${name}("m${name}"); m${name}.clk(clk); m${name}.mode(mode);`;
  const source = `#include <systemc.h>\n${names.map(module).join("")}
    int sc_main(int, char*[]) {
      sc_clock clk("clk", 10, SC_NS); sc_signal<bool> mode; ${names.map(instance).join(" ")}
      sc_start(50, SC_NS); return 0;
    }`;
  const findings = await check(source);
  expect(findings.filter(({ rule }) => rule === "possible-race")).toHaveLength(6);
  expect(findings.filter(({ rule }) => rule !== "possible-race")).toMatchObject([
    { rule: "not-analysed", message: expect.stringContaining("'G' and 'H'") },
  ]);
});

test.each([
  [2, ["possible-race"]],
  [5, []],
])(
  "of %i processes that may share heap objects past the budget, each pair is told only while they are few",
  async (count, rules) => {
    const names = Array.from({ length: count }, (_, index) => `p${index}`);
    const source = `#include <systemc.h>
    struct Packet { long sum; Packet* next; };
    SC_MODULE(Top) {
      sc_in<bool> clk;
      Packet* first = nullptr;
      long cycle = 0;
      void mix(int by) { for (Packet* each = first; each; each = each->next) each->sum = each->sum * by + 1; }
      void grow() { if (++cycle > 1000000000) first = new Packet{cycle, first}; }
      ${names.map((name, index) => `void ${name}() { mix(${index + 2}); }`).join("\n")}
      SC_CTOR(Top) { SC_METHOD(grow); sensitive << clk.neg(); dont_initialize();
        ${names.map((name) => `SC_METHOD(${name}); sensitive << clk.pos(); dont_initialize();`).join(" ")} }
    };
    int sc_main(int, char*[]) { sc_clock clk("clk", 10, SC_NS); Top top("top"); top.clk(clk); sc_start(); return 0; }`;
    const { findings } = await examine(source, 20_000, true);
    expect(findings.map(({ rule }) => rule).filter((rule) => rule !== "not-analysed")).toEqual(rules);
    expect(findings.some(({ message }) => message.includes("10 pairs of processes"))).toBe(count === 5);
  },
);

// Calls of code that has no source, and the arguments of a module alone: what is assumed, and what may rest on that.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deltalens, folderWith } from "../cli/command";
import { check } from "./check";

const model = ({ top = "", start = "", read = "", write = "cpu->irq = true;" }) => `#include <systemc.h>
#include <map>
${top}
SC_MODULE(Cpu) {
  bool irq = false;
  void run() { ${read} wait(10, SC_NS); cout << irq << endl; }
  SC_CTOR(Cpu) { SC_THREAD(run); }
};
SC_MODULE(Timer) {
  Cpu* cpu;
  void run() { wait(10, SC_NS); ${write} }
  SC_CTOR(Timer) { SC_THREAD(run); }
};
int sc_main(int, char*[]) {
  ${start}
  Cpu cpu("cpu");
  Timer timer("timer");
  timer.cpu = &cpu;
  sc_start();
  return 0;
}`;

const rulesOf = async (source: string) => [...new Set((await check(source)).map(({ rule }) => rule))].sort();

/** The design has no module that would show the race alone. */
test.each([
  ["a value that is not used", "int level();", "int unused = level();"],
  ["a status that must be 0", "int open_log();", 'if (open_log() != 0) SC_REPORT_FATAL("log", "failed");'],
  ["a status that must be 101", "int step();", "if (step() != 101) return 1;"],
  ["a truth that must hold", "bool licensed();", "sc_assert(licensed());"],
  ["a divisor", "int cores();", "cout << 64 / cores();"],
  ["a loop that must end", "bool ready();", "while (!ready()) {}"],
  ["a handle", "struct Db; Db* connect();", "if (!connect()) exit(1);"],
  ["a pointer that must be null", "const char* complaint();", "if (complaint()) return 2;"],
  ["a handle that is written", "void connect(void**);", "void* db = nullptr; connect(&db); sc_assert(db);"],
  [
    "an object by value",
    "std::map<int, std::string> table();",
    'auto t = table(); t[1] = "a"; sc_assert(t.size() == 1);',
  ],
  ["an object by reference", "struct S { std::string s; }; S& settings();", 'settings().s += "a";'],
  ["a constructor", "struct Log { std::string name; Log(int); ~Log(); };", 'Log log(1); log.name += "a";'],
  [
    "three checks in a row",
    "int a(), b(); bool c();",
    "if (a() != 3) return 1; if (b() < 1) return 1; sc_assert(c());",
  ],
])("elaboration goes past %s", async (_, top, start) => {
  expect(await rulesOf(model({ top, start }))).toEqual(["not-analysed", "race"]);
});

const ABSENT = "#include <vendor/sdk.h>";

test.each([
  ["a number", "", "int unused = vendor::level(VENDOR_LOG);"],
  ["a condition", "", 'if (!vendor_licensed("x") || vendor::expired()) return 1;'],
  ["a comparison", "", "if (vendor::step() != 101 || nullptr == vendor::handle()) return 1;"],
  ["an assignment", "", "long n; n = 1 + vendor::cores(); n += (int)vendor::more();"],
  ["a text", "", 'std::string name = vendor::name(); name += "a";'],
  ["a method", "", 'vendor::Settings settings; double rate = settings.get("rate");'],
  ["a result", "int depth() { return vendor::depth(); }", "depth();"],
  ["a member", "struct S { int n; S(int, int) : n(vendor::n()) {} };", "S s(1, vendor::width());"],
  ["its arguments", "int calls;", "int n = vendor::log(++calls); sc_assert(calls == 1);"],
])("elaboration goes past %s from a header that is missing", async (_, top, start) => {
  expect(await rulesOf(model({ top: `${ABSENT}\n${top}`, start }))).toEqual(["not-analysed", "race"]);
});

test("the modules of a design that was built with a missing library's values are checked alone too", async () => {
  const source = `#include <systemc.h>
    SC_MODULE(M) {
      sc_in<bool> clk, valid;
      int n = 0;
      void a() { if (valid.read()) n = 2 * n + 1; }
      void b() { cout << n; }
      SC_CTOR(M) { SC_METHOD(a); sensitive << clk.pos(); SC_METHOD(b); sensitive << clk.pos(); }
    };
    int sc_main(int, char*[]) {
      sc_clock clk("clk", 1, SC_NS);
      sc_signal<bool> valid("valid");
      M m("m");
      m(clk, valid);
      int length = vendor::length();
      sc_start(10 + length, SC_NS);
      return 0;
    }`;
  expect(await rulesOf(source)).toContain("race");
});

test("a function that nothing declares stops sim and verify, unless it has a stub", () => {
  const source = model({ read: "int n = vendor::level(&irq); cout << n;", write: "" });
  const [bare, stubbed] = [{}, { "deltalens.json": '{ "stubs": { "functions": { "vendor::level": 7 } } }' }].map(
    (more) => folderWith({ "a.cpp": source, ...more }),
  );
  expect(deltalens(bare, ["sim", "a.cpp"]).status).toBe(3);
  expect(deltalens(bare, ["verify", "a.cpp"]).status).toBe(3);
  expect(deltalens(stubbed, ["sim", "a.cpp"]).stdout).toBe("70\n");
});

test("a run goes past a status that a process checks", async () => {
  const read = 'if (step() != 101) SC_REPORT_ERROR("db", "failed");';
  expect(await rulesOf(model({ top: "int step();", read }))).toEqual(["not-analysed", "race"]);
});

test("a difference that only a compiled library is given is a race", async () => {
  const source = model({ top: "void record(int);" }).replace(
    "cout << irq << endl;",
    "record(irq); irq = false; wait(1, SC_NS); irq = false;",
  );
  expect(await rulesOf(source)).toEqual(["not-analysed", "race"]);
});

test("an unknown count builds some modules, and not none", async () => {
  const source = model({ top: "int cores();", start: "if (cores() < 1) { sc_start(); return 0; }" });
  expect(await rulesOf(source)).toEqual(["not-analysed", "race"]);
});

test("a call that never runs does not keep its process from the search", async () => {
  const source = model({ top: "int dump();", read: "if (rand() == 12345) cout << dump();" });
  expect(await rulesOf(source)).toEqual(["not-analysed", "race"]);
});

test.each([
  ["a mode", "int mode();", "if (mode() == 0) cpu->irq = true;"],
  ["two numbers being equal", "int slot();", "if (slot() == slot()) cpu->irq = true;"],
])("a race that rests on our guess of %s is no warning", async (_, top, write) => {
  const findings = await check(model({ top, write }));
  expect(findings.filter(({ race }) => race)).toMatchObject([
    { rule: "possible-race", message: expect.stringContaining("gives 0"), witness: expect.anything() },
  ]);
});

test("the witness carries what was assumed, and replays with it", () => {
  const folder = folderWith({ "a.cpp": model({ top: "int step();", start: "if (step() != 101) return 1;" }) });
  const { findings, designs } = deltalens(folder, ["check", ".", "--format", "json"]).json();
  expect(designs).toMatchObject([{ elaborated: true, processes: 2, assumptions: ["'step' gives 101 in 'sc_main'"] }]);
  const { witness } = findings.find(({ rule }) => rule === "race");
  const replayed = [witness.schedule, witness.against].map((schedule) => {
    writeFileSync(join(folder, "witness.json"), JSON.stringify({ ...witness, schedule }));
    return deltalens(folder, ["sim", ".", "--replay", "witness.json"]).stdout;
  });
  expect(replayed.sort()).toEqual(["0\n", "1\n"]);
  expect(deltalens(folder, ["sim", "."])).toMatchObject({ status: 3, stderr: expect.stringContaining("'step'") });
});

const slots = (objection: string, capture: string) => `#include <systemc.h>
struct Bridge : sc_module {
  sc_in<bool> clk; sc_out<int> out; sc_signal<int> slot;
  const int in_slot, out_slot;
  int buffer = 0;
  SC_HAS_PROCESS(Bridge);
  Bridge(sc_module_name, int in_slot, int out_slot) : in_slot(in_slot), out_slot(out_slot) {
    ${objection}
    SC_METHOD(count); sensitive << clk.pos();
    SC_METHOD(capture); sensitive << clk.pos();
    SC_METHOD(launch); sensitive << clk.pos();
  }
  void count() { slot = (slot + 1) % 16; }
  void capture() { ${capture} buffer++; }
  void launch() { if (slot == out_slot) out = buffer; }
};`;

test.each(['if (in_slot == out_slot) SC_REPORT_WARNING("bridge", "equal");', "sc_assert(in_slot != out_slot);"])(
  "a module alone is not built with arguments to which it objects: %s",
  async (objection) => {
    expect(await rulesOf(slots(objection, "if (slot == in_slot)"))).toEqual([]);
  },
);

test("a module alone is built with arguments that it demands", async () => {
  expect(await rulesOf(slots("sc_assert(in_slot >= 8);", ""))).toEqual(["race"]);
});

test.each([
  "SC_MODULE(Half) { sc_in<bool> clk; };",
  "struct Base : sc_module { int n = 0; void run() { n++; } Base() { SC_HAS_PROCESS(Base); SC_METHOD(run); } };",
])("a module that takes no name is no error: %s", async (source) => {
  expect(await rulesOf(`#include <systemc.h>\n${source}`)).toEqual([]);
});

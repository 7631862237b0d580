// `check` says how far it looked, and never passes for complete where it was not.
import { expect, test } from "vitest";
import { BOILER, deltalens, folderWith } from "./command";

const counter = (body: string, run: string) => `#include <systemc.h>
SC_MODULE(Top) {
  sc_in<bool> clk;
  long n = 0;
  void tick() { n++; ${body} }
  SC_CTOR(Top) { SC_METHOD(tick); sensitive << clk.pos(); dont_initialize(); }
};
int sc_main(int, char*[]) { sc_clock clk("clk", 10, SC_NS); Top top("top"); top.clk(clk); ${run} return 0; }`;

function checked(files: Record<string, string>) {
  const folder = folderWith(files);
  const { status, json } = deltalens(folder, ["check", ".", "--format", "json"]);
  return { status, ...json(), text: () => deltalens(folder, ["check", "."]).stdout, folder };
}

test("a program that ends is searched to its end, in every format", () => {
  const { status, designs, text, folder } = checked({ "a.cpp": counter("", "sc_start(45, SC_NS);") });
  expect(status).toBe(0);
  expect(designs).toMatchObject([{ root: "a.cpp", elaborated: true, processes: 1, reached: "45 ns", finished: true }]);
  expect(text()).toContain("a.cpp: 1 process searched to the program's end, at 45 ns.");
  const sarif = deltalens(folder, ["check", ".", "--format", "sarif"]).json();
  expect(sarif.runs[0].properties.designs).toEqual(designs);
});

test("a cut that leaves code unrun is undecided, and makes no suppression unused", () => {
  const body = "sc_assert(n < 1000000000); // deltalens-ignore assertion: known\n";
  const { status, findings, designs } = checked({
    "a.cpp": counter(body, "sc_start();"),
    "deltalens.json": '{ "budgets": { "schedules": 30000 } }',
  });
  expect(status).toBe(3);
  expect(designs).toMatchObject([{ finished: false }]);
  expect(findings).toMatchObject([
    { rule: "not-analysed", location: { line: 5 }, message: expect.stringMatching(/ends the runs at \d+ ns/) },
  ]);
});

test("a cut after all the code has run is no finding", () => {
  expect(checked({ "a.cpp": counter("cout << n;", "sc_start();") })).toMatchObject({ status: 0, findings: [] });
});

test("a run that is near its end goes on to the code that is left", () => {
  const files = { "a.cpp": counter("sc_assert(n < 900);", "sc_start(10, SC_US);") };
  const { findings } = checked({ ...files, "deltalens.json": '{ "budgets": { "schedules": 30000 } }' });
  expect(findings).toMatchObject([{ rule: "assertion" }]);
});

test("the static pass may fail, and the race that a run shows still stands", () => {
  const { status, findings, processes } = checked({
    "a.cpp": BOILER.replace(
      "pressure++;",
      `pressure++; ${"std::map<std::string, int>()[name()]++; ".repeat(200)}`,
    ).replace("\n", "\n#include <map>\n"),
    "deltalens.json": '{ "budgets": { "static": 1 } }',
  });
  expect(status).toBe(1);
  expect(findings.map(({ rule }) => rule).sort()).toEqual(["not-analysed", "race"]);
  expect(processes).toEqual({ total: 2, analysed: 0 });
});

test("an sc_main that gives up is told first, in the model's own words", () => {
  const source = BOILER.replace(
    "int, char*[]) {",
    'int argc, char*[]) { if (argc < 2) { cerr << "usage: sim FILE\\n"; return 1; }',
  );
  const { text, designs } = checked({ "a.cpp": source });
  expect(designs).toMatchObject([{ elaborated: false, processes: 0, modulesAlone: [expect.any(String)] }]);
  expect(text()).toMatch(/^a\.cpp: sc_main was not elaborated\.\n[^]*It says: "usage: sim FILE"[^]*Checked alone/);
});

test("the processes of a class that nothing can build are counted", () => {
  const source = `#include <systemc.h>
template <class Traits> struct Arbiter : sc_module {
  typename Traits::flit last;
  void a() {} void b() {}
  SC_CTOR(Arbiter) { SC_METHOD(a); SC_THREAD(b); }
};`;
  expect(checked({ "a.cpp": source })).toMatchObject({ status: 3, processes: { total: 2, analysed: 0 } });
});

test("a module alone whose socket has a protocol of its own is no all-clear", () => {
  const source = `#include <systemc.h>
#include <tlm_utils/simple_target_socket.h>
struct Serial : tlm::tlm_base_protocol_types {};
SC_MODULE(Uart) {
  tlm_utils::simple_target_socket<Uart, 32, Serial> bus;
  void serve(tlm::tlm_generic_payload&, sc_time&) {}
  SC_CTOR(Uart) { bus.register_b_transport(this, &Uart::serve); }
};`;
  const { status, findings } = checked({ "a.cpp": source });
  expect(status).toBe(3);
  expect(findings).toMatchObject([{ message: expect.stringContaining("nothing calls 'bus'") }]);
});

test("one cause is one note, however many places and designs it has", () => {
  const program = `#include "log.h"\n${counter("open_log(); close_log();", "sc_start(5, SC_NS);")}`;
  const { findings } = checked({ "log.h": "void open_log(); void close_log();", "a.cpp": program, "b.cpp": program });
  expect(findings).toMatchObject([{ rule: "not-analysed", related: [{}, {}, {}] }]);
});

test("our own limit of memory is not the model's crash", () => {
  const { status, findings } = checked({ "a.cpp": counter("", "for (;;) new char[1 << 28];") });
  expect(status).toBe(3);
  expect(findings.map(({ rule }) => rule)).toEqual(["not-analysed"]);
});

test("a run that a fault stops has not come to the program's end", () => {
  const body = "if (n == 2) { std::vector<int> v(1); auto i = v.begin(); v.erase(i); n += *i; }";
  const { findings, designs } = checked({ "a.cpp": counter(body, "sc_start(1, SC_US);") });
  expect(findings).toMatchObject([{ rule: "invalid-iterator" }]);
  expect(designs).toMatchObject([{ reached: "10 ns", finished: false }]);
});

test("a period that is made up of a number and a unit lets time pass", () => {
  const clock = `#include <systemc.h>
SC_MODULE(Clock) {
  sc_out<bool> out;
  sc_time period;
  void run() { for (;;) { wait(period / 2); out = !out; } }
  SC_CTOR(Clock, double count, sc_time_unit unit) : period(count, unit) { SC_THREAD(run); }
};`;
  expect(checked({ "clock.h": clock })).toMatchObject({ status: 0, findings: [] });
});

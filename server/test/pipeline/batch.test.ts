// Several designs that have code in common, and the modules in it that stand alone.
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { Z3Solver } from "../../src/execution/symbolic/solver/z3";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { checkDesigns } from "../../src/batch/batch";
import { loadConfiguration } from "../../src/project/configuration";
import { Project } from "../../src/pipeline/project";
import { createServices } from "../../src/pipeline/services";
import { noInterruption, watchdog } from "../../src/batch/watchdog";
import { FOLDER, rethrow } from "./check";

async function resultsOf(sources: Record<string, string>, interruptAt = Infinity) {
  const texts = Object.fromEntries(Object.entries(sources).map(([name, text]) => [resolve(FOLDER, name), text]));
  const files = new MemoryFileSystem(texts);
  const parser = await UnitParser.create(files);
  const configuration = await loadConfiguration(files, undefined, {});
  const solver = new Z3Solver();
  const { designs } = new Project(parser, configuration, Object.keys(texts));
  const interruption = noInterruption();
  const services = createServices(parser, solver, { logFault: rethrow, checkCancelled: watchdog(interruption) });
  const announce = (done: number) => Atomics.store(interruption, 0, done >= interruptAt ? 1 : 0);
  const checked = checkDesigns(services, configuration, designs, { announce, interruption });
  return (await checked.finally(() => solver.close())).results;
}

/** For each design, its processes and the rules of its warnings. */
async function checkAll(sources: Record<string, string>): Promise<string[]> {
  return (await resultsOf(sources)).map(({ processes, findings }) => {
    const rules = findings.flatMap(({ severity, rule }) => (severity === "information" ? [] : rule));
    return [`${processes!.analysed}/${processes!.total}`, ...rules].join(" ");
  });
}

const program = (body: string, before = "") =>
  `${before}\n#include "common.h"\nint sc_main(int, char*[]) { ${body} sc_start(); return 0; }`;

test("a module is checked alone once, and not at all where a program builds it", async () => {
  const common = `#include <systemc.h>
    SC_MODULE(Built) { void run() {} SC_CTOR(Built) { SC_THREAD(run); } };
    SC_MODULE(Unbuilt) { void a() { wait(); } void b() {} SC_CTOR(Unbuilt) { SC_METHOD(a); SC_METHOD(b); } };`;
  const stuck = program('Unbuilt module("module"); if (options::failed) return 1;');
  const sources = { "a.cpp": stuck, "b.cpp": program('Built module("module");'), "c.cpp": stuck, "common.h": common };
  expect(await checkAll(sources)).toEqual(["2/2 wait-in-method", "1/1", "0/0"]);
});

test("an interruption keeps what the designs before it gave", async () => {
  const failing = program("sc_start(); sc_assert(false);");
  const results = await resultsOf({ "a.cpp": failing, "b.cpp": failing, "common.h": "#include <systemc.h>" }, 1);
  expect(results.map(({ findings }) => findings.map(({ rule }) => rule))).toEqual([["assertion"], ["not-analysed"]]);
});

test("shared functions are checked once for each text and each instance", async () => {
  const common = `#include <systemc.h>
    #include <list>
    #include <vector>
    template <class C> int grow(C& c) { auto first = c.begin(); c.push_back(1); return *first; }
    inline int unused(CONTAINER<int>& c) { return grow(c); }`;
  const [list, vector] = [program("", "#define CONTAINER std::list"), program("", "#define CONTAINER std::vector")];
  const sources = { "a.cpp": list, "b.cpp": vector, "c.cpp": vector, "common.h": common };
  expect(await checkAll(sources)).toEqual(["0/0", "0/0 invalid-iterator", "0/0"]);
});

test("fixes for a race in shared code are tried with the first design, and for a design's own race always", async () => {
  const racy = (name: string) => `SC_MODULE(${name}) {
      int ${name}Level = 0;
      void set() { ${name}Level = 1; }
      void show() { cout << ${name}Level; }
      SC_CTOR(${name}) { SC_THREAD(set); SC_THREAD(show); }
    };`;
  // Larger designs are checked first, so the order of the report must be that of the sizes.
  const padding = `// ${"-".repeat(1000)}`;
  const results = await resultsOf({
    "common.h": `#include <systemc.h>\n${racy("Shared")}`,
    "own.h": `#include <systemc.h>\n${racy("Own")}`,
    "a.cpp": program('Shared shared("shared");', padding),
    "b.cpp": program('Own own("own"); Shared shared("shared");', '#include "own.h"'),
    "c.cpp": program('Shared shared("shared");'),
  });
  const repaired = results.map(({ findings }) =>
    findings.flatMap(({ race, fixes }) => (fixes?.length ? race!.variables : [])),
  );
  expect(repaired).toEqual([["SharedLevel"], ["OwnLevel"], []]);
  expect(results.map(({ findings }) => findings.length)).toEqual([1, 2, 1]);
});

test("a template alone gets a width that has whole bytes", async () => {
  const bus = `#include <systemc.h>
    template <int DATA_WIDTH> struct Bus : sc_module {
      sc_signal<sc_bv<DATA_WIDTH / 8>> strobes;
      void run() { strobes = 1; }
      SC_CTOR(Bus) { SC_THREAD(run); }
    };`;
  expect(await checkAll({ "bus.h": bus })).toEqual(["1/1"]);
});

test("servers that wait for a call from outside their module are no deadlock", async () => {
  const relay = (port: string) => `#include <systemc.h>
    struct Post : virtual sc_interface { virtual void post() = 0; };
    struct Relay : sc_module, Post {
      sc_event p, q;
      ${port}
      void post() override { p.notify(); }
      void a() { for (;;) { wait(p); q.notify(SC_ZERO_TIME); } }
      void b() { for (;;) { wait(q); if (rand() % 2) p.notify(1, SC_NS); } }
      SC_CTOR(Relay) { ${port && "in(*this);"} SC_THREAD(a); SC_THREAD(b); }
    };`;
  expect(await checkAll({ "relay.h": relay("sc_export<Post> in;") })).toEqual(["2/2"]);
  expect(await checkAll({ "relay.h": relay("") })).toEqual(["2/2"]);
  const closed = relay("").replace(", Post {", " {").replace(" override", "");
  expect(await checkAll({ "relay.h": closed })).toEqual(["2/2 deadlock"]);
});

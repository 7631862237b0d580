import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { elaborate, elaborateModule } from "../../src/kernel/elaboration/design";
import { runToEnd } from "../../src/kernel/run";
import { describeScheduler } from "../../src/kernel/state";
import { link } from "../semantics/run";
import { kernelPrograms, linkSource, runProgram } from "./programs";

const withMain = (module: string, start = "sc_start();") =>
  linkSource(`SC_MODULE(Top) { ${module} };\nint sc_main(int, char*[]) { Top top("top"); ${start} return 0; }`);

test.each(kernelPrograms)("%s prints what it prints on Accellera's kernel", async (_, source, expected) => {
  expect(runProgram(await link([source])).output).toBe(readFileSync(expected, "latin1"));
});

test("a seed picks another legal order, and the same one each time", async () => {
  const program = await withMain(`
    void a() { cout << "a"; } void b() { cout << "b"; } void c() { wait(SC_ZERO_TIME); cout << "c"; }
    SC_CTOR(Top) { SC_THREAD(a); SC_THREAD(b); SC_THREAD(c); }`);
  const outputs = () => [1, 2, 3, 4, 5, 6].map((seed) => runProgram(program, { seed }).output);
  expect(new Set(outputs())).toEqual(new Set(["abc", "bac"]));
  expect(outputs()).toEqual(outputs());
});

test("an immediate stop lets no further process run, even one that is woken afterwards", async () => {
  const program = await withMain(
    `sc_event go;
    void sleeper() { wait(go); cout << "woken"; }
    void stopper() { sc_stop(); go.notify(); }
    SC_CTOR(Top) { SC_THREAD(sleeper); SC_THREAD(stopper); }`,
    "sc_set_stop_mode(SC_STOP_IMMEDIATE); sc_start();",
  );
  expect(runProgram(program).output).toBe("\nInfo: /OSCI/SystemC: Simulation stopped by user.\n");
});

test.each([
  ["wait(1, SC_NS);", 1, "E519 wait() is only allowed in SC_THREADs and SC_CTHREADs"],
  ['throw std::runtime_error("lost");', 1, "E549 uncaught exception: lost"],
  ["sc_assert(1 > 2);", 134, "The assertion '1 > 2' failed"],
  ['asm("nop");', 3, "cannot be modelled: inline assembly"],
])("a method that runs %s ends the program with status %i", async (statement, status, cause) => {
  const result = runProgram(await withMain(`void run() { ${statement} } SC_CTOR(Top) { SC_METHOD(run); }`));
  expect(result.status).toBe(status);
  expect(result.problem?.message).toContain(cause);
});

test("stubs tie an input and swallow an output", async () => {
  const program = await withMain(
    `sc_in<int> in; sc_out<int> out;
    void run() { out.write(1); cout << in.read(); }
    SC_CTOR(Top) { SC_METHOD(run); sensitive << in; }`,
    "top.in(sc_tie::value(5)); top.out(sc_unbound); sc_start();",
  );
  expect(runProgram(program).output).toBe("5");
});

test("an initialiser beside a member runs after the constructor, within its module", async () => {
  const program = await withMain(`
    sc_signal<int> SC_NAMED_WITH_INIT(level, 1) { level.write(2); }
    SC_METHOD_IMP(show, sensitive << level;) { cout << sc_get_current_process_name() << level.read(); }
    explicit SC_CTOR(Top) { SC_CURRENT_USER_MODULE* self = this; cout << self->name() << " "; }`);
  expect(runProgram(program).output).toBe("top top.show2");
});

test("a value change dump holds each signal's changes, to the end of the run", async () => {
  const program = await withMain(`
    sc_signal<sc_uint<4>> count{"count"};
    void run() { wait(2, SC_NS); count.write(5); wait(1, SC_NS); count.write(5); }
    SC_CTOR(Top) { SC_THREAD(run); }`);
  let dump = "";
  runProgram(program, { vcd: (text: string) => (dump += text) });
  expect(dump).toContain("$scope module top $end\n$var wire 4 ! count $end\n");
  expect(dump.split("$enddefinitions $end\n")[1]).toBe("#0\nb0000 !\n#2000\nb0101 !\n#3000\n");
});

test("rolling back a whole run restores the scheduler, so that it runs the same again", async () => {
  const program = await link(["test-fixtures/kernel/random-design.cpp"]);
  let output = "";
  const { machine, simulation } = elaborate(program, {
    args: ["1", "1"],
    host: { write: (_, text) => (output += text) },
  })!;
  const start = describeScheduler(simulation);
  const attempt = () => {
    output = "";
    machine.journal.attempt(() => runToEnd(simulation));
    return output;
  };
  const first = attempt();
  expect(first.split("\n").length).toBeGreaterThan(20);
  expect(describeScheduler(simulation)).toBe(start);
  expect(attempt()).toBe(first);
});

test("a module alone gets stand-ins at its ports, and its clock is driven", async () => {
  const program = await linkSource(`SC_MODULE(Counter) {
    sc_in<bool> clk{"clk"}, reset{"reset"}; sc_in<sc_uint<3>> step{"step"}; sc_out<int> count{"count"};
    void run() { for (;;) { wait(); count = count + 1; if (count == 3) sc_stop(); } }
    SC_CTOR(Counter) { SC_CTHREAD(run, clk.pos()); reset_signal_is(reset, true); }
  };`);
  const design = elaborateModule(program, program.moduleClasses()[0]!);
  const inputs = design.open!.inputs.map(({ port, bits, isClock, resetLevel }) => [
    port.basename,
    bits,
    isClock,
    resetLevel,
  ]);
  expect(inputs).toEqual([
    ["clk", 1, true, undefined],
    ["reset", 1, false, true],
    ["step", 3, false, undefined],
  ]);
  expect(runToEnd(design.simulation).kind).toBe("finished");
});

// Debian does not install sc_reset.h, so no program that is held against its kernel can show this.
test("a class that derives from a process and from its resets can read them", async () => {
  const program = await withMain(`
    struct OpenReset : sc_core::sc_reset {
      void show() { cout << dynamic_cast<const sc_object*>(m_iface_p)->name() << m_targets[0].m_level << m_targets[0].m_async << ' '; }
    };
    struct OpenProcess : sc_process_b { std::vector<sc_core::sc_reset*>& resets() { return m_resets; } };
    sc_signal<bool> hold{"hold"}, clear{"clear", true};
    void run() {
      sc_process_b* self = sc_get_current_process_handle();
      for (auto* reset : static_cast<OpenProcess*>(self)->resets()) static_cast<OpenReset*>(reset)->show();
    }
    SC_CTOR(Top) { SC_THREAD(run); reset_signal_is(hold, true); async_reset_signal_is(clear, false); }`);
  expect(runProgram(program).output).toBe("top.hold10 top.clear01 ");
});

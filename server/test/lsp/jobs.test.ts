// The lenses that explore, verify and draw automata, through the protocol and into their pages.
import { expect, test, vi } from "vitest";
import { CancellationTokenSource, LSPErrorCodes, ProgressType } from "vscode-languageserver/node";
import { searchPage } from "../../../client/src/search-page";
import { deltalens, writeFiles } from "../cli/command";
import { startEditor } from "./session";
import { readVcd } from "./waves";

const FILE = "model.cpp";
const MODULE = `#include <systemc.h>
SC_MODULE(Top) {
  int count = 0;
  sc_event go;
  void produce() { count = 1; cout << "<b>made</b>"; go.notify(1, SC_NS); }
  void consume() {
    sc_assert(count == 1);
    wait(go /* <i> */);
    assert(count < 2);
  }
  SC_CTOR(Top) { SC_THREAD(produce); SC_THREAD(consume); }
};
`;
const MODEL = `${MODULE}int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  cout << "<b>done</b>";
  return 0;
}`;

async function editorOn(source: string, options = {}) {
  const editor = await startEditor({ [FILE]: source }, { settings: { actionLenses: true }, ...options });
  await editor.open(FILE);
  await editor.settled();
  const lenses = async () =>
    (await editor.request("textDocument/codeLens", { textDocument: { uri: editor.uri(FILE) } }))
      .filter(({ command }) => command.command === "deltalens.runJob")
      .map(({ range, command }) => ({ name: `${range.start.line + 1} ${command.title}`, job: command.arguments[0] }));
  const names = async () => (await lenses()).map(({ name }) => name).sort();
  const jobOf = async (lens: string) => (await lenses()).find(({ name }) => name === lens).job;
  const click = async (lens: string) => editor.request("deltalens/job", { job: await jobOf(lens), token: lens });
  return { ...editor, names, jobOf, click };
}

test("sc_main, each assertion and each process have their lenses, unless they are turned off", async () => {
  const editor = await editorOn(MODEL);
  const searches = [7, 9, 13].flatMap((line) => [`${line} Explore schedules`, `${line} Verify design`]);
  expect(await editor.names()).toEqual([...searches, "5 Automaton", "6 Automaton"].sort());
  for (const settings of [{ actionLenses: false }, { actionLenses: true, lenses: "races" }]) {
    await editor.notify("workspace/didChangeConfiguration", { settings: { deltalens: settings } });
    expect(await editor.names()).toEqual([]);
  }
});

test("explore finds the failing order, whose witness replays", async () => {
  const editor = await editorOn(MODEL);
  const result = await editor.click("13 Explore schedules");
  expect(result).toMatchObject({ verdict: "fails", summary: "2 schedules, 2 outcomes, 1 failure." });
  const [{ failure, phases, steps, witness }] = result.counterexamples;
  expect(failure.location).toMatchObject({ uri: editor.uri(FILE), range: { start: { line: 6 } } });
  expect(phases[0].order[0]).toBe("top.consume");
  expect(steps).toMatchObject([
    { time: "0 s", process: "top.consume", text: "reads top.count", value: "0" },
    { process: "top.consume", fails: true, location: failure.location },
  ]);
  writeFiles(editor.folder, { "witness.json": JSON.stringify(witness) });
  expect(deltalens(editor.folder, ["sim", FILE, "--replay", "witness.json"]).stderr).toContain("'count == 1' failed");

  const { source } = searchPage("Explore", result, true);
  expect(source).toMatch(/model\.cpp:7[^]*top\.consume[^]*Save witness[^]*&#60;b&#62;done/);
  expect(source).not.toContain("<b>");
  expect(searchPage("Explore", result, false).source).not.toContain("Save witness");
});

test("verify finds the failing input, and proves the text as it is after an unsaved edit", async () => {
  const editor = await editorOn(MODEL.replace("count == 1", "count < 3").replace("= 1;", "= rand() == 4711 ? 2 : 1;"));
  expect(await editor.click("9 Verify design")).toMatchObject({
    verdict: "unsafe",
    counterexamples: [
      {
        failure: { text: expect.stringContaining("'count < 2' failed") },
        inputs: [{ name: "rand() for count", value: "4711", origin: "in top.produce at 0 s" }],
        output: expect.stringContaining("<b>made</b>"),
      },
    ],
  });
  await editor.replace(FILE, "? 2", "? 0");
  expect(await editor.click("9 Verify design")).toMatchObject({ verdict: "safe", counterexamples: [] });
});

test("a counterexample names its design and its inputs, and tells and records the steps to the failure", async () => {
  const editor = await editorOn(`#include <systemc.h>
    int sensor();
    SC_MODULE(Top) {
      unsigned char limit;
      int level = 0, laps = 0;
      void fill() { wait(3, SC_NS); int gain = sensor(); level = gain == 77 && limit == 9 ? 5 : 1; }
      void idle() { for (int i = 0; i < 200; i++) { wait(1, SC_NS); laps++; } }
      SC_CTOR(Top) { SC_THREAD(fill); SC_THREAD(idle); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); sc_assert(top.level < 5); return 0; }`);
  const { design, counterexamples } = await editor.click("10 Verify design");
  const [{ inputs, steps, waveforms }] = counterexamples;
  expect(design.name).toBe(FILE);
  expect(inputs).toMatchObject([
    { name: "top.limit", value: "9", location: { range: { start: { line: 3 } } } },
    {
      name: "sensor() for gain",
      value: "77",
      origin: "in top.fill at 3 ns",
      location: { range: { start: { line: 5 } } },
    },
  ]);
  expect([steps[0], ...steps.slice(-2)]).toMatchObject([
    {
      time: "3 ns",
      process: "top.fill",
      text: "writes top.level",
      value: "5",
      location: { range: { start: { line: 5 } } },
    },
    { time: "200 ns", process: "sc_main", text: "reads top.level", value: "5" },
    { time: "200 ns", fails: true },
  ]);
  expect(steps[1].followsGap).toBe(true);
  expect(readVcd(waveforms.text)).toMatchObject({ changes: { "SystemC.top.level": ["0:0", "3000:5"] }, end: 200_000 });
});

test("a counterexample of a module alone gives each port's values with their times, and what a signal's reader got", async () => {
  const editor = await editorOn(`#include <systemc.h>
    SC_MODULE(Latch) {
      sc_in<bool> clk; sc_in<int> in; sc_signal<int> held;
      void tick() { held.write(in.read()); sc_assert(in.read() != 7 || held.read() == 7); }
      SC_CTOR(Latch) { SC_METHOD(tick); sensitive << clk.pos(); dont_initialize(); }
    };`);
  const [{ module, inputs, steps, waveforms }] = (await editor.click("4 Verify design")).counterexamples;
  expect(module).toBe("Latch");
  expect(inputs).toContainEqual(
    expect.objectContaining({ name: "Latch.in", value: "7", origin: `at ${steps[0].time}` }),
  );
  expect(steps.filter(({ text }) => text.endsWith("held")).slice(-2)).toMatchObject([
    { text: "writes Latch.held", value: "7" },
    { text: "reads Latch.held", value: "0" },
  ]);
  expect(readVcd(waveforms.text).changes["SystemC.in"]).toContainEqual(expect.stringMatching(/:7$/));
});

test("a pipeline's counterexample names each signal once, as the source does, and needs no schedule", async () => {
  const editor = await editorOn(`#include <systemc.h>
    SC_MODULE(Top) {
      sc_clock clk{"clk", 10, SC_NS}; sc_vector<sc_signal<int>> link{"link", 2};
      void feed() { link[0].write(link[0].read() + 1); }
      void pass() { link[1].write(link[0].read()); sc_assert(link[1].read() < 2); }
      SC_CTOR(Top) { SC_METHOD(feed); sensitive << clk.posedge_event(); SC_METHOD(pass); sensitive << clk.posedge_event(); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(100, SC_NS); return 0; }`);
  const [{ steps, phases, waveforms }] = (await editor.click("5 Verify design")).counterexamples;
  expect(phases).toEqual([]);
  const ofPass = steps.filter(({ process, text }) => process === "top.pass" && text === "reads top.link[0]");
  expect(ofPass.map(({ value }) => value)).toEqual(["0", "1", "2", "3"]);
  expect(Object.keys(readVcd(waveforms.text).changes)).toEqual(
    ["clk", "link(0)", "link(1)"].map((name) => `SystemC.top.${name}`),
  );
});

test("verify asks the solver, run after run", async () => {
  const factors = "{ int p = rand() % 256, q = rand() % 256; count = p * q == 181 * 211 ? 2 : 1; }";
  const editor = await editorOn(MODEL.replace("count == 1", "count < 3").replace("count = 1;", factors));
  for (let run = 0; run < 2; run++) {
    const { counterexamples } = await editor.click("9 Verify design");
    expect(counterexamples[0].inputs.map(({ value }) => value % 256).sort()).toEqual([181, 211]);
  }
});

test("a module without sc_main can be verified, but not explored", async () => {
  const editor = await editorOn(MODULE);
  expect(await editor.names()).toEqual(["5 Automaton", "6 Automaton", "7 Verify design", "9 Verify design"]);
  expect(await editor.click("7 Verify design")).toMatchObject({ verdict: "unsafe" });
});

test("a job reports progress and can be cancelled, and the server answers meanwhile", async () => {
  const editor = await editorOn(MODEL);
  const job = await editor.jobOf("13 Explore schedules");
  await editor.replace(FILE, "assert(count < 2);", "for (;;) { wait(1, SC_NS); count++; }");
  const reports: string[] = [];
  editor.connection.onProgress(new ProgressType<string>(), "endless", (text) => void reports.push(text));
  const source = new CancellationTokenSource();
  const result = editor.connection.sendRequest("deltalens/job", { job, token: "endless" }, source.token);
  await vi.waitUntil(() => reports.some((text) => /^\d+ schedule/.test(text)), { timeout: 60_000, interval: 10 });
  expect(await editor.request("deltalens/designs")).toHaveLength(1);
  source.cancel();
  await expect(result).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
});

test("a process is drawn between its waits, for each instance, until its file is closed", async () => {
  const editor = await editorOn(MODEL.replace('top("top")', 'a("a"), b("b")').replace("assert(count < 2)", "count++"));
  const job = await editor.jobOf("6 Automaton");
  const { automata } = await editor.click("6 Automaton");
  expect(automata.map(({ process }) => process)).toEqual(["a.consume", "b.consume"]);
  expect(automata[0].states).toMatchObject([
    { label: "start" },
    { label: expect.stringContaining("wait(go"), location: { range: { start: { line: 7 } } } },
    { label: "end" },
  ]);
  expect(automata[0].transitions[1]).toMatchObject({
    from: 1,
    to: 2,
    guard: [],
    actions: ["writes count"],
    statements: [{ text: "count++;", location: { range: { start: { line: 8 } } } }],
  });

  await editor.notify("textDocument/didClose", { textDocument: { uri: editor.uri(FILE) } });
  expect(await editor.request("deltalens/job", { job, token: "closed" })).toMatchObject({ kind: "refusal" });
});

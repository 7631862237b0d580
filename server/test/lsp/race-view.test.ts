// What the race view is told and can do, through the protocol.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { BOILER, writeFiles } from "../cli/command";
import { startEditor } from "./session";
import { readVcd } from "./waves";

const FILE = "model.cpp";
const fixture = (name: string) => readFileSync(`test-fixtures/${name}.cpp`, "utf8");

/** With the view open on the first lens. */
async function viewOn(source: string) {
  const editor = await startEditor({ [FILE]: source });
  await editor.open(FILE);
  await editor.settled();
  const lenses = () => editor.request("textDocument/codeLens", { textDocument: { uri: editor.uri(FILE) } });
  const [first, among] = (await lenses())[0].command.arguments;
  let id = first;
  const look = async () => {
    await editor.settled();
    const answer = await editor.request("deltalens/race", { id, among });
    id = answer.race?.id ?? id;
    return answer;
  };
  const lookAt = async (text: string) => (await editor.change(FILE, [{ text }]), look());
  const { race } = await look();
  const waves = async () => editor.request("deltalens/job", { job: race.waveforms, token: "" });
  return { ...editor, lenses, look, lookAt, race, waves };
}

test("a race is called gone only once an analysis has shown that", async () => {
  const { lookAt, look, notify, open, uri, folder } = await viewOn(BOILER);
  const renamed = BOILER.replaceAll("pressure", "level");
  expect((await lookAt(renamed)).race.variables).toEqual(["level"]);
  expect((await lookAt(renamed.replaceAll("guard", "watch"))).race.message).toContain("boiler.watch");
  expect((await lookAt(BOILER)).race.variables).toEqual(["pressure"]);

  for (const half of ["pressure +", "pres", "if (pressure", "/* pressure++;"])
    expect((await lookAt(BOILER.replace("pressure++;", half))).fate?.kind, half).toBe("unknown");
  expect((await lookAt(BOILER.replace("sc_main", "sc_mai").replace("pressure++;", ""))).fate.kind).toBe("unknown");
  expect(
    (await lookAt(BOILER.replace("sc_start(200", "sc_start(20").replace("pressure++;", ""))).fate.reason,
  ).toContain("It came at 90 ns");
  const marked = BOILER.replace("pressure++;", "pressure++; /* deltalens-ignore race: meant */");
  expect((await lookAt(marked)).fate.kind).toBe("silenced");

  await notify("textDocument/didClose", { textDocument: { uri: uri(FILE) } });
  expect((await look()).fate).toEqual({ kind: "unknown", reason: expect.stringContaining("No open file") });
  await open(FILE);
  expect((await look()).race.variables).toEqual(["pressure"]);

  const configure = async (text: string) => {
    writeFiles(folder, { "deltalens.json": text });
    await notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri("deltalens.json"), type: 2 }] });
    return look();
  };
  expect((await configure('{ "severities": { "race": "off" } }')).fate?.kind ?? "suspected").not.toBe("gone");
  await configure("{}");
  expect((await lookAt(BOILER.replace("pressure++;", ""))).fate.kind).toBe("gone");
});

test("where part of the design is never analysed, a repaired race is only no longer found", async () => {
  const source = BOILER.replace("const int PMAX", "void unseen();\nconst int PMAX").replace(
    "void guard() {",
    "void guard() { unseen();",
  );
  const { lookAt } = await viewOn(source);
  expect((await lookAt(source.replace("pressure++;", ""))).fate).toMatchObject({
    kind: "unfound",
    reason: expect.stringContaining("unseen"),
  });
});

test("a fix comes with its preview, and the view can apply it", async () => {
  const editor = await viewOn(BOILER);
  await editor.request("textDocument/codeAction", editor.at(FILE, "pressure++"));
  const { id, fixes } = (await editor.look()).race;
  expect(fixes.at(-1)).toMatchObject({ title: "Mark the race as intended", silences: true });
  const { title, hunks } = fixes.find(({ preferred }) => preferred);

  let patched = "";
  editor.connection.onRequest("workspace/applyEdit", ({ edit }) => {
    patched = TextDocument.applyEdits(TextDocument.create("", "cpp", 1, BOILER), edit.changes[editor.uri(FILE)]);
    return { applied: true };
  });
  expect(await editor.request("deltalens/applyFix", { id, title: "No such fix" })).toBe(false);
  expect(await editor.request("deltalens/applyFix", { id, title })).toBe(true);
  const side = (hunk, without: string) =>
    hunk.lines.flatMap(({ kind, text }) => (kind === without ? [] : text)).join("\n");
  expect(hunks.reduce((text, hunk) => text.replace(side(hunk, "added"), side(hunk, "removed")), BOILER)).toBe(patched);
  expect((await editor.lookAt(patched)).fate.kind).toBe("gone");
});

test("a process with several races has one lens for them all, and the menu says which race a fix means", async () => {
  const editor = await viewOn(`#include <systemc.h>
    SC_MODULE(Top) {
      int x = 1, y = 1;
      void both() { wait(1, SC_NS); x = 2 * x; wait(1, SC_NS); x = 2 * x + y; }
      void early() { wait(1, SC_NS); x++; }
      void late() { wait(2, SC_NS); x++; }
      SC_CTOR(Top) { SC_THREAD(both); SC_THREAD(early); SC_THREAD(late); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); cout << top.x; return 0; }`);
  const above = (await editor.lenses()).filter(({ range }) => range.start.line === 3);
  expect(above).toMatchObject([
    { command: { title: expect.stringMatching(/^Show 2 race conditions: .*early.*late/) } },
  ]);
  const [id, among] = above[0].command.arguments;
  const listed = (await editor.request("deltalens/race", { id, among })).among;
  expect(listed.map(({ label }) => label)).toEqual([
    expect.stringMatching(/early.* on x/),
    expect.stringMatching(/late.* on x/),
  ]);

  const range = editor.rangeOf(FILE, "x = 2 * x; wait(1, SC_NS); x");
  const actions = await editor.request("textDocument/codeAction", { ...editor.at(FILE, "both"), range });
  const titles = actions.map(({ title }) => title);
  expect(new Set(titles).size).toBe(titles.length);
  const [a, b] = listed.map(({ label }) => label);
  // One fix may repair both.
  const meant = new Set(titles.map((title) => title.split(": ")[0]));
  expect(meant).toEqual(new Set([`Race of ${a}`, `Race of ${b}`, `Races of ${a}, and of ${b}`]));
});

test("a step that inserts into a map shows what the whole statement leaves", async () => {
  const { race } = await viewOn(`#include <systemc.h>
    #include <map>
    SC_MODULE(Top) {
      std::map<int, int> owners;
      void claim() { owners[1] = 77; }
      void look() { cout << owners.size(); }
      SC_CTOR(Top) { SC_METHOD(claim); SC_METHOD(look); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`);
  const written = race.trace.orders[0].steps.flatMap(({ writes }) => writes?.value ?? []);
  expect(new Set(written)).toEqual(new Set(["{{1, 77}}"]));
});

test("of a race's squiggles, all but one are marked as echoes", async () => {
  const editor = await viewOn(fixture("conditions/three-on-one-balance"));
  const diagnostics = editor.diagnostics(FILE);
  expect(diagnostics.length).toBeGreaterThanOrEqual(3);
  expect(diagnostics.filter(({ data }) => !data?.isEcho)).toHaveLength(1);
});

test("the dump of a race holds its variables and what the model traces, as numbers, to the end of the run", async () => {
  const { race, waves } = await viewOn(`#define SC_INCLUDE_FX
    #include <systemc.h>
    struct Status { unsigned ready : 1, code : 3; };
    SC_MODULE(Top) {
      sc_uint<6> count = 1;
      sc_fixed<8, 4> gain = 0.5;
      Status status{};
      sc_signal<sc_time> stamp;
      void twice() { wait(2, SC_NS); count = count * 2; wait(1, SC_NS); gain = 1.25; status.code = 5; stamp = sc_time_stamp(); }
      void more() { wait(2, SC_NS); count = count + 3; wait(5, SC_NS); count = count + 1; }
      SC_CTOR(Top) { SC_THREAD(twice); SC_THREAD(more); }
    };
    int sc_main(int, char*[]) {
      Top top("top");
      int phase = 0;
      sc_trace_file* file = sc_create_vcd_trace_file("own");
      sc_trace(file, top.gain, "dsp.gain");
      sc_trace(file, phase, "phase");
      sc_start(4, SC_NS);
      phase = 1;
      sc_start(6, SC_NS);
      cout << top.count;
      sc_close_vcd_trace_file(file);
      return 0;
    }`);
  const { text, endsAt, cutBecause } = await waves();
  expect([endsAt, cutBecause]).toEqual(["10 ns", undefined]);
  // A witness follows the order that the kernel would not take, or the one that it would.
  const left = race.trace.orders.map(({ after }) => Number(after[0].value));
  const { changes, end } = readVcd(text);
  expect(left.map((value) => ["0:1", `2000:${value}`, `7000:${value + 1}`])).toContainEqual(
    changes["SystemC.top.count"],
  );
  expect(changes).toMatchObject({
    "SystemC.top.stamp": ["0:0", "3000:3000"],
    "traced.dsp.gain": ["0:0.5", "3000:1.25"],
    "traced.phase": ["0:0", "4000:1"],
  });
  expect(end).toBe(10_000);
});

test.each([
  ["an array behind a socket", fixture("conditions/through-a-socket"), /^SystemC.memory.mem/, "10000:254"],
  ["a RAM on the heap", fixture("conditions/guest-ram"), /\(0x\w+\)$/, expect.stringMatching(/^\d+:[1-9]/)],
  ["a queue", fixture("conditions/router-deque"), /\.size$/, expect.stringMatching(/^\d+:\d/)],
])("the dump of a race holds %s", async (_, source, name, change) => {
  const { changes } = readVcd((await (await viewOn(source)).waves()).text);
  expect(Object.entries(changes).flatMap(([path, list]) => (name.test(path) ? list : []))).toContainEqual(change);
});

// Navigation and hovers on ports, sockets, events and shared variables, through the protocol.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startEditor } from "./session";

const FILE = "model.cpp";
const fixture = (name: string) => readFileSync(`test-fixtures/${name}.cpp`, "utf8");

/** In a place, `^` marks the cursor. */
async function editorOn(source: string) {
  const editor = await startEditor({ [FILE]: source });
  await editor.open(FILE);
  await editor.settled();
  const at = (place: string) => {
    const params = editor.at(FILE, place.replace("^", ""));
    const { line, character } = params.position;
    return { ...params, position: { line, character: character + Math.max(place.indexOf("^"), 0) } };
  };
  const wordAt = ({ range: { start } }) => editor.text(FILE).split("\n")[start.line].slice(start.character);
  return {
    ...editor,
    /** The rest of the line at each target. */
    targets: async (place: string, method = "implementation"): Promise<string[]> =>
      (await editor.request(`textDocument/${method}`, at(place))).map(wordAt).sort(),
    hover: async (place: string): Promise<string> =>
      (await editor.request("textDocument/hover", at(place)))?.contents.value.replace(
        / ?\(?\[[^\]]*\]\(file[^)]*\)\)?|\\/g,
        "",
      ),
  };
}

const starting = (...texts: string[]) => texts.map((text) => expect.toSatisfy((line: string) => line.startsWith(text)));

test("a call through a port or a socket leads to the function that serves it", async () => {
  const { targets, hover } = await editorOn(fixture("editor/interfaces"));
  for (const method of ["implementation", "definition"]) {
    expect(await targets("counter->^add", method)).toEqual(starting("add(int amount)"));
    expect(await targets("bus->^b_transport", method)).toEqual(starting("route("));
  }
  expect(await targets("^bus->b_transport")).toEqual(starting("route("));
  // The port's own definition is a C++ server's to give.
  expect(await targets("^bus->b_transport", "definition")).toEqual([]);
  // One target has no blocking transport, and its socket converts the call.
  expect(await targets("1]->^b_transport")).toEqual(starting("fetch(", "request("));
  // No process comes here.
  expect(await targets("->^transport_dbg")).toEqual(starting("peek("));

  expect(await hover("counter->^add")).toBe("**Served by**\n\n- `Tally::add` of `tally`");
  expect(await hover("> ^counter;")).toBe("**core.counter**, bound to `tally`\n\n- `add` called by `core.run`");
  expect(await hover("> ^in{")).toBe("**router.in**, bound to `core.bus`\n\n- `b_transport` called by `core.run`");
  expect(await targets("> ^bus{")).toEqual([expect.stringContaining("in{")]);
});

test("so does a call through nested sockets, a multi-socket, an export, an analysis port or a port of a class", async () => {
  const { targets } = await editorOn(`#include <systemc.h>
    #include <tlm.h>
    #include <tlm_utils/simple_initiator_socket.h>
    #include <tlm_utils/multi_passthrough_target_socket.h>
    struct Log : sc_module, tlm::tlm_analysis_if<int> {
      void write(const int& seen) override {}
      SC_CTOR(Log) {}
    };
    struct Plain : sc_module, sc_interface { void poke() {} SC_CTOR(Plain) {} };
    struct Ask : virtual sc_interface { virtual int ask() = 0; };
    SC_MODULE(Target) {
      struct : Ask { int ask() override { return 1; } } answerer;
      sc_export<Ask> offered;
      tlm_utils::multi_passthrough_target_socket<Target> in;
      void serve(int, tlm::tlm_generic_payload& t, sc_time&) { t.set_response_status(tlm::TLM_OK_RESPONSE); }
      SC_CTOR(Target) : in("in") { offered(answerer); in.register_b_transport(this, &Target::serve); }
    };
    SC_MODULE(Inner) {
      tlm_utils::simple_initiator_socket<Inner> out;
      tlm::tlm_analysis_port<int> tap;
      sc_port<Plain> plain;
      sc_port<Ask> asked;
      void run() { tlm::tlm_generic_payload t; sc_time d; out->b_transport(t, d); tap.write(asked->ask()); plain->poke(); }
      SC_CTOR(Inner) { SC_THREAD(run); }
    };
    SC_MODULE(Outer) { Inner inner{"inner"}; tlm::tlm_initiator_socket<> out; SC_CTOR(Outer) { inner.out(out); } };
    int sc_main(int, char*[]) {
      Outer outer("outer"); Target target("target"); Log log("log"); Plain plain("plain");
      outer.out(target.in); outer.inner.tap(log); outer.inner.plain(plain); outer.inner.asked(target.offered);
      sc_start();
      return 0;
    }`);
  expect(await targets("out->^b_transport")).toEqual(starting("serve("));
  expect(await targets("tap.^write")).toEqual(starting("write(const int& seen"));
  expect(await targets("asked->^ask")).toEqual(starting("ask() override"));
  expect(await targets("plain->^poke")).toEqual(starting("poke() {}"));
});

test("a wait leads to the notifiers of its event, and to nothing else", async () => {
  const { targets, hover } = await editorOn(fixture("editor/navigation"));
  for (const place of ["wait(^go)", "^wait(go)"]) expect(await targets(place)).toEqual(starting("go.notify"));
  expect(await targets("wait(^a | b)")).toEqual(starting("e.notify"));
  expect(await targets("wait(a | ^b)")).toEqual(starting("b.notify"));
  expect(await targets("^wait(a | b)")).toEqual(starting("b.notify", "e.notify"));
  expect(await targets("SC_NS), ^never")).toEqual([]);
  expect(await targets("wait(^q.default")).toEqual(starting("q.notify"));
  expect(await hover("wait(^go)")).toBe(
    "**p.go**\n\n- Notified by `p.run`\n- Cancelled by `p.run`\n- Awaited by `p.w1`, `p.m2`",
  );

  // The library serves this call, so it leads to the channel and to its other end.
  expect(await targets("fi.^read")).toEqual([expect.stringContaining("fifo(4)"), "fo.write(i);"]);
  expect(await hover("^fi.read")).toBe("**fifo**\n\n- `write` called by `p.run`\n- `read` called by `c.run`");
  expect(await hover("^raw->")).toMatch(/^\*\*data\*\*\n\n- Driven by `p.run`\n- Read by /);
  expect(await hover("^wait();")).toMatch(/^\*\*clk\*\*\n\n- Awaited by `p.run`,?$/);
});

test("events of one name, or in one array, are told apart", async () => {
  const { targets } = await editorOn(`#include <systemc.h>
    struct Job { sc_event done; };
    struct Task { sc_event done; };
    SC_MODULE(Top) {
      Job* job = nullptr;
      Task* task = nullptr;
      sc_event slots[3], other;
      int turn = 0;
      sc_event& spare() { return other; }
      void ask() { job = new Job; task = new Task; wait(job->done); wait(task->done); wait(slots[2]); wait(spare() | task->done); }
      void answer() {
        wait(1, SC_NS); job->done.notify();
        wait(1, SC_NS); task->done.notify();
        wait(1, SC_NS); slots[turn += 2].notify();
        wait(1, SC_NS); other.notify();
      }
      SC_CTOR(Top) { SC_THREAD(ask); SC_THREAD(answer); }
    };
    int sc_main(int, char*[]) { Top top("top"); sc_start(); return 0; }`);
  expect(await targets("^wait(job")).toEqual(starting("job->done.notify"));
  expect(await targets("wait(task->^done")).toEqual(starting("task->done.notify"));
  expect(await targets("wait(^slots")).toEqual(starting("slots[turn"));
  expect(await targets("wait(^spare")).toEqual(starting("other.notify"));
});

test("a hover does not say that a reader writes, although both go through one function", async () => {
  const editor = await editorOn(fixture("conditions/through-a-socket"));
  expect(await editor.hover("char ^mem[")).toBe("**memory.mem**\n\n- Written by `dma.run`\n- Read by `cpu.run`");
  await editor.replace(FILE, "t.set_write()", "t.set_read()");
  await editor.settled();
  expect(await editor.hover("char ^mem[")).toMatch(
    /^\*\*memory.mem\*\*\n\n- Written at, where no process was seen to come\n- Read by `\w+.run`, `\w+.run`$/,
  );
});

test("names that the user makes up stay text in a hover", async () => {
  const editor = await editorOn(`#include <systemc.h>
    SC_MODULE(M) { sc_event go; void run() { wait(go); } SC_CTOR(M) { SC_THREAD(run); } };
    int sc_main(int, char*[]) { M m("[x](command:y)\`<b>"); sc_start(); return 0; }`);
  const { value } = (await editor.request("textDocument/hover", editor.at(FILE, "go);"))).contents;
  expect(value).toContain("**\\[x\\](command\\:y)\\`\\<b\\>.go**");
  expect(value).toContain("`` [x](command:y)`<b>.run ``");
});

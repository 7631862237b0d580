// The tree and the block diagram, from the source to the page.
import { expect, test } from "vitest";
import { schematicOf } from "../src/design/buses";
import { diagramSheet } from "../src/design/diagram";
import { netlistOf, stacksIn } from "../src/design/netlist";
import type { ShownDesign } from "../src/design/shown-design";
import { sheetFile, sheetPage } from "../src/drawing/sheet";
import { BINDINGS, layOut, shownDesign } from "./designs";

/** Each bus as `style: sources > sinks`. */
function wiresOf({ hierarchy }: ShownDesign, module?: string, hasStacks = false): string[] {
  const { buses } = schematicOf(netlistOf(hierarchy, module, hasStacks ? stacksIn(hierarchy, module) : []), true);
  return buses.map(({ style, pins }) => {
    const side = (isSource: boolean) =>
      pins
        .filter((pin) => pin.isSource === isSource)
        .map(({ block, label }) => [block.label, label].filter(Boolean).join("."));
    return `${style}: ${side(true).join(", ")} > ${side(false).join(", ")}`.replace(/ +/g, " ").trim();
  });
}

test("a design is shown as its author wrote it", async () => {
  const { editor, listed, design, rowsOf, lineOf } = await shownDesign(BINDINGS);
  expect(listed.documents).toEqual([editor.uri("model.cpp")]);
  expect(rowsOf().slice(-6)).toEqual([
    '<sink>&"\x01 Sink',
    "clock sc_clock",
    "reset sc_signal<bool>",
    "word sc_signal<sc_uint<8>>",
    "wires[0] sc_signal<bool>",
    "wires[1] sc_signal<bool>",
  ]);
  expect(rowsOf("stage")).toEqual([
    "clk sc_in<bool> ← clock",
    "rst sc_in<bool> ← reset",
    "in sc_port<sc_signal_in_if<sc_uint<8>>> ← word",
    "flags[0] sc_out<bool> → wires[0]",
    "flags[1] sc_out<bool> → wires[1]",
    "log sc_port<sc_fifo_out_if<int>> → queue.store",
    "held sc_signal<int, SC_MANY_WRITERS>",
    "step SC_CTHREAD on clk.pos()",
    "show SC_METHOD on held",
    "later spawned thread",
  ]);
  expect(rowsOf("dma")).toEqual([
    "data simple_initiator_socket<Cpu> → router.in",
    "trace tlm_analysis_port<int> → monitor",
    "fetch SC_THREAD on started",
  ]);
  expect(rowsOf('<sink>&"\x01').at(-1)).toBe('counters["lost"] sc_signal<int>');
  expect(rowsOf("router")[0]).toBe("in multi_passthrough_target_socket<Router> ← dma.data, cluster.core.data");
  expect(rowsOf("ram")).toEqual(["left tlm_target_socket<> ← debugger.data", "right tlm_target_socket<> ← router.out"]);
  expect(rowsOf("queue").slice(0, 2)).toEqual([
    "put sc_export<sc_fifo_out_if<int>> → store",
    "get sc_export<sc_fifo_in_if<int>> ← store",
  ]);
  expect(["dma", "ram", "cluster.core", "stage.step", "stage.thread_p_0"].map(lineOf)).toEqual([
    'Cpu dma("dma");',
    'auto* ram = new Ram("ram");',
    'std::unique_ptr<Cpu> cpu = std::make_unique<Cpu>("core");',
    "void step() {",
    "void later() {}",
  ]);

  expect(wiresOf(design).sort()).toEqual([
    "clock: > stage.clk",
    "loose: > stage.in",
    "reset: > stage.rst",
    "unbound: debugger.trace >",
    "wired: cluster.out, dma.data > router.in",
    "wired: debugger.data > ram.left",
    "wired: dma.trace > monitor",
    'wired: queue.get > <sink>&"\x01.entries',
    "wired: router.out > ram.right",
    'wired: stage.flags[0], flags[1] > <sink>&"\x01.seen[0], seen[1]',
    "wired: stage.log > queue.put",
  ]);
  expect(wiresOf(design, "queue")).toEqual(["wired: put > store", "wired: store > get"]);
  expect(wiresOf(design, "cluster")).toContain("wired: core.data > out");
  expect(wiresOf(design, "stage")).toEqual(
    expect.arrayContaining(["clock: > step", "wired: in > step", "wired: step > show", "wired: step > log"]),
  );

  const sheet = await diagramSheet(design, {}, layOut);
  for (const text of [sheetPage(sheet, "diagram").source, sheetFile(sheet, ".body { fill: var(--paper); }")]) {
    expect(text).toContain("&#60;sink&#62;&#38;&#34;");
    expect(text).not.toMatch(/<sink|NaN|undefined|var\(/);
  }
  expect(sheetFile(sheet, "")).not.toContain("\x01");
});

const CELL = `#include <systemc.h>
SC_MODULE(Cell) {
  sc_in<bool> clk, off;
  sc_in<int> in;
  sc_out<int> out;
  void copy() { out = off ? 0 : in; }
  SC_CTOR(Cell) { SC_METHOD(copy); sensitive << clk.pos(); }
};
`;

test("like instances can be drawn as a stack, and a bit that reaches them all as a reset", async () => {
  const { design } = await shownDesign(`${CELL}int sc_main(int, char*[]) {
    sc_clock clk;
    sc_signal<bool> off;
    sc_vector<Cell> cell("cell", 50);
    sc_vector<sc_signal<int>> link("link", 51);
    for (int i = 0; i < 50; i++) { cell[i].clk(clk); cell[i].off(off); cell[i].in(link[i]); cell[i].out(link[i + 1]); }
    sc_start(1, SC_NS);
    return 0;
  }`);
  expect(wiresOf(design, undefined, true)).toEqual(
    expect.arrayContaining(["wired: cell[0] … ×50.out > cell[0] … ×50.in", "reset: > cell[0] … ×50.off"]),
  );
  const blocksOf = async (choice) =>
    (await diagramSheet(design, choice, layOut)).items.filter(({ classes }) => classes.includes("module"));
  expect(await blocksOf({})).toHaveLength(1);
  expect(await blocksOf({ hasStacks: false })).toHaveLength(50);
});

test("modules that were checked alone or not built are marked, and nothing of ours is shown around them", async () => {
  const { design, rowsOf } = await shownDesign(`${CELL}#include <tlm_utils/simple_target_socket.h>
    namespace other {
      struct Cell : sc_module {
        tlm_utils::simple_target_socket<Cell> socket;
        void serve(tlm::tlm_generic_payload&, sc_time&) {}
        Cell(sc_module_name, sc_signal<int>& given) { socket.register_b_transport(this, &Cell::serve); }
      };
    }
    SC_MODULE(Broken) {
      void run() {}
      SC_CTOR(Broken) { SC_THREAD(run); throw 1; }
    };`);
  expect(design.hierarchy.note).toMatch(/no sc_main/);
  expect(rowsOf().sort()).toEqual(["Broken Broken not built", "Cell Cell checked alone", "Cell Cell checked alone"]);
  expect(design.byName.size).toBe(design.hierarchy.entries.length);
  const cells = design.childrenOf(undefined).filter(({ label }) => label === "Cell");
  expect(cells.flatMap(({ name }) => rowsOf(name)).sort()).toEqual([
    "clk sc_in<bool> left open",
    "copy SC_METHOD on clk.pos()",
    "in sc_in<int> left open",
    "off sc_in<bool> left open",
    "out sc_out<int> left open",
    "socket simple_target_socket<Cell> left open",
  ]);
  expect(cells.flatMap(({ name }) => wiresOf(design, name))).toContain("wired: off, in > copy");
});

test("where sc_main stops, the tree says why and has what was built", async () => {
  const { design, rowsOf, lineOf } = await shownDesign(`${CELL}int sc_main(int, char*[]) {
    sc_clock clk;
    Cell cell("cell");
    cell.clk(clk);
    sc_start();
    return 0;
  }`);
  expect(design.hierarchy.note).toMatch(/^sc_main.*E109/);
  expect(rowsOf()).toEqual(["cell Cell", "clk sc_clock"]);
  expect(lineOf("cell")).toBe('Cell cell("cell");');
  expect(rowsOf("cell").slice(0, 2)).toEqual(["clk sc_in<bool> ← clk", "off sc_in<bool> unbound"]);
});

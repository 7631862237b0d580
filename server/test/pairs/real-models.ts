// Models in the style of production code, and how to compile the condition of each of their races back into them.
import { readFileSync } from "node:fs";
import { shownCondition, type RaceDetails } from "../../src/diagnostics/rules/finding";
import { spanOf } from "../../src/frontend/syntax/ast";
import { check } from "../pipeline/check";
import { analyse } from "./designs";

export interface Model {
  readonly file: string;
  /** One for each race, where only one way to write it will do. */
  readonly conditions?: readonly string[];
  /** The modules whose methods `a` and `b` are tested, though nothing comes of their order. */
  readonly pairsIn?: readonly string[];
  /** An `sc_main` for a module that is checked alone. */
  readonly bench?: string;
  /** For running it. `CONDITION` stands for a condition that is about a call, or a local that the run sets. */
  readonly edits?: readonly (readonly [string, string])[];
  readonly globals?: string;
  /** Statements after both have run, for a condition about each two calls. */
  readonly afterwards?: string;
  /** The processes of the bench that play those of the race, the one whose calls the condition is about first. */
  readonly players?: readonly [string, string];
}

const clocked = (module: string, signals: string, stir: string) => `int sc_main(int, char*[]) {
  sc_clock clk("clk", 10, SC_NS); ${signals} ${module} d.clk(clk);
  for (int i = 0; i < 100; ++i) { ${stir} sc_start(10, SC_NS); }
  return 0;
}`;

const cpu = (address: string) => `struct Cpu : sc_module {
  tlm_utils::simple_initiator_socket<Cpu> socket{"socket"};
  SC_CTOR(Cpu) { SC_THREAD(run); }
  void run() {
    for (uint32_t v{}; v < 60; v++) {
      tlm::tlm_generic_payload t; sc_time delay;
      t.set_write(); t.set_address(${address}); t.set_data_length(4); t.set_data_ptr((unsigned char*)&v);
      socket->b_transport(t, delay);
      wait(sc_time(160 * (v + 1), SC_NS) - sc_time_stamp());
    }
  }
};`;

export const MODELS: readonly Model[] = [
  {
    file: "conditions/containers",
    pairsIn: ["deque", "queue", "vector", "alias", "map", "hashed", "set", "unique", "shared"],
  },
  { file: "conditions/fifo-template" },
  { file: "conditions/interrupt-vectors" },
  { file: "conditions/router-deque" },
  { file: "conditions/scoreboard", conditions: ["!before.valid.read() || !after.valid.read()"] },
  { file: "conditions/three-on-one-balance" },
  { file: "conditions/through-a-socket" },
  { file: "conditions/exit-on-the-edge-of-an-error", conditions: ["n != 2"] },
  { file: "conditions/one-struct-two-races", conditions: ["false", "false"] },
  { file: "conditions/fixed-point", conditions: ["false"] },
  { file: "conditions/agc-fixed", conditions: ["hold.read() || !(gain < 2)"] },
  { file: "conditions/shared-packets", conditions: ["!rx.empty() && rx.size() != 2"] },
  { file: "conditions/list-as-a-fifo", conditions: ["!q.empty()"] },
  { file: "conditions/outstanding-misses", conditions: ["miss != fill"] },
  { file: "conditions/mailbox", conditions: ["!mailbox.words.empty()"] },
  { file: "conditions/two-masters-bus" },
  { file: "conditions/ring" },
  { file: "conditions/watchdog" },
  { file: "conditions/depth-from-a-compiled-library", edits: [["const char* key);", "const char*) { return 1; }"]] },
  {
    file: "conditions/write-one-to-clear",
    edits: [
      ["status &= ~v;", "note(CONDITION); status &= ~v;"],
      ["++raised;\n    update.notify(SC_ZERO_TIME);", "++raised;\n    update.notify(raised % 4 ? 0 : 100, SC_NS);"],
      ["Pit::OVERFLOW_BIT | Pit::OVERRUN_BIT", "served % 5 ? 3 : 0"],
    ],
    players: ["pit.fec_0", "pit.on_expire"],
  },
  {
    file: "conditions/behind-an-undefined-call",
    conditions: ["addr != 0x40001000"],
    edits: [
      ["const char* elf);", "const char*) { return nullptr; }"],
      ["store_data);", "store_data) { *store_addr = 0x40001000 + (rand() & 16); return ++*store_data; }"],
      [
        "if (iss_step(iss, &addr, &data) &&",
        "int stored = iss_step(iss, &addr, &data); note(CONDITION); if (stored &&",
      ],
    ],
  },
  {
    file: "conditions/dmi-ticket-after-boot",
    conditions: ["hart0_a >= hart1_a + 4 || hart1_a >= hart0_a + 4"],
    globals: "std::vector<uint64_t> used[2];",
    edits: [["std::memcpy(", "if (probing) used[id].push_back(a); std::memcpy("]],
    afterwards: "for (auto hart0_a : used[0]) for (auto hart1_a : used[1]) note(CONDITION);",
    players: ["hart0.run", "hart1.run"],
  },
  {
    file: "conditions/payload-reference-count",
    conditions: ["t_t != m_t || t_t->get_ref_count() > 1"],
    globals: "tlm::tlm_generic_payload *t_t, *m_t;",
    edits: [
      ["= posted.read()", "= t_t = posted.read()"],
      ["= pool.get()", "= m_t = pool.get()"],
    ],
  },
  {
    file: "conditions/two-cores-after-boot",
    globals: "int a_pc, b_pc;",
    edits: [["wait(10, SC_NS);", "(id == 1 ? a_pc : b_pc) = pc; wait(10, SC_NS);"]],
  },
  {
    file: "alone/timer-mode-never-written",
    edits: [
      ["Timer::CTRL, Timer::EN)", "Timer::CTRL, Timer::EN | Timer::CAP_EN)"],
      ['timer("timer")', 'timer("Timer")'],
    ],
  },
  {
    file: "alone/configuration-behind-a-pointer",
    bench: clocked(
      `Dma d("Dma", new DmaConfig{1, 1}); d.start(go); d.abort_req(stop); d.channel(channel); d.length(length); d.moved(moved); d.busy(busy);`,
      "sc_signal<bool> go, stop, busy; sc_signal<uint32_t> channel, length, moved;",
      "go = rand() & 16; stop = rand() & 16; channel = rand() % 2; length = rand() % 3;",
    ),
  },
  {
    file: "alone/constructor-asserts-on-its-arguments",
    bench: clocked(
      `Intc d("Intc", 8, 1); d.claim(claim); d.irq(irq); d.irq_id(id); d.sources.bind(lines);`,
      `sc_signal<bool> claim, irq; sc_signal<uint32_t> id; sc_vector<sc_signal<bool>> lines("lines", 8);`,
      "claim = rand() & 16; for (int k = 0; k < 8; k++) lines[k] = (rand() % 8 == 0) != (k >= 4);",
    ),
  },
  {
    file: "alone/uart-with-no-initiator",
    bench: `${cpu("8")} int sc_main(int, char*[]) {
      Uart uart("Uart"); Cpu cpu("cpu"); sc_signal<unsigned> txd; uart.txd(txd); cpu.socket.bind(uart.socket);
      sc_start(1, SC_US); return 0;
    }`,
    edits: [["uint32_t v = 0;", "note(CONDITION); uint32_t v = 0;"]],
    players: ["cpu.run", "Uart.transmit"],
  },
  {
    file: "alone/interconnect-with-no-initiator",
    bench: `${cpu("rand() % 4 << 28")} struct Memory : sc_module {
      tlm_utils::simple_target_socket<Memory> socket{"socket"};
      SC_CTOR(Memory) { socket.register_b_transport(this, &Memory::serve); }
      void serve(tlm::tlm_generic_payload&, sc_time&) {}
    };
    int sc_main(int, char*[]) {
      Interconnect bus("bus"); Cpu a("a"), b("b"); Memory m("m"), n("n");
      a.socket.bind(bus.from_masters); b.socket.bind(bus.from_masters); bus.to_slaves.bind(m.socket); bus.to_slaves.bind(n.socket);
      sc_start(); return 0;
    }`,
    globals: "tlm::tlm_generic_payload one_t, other_t;",
    edits: [
      ["const unsigned slave", "if (probing) (master ? other_t : one_t).set_address(address); const unsigned slave"],
      ["std::vector<Outstanding>", "std::list<Outstanding>"],
    ],
    afterwards: "note(CONDITION);",
    players: ["a.run", "b.run"],
  },
];

export const sourceOf = ({ file }: Model): string => readFileSync(`test-fixtures/${file}.cpp`, "utf8");

/** As a race of the two would show it. */
async function pairsOf(model: Model, modules: readonly string[]): Promise<RaceDetails[]> {
  const { pairs } = await analyse(sourceOf(model));
  return modules.map((module) => {
    const [pair] = pairs.betweenProcesses(`${module}.a`, `${module}.b`);
    const processes = pair.segments.map(({ process: { name, kind, definition } }) => ({
      name,
      kind,
      definition: spanOf(definition!.name!),
    }));
    return { processes, variables: [module], ...shownCondition(pairs.condition(pair)) } as RaceDetails;
  });
}

export async function racesOf(model: Model): Promise<RaceDetails[]> {
  if (model.pairsIn) return pairsOf(model, model.pairsIn);
  const findings = await check(sourceOf(model), { withFixes: false });
  return findings.flatMap(({ race }) => race ?? []);
}

/** On the first line, so that the others keep their numbers. */
const PRELUDE = "bool probing = false, held = true; void note(bool holds) { if (probing && !holds) held = false; }";
const INCLUDES = "#include <functional>\n#include <vector>\n#include <tlm>\n";
export const LINES_IN_FRONT = 4;

const moduleOf = (process: string): string => process.slice(0, process.lastIndexOf("."));

/** Puts a function `holds` where the names of a condition about the state are in scope: in their module, or in `sc_main`. */
function withProbe(source: string, { processes: [a, b], commutesWhen }: RaceDetails, place: number): string {
  if (moduleOf(a.name) !== moduleOf(b.name)) {
    const start = source.indexOf("sc_start(", source.indexOf("sc_main("));
    const at = Math.max(source.lastIndexOf(";", start), source.lastIndexOf("\n", start)) + 1;
    const probe = `holds = [&] { return bool(${commutesWhen}); };`;
    return `std::function<bool()> holds; ${source.slice(0, at)}${probe}${source.slice(at)}`;
  }
  const at = source.lastIndexOf("void", place);
  const probe = `bool probed = (std::string(this->name()) == "${moduleOf(a.name)}" && (holds = [this] { return bool(${commutesWhen}); }));`;
  return `std::function<bool()> holds; ${source.slice(0, at)}${probe} ${source.slice(at)}`;
}

/** The model with the functions `before` and `after`. Run between them, the two processes keep the condition if `after` says so. */
export function instrumented(model: Model, race: RaceDetails): string {
  const { bench = "", globals = "", afterwards = "" } = model;
  const isOfState =
    race.where === undefined || ![afterwards, ...(model.edits ?? []).flat()].join().includes("CONDITION");
  const condition = isOfState ? "true" : race.commutesWhen!;
  let source = sourceOf(model);
  if (isOfState) source = withProbe(source + bench, race, race.processes[0].definition.start);
  else source += bench;
  for (const [from, to] of model.edits ?? []) {
    if (!source.includes(from)) throw new Error(`${model.file} has no '${from}'`);
    source = source.replaceAll(from, () => to.replace("CONDITION", condition));
  }
  const [first, rest] = [source.slice(0, source.indexOf("\n")), source.slice(source.indexOf("\n"))];
  const fixedPoint = source.includes("SC_INCLUDE_FX") ? "#define SC_INCLUDE_FX\n" : "\n";
  return `${fixedPoint}${INCLUDES}${PRELUDE} ${globals} ${first}${rest}
    void before() { probing = true; ${isOfState ? "note(holds());" : ""} }
    bool after() { ${afterwards.replace("CONDITION", condition)} return held; }\n`;
}

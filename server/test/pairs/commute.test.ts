// Each printed condition is compiled into its model. In random states it must hold just where running both orders gives
// one state, and just where the condition that the model was labelled with holds.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Design } from "../../src/kernel/elaboration/design";
import { completeObject } from "../../src/kernel/elaboration/objects";
import type { DataType } from "../../src/ir/data-type";
import { membersOf } from "../../src/ir/layout";
import { valueRanges } from "../../src/execution/symbolic/library-types";
import { TermTable } from "../../src/execution/symbolic/terms/term";
import { analyse, moduleWith, namesOf } from "./designs";

const PUTS = "(tx == S_HEADER || tx == S_PAYLOAD || tx == S_CHECK)";
const TAKES = "(rx == R_HEADER || rx == R_PAYLOAD || rx == R_CHECK)";
const FLIPS = "(request ? !timeout && silence >= PATIENCE : timeout)";
const STALLED = `(tx == S_AWAIT_GRANT && !grant || (tx == S_AWAIT_HEADER || tx == S_AWAIT_PAYLOAD) && valid
  || tx == S_AWAIT_VERDICT && verdict == PENDING)`;
const reads = (port: number) => `cs${port} && oe${port} && !we${port}`;
const writes = (port: number) => `cs${port} && we${port}`;
const SAME = "addr0.read() == addr1.read()";

/** The class, the values of its numbers, the count of states to try, and each pair's condition where it has a short one. */
const MODELS: Record<string, [string, number[], number, Record<string, string | undefined>]> = {
  pressure: ["Boiler", [-1, 0, 7, 8, 9, 10, 11, 12], 100, { "guard increment": "pressure != 9 && pressure != 10" }],
  arbiter: [
    "Arbiter",
    [0, 1, 2, 3],
    600,
    {
      "client1 client2": "locked",
      "client1 server": "state != END && (state != IDLE || locked || op == 1)",
      "client2 server": "state != END && (state != IDLE || locked || op == 2)",
    },
  ],
  "state-machines": [
    "Link",
    [0, 1, 2, 3, 4, 0xa5],
    15_000,
    {
      "receiver sender": undefined,
      "sender watchdog": `!(tx == S_REQUEST && !request || request && (${PUTS} || tx == S_RELEASE) || ${STALLED} && ${FLIPS})`,
      "receiver watchdog": `!(request && (rx == R_GRANT || ${TAKES} && (valid || ${FLIPS})))`,
    },
  ],
  "dual-port-ram": [
    "Ram",
    [0, 1],
    3000,
    {
      "rd0 wr0": "true",
      "rd1 wr1": "true",
      "rd0 wr1": `!(${reads(0)} && ${writes(1)} && ${SAME} && mem[addr0.read()] != din1)`,
      "rd1 wr0": `!(${reads(1)} && ${writes(0)} && ${SAME} && mem[addr0.read()] != din0)`,
      "wr0 wr1": `!(${writes(0)} && ${writes(1)} && ${SAME} && din0.read() != din1.read())`,
    },
  ],
  "register-file": [
    "RegisterFile",
    [0, 1, 2],
    2000,
    {
      "clear write_back": "true",
      "clear fetch": "true",
      "fetch write_back":
        "!(!reset && we && re && dest.read() == src.read() && dest.read() != 0 && regs[src.read()] != result)",
    },
  ],
};

/** The numbers that make up the state of a module and of all signals. Of an array, the elements that an index can reach. */
function placesOf({ simulation }: Design, module: { type: DataType; start: number }, numbers: number[]) {
  const within = (
    type: DataType,
    address: number,
    name: string,
  ): { address: number; size: number; name: string; values: number[] }[] => {
    if (type.kind === "array")
      return numbers.flatMap((i) => within(type.element, address + i * type.element.size, name));
    if (type.kind !== "scalar") return [];
    const values = type.scalar === "bool" ? [0, 1] : (type.enumerators?.map(({ value }) => Number(value)) ?? numbers);
    return [{ address, size: type.size, name, values }];
  };
  const members = module.type.kind === "record" ? membersOf(module.type).filter(({ owner }) => !owner.library) : [];
  const signals = simulation.signals.all.flatMap(({ type, current, next }) =>
    [current, next].flatMap((start) =>
      type.kind === "scalar"
        ? within(type, start, "")
        : [{ address: start + valueRanges(type)[0][0], size: 4, name: "", values: numbers }],
    ),
  );
  return [...members.flatMap(({ field, offset }) => within(field.type, module.start + offset, field.name)), ...signals];
}

test.each(Object.entries(MODELS))(
  "the conditions of %s are exact",
  async (model, [className, numbers, samples, labels]) => {
    const source = readFileSync(`test-fixtures/commute/${model}.cpp`, "utf8");
    const first = (await analyse(source)).pairs;
    const conditions = first.all().map((pair) => ({ names: namesOf(pair), ...first.condition(pair) }));
    expect(conditions.map(({ names }) => names).sort()).toEqual(Object.keys(labels).sort());
    expect(conditions.filter(({ exact }) => !exact)).toEqual([]);

    const probes = conditions.map(
      ({ names, text }, i) => `
    struct Probe${i} : ${className} { int both() { return bool(${text}) + 2 * bool(${labels[names] ?? text}); } };
    int probe${i}(${className}* module) { return static_cast<Probe${i}*>(module)->both(); }`,
    );
    const { design, pairs } = await analyse(source + probes.join(""));
    const { machine, program, simulation } = design;
    const module = simulation.hierarchy.modules
      .map((each) => completeObject(design, each)!)
      .find(({ type }) => type.name === className)!;
    const places = placesOf(design, module, numbers);
    const set = (state: number[]) =>
      places.forEach(({ address, size }, i) => machine.memory.store(size === 1 ? "u8" : "i32", address, state[i]));
    const after = (state: number[], order: string[]) => {
      set(state);
      for (const { entry, argument } of order.map((name) =>
        simulation.processes.find((each) => each.basename === name)!,
      )) {
        machine.evaluate(entry, [argument]);
      }
      return places.map(({ address, size }) => machine.memory.load(size === 1 ? "u8" : "i32", address)).join();
    };

    const table = new TermTable();
    const read = (address: number, size: number) =>
      table.constant(pairs.analysed.design.objects.read(address, size), size * 8);
    const states = fc.sample(fc.tuple(...places.map(({ values }) => fc.constantFrom(...values))), {
      seed: 1,
      numRuns: samples,
      unbiased: true,
    });
    for (const [i, { names, text }] of conditions.entries()) {
      const condition = pairs.condition(pairs.all()[i]);
      const clashes = new Set<string>();
      const wrong = states.filter((state) => {
        const commutes = after(state, names.split(" ")) === after(state, names.split(" ").reverse());
        if (!commutes) clashes.add(state.filter((_, at) => ["tx", "rx"].includes(places[at].name)).join());
        set(state);
        const { value } = machine.evaluate(program.findFunction(`probe${i}`)!, [module.start]) as { value: number };
        return (
          value !== (commutes ? 3 : 0) ||
          condition.over(table, read, (width) => table.opaque("unknown", width, [])) !== table.truth(commutes)
        );
      });
      expect(wrong.slice(0, 1), `${names}: ${text}`).toEqual([]);
      expect(clashes.size > 0, names).toBe(text !== "true");
      if (names === "receiver sender") expect(144 - clashes.size, "pairs of states that always commute").toBe(109);
    }
  },
);

test.each([
  ["pressure", "guard increment", "pressure != PMAX - 1 && pressure != PMAX"],
  ["arbiter", "client1 server", "state != END && (state != IDLE || locked || op == 1)"],
  ["arbiter", "client1 client2", "locked"],
])("in %s, %s commute when %s", async (model, names, text) => {
  const { pairs } = await analyse(readFileSync(`test-fixtures/commute/${model}.cpp`, "utf8"));
  expect(pairs.condition(pairs.all().find((pair) => namesOf(pair) === names)!).text).toBe(text);
});

test("an error that the model's own handler takes is no end, after which anything would commute", async () => {
  const members = `static inline bool failed; int seen = 0;
    static void handle(const sc_report&, const sc_actions&) { failed = true; }
    void a() { SC_REPORT_ERROR("top", "expected"); } void b() { seen += failed; }`;
  const main = "sc_report_handler::set_handler(Top::handle); sc_start();";
  const { pairs } = await analyse(moduleWith(members, "ON_CLOCK(a) ON_CLOCK(b)", main));
  expect(pairs.all().map((pair) => pairs.condition(pair).text)).toEqual(["false"]);
});

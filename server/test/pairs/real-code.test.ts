// The condition that a race shows is compiled into its model, which then runs in a shuffled order. Wherever the two
// processes meet and it holds, both of their orders must leave one state.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareEndStates, EndState, sameState } from "../../src/analysis/explore/end-state";
import { runnableNamed } from "../../src/analysis/explore/schedule";
import { Stepper } from "../../src/analysis/explore/stepper";
import { shownCondition } from "../../src/diagnostics/rules/finding";
import { completeObject } from "../../src/kernel/elaboration/objects";
import { analyse, moduleWith } from "./designs";

const inOne = (module: string, text?: string) => [`${module}.a`, `${module}.b`, text] as const;

/** Two processes, and their condition where only one way to write it will do. */
const MODELS: Record<string, (readonly [string, string, string?])[]> = {
  containers: [
    inOne("deque", "!queue.empty()"),
    inOne("queue"),
    inOne("vector"),
    inOne("alias"),
    inOne("map", "table.count(id) || id != asked"),
    inOne("hashed"),
    inOne("set"),
    inOne("unique"),
    inOne("shared"),
  ],
  "fifo-template": [["d.push", "d.pop"]],
  "interrupt-vectors": [["d.gateway", "d.arbitrate"]],
  "router-deque": [["ring.router_0.cycle", "ring.router_1.cycle"]],
  scoreboard: [["before.run", "after.run", "!before.valid.read() || !after.valid.read()"]],
  "three-on-one-balance": [
    ["account.withdraw", "account.interest", "balance < 60"],
    ["account.withdraw", "account.deposit", "balance < 70 || balance >= 120"],
  ],
  "through-a-socket": [["cpu.run", "dma.run"]],
  "exit-on-the-edge-of-an-error": [["m.a", "m.b", "n != 2"]],
};
const MOST_ACTIVATIONS = 6000;

/** Of the last segment of each, with a function `probe` of that number for it, inserted where its names are in scope. */
function probeOf(source: string, { design, pairs }, [first, second]: readonly (string | undefined)[], index: number) {
  const [a, b] = [first, second].map((name) => pairs.processes.find((each) => each.name === name));
  const segments = [a.segments.at(-1), b.segments.at(-1)];
  const pair = pairs.between(...segments);
  const text = shownCondition(pair ? pairs.condition(pair) : pairs.conditionOfEnding(...segments)).commutesWhen!;
  if (a.module.address !== b.module.address) {
    const at = source.lastIndexOf("\n", source.indexOf("sc_start(")) + 1;
    const before = `#include <functional>\nstd::function<bool()> held${index};\n`;
    const after = `bool probe${index}(void*) { return held${index}(); }\n`;
    return { text, before, at, inserted: `held${index} = [&] { return bool(${text}); };\n`, after };
  }
  const { type } = completeObject(design, design.simulation.hierarchy.find(a.module.name))!;
  const at = source.indexOf(
    `void ${first!.split(".").at(-1)}(`,
    source.search(new RegExp(`[ (]${type.simpleName}\\b`)),
  );
  const after = `bool probe${index}(${type.name}* module) { return module->holds${index}(); }\n`;
  return { text, before: "", at, inserted: `bool holds${index}() { return ${text}; }\n`, after };
}

test.each(Object.entries(MODELS))("the conditions of %s are short, compile, and suffice", async (model, races) => {
  const source = readFileSync(`test-fixtures/conditions/${model}.cpp`, "utf8");
  const analysed = await analyse(source);
  const probes = races.map((race, index) => probeOf(source, analysed, race, index));
  probes.forEach(({ text }, index) => {
    expect(text).toBe(races[index][2] ?? text);
    expect(["true", "false"], races[index][0]).not.toContain(text);
    expect(text.length, text).toBeLessThanOrEqual(100);
  });

  const probed = probes
    .toSorted((a, b) => b.at - a.at)
    .reduce((text, { at, inserted, after }) => text.slice(0, at) + inserted + text.slice(at) + after, source);
  const { design, pairs } = await analyse(probes.map(({ before }) => before).join("") + probed);
  const { simulation, machine, program } = design;
  const stepper = new Stepper(simulation);
  const seen = races.map(() => new Set<string>());
  const isAtLastSegment = (name: string) => {
    const waits = pairs.processes.find((each) => each.name === name)!.segments.at(-1)!.waitSites;
    return runnableNamed(simulation, name)?.waitSiteId === (waits[0]?.id ?? 0);
  };
  let random = 1;
  for (let count = 0; count < MOST_ACTIVATIONS && (simulation.hasRunnable || stepper.advance()); count++) {
    if (!simulation.hasRunnable) continue;
    races.forEach(([first, second], index) => {
      if (!isAtLastSegment(first) || !isAtLastSegment(second)) return;
      const { start } = completeObject(design, runnableNamed(simulation, first)!.parent!)!;
      const outcome = machine.journal.attempt(() => machine.evaluate(program.findFunction(`probe${index}`)!, [start]));
      expect(outcome.kind, probes[index].text).toBe("returned");
      const after = (order: string[]) =>
        machine.journal.attempt((mark) => (stepper.repeat(order), new EndState(simulation, mark)));
      const differences = compareEndStates(after([first, second]), after([second, first]));
      const agree = sameState(differences) && differences.outputs.length === 0;
      seen[index].add(
        `${(outcome as { value: number }).value ? "holds" : "fails"} and they ${agree ? "agree" : "differ"}`,
      );
    });
    const runnable = simulation.processes.filter(({ queued }) => queued);
    random = (random * 48271) % 0x7fffffff;
    simulation.next();
    stepper.step(runnable[random % runnable.length]);
  }
  probes.forEach(({ text }, index) => {
    expect([...seen[index]], text).not.toContain("holds and they differ");
    expect(seen[index].size, text).toBeGreaterThan(0);
    if (model === "containers")
      expect([...seen[index]], text).toEqual(expect.arrayContaining(["holds and they agree", "fails and they differ"]));
  });
});

test("a long condition gives way to a short one, and is kept beside it", async () => {
  const { pairs } = await analyse(readFileSync("test-fixtures/conditions/fifo-template.cpp", "utf8"));
  const { commutesWhen, exact, exactlyWhen } = shownCondition(pairs.condition(pairs.all()[0]));
  expect(exact).toBe(false);
  expect(exactlyWhen!.length).toBeGreaterThan(2 * commutesWhen!.length);
});

test("leaving overflow aside never makes a pair safe", async () => {
  const members = "int n = 1, seen = 0; void a() { if (n > 1500000000) n *= 2; } void b() { seen += n < 0; }";
  const { pairs } = await analyse(moduleWith(members, "ON_CLOCK(a) ON_CLOCK(b)"), { anyState: true });
  expect(pairs.condition(pairs.all()[0]).text).not.toBe("true");
});

test("a process that another kills is involved, though it touches nothing", async () => {
  const members = "sc_process_handle victim; int n = 0; void a() { victim.kill(); } void b() { n++; }";
  const { pairs } = await analyse(
    moduleWith(members, "ON_CLOCK(a) ON_CLOCK(b) victim = sc_get_current_process_handle();"),
  );
  expect(pairs.betweenProcesses("top.a", "top.b").map((pair) => pairs.condition(pair).text)).toEqual(["false"]);
});

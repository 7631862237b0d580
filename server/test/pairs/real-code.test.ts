// The condition that `check` shows with a race is compiled into its model, which then runs in a shuffled order.
// Wherever the two processes meet and it holds, both of their orders must leave one state.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareEndStates, EndState, sameState } from "../../src/analysis/explore/end-state";
import { runnableNamed } from "../../src/analysis/explore/schedule";
import { Stepper } from "../../src/analysis/explore/stepper";
import { shownCondition, type RaceDetails } from "../../src/diagnostics/rules/finding";
import { spanOf } from "../../src/frontend/syntax/ast";
import { elaborate } from "../../src/kernel/elaboration/design";
import { analyse, linkText, moduleWith } from "./designs";
import { instrumented, LINES_IN_FRONT, type Model, MODELS, racesOf, sourceOf } from "./real-models";

const MOST_ACTIVATIONS = 3000;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split("\n").length;

/** Whether the condition held, and whether the orders agreed, in all the meetings of one run. */
async function meetingsOf(model: Model, race: RaceDetails): Promise<Set<string>> {
  const [original, source] = [sourceOf(model), instrumented(model, race)];
  const { simulation, machine, program } = elaborate(await linkText(source))!;
  const stepper = new Stepper(simulation);
  const isOfCalls = model.players && race.where !== undefined;
  const names = isOfCalls ? model.players : race.processes.map(({ name }) => name);
  const isInSegment = (player: string) => {
    const process = runnableNamed(simulation, player);
    const racer = race.processes.find(({ name }) => name === player);
    if (!process || racer?.kind !== "thread") return process !== undefined;
    const { segment, definition } = racer;
    const wait = simulation.waitSite(process);
    if (!wait || segment.start === definition.start) return !wait && segment.start === definition.start;
    return lineAt(source, spanOf(wait.node).start) - LINES_IN_FRONT === lineAt(original, segment.start);
  };
  const call = (name: string) => {
    const outcome = machine.evaluate(program.findFunction(name)!, []);
    expect(outcome.kind, race.commutesWhen).toBe("returned");
    return (outcome as { value: number }).value;
  };
  const seen = new Set<string>();
  let random = 1;
  for (let count = 0; count < MOST_ACTIVATIONS && (simulation.hasRunnable || stepper.advance()); count++) {
    if (!simulation.hasRunnable) continue;
    if (names.every(isInSegment)) {
      const holds = machine.journal.attempt(() => (call("before"), stepper.repeat(names), call("after")));
      const after = (order: readonly string[]) =>
        machine.journal.attempt((mark) => (stepper.repeat(order), new EndState(simulation, mark)));
      const differences = compareEndStates(after(names), after(names.toReversed()));
      const agree = sameState(differences) && differences.outputs.length === 0;
      seen.add(`${holds ? "holds" : "fails"} and they ${agree ? "agree" : "differ"}`);
    }
    const runnable = simulation.processes.filter(({ queued }) => queued);
    random = (random * 48271) % 0x7fffffff;
    simulation.next();
    stepper.step(runnable[random % runnable.length]);
  }
  expect(simulation.processes.flatMap(({ failure }) => failure?.reason ?? [])).toEqual([]);
  return seen;
}

test.each(MODELS)("each race of $file has a condition that compiles and suffices", async (model) => {
  const races = await racesOf(model);
  expect(races.length).toBeGreaterThan(0);
  if (model.conditions) expect(races.map(({ commutesWhen }) => commutesWhen)).toEqual(model.conditions);
  for (const race of races) {
    const { commutesWhen = "false", exact, isPartial } = race;
    expect(commutesWhen === "false" && !exact, race.variables.join()).toBe(false);
    expect(isPartial).toBeFalsy();
    // That one has a case for each of its eight interrupt lines.
    if (!model.file.includes("constructor-asserts")) expect(commutesWhen.length, commutesWhen).toBeLessThanOrEqual(100);
    const seen = [...(await meetingsOf(model, race))];
    expect(seen, commutesWhen).not.toContain("holds and they differ");
    expect(seen.length, commutesWhen).toBeGreaterThan(0);
    if (model.pairsIn)
      expect(seen, commutesWhen).toEqual(expect.arrayContaining(["holds and they agree", "fails and they differ"]));
  }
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

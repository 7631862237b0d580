// The table of intrinsics, held against the headers, the kernel and the exported program's runtime.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { nativeName, refusalOf } from "../../src/export/cpp/intrinsics";
import { Stop } from "../../src/execution/processor";
import { describeScheduler } from "../../src/kernel/state";
import { entryOf, INTRINSICS, isOfKind, mayThrow } from "../../src/model/intrinsics";
import { kernelPrograms, runProgram } from "../kernel/programs";
import { link } from "../semantics/run";
import { bodilessFunctions } from "./headers";

/** The front end answers the first two, the third is only ever asked for its type, and the last is the user's. */
const NEVER_LINKED = ["__builtin_unreachable", "__dl_variadic_arguments", "dl_held_class", "sc_main"];

const declared = (await bodilessFunctions()).filter(
  ({ name, declaration }) => !declaration.tags?.includes("unseen") && !NEVER_LINKED.includes(name),
);

test("the table has just the functions that the headers declare and never define", () => {
  expect([...INTRINSICS].sort()).toEqual([...new Set(declared.map(({ name }) => name))].sort());
});

test("an entry fits its declaration", () => {
  for (const { name, declaration } of declared) {
    const { onEvent, givesText } = entryOf(name);
    if (onEvent) expect(declaration.type.parameters[0].name, name).toBe("event");
    if (givesText) expect(declaration.type.returns.kind, name).toBe("pointer");
  }
});

test("the export's runtime defines each intrinsic that the export neither refuses nor leaves to the host", () => {
  const folder = "server/src/export/cpp/runtime";
  const runtime = readdirSync(folder).map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  const called = INTRINSICS.filter((name) => !refusalOf(name) && !isOfKind(name, "fast path")).map(nativeName);
  const own = called.filter((name) => name !== undefined && !name.startsWith("::"));
  expect(own.filter((name) => !runtime.some((text) => text.includes(` ${name}(`)))).toEqual([]);
});

/** Has each intrinsic note what it does beyond its entry. */
function watchIntrinsics(machine, simulation, surprises: Set<string>) {
  let callBacks = 0;
  const call = machine.call.bind(machine);
  machine.call = (...args) => {
    callBacks++;
    return call(...args);
  };
  for (const [name, work] of machine.linker.intrinsics) {
    const { control, callsBack, writes } = entryOf(name);
    let looksLeft = writes || callsBack ? 0 : 20;
    machine.linker.intrinsics.set(name, (...args) => {
      const stateBefore = looksLeft-- > 0 ? describeScheduler(simulation) : undefined;
      const callBacksBefore = callBacks;
      const result = work(...args);
      const { stop } = machine.processor;
      const isInProcess = machine.thread === simulation.current?.thread;
      if (isInProcess && stop === Stop.suspend && control !== "suspends") surprises.add(`${name} suspends`);
      if (stop === Stop.unwind && !mayThrow(name)) surprises.add(`${name} throws`);
      if (callBacks > callBacksBefore && !callsBack) surprises.add(`${name} calls back`);
      if (stateBefore !== undefined && stateBefore !== describeScheduler(simulation)) surprises.add(`${name} writes`);
      return result;
    });
  }
}

test("on the kernel's programs, no intrinsic does more than its entry says", async () => {
  const surprises = new Set<string>();
  for (const [, source] of kernelPrograms) {
    const prepare = (machine, simulation) => watchIntrinsics(machine, simulation, surprises);
    runProgram(await link([source]), { prepare, seed: 1 });
  }
  expect([...surprises]).toEqual([]);
});

// Runs a function of three 64-bit numbers on the runtime, and on the symbolic executor.
import path from "node:path";
import { installLibc } from "../../src/execution/libc";
import { Machine } from "../../src/execution/machine";
import { canonical } from "../../src/ir/scalars";
import { Diagrams, TRUE } from "../../src/execution/symbolic/conditions/diagram";
import { callBuiltin } from "../../src/execution/symbolic/builtins";
import { type MemoryEnvironment, SymbolicMemory } from "../../src/execution/symbolic/memory";
import { Executor } from "../../src/execution/symbolic/executor";
import { State } from "../../src/execution/symbolic/state";
import type { Environment } from "../../src/execution/symbolic/environment";
import { reportKind } from "../../src/execution/symbolic/library-types";
import { MachineObjects } from "../../src/execution/symbolic/machine-objects";
import { equal } from "../../src/execution/symbolic/terms/comparison";
import { ite } from "../../src/execution/symbolic/terms/logic";
import { evaluateAll } from "../../src/execution/symbolic/terms/rewriting";
import { TermTable, type Term } from "../../src/execution/symbolic/terms/term";
import { link } from "../semantics/run";
import { PRELUDE, type Arguments, type RandomFunction } from "./random-functions";

export async function enginesFor(functions: readonly RandomFunction[]) {
  const file = path.resolve("/project/functions.cpp");
  const program = await link([file], { [file]: PRELUDE + functions.map(({ source }) => source).join("") });
  const machine = new Machine(program, { mode: "plain" });
  installLibc(machine);
  const objects = new MachineObjects(machine);

  function concretely(name: string, args: Arguments): bigint | string {
    const outcome = machine.evaluate(program.findFunction(name)!, args.map(canonical));
    return outcome.kind === "returned" ? BigInt(outcome.value) : JSON.stringify(outcome, ["kind", "reason", "message"]);
  }

  /** One run with unknown arguments. `at` gives what it says of some, or why it stopped for them. */
  function symbolically(name: string) {
    const table = new TermTable();
    const environment: Environment & MemoryEnvironment = {
      program,
      objectAt: (address) => objects.at(address),
      addressOf: (global) => machine.addressOf(global),
      initial({ family: { start, place, dimensions }, address, indices }) {
        const at = (where: number) => table.constant(objects.read(where, place.size), place.size * 8);
        if (address !== undefined) return at(address);
        const elements = Array.from({ length: dimensions[0].length }, (_, i) => at(start + i * dimensions[0].stride));
        return elements.reduce((rest, element, i) => ite(equal(indices[0], table.constant(i, 64)), element, rest));
      },
      call: (request) =>
        reportKind(request.target.tags, undefined)
          ? { kind: "fail", reason: request.target.name }
          : callBuiltin(request, executor.memory, environment),
      undefinedWhen: () => undefined,
    };
    const diagrams = new Diagrams(table, 2_000_000);
    const limits = { steps: 100_000, turns: 128, blockingTurn: 1 };
    const executor = new Executor(
      environment,
      diagrams,
      limits,
      (frames) => new SymbolicMemory(environment, frames, diagrams),
    );
    const variables = ["0", "1", "2"].map((key) => table.variable({ key, width: 64, reading: "unsigned" }));
    const { returned, stopped } = executor.start(
      executor.frames.root("test", program.findFunction(name)!),
      variables,
      new State(TRUE),
    );
    const result: Term = returned?.value ?? table.false;
    const guards = stopped.map(({ state }) => diagrams.toTerm(state.guard));
    const at = (args: Arguments): bigint | string => {
      const [value, ...stops] = evaluateAll([result, ...guards], (unknown) => args[Number(unknown.name)]);
      return stopped[stops.indexOf(1n)]?.reason ?? value!;
    };
    return { variables, result, at };
  }

  return { concretely, symbolically };
}

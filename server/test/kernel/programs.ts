// Runs SystemC programs on our kernel.
import { readdirSync } from "node:fs";
import path from "node:path";
import { simulate } from "../../src/kernel/elaboration/simulate";
import type { Program } from "../../src/ir/ir";
import { FastPath } from "../../src/kernel/fast-path/fast-path";
import { link } from "../semantics/run";

const FOLDER = path.resolve("test-fixtures/kernel/programs");

/** Each with the file that holds what it prints on Accellera's kernel. */
export const kernelPrograms = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".cpp"))
  .map((name) => [name, path.join(FOLDER, name), path.join(FOLDER, name.replace(/cpp$/, "txt"))] as const);

export function linkSource(source: string): Promise<Program> {
  const file = path.resolve("/project/design.cpp");
  return link([file], { [file]: `#include <systemc.h>\n${source}` });
}

export function runProgram(program: Program, options = {}) {
  let output = "";
  const write = (stream: number, text: string) => void (output += stream === 1 ? text : "");
  const result = simulate(program, { host: { write }, ...options })!;
  return { ...result, output };
}

/** Runs as much as it can as WebAssembly, from the first activation on, and says how many that were. */
export function runOnFastPath(program: Program, options = {}) {
  let fastPath: FastPath | undefined;
  const result = runProgram(program, {
    ...options,
    fastPath: (simulation) => (fastPath = new FastPath(simulation, { warmUp: 0, isThrifty: false })),
  });
  if (fastPath!.obstacle) throw fastPath!.obstacle;
  return { ...result, activations: fastPath!.activations, stays: fastPath!.stays };
}

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../cli/command";
import { enginesFor } from "../symbolic/engines";
import { PRELUDE, randomFunctions } from "../symbolic/random-functions";

test("the runtime and the symbolic executor compute what g++ and Accellera's data types do", async () => {
  const functions = randomFunctions(Number(process.env.SEED ?? 2), Number(process.env.RUNS ?? 120));
  const calls = functions.flatMap(({ name, inputs }) =>
    inputs.map((args) => `{${name}, ${args.map((arg) => `${arg}ull`).join()}}`),
  );
  const folder = folderWith({
    "main.cpp": `${PRELUDE}${functions.map(({ source }) => source).join("")}
      const struct { uint64_t (*function)(uint64_t, uint64_t, uint64_t); uint64_t a, b, c; } calls[] = {${calls.join(",\n")}};
      int sc_main(int, char*[]) {
        for (const auto& call : calls) std::cout << call.function(call.a, call.b, call.c) << '\\n';
        return 0;
      }`,
  });
  execFileSync("g++", ["-std=c++17", "-w", "-fwrapv", "main.cpp", "-lsystemc", "-o", "main"], { cwd: folder });
  const printed = execFileSync(join(folder, "main"), { encoding: "latin1", stdio: "pipe" }).trim().split("\n");
  expect(printed).toHaveLength(calls.length);

  const engines = await enginesFor(functions);
  for (const { name, source, inputs } of functions) {
    const { at } = engines.symbolically(name);
    for (const args of inputs) {
      const expected = BigInt(printed.shift()!);
      expect([engines.concretely(name, args), at(args)], `${source} at ${args.join()}`).toEqual([expected, expected]);
    }
  }
});

import { spawnSync } from "node:child_process";
import { totalmem } from "node:os";
import { expect, test } from "vitest";
import { Machine } from "../../src/execution/machine";
import { linkSource } from "../kernel/programs";

// Windows charges a buffer whole, touched or not.
test.runIf(process.platform === "linux")(
  "a process can start another while its models' memories add up to more than the computer has",
  async () => {
    const program = await linkSource("int sc_main(int, char*[]) { return 0; }");
    const machines = [];
    for (let bytes = 0; bytes < 4 * totalmem(); bytes += machines.at(-1)!.memory.end)
      machines.push(new Machine(program, { mode: "plain" }));
    const { error, stdout } = spawnSync(process.execPath, ["--print", `${machines.length} + 1`], { encoding: "utf8" });
    expect(error).toBeUndefined();
    expect(Number(stdout)).toBe(machines.length + 1);
  },
);

// Times `sim` and the exported C++ beside Accellera's kernel, and `verify` beside SPIN on the exported Promela.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { mediansInTurn } from "./medians.mjs";

const fixture = (...parts) => path.resolve("test-fixtures", ...parts);
const ROUNDS = 9;
const MAGIC = 0x5eed1234;
/** SPIN tries only the inputs that it is given, and these two models fail for no other. */
const INPUTS = {
  "token-ring-bug.cpp": Array.from({ length: 16 }, (_, value) => value),
  "token-ring-rare-bug.cpp": [MAGIC, ...[0, 1, 2].map((station) => (MAGIC + station) ^ 0x13579bdf)],
};

export function simulationParts({ command, scratch, row }) {
  function timed([program, ...args], expectedStatus = 0) {
    const started = performance.now();
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: scratch,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (status !== expectedStatus) throw new Error(`${program} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
    return { time: performance.now() - started, stdout };
  }

  function medians(invocations, expected) {
    return mediansInTurn(invocations, ROUNDS, (invocation) => {
      const { time, stdout } = timed(invocation);
      if (stdout !== expected) throw new Error(`${invocation.join(" ")} prints another result.`);
      return time;
    });
  }

  function exportTo(file, ...args) {
    const { time, stdout } = timed([...command, "export", ...args]);
    writeFileSync(path.join(scratch, file), stdout);
    return time;
  }

  return {
    simulation() {
      const times = readdirSync(fixture("speed")).map((name) => {
        const source = fixture("speed", name);
        timed(["g++", "-std=c++17", "-O2", source, "-lsystemc", "-o", "kernel"]);
        exportTo("flat.cc", "--to", "cpp", source);
        timed(["g++", "-std=c++17", "-O2", "flat.cc", "-o", "flat"]);
        const expected = timed(["./kernel"]).stdout;
        const [kernel, flat, sim] = medians([["./kernel"], ["./flat"], [...command, "sim", source]], expected);
        row(`Exported C++, ${name}`, "ms", flat, "Accellera's kernel", kernel);
        row(`\`sim\`, ${name}`, "ms", sim, "Accellera's kernel", kernel);
        return { kernel, flat };
      });
      const mean = (side) => times.reduce((product, each) => product * each[side], 1) ** (1 / times.length);
      row("Exported C++, geometric mean", "ms", mean("flat"), "Accellera's kernel", mean("kernel"));
    },

    spin() {
      for (const name of readdirSync(fixture("verify"))) {
        const source = fixture("verify", name);
        if (!readFileSync(source, "utf8").startsWith("// verdict: unsafe")) continue;
        const options = ["--encoding", "thread-to-atomic-block", "--inputs", (INPUTS[name] ?? [0, 1]).join()];
        const exporting = exportTo("model.pml", "--to", "promela", ...options, source);
        const steps = [
          ["spin", "-a", "model.pml"],
          ["gcc", "-w", "-fwrapv", "-DSAFETY", "pan.c", "-o", "pan"],
          ["./pan"],
        ].map((step) => timed(step));
        if (!steps.at(-1).stdout.includes("assertion violated")) throw new Error(`SPIN finds no failure in ${name}.`);
        const total = steps.reduce((sum, { time }) => sum + time, exporting);
        row(`\`verify\`, ${name}`, "ms", timed([...command, "verify", source], 1).time, "export, gcc and SPIN", total);
      }
    },
  };
}

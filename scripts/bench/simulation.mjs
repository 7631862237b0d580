// Times `sim` and the exported C++ beside Accellera's kernel, and `verify` beside SPIN on the exported Promela.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { mediansInTurn } from "./medians.mjs";

const fixture = (...parts) => path.resolve("test-fixtures", ...parts);
const ROUNDS = 9;
const MAGIC = 0x5eed1234;
/** SPIN tries only the inputs that it is given, and these two models fail for no other. */
const INPUTS = {
  "token-ring-bug.cpp": Array.from({ length: 16 }, (_, value) => value),
  "token-ring-rare-bug.cpp": [MAGIC, ...[0, 1, 2].map((station) => (MAGIC + station) ^ 0x13579bdf)],
};

/** The time is in milliseconds of CPU, on all threads, which a loaded machine distorts least. */
function onCpu(invocation, cwd) {
  const { status, stdout, stderr, error } = spawnSync(
    "bash",
    ["-c", 'TIMEFORMAT="%3U %3S"; time "$@"', "bash", ...invocation],
    {
      cwd,
      env: { ...process.env, LC_NUMERIC: "C" },
      encoding: "utf8",
      maxBuffer: 1 << 28,
      stdio: ["ignore", "pipe", "pipe"],
    },
  );
  if (status !== 0) throw new Error(`${invocation.join(" ")} failed: ${error?.message ?? stderr}`);
  const [user, system] = stderr.trimEnd().split("\n").at(-1).split(" ").map(Number);
  return { time: 1000 * (user + system), stdout };
}

/** Each side has the time of a long run, and that of one which does little but start. */
function simRows(row, name, sim, kernel) {
  row(`\`sim\`, ${name}`, "ms", sim.long, "Accellera's kernel", kernel.long);
  row(`\`sim\`, ${name}, start-up apart`, "ms", sim.long - sim.short, "Accellera's kernel", kernel.long - kernel.short);
}

/** A simulator of the user's, beside the program that they have built from it. */
export function timeSimulator({ command, row }, args) {
  const text = { type: "string" };
  const options = { long: text, short: text, sim: { ...text, default: "" }, rounds: { ...text, default: "5" } };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (
    positionals.length !== 2 ||
    values.long === undefined ||
    values.short === undefined ||
    !(Number(values.rounds) >= 1)
  )
    throw new Error("Usage: simulator FOLDER PROGRAM --long=ARGUMENTS --short=ARGUMENTS [--sim=OPTIONS] [--rounds=N]");
  const [folder, program] = positionals.map((each) => path.resolve(each));
  const words = (line) => line.split(" ").filter(Boolean);
  const invocations = [[...command, "sim", ...words(values.sim), "--"], [program]].flatMap((start) =>
    [values.long, values.short].map((line) => [...start, ...words(line)]),
  );
  const outputs = new Map();
  const [simLong, simShort, long, short] = mediansInTurn(invocations, Number(values.rounds), (invocation) => {
    const { time, stdout } = onCpu(invocation, folder);
    outputs.set(invocation, stdout.split("\n"));
    return time;
  });
  simRows(row, path.basename(folder), { long: simLong, short: simShort }, { long, short });
  // Simulators tend to print their own speed, so a difference is shown and is no failure.
  const printed = new Set(outputs.get(invocations[0]));
  const lacking = outputs.get(invocations[2]).filter((line) => !printed.has(line));
  if (lacking.length > 0)
    console.log(`\nLines that only the program prints: ${lacking.length}\n${lacking.slice(0, 10).join("\n")}`);
}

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

  function exportTo(file, ...args) {
    const { time, stdout } = timed([...command, "export", ...args]);
    writeFileSync(path.join(scratch, file), stdout);
    return time;
  }

  return {
    simulation() {
      const times = readdirSync(fixture("speed")).map((name) => {
        const source = fixture("speed", name);
        const brief = "-DCYCLES=1";
        timed(["g++", "-std=c++17", "-O2", source, "-lsystemc", "-o", "kernel"]);
        timed(["g++", "-std=c++17", "-O2", brief, source, "-lsystemc", "-o", "brief"]);
        exportTo("flat.cc", "--to", "cpp", source);
        timed(["g++", "-std=c++17", "-O2", "flat.cc", "-o", "flat"]);
        const whole = [["./kernel"], ["./flat"], [...command, "sim", source]];
        const started = [["./brief"], [...command, "sim", brief, source]];
        const expected = timed(["./kernel"]).stdout;
        const [kernel, flat, long, kernelShort, short] = mediansInTurn([...whole, ...started], ROUNDS, (invocation) => {
          const { time, stdout } = onCpu(invocation, scratch);
          if (whole.includes(invocation) && stdout !== expected)
            throw new Error(`${invocation.join(" ")} prints another result.`);
          return time;
        });
        row(`Exported C++, ${name}`, "ms", flat, "Accellera's kernel", kernel);
        simRows(row, name, { long, short }, { long: kernel, short: kernelShort });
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

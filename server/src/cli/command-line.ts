// The commands and their options. A command's code is loaded only when it runs.
import { Command, InvalidArgumentError, Option } from "commander";
import { description, version } from "../../../package.json";
import type { CommonOptions, Invocation } from "./invocation";
import type { Shard } from "./shards";
import type { OutputOptions } from "./study-output";
import type { Terminal } from "./terminal";

/** A file under commands/. It is given the options declared here, and returns the exit status. */
interface Implementation {
  run(invocation: Invocation, options: never): number | Promise<number>;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError("It is no whole number.");
  return Number(text);
}

function fraction(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1)) throw new InvalidArgumentError("It must lie between 0 and 1.");
  return Number(text);
}

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^\d{1,9}\/\d{1,9}$/.test(text) ? text.split("/").map(Number) : [];
  if (index < 1 || index > count) throw new InvalidArgumentError("It must be I/N, with I from 1 to N.");
  return { index, count };
}

const SHARD_HELP = "do one of N parts of the work, and print it for merge";

function inputValues(text: string): number[] {
  const values = text.split(",").map((item) => (/^(\d+|0x[\da-f]+)$/i.test(item) ? Number(item) : NaN));
  if (values.every((value) => value < 2 ** 31)) return values;
  throw new InvalidArgumentError("It is no list of whole numbers up to RAND_MAX.");
}

const append = (value: string, earlier: string[] = []) => [...earlier, value];

/** `modelArguments` are those after `--`. */
export function commandLine(terminal: Terminal, modelArguments: readonly string[] | undefined): Command {
  const program = new Command("deltalens")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => terminal.out(text), writeErr: (text) => terminal.error(text) });

  const define = (name: string, summary: string, load: () => Promise<Implementation>, ...formats: string[]) =>
    program
      .command(name)
      .description(summary)
      .argument("[paths...]", "files and folders; by default the sources of deltalens.json, or this folder")
      .option("-I, --include <dir>", "search this folder for headers", append)
      .option("-D, --define <name[=value]>", "define a macro", append)
      .option("-p, --compile-commands <file>", "take the flags from a compile_commands.json")
      .option("--run <name>", "take this run of deltalens.json, or this target of the build")
      .addOption(
        new Option("--format <format>", "the form of the results")
          .choices(["text", "json", ...formats])
          .default("text"),
      )
      .action(async (paths: string[], options: CommonOptions) => {
        const { Invocation } = await import("./invocation");
        const invocation = await Invocation.open(terminal, paths, options, modelArguments);
        try {
          process.exitCode = await (await load()).run(invocation, options as never);
        } finally {
          invocation.solver.close();
        }
      });

  define("init", "draft deltalens.json, and say what is still missing", () => import("./commands/init"));

  define("check", "report races and other faults", () => import("./commands/check"), "sarif")
    .option("--baseline <file>", "report only the findings that are not in this file")
    .option("--write-baseline <file>", "accept the present findings")
    .option("--no-cache", "neither use nor keep the results of earlier checks");

  define(
    "pairs",
    "show when each pair of processes that shares state commutes",
    () => import("./commands/pairs"),
  ).option("--shard <i/n>", SHARD_HELP, shard);

  define("hierarchy", "show the elaborated design", () => import("./commands/hierarchy"), "dot");

  define("sim", "run the model; its own arguments follow --", () => import("./commands/sim"))
    .option("--seed <n>", "shuffle the runnable processes", wholeNumber)
    .option("--random-seed <n>", "draw the random numbers of the smc run with this seed", wholeNumber)
    .addOption(
      new Option("--replay <file>", "follow a witness, or a finding that has one").conflicts(["seed", "randomSeed"]),
    )
    .option("--vcd <file>", "record every signal")
    .addOption(
      new Option("--check-memory", "look for memory faults in the whole run, not only at its start").conflicts(
        "replay",
      ),
    )
    .addOption(
      new Option("--native", "build it with your C++ compiler first").conflicts([
        "seed",
        "randomSeed",
        "replay",
        "vcd",
        "checkMemory",
      ]),
    );

  define("export", "write the design for a compiler, a model checker or Graphviz", () => import("./commands/export"))
    .addOption(
      new Option("--to <target>", "the language").choices(["cpp", "c", "promela", "dot"]).makeOptionMandatory(),
    )
    .addOption(
      new Option("--encoding <name>", "of the processes in Promela (default: thread-to-process)").choices([
        "thread-to-process",
        "thread-to-atomic-block",
        "one-atomic-block",
      ]),
    )
    .option("--inputs <n,...>", "what rand() may return in Promela (default: 0,1)", inputValues);

  define("verify", "prove the assertions for all schedules and inputs", () => import("./commands/verify"))
    .option(
      "--property <name>",
      "also no-deadlock, no-thread-ends, single-write, time-advances, no-race or exclusive=LABEL,LABEL",
      append,
    )
    .option("--loose-timing", "let timed waits end in any order")
    .option("--steps <n>", "the budget of the search (default: 5000000)", wholeNumber);

  define("smc", "estimate how likely properties are, from many runs", () => import("./commands/smc"), "csv")
    .option("--property <property>", "such as 'F<=25ns top.done'; by default those of deltalens.json", append)
    .option("--error <e>", "how far an estimate may be off (default: 0.02)", fraction)
    .option("--confidence <c>", "how sure it is to be within that (default: 0.98)", fraction)
    .addOption(new Option("--runs <n>", "make this many runs").argParser(wholeNumber).conflicts("error"))
    .option("--seed <n>", "decides all that is random (default: 1)", wholeNumber)
    .option("--sample <when>", "'time' (the default), 'delta', or an event")
    .option("--shuffle", "shuffle the runnable processes")
    .option("--sweep <name=values>", "vary a bound or a macro, as in T=10ns..50ns:10ns")
    .option("--plot <file>", "draw the sweep as SVG")
    .option("-j, --jobs <n>", "use this many cores (default: all)", wholeNumber)
    .option("--shard <i/n>", SHARD_HELP, shard)
    .option("--progress", "print progress as lines, also where there is no terminal");

  program
    .command("merge")
    .description("join the shards of smc or pairs")
    .argument("<files...>", "what each shard printed")
    .addOption(
      new Option("--format <format>", "the form of the results").choices(["text", "json", "csv"]).default("text"),
    )
    .option("--plot <file>", "draw the sweep as SVG")
    .action(async (files: string[], options: OutputOptions) => {
      process.exitCode = (await import("./commands/merge")).merge(terminal, files, options);
    });

  define("explore", "run every schedule, and count the distinct outcomes", () => import("./commands/explore"))
    .addOption(
      new Option("--reduction <reduction>", "which schedules to leave out as equivalent")
        .choices(["none", "static", "predicates"])
        .default("predicates"),
    )
    .option("--steps <n>", "give up after so many calls and turns of loops", wholeNumber);

  define("ir", "print the control-flow graphs of the model's functions", () => import("./commands/ir")).option(
    "--function <name>",
    "only those of this name, which may be the library's",
  );

  program
    .command("lsp")
    .description("serve an editor")
    .option("--stdio", "on standard input and output, which is the default")
    // What VS Code's client library adds to the command line.
    .addOption(new Option("--node-ipc").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => {
      const analyser = new (await import("../lsp/analyser")).Analyser();
      (await import("../lsp/server")).serve(analyser);
    });

  return program;
}

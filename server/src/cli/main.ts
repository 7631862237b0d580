// The `deltalens` command: runs what the arguments ask for, and turns a failure into a message and an exit status.
import { CommanderError } from "commander";
import { isMainThread } from "node:worker_threads";
import { commandLine } from "./command-line";
import { EXIT, printable, processTerminal, UsageError } from "./terminal";

const terminal = processTerminal();

function statusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.usage;
  if (error instanceof UsageError) {
    terminal.error(printable(`deltalens: ${error.message}\n`));
    return EXIT.usage;
  }
  terminal.error(printable(`deltalens: internal error: ${error instanceof Error ? error.stack : String(error)}\n`));
  return EXIT.undecided;
}

function main(args: readonly string[]): void {
  const separator = args.indexOf("--");
  commandLine(terminal, separator < 0 ? undefined : args.slice(separator + 1))
    .parseAsync(separator < 0 ? args : args.slice(0, separator), { from: "user" })
    .catch((error: unknown) => (process.exitCode = statusAfter(error)));
}

// The language server starts the command again as its worker.
if (isMainThread) main(process.argv.slice(2));
else void import("../lsp/analysis-thread");

// `deltalens ir`: the control-flow graphs that the engines run.
import type { IrFunction, Program } from "../../ir/ir";
import { printFunction } from "../../ir/printer";
import { jsonDocument } from "../findings-json";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT, printable, UsageError } from "../terminal";

export interface Options extends CommonOptions {
  readonly function?: string;
}

/** Library functions and instances of templates exist only once a body that calls them has been lowered. */
function reachableFunctions(program: Program): IrFunction[] {
  program.userFunctions();
  const functions: IrFunction[] = [];
  for (let fn; (fn = program.functionById(functions.length + 1)); functions.push(fn)) {
    if (fn.intrinsic === undefined) fn.body();
  }
  return functions;
}

function functionsNamed(program: Program, wanted: string): IrFunction[] {
  const matches = ({ name, simpleName, intrinsic }: IrFunction) =>
    intrinsic === undefined && (name === wanted || simpleName === wanted);
  const own = program.userFunctions().filter(matches);
  return own.length > 0 ? own : reachableFunctions(program).filter(matches);
}

export function run(invocation: Invocation, { function: name, format }: Options): number {
  const functions = invocation.designs().flatMap((design) => {
    const program = invocation.program(design);
    return name === undefined ? program.userFunctions() : functionsNamed(program, name);
  });
  if (name !== undefined && functions.length === 0) throw new UsageError(`there is no function '${name}'`);
  const printed = functions.map((fn) => ({ name: fn.name, text: printFunction(fn) }));
  invocation.terminal.out(
    format === "json"
      ? jsonDocument({ functions: printed })
      : printable(printed.map(({ text }) => `${text}\n`).join("\n")),
  );
  return EXIT.clean;
}

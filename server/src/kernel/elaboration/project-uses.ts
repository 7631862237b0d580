// How the project's own code constructs its modules: which instances of templates, and with which numbers.
import type { RecordType } from "../../ir/data-type";
import type { Call, IrFunction, ModuleClass, Program, Value } from "../../ir/ir";
import { callsIn } from "../../ir/visitors";
import type { Assumption } from "../../execution/unknown-values";

export interface Use {
  readonly moduleClass: ModuleClass;
  /** Those that are constants. */
  readonly arguments: readonly Assumption[];
}

/** The code that builds a platform, but not all that a large program can reach. */
const MOST_FUNCTIONS = 400;

const isConstructor = ({ owner, simpleName }: IrFunction): boolean => simpleName === owner?.simpleName;

function numberIn(value: Value | undefined): string | undefined {
  if (value?.op === "convert") return numberIn(value.operand);
  const isNumber = value?.op === "const" && value.type !== "ptr" && Number.isInteger(Number(value.value));
  return isNumber ? String(BigInt(value.value)) : undefined;
}

function argumentsOf({ declaration }: IrFunction, { args }: Call): Assumption[] {
  return (declaration?.type.parameters ?? []).flatMap(({ name }, index) => {
    const result = numberIn(args[index + 1]);
    return name === undefined || result === undefined ? [] : { function: name, caller: "", call: 0, result };
  });
}

/** The first use of each class, in these functions and in the constructors and free functions that they call. */
export function usesIn(program: Program, roots: Iterable<IrFunction>): Map<RecordType, Use> {
  const uses = new Map<RecordType, Use>();
  const functions = new Set(roots);
  for (const caller of functions) {
    for (const call of callsIn(caller.body().blocks)) {
      const target = call.callee.kind === "direct" ? call.callee.target : undefined;
      if (!target || target.library || (target.owner && !isConstructor(target))) continue;
      if (functions.size < MOST_FUNCTIONS) functions.add(target);
      // What we wrote to build a class alone has no declaration, and is no use by the project.
      if (!target.owner || !caller.declaration || uses.has(target.owner)) continue;
      const moduleClass = program.moduleClassOf(target.owner);
      if (moduleClass) uses.set(target.owner, { moduleClass, arguments: argumentsOf(target, call) });
    }
  }
  return uses;
}

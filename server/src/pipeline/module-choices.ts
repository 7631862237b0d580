// Chooses how to build each module class alone: as the project itself does, where it does.
import type { ModuleClass, Program } from "../ir/ir";
import { entryOf } from "../kernel/elaboration/design";
import { type Use, usesIn } from "../kernel/elaboration/project-uses";
import type { ClassPlace } from "./live-design";

const MOST_INSTANCES = 2;

export function choicesOf(program: Program, isWanted: (type: ClassPlace) => boolean): Use[] {
  const classes = program.moduleClasses().filter(({ type }) => isWanted(type));
  const declared = new Set(classes.map(({ type }) => type.declaration));
  const unlisted = program.processHolders().filter((holder) => isWanted(holder) && !declared.has(holder.declaration));
  const madeUp = (moduleClass: ModuleClass): Use => ({ moduleClass, arguments: [] });
  if (unlisted.length === 0 && !classes.some(({ takesArguments }) => takesArguments)) return classes.map(madeUp);
  const roots = [entryOf(program) ?? [], classes.map(({ construct }) => construct)].flat();
  const uses = [...usesIn(program, roots).values()];
  const usesOf = ({ declaration }: ClassPlace) =>
    uses.filter(({ moduleClass }) => moduleClass.type.declaration === declaration).slice(0, MOST_INSTANCES);
  const ofClasses = classes.flatMap((each) => (usesOf(each.type).length > 0 ? usesOf(each.type) : madeUp(each)));
  return [...ofClasses, ...unlisted.flatMap(usesOf)];
}

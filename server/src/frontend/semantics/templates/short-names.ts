// Writes a type as its user would: `sc_signal<bool>`, where a message says `sc_core::sc_signal<bool, 0>`.
import type { ClassEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import { argumentName, typeName } from "../model/type-names";
import { flattened, isType, keyOfAll, receiverOf, type TemplateArg, type Type } from "../model/types";
import { enumeratorValue } from "../names/enums";
import { argumentsFor } from "./class-templates";

/** The fewest that the defaults complete to those of the instance. */
function neededArguments({ template, args = [] }: ClassEntity): readonly TemplateArg[] {
  const all = flattened(args);
  const suffice = (count: number) =>
    template && tentatively(() => keyOfAll(argumentsFor(template, all.slice(0, count)))) === keyOfAll(args);
  let count = all.length;
  while (count > 0 && suffice(count - 1)) count--;
  return all.slice(0, count);
}

function shortArgument(arg: TemplateArg): string {
  if (isType(arg)) return shortTypeName(arg);
  if (arg.kind === "template") return arg.entity.name;
  if (arg.kind !== "value" || arg.type.kind !== "enum") return argumentName(arg);
  return arg.type.entity.enumerators.find((each) => enumeratorValue(each) === arg.value)?.name ?? argumentName(arg);
}

export function shortTypeName(type: Type): string {
  const qualifiers = receiverOf(type).trim();
  const qualified = (name: string) => (qualifiers ? `${qualifiers} ${name}` : name);
  if (type.kind === "pointer") return `${shortTypeName(type.target)}*${receiverOf(type)}`;
  if (type.kind !== "class" && type.kind !== "enum") return typeName(type);
  const name = qualified(type.entity.name || "(unnamed)");
  if (type.kind === "enum" || !type.entity.args) return name;
  return `${name}<${neededArguments(type.entity).map(shortArgument).join(", ")}>`;
}

// Writes types and entities as C++, for messages.
import type { Scope } from "./scope";
import { flattened, receiverOf, type TemplateArg, type Type } from "./types";

function scopePrefix(scope: Scope | undefined): string {
  if (!scope) return "";
  if (scope.classEntity) return `${typeName(scope.classEntity.type)}::`;
  return scopePrefix(scope.parent) + (scope.namespaceName ? `${scope.namespaceName}::` : "");
}

export const qualifiedName = (entity: { name: string; scope: Scope }): string =>
  scopePrefix(entity.scope) + entity.name;

export function argumentName(arg: TemplateArg): string {
  switch (arg.kind) {
    case "value":
      return String(arg.value);
    case "address":
      return "&...";
    case "template":
      return qualifiedName(arg.entity);
    case "pack":
      return arg.elements.map(argumentName).join(", ");
    default:
      return typeName(arg);
  }
}

export const argumentList = (args: readonly TemplateArg[] | undefined): string =>
  args ? `<${flattened(args).map(argumentName).join(", ")}>` : "";

export function typeName(type: Type): string {
  if (type !== type.plain && type.kind !== "array") {
    const words = receiverOf(type);
    return type.kind === "pointer" ? typeName(type.plain) + words : `${words.trim()} ${typeName(type.plain)}`;
  }
  switch (type.kind) {
    case "void":
      return "void";
    case "nullptr":
      return "std::nullptr_t";
    case "integer":
    case "float":
      return type.name;
    case "pointer":
      return `${typeName(type.target)}*`;
    case "reference":
      return typeName(type.target) + (type.rvalue ? "&&" : "&");
    case "array":
      return typeName(type.element).replace(/(\[\d*\])*$/, (inner) => `[${type.length ?? ""}]${inner}`);
    case "memberPointer":
      return `${typeName(type.target)} ${typeName(type.owner)}::*`;
    case "class":
      return (qualifiedName(type.entity) || "(unnamed)") + argumentList(type.entity.args);
    case "enum":
      return qualifiedName(type.entity) || "(unnamed)";
    case "function":
      return `${typeName(type.returns)}(${type.parameters.map(typeName).join(", ")})${type.receiver}`;
    case "untyped":
      return "{...}";
    default:
      return "(unknown)";
  }
}

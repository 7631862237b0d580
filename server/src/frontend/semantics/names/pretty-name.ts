// `__PRETTY_FUNCTION__`, in GCC's form. Types appear without the typedefs that they were written with.
import type * as ast from "../../syntax/ast";
import { textOf } from "../../syntax/ast";
import { isVirtual } from "../classes/virtuals";
import type { FunctionEntity } from "../model/entities";
import { argumentName, qualifiedName, typeName } from "../model/type-names";
import { BOOL, type TemplateArg } from "../model/types";
import { enumeratorValue } from "./enums";
import { deducesResult, returnTypeOf, signatureOf } from "./signatures";

const INTEGER_NAMES: Readonly<Record<string, string | undefined>> = {
  short: "short int",
  "unsigned short": "short unsigned int",
  long: "long int",
  "unsigned long": "long unsigned int",
  "long long": "long long int",
  "unsigned long long": "long long unsigned int",
};

/** Libraries read the names of enumerators from this. */
function spelled(arg: TemplateArg): string {
  if (arg.kind === "pack") return `{${arg.elements.map(spelled).join(", ")}}`;
  if (arg.kind !== "value") return INTEGER_NAMES[argumentName(arg)] ?? argumentName(arg);
  const { type, value } = arg;
  if (type === BOOL) return String(value !== 0n);
  if (type.kind !== "enum") return String(value);
  const enumerator = type.entity.enumerators.find((each) => enumeratorValue(each) === value);
  if (!enumerator) return `(${typeName(type)})${value}`;
  return type.entity.scoped ? `${typeName(type)}::${enumerator.name}` : qualifiedName(enumerator);
}

function bindings(parameters: readonly ast.TemplateParameter[] = [], args: readonly TemplateArg[] = []): string[] {
  return args.map((arg, index) => {
    const parameter = parameters[index];
    let type = "";
    if (parameter?.kind === "value" && arg.kind === "value") {
      const written = parameter.type;
      type = `${written.kind === "auto" ? "auto" : written.kind === "named" ? textOf(written.name) : spelled(arg.type)} `;
    }
    return `${type}${parameter?.name ?? "<anonymous>"} = ${spelled(arg)}`;
  });
}

export function prettyName(fn: FunctionEntity): string {
  const { owner } = fn;
  const { parameters, isConst } = signatureOf(fn);
  const specifier = isVirtual(fn) ? "virtual " : owner && !fn.hasThis ? "static " : "";
  const result = fn.role !== "ordinary" ? "" : deducesResult(fn) ? "auto " : `${typeName(returnTypeOf(fn))} `;
  const generic = owner?.template?.parameters.map(({ name }) => name).join(", ");
  const name = owner && generic ? `${qualifiedName(owner)}<${generic}>::${fn.name}` : qualifiedName(fn);
  const bound = [
    ...bindings(fn.primary?.templateParameters, fn.templateArgs),
    ...bindings(owner?.template?.parameters, owner?.args),
  ];
  const suffix = (isConst ? " const" : "") + (bound.length > 0 ? ` [with ${bound.join("; ")}]` : "");
  return `${specifier}${fn.declaration?.constexpr ? "constexpr " : ""}${result}${name}(${parameters.map(({ type }) => typeName(type)).join(", ")})${suffix}`;
}

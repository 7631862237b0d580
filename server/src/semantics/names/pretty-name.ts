// `__PRETTY_FUNCTION__`, in GCC's form. Types appear without the typedefs that they were written with.
import type * as ast from "../../syntax/ast";
import { isVirtual } from "../classes/virtuals";
import type { FunctionEntity } from "../model/entities";
import { argumentName, qualifiedName, typeName } from "../model/type-names";
import { type TemplateArg } from "../model/types";
import { deducesResult, returnTypeOf, signatureOf } from "./signatures";

function bindings(parameters: readonly ast.TemplateParameter[] = [], args: readonly TemplateArg[] = []): string[] {
  return args.map((arg, index) => {
    const type = arg.kind === "value" ? `${typeName(arg.type)} ` : "";
    return `${type}${parameters[index]?.name ?? "<anonymous>"} = ${argumentName(arg)}`;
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
  return `${specifier}${result}${name}(${parameters.map(({ type }) => typeName(type)).join(", ")})${suffix}`;
}

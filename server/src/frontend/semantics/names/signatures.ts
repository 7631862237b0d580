// The parameters and results of functions.
import type * as ast from "../../syntax/ast";
import { defaultedOrdering, isDefaultedComparison } from "../expressions/comparisons";
import type { FunctionEntity, FunctionParameter, Signature, Variable } from "../model/entities";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { functionOf, receiverOf, VOID, type FunctionType, type Qualifiers, type Type } from "../model/types";
import { typeBody } from "../statements/bodies";
import { lastPart } from "./declare";
import { mentionsAuto, outsideSubstitution, resolveParameters, resolveTypeOrUnknown } from "./resolve-type";
import { remember, used } from "../model/tracking";

export function newLocal(name: string, type: Type, scope: Scope, node: ast.Node | undefined): Variable {
  return { kind: "variable", name, scope, storage: "local", node, type };
}

/** Resolves the parameters and declares them in `scope`. */
export function declareParameters(
  type: ast.FunctionTypeNode,
  scope: Scope,
): { parameters: FunctionParameter[]; variables: Variable[] } {
  const variables: Variable[] = [];
  const parameters = resolveParameters(type, scope, (node, resolved) => {
    const name = node.name ?? "";
    const elements = resolved.map(({ declaredType }) => newLocal(name, declaredType, scope, node));
    variables.push(...elements);
    if (name) scope.add(node.pack ? { kind: "variablePack", name, scope, elements } : elements[0]!);
  });
  return { parameters, variables };
}

export const prototypeScope = (fn: FunctionEntity, scope: Scope): Scope =>
  scope.within({ entity: fn, returns: undefined, returned: [] });

export function resolveSignature(fn: FunctionEntity, type: ast.FunctionTypeNode, scope: Scope): Signature {
  const { parameters } = declareParameters(type, prototypeScope(fn, scope));
  return {
    parameters,
    variadic: type.variadic ?? false,
    isConst: type.isConst ?? false,
    isVolatile: type.isVolatile,
    refQualifier: type.refQualifier,
  };
}

export const signatureOf = (fn: FunctionEntity): Signature =>
  used(fn).signature ?? remember(fn, "signature", () => resolveSignature(fn, fn.declaration!.type, fn.scope));

export const isConstMember = (fn: FunctionEntity): boolean =>
  fn.declaration?.type.isConst ?? fn.signature?.isConst ?? false;

/** Those of the object that a member function is called on. */
export const receiverQualifiers = (fn: FunctionEntity): Qualifiers => ({
  isConst: isConstMember(fn),
  isVolatile: fn.declaration?.type.isVolatile ?? false,
});

export const sameSignature = (a: Signature, b: Signature): boolean =>
  receiverOf(a) === receiverOf(b) &&
  a.parameters.length === b.parameters.length &&
  a.parameters.every(({ type }, index) => {
    const other = b.parameters[index]!.type;
    return type === other || (type.kind === "unknown" && other.kind === "unknown");
  });

export const resultNode = (declaration: ast.FunctionDeclaration): ast.TypeNode =>
  lastPart(declaration.name).conversionType ?? declaration.type.returns;

export function resolveResult(fn: FunctionEntity, declaration: ast.FunctionDeclaration, scope: Scope): Type {
  const node = resultNode(declaration);
  if (node.kind === "builtin") return resolveTypeOrUnknown(node, scope);
  const prototype = prototypeScope(fn, scope);
  if (declaration.type.trailing) declareParameters(declaration.type, prototype);
  const type = resolveTypeOrUnknown(node, prototype);
  if (type.kind === "array" || type.kind === "function") fail("a function cannot return this type", declaration.name);
  return type.kind === "class" ? type : type.plain;
}

export const deducesResult = (fn: FunctionEntity): boolean =>
  fn.declaration !== undefined && mentionsAuto(resultNode(fn.declaration));

const deducing = new WeakSet<FunctionEntity>();

export const returnTypeOf = (fn: FunctionEntity): Type =>
  used(fn).returns ?? remember(fn, "returns", () => findReturnType(fn), "typedEarly");

function findReturnType(fn: FunctionEntity): Type {
  if (!fn.declaration) return VOID;
  if (isDefaultedComparison(fn) && deducesResult(fn)) return defaultedOrdering(fn);
  if (!deducesResult(fn)) return resolveResult(fn, fn.declaration, fn.scope);
  if (deducing.has(fn)) fail(`'${fn.name}' is used before its result type is deduced`, fn.declaration.name);
  deducing.add(fn);
  try {
    fn.typedEarly = typeBody(fn, "complete");
  } catch (error) {
    throw outsideSubstitution(error, fn.scope);
  } finally {
    deducing.delete(fn);
  }
  return fn.returns ?? VOID;
}

export function functionTypeOf(fn: FunctionEntity): FunctionType {
  const signature = signatureOf(fn);
  const parameters = signature.parameters.map(({ type }) => type);
  return functionOf(returnTypeOf(fn), parameters, signature.variadic, receiverOf(signature));
}

export const plainParameters = (types: readonly Type[]): FunctionParameter[] =>
  types.map((type) => ({ type, declaredType: type, node: undefined }));

// Concepts and `requires`: whether a constraint holds, and which of two asks for more.
import type * as ast from "../../syntax/ast";
import { integerValue } from "../expressions/constants";
import { concreteType, typeExpression, typeOfDecltype } from "../expressions/expressions";
import { mayThrow } from "../expressions/noexcept";
import type { Defined, FunctionEntity, VariableTemplate } from "../model/entities";
import { fail, substituted, tentatively } from "../model/errors";
import { Scope } from "../model/scope";
import { isDependent, type TemplateArg, type Type } from "../model/types";
import { lastPart } from "../names/declare";
import { lookUpName, settle } from "../names/lookup";
import { declareParameters, prototypeScope } from "../names/signatures";
import { resolveArguments } from "./arguments";
import { instantiateVariable, instantiating } from "./class-templates";
import { remember, used } from "../model/tracking";

type Constraint = Defined<ast.Expression>;

/** Past parentheses, and past the doubt whether a `<` compares. */
function essence(node: ast.Expression, scope: Scope): ast.Expression {
  if (node.kind === "ambiguous") return essence(settle(node, scope), scope);
  return node.kind === "parenthesized" ? essence(node.inner, scope) : node;
}

/** A part that is ill-formed is false, and one that is not needed is not looked at. */
export function holds(condition: ast.Expression, scope: Scope): boolean {
  const node = essence(condition, scope);
  if (node.kind === "binary" && node.operator === "&&") return holds(node.left, scope) && holds(node.right, scope);
  if (node.kind === "binary" && node.operator === "||") return holds(node.left, scope) || holds(node.right, scope);
  return substituted(() => instantiating(scope.world, () => integerValue(typeExpression(node, scope)))) === 1n;
}

function conceptNamed(name: ast.Name, scope: Scope): VariableTemplate | undefined {
  const [entity] = tentatively(() => lookUpName(name, scope)) ?? [];
  return entity?.kind === "variableTemplate" && entity.node.concept ? entity : undefined;
}

const conditionOf = (concept: VariableTemplate): ast.Expression => concept.node.initializer!.args[0]!;

export function conceptHolds(concept: VariableTemplate, args: readonly TemplateArg[]): boolean {
  const instance = instantiateVariable(concept, args);
  const evaluate = () => (holds(conditionOf(concept), instance.scope) ? 1n : 0n);
  return (used(instance).constant ?? remember(instance, "constant", evaluate)) === 1n;
}

/** `name` is the concept, with all its arguments but the first. */
export function satisfiesConcept(name: ast.Name, type: Type, scope: Scope): boolean {
  const concept = conceptNamed(name, scope) ?? fail("a value is needed as this template argument", name);
  const args = [type, ...resolveArguments(lastPart(name).templateArguments ?? [], scope)];
  return args.some(isDependent) || conceptHolds(concept, args);
}

function meets(requirement: ast.Requirement, scope: Scope): boolean {
  if (requirement.kind === "nested") return holds(requirement.condition, scope);
  if (requirement.kind === "type") return concreteType(requirement.type, scope).kind !== "unknown";
  const { expression, noexcept, concept } = requirement;
  const type = typeOfDecltype({ ...expression, kind: "parenthesized", inner: expression }, scope);
  if (noexcept && mayThrow(typeExpression(expression, scope))) return false;
  return !concept || satisfiesConcept(concept, type, scope);
}

export function meetsRequirements(
  { type, requirements }: ast.Expression & { kind: "requires" },
  outer: Scope,
): boolean {
  const scope = outer.child();
  const meetsAll = (): boolean => {
    declareParameters(type, scope);
    return requirements.every((requirement) => meets(requirement, scope));
  };
  return substituted(() => instantiating(scope.world, meetsAll)) ?? false;
}

/** Whether the trailing `requires` of one of the declarations of `fn` holds. */
export function holdsFor(fn: FunctionEntity, type: ast.FunctionTypeNode, outer: Scope): boolean {
  if (!type.constraint) return true;
  const scope = prototypeScope(fn, outer);
  declareParameters(type, scope);
  return holds(type.constraint, scope);
}

export const meetsConstraint = (fn: FunctionEntity): boolean =>
  !fn.declaration?.type.constraint ||
  (used(fn).satisfied ?? remember(fn, "satisfied", () => holdsFor(fn, fn.declaration!.type, fn.scope)));

export const headConstraints = (head: readonly ast.TemplateParameter[], scope: Scope): Constraint[] =>
  head.flatMap((parameter) => {
    const name = parameter.kind === "value" && parameter.type.kind === "named" ? parameter.type.name : undefined;
    const concept = name && conceptNamed(name, scope) ? name : undefined;
    return [concept, parameter.constraint].flatMap((node) => (node ? { node, scope } : []));
  });

export function constraintsOf({ primary, declaration, scope }: FunctionEntity): Constraint[] {
  const node = declaration?.type.constraint;
  return [...headConstraints(primary?.templateParameters ?? [], scope), ...(node ? [{ node, scope }] : [])];
}

/** The ways in which all the constraints can hold, each as the atoms that then do. Their arguments are not compared. */
function alternatives(constraints: readonly Constraint[]): ast.Expression[][] {
  const expand = ({ node: written, scope }: Constraint): ast.Expression[][] => {
    const node = essence(written, scope);
    const concept = node.kind === "name" ? conceptNamed(node, scope) : undefined;
    if (concept) return expand({ node: conditionOf(concept), scope: concept.scope });
    if (node.kind !== "binary" || (node.operator !== "&&" && node.operator !== "||")) return [[node]];
    const sides = [node.left, node.right].map((side) => ({ node: side, scope }));
    return node.operator === "&&" ? alternatives(sides) : sides.flatMap(expand);
  };
  return constraints
    .map(expand)
    .reduce((ways, next) => ways.flatMap((way) => next.map((atoms) => [...way, ...atoms])), [[]]);
}

/** Positive where `a` is the more constrained, negative where `b` is. */
export function compareConstraints(a: readonly Constraint[], b: readonly Constraint[]): number {
  if (a.length === 0 || b.length === 0) return a.length - b.length;
  const [first, second] = [alternatives(a), alternatives(b)];
  const implies = (given: ast.Expression[][], wanted: ast.Expression[][]): boolean =>
    given.every((atoms) => wanted.some((way) => way.every((atom) => atoms.includes(atom))));
  return Number(implies(first, second)) - Number(implies(second, first));
}

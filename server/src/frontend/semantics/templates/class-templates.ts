// Instantiates class, alias and variable templates, and picks among their specialisations.
import type * as ast from "../../syntax/ast";
import type { AliasTemplate, ClassEntity, ClassTemplate, Variable, VariableTemplate } from "../model/entities";
import { refuse, STILL_DEPENDENT, substituted, tentatively } from "../model/errors";
import type { Completion, Scope } from "../model/scope";
import {
  flattened,
  isDependent,
  keyOfAll,
  NONDEDUCED,
  specializationOf,
  writtenKeyOf,
  type TemplateArg,
  type Type,
} from "../model/types";
import { lastPart } from "../names/declare";
import { newClass } from "../names/declare-types";
import { completionsOf } from "../names/definitions";
import { resolveType } from "../names/resolve-type";
import { bindParameters, completeArguments, distribute, placeholdersFor, resolveArguments } from "./arguments";
import { compareConstraints, headConstraints } from "./constraints";
import { deduceAll, type Deduced } from "./deduction";
import { Cell, Memos } from "../../../base/queries";
import { dependOnParts, used } from "../model/tracking";
import type { World } from "../model/world";

type Specializable = ClassTemplate | VariableTemplate;

/** GCC's. */
const MAX_INSTANTIATION_DEPTH = 900;

/** A template that uses itself twice at each level stays shallow, and still never ends. */
const MAX_INSTANCES = 20_000;

/** Called for each new instance. The library's templates multiply only where one of the user's does. */
export function countInstance(template: { readonly name: string; readonly scope: Scope }): void {
  if (template.scope.library) return;
  const { instanceCounts } = template.scope.world;
  const count = instanceCounts.get(template) ?? 0;
  if (count >= MAX_INSTANCES) refuse(`the template '${template.name}' has more than ${MAX_INSTANCES} instances`);
  instanceCounts.set(template, count + 1);
  Cell.running?.onInvalidate(() => instanceCounts.set(template, instanceCounts.get(template)! - 1));
}

export function instantiating<T>(world: World, instantiate: () => T): T {
  if (world.depth >= MAX_INSTANTIATION_DEPTH) refuse(`templates are nested more than ${MAX_INSTANTIATION_DEPTH} deep`);
  world.depth++;
  try {
    return instantiate();
  } finally {
    world.depth--;
  }
}

export function argumentsFor(template: Specializable | AliasTemplate, written: readonly TemplateArg[]): TemplateArg[] {
  const given = distribute(used(template).parameters, written);
  const declarations =
    template.kind === "classTemplate" ? [template.parameters, ...template.redeclared] : [template.parameters];
  return completeArguments(declarations, (index) => given[index], template.scope);
}

function memoised<T>(
  template: (Specializable | AliasTemplate) & { instances: Memos<string, T> },
  written: readonly TemplateArg[],
  make: (args: TemplateArg[]) => T,
): T {
  const instances: Memos<string, T> = template.instances;
  return instances.get(`w${writtenKeyOf(written)}`, () => {
    written.forEach(dependOnParts);
    const args = argumentsFor(template, written);
    return instances.get(keyOfAll(args), () => {
      args.forEach(dependOnParts);
      countInstance(used(template));
      return instantiating(template.scope.world, () => make(args));
    });
  });
}

export function instantiateClass(template: ClassTemplate, written: readonly TemplateArg[]): Type {
  if (written.some(isDependent)) return specializationOf(used(template), written);
  return memoised(template, written, (args) => newClass(template.name, template.scope, { template, args })).type;
}

export function instantiateAlias(template: AliasTemplate, written: readonly TemplateArg[]): Type {
  const make = (args: TemplateArg[]): Type =>
    resolveType(template.node, bindParameters(template.parameters, args, template.scope));
  if (!written.some(isDependent)) return memoised(template, written, make);
  // It is not known yet which parameters the elements of a pack will go to.
  const spreads = written.some(
    ({ kind }, index) =>
      kind === "expansion" && template.parameters[index]?.pack === undefined && index < template.parameters.length,
  );
  return spreads ? NONDEDUCED : (tentatively(() => make(argumentsFor(template, written))) ?? NONDEDUCED);
}

export function instantiateVariable(template: VariableTemplate, written: readonly TemplateArg[]): Variable {
  if (written.some(isDependent)) throw STILL_DEPENDENT;
  return memoised(template, written, (args): Variable => {
    const chosen = chooseSpecialization(template, args);
    const declaration = (chosen?.node as ast.VariableDeclaration | undefined) ?? template.node;
    const scope = chosen?.scope ?? bindParameters(template.parameters, args, template.scope);
    const variable: Variable = {
      kind: "variable",
      name: template.name,
      scope,
      storage: "static",
      node: declaration.name,
      declaration,
      owner: template.owner,
    };
    return (variable.defining = variable);
  });
}

interface Pattern {
  readonly placeholders: readonly Type[];
  readonly args: readonly TemplateArg[];
}

const patterns = new WeakMap<Scope, Memos<object, Pattern | undefined>>();

/** Undefined while it is being resolved: the arguments of a specialisation may use the template without it. */
function patternOf(
  head: readonly ast.TemplateParameter[],
  nodes: readonly ast.TemplateArgument[],
  scope: Scope,
): Pattern | undefined {
  let known = patterns.get(scope);
  if (!known) patterns.set(scope, (known = new Memos<object, Pattern | undefined>()));
  // A member of an explicit specialisation has no head for its class, and any definition is tried as one.
  const key = head.length > 0 ? nodes : (nodes[0] ?? nodes);
  const memo = known.memo(key);
  if (memo.isKnown) return memo.value;
  scope.lifetime.addReader(memo);
  memo.set(undefined);
  const placeholders = placeholdersFor(head);
  // One that names what we lack cannot match anything that we have.
  try {
    const args = memo.run(() => tentatively(() => resolveArguments(nodes, bindParameters(head, placeholders, scope))));
    return memo.set(args && { placeholders, args });
  } catch (error) {
    memo.isKnown = false;
    throw error;
  }
}

/** The arguments for `head` with which `nodes` spell `actual`, if there are any. */
export function matchArguments(
  head: readonly ast.TemplateParameter[],
  nodes: readonly ast.TemplateArgument[],
  scope: Scope,
  template: Specializable,
  actual: readonly TemplateArg[],
): TemplateArg[] | undefined {
  const pattern = patternOf(head, nodes, scope);
  const deduced: Deduced = new Map();
  if (!pattern || !deduceAll(pattern.args, flattened(actual), deduced, "defaults")) return undefined;
  return substituted(() => {
    const args = completeArguments([head], (index) => deduced.get(pattern.placeholders[index]!), scope);
    const spelled = argumentsFor(template, resolveArguments(nodes, bindParameters(head, args, scope)));
    return keyOfAll(spelled) === keyOfAll(actual) ? args : undefined;
  });
}

const covers = (general: Pattern, special: Pattern): boolean =>
  deduceAll(general.args, special.args, new Map(), "ordering");

/** Whether `Template<nodes>::` under `head` names the primary template or the specialisation that `instance` was made from. */
export function namesDefinitionOf(
  instance: ClassEntity,
  head: readonly ast.TemplateParameter[],
  nodes: readonly ast.TemplateArgument[],
  scope: Scope,
): boolean {
  const named = patternOf(head, nodes, scope);
  const { specialization } = instance;
  if (!named) return false;
  if (!specialization)
    return named.args.every((arg) => (arg.kind === "expansion" ? arg.pattern : arg).kind === "parameter");
  const own = patternOf(
    specialization.heads[0]!,
    lastPart(specialization.name).templateArguments!,
    specialization.scope,
  )!;
  return covers(own, named) && covers(named, own);
}

function chooseSpecialization(
  template: Specializable,
  actual: readonly TemplateArg[],
): (Completion & { written: Completion }) | undefined {
  let best: { completion: Completion; pattern: Pattern; args: TemplateArg[] } | undefined;
  for (const completion of completionsOf(template)) {
    const [head] = completion.heads;
    const nodes = lastPart(completion.name).templateArguments;
    const args = head && nodes && matchArguments(head, nodes, completion.scope, template, actual);
    if (!args) continue;
    const pattern = patternOf(head, nodes, completion.scope)!;
    const isMoreConstrained = (other: Completion): boolean =>
      compareConstraints(headConstraints(head, completion.scope), headConstraints(other.heads[0]!, other.scope)) > 0;
    if (
      !best ||
      (covers(best.pattern, pattern) && (!covers(pattern, best.pattern) || isMoreConstrained(best.completion)))
    )
      best = { completion, pattern, args };
  }
  return (
    best && {
      ...best.completion,
      written: best.completion,
      scope: bindParameters(best.completion.heads[0]!, best.args, best.completion.scope),
    }
  );
}

/** Finds the definition of an instance, or of a nested class that is defined outside its class. */
export function findClassDefinition(entity: ClassEntity): ClassEntity["definition"] {
  const { template, args } = entity;
  const chosen = template && args && instantiating(entity.scope.world, () => chooseSpecialization(template, args));
  if (chosen?.node.kind === "class") {
    entity.specialization = chosen.written;
    return { node: chosen.node, scope: chosen.scope };
  }
  if (template?.node) return { node: template.node, scope: bindParameters(template.parameters, args!, template.scope) };
  for (const { node, name, heads, scope } of completionsOf(entity)) {
    if (node.kind !== "class" || lastPart(name).templateArguments) continue;
    return { node, scope: args && heads[0] ? bindParameters(heads[0], args, scope) : scope };
  }
  return undefined;
}

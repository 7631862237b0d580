// Specialises function templates for a call, a target type or a conversion, and orders them.
import type * as ast from "../../syntax/ast";
import type { FunctionEntity } from "../model/entities";
import { substituted, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import type { Expr, Overloads } from "../model/tree";
import {
  freshId,
  functionOf,
  isType,
  keyOfAll,
  withoutReference,
  writtenKeyOf,
  type FunctionType,
  type TemplateArg,
  type Type,
} from "../model/types";
import { deducesResult, resolveResult, resolveSignature, returnTypeOf, signatureOf } from "../names/signatures";
import { bindParameters, completeArguments, distribute, placeholdersFor } from "./arguments";
import { countInstance, instantiating } from "./class-templates";
import { deduce, deduceExpansion, deduceFromArgument, type Deduced } from "./deduction";
import { Memos } from "../../../base/queries";
import { dependOnParts, used } from "../model/tracking";

/** A template's parameters, with placeholders for the arguments that were not written. */
interface Pattern {
  readonly explicit: readonly TemplateArg[];
  readonly placeholders: readonly Type[];
  readonly scope: Scope;
  readonly parameters: readonly Type[];
}

const patterns = new WeakMap<FunctionEntity, Memos<string, Pattern | undefined>>();

export function patternOf(template: FunctionEntity, written: readonly TemplateArg[] = []): Pattern | undefined {
  let known = patterns.get(template);
  if (!known) patterns.set(template, (known = new Memos<string, Pattern | undefined>()));
  return known.get(writtenKeyOf(written), () => findPattern(template, written));
}

function findPattern(template: FunctionEntity, written: readonly TemplateArg[]): Pattern | undefined {
  written.forEach(dependOnParts);
  const head = used(template).templateParameters!;
  return substituted(() => {
    const given = distribute(head, written);
    const explicit = completeArguments([head.slice(0, given.length)], (index) => given[index], template.scope);
    const placeholders = placeholdersFor(head);
    const scope = bindParameters(head, [...explicit, ...placeholders.slice(explicit.length)], template.scope);
    const parameters = resolveSignature(template, template.declaration!.type, scope).parameters.map(({ type }) => type);
    return { explicit, placeholders, scope, parameters };
  });
}

/** Whether a declaration with this head has the parameters of `template`, whatever their arguments will be. */
export function hasSamePattern(
  template: FunctionEntity,
  head: readonly ast.TemplateParameter[],
  { type }: ast.FunctionDeclaration,
  scope: Scope,
): boolean {
  const own = patternOf(template);
  if (own?.placeholders.length !== head.length) return false;
  const theirs = tentatively(() => resolveSignature(template, type, bindParameters(head, own.placeholders, scope)));
  const agrees = (mine: Type, index: number): boolean =>
    mine === theirs?.parameters[index]?.type || mine.kind === "unknown";
  return own.parameters.every(agrees);
}

const specialize = (template: FunctionEntity, pattern: Pattern, deduced: Deduced): FunctionEntity | undefined =>
  specializeWith(
    template,
    pattern.placeholders.map((placeholder, index) => pattern.explicit[index] ?? deduced.get(placeholder)),
  );

/** `given` has a gap where the parameter's default counts. */
export function specializeWith(
  template: FunctionEntity,
  given: readonly (TemplateArg | undefined)[],
): FunctionEntity | undefined {
  const key = given.map((arg) => (arg ? keyOfAll([arg]) : "")).join(";");
  const memo = (template.instances ??= new Memos()).memo(key);
  if (memo.isKnown) return memo.value ?? undefined;
  return memo.run(() => {
    for (const arg of given) if (arg) dependOnParts(arg);
    countInstance(used(template));
    // A substitution that needs itself fails.
    memo.set(null);
    try {
      const instance = substituted(() => instantiating(template.scope.world, () => substitute(template, given)));
      return memo.set(instance ?? null) ?? undefined;
    } catch (error) {
      memo.isKnown = false;
      throw error;
    }
  });
}

function substitute(template: FunctionEntity, given: readonly (TemplateArg | undefined)[]): FunctionEntity | null {
  const head = template.templateParameters!;
  const templateArgs = completeArguments([head], (index) => given[index], template.scope);
  return template.instances!.get(`=${keyOfAll(templateArgs)}`, () => {
    templateArgs.forEach(dependOnParts);
    const { name, role, declaration, owner, hasThis, internal } = used(template);
    const fn: FunctionEntity = {
      kind: "function",
      id: freshId(),
      name,
      scope: bindParameters(head, templateArgs, template.scope),
      role,
      declaration,
      owner,
      hasThis,
      internal,
      primary: template,
      templateArgs,
    };
    signatureOf(fn);
    if (!deducesResult(fn)) returnTypeOf(fn);
    return fn;
  });
}

/** Deduces the placeholders of `parameters` from the arguments of a call. */
export function deduceFromCall(parameters: readonly Type[], args: readonly Expr[], deduced: Deduced): boolean {
  // Nothing is deduced for a pack that is not last.
  const deducible = parameters.filter(({ kind }, index) => kind !== "expansion" || index === parameters.length - 1);
  for (const [index, parameter] of deducible.entries()) {
    if (parameter.kind === "expansion") {
      const { pattern } = parameter;
      return (
        isType(pattern) &&
        deduceExpansion(parameter, args.slice(index), deduced, (arg, one) => deduceFromArgument(pattern, arg, one))
      );
    }
    const arg = args[index];
    if (!arg) return true;
    if (!deduceFromArgument(parameter, arg, deduced)) return false;
  }
  return true;
}

export function specializeForCall(
  template: FunctionEntity,
  written: readonly TemplateArg[] | undefined,
  args: readonly Expr[],
): FunctionEntity | undefined {
  const pattern = patternOf(template, written);
  const deduced: Deduced = new Map();
  if (!pattern || !deduceFromCall(pattern.parameters, args, deduced)) return undefined;
  const isPackOpen = pattern.explicit.at(-1)?.kind === "pack" && template.declaration!.type.parameters.at(-1)?.pack;
  if (!isPackOpen || args.length <= pattern.parameters.length) return specialize(template, pattern, deduced);
  // Further arguments add to a pack whose first elements were written.
  const index = pattern.explicit.length - 1;
  const open = patternOf(template, written!.slice(0, index));
  const pack =
    open && deduceFromCall(open.parameters, args, deduced) ? deduced.get(open.placeholders[index]!) : undefined;
  const added = pack?.kind === "pack" ? pack.elements.slice(written!.length - index) : [];
  return added.length > 0 ? specializeForCall(template, [...written!, ...added], args) : undefined;
}

export const resultPattern = (template: FunctionEntity, pattern: Pattern): Type | undefined =>
  tentatively(() => resolveResult(template, template.declaration!, pattern.scope));

export function specializeForType(
  template: FunctionEntity,
  written: readonly TemplateArg[] | undefined,
  target: FunctionType,
): FunctionEntity | undefined {
  const pattern = patternOf(template, written);
  if (!pattern) return undefined;
  const returns = (deducesResult(template) ? undefined : resultPattern(template, pattern)) ?? target.returns;
  const deduced: Deduced = new Map();
  const shape = functionOf(returns, pattern.parameters, target.variadic, target.receiver);
  return deduce(shape, target, deduced) ? specialize(template, pattern, deduced) : undefined;
}

export function specializeConversion(template: FunctionEntity, target: Type): FunctionEntity | undefined {
  const pattern = patternOf(template);
  const returns = pattern && resultPattern(template, pattern);
  if (!returns) return undefined;
  const deduced: Deduced = new Map();
  // A reference to a bare parameter takes on the qualifiers of the reference that it is to bind.
  const keepsQualifiers = returns.kind === "reference" && target.kind === "reference" && !returns.target.isConst;
  const wanted = keepsQualifiers ? target.target : withoutReference(target).plain;
  if (returns.dependent && !deduce(withoutReference(returns).plain, wanted, deduced)) return undefined;
  return specialize(template, pattern, deduced);
}

/** The functions that a name can mean without any deduction. */
export const candidatesNamed = ({ functions, explicitArgs }: Overloads): FunctionEntity[] =>
  functions.flatMap((fn) => {
    if (!fn.templateParameters) return explicitArgs ? [] : [fn];
    return (explicitArgs && specializeForCall(fn, explicitArgs, [])) ?? [];
  });

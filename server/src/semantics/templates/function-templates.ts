// Specialises function templates for a call, a target type or a conversion, and orders them.
import type { FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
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
import { deduce, deduceAll, deduceExpansion, deduceFromArgument, type Deduced } from "./deduction";

/** A template's parameters, with placeholders for the arguments that were not written. */
interface Pattern {
  readonly explicit: readonly TemplateArg[];
  readonly placeholders: readonly Type[];
  readonly scope: Scope;
  readonly parameters: readonly Type[];
}

const patterns = new WeakMap<FunctionEntity, Map<string, Pattern | undefined>>();

function patternOf(template: FunctionEntity, written: readonly TemplateArg[] = []): Pattern | undefined {
  let known = patterns.get(template);
  if (!known) patterns.set(template, (known = new Map<string, Pattern | undefined>()));
  const key = writtenKeyOf(written);
  if (known.has(key)) return known.get(key);
  const pattern = tentatively(() => {
    const head = template.templateParameters!;
    const given = distribute(head, written);
    const explicit = completeArguments([head.slice(0, given.length)], (index) => given[index], template.scope);
    const placeholders = placeholdersFor(head);
    const scope = bindParameters(head, [...explicit, ...placeholders.slice(explicit.length)], template.scope);
    const parameters = resolveSignature(template, template.declaration!.type, scope).parameters.map(({ type }) => type);
    return { explicit, placeholders, scope, parameters };
  });
  known.set(key, pattern);
  return pattern;
}

function specialize(template: FunctionEntity, pattern: Pattern, deduced: Deduced): FunctionEntity | undefined {
  const given = pattern.placeholders.map((placeholder, index) => pattern.explicit[index] ?? deduced.get(placeholder));
  const key = given.map((arg) => (arg ? keyOfAll([arg]) : "")).join(";");
  const instances = (template.instances ??= new Map<string, FunctionEntity | null>());
  const known = instances.get(key);
  if (known !== undefined) return known ?? undefined;
  countInstance(template);
  // A substitution that needs itself fails.
  instances.set(key, null);
  const instance = tentatively(() =>
    instantiating(template.scope.world, () => {
      const head = template.templateParameters!;
      const templateArgs = completeArguments([head], (index) => given[index], template.scope);
      const fullKey = `=${keyOfAll(templateArgs)}`;
      const same = instances.get(fullKey);
      if (same) return same;
      const { name, role, declaration, owner, hasThis, internal } = template;
      const scope = bindParameters(head, templateArgs, template.scope);
      const fn: FunctionEntity = {
        kind: "function",
        id: freshId(),
        name,
        scope,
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
      instances.set(fullKey, fn);
      return fn;
    }),
  );
  instances.set(key, instance ?? null);
  return instance;
}

/** Deduces the placeholders of `parameters` from the arguments of a call. */
export function deduceFromCall(parameters: readonly Type[], args: readonly Expr[], deduced: Deduced): boolean {
  for (const [index, parameter] of parameters.entries()) {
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

const resultPattern = (template: FunctionEntity, pattern: Pattern): Type | undefined =>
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
  const shape = functionOf(returns, pattern.parameters, target.variadic, target.constThis);
  return deduce(shape, target, deduced) ? specialize(template, pattern, deduced) : undefined;
}

export function specializeConversion(template: FunctionEntity, target: Type): FunctionEntity | undefined {
  const pattern = patternOf(template);
  const returns = pattern && resultPattern(template, pattern);
  const deduced: Deduced = new Map();
  if (!returns || !deduce(withoutReference(returns).plain, withoutReference(target).plain, deduced)) return undefined;
  return specialize(template, pattern, deduced);
}

/** The functions that a name can mean without any deduction. */
export const candidatesNamed = ({ functions, explicitArgs }: Overloads): FunctionEntity[] =>
  functions.flatMap((fn) => {
    if (!fn.templateParameters) return explicitArgs ? [] : [fn];
    return (explicitArgs && specializeForCall(fn, explicitArgs, [])) ?? [];
  });

/** Positive where `a` is the more specialised over `count` arguments, negative where `b` is. */
export function compareTemplates(a: FunctionEntity, b: FunctionEntity, count: number): number {
  const parametersOf = (fn: FunctionEntity, other: FunctionEntity): readonly Type[] => {
    const own = patternOf(fn)?.parameters ?? [];
    // A member operator meets a free one with its object as the first parameter.
    return (fn.hasThis && !other.hasThis ? [fn.owner!.type, ...own] : own).slice(
      0,
      Math.max(count, 1) + Number(own.at(-1)?.kind === "expansion"),
    );
  };
  const bare = (type: Type): TemplateArg =>
    type.kind === "expansion" && isType(type.pattern)
      ? { ...type, pattern: bare(type.pattern) }
      : withoutReference(type).plain;
  const [first, second] = [parametersOf(a, b), parametersOf(b, a)];
  const covers = (general: readonly Type[], special: readonly Type[]): boolean =>
    deduceAll(general.map(bare), special.map(bare), new Map(), true);
  const order = Number(covers(second, first)) - Number(covers(first, second));
  if (order !== 0) return order;
  for (const [index, mine] of first.entries()) {
    const theirs = second[index];
    if (mine.kind !== "reference" || theirs?.kind !== "reference") continue;
    const tieBreak =
      Number(theirs.rvalue) - Number(mine.rvalue) || Number(mine.target.isConst) - Number(theirs.target.isConst);
    if (tieBreak !== 0) return tieBreak;
  }
  return second.length - first.length;
}

// Deduces template arguments by matching patterns against types.
import { hasRole } from "../model/roles";
import { allBases, isComplete } from "../classes/class-body";
import type { Expr } from "../model/tree";
import {
  coversQualifiers,
  decayed,
  flattened,
  isDependent,
  isType,
  keyOf,
  memberPointerTo,
  pointerTo,
  qualified,
  referenceTo,
  SIZE,
  withoutQualifiers,
  type TemplateArg,
  type Type,
} from "../model/types";
import { functionTypeOf } from "../names/signatures";
import { candidatesNamed } from "./function-templates";

/** From placeholder to argument. */
export type Deduced = Map<Type, TemplateArg>;

function record(placeholder: Type, arg: TemplateArg, deduced: Deduced): boolean {
  const known = deduced.get(placeholder);
  if (known) return keyOf(known) === keyOf(arg);
  deduced.set(placeholder, arg);
  return true;
}

/** Matches each of `items` against the pattern of an expansion, and gathers what its packs take. */
export function deduceExpansion<T>(
  expansion: Type & { kind: "expansion" },
  items: readonly T[],
  deduced: Deduced,
  match: (item: T, deduced: Deduced) => boolean,
): boolean {
  const elements = expansion.packs.map((): TemplateArg[] => []);
  for (const item of items) {
    const one = new Map(deduced);
    for (const pack of expansion.packs) one.delete(pack);
    if (!match(item, one)) return false;
    for (const [placeholder, arg] of one) {
      const index = expansion.packs.indexOf(placeholder);
      if (index < 0) deduced.set(placeholder, arg);
      else elements[index]!.push(arg);
    }
  }
  return expansion.packs.every(
    (pack, index) =>
      elements[index]!.length < items.length || record(pack, { kind: "pack", elements: elements[index]! }, deduced),
  );
}

/** `defaults` lets the patterns leave out arguments that have defaults; `ordering` lets the arguments do so too. */
export type ListMatch = "exact" | "defaults" | "ordering";

export function deduceAll(
  patterns: readonly TemplateArg[],
  args: readonly TemplateArg[],
  deduced: Deduced,
  mode: ListMatch,
): boolean {
  for (let index = 0; index < patterns.length; index++) {
    const pattern = patterns[index]!;
    if (pattern.kind === "expansion") {
      // Nothing is deduced from a list whose pack is not last.
      if (index < patterns.length - 1) return true;
      const match = (arg: TemplateArg, one: Deduced): boolean =>
        deduce(pattern.pattern, arg.kind === "expansion" ? arg.pattern : arg, one);
      return deduceExpansion(pattern, args.slice(index), deduced, match);
    }
    const arg = args[index];
    if (!arg) return mode === "ordering";
    if (arg.kind === "expansion" || !deduce(pattern, arg, deduced)) return false;
  }
  const isOpen = ({ kind }: TemplateArg): boolean => kind === "parameter" || kind === "expansion";
  return patterns.length === args.length || (mode !== "exact" && !args.slice(patterns.length).some(isOpen));
}

function deduceSpecialization(pattern: Type & { kind: "specialization" }, arg: Type, deduced: Deduced): boolean {
  const actual = arg.kind === "class" ? arg.entity : arg.kind === "specialization" ? arg : undefined;
  if (!actual?.template || !actual.args) return false;
  if (pattern.template.kind !== "classTemplate") {
    const template =
      actual.template.kind === "classTemplate"
        ? ({ kind: "template", entity: actual.template } as const)
        : actual.template;
    if (!record(pattern.template, template, deduced)) return false;
  } else if (pattern.template !== actual.template) {
    return false;
  }
  return deduceAll(pattern.args, flattened(actual.args), deduced, arg.dependent ? "ordering" : "defaults");
}

/** `loose` lets the pattern be more `const` than the argument, as a call does. */
export function deduce(pattern: TemplateArg, arg: TemplateArg, deduced: Deduced, loose = false): boolean {
  if (pattern.kind === "value" && arg.kind === "value") return pattern.value === arg.value;
  if (!isType(pattern) || !isDependent(pattern))
    return (
      keyOf(pattern) === keyOf(arg) || (loose && isType(arg) && isType(pattern) && pattern === qualified(arg, pattern))
    );
  // An argument is a parameter only in partial ordering, where it stands for something that nothing else spells.
  if (pattern.kind === "nondeduced") return arg.kind !== "parameter";
  if (pattern.kind === "parameter") {
    if (pattern === pattern.plain) return record(pattern, arg, deduced);
    return (
      isType(arg) &&
      (loose || coversQualifiers(arg, pattern)) &&
      record(pattern.plain, withoutQualifiers(arg, pattern), deduced)
    );
  }
  if (!isType(arg)) return false;
  const qualifiersFit = coversQualifiers(pattern, arg) && (loose || coversQualifiers(arg, pattern));
  if (pattern.kind !== "array" && !qualifiersFit) return false;
  switch (pattern.kind) {
    case "pointer":
      return arg.kind === "pointer" && deduce(pattern.target, arg.target, deduced, loose);
    case "reference":
      return arg.kind === "reference" && arg.rvalue === pattern.rvalue && deduce(pattern.target, arg.target, deduced);
    case "memberPointer":
      return (
        arg.kind === "memberPointer" &&
        deduce(pattern.owner, arg.owner, deduced) &&
        deduce(pattern.target, arg.target, deduced, loose)
      );
    case "array": {
      if (arg.kind !== "array" || !deduce(pattern.element, arg.element, deduced, loose)) return false;
      if (!pattern.lengthPattern) return pattern.length === arg.length && !arg.lengthPattern;
      const length: TemplateArg | undefined =
        arg.length === undefined ? arg.lengthPattern : { kind: "value", value: BigInt(arg.length), type: SIZE };
      return length !== undefined && deduce(pattern.lengthPattern, length, deduced);
    }
    case "function":
      return (
        arg.kind === "function" &&
        arg.receiver === pattern.receiver &&
        arg.variadic === pattern.variadic &&
        deduce(pattern.returns, arg.returns, deduced) &&
        deduceAll(pattern.parameters, arg.parameters, deduced, "exact")
      );
    case "specialization":
      return deduceSpecialization(pattern, arg, deduced);
    default:
      return false;
  }
}

/** Keeps what was deduced only where the whole match succeeds. */
function attempt(deduced: Deduced, match: (trial: Deduced) => boolean): boolean {
  const trial = new Map(deduced);
  if (!match(trial)) return false;
  for (const [placeholder, arg] of trial) deduced.set(placeholder, arg);
  return true;
}

/** As `deduce`, and an argument may also be derived from the class that the pattern names. */
function deduceOrFromBase(pattern: Type, arg: Type, deduced: Deduced): boolean {
  const [inner, actual] =
    pattern.kind === "pointer" && arg.kind === "pointer" ? [pattern.target, arg.target] : [pattern, arg];
  if (inner.kind !== "specialization" || actual.kind !== "class") return deduce(pattern, arg, deduced, true);
  const matches = ({ type }: { type: Type }): boolean =>
    attempt(deduced, (trial) => deduceSpecialization(inner, type, trial));
  return matches(actual.entity) || (isComplete(actual.entity) && allBases(actual.entity).some(matches));
}

function deduceFromBraces(pattern: Type, elements: readonly Expr[], deduced: Deduced): boolean {
  let element: TemplateArg | undefined;
  if (pattern.kind === "array") {
    element = pattern.element;
    if (pattern.lengthPattern)
      deduce(pattern.lengthPattern, { kind: "value", value: BigInt(elements.length), type: SIZE }, deduced);
  } else if (
    pattern.kind === "specialization" &&
    pattern.template.kind === "classTemplate" &&
    hasRole(pattern.template, "initializer_list")
  ) {
    element = pattern.args[0];
  }
  return !element || !isType(element) || elements.every((each) => deduceFromArgument(element, each, deduced));
}

/** Whether it has a template parameter in a place that something is deduced from. */
function isDeducible(pattern: TemplateArg): boolean {
  if (!isType(pattern) || !pattern.dependent) return false;
  switch (pattern.kind) {
    case "nondeduced":
      return false;
    case "pointer":
    case "reference":
      return isDeducible(pattern.target);
    case "expansion":
      return isDeducible(pattern.pattern);
    case "specialization":
      return pattern.template.kind !== "classTemplate" || pattern.args.some(isDeducible);
    default:
      return true;
  }
}

/** Deduces from one argument of a call. */
export function deduceFromArgument(parameter: Type, argument: Expr, deduced: Deduced): boolean {
  if (!isDeducible(parameter)) return true;
  const pattern = parameter.kind === "reference" ? parameter.target : parameter.plain;
  if (argument.kind === "braces") return deduceFromBraces(pattern.plain, argument.elements, deduced);
  const fromType = (type: Type, isLvalue: boolean, into: Deduced): boolean => {
    if (parameter.kind !== "reference") return deduceOrFromBase(pattern, decayed(type), into);
    const forwards = parameter.rvalue && pattern.kind === "parameter" && pattern === pattern.plain;
    return deduceOrFromBase(pattern, forwards && isLvalue ? referenceTo(type) : type, into);
  };
  if (argument.kind !== "overloads") return fromType(argument.type, argument.category === "lvalue", deduced);
  // Nothing is deduced from a name that a function template shares.
  if (!argument.explicitArgs && argument.functions.some((fn) => fn.templateParameters)) return true;
  const types = new Set(
    candidatesNamed(argument).map((fn) => {
      const type = functionTypeOf(fn);
      if (fn.hasThis) return memberPointerTo(fn.owner!.type, type);
      return argument.addressTaken ? pointerTo(type) : type;
    }),
  );
  const fitting = [...types].filter((type) => fromType(type, type.kind === "function", new Map(deduced)));
  // Nothing is deduced from a name that several functions fit.
  return fitting.length !== 1 || fromType(fitting[0]!, fitting[0]!.kind === "function", deduced);
}

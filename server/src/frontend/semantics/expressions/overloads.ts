// Overload resolution. The program compiles, so an ambiguity is looked for only where a substitution may hang on it.
import { isAbsent, specialKind } from "../classes/special-members";
import type { FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import type { Expr } from "../model/tree";
import { coversQualifiers, qualified, referenceTo, type TemplateArg, type Type } from "../model/types";
import { defaultArgument, mayGainDefaults } from "../names/definitions";
import { receiverQualifiers, sameSignature, signatureOf } from "../names/signatures";
import { compareConstraints, constraintsOf, meetsConstraint } from "../templates/constraints";
import { specializeForCall } from "../templates/function-templates";
import { compareTemplates } from "../templates/ordering";
import { toBool } from "./coercion";
import { integerValue } from "./constants";
import { compareConversions, ELLIPSIS, findConversion, Rank, relation, type Conversion } from "./conversions";
import { typeExpression } from "./expressions";

export interface Match {
  readonly fn: FunctionEntity;
  /** One for each argument, the object first where one was given. */
  readonly conversions: readonly Conversion[];
}

export interface CallContext {
  readonly object?: Expr | undefined;
  /** For operators: a function that is no member takes the object as its first argument. */
  readonly objectIsOperand?: boolean;
  /** The base of the object that has the members, those that a using-declaration brings in too. */
  readonly foundIn?: Type | undefined;
  readonly explicitArgs?: readonly TemplateArg[] | undefined;
  /** Leaves out explicit constructors. */
  readonly implicitOnly?: boolean;
  /** Admits no user-defined conversion of an argument: for any candidate, or for the copy and move constructors. */
  readonly standardOnly?: true | "copies" | undefined;
}

export function isExplicit({ declaration, scope }: FunctionEntity): boolean {
  const condition = declaration?.explicitIf;
  return condition ? integerValue(toBool(typeExpression(condition, scope))) !== 0n : declaration?.explicit === true;
}

const NO_OBJECT: Conversion = { rank: Rank.Exact };

export function objectConversion(
  fn: FunctionEntity,
  object: Expr,
  foundIn: Type = object.type,
): Conversion | undefined {
  if (!fn.hasThis) return NO_OBJECT;
  const receiver = receiverQualifiers(fn);
  const { isConst } = receiver;
  const qualifier = fn.declaration?.type.refQualifier;
  if (!coversQualifiers(receiver, object.type)) return undefined;
  if (qualifier === "&&" ? object.category === "lvalue" : qualifier === "&" && !isConst && object.category !== "lvalue")
    return undefined;
  return {
    ...(relation(object.type, foundIn) ?? NO_OBJECT),
    reference: referenceTo(qualified(foundIn.plain, receiver), qualifier === "&&") as Type & { kind: "reference" },
  };
}

/** From the declaration alone, so that most candidates are dropped before any of their types is resolved. */
function takesCount(fn: FunctionEntity, count: number): boolean {
  const written = fn.declaration?.type;
  if (!written) return signatureOf(fn).parameters.length === count;
  let required = 0;
  let open = written.variadic ?? false;
  for (const parameter of written.parameters) {
    if (parameter.pack) open = true;
    else if (!parameter.defaultValue) required++;
  }
  return (count >= required || mayGainDefaults(fn)) && (open || count <= written.parameters.length);
}

function convertArguments({ fn, args }: Candidate, user: boolean, conversions: Conversion[]): boolean {
  const { parameters, variadic } = signatureOf(fn);
  if (args.length > parameters.length && !variadic) return false;
  if (args.length < parameters.length && !defaultArgument(fn, args.length)) return false;
  for (const [index, arg] of args.entries()) {
    const type = parameters[index]?.type;
    const conversion = type && type.kind !== "unknown" ? findConversion(arg, type, user) : ELLIPSIS;
    if (!conversion) return false;
    conversions.push(conversion);
  }
  return true;
}

/** Negative where `a` is better for some argument and worse for none; positive the other way round. */
export function compareArguments(a: readonly Conversion[], b: readonly Conversion[]): number | undefined {
  let better = false;
  let worse = false;
  a.forEach((conversion, index) => {
    const order = compareConversions(conversion, b[index]!);
    better ||= order < 0;
    worse ||= order > 0;
  });
  return (better as boolean) && (worse as boolean) ? undefined : Number(worse) - Number(better);
}

/** `count` is that of the arguments, without an object that is no operand. */
function isBetter(a: Match, b: Match, count: number): boolean {
  const order = compareArguments(a.conversions, b.conversions);
  if (order !== 0) return order !== undefined && order < 0;
  if (!a.fn.primary !== !b.fn.primary) return !a.fn.primary;
  const special = a.fn.primary && b.fn.primary ? compareTemplates(a.fn.primary, b.fn.primary, count) : 0;
  if (special !== 0) return special > 0;
  const constrained = compareConstraints(constraintsOf(a.fn), constraintsOf(b.fn));
  if (constrained !== 0) return constrained > 0;
  const [mine, theirs] = [a.fn.owner, b.fn.owner];
  return !!mine && !!theirs && mine !== theirs && relation(mine.type, theirs.type) !== undefined;
}

/** Only where it is certain: not between templates, nor between two of our headers' functions, which differ from the real ones. */
function isAmbiguous(best: Match, other: Match): boolean {
  const [a, b] = [best.fn, other.fn];
  if (a === b || (a.scope.library && b.scope.library)) return false;
  const order = compareArguments(best.conversions, other.conversions);
  const areDistinct = !a.primary && !b.primary && a.owner === b.owner && !sameSignature(signatureOf(a), signatureOf(b));
  return order === undefined || (order === 0 && areDistinct);
}

interface Candidate {
  readonly fn: FunctionEntity;
  readonly args: readonly Expr[];
  readonly object: readonly Conversion[];
}

function prepare(declared: FunctionEntity, given: readonly Expr[], context: CallContext): Candidate | undefined {
  const asOperand = context.objectIsOperand && !declared.owner;
  const args = asOperand ? [context.object!, ...given] : given;
  if (!takesCount(declared, args.length) || (context.implicitOnly && declared.declaration?.explicit)) return undefined;
  if (context.explicitArgs && !declared.templateParameters) return undefined;
  const object = context.object && !asOperand ? objectConversion(declared, context.object, context.foundIn) : null;
  if (object === undefined) return undefined;
  const fn = declared.templateParameters ? specializeForCall(declared, context.explicitArgs, args) : declared;
  if (!fn || !tentatively(() => signatureOf(fn)) || !meetsConstraint(fn)) return undefined;
  if (context.implicitOnly && isExplicit(fn)) return undefined;
  // No constructor takes its own class by value, though a template could be specialised to.
  if (fn.role === "constructor" && args.length === 1 && signatureOf(fn).parameters[0]?.type === fn.owner!.type)
    return undefined;
  return { fn, args, object: object ? [object] : [] };
}

export function bestFunction(
  functions: readonly FunctionEntity[],
  args: readonly Expr[],
  context: CallContext = {},
): Match | undefined {
  const candidates = functions.flatMap((fn) => prepare(fn, args, context) ?? []);
  const pick = (user: boolean): Match | undefined => {
    let best: Match | undefined;
    const viable: Match[] = [];
    for (const candidate of candidates) {
      const conversions = [...candidate.object];
      const admitsUser = user && !(context.standardOnly === "copies" && specialKind(candidate.fn));
      if (!convertArguments(candidate, admitsUser, conversions)) continue;
      if (isAbsent(candidate.fn)) continue;
      const match = { fn: candidate.fn, conversions };
      const count = args.length + Number(context.objectIsOperand === true && !(match.fn.owner && best?.fn.owner));
      if (!best || isBetter(match, best, count)) best = match;
      viable.push(match);
    }
    const isAsked = best && viable.length > 1 && best.fn.scope.world.depth > 0;
    return isAsked && viable.some((other) => isAmbiguous(best!, other)) ? undefined : best;
  };
  // A candidate that needs no user-defined conversion cannot lose to one that does, and those are costly to find.
  const plain = pick(false);
  const isSettled =
    plain?.conversions.every((conversion) => conversion.rank < Rank.User) && !args.some((arg) => arg.kind === "braces");
  return isSettled || context.standardOnly === true ? plain : pick(true);
}

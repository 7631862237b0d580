// Turns a lambda into a class with its captures as fields.
import type * as ast from "../../syntax/ast";
import { newBody } from "../classes/class-body";
import type { ClassBody, ClassEntity, Entity, Field, FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, deref, lvalue, prvalue, type ElementInit, type Expr } from "../model/tree";
import { freshId, functionOf, makeType, pointerTo, referenceTo, type Type } from "../model/types";
import { declare } from "../names/declare";
import { newClass } from "../names/declare-types";
import { lookUpUnqualified } from "../names/lookup";
import { mentionsAuto } from "../names/resolve-type";
import { newLocal, returnTypeOf, signatureOf } from "../names/signatures";
import { constantValue } from "../names/variables";
import { memberwise } from "../statements/constructors";
import { typeDeclared } from "../statements/declared-type";
import { namesWithin } from "../templates/packs";
import { buildCall, forwarded } from "./calls";
import { copyInit } from "./initialization";
import { CAPTURED_THIS, entityExpression, thisPointer, variableExpression } from "./members";

export const nameAt = (id: string, { at, first, last }: ast.Node): ast.Name => ({
  at,
  first,
  last,
  kind: "name",
  parts: [{ id }],
});

function replaceAuto(type: ast.TypeNode, name: ast.Name): ast.TypeNode {
  return "inner" in type ? { ...type, inner: replaceAuto(type.inner, name) } : { kind: "named", name };
}

/** The call operator; each `auto` parameter makes it a template. */
function callOperator(lambda: ast.Lambda): ast.Declaration {
  const head: ast.TemplateParameter[] = [];
  const parameters = lambda.type.parameters.map((parameter) => {
    if (!mentionsAuto(parameter.type)) return parameter;
    const name = `auto ${head.length}`;
    head.push({ kind: "type", name, pack: parameter.pack });
    return { ...parameter, type: replaceAuto(parameter.type, nameAt(name, parameter)) };
  });
  const { at, first, last } = lambda;
  const body = { initializers: [], block: lambda.body };
  const declaration = {
    at,
    first,
    last,
    kind: "function",
    name: nameAt("operator()", lambda),
    type: { ...lambda.type, parameters },
    body: () => body,
  } as const;
  return head.length > 0 ? { at, first, last, kind: "template", parameters: head, declaration } : declaration;
}

function isCapturable(entity: Entity | undefined): entity is Entity {
  if (entity?.kind === "variable") return entity.storage === "local";
  return entity?.kind === "field"
    ? entity.owner.isClosure === true
    : entity?.kind === "variablePack" || entity?.kind === "part";
}

/** A default captures every local that the body names: a generic body cannot be typed yet to see which it uses. */
function capturesOf(lambda: ast.Lambda, scope: Scope): ast.Capture[] {
  const captures = [...lambda.captures];
  if (!lambda.captureDefault) return captures;
  const taken = new Set([
    ...captures.map(({ name }) => name.replace("*", "")),
    ...lambda.type.parameters.map(({ name }) => name),
  ]);
  for (const name of namesWithin(lambda.body)) {
    const [entity] = lookUpUnqualified(scope, name);
    const isConstant = entity?.kind === "variable" && entity.storage === "local" && constantValue(entity) !== undefined;
    if (!taken.has(name) && name !== CAPTURED_THIS && isCapturable(entity) && !isConstant)
      captures.push({ name, byReference: lambda.captureDefault === "&" });
  }
  if (!taken.has(CAPTURED_THIS) && thisPointer(scope, lambda)) captures.push({ name: CAPTURED_THIS });
  return captures;
}

/** The conversion to a function pointer, for a lambda that captures nothing. */
function declarePointerConversion(closure: ClassEntity, body: ClassBody, node: ast.Node): void {
  const call = body.methods[0]!;
  const common = { kind: "function", scope: body.members, owner: closure } as const;
  const invoker = (): FunctionEntity => ({
    ...common,
    id: freshId(),
    name: "invoke",
    role: "ordinary",
    hasThis: false,
    signature: { ...signatureOf(call), isConst: false },
    returns: returnTypeOf(call),
    synthesize: () => {
      const parameters = signatureOf(call).parameters.map(({ type }) => newLocal("", type, body.members, undefined));
      const args = parameters.map((parameter) => forwarded(variableExpression(parameter, node), parameter.type!));
      const value = buildCall(call, deref(constant(0n, pointerTo(closure.type), node)), args, node);
      return { parameters, body: { kind: "return", value, node } };
    },
  });
  const target = (): Type =>
    functionOf(
      returnTypeOf(call),
      signatureOf(call).parameters.map(({ type }) => type),
    );
  body.conversions.push({
    ...common,
    id: freshId(),
    name: "operator",
    role: "conversion",
    hasThis: true,
    signature: { parameters: [], variadic: false, isConst: true },
    get returns() {
      return pointerTo(target());
    },
    synthesize: () => ({
      parameters: [],
      body: { kind: "return", value: addressOf(lvalue({ kind: "function", fn: invoker() }, target(), node)), node },
    }),
  });
}

export function typeLambda(lambda: ast.Lambda, scope: Scope): Expr {
  const closure = newClass("(lambda)", scope);
  closure.isClosure = true;
  const body = newBody(closure, scope);
  const elements: ElementInit[] = [];
  const addField = (name: string, type: Type, init: Expr): Field => {
    const field: Field = { kind: "field", name, scope: body.members, owner: closure, node: lambda, type };
    body.fields.push(field);
    elements.push({ place: field, init });
    return field;
  };

  for (const { name, byReference, value } of capturesOf(lambda, scope)) {
    const keep = (source: Expr): Field => {
      const type = byReference ? referenceTo(source.type) : source.type;
      return addField(name, type, type.kind === "array" ? memberwise(type, source) : copyInit(type, source));
    };
    if (name.replace("*", "") === CAPTURED_THIS) {
      const self = thisPointer(scope, lambda) ?? fail("there is no 'this' to capture", lambda);
      const kept = name === CAPTURED_THIS ? self : deref(self);
      addField(CAPTURED_THIS, kept.type, copyInit(kept.type, kept));
    } else if (value) {
      const written: ast.TypeNode = byReference ? { kind: "reference", inner: { kind: "auto" } } : { kind: "auto" };
      const { type, init } = typeDeclared(
        { ...lambda, kind: "variable", type: written, initializer: { style: "equals", args: [value] } },
        scope,
      );
      body.members.add(addField(name, type, init!));
    } else {
      const [entity = fail(`'${name}' is not declared`, lambda)] = lookUpUnqualified(scope, name);
      const capture = (each: Entity): Field => keep(entityExpression([each], nameAt(name, lambda), scope));
      // What a default took may be shadowed in the body, and so need not be copyable.
      const kept: Entity | undefined = tentatively(() =>
        entity.kind === "variablePack" ? { ...entity, elements: entity.elements.map(capture) } : capture(entity),
      );
      body.members.add(
        kept ?? { kind: "variable", name, scope, storage: "local", node: lambda, type: uncaptured(name) },
      );
    }
  }

  declare(callOperator(lambda), body.members, body, []);
  if (body.fields.length === 0 && !body.methods[0]!.templateParameters) declarePointerConversion(closure, body, lambda);
  return prvalue({ kind: "aggregate", elements }, closure.type, lambda);
}

const uncaptured = (name: string): Type =>
  makeType({ kind: "unknown", reason: `'${name}' could not be captured`, unseen: false });

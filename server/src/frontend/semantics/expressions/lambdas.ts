// Turns a lambda into a class with its captures as fields.
import type * as ast from "../../syntax/ast";
import { asTemplateIfAbbreviated } from "../../syntax/constraints";
import { bodyOf, newBody } from "../classes/class-body";
import { fact, type ClassEntity, type Entity, type Field, type FunctionEntity } from "../model/entities";
import { fail, tentatively } from "../model/errors";
import type { Scope } from "../model/scope";
import {
  addressOf,
  constant,
  deref,
  lvalue,
  prvalue,
  type ElementInit,
  type Expr,
  type TypedBody,
} from "../model/tree";
import { freshId, functionOf, makeType, pointerTo, referenceTo, type Type } from "../model/types";
import { declare } from "../names/declare";
import { newClass } from "../names/declare-types";
import { lookUpUnqualified } from "../names/lookup";
import { newLocal, returnTypeOf, signatureOf } from "../names/signatures";
import { constantValue } from "../names/variables";
import { memberwise } from "../statements/constructors";
import { typeDeclared } from "../statements/declared-type";
import { specializeForType } from "../templates/function-templates";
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

/** The call operator; each `auto` parameter makes it a template. */
function callOperator(lambda: ast.Lambda): ast.Declaration {
  const { at, first, last, type } = lambda;
  const body = { initializers: [], block: lambda.body };
  const declaration = {
    at,
    first,
    last,
    kind: "function",
    name: nameAt("operator()", lambda),
    type,
    body: () => body,
  } as const;
  return asTemplateIfAbbreviated(declaration, lambda.templateParameters ?? []);
}

function isCapturable(entity: Entity | undefined): entity is Entity {
  if (entity?.kind === "variable") return entity.storage === "local";
  return entity?.kind === "field"
    ? entity.owner.isClosure === true
    : entity?.kind === "variablePack" || entity?.kind === "part";
}

/** Only functions and closures hold what can be captured, so no other class is searched. */
function localNamed(name: string, start: Scope): Entity | undefined {
  for (
    let scope: Scope | undefined = start;
    scope && (scope.fn ?? scope.classEntity?.isClosure ?? scope.parent?.classEntity?.isClosure);
    scope = scope.parent
  ) {
    const found = scope.names?.get(name);
    if (found) return found[0];
  }
  return undefined;
}

/** A default captures every local that the body names: a generic body cannot be typed yet to see which it uses. */
function capturesOf(lambda: ast.Lambda, scope: Scope): ast.Capture[] {
  const captures = [...lambda.captures];
  if (!lambda.captureDefault) return captures;
  const taken = new Set([
    ...captures.map(({ name }) => name.replace("*", "")),
    ...lambda.type.parameters.map(({ name }) => name),
    ...(lambda.templateParameters ?? []).map(({ name }) => name),
  ]);
  for (const name of namesWithin(lambda.body)) {
    const entity = localNamed(name, scope);
    const isConstant = entity?.kind === "variable" && entity.storage === "local" && constantValue(entity) !== undefined;
    if (!taken.has(name) && name !== CAPTURED_THIS && isCapturable(entity) && !isConstant)
      captures.push({ name, byReference: lambda.captureDefault === "&" });
  }
  if (!taken.has(CAPTURED_THIS) && thisPointer(scope, lambda)) captures.push({ name: CAPTURED_THIS });
  return captures;
}

/** The function that a lambda without captures converts to a pointer to. */
function invokerOf(call: FunctionEntity, node: ast.Node): FunctionEntity {
  const closure = call.owner!;
  const scope = bodyOf(closure).members;
  const synthesize = (): TypedBody => {
    const parameters = signatureOf(call).parameters.map(({ type }) => newLocal("", type, scope, undefined));
    const args = parameters.map((parameter) => forwarded(variableExpression(parameter, node), parameter.type!));
    const value = buildCall(call, deref(constant(0n, pointerTo(closure.type), node)), args, node);
    return { parameters, body: { kind: "return", value, node } };
  };
  const signature = { ...signatureOf(call), isConst: false };
  return {
    kind: "function",
    id: freshId(),
    name: "invoke",
    scope,
    role: "ordinary",
    owner: closure,
    hasThis: false,
    signature,
    returns: returnTypeOf(call),
    synthesize,
  };
}

/** The conversion to a pointer to a function that does what `call` does. */
function pointerConversion(call: FunctionEntity): FunctionEntity {
  const closure = call.owner!;
  const node = call.declaration!;
  return fact(closure, `pointer to ${call.id}`, () => {
    const target = (): Type =>
      functionOf(
        returnTypeOf(call),
        signatureOf(call).parameters.map(({ type }) => type),
      );
    return {
      kind: "function",
      id: freshId(),
      name: "operator",
      scope: bodyOf(closure).members,
      role: "conversion",
      owner: closure,
      hasThis: true,
      signature: { parameters: [], variadic: false, isConst: true },
      get returns() {
        return pointerTo(target());
      },
      synthesize: () => ({
        parameters: [],
        body: {
          kind: "return",
          value: addressOf(lvalue({ kind: "function", fn: invokerOf(call, node) }, target(), node)),
          node,
        },
      }),
    };
  });
}

/** For a generic lambda without captures, the conversion to the function pointer `to`. */
export function genericConversion(closure: ClassEntity, to: Type): FunctionEntity | undefined {
  const {
    fields,
    methods: [template],
  } = bodyOf(closure);
  if (fields.length > 0 || !template?.templateParameters || to.kind !== "pointer" || to.target.kind !== "function")
    return undefined;
  const { returns, parameters } = to.target;
  const call = specializeForType(template, undefined, functionOf(returns, parameters));
  return call && pointerConversion(call);
}

export function typeLambda(lambda: ast.Lambda, scope: Scope): Expr {
  const closure = newClass("(lambda)", scope);
  closure.isClosure = true;
  const body = newBody(closure, scope.snapshot());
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
      const capture = (each: Entity): Field => {
        const field = keep(entityExpression([each], nameAt(name, lambda), scope));
        field.capturedType =
          each.kind === "field" ? each.capturedType : each.kind === "variable" ? each.type : undefined;
        return field;
      };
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
  if (body.fields.length === 0 && !body.methods[0]!.templateParameters)
    body.conversions.push(pointerConversion(body.methods[0]!));
  return prvalue({ kind: "aggregate", elements }, closure.type, lambda);
}

const uncaptured = (name: string): Type =>
  makeType({ kind: "unknown", reason: `'${name}' could not be captured`, unseen: false });

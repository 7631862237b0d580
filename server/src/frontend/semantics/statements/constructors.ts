// What constructors, destructors and generated assignments do to the bases and members of their class.
import type * as ast from "../../syntax/ast";
import { allBases, basesOf, bodyOf, isUnion, virtualBases } from "../classes/class-body";
import { isDynamic } from "../classes/layout";
import { needsDestruction } from "../classes/special-members";
import { isPadding } from "../expressions/aggregates";
import { builtinBinary } from "../expressions/builtin-operators";
import { buildConstruct, moved } from "../expressions/calls";
import { toBase } from "../expressions/coercion";
import { typeInitializers } from "../expressions/undeclared-calls";
import { defaultInit, directInit, initializeFrom, initializeWith, valueInit } from "../expressions/initialization";
import { entityExpression, fieldOf, ownThis } from "../expressions/members";
import { typeBinary } from "../expressions/operators";
import type { ClassEntity, Entity, Field, FunctionEntity } from "../model/entities";
import { CompileError, fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { addressOf, constant, deref, lvalue, prvalue, retype, statementOf, type Expr, type Stmt } from "../model/tree";
import { innermostElement, INT, VOID, type Type } from "../model/types";
import { lastPart } from "../names/declare";
import { lookUpInClass } from "../names/lookup";
import { namedType } from "../names/resolve-type";
import { fieldType } from "../names/variables";
import { expansionScopes } from "../templates/packs";
import { guarded } from "./recovery";

/** A constructor or destructor for a base-class subobject leaves the virtual bases to the complete object's. */
export type Variant = "complete" | "base";

type Part = Field | ClassEntity;

const partsOf = (owner: ClassEntity, variant: Variant): Part[] => [
  ...(variant === "complete" ? virtualBases(owner) : []),
  ...basesOf(owner).flatMap((base) => (base.virtual ? [] : [base.entity])),
  ...bodyOf(owner).fields.filter((field) => !isPadding(field)),
];

const typeOfPart = (part: Part): Type => (part.kind === "field" ? fieldType(part) : part.type);

/** The storage of a part; for a reference member, the place that holds the reference. */
function storageOf(object: Expr, part: Part, node: ast.Node): Expr {
  return part.kind === "field"
    ? lvalue({ kind: "field", object, field: part }, fieldType(part), node)
    : { ...toBase(object, part), node };
}

const destroy = (target: Expr, base: boolean): Expr =>
  prvalue({ kind: "destroy", pointer: addressOf(target), base }, VOID, target.node);

export function elementsOf(array: Expr): Expr[] {
  const { type, node } = array;
  return Array.from({ length: type.kind === "array" ? (type.length ?? 0) : 0 }, (_, index) => {
    const element = builtinBinary("[]", array, constant(BigInt(index), INT, node), node);
    return retype(element, element.type, array.category);
  });
}

const isPlainArray = (type: Type): boolean => type.kind === "array" && innermostElement(type).kind !== "class";

/** Copies or moves `source`, an array element by element. */
export function memberwise(type: Type, source: Expr): Expr {
  if (type.kind !== "array") return directInit(type, [source], source.node);
  if (isPlainArray(type)) return prvalue({ kind: "copy", source }, type, source.node);
  return prvalue(
    {
      kind: "aggregate",
      elements: elementsOf(source).map((element, place) => ({ place, init: memberwise(type.element, element) })),
    },
    type,
    source.node,
  );
}

function sourcePart(source: Expr, part: Part, node: ast.Node): Expr {
  const value = part.kind === "field" ? fieldOf(source, part, node) : toBase(source, part);
  return source.category === "xvalue" && typeOfPart(part).kind !== "reference" ? moved(value) : value;
}

interface Written {
  readonly node: ast.MemberInitializer;
  readonly scope: Scope;
}

function initializedEntity(owner: ClassEntity, name: ast.Name, scope: Scope): Entity {
  const isMember = (entity: Entity): boolean =>
    (entity.kind === "field" || entity.kind === "injected") && entity.scope.classEntity === owner;
  const [member] = name.parts.length === 1 ? lookUpInClass(owner, lastPart(name).id, isMember) : [];
  if (member) return member;
  const type = namedType(name, scope);
  return type.kind === "class" ? type.entity : fail(`'${lastPart(name).id}' is neither a member nor a base`, name);
}

/** How a constructor gets its parts: from its initialiser list, another object, or an inherited constructor. */
export interface PartSources {
  readonly written?: readonly ast.MemberInitializer[];
  readonly copied?: Expr;
  readonly inherited?: { readonly fn: FunctionEntity; readonly args: readonly Expr[] };
}

export function constructParts(
  fn: FunctionEntity,
  variant: Variant,
  sources: PartSources,
  scope: Scope,
  node: ast.Node,
): Stmt[] {
  const owner = fn.owner!;
  const self = deref(ownThis(fn, node));
  const statements: Stmt[] = [];
  const written = new Map<Entity, Written>();
  for (const each of sources.written ?? []) {
    for (const inner of each.expands ? expansionScopes(each, scope) : [scope]) {
      const resolve = (): Stmt[] => (
        written.set(initializedEntity(owner, each.name, inner), { node: each, scope: inner }),
        []
      );
      statements.push(guarded(each, resolve, () => []));
    }
  }
  const fromWritten = (type: Type, { node: at, scope: inner }: Written): Expr => {
    const args = typeInitializers(at.initializer.args, type, inner);
    return args.length === 0 ? valueInit(type, at) : initializeFrom(type, at.initializer.style, args, at);
  };

  const delegation = written.get(owner);
  if (delegation)
    return [
      guarded(delegation.node, () => [
        {
          kind: "initialize",
          target: self,
          init: fromWritten(owner.type, delegation),
          base: variant === "base",
          node,
        },
      ]),
    ];

  const initOf = (part: Part, at: ast.Node): Expr => {
    const type = typeOfPart(part);
    const given = written.get(part);
    if (given) return fromWritten(type, given);
    if (sources.copied) return memberwise(type, sourcePart(sources.copied, part, at));
    const inherited = sources.inherited?.fn;
    if (inherited && part.kind === "class" && (part === inherited.owner || allBases(part).includes(inherited.owner!))) {
      return buildConstruct(type, inherited, sources.inherited.args, at);
    }
    const preset = part.kind === "field" ? part.declaration?.initializer : undefined;
    return preset ? initializeWith(type, preset, part.scope.within(scope.fn), at) : defaultInit(type, at);
  };

  const { damage } = bodyOf(owner);
  if (damage)
    statements.push({ kind: "unmodelled", error: new CompileError(damage.reason, damage), skippable: true, node });
  if (owner.lostBase) statements.push({ kind: "unmodelled", error: owner.lostBase, skippable: true, node });
  const tables: Stmt[] = isDynamic(owner) ? [{ kind: "tables", owner, complete: variant === "complete", node }] : [];
  const parts = partsOf(owner, variant);
  const firstField = parts.findIndex((part) => part.kind === "field");
  // The complete object's tables go in first, since they tell its bases where their virtual bases are.
  if (variant === "complete" && firstField !== 0 && parts.length > 0) statements.push(...tables);
  parts.forEach((part, index) => {
    if (index === firstField) statements.push(...tables);
    const isIdle = part.kind === "field" && !written.has(part) && !sources.copied && !part.declaration?.initializer;
    if (isIdle && isUnion(owner)) return;
    const at = written.get(part)?.node ?? (part.kind === "field" && !sources.copied ? part.node : node);
    const construct = (): Stmt[] => {
      if (innermostElement(typeOfPart(part)).kind === "unknown" && (isIdle || sources.copied)) return [];
      const target = storageOf(self, part, at);
      const base = part.kind === "class";
      const init: Stmt = { kind: "initialize", target, init: initOf(part, at), base, node: at };
      return needsDestruction(target.type)
        ? [init, { kind: "defer", expr: destroy(target, base), onlyOnThrow: true, node: at }]
        : [init];
    };
    statements.push(
      guarded(at, construct, () => (innermostElement(typeOfPart(part)).kind === "unknown" ? [] : undefined)),
    );
  });
  if (firstField < 0) statements.push(...tables);

  for (const [entity, given] of written) {
    if (entity.kind !== "injected") continue;
    const initialize = (): Stmt[] => {
      const target = entityExpression([entity], given.node.name, scope, self);
      return [{ kind: "initialize", target, init: fromWritten(target.type, given), node: given.node }];
    };
    statements.push(guarded(given.node, initialize));
  }
  return statements;
}

/** Statements that open a destructor, and destroy the parts when it ends. */
export function destroyParts(fn: FunctionEntity, variant: Variant, node: ast.Node): Stmt[] {
  const owner = fn.owner!;
  const self = deref(ownThis(fn, node));
  const parts = isUnion(owner) ? [] : partsOf(owner, variant).filter((part) => needsDestruction(typeOfPart(part)));
  const deferred = parts.map((part): Stmt => ({
    kind: "defer",
    expr: destroy(storageOf(self, part, node), part.kind === "class"),
    node,
  }));
  return variant === "base" && isDynamic(owner)
    ? [{ kind: "tables", owner, complete: false, node }, ...deferred]
    : deferred;
}

export function assignParts(fn: FunctionEntity, source: Expr, scope: Scope, node: ast.Node): Stmt[] {
  const owner = fn.owner!;
  const self = deref(ownThis(fn, node));
  const assign = (target: Expr, value: Expr): Expr[] => {
    if (isPlainArray(target.type)) return [lvalue({ kind: "assign", target, value }, target.type, node)];
    if (target.type.kind !== "array") return [typeBinary("=", target, value, scope, node)];
    const values = elementsOf(value);
    return elementsOf(target).flatMap((element, index) => assign(element, values[index]!));
  };
  const parts = [
    ...basesOf(owner).map((base) => base.entity),
    ...bodyOf(owner).fields.filter((field) => !isPadding(field)),
  ];
  const assignments = parts.flatMap((part) => {
    if (typeOfPart(part).kind === "unknown") return [];
    const exprs = assign(storageOf(self, part, node), sourcePart(source, part, node));
    return exprs.map((expr) => statementOf(expr.kind === "call" ? { ...expr, virtual: false } : expr));
  });
  return [...assignments, { kind: "return", value: self, node }];
}

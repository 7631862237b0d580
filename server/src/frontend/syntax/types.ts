// Reads types that stand alone, and tokens that may be either a type or a value.
import type { Name, TemplateArgument, TypeNode } from "./ast";
import { readDeclarator, readPointerOperator, startsPointerOperator } from "./declarators";
import { readExpression } from "./expressions";
import { TYPE_WORDS } from "./keywords";
import { skipName, startsName } from "./names";
import { whereTypes, type Reader } from "./reader";
import { isQualifier, readSpecifiers, type TypeRead } from "./specifiers";

/** Where a type could begin at `from`, the index after its first word or name. Builds nothing. */
export function typeEnd(r: Reader, from: number, to: number): number | undefined {
  if (from >= to || r.text(from) === "operator") return undefined;
  if (startsName(r, from)) return skipName(r, from, to, "type");
  if (r.text(from) === "decltype") return r.after(from + 1);
  return TYPE_WORDS.has(r.text(from)) ? from + 1 : undefined;
}

function readBase(r: Reader, from: number, to: number): TypeRead {
  const { type, end } = readSpecifiers(r, from, to);
  return { type: type ?? r.fail(end, "a type"), end };
}

/** Specifiers and pointer operators only, as after `new` and `operator`. */
export function readPrefixType(r: Reader, from: number, to: number): TypeRead {
  let { type, end } = r.nested(() => readBase(r, from, to));
  while (startsPointerOperator(r, end, to)) {
    const pointer = readPointerOperator(r, end, to);
    type = pointer.wrap(type);
    end = pointer.end;
  }
  return { type, end };
}

/** The longest type that begins at `from`. */
export function readLeadingType(r: Reader, from: number, to: number): TypeRead {
  return r.nested(() => {
    const base = readBase(r, from, to);
    return base.end === to ? base : readDeclarator(r, base.end, to, base.type, "abstract");
  });
}

export function readType(r: Reader, from: number, to: number): TypeNode {
  const { type, end } = readLeadingType(r, from, to);
  return end === to ? type : r.fail(end, "the end of the type");
}

/** The type that the whole range spells, if it spells one. */
export function tryType(r: Reader, from: number, to: number): TypeNode | undefined {
  const head = typeEnd(r, from, to);
  if (head === undefined) return undefined;
  if (head < to && startsName(r, from)) {
    const next = r.text(head);
    const pointsToName = startsPointerOperator(r, head, to) && r.isIdentifier(to - 1);
    if (pointsToName || !(isQualifier(next) || next === "(" || next === "[" || startsPointerOperator(r, head, to))) {
      return undefined;
    }
  }
  return r.attempt(() => readType(r, from, to));
}

/** The names that must all be types for tokens to mean `type`, when they also read as an expression. */
export function namesTakenForTypes(type: TypeNode): Name[] {
  if (type.kind === "named") return [type.name];
  if (type.kind === "function")
    return [type.returns, ...type.parameters.map((p) => p.type)].flatMap(namesTakenForTypes);
  return "inner" in type ? namesTakenForTypes(type.inner) : [];
}

/** A template argument, or the operand of `sizeof`. */
export function readTypeOrValue(r: Reader, from: number, to: number, expands?: boolean): TemplateArgument {
  const mark = expands ? { expands } : undefined;
  const type = tryType(r, from, to);
  if (!type) return { kind: "value", value: readExpression(r, from, to), ...mark };
  const asType: TemplateArgument = { kind: "type", type, ...mark };
  const endsInGroup = type.kind !== "decltype" && (r.text(to - 1) === ")" || r.text(to - 1) === "]");
  const value = endsInGroup ? r.attempt(() => readExpression(r, from, to)) : undefined;
  if (!value) return asType;
  return whereTypes<TemplateArgument>(namesTakenForTypes(type), r.place(from, to), asType, {
    kind: "value",
    value,
    ...mark,
  });
}

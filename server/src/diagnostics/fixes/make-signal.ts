// Makes a member that one process writes an `sc_signal`, so that every other process reads its old value.
import { functionOf } from "../../kernel/elaboration/objects";
import type { DataField, DataType } from "../../ir/data-type";
import type { TextEdit } from "../rules/finding";
import { hasTag } from "../../ir/layout";
import {
  type ClassDefinition,
  type Expression,
  type MemberInitializer,
  spanOf,
  type VariableDeclaration,
} from "../../frontend/syntax/ast";
import type { Candidate, Goal } from "./candidate";
import { replace } from "./layout";
import { readsBack } from "./read-back";
import { isWrite, memberWithSoleWriter } from "./sole-writer";
import { extentOf, type Path, settled, standsAlone, type Syntax, tokenAt } from "./tree";
import type { UserCode } from "./user-code";

/** An enumeration may lack the `<<` that a signal needs. */
const fitsSignal = ({ type, bits, isConst }: DataField): boolean =>
  !bits && !isConst && (type.kind === "scalar" ? !type.enumerators : hasTag(type, "integer"));

/** Undefined for a write whose value is used, since the signal takes it only later. */
function rewriteWrite(path: Path, code: UserCode): TextEdit[] | undefined {
  const [variable, write] = [path.at(-1)!, path.at(-2)!];
  if (path.at(-3)!.kind !== "expression" || !standsAlone(write)) return undefined;
  const text = code.textAt(extentOf(variable));
  if (write.kind === "prefix" || write.kind === "postfix") {
    return [replace(extentOf(write), `${text}.write(${text}.read() ${write.operator[0]!} 1)`)];
  }
  if (write.kind !== "binary" || !standsAlone(write.right)) return undefined;
  const value = extentOf(write.right);
  const operator = write.operator.slice(0, -1);
  const isLoose = operator !== "" && (write.right.kind === "binary" || write.right.kind === "conditional");
  const opening = `.write(${operator && `${text}.read() ${operator} `}${isLoose ? "(" : ""}`;
  return [
    replace({ ...value, start: extentOf(variable).end, end: value.start }, opening),
    replace({ ...value, start: value.end }, isLoose ? "))" : ")"),
  ];
}

/** Undefined where the variable itself is needed, and not only its value. */
function rewriteRead(path: Path, code: UserCode): TextEdit[] | undefined {
  const [variable, parent] = [path.at(-1)!, path.at(-2)!];
  const needsVariable =
    parent.kind === "member" ||
    (parent.kind === "subscript" && settled(parent.object) === variable) ||
    (parent.kind === "prefix" && parent.operator === "&") ||
    (parent.kind === "variable" && !["builtin", "named", "auto", "const"].includes(parent.type.kind));
  if (needsVariable) return undefined;
  const name = tokenAt(variable, variable.last);
  return [replace(name, `${code.textAt(name)}.read()`)];
}

const PLAIN_INTEGER = /^(\d+|0x[\da-f]+)$/i;

/** Braces allow no narrowing, which `=` did. */
function initialValue(value: Expression, type: DataType, spelled: string, code: UserCode): string {
  const text = code.textAt(extentOf(value));
  if (type.kind !== "scalar" || value.kind === "boolean") return text;
  const limit = type.scalar === "bool" ? 2 : 2 ** (8 * type.size - 1);
  const fits =
    value.kind === "number" && (type.scalar.startsWith("f") || (PLAIN_INTEGER.test(text) && Number(text) < limit));
  return fits ? text : `static_cast<${spelled}>(${text})`;
}

const valueOf = ({ initializer }: VariableDeclaration | MemberInitializer): Expression | undefined => {
  const [value] = initializer?.args ?? [];
  return value?.kind === "braces" ? value.elements[0] : value;
};

/** One declarator among several moves to a line of its own. */
function rewriteDeclaration(
  variable: VariableDeclaration,
  owner: ClassDefinition,
  field: DataField,
  code: UserCode,
): TextEdit[] | undefined {
  const group = owner.members.map(settled).filter(({ first }) => first === variable.first);
  const isPlain = (each: Syntax): each is VariableDeclaration =>
    each.kind === "variable" && each.type === variable.type && each.name !== undefined && !each.mutable;
  if (!group.every(isPlain) || !code.isSpelled(variable.name!)) return undefined;
  const whole = extentOf(variable);
  const type = code.textAt({ ...whole, end: spanOf(group[0]!.name!).start }).trim();
  const value = valueOf(variable);
  const values = [`"${field.name}"`, ...(value ? [initialValue(value, field.type, type, code)] : [])];
  const text = `${code.kernelName("sc_signal", variable)}<${type}> ${field.name}{${values.join(", ")}}`;
  if (group.length === 1) return [replace(whole, text)];
  const index = group.indexOf(variable);
  const declarator =
    index === 0
      ? { ...whole, start: spanOf(variable.name!).start, end: spanOf(group[1]!.name!).start }
      : { ...whole, start: extentOf(group[index - 1]!).end };
  const statement = { ...whole, end: tokenAt(variable, group.at(-1)!.last + 1).end };
  return [replace(declarator, ""), code.layoutAt(variable).after(statement, { lines: [`${text};`] })];
}

function rewriteInitializer(initializer: MemberInitializer, { name }: DataField, code: UserCode): TextEdit {
  const value = valueOf(initializer);
  return replace(extentOf(initializer), `${name}("${name}"${value ? `, ${code.textAt(extentOf(value))}` : ""})`);
}

export function* makeSignal(goal: Goal): Generator<Candidate> {
  const { first, code } = goal;
  const member = memberWithSoleWriter(goal);
  if (!member || !fitsSignal(member.field)) return;
  const { field, variable, owner, uses, initializers } = member;
  if (!uses.every((path) => code.isSpelled(path.at(-1)!))) return;
  const edits = [
    rewriteDeclaration(variable, owner, field, code),
    initializers.map((each) => rewriteInitializer(each, field, code)),
    ...uses.map((path) => (isWrite(path) ? rewriteWrite(path, code) : rewriteRead(path, code))),
  ];
  if (!edits.every((each) => each !== undefined)) return;
  yield {
    title: `Make '${field.name}' an sc_signal: '${first.label}' reads it as if it ran first`,
    action: `making '${field.name}' a signal`,
    edits: edits.flat(),
    flawIn({ simulation }) {
      const entries = new Set(simulation.processes.flatMap((process) => functionOf(process) ?? []));
      return [...entries].some((entry) => readsBack(entry, field.name))
        ? "would hide a write from its own writer"
        : undefined;
    },
  };
}

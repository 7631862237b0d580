// Makes a member that one process writes an `sc_signal`, so that every other process reads its old value.
import type { DataField, DataType } from "../ir/data-type";
import type { IrFunction } from "../ir/ir";
import type { TextEdit } from "../rules/finding";
import { hasTag, membersOf } from "../runtime/inspect/shapes";
import {
  type ClassDefinition,
  type Expression,
  type MemberInitializer,
  spanOf,
  type VariableDeclaration,
} from "../syntax/ast";
import type { Candidate, Goal } from "./candidate";
import { replace } from "./layout";
import { beforeNextWait, statementsFrom } from "./stretch";
import {
  covers,
  declaredName,
  extentOf,
  identifierOf,
  isAssignedBy,
  isMemberInitializer,
  type Path,
  pathTo,
  settled,
  standsAlone,
  statementsOf,
  type Syntax,
  tokenAt,
} from "./tree";
import { blockOf, type UserCode } from "./user-code";

/** An enumeration may lack the `<<` that a signal needs. */
const fitsSignal = ({ type, bits, isConst }: DataField): boolean =>
  !bits && !isConst && (type.kind === "scalar" ? !type.enumerators : hasTag(type, "integer"));

/** The one member of the writer's module that the race is about. */
function contestedField({ race, second }: Goal): DataField | undefined {
  const block = second.entry && blockOf(second.entry);
  if (!block || !second.entry.owner || race.variables.length !== 1) return undefined;
  const accesses = second.parts.flatMap((part) => part.accesses);
  const names = new Set(accesses.map((access) => identifierOf(pathTo(block, access)?.at(-1) ?? block)));
  const field = membersOf(second.entry.owner).find((member) => names.has(member.field.name))?.field;
  return names.size === 1 && field && fitsSignal(field) ? field : undefined;
}

interface Mentions {
  readonly uses: Path[];
  readonly initializers: MemberInitializer[];
  readonly declarations: Path[];
}

function mentionsOf(name: string, code: UserCode): Mentions {
  const mentions: Mentions = { uses: [], initializers: [], declarations: [] };
  for (const path of code.paths()) {
    const [node, parent] = [path.at(-1)!, path.at(-2)];
    if (declaredName(node) === name) mentions.declarations.push(path);
    if (!parent || identifierOf(node) !== name) continue;
    const isOwnName =
      ("name" in parent && parent.name === node) || (parent.kind === "member" && parent.member === node);
    if (isOwnName && isMemberInitializer(parent)) mentions.initializers.push(parent);
    // A member function of the library may have the same name.
    else if (!isOwnName && !(parent.kind === "call" && settled(parent.callee) === node)) mentions.uses.push(path);
  }
  return mentions;
}

const isStep = (parent: Syntax): boolean =>
  parent.kind === "postfix" || (parent.kind === "prefix" && (parent.operator === "++" || parent.operator === "--"));

const isWrite = (path: Path): boolean => isStep(path.at(-2)!) || isAssignedBy(path.at(-2)!, path.at(-1)!);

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

/** After a write, the process would read the old value until it waits. */
function readsOwnWrite(uses: readonly Path[], writer: IrFunction, { waits }: Goal): boolean {
  const block = blockOf(writer)!;
  const reads = new Set(uses.filter((path) => !isPlainWrite(path)).map((path) => path.at(-1)!));
  return uses.some((use) => {
    if (!isWrite(use) || !use.includes(block)) return false;
    const path = statementsOf(use.slice(use.indexOf(block)));
    for (let depth = path.length; depth > 1; depth--) {
      const later = statementsFrom(path.slice(0, depth)).slice(1);
      if ([...beforeNextWait(later, writer, waits)].some((each) => reads.has(each.at(-1)!))) return true;
      if (later.some((each) => waits.within(writer, each))) break;
    }
    return false;
  });
}

function isPlainWrite(path: Path): boolean {
  const parent = path.at(-2)!;
  return parent.kind === "binary" && parent.operator === "=" && isWrite(path);
}

export function* makeSignal(goal: Goal): Generator<Candidate> {
  const { first, second, code } = goal;
  const field = contestedField(goal);
  if (!field) return;
  const { uses, initializers, declarations } = mentionsOf(field.name, code);
  // With one declaration of the name in the whole program, each mention of it means this member.
  const [variable, owner] = [declarations[0]?.at(-1), declarations[0]?.at(-2)];
  if (declarations.length !== 1 || variable?.kind !== "variable" || owner?.kind !== "class") return;
  const writer = second.entry!;
  const mayWrite = (path: Path) =>
    covers(extentOf(blockOf(writer)!), spanOf(path.at(-1)!)) ||
    path.some((node) => declaredName(node) === writer.owner!.simpleName);
  const writes = uses.filter(isWrite);
  if (!writes.every(mayWrite) || !uses.every((path) => code.isSpelled(path.at(-1)!))) return;
  if (readsOwnWrite(uses, writer, goal)) return;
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
  };
}

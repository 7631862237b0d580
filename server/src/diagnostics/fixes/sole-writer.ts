// Finds the member that a race is about, with every mention of it, where only one process writes it.
import { functionOf } from "../../kernel/elaboration/objects";
import type { DataField } from "../../ir/data-type";
import type { IrFunction } from "../../ir/ir";
import { membersOf } from "../../ir/layout";
import type { Span } from "../../base/source/span";
import type { ClassDefinition, MemberInitializer, VariableDeclaration } from "../../frontend/syntax/ast";
import { reachedFrom } from "./calls";
import type { Goal } from "./candidate";
import { declaredName, identifierOf, isAssignedBy, isMemberInitializer, type Path, settled, type Syntax } from "./tree";
import { blockOf, isModule, type UserCode } from "./user-code";

export interface WrittenMember {
  readonly field: DataField;
  readonly variable: VariableDeclaration;
  readonly owner: ClassDefinition;
  /** Each from a declaration of a file. */
  readonly uses: readonly Path[];
  readonly initializers: readonly MemberInitializer[];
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

export const isWrite = (path: Path): boolean => isStep(path.at(-2)!) || isAssignedBy(path.at(-2)!, path.at(-1)!);

/** The member of a module that all of the second process's accesses name. */
function contestedField({ second, code }: Goal, functions: readonly IrFunction[]): DataField | undefined {
  const fieldAt = (access: Span) => {
    for (const fn of functions) {
      const named = code.pathTo(blockOf(fn)!, access)?.at(-1);
      if (named && fn.owner && isModule(fn.owner))
        return membersOf(fn.owner).find(({ field }) => field.name === identifierOf(named))?.field;
    }
    return undefined;
  };
  const [field, ...others] = new Set(second.parts.flatMap(({ accesses }) => accesses.map(fieldAt)));
  return others.length === 0 ? field : undefined;
}

/** Undefined unless only the goal's second process and constructors write it. */
export function memberWithSoleWriter(goal: Goal): WrittenMember | undefined {
  const { race, second, design, code } = goal;
  if (!second.entry || race.variables.length !== 1) return undefined;
  const own = [...reachedFrom([second.entry])].filter((fn) => blockOf(fn));
  const field = contestedField(goal, own);
  if (!field) return undefined;
  const { uses, initializers, declarations } = mentionsOf(field.name, code);
  // With one declaration of the name in the whole program, each mention of it means this member.
  const [variable, owner] = [declarations[0]?.at(-1), declarations[0]?.at(-2)];
  if (declarations.length !== 1 || variable?.kind !== "variable" || owner?.kind !== "class") return undefined;

  const entries = design.simulation.processes.flatMap((process) => functionOf(process) ?? []);
  const shared = reachedFrom(entries.filter((entry) => entry !== second.entry));
  const isAllowed = (write: Path) => {
    const fn = own.find((each) => write.includes(blockOf(each)!));
    if (fn) return !shared.has(fn);
    return write.some((node) => node.kind === "function" && declaredName(node) === owner.name?.parts.at(-1)!.id);
  };
  return uses.filter(isWrite).every(isAllowed) ? { field, variable, owner, uses, initializers } : undefined;
}

// Compares the processes of a class by its syntax, for one of which no instance can be made. It sees only what each
// does to the class's own plain members, in its own function and in the members that it calls.
import type { Clash, ClashingProcess } from "../../../ir/ir";
import type { ClassRole } from "../../../model/roles";
import * as ast from "../../syntax/ast";
import type { ClassEntity, Defined, Entity } from "../model/entities";
import { tentatively } from "../model/errors";
import { hasRole } from "../model/roles";
import type { Scope } from "../model/scope";
import { allBases } from "../classes/class-body";
import { lookUpInClass, lookUpName } from "../names/lookup";
import { isConstMember } from "../names/signatures";
import { instanceWithAnyArguments } from "./open-construction";

type Syntax = ast.Expression | ast.Statement | ast.Declaration;

/** What `SC_METHOD` and its like expand to, in systemc/core/module.h. */
export const DECLARES_A_PROCESS = "dl_declare";
const OWN_CLASS = "__dl_self";
const CLOCKS_A_PROCESS = "dl_clock_with";
const SENSITIVITY = "sensitive";

const VALUE_ROLES: readonly ClassRole[] = ["container", "adaptor", "array", "string", "data_type"];
const COMMUTING_UPDATES = ["++", "--", "+=", "-="];
const ASSIGNMENTS = [...COMMUTING_UPDATES, "=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

/** Outermost first, in the order of the source. Of two readings, it takes that as an expression. */
function* within(tree: unknown): Generator<Syntax, void> {
  if (typeof tree !== "object" || tree === null) return;
  const { at, ...parts } = tree as { at?: unknown; kind?: unknown; ifNo?: unknown };
  if (parts.kind === "ambiguous") return yield* within(parts.ifNo);
  if (at && parts.kind) yield tree as Syntax;
  for (const part of Object.values(parts)) yield* within(part);
}

const lastPart = ({ parts }: ast.Name): string => parts.at(-1)!.id;

/** `x` or `this->x`. */
function memberNamed(node: Syntax): string | undefined {
  if (node.kind === "member" && node.object.kind === "this") return lastPart(node.member);
  return node.kind === "name" && node.parts.length === 1 ? lastPart(node) : undefined;
}

/** What an element or a field is part of. */
function rootOf(node: ast.Expression): ast.Expression {
  if (node.kind === "ambiguous") return rootOf(node.ifNo);
  if (node.kind === "parenthesized") return rootOf(node.inner);
  return node.kind === "subscript" || (node.kind === "member" && !node.arrow) ? rootOf(node.object) : node;
}

interface Declared {
  readonly name: string;
  readonly triggers: string[];
}

/** Those that the constructor declares unconditionally. */
function declaredIn({ statements }: ast.Block): Declared[] {
  const all: Declared[] = [];
  let latest: Declared | undefined;
  for (const statement of statements) {
    const isPlain = statement.kind === "block" || statement.kind === "expression" || statement.kind === "ambiguous";
    for (const node of within(statement)) {
      if (node.kind === "name" && node.parts.length > 1 && node.parts[0]!.id === OWN_CLASS) {
        latest = isPlain ? { name: lastPart(node), triggers: [] } : undefined;
        if (latest) all.push(latest);
      } else if (node.kind === "call" && memberNamed(node.callee) === CLOCKS_A_PROCESS)
        latest?.triggers.push(...node.args.map(ast.textOf));
      else if (node.kind === "binary" && isSensitivity(node)) latest?.triggers.push(ast.textOf(node.right));
    }
  }
  return all;
}

const isSensitivity = (node: ast.Expression): boolean =>
  node.kind === "binary" && node.operator === "<<" ? isSensitivity(node.left) : memberNamed(node) === SENSITIVITY;

interface Access {
  readonly member: string;
  readonly node: ast.Node;
  readonly how: "reads" | "writes" | "updates";
}

/** A member that holds a value, and is no port, channel or event. */
interface PlainMember {
  /** Its class, where that is the library's. */
  readonly container?: ClassEntity | undefined;
  readonly isDependent?: boolean;
}

class Outline {
  private readonly members: readonly ast.Declaration[];

  constructor(
    private readonly name: string,
    private readonly definition: Defined<ast.ClassDefinition>,
  ) {
    this.members = definition.node.members.map((member) => (member.kind === "ambiguous" ? member.ifYes : member));
  }

  functionsNamed(wanted: string): ast.FunctionDeclaration[] {
    const outside = this.definition.scope.world.outOfLine(`${this.name}::${wanted}`).map(({ node }) => node);
    return [...this.members, ...outside]
      .map((node) => (node.kind === "template" ? node.declaration : node))
      .filter((node) => node.kind === "function")
      .filter((node) => node.body && lastPart(node.name) === wanted);
  }

  /** Undefined for a thread that waits for anything but its static sensitivity, and so need not meet the others. */
  accessesOf(entry: ast.FunctionDeclaration): Access[] | undefined {
    const accesses: Access[] = [];
    const functions = new Set([entry]);
    for (const fn of functions) {
      const nodes = [...within(fn.body!().block)];
      const locals = new Set([
        ...fn.type.parameters.map(({ name }) => name),
        ...nodes.flatMap((node) => (node.kind === "variable" && node.name ? lastPart(node.name) : [])),
      ]);
      const seen = new Set<Syntax>();
      const add = (node: Syntax, how: (member: PlainMember) => Access["how"]) => {
        const member = seen.has(node) ? undefined : memberNamed(node);
        const plain = member === undefined ? undefined : this.plainMember(member);
        seen.add(node);
        if (member && plain && (node.kind !== "name" || !locals.has(member)))
          accesses.push({ member, node, how: how(plain) });
      };
      for (const node of nodes) {
        if ("operator" in node && ASSIGNMENTS.includes(node.operator) && node.kind !== "fold") {
          const target = rootOf(node.kind === "binary" ? node.left : node.operand);
          add(target, () => (COMMUTING_UPDATES.includes(node.operator) ? "updates" : "writes"));
        } else if (node.kind === "call") {
          const { callee } = node;
          const called = memberNamed(callee);
          if ((called === "wait" || called === "next_trigger") && node.args.length > 0) return undefined;
          if (called !== undefined) for (const other of this.functionsNamed(called)) functions.add(other);
          else if (callee.kind === "member" && !callee.arrow) {
            // A member of a type that we do not know may be a channel, if it has methods.
            if (this.plainMember(memberNamed(callee.object) ?? "")?.isDependent) seen.add(callee.object);
            add(callee.object, ({ container }) =>
              container && changes(container, callee.member) ? "writes" : "reads",
            );
          }
        } else add(node, () => "reads");
        if (node.kind === "member") seen.add(node.member);
      }
    }
    return accesses;
  }

  private plainMember(wanted: string): PlainMember | undefined {
    const field = this.members.find((node) => node.kind === "variable" && node.name && lastPart(node.name) === wanted);
    return field?.kind === "variable" ? this.plainType(field.type, this.definition.scope) : undefined;
  }

  private plainType(type: ast.TypeNode, scope: Scope, depth = 0): PlainMember | undefined {
    if (type.kind === "builtin" || type.kind === "enum") return {};
    if (type.kind === "array" || type.kind === "volatile") return this.plainType(type.inner, scope, depth);
    if (type.kind !== "named" || depth > MOST_ALIASES) return undefined;
    const own = this.members.find((node) => node.kind === "alias" && node.name === memberNamed(type.name));
    if (own?.kind === "alias") return this.plainType(own.type, scope, depth + 1);
    const [entity] = tentatively(() => lookUpName(type.name, scope)) ?? [];
    if (entity?.kind === "alias" || entity?.kind === "aliasTemplate")
      return this.plainType(entity.node, entity.scope, depth + 1);
    const elements = type.name.parts.at(-1)!.templateArguments ?? [];
    const holdsChannels = elements
      .map((each) => (each.kind === "ambiguous" ? each.ifYes : each))
      .some(
        (each) => each.kind === "type" && each.type.kind === "named" && !this.plainType(each.type, scope, depth + 1),
      );
    return holdsChannels ? undefined : plainEntity(entity);
  }
}

const MOST_ALIASES = 8;

function plainEntity(entity: Entity | undefined): PlainMember | undefined {
  if (entity?.kind !== "class" && entity?.kind !== "classTemplate") return { isDependent: entity?.kind !== "enum" };
  const instance = entity.kind === "class" ? entity : instanceWithAnyArguments(entity);
  const bases = instance && tentatively(() => allBases(instance));
  if (!instance || !bases) return undefined;
  if (!entity.scope.library) return bases.length === 0 ? { isDependent: true } : undefined;
  const isValue = [instance, ...bases].some((each) => VALUE_ROLES.some((role) => hasRole(each, role)));
  return isValue ? { container: instance } : undefined;
}

function changes(container: ClassEntity, method: ast.Name): boolean {
  const overloads = (tentatively(() => lookUpInClass(container, lastPart(method))) ?? []).filter(
    (each) => each.kind === "function",
  );
  return overloads.length > 0 && !overloads.some(isConstMember);
}

const conflict = (a: Access, b: Access): boolean => a.member === b.member && (a.how !== b.how || a.how === "writes");

/** The pairs of processes with a trigger in common, of which one changes a member that the other uses. */
export function clashesIn(name: string, definition: Defined<ast.ClassDefinition>): Clash[] {
  const outline = new Outline(name, definition);
  const [declared = []] = outline
    .functionsNamed(name)
    .map((fn) => declaredIn(fn.body!().block))
    .sort((a, b) => b.length - a.length);
  const processes = declared.flatMap((process) => {
    const [fn] = outline.functionsNamed(process.name);
    const accesses = fn && outline.accessesOf(fn);
    return accesses ? { ...process, accesses } : [];
  });
  return processes.flatMap((first, index) =>
    processes.slice(index + 1).flatMap((second): Clash[] => {
      const trigger = first.triggers.find((each) => second.triggers.includes(each));
      const side = ({ name, accesses }: typeof first, other: typeof first): ClashingProcess => ({
        name,
        accesses: accesses
          .filter((access) => other.accesses.some((each) => conflict(access, each)))
          .map(({ member, node, how }) => ({ member, node, writes: how !== "reads" })),
      });
      const sides = trigger === undefined ? undefined : ([side(first, second), side(second, first)] as const);
      return trigger !== undefined && sides?.[0].accesses.length ? [{ trigger, processes: sides }] : [];
    }),
  );
}

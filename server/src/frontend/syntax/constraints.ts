// Reads C++20's constraints. `requires` and `concept` count as keywords only where no name could stand.
import type {
  Declaration,
  Expression,
  FunctionDeclaration,
  FunctionTypeNode,
  Name,
  Requirement,
  TemplateParameter,
  TypeNode,
  VariableDeclaration,
} from "./ast";
import { readFunctionSuffix } from "./declarators";
import { readExpression } from "./expressions";
import { TRAIT_WORDS } from "./keywords";
import { readName, skipName, startsName } from "./names";
import { Reader } from "./reader";
import { tryType } from "./types";

/** The `{` of a requires-expression that starts at `i`. */
const requirementsOpen = (r: Reader, i: number): number => (r.text(i + 1) === "(" ? r.after(i + 1) : i + 1);

export const startsRequirements = (r: Reader, i: number): boolean =>
  r.text(i) === "requires" && r.text(requirementsOpen(r, i)) === "{";

function readRequirement(r: Reader, from: number, to: number): Requirement {
  const text = r.text(from);
  if (text === "requires") return { kind: "nested", condition: readExpression(r, from + 1, to) };
  const type = text === "typename" ? tryType(r, from, to) : undefined;
  if (type?.kind === "named") return { kind: "type", type };
  if (text !== "{") return { kind: "valid", expression: readExpression(r, from, to) };
  const noexcept = r.text(r.after(from)) === "noexcept";
  const arrow = r.find("->", r.after(from), to);
  const concept = arrow < to ? readName(r, arrow + 1, to, "type") : undefined;
  return { kind: "valid", expression: readExpression(r, from + 1, r.closer(from)), noexcept, concept };
}

export function readRequirements(r: Reader, from: number): Expression {
  const open = requirementsOpen(r, from);
  const close = r.closer(open);
  const returns = { kind: "builtin", name: "void" } as const;
  const type: FunctionTypeNode =
    open > from + 1
      ? readFunctionSuffix(r, from + 1, open).wrap(returns)
      : { kind: "function", returns, parameters: [] };
  const requirements: Requirement[] = [];
  for (let i = open + 1; i < close;) {
    const end = r.find(";", i, close);
    requirements.push(readRequirement(r, i, end));
    i = end + 1;
  }
  return { kind: "requires", type, requirements, ...r.place(from, close + 1) };
}

function primaryEnd(r: Reader, i: number, to: number): number {
  if (startsRequirements(r, i)) return r.after(requirementsOpen(r, i));
  if (TRAIT_WORDS.has(r.text(i))) return r.after(i + 1);
  return startsName(r, i) ? skipName(r, i, to, "type") : r.after(i);
}

/** The condition after the `requires` at `from`: primary expressions, joined by `&&` and `||`. */
export function readRequiresClause(r: Reader, from: number, to: number): Expression {
  let end = primaryEnd(r, from + 1, to);
  while (r.text(end) === "&&" || r.text(end) === "||") end = primaryEnd(r, end + 1, to);
  return readExpression(r, from + 1, end);
}

export const startsConcept = (r: Reader, i: number): boolean => r.text(i) === "concept" && r.text(i + 2) === "=";

export function readConcept(r: Reader, from: number, to: number): VariableDeclaration {
  const end = r.find(";", from, to);
  return {
    kind: "variable",
    name: readName(r, from + 1, from + 2, "type"),
    type: { kind: "builtin", name: "bool" },
    initializer: { style: "equals", args: [readExpression(r, from + 3, end)] },
    constexpr: true,
    concept: true,
    ...r.place(from, end),
  };
}

function placeholderOf(type: TypeNode): (TypeNode & { kind: "auto" }) | undefined {
  if (type.kind === "auto") return type;
  return "inner" in type ? placeholderOf(type.inner) : undefined;
}

const replacePlaceholder = (type: TypeNode, name: Name): TypeNode =>
  "inner" in type ? { ...type, inner: replacePlaceholder(type.inner, name) } : { kind: "named", name };

/** Each `auto` parameter adds a template parameter to those that are `written`. */
export function asTemplateIfAbbreviated(
  declaration: FunctionDeclaration,
  written: readonly TemplateParameter[],
): Declaration {
  const { at, first, last, type } = declaration;
  if (written.length === 0 && !type.parameters.some((parameter) => placeholderOf(parameter.type))) return declaration;
  const head = [...written];
  const parameters = type.parameters.map((parameter) => {
    const placeholder = placeholderOf(parameter.type);
    if (!placeholder) return parameter;
    const { concept } = placeholder;
    const invented = { name: `auto ${head.length}`, pack: parameter.pack };
    head.push(
      concept ? { ...invented, kind: "value", type: { kind: "named", name: concept } } : { ...invented, kind: "type" },
    );
    const name: Name = {
      kind: "name",
      parts: [{ id: invented.name }],
      at,
      first: parameter.first,
      last: parameter.last,
    };
    return { ...parameter, type: replacePlaceholder(parameter.type, name) };
  });
  return {
    kind: "template",
    parameters: head,
    declaration: { ...declaration, type: { ...type, parameters } },
    at,
    first,
    last,
  };
}

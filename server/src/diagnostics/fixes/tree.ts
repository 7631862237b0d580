// Walks the syntax tree, and says which of its nodes can be edited as text.
import type { Span } from "../../base/source/span";
import type { Ambiguous, Declaration, Expression, MemberInitializer, Node, Statement } from "../../frontend/syntax/ast";

type AnyNode = Declaration | Statement | Expression;
/** Parameters, enumerators and member initialisers have no kind. */
export type Syntax = Exclude<AnyNode, { kind: "ambiguous" }> | (Node & { readonly kind?: undefined });
/** Outermost first. */
export type Path = readonly Syntax[];

/** Of two readings it takes the expression: `f(x);` is a call far more often than a declaration. */
export function settled(node: AnyNode | Syntax): Syntax {
  let reading = node;
  while (reading.kind === "ambiguous") reading = reading.ifNo;
  return reading;
}

function gather(value: unknown, found: Set<Syntax>): void {
  if (typeof value !== "object" || value === null) return;
  if ("ifNo" in value) gather((value as Ambiguous<unknown>).ifNo, found);
  else if ("at" in value && !Array.isArray(value)) found.add(value as Syntax);
  else for (const inner of Object.values(value)) gather(inner, found);
}

/** In the order of the source. */
export function childrenOf(node: Syntax): Syntax[] {
  const found = new Set<Syntax>();
  for (const [key, value] of Object.entries(node)) if (key !== "at") gather(value, found);
  const children = [...found].sort((a, b) => a.first - b.first);
  const body = node.kind === "function" ? node.body?.() : undefined;
  return body ? [...children, ...body.initializers, body.block] : children;
}

/** The path to each node, parents first. A node's children are skipped where `enters` refuses it. */
export function* pathsIn(root: Syntax, enters: (node: Syntax) => boolean = () => true): Generator<Path> {
  const pending: Path[] = [[root]];
  for (let path = pending.pop(); path; path = pending.pop()) {
    yield path;
    const node = path.at(-1)!;
    if (enters(node)) for (const child of childrenOf(node).reverse()) pending.push([...path, child]);
  }
}

export const encloses = (outer: Node, inner: Node): boolean =>
  outer.at === inner.at && outer.first <= inner.first && inner.last <= outer.last;

export const covers = (outer: Span, inner: Span): boolean =>
  outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;

export const sameSpan = (a: Span, b: Span): boolean => covers(a, b) && covers(b, a);

export const tokenAt = (node: Node, index: number): Span => node.at.span(index, index);

/** All the text that a node came from, with the whole of any macro call that gave a part of it. */
export function extentOf(node: Node): Span {
  const { file } = tokenAt(node, node.first);
  let [start, end] = [Infinity, 0];
  for (let index = node.first; index <= node.last; index++) {
    const token = tokenAt(node, index);
    if (token.file === file) [start, end] = [Math.min(start, token.start), Math.max(end, token.end)];
  }
  return { file, start, end };
}

/** Whether text can go just before and after a node within a body: no macro call gives both it and a neighbour. */
export function standsAlone(node: Node): boolean {
  const { file, start, end } = extentOf(node);
  const [before, after] = [tokenAt(node, node.first - 1), tokenAt(node, node.last + 1)];
  return before.file === file && after.file === file && before.end <= start && end <= after.start;
}

/** The `x` of `x`, `a.x`, `p->x` and `A::x`. */
export function identifierOf(node: Syntax): string | undefined {
  const name = node.kind === "member" ? node.member : node;
  return name.kind === "name" ? name.parts.at(-1)!.id : undefined;
}

/** The name that a variable, a function or a parameter is declared with. */
export function declaredName(node: Syntax): string | undefined {
  if (node.kind === "variable" || node.kind === "function") return node.name?.parts.at(-1)!.id;
  return node.kind === undefined && "name" in node && typeof node.name === "string" ? node.name : undefined;
}

export const isMemberInitializer = (node: Syntax): node is MemberInitializer =>
  node.kind === undefined && "initializer" in node;

const ASSIGNMENTS = new Set(["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="]);

export const isAssignedBy = (parent: Syntax, node: Syntax): boolean =>
  parent.kind === "binary" && ASSIGNMENTS.has(parent.operator) && settled(parent.left) === node;

export const isLoop = ({ kind }: Syntax): boolean =>
  kind === "while" || kind === "do" || kind === "for" || kind === "rangeFor";

/** The statements that a statement holds directly, the parts of its header aside. */
export function bodiesOf(node: Syntax): Syntax[] {
  switch (node.kind) {
    case "block":
      return node.statements.map(settled);
    case "if":
      return (node.otherwise ? [node.then, node.otherwise] : [node.then]).map(settled);
    case "try":
      return [node.body, ...node.handlers.map(({ body }) => body)];
    case "switch":
    case "while":
    case "do":
    case "for":
    case "rangeFor":
      return [settled(node.body)];
    default:
      return [];
  }
}

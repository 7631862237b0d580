// Writes any control-flow graph in WebAssembly's nested blocks and loops.
import type { Scalar } from "../../ir/data-type";
import { type FlowShape, flowShape, type Graph } from "../../ir/flow-shape";
import { compare, wasmType } from "./arithmetic";
import { type Code, I32, Op } from "./encoding";

/** Writes one node, all of whose paths end in a branch, a return, or `goTo`. */
export type NodeWriter = (node: number, goTo: (target: number) => void) => void;

export interface Case {
  readonly key: number | bigint;
  /** Must not run on past its end. */
  write(): void;
}

/** A binary search for the value of a local. It runs on where no case has it. */
export function search(code: Code, local: number, type: Scalar, cases: readonly Case[]): void {
  const held = wasmType(type);
  const among = (sorted: readonly Case[]): void => {
    if (sorted.length <= 3) {
      for (const each of sorted) {
        compare(code.get(local).constant(held, each.key), "eq", type);
        code.open(Op.if);
        each.write();
        code.close();
      }
      return;
    }
    const middle = sorted.length >> 1;
    compare(code.get(local).constant(held, sorted[middle]!.key), "lt", type);
    code.open(Op.if);
    among(sorted.slice(0, middle));
    code.op(Op.else);
    among(sorted.slice(middle));
    code.close();
  };
  among(cases.toSorted((a, b) => (a.key < b.key ? -1 : 1)));
}

/** Runs the case of the `i32` that `push` computes, which is one of the keys. These are small and not negative. */
export function jumpTable(code: Code, keys: readonly number[], push: () => void, write: (key: number) => void): void {
  const end = {};
  const depths = new Map(keys.map((key, depth) => [key, depth]));
  const length = keys.reduce((most, key) => Math.max(most, key + 1), 0);
  code.open(Op.block, end);
  keys.forEach(() => code.open(Op.block));
  push();
  code.branchTable(
    Array.from({ length }, (_, key) => depths.get(key) ?? keys.length),
    keys.length,
  );
  for (const key of keys) {
    code.close();
    write(key);
    code.branch(end);
  }
  code.close();
}

/** The node to start at, for each value that a local may have. The last is taken for all others. */
export interface Entries {
  readonly local: number | undefined;
  readonly nodes: readonly { readonly key: number; readonly node: number }[];
}

/** A loop with two ways in cannot be nested. The edges to its head go round through a dispatcher at the top. */
export function writeGraph(code: Code, graph: Graph, entries: Entries, write: NodeWriter): void {
  const dispatcher = graph.length;
  const starts = [...entries.nodes];
  const keys = new Map<number, number>();
  let shape: FlowShape | number;
  for (;;) {
    const routed = graph.map((targets) => targets.map((target) => (keys.has(target) ? dispatcher : target)));
    shape = flowShape([...routed, starts.map(({ node }) => node)], dispatcher);
    if (typeof shape !== "number") break;
    keys.set(shape, -1 - keys.size);
    starts.unshift({ key: keys.get(shape)!, node: shape });
  }
  const flow = shape;
  const selector = entries.local ?? code.local(I32);
  const loops = graph.map(() => ({})).concat({});
  const ends = graph.map(() => ({}));

  const follow = (from: number, to: number): void => {
    const edge = flow.edge(from, to);
    if (edge === "inline") tree(to);
    else code.branch(edge === "continue" ? loops[to] : ends[to]);
  };
  const dispatch = (): void => {
    const cases = starts.map(({ key, node }) => ({ key, write: () => follow(dispatcher, node) }));
    search(code, selector, "i32", cases.slice(0, -1));
    cases.at(-1)!.write();
  };
  const tree = (node: number): void => {
    const joins = flow.joins.get(node) ?? [];
    if (flow.headers.has(node)) code.open(Op.loop, loops[node]);
    for (const join of joins.toReversed()) code.open(Op.block, ends[join]);
    const goTo = (target: number) => {
      if (keys.has(target)) code.i32(keys.get(target)!).set(selector);
      follow(node, keys.has(target) ? dispatcher : target);
    };
    if (node === dispatcher) dispatch();
    else write(node, goTo);
    for (const join of joins) {
      code.close();
      tree(join);
    }
    if (flow.headers.has(node)) code.close();
  };
  tree(dispatcher);
}

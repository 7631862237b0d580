// Two ways to divide a graph.
import { addTo, groupBy } from "./groups";

/** Union-find. An item that has not been joined to any is a set of its own. */
export class DisjointSets<T> {
  private readonly parents = new Map<T, T>();

  find(item: T): T {
    let root = item;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let each = item; each !== root;) {
      const parent = this.parents.get(each)!;
      this.parents.set(each, root);
      each = parent;
    }
    return root;
  }

  join(a: T, b: T): void {
    const [first, second] = [this.find(a), this.find(b)];
    if (first !== second) this.parents.set(second, first);
  }

  among(items: Iterable<T>): T[][] {
    return [...groupBy(items, (item) => this.find(item)).values()];
  }
}

/** The strongly connected sets of nodes, each before those that it leads to. This is Kosaraju's algorithm. */
export function stronglyConnected<T>(nodes: readonly T[], successorsOf: (node: T) => readonly T[]): T[][] {
  const predecessors = new Map<T, T[]>();
  const finished: T[] = [];
  const visited = new Set<T>();
  const stack: { node: T; left: T[] }[] = [];
  const visit = (node: T) => {
    if (visited.has(node)) return;
    visited.add(node);
    const left = [...successorsOf(node)];
    for (const successor of left) addTo(predecessors, successor, node);
    stack.push({ node, left });
  };
  for (const root of nodes) {
    visit(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (top.left.length > 0) visit(top.left.pop()!);
      else finished.push(stack.pop()!.node);
    }
  }

  const sets: T[][] = [];
  for (const root of finished.reverse()) {
    if (!visited.delete(root)) continue;
    const members = [root];
    for (const member of members)
      for (const other of predecessors.get(member) ?? []) if (visited.delete(other)) members.push(other);
    sets.push(members);
  }
  return sets;
}

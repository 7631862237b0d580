// The lists and trees that elaboration has built. A loop over a long one would find one more node in each round.
import { QUIET } from "../../execution/memory";
import type { MemoryObject } from "../../ir/layout";
import type { MachineObjects } from "../../execution/symbolic/machine-objects";
import { pointerOffsets } from "./objects";
import type { Abstract, Lattice } from "./values";

const MOST_LINKS_FOLLOWED_SINGLY = 8;

export class Chains {
  /** For each node, where the links of its chain lead; undefined for a short one. */
  private readonly targets = new Map<MemoryObject, Abstract | undefined>();

  constructor(
    private readonly objects: MachineObjects,
    private readonly lattice: Lattice,
  ) {}

  /** What the machine holds at an address in an object. A link of a long chain is taken to lead to any of its nodes. */
  pointerAt(address: number, holder: MemoryObject): Abstract {
    const pointer = this.read(address);
    if (!this.neighbour(holder, pointer)) return pointer;
    if (!this.targets.has(holder)) this.follow(holder);
    return this.lattice.join(this.targets.get(holder) ?? pointer, pointer);
  }

  private read(address: number): number {
    return Number(this.objects.machine.memory.load("i64", address, QUIET));
  }

  private neighbour(node: MemoryObject, pointer: number): MemoryObject | undefined {
    const { type } = node;
    const isNode = type?.kind === "record" && type.library && type.size === node.size && type.tables().length === 0;
    const other = isNode ? this.objects.at(pointer) : undefined;
    return other && other !== node && other.type === type && other.size === node.size ? other : undefined;
  }

  private follow(first: MemoryObject): void {
    const nodes = new Set([first]);
    const links = new Set<number>();
    for (const node of nodes) {
      for (const offset of pointerOffsets(first.type!)) {
        const pointer = this.read(node.start + offset);
        const next = this.neighbour(node, pointer);
        if (!next) continue;
        links.add(pointer);
        nodes.add(next);
      }
    }
    const targets = links.size > MOST_LINKS_FOLLOWED_SINGLY ? this.lattice.of([...links]) : undefined;
    for (const node of nodes) this.targets.set(node, targets);
  }
}

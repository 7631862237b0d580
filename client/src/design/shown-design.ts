// The design that the tree and the diagram show, with what both ask of it.
import { addTo, groupBy } from "../../../server/src/base/groups";
import type { DesignChoice, Hierarchy, HierarchyEntry } from "../../../server/src/lsp/protocol";
import { connectionText } from "../../../server/src/pipeline/structure/wording";

export class ShownDesign {
  readonly id: string;
  readonly name: string;
  readonly byName: ReadonlyMap<string, HierarchyEntry>;
  private readonly children: ReadonlyMap<string | undefined, HierarchyEntry[]>;
  private readonly findings = new Map<HierarchyEntry, string[]>();

  constructor(
    { id, name }: DesignChoice,
    readonly hierarchy: Hierarchy,
  ) {
    [this.id, this.name] = [id, name];
    this.byName = new Map(hierarchy.entries.map((entry) => [entry.name, entry]));
    this.children = groupBy(hierarchy.entries, ({ parent }) => parent);
    for (const entry of hierarchy.entries)
      for (const finding of entry.findings)
        for (const around of this.lineTo(entry)) addTo(this.findings, around, finding);
  }

  /** Those of the top level where there is no entry. */
  childrenOf(entry: HierarchyEntry | undefined): HierarchyEntry[] {
    return this.children.get(entry?.name) ?? [];
  }

  /** From the top level down to the entry itself. */
  lineTo(entry: HierarchyEntry | undefined): HierarchyEntry[] {
    return entry ? [...this.lineTo(this.byName.get(entry.parent ?? "")), entry] : [];
  }

  findingsWithin(entry: HierarchyEntry): readonly string[] {
    return this.findings.get(entry) ?? [];
  }

  connectionOf(entry: HierarchyEntry): string {
    return connectionText(entry, this.byName);
  }

  /** Where a diagram starts: a level with one block only says nothing, so it is that block's inside. */
  firstOfInterest(within?: HierarchyEntry): HierarchyEntry | undefined {
    const [only, ...others] = this.childrenOf(within).filter(({ role }) => role !== "signal" && role !== "other");
    const isAlone = only?.role === "module" && others.length === 0 && this.childrenOf(only).length > 0;
    return isAlone ? this.firstOfInterest(only) : within;
  }
}

// The virtual tables that a machine's casts and constructors have met, for which compiled code needs no look-up.
import type { RecordType, VirtualTable } from "../ir/data-type";

/** What code asks of a table: where a type lies in the object, or which tables its constructor writes. */
export type TableUse = "cast" | "during";

export class TablesMet {
  /** By `typeid`. */
  readonly forTheirType = new Set<VirtualTable>();
  private readonly byUse: Record<TableUse, Map<RecordType, Set<VirtualTable>>> = { cast: new Map(), during: new Map() };

  /** Lets go of types that are gone from the program. */
  clear(): void {
    this.forTheirType.clear();
    for (const known of Object.values(this.byUse)) known.clear();
  }

  of(use: TableUse, type: RecordType): Set<VirtualTable> {
    const known = this.byUse[use];
    let tables = known.get(type);
    if (!tables) known.set(type, (tables = new Set()));
    return tables;
  }
}

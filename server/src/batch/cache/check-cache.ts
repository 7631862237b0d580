// The cache of one `check`. Its whole report is found again while nothing that it read has changed, with no parsing at all.
import { homedir, tmpdir } from "node:os";
import { areSteady, type Reads, recorded, stillHold } from "../../base/cache/reads";
import type { Store } from "../../base/cache/store";
import type { FileSystem } from "../../base/source/file-system";
import { hostOf } from "../../pipeline/read-only-host";
import type { ProjectReport } from "../check-project";
import type { ModelReads, Outcome } from "../checker";

interface Entry {
  readonly report: ProjectReport;
  readonly reads: Reads;
  readonly modelReads: readonly ModelReads[];
}

export class CheckCache {
  /** Of sources, folders and build files, by any thread. */
  readonly reads: Reads = new Map();
  /** All that the check reads but the model's own files must come from here. */
  readonly files: FileSystem;
  readonly placeOfUnits: { readonly store: Store; readonly key: unknown };
  private readonly key: unknown;

  /** `request` is all that the command was told of what to read, by its arguments and its environment. */
  constructor(
    readonly store: Store,
    private readonly disk: FileSystem,
    request: unknown,
  ) {
    this.files = recorded(disk, this.reads);
    // A project is never taken to start at the home folder or the temporary one.
    this.key = { request, home: homedir(), temporary: tmpdir() };
    this.placeOfUnits = { store, key: { unitsOf: request } };
  }

  recall(): ProjectReport | undefined {
    const entry = this.store.read(this.key) as Entry | undefined;
    if (!entry || !stillHold(entry.reads, this.disk)) return undefined;
    return entry.modelReads.every(({ access, reads }) => stillHold(reads, hostOf(access))) ? entry.report : undefined;
  }

  /** `outcomes` are all from which the report was made. */
  keep(report: ProjectReport, outcomes: readonly Outcome[]): void {
    if (!outcomes.every(({ isComplete }) => isComplete) || !this.isSteady) return;
    const modelReads = outcomes.map((outcome) => outcome.modelReads).filter(({ reads }) => reads.size > 0);
    this.store.write(this.key, { report, reads: this.reads, modelReads } satisfies Entry);
  }

  /** Where a file changed during the check, it is not known which text a result belongs to. */
  get isSteady(): boolean {
    return areSteady(this.reads);
  }
}

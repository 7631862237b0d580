// The cache of one `check`. Its whole answer is found again while nothing that it read has changed, with no parsing at all.
import { homedir, tmpdir } from "node:os";
import { areSteady, type Reads, recorded, stillHold } from "../../base/cache/reads";
import type { Store } from "../../base/cache/store";
import type { FileSystem } from "../../base/source/file-system";
import { hostOf } from "../../pipeline/read-only-host";
import type { ModelReads, Outcome } from "../checker";

interface Entry<Answer> {
  readonly answer: Answer;
  readonly reads: Reads;
  readonly modelReads: readonly ModelReads[];
}

export class CheckCache {
  /** Of sources, folders and build files, by any thread. */
  readonly reads: Reads = new Map();
  /** All that the check reads but the model's own files must come from here. */
  readonly files: FileSystem;

  constructor(
    readonly store: Store,
    private readonly disk: FileSystem,
  ) {
    this.files = recorded(disk, this.reads);
  }

  /** `request` is all that the command was told, by arguments and the environment. */
  recall<Answer>(request: unknown): Answer | undefined {
    const entry = this.store.read(keyOf(request)) as Entry<Answer> | undefined;
    if (!entry || !stillHold(entry.reads, this.disk)) return undefined;
    return entry.modelReads.every(({ access, reads }) => stillHold(reads, hostOf(access))) ? entry.answer : undefined;
  }

  /** `outcomes` are all from which the answer was made. */
  keep<Answer>(request: unknown, answer: Answer, outcomes: readonly Outcome[]): void {
    if (!outcomes.every((outcome) => this.mayKeep(outcome))) return;
    const modelReads = outcomes.map((outcome) => outcome.modelReads).filter(({ reads }) => reads.size > 0);
    this.store.write(keyOf(request), { answer, reads: this.reads, modelReads } satisfies Entry<Answer>);
  }

  /** Where a file changed during the check, it is not known which text a result belongs to. */
  mayKeep({ isComplete }: Outcome): boolean {
    return isComplete && areSteady(this.reads);
  }
}

/** A project is never taken to start at the home folder or the temporary one. */
const keyOf = (request: unknown): unknown => ({ request, home: homedir(), temporary: tmpdir() });

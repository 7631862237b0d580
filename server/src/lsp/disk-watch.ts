// Notices when the disk would answer otherwise than it has answered the analysis.
//
// It polls. Editors watch only their workspace, if anything, and the system's notices miss the target of a link, a
// folder that is not there yet, and whatever another machine writes to a shared disk.
import { statSync } from "node:fs";
import { recorded, stillHold, type Reads } from "../base/cache/reads";
import { disk } from "../base/source/disk";
import type { FileSystem } from "../base/source/file-system";
import type { Host } from "../execution/host";
import { attempt } from "../pipeline/disk-reader";
import { hostOf, type Access } from "../pipeline/read-only-host";

/** How many subjects one look takes from each of the two rounds. More would see a change sooner in a very large project. */
const SUBJECTS_PER_LOOK = 500;
/** The coarsest clock of a file system. So soon after one write, a second may leave the same times. */
const CLOCK_STEP_MS = 2000;

interface Stamp {
  /** Empty where there is nothing. */
  readonly text: string;
  readonly isFresh: boolean;
}

function stampOf(paths: readonly string[]): Stamp {
  const found = paths.flatMap((path) => attempt(() => statSync(path, { throwIfNoEntry: false })) ?? []);
  return {
    text: found.map(({ ino, size, mtimeMs, ctimeMs }) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`).join(),
    isFresh: found.some(({ ctimeMs }) => Math.abs(Date.now() - ctimeMs) < CLOCK_STEP_MS),
  };
}

/** What was asked about one file or folder. The stamp only says when to ask again: the answers decide. */
class Subject {
  readonly reads: Reads = new Map();
  stamp: Stamp;

  constructor(
    readonly key: string,
    /** A model's relative name may mean one of several. */
    readonly paths: readonly string[],
    private readonly reader: () => object,
    /** For a model's data, the hosts through which it was read. */
    readonly hosts?: Set<object>,
  ) {
    this.stamp = stampOf(paths);
  }

  /** If `waitsForData`, a file that is still growing, as the log of a simulation beside the editor does, is left for later. */
  hasChanged(waitsForData: boolean): boolean {
    const before = this.stamp;
    this.stamp = stampOf(this.paths);
    if (this.stamp.text === before.text) return before.isFresh && !stillHold(this.reads, this.reader());
    if (!waitsForData || !this.hosts) return !stillHold(this.reads, this.reader());
    this.stamp = { ...this.stamp, isFresh: true };
    return false;
  }
}

/** Takes its members in turn, for ever. */
class Round<T> extends Set<T> {
  private rest = this.values();

  next(count: number): T[] {
    if (this.size <= count) return [...this];
    const taken: T[] = [];
    while (taken.length < count) {
      const next = this.rest.next();
      if (next.done) this.rest = this.values();
      else taken.push(next.value);
    }
    return taken;
  }
}

export class DiskWatch {
  private readonly subjects = new Map<string, Subject>();
  private readonly present = new Round<Subject>();
  /** The searches for headers make many more of these, which must not hold the others up. */
  private readonly absent = new Round<Subject>();
  private readonly outdatedHosts = new WeakSet<object>();

  readonly files: FileSystem = {
    kind: (path) => this.diskAt(path).kind(path),
    read: (path, maxBytes) => this.diskAt(path).read(path, maxBytes),
    list: (path, filter) => this.diskAt(path).list(path, filter),
    identity: (path) => this.diskAt(path).identity(path),
  };

  readonly hostOf = (access: Access): Host => {
    const own = hostOf(access);
    const prefix = JSON.stringify(access);
    const at = (name: string) => {
      const key = prefix + name;
      const subject =
        this.subjects.get(key) ?? this.add(new Subject(key, own.placesOf(name), () => hostOf(access), new Set()));
      subject.hosts?.add(host);
      return recorded(own, subject.reads);
    };
    const host: Host = {
      workingFolder: own.workingFolder,
      readFile: (name) => at(name).readFile(name),
      status: (name, followsLinks) => at(name).status(name, followsLinks),
      list: (name) => at(name).list(name),
      realPath: (name) => at(name).realPath(name),
      linkTarget: (name) => at(name).linkTarget(name),
      withholds: (name) => at(name).withholds(name),
    };
    return host;
  };

  /** Whether something that a model has read through `host` has changed. */
  isOutdated(host: Host): boolean {
    return this.outdatedHosts.has(host);
  }

  /** The paths that have changed. Each is told once, and is watched again when it is next read. */
  look(): string[] {
    const some = [...this.present.next(SUBJECTS_PER_LOOK), ...this.absent.next(SUBJECTS_PER_LOOK)];
    const first = this.takeChanged(some, true);
    if (first.length === 0) return [];
    // A checkout or a renamed folder changes much at once, and half of that is no state worth analysing.
    const seen = new Set(some);
    const rest = [...this.subjects.values()].filter((subject) => !seen.has(subject));
    return [...new Set([...first, ...this.takeChanged(rest, true)])];
  }

  /** For paths of which the editor has told, so that they are not told of again. */
  catchUp(paths: readonly string[]): void {
    const told = new Set(paths);
    this.takeChanged(
      [...this.subjects.values()].filter((subject) => subject.paths.some((path) => told.has(path))),
      false,
    );
  }

  private takeChanged(subjects: readonly Subject[], waitsForData: boolean): string[] {
    const changed = subjects.filter((subject) => subject.hasChanged(waitsForData));
    for (const subject of changed) {
      this.subjects.delete(subject.key);
      this.present.delete(subject);
      this.absent.delete(subject);
      for (const host of subject.hosts ?? []) this.outdatedHosts.add(host);
    }
    return changed.flatMap(({ paths }) => paths);
  }

  private diskAt(path: string): FileSystem {
    const subject = this.subjects.get(path) ?? this.add(new Subject(path, [path], () => disk));
    return recorded(disk, subject.reads);
  }

  private add(subject: Subject): Subject {
    this.subjects.set(subject.key, subject);
    (subject.stamp.text === "" && !subject.hosts ? this.absent : this.present).add(subject);
    return subject;
  }
}

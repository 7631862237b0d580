// Plain data on disk, by key. It needs no lock: an entry is one file, which is renamed into place and has a checksum.
// Whatever goes wrong with the folder or an entry is a miss, and never an error.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import envPaths from "env-paths";
import { digestOf, digestOfBytes } from "./digest";

export interface Limits {
  readonly bytes: number;
  readonly entries: number;
}

/** Entries are spread over a folder for each hexadecimal digit, so that a write has to trim only a small one. */
const SHARDS = 16;
const LIMITS: Limits = { bytes: 512 << 20, entries: 4096 };
const CHECKSUM_LENGTH = 64;
const WRITABLE_BY_OTHERS = 0o022;

export function cacheFolder({ DELTALENS_CACHE, XDG_CACHE_HOME = "" }: NodeJS.ProcessEnv): string {
  const usual = isAbsolute(XDG_CACHE_HOME)
    ? join(XDG_CACHE_HOME, "deltalens")
    : envPaths("deltalens", { suffix: "" }).cache;
  return resolve(DELTALENS_CACHE || usual, "results");
}

const checksumOf = (name: string, payload: Uint8Array): string => digestOfBytes(name + digestOfBytes(payload));

export class Store {
  /** `version` is part of every key, so no entry is ever read by other code than wrote it. */
  constructor(
    private readonly folder: string,
    private readonly version: string,
    private readonly limits = LIMITS,
  ) {}

  read(key: unknown): unknown {
    const { name, path } = this.placeOf(key);
    try {
      if (!this.isPrivate()) return undefined;
      const bytes = readFileSync(path);
      const payload = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString("latin1", 0, CHECKSUM_LENGTH) !== checksumOf(name, payload)) return undefined;
      markUsed(path);
      return deserialize(payload);
    } catch {
      return undefined;
    }
  }

  write(key: unknown, value: unknown): void {
    const { name, shard, path } = this.placeOf(key);
    const partial = `${path}.${randomUUID()}`;
    try {
      const payload = serialize(value);
      if (payload.length > this.limits.bytes / SHARDS) return;
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      if (!this.isPrivate()) return;
      mkdirSync(shard, { recursive: true, mode: 0o700 });
      try {
        writeFileSync(partial, Buffer.concat([Buffer.from(checksumOf(name, payload)), payload]), { mode: 0o600 });
        renameSync(partial, path);
      } finally {
        rmSync(partial, { force: true });
      }
      this.trim(shard);
    } catch {
      // The result is made again next time.
    }
  }

  private placeOf(key: unknown): { name: string; shard: string; path: string } {
    const name = digestOf([this.version, key]);
    const shard = join(this.folder, name.slice(0, 1));
    return { name, shard, path: join(shard, name) };
  }

  /** Entries hold source text, and whoever can write one can have a check pass. Windows has no such modes. */
  private isPrivate(): boolean {
    const { uid, mode } = statSync(this.folder);
    return !process.getuid || (uid === process.getuid() && (mode & WRITABLE_BY_OTHERS) === 0);
  }

  /** Removes the files that were used least recently. Those that a killed writer left go the same way. */
  private trim(shard: string): void {
    const files = readdirSync(shard).flatMap((name) => {
      const stats = statSync(join(shard, name), { throwIfNoEntry: false });
      return stats?.isFile() ? { path: join(shard, name), size: stats.size, usedAt: stats.mtimeMs } : [];
    });
    let bytes = 0;
    for (const [index, { path, size }] of files.sort((a, b) => b.usedAt - a.usedAt).entries()) {
      bytes += size;
      if (bytes > this.limits.bytes / SHARDS || index >= this.limits.entries / SHARDS) rmSync(path, { force: true });
    }
  }
}

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A cache that is mounted read-only still serves.
  }
}

// Partial results: what `--shard` writes, and the checks that `merge` makes before it joins them.
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod/mini";
import { version as release } from "../../../package.json";
import type { DesignSources } from "../project/design-sources";
import { parseJson } from "../base/source/json";
import type { UnitParser } from "../frontend/syntax/unit-parser";
import { UsageError } from "./terminal";

/** The `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const count = z.int().check(z.positive());

const envelope = z.object({
  version: z.literal(1),
  command: z.enum(["smc", "pairs"]),
  shard: z.object({ index: count, count }),
  /** Of the sources, the macros and the release of deltalens. */
  design: z.string(),
  /** The command's own options, which all shards must share. */
  settings: z.unknown(),
  part: z.unknown(),
});

export type ShardDocument = z.infer<typeof envelope>;

export interface ShardFile {
  readonly name: string;
  readonly document: ShardDocument;
}

/** Holds no path, since each machine may keep the sources somewhere else. */
export function fingerprintOf(parser: UnitParser, designs: readonly DesignSources[]): string {
  const contents = designs.map(({ files, units }) => [
    Array.from(files, (path) => parser.text(path)?.replaceAll("\r\n", "\n")).sort(),
    units.map(({ options }) => options.defines),
  ]);
  return createHash("sha256")
    .update(JSON.stringify([release, contents]))
    .digest("hex");
}

export const shardText = (document: Omit<ShardDocument, "version">): string =>
  `${JSON.stringify({ version: 1, ...document })}\n`;

export function checked<T>(schema: z.ZodMiniType<T>, value: unknown, file: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const field = result.error.issues[0]!.path.join(".");
  throw new UsageError(`${file} is no shard of this version of deltalens${field && `: see its "${field}"`}`);
}

export function parseShard(name: string, text: string): ShardFile {
  try {
    return { name, document: checked(envelope, parseJson(text), name) };
  } catch (error) {
    throw error instanceof SyntaxError ? new UsageError(`${name} is no complete shard: ${error.message}`) : error;
  }
}

function disagreement(first: ShardDocument, other: ShardDocument): string | undefined {
  if (first.command !== other.command) return "of another command";
  if (first.design !== other.design) return "of another design";
  if (!isDeepStrictEqual(first.settings, other.settings)) return "made with other options";
  return first.shard.count === other.shard.count ? undefined : "one of another number of shards";
}

/** The shards in order, which must be all those of one job, each once. */
export function completeSet(files: readonly ShardFile[]): ShardFile[] {
  const first = files[0]!;
  const total = first.document.shard.count;
  const byIndex = new Map<number, ShardFile>();
  for (const file of files) {
    const { index } = file.document.shard;
    const fault = disagreement(first.document, file.document);
    if (fault) throw new UsageError(`${file.name} is ${fault} than ${first.name}`);
    if (index > total) throw new UsageError(`${file.name} says that it is shard ${index} of ${total}`);
    const earlier = byIndex.get(index);
    if (earlier) throw new UsageError(`shard ${index}/${total} is repeated, in ${earlier.name} and ${file.name}`);
    byIndex.set(index, file);
  }
  if (byIndex.size === total) return [...files].sort((a, b) => a.document.shard.index - b.document.shard.index);
  let missing = 1;
  while (byIndex.has(missing)) missing++;
  const more = total - byIndex.size - 1;
  throw new UsageError(`shard ${missing}/${total} is missing${more > 0 ? `, and ${more} more` : ""}`);
}

/** Undoes dealing out items in turn. */
export function interleave<T>(hands: readonly (readonly T[])[]): T[] {
  return hands[0]!.flatMap((_, round) => hands.flatMap((hand) => hand.slice(round, round + 1)));
}

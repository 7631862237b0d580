// Short names for long values.
import { createHash } from "node:crypto";

export const digestOfBytes = (bytes: string | Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

const withCollections = (_key: string, value: unknown): unknown =>
  value instanceof Map || value instanceof Set ? [...(value as Iterable<unknown>)] : value;

/** Of plain data, which may hold maps and sets. Their order counts. */
export const digestOf = (value: unknown): string => digestOfBytes(JSON.stringify([value], withCollections));

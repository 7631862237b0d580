// Turns the user's names and texts into identifiers, comments and literals of the C family, Promela included.
import type { ByteString } from "../runtime/host";

const LONGEST_STEM = 60;

/** Letters, digits and single underscores, beginning with a letter. A suffix must make it unique, and no keyword. */
export function stemOf(name: string): string {
  const words = name.match(/[A-Za-z0-9]+/g) ?? [];
  const stem = words.join("_").slice(-LONGEST_STEM);
  return stem.replace(/^[\d_]+/, "") || "unnamed";
}

/** Fit for either kind of comment: it can neither end one nor continue it on the next line. */
export const commentText = (text: string): string => text.replace(/[^ -~]|\\|\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "_");

export function stringLiteral(bytes: ByteString): string {
  const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${bytes.replace(/[^ -~]|["\\?]/g, octal)}"`;
}

// Turns the user's names and texts into identifiers, comments and literals of the C family, Promela included.
import type { ByteString } from "../execution/host";

const LONGEST_STEM = 60;

/** Letters, digits and single underscores, beginning with a letter. A suffix must make it unique, and no keyword. */
export function stemOf(name: string): string {
  const words = name.match(/[A-Za-z0-9]+/g) ?? [];
  while (words.length > 1 && words.join("_").length > LONGEST_STEM) words.shift();
  return (
    words
      .join("_")
      .slice(0, LONGEST_STEM)
      .replace(/^[\d_]+/, "") || "unnamed"
  );
}

/** Fit for either kind of comment: it can neither end one nor continue it on the next line. */
export const commentText = (text: string): string => text.replace(/[^ -~]|\\|\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "_");

export function stringLiteral(bytes: ByteString): string {
  const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${bytes.replace(/[^ -~]|["\\?]/g, octal)}"`;
}

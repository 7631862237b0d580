// Turns a source file's bytes into the text that an editor would show.
import { isUtf8 } from "node:buffer";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** Enough to see past an opening comment in any script. */
const SNIFFED_BYTES = 4096;

function detect(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows by the zero half of each ASCII character.
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  let even = 0;
  let odd = 0;
  for (let i = 0; i + 1 < length; i += 2) {
    if (bytes[i] === 0) even++;
    if (bytes[i + 1] === 0) odd++;
  }
  if (odd > length / 4 && even < odd / 8) return "utf-16le";
  if (even > length / 4 && odd < even / 8) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "latin1";
}

/** Drops a byte-order mark and keeps line ends as they are, so that offsets agree with an editor's. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const encoding = detect(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text =
    encoding === "utf-16be"
      ? Buffer.from(buffer.subarray(0, buffer.length & ~1))
          .swap16()
          .toString("utf16le")
      : buffer.toString(encoding);
  return { text: text.startsWith("\ufeff") ? text.slice(1) : text, encoding };
}

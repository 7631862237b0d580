// The world as a model sees it under `sim`: the command's own streams and files.
import { readFileSync, readSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText, type ByteString, type Host, type OutputStream } from "../runtime/host";
import type { Terminal } from "./terminal";

const BUFFER_BYTES = 1 << 16;
/** Output waits no longer than this for more, so that a slow model still shows its lines as they come. */
const BUFFER_MS = 50;

function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

export class ModelHost implements Host {
  private pending = "";
  private flushedAt = 0;

  constructor(private readonly terminal: Terminal) {}

  write(stream: OutputStream, text: ByteString): void {
    if (stream === 2) {
      this.flush();
      this.terminal.error(Buffer.from(text, "latin1"));
      return;
    }
    this.pending += text;
    if (this.pending.length >= BUFFER_BYTES || (text.endsWith("\n") && Date.now() - this.flushedAt >= BUFFER_MS))
      this.flush();
  }

  flush(): void {
    this.terminal.out(Buffer.from(this.pending, "latin1"));
    this.pending = "";
    this.flushedAt = Date.now();
  }

  readInput(): ByteString {
    this.flush();
    const buffer = Buffer.alloc(BUFFER_BYTES);
    return buffer.toString("latin1", 0, attempt(() => readSync(0, buffer)) ?? 0);
  }

  readFile(path: string): Uint8Array | undefined {
    return attempt(() => readFileSync(this.resolve(path)));
  }

  writeFile(path: string, text: ByteString, append: boolean): boolean {
    const options = { encoding: "latin1", flag: append ? "a" : "w" } as const;
    return attempt(() => (writeFileSync(this.resolve(path), text, options), true)) ?? false;
  }

  private resolve(path: ByteString): string {
    return resolve(this.terminal.folder, decodeText(path));
  }
}

// What a scan of the raw text tells of a file. It ignores conditionals and comments, and so may see too much.
import type { HeaderName, SourceFile } from "../frontend/preprocess/fragment";

export interface TextScan {
  readonly headers: readonly HeaderName[];
  readonly mentionsMain: boolean;
  /** Whether it seems to define `sc_main` itself. */
  readonly looksLikeProgram: boolean;
  readonly startsKernel: boolean;
}

const INCLUDE_LINE = /^[ \t]*#[ \t]*include[ \t]*(["<])([^">\r\n]+)/gm;
const scans = new WeakMap<SourceFile, TextScan>();

/** Whether a text has any name of SystemC or of the libraries on top of it. */
export const mentionsSystemC = (text: string): boolean => /\b(?:sc|tlm|uvm)_|systemc/i.test(text);

export function scanText(source: SourceFile): TextScan {
  let scan = scans.get(source);
  if (!scan) {
    const { text } = source;
    const mentionsMain = text.includes("sc_main");
    scan = {
      headers: Array.from(text.matchAll(INCLUDE_LINE), (line) => ({ name: line[2]!, angled: line[1] === "<" })),
      mentionsMain,
      looksLikeProgram: mentionsMain && /\bsc_main\s*\([^)]*\)\s*\{/.test(text),
      startsKernel: text.includes("sc_elab_and_sim"),
    };
    scans.set(source, scan);
  }
  return scan;
}

// Splits a compiler's command line into its arguments, as the system that ran it would.

const POSIX_WORD = /(?:\\[^]|"(?:\\[^]|[^"\\])*"|'[^']*'|[^\s"'\\])+/g;
const POSIX_QUOTING = /\\([\s"'\\()<>])|"((?:\\[^]|[^"\\])*)"|'([^']*)'/g;
const WINDOWS_PIECE = /(\\*)"|\s+|\\+|[^\s"\\]+/g;

/** A backslash before an ordinary character stays, since it can only belong to a path of Windows. */
export function posixWords(command: string): string[] {
  const unquote = (_: string, escaped?: string, double?: string, single?: string): string =>
    escaped ?? double?.replace(/\\(["\\])/g, "$1") ?? single!;
  return (command.match(POSIX_WORD) ?? []).map((word) => word.replace(POSIX_QUOTING, unquote));
}

/** Only double quotes group, and backslashes escape only where such a quote follows them. */
export function windowsWords(command: string): string[] {
  const words = [""];
  let quoted = false;
  for (const [piece, backslashes] of command.matchAll(WINDOWS_PIECE)) {
    if (backslashes !== undefined) {
      const isEscaped = backslashes.length % 2 === 1;
      words[words.length - 1] += "\\".repeat(backslashes.length >> 1) + (isEscaped ? '"' : "");
      if (!isEscaped) quoted = !quoted;
    } else if (quoted || piece.trim() !== "") words[words.length - 1] += piece;
    else words.push("");
  }
  return words.filter(Boolean);
}

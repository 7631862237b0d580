// Spells a command out so that a shell takes each argument as it is.

/** PowerShell doubles a quote within quotes, and a POSIX shell must leave them. */
export function commandText(args: readonly string[], platform = process.platform): string {
  const quote = platform === "win32" ? "''" : "'\\''";
  return args.map((arg) => (/^[\w./=:+-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", quote)}'`)).join(" ");
}

// Reads a value change dump as a viewer would.

/** By each variable's path: its changes as `time:value`, with a row of bits as a number. */
export function readVcd(text: string): { changes: Record<string, string[]>; end: number } {
  const [header, body] = text.split("$enddefinitions $end\n");
  const scopes: string[] = [];
  const changes: Record<string, string[]> = {};
  const byCode = new Map<string, string[]>();
  for (const [keyword, , second, code, name] of header.split("\n").map((line) => line.split(" "))) {
    if (keyword === "$scope") scopes.push(second);
    else if (keyword === "$upscope") scopes.pop();
    else if (keyword === "$var") byCode.set(code, (changes[[...scopes, name].join(".")] = []));
  }
  let end = 0;
  for (const line of body.trimEnd().split("\n")) {
    const [value, code] = line.includes(" ") ? line.split(" ") : [`b${line[0]}`, line.slice(1)];
    if (line.startsWith("#")) end = Number(line.slice(1));
    else byCode.get(code)!.push(`${end}:${/^b[01]+$/.test(value) ? BigInt(`0${value}`) : value.slice(1)}`);
  }
  return { changes, end };
}

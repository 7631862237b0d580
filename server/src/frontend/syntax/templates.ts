// Reads the parameter list of a template.
import { closingAngle } from "./angles";
import type { TemplateArgument, TemplateParameter } from "./ast";
import { readRequiresClause } from "./constraints";
import { readDeclarator } from "./declarators";
import { readList } from "./names";
import type { Reader } from "./reader";
import { readSpecifiers } from "./specifiers";
import { readType, readTypeOrValue } from "./types";

/** What follows `class` or `typename`; nothing where that begins the type of a value, as in `typename T::size N`. */
function readTypeParameter(
  r: Reader,
  kind: "type" | "template",
  from: number,
  to: number,
): TemplateParameter | undefined {
  let i = from;
  const pack = r.text(i) === "..." || undefined;
  if (pack) i++;
  const name = i < to && r.isIdentifier(i) ? r.text(i++) : undefined;
  if (i < to && r.text(i) !== "=") return undefined;
  const defaultValue: TemplateArgument | undefined =
    i < to ? { kind: "type", type: readType(r, i + 1, to) } : undefined;
  return { kind, name, pack, defaultValue };
}

function readValueParameter(r: Reader, from: number, to: number): TemplateParameter {
  const specifiers = readSpecifiers(r, from, to);
  const base = specifiers.type ?? r.fail(from, "a template parameter");
  const { name, type, pack, end } = readDeclarator(r, specifiers.end, to, base, "parameter");
  const defaultValue = end < to ? readTypeOrValue(r, r.expect(end, "="), to) : undefined;
  return { kind: "value", name: name?.parts[0]!.id, type, pack: pack || undefined, defaultValue };
}

function readParameter(r: Reader, from: number, to: number): TemplateParameter {
  const text = r.text(from);
  if (text === "template") {
    const { parameters, end } = readTemplateHead(r, from, to);
    const parameter = readTypeParameter(r, "template", end + 1, to) ?? r.fail(end, "a template parameter");
    return { ...parameter, kind: "template", parameters };
  }
  const type = text === "class" || text === "typename" ? readTypeParameter(r, "type", from + 1, to) : undefined;
  return type ?? readValueParameter(r, from, to);
}

/** `template <...>`. */
export function readTemplateHead(
  r: Reader,
  from: number,
  to: number,
): { parameters: TemplateParameter[]; end: number } {
  const first = r.expect(from + 1, "<");
  const close = closingAngle(r, from + 1, to, "parameters") ?? r.fail(first, "template parameters");
  const parameters = r.nested(() => readList(r, first, close, "type", (start, end) => readParameter(r, start, end)));
  const last = parameters.at(-1);
  if (!last || r.text(close + 1) !== "requires") return { parameters, end: close + 1 };
  const constraint = readRequiresClause(r, close + 1, to);
  return { parameters: parameters.with(-1, { ...last, constraint }), end: constraint.last + 1 };
}

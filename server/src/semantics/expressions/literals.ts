// The types and values of literals.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { constant, lvalue, prvalue, type Expr } from "../model/tree";
import { arrayOf, BUILTIN, constOf, DOUBLE, INT, LONG, SIZE, UNSIGNED } from "../model/types";
import { smallestHolding } from "../names/enums";
import { callNamed } from "./calls";
import { wrap } from "./constants";

const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}u?)$/;
const DECIMAL_FLOAT = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([fl]?)$/;
const HEX_FLOAT = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;
const USER_DEFINED = /^(0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z_]\w*)$/i;
const { "long long": LONG_LONG, "unsigned long long": UNSIGNED_LONG_LONG } = BUILTIN;

function integerLiteral(digits: string, suffix: string, node: ast.Node): Expr {
  const isOctal = /^0\d/.test(digits);
  if (isOctal && /[89]/.test(digits)) fail("an octal number has no digits 8 and 9", node);
  const value = BigInt(isOctal ? `0o${digits}` : digits);
  const longs = suffix.replace("u", "").length;
  const ladder = [INT, UNSIGNED, LONG, SIZE, LONG_LONG, UNSIGNED_LONG_LONG].slice(2 * longs);
  const allowed = ladder.filter((_, index) =>
    suffix.includes("u") ? index % 2 === 1 : digits.startsWith("0") || index % 2 === 0,
  );
  const type = smallestHolding([value], allowed);
  return prvalue({ kind: "constant", value: wrap(value, type), literalZero: value === 0n }, type, node);
}

function floatLiteral(value: number, suffix: string, node: ast.Node): Expr {
  if (suffix === "f") return constant(Math.fround(value), BUILTIN.float, node);
  return constant(value, suffix ? BUILTIN["long double"] : DOUBLE, node);
}

function callLiteralOperator(suffix: string, args: readonly Expr[], scope: Scope, node: ast.Node): Expr {
  return callNamed(
    { at: node.at, first: node.first, last: node.last, kind: "name", parts: [{ id: `operator""${suffix}` }] },
    args,
    scope,
    node,
  );
}

export function numberLiteral(spelled: string, scope: Scope, node: ast.Node): Expr {
  const text = spelled.replaceAll("'", "");
  const lower = text.toLowerCase();
  const integer = INTEGER.exec(lower);
  if (integer) return integerLiteral(integer[1]!, integer[2]!, node);
  const decimal = DECIMAL_FLOAT.exec(lower);
  if (decimal) return floatLiteral(Number(decimal[1]), decimal[2]!, node);
  const hex = HEX_FLOAT.exec(lower);
  if (hex)
    return floatLiteral(
      Number(BigInt(`0x0${hex[1]!}${hex[2]!}`)) * 2 ** (Number(hex[3]) - 4 * hex[2]!.length),
      hex[4]!,
      node,
    );
  const [, number, suffix] = USER_DEFINED.exec(text) ?? fail(`'${spelled}' is no number`, node);
  const operand = numberLiteral(number! + (INTEGER.test(number!.toLowerCase()) ? "ull" : "l"), scope, node);
  return callLiteralOperator(
    suffix!,
    [constant((operand as Expr & { kind: "constant" }).value, operand.type, node)],
    scope,
    node,
  );
}

const WIDE = { L: BUILTIN.wchar_t, u: BUILTIN.char16_t, U: BUILTIN.char32_t };

export function characterLiteral(node: ast.Expression & { kind: "character" }, scope: Scope): Expr {
  const type = node.prefix ? WIDE[node.prefix] : node.units.length > 1 ? INT : scope.world.char;
  const value = node.units.reduce((bits, unit) => (bits << 8n) | BigInt(unit), 0n);
  return constant(wrap(value, type), isC(node) && !node.prefix ? INT : type, node);
}

export function stringLiteral(node: ast.Expression & { kind: "string" }, scope: Scope): Expr {
  const { units, prefix, suffix } = node;
  const literal = lvalue(
    { kind: "string", units },
    arrayOf(constOf(prefix ? WIDE[prefix] : scope.world.char), units.length + 1),
    node,
  );
  return suffix
    ? callLiteralOperator(suffix, [literal, constant(BigInt(units.length), SIZE, node)], scope, node)
    : literal;
}

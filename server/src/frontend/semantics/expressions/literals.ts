// The types and values of literals.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import type { FunctionEntity } from "../model/entities";
import { fail } from "../model/errors";
import type { Scope } from "../model/scope";
import { constant, lvalue, prvalue, type Expr } from "../model/tree";
import { arrayOf, BUILTIN, constOf, DOUBLE, INT, LONG, SIZE, UNSIGNED } from "../model/types";
import { smallestHolding } from "../names/enums";
import { lookUpUnqualified } from "../names/lookup";
import { signatureOf } from "../names/signatures";
import { specializeForCall } from "../templates/function-templates";
import { buildCall, callNamed } from "./calls";
import { convertScalar } from "./coercion";
import { wrap } from "./constants";
import { stringExpression } from "./members";

const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}u?)$/;
const DECIMAL_FLOAT = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([fl]?)$/;
const HEX_FLOAT = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;
const USER_DEFINED = /^(0x[\da-f]+|0b[01]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-z_]\w*)$/i;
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
  const operators = lookUpUnqualified(scope, `operator""${suffix!}`).filter((entity) => entity.kind === "function");
  const isInteger = INTEGER.test(number!.toLowerCase());
  const isCooked = (fn: FunctionEntity): boolean =>
    !fn.templateParameters && signatureOf(fn).parameters[0]?.type.kind === (isInteger ? "integer" : "float");
  if (operators.some(isCooked)) {
    const operand = numberLiteral(number! + (isInteger ? "ull" : "l"), scope, node);
    return callLiteralOperator(suffix!, [convertScalar(operand, operand.type)], scope, node);
  }
  // The other forms take the spelling: as a string, or as template arguments.
  const spelling = stringExpression(spelled.slice(0, -suffix!.length), node, scope.world.char);
  const template = operators.find((fn) => fn.templateParameters);
  if (!template) return callLiteralOperator(suffix!, [spelling], scope, node);
  const characters = spelling.units.map(
    (unit) => ({ kind: "value", value: BigInt(unit), type: scope.world.char }) as const,
  );
  return buildCall(
    specializeForCall(template, characters, []) ?? fail(`'${spelled}' is no number`, node),
    undefined,
    [],
    node,
  );
}

const WIDE = { L: BUILTIN.wchar_t, u: BUILTIN.char16_t, U: BUILTIN.char32_t };

export function characterLiteral(node: ast.Expression & { kind: "character" }, scope: Scope): Expr {
  const type = node.prefix ? WIDE[node.prefix] : node.units.length > 1 ? INT : scope.world.char;
  const value = node.units.reduce((bits, unit) => (bits << 8n) | BigInt(unit), 0n);
  const literal = constant(wrap(value, type), isC(node) && !node.prefix ? INT : type, node);
  return node.suffix ? callLiteralOperator(node.suffix, [literal], scope, node) : literal;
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

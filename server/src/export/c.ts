// `export --to c`: the design and its scheduler as one sequential program, for software model checkers.
import { SCALAR_BYTES, type Scalar } from "../ir/data-type";
import { encodeText } from "../execution/host";
import { isFloat, type ScalarValue } from "../ir/scalars";
import { commentText, stringLiteral } from "./escaping";
import { floatText, OPERATORS } from "./operators";
import { Refusal, type Locator } from "./refusal";
import {
  anyOf,
  type Expression,
  type Procedure,
  type SequentialModel,
  type Statement,
  type Variable,
} from "./sequential/model";
import { Names } from "./sequential/names";

const TYPES: Partial<Record<Scalar, string>> = {
  bool: "_Bool",
  i8: "signed char",
  u8: "unsigned char",
  i16: "short",
  u16: "unsigned short",
  i32: "int",
  u32: "unsigned",
  i64: "long long",
  u64: "unsigned long long",
  f32: "float",
  f64: "double",
  ptr: "int",
};
const SUFFIXES: Partial<Record<Scalar, string>> = { u32: "u", i64: "ll", u64: "ull" };

const PRELUDE = `extern int __VERIFIER_nondet_int(void);
extern unsigned __VERIFIER_nondet_uint(void);
extern void __assert_fail(const char *, const char *, unsigned, const char *);

/* The assertion that has failed. */
const char *failure;

void reach_error(void) { __assert_fail(failure, "", 0, "reach_error"); }`;

export function exportC(model: SequentialModel, locate: Locator): string {
  return new CWriter(model, new Names(model, locate)).program();
}

function literal(type: Scalar, value: ScalarValue): string {
  if (isFloat(type))
    return Number.isFinite(value)
      ? `(${TYPES[type]})${floatText(Number(value))}`
      : `(${Math.sign(Number(value)) || 0}.0 / 0.0)`;
  const suffix = SUFFIXES[type] ?? "";
  // The least number of a type has no literal.
  if (BigInt(value) === -(1n << BigInt(8 * Math.max(4, SCALAR_BYTES[type]) - 1)))
    return `(${BigInt(value) + 1n}${suffix} - 1)`;
  return value < 0 ? `(${value}${suffix})` : `${value}${suffix}`;
}

class CWriter {
  private node: Variable["node"];

  constructor(
    private readonly model: SequentialModel,
    private readonly names: Names,
  ) {}

  program(): string {
    const { model, names } = this;
    const anyRunnable = this.expression(anyOf(model.processes.map(({ isRunnable }) => isRunnable)));
    const finished = this.expression(model.finished);
    return [
      "/* A SystemC design and its scheduler as one sequential program, exported by deltalens. It is safe just when",
      "   reach_error is never called. __VERIFIER_nondet_uint gives the number of the process to run next, and",
      `   __VERIFIER_nondet_int what rand() returns. Delays count steps of ${model.timeUnit}. */`,
      PRELUDE,
      "",
      ...model.variables.map((variable) => this.declaration(variable)),
      ...model.processes.map(
        ({ name, body }, index) =>
          `\n/* Process ${index}: ${commentText(name)} */\n${this.procedure(names.process(index), body)}`,
      ),
      `\n${this.procedure("update_channels", model.updateChannels)}`,
      `\n${this.procedure("notify_delta", model.notifyDelta)}`,
      `\n${this.procedure("advance_time", model.advanceTime)}`,
      `\nstatic _Bool any_runnable(void) { return ${anyRunnable}; }`,
      "\nint main(void) {",
      "  update_channels();",
      "  notify_delta();",
      "  for (;;) {",
      "    while (any_runnable()) {",
      "      switch (__VERIFIER_nondet_uint()) {",
      ...model.processes.map(
        ({ isRunnable }, index) =>
          `        case ${index}: if (!${this.operand(isRunnable)}) return 0; ${names.process(index)}(); break;`,
      ),
      "        default: return 0;",
      "      }",
      "    }",
      "    update_channels();",
      `    if (${finished}) return 0;`,
      "    notify_delta();",
      "    if (any_runnable()) continue;",
      "    advance_time();",
      `    if (${finished}) return 0;`,
      "    notify_delta();",
      "  }",
      "}\n",
    ].join("\n");
  }

  private type(type: Scalar): string {
    if (TYPES[type]) return TYPES[type];
    throw new Refusal("a 128-bit integer", this.node);
  }

  private declaration(variable: Variable): string {
    const { type, initial, isArray } = variable;
    this.node = variable.node;
    const head = `${this.type(type)} ${this.names.variable(variable)}${isArray ? `[${initial.length}]` : ""}`;
    if (initial.every((value) => Object.is(value, 0))) return `${head};`;
    const values = initial.map((value) => literal(type, value)).join(", ");
    return `${head} = ${isArray ? `{${values}}` : values};`;
  }

  private procedure(name: string, body: Procedure): string {
    const stops = body.filter(({ op }) => op === "suspend");
    const resuming = stops.map((stop, index) => `  if (resume == ${index + 1}) goto ${this.names.label(stop)};`);
    const lines = body.flatMap((statement) =>
      statement.op === "suspend"
        ? [`  resume = ${stops.indexOf(statement) + 1};`, "  return;", `${this.names.label(statement)}:;`]
        : this.statement(statement, "  "),
    );
    return [
      `static void ${name}(void) {`,
      ...(stops.length > 0 ? ["  static int resume;", ...resuming] : []),
      ...lines,
      "}",
    ].join("\n");
  }

  private statement(statement: Statement, indent: string): string[] {
    if ("node" in statement) this.node = statement.node;
    switch (statement.op) {
      case "assign":
        return [`${indent}${this.expression(statement.target)} = ${this.expression(statement.value)};`];
      case "input":
        return [`${indent}${this.expression(statement.target)} = __VERIFIER_nondet_int() & 2147483647;`];
      case "when": {
        const head = `${indent}if (${this.expression(statement.condition)})`;
        const body = statement.body.flatMap((inner) => this.statement(inner, `${indent}  `));
        return body.length === 1 && statement.body[0]!.op !== "when"
          ? [`${head} ${body[0]!.trim()}`]
          : [`${head} {`, ...body, `${indent}}`];
      }
      case "label":
        return [`${this.names.label(statement.label)}:;`];
      case "goto":
        return [`${indent}goto ${this.names.label(statement.label)};`];
      case "fail":
        return [
          `failure = ${stringLiteral(encodeText(this.names.failure(statement)))};`,
          "reach_error();",
          "return;",
        ].map((line) => indent + line);
      case "suspend":
        throw new Error("A thread suspends under a condition.");
    }
  }

  private operand(expression: Expression): string {
    const text = this.expression(expression);
    return expression.op === "const" || expression.op === "variable" ? text : `(${text})`;
  }

  private expression(expression: Expression): string {
    const { type } = expression;
    switch (expression.op) {
      case "const":
        return literal(type, expression.value);
      case "variable":
        return (
          this.names.variable(expression.variable) + (expression.index ? `[${this.expression(expression.index)}]` : "")
        );
      case "convert":
        return type === "bool"
          ? `${this.operand(expression.operand)} != 0`
          : `(${this.type(type)})${this.operand(expression.operand)}`;
      case "unary":
        if (expression.operator !== "neg" || isFloat(type))
          return `${{ not: "!", complement: "~", neg: "-" }[expression.operator]}${this.operand(expression.operand)}`;
        return this.wrapping(type, (widened) => `-${widened(expression.operand)}`);
      case "binary": {
        const { operator, left, right } = expression;
        const isShift = operator === "shl" || operator === "shr";
        const last =
          isShift && right.op !== "const"
            ? `(${this.operand(right)} & ${SCALAR_BYTES[type] > 4 ? 63 : 31})`
            : this.operand(right);
        const mayOverflow = !isFloat(type) && type !== "ptr" && ["add", "sub", "mul", "shl"].includes(operator);
        if (mayOverflow)
          return this.wrapping(
            type,
            (widened) => `${widened(left)} ${OPERATORS[operator]} ${isShift ? last : widened(right)}`,
          );
        return `${this.operand(left)} ${OPERATORS[operator]} ${last}`;
      }
      case "compare":
        return `${this.operand(expression.left)} ${OPERATORS[expression.operator]} ${this.operand(expression.right)}`;
      case "select": {
        const [condition, a, b] = [expression.condition, expression.whenTrue, expression.whenFalse].map((part) =>
          this.operand(part),
        );
        if (type === "bool" && (a === "1" || b === "0"))
          return a === "1" ? `${condition} || ${b}` : `${condition} && ${a}`;
        return `${condition} ? ${a} : ${b}`;
      }
    }
  }

  /** Signed arithmetic wraps in the model, and must not be undefined in the program. */
  private wrapping(type: Scalar, write: (widened: (operand: Expression) => string) => string): string {
    if (type === "u32" || type === "u64") return write((operand) => this.operand(operand));
    const unsigned = this.type(SCALAR_BYTES[type] > 4 ? "u64" : "u32");
    return `(${this.type(type)})(${write((operand) => `(${unsigned})${this.operand(operand)}`)})`;
  }
}

// Writes IR as text, for people.
import type { Callee, Instruction, IrFunction, Terminator, Value } from "./ir";

function printValue(value: Value): string {
  switch (value.op) {
    case "const":
      if (value.idOf) return `id of ${value.idOf.name}`;
      return value.spelling ? `${value.value} /*${value.spelling}*/` : String(value.value);
    case "register":
      return `r${value.index}`;
    case "slot":
      return `&${value.slot.name ?? "temporary"}@${value.slot.offset}`;
    case "global":
      return value.global.bytes
        ? JSON.stringify(new TextDecoder().decode(value.global.bytes.subarray(0, -1)))
        : `&${value.global.name}`;
    case "function":
      return `&${value.target.name}`;
    case "load":
      return `${value.type}[${printValue(value.address)}]`;
    case "offset":
      return `${printValue(value.base)} + ${value.bytes}`;
    case "element":
      return `${printValue(value.base)} + ${printValue(value.index)} * ${value.stride}`;
    case "unary":
      return `${value.operator}(${printValue(value.operand)})`;
    case "binary":
    case "compare":
      return `${value.operator}.${value.left.type}(${printValue(value.left)}, ${printValue(value.right)})`;
    case "convert":
      return `${value.type}(${printValue(value.operand)})`;
    case "select":
      return `(${printValue(value.condition)} ? ${printValue(value.whenTrue)} : ${printValue(value.whenFalse)})`;
    case "dynamicCast":
      return `cast<${value.target.name}>(${printValue(value.object)})`;
    case "dynamicType":
      return `typeof(${printValue(value.object)})`;
  }
}

function printCallee(callee: Callee): string {
  if (callee.kind === "indirect") return `(*${printValue(callee.pointer)})`;
  return callee.kind === "direct" ? callee.target.name : `virtual ${callee.method.name}`;
}

function printStep(step: Instruction | Terminator): string {
  switch (step.op) {
    case "call": {
      const result = step.result === undefined ? "" : `r${step.result} = `;
      return `${result}${printCallee(step.callee)}(${step.args.map(printValue).join(", ")})${step.unwind === undefined ? "" : ` unwind b${step.unwind}`}`;
    }
    case "unmodelled":
      return `unmodelled${step.skippable ? ", skippable" : ""}: ${step.reason}`;
    case "assign":
      return `r${step.register} = ${printValue(step.value)}`;
    case "store":
      return `${step.value.type}[${printValue(step.address)}] = ${printValue(step.value)}`;
    case "copy":
      return `copy ${step.size} bytes from ${printValue(step.from)} to ${printValue(step.to)}`;
    case "zero":
      return `zero ${step.size} bytes at ${printValue(step.address)}`;
    case "tables":
      return `tables of ${step.complete ? "complete" : "base"} ${step.type.name} at ${printValue(step.object)}`;
    case "jump":
      return `goto b${step.target}`;
    case "branch":
      return `if ${printValue(step.condition)} goto b${step.whenTrue} else b${step.whenFalse}`;
    case "switch":
      return `switch ${printValue(step.value)} ${step.cases.map(({ value, target }) => `${value}: b${target}, `).join("")}default: b${step.otherwise}`;
    case "return":
      return step.value ? `return ${printValue(step.value)}` : "return";
    case "unreachable":
      return "unreachable";
  }
}

export function printFunction(fn: IrFunction): string {
  if (fn.intrinsic) return `intrinsic ${fn.name}\n`;
  const { parameterCount, registers, frameSize, blocks } = fn.body();
  const parameters = registers
    .slice(0, parameterCount)
    .map(({ type, name }, index) => `${type} r${index}${name ? ` /*${name}*/` : ""}`);
  const lines = blocks.flatMap(({ instructions, terminator }, index) => [
    `b${index}:`,
    ...[...instructions, terminator].map((step) => `  ${printStep(step)}`),
  ]);
  return [`function ${fn.name}(${parameters.join(", ")}), frame of ${frameSize} bytes`, ...lines, ""].join("\n");
}

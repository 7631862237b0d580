// Evaluates the condition of an `if()`, and generator expressions.
import { isAbsolute } from "node:path";
import { itemsOf, patternOf, type Word } from "./syntax";

export interface Facts {
  variable(name: string): string | undefined;
  kindOf(path: string): "file" | "folder" | undefined;
  hasTarget(name: string): boolean;
  hasCommand(name: string): boolean;
}

export const isFalse = (value: string | undefined): boolean =>
  /^(?:|0|off|no|false|n|ignore|(?:.*-)?notfound)$/i.test(value ?? "");
const isTrueConstant = (value: string): boolean => /^(?:on|yes|true|y|-?\d*[1-9][\d.]*)$/i.test(value);

function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split("."), b.split(".")];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = (parseInt(left[i] ?? "") || 0) - (parseInt(right[i] ?? "") || 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

const COMPARISON = /^(STR|VERSION_)?(EQUAL|LESS|GREATER)(_EQUAL)?$/;

function compare(operator: string, a: string, b: string): boolean {
  const [, kind, relation, orEqual] = COMPARISON.exec(operator) ?? [];
  const asText = a === b ? 0 : a < b ? -1 : 1;
  const order = kind === "STR" ? asText : kind ? compareVersions(a, b) : parseFloat(a) - parseFloat(b);
  if (order === 0) return relation === "EQUAL" || orEqual !== undefined;
  return (relation === "LESS" && order < 0) || (relation === "GREATER" && order > 0);
}

const MAX_NESTING = 64;

class Condition {
  private at = 0;

  constructor(
    private readonly words: readonly Word[],
    private readonly facts: Facts,
  ) {}

  /** `AND` and `OR` bind alike, from the left. */
  evaluate(depth = 0): boolean {
    let value = this.negation(depth);
    for (let operator; (operator = this.accept(/^(?:AND|OR)$/));) {
      const right = this.negation(depth);
      value = operator === "AND" ? value && right : value || right;
    }
    return value;
  }

  private negation(depth: number): boolean {
    let negates = false;
    while (this.accept(/^NOT$/)) negates = !negates;
    return this.test(depth) !== negates;
  }

  private test(depth: number): boolean {
    const { facts } = this;
    if (depth < MAX_NESTING && this.accept(/^\($/)) {
      const value = this.evaluate(depth + 1);
      this.accept(/^\)$/);
      return value;
    }
    const unary = this.accept(/^(?:DEFINED|EXISTS|IS_DIRECTORY|IS_ABSOLUTE|TARGET|COMMAND|POLICY)$/);
    const left = this.words[this.at++] ?? { text: "", quoted: true };
    if (unary) return this.unary(unary, left.text);
    const operator = this.accept(COMPARISON) ?? this.accept(/^(?:MATCHES|IN_LIST)$/);
    if (!operator) return isTrueConstant(left.text) || (!left.quoted && !isFalse(facts.variable(left.text)));
    const right = this.words[this.at++] ?? { text: "", quoted: true };
    const valueOf = ({ text, quoted }: Word): string => (quoted ? text : (facts.variable(text) ?? text));
    if (operator === "MATCHES") return patternOf(right.text).test(valueOf(left));
    if (operator === "IN_LIST") return itemsOf(facts.variable(right.text)).includes(valueOf(left));
    return compare(operator, valueOf(left), valueOf(right));
  }

  private unary(operator: string, operand: string): boolean {
    const { facts } = this;
    if (operator === "DEFINED") return facts.variable(operand) !== undefined;
    if (operator === "EXISTS") return facts.kindOf(operand) !== undefined;
    if (operator === "IS_DIRECTORY") return facts.kindOf(operand) === "folder";
    if (operator === "IS_ABSOLUTE") return isAbsolute(operand);
    if (operator === "TARGET") return facts.hasTarget(operand);
    return operator === "POLICY" || facts.hasCommand(operand.toLowerCase());
  }

  private accept(keyword: RegExp): string | undefined {
    const word = this.words[this.at];
    if (!word || word.quoted || !keyword.test(word.text)) return undefined;
    this.at++;
    return word.text;
  }
}

export const holds = (words: readonly Word[], facts: Facts): boolean => new Condition(words, facts).evaluate();

/** Marks an archive of which every object is linked. */
export const WHOLE_ARCHIVE = "-Wl,--whole-archive";
export const NO_WHOLE_ARCHIVE = "-Wl,--no-whole-archive";

export interface GeneratorFacts extends Pick<Facts, "hasTarget"> {
  readonly language: "C" | "CXX";
  readonly buildType: string;
}

function generate(name: string, content: string, facts: GeneratorFacts): string {
  const parts = content.split(",");
  const bit = (truth: boolean) => (truth ? "1" : "0");
  if (["1", "BUILD_INTERFACE", "LINK_ONLY", "TARGET_NAME_IF_EXISTS", "TARGET_OBJECTS"].includes(name)) return content;
  if (name === "SEMICOLON") return ";";
  if (name === "COMMA") return ",";
  if (name === "BOOL") return bit(!isFalse(content));
  if (name === "NOT") return bit(content === "0");
  if (name === "AND") return bit(parts.every((part) => part === "1"));
  if (name === "OR") return bit(parts.includes("1"));
  if (name === "IF") return (parts[0] === "1" ? parts[1] : parts[2]) ?? "";
  if (name === "STREQUAL" || name === "EQUAL") return bit(parts[0] === parts[1]);
  if (name === "TARGET_EXISTS") return bit(facts.hasTarget(content));
  if (name === "CONFIG") return bit(parts.some((part) => part.toLowerCase() === facts.buildType.toLowerCase()));
  if (name === "COMPILE_LANGUAGE") return bit(parts.includes(facts.language));
  if (name === "CXX_COMPILER_ID" || name === "C_COMPILER_ID") return bit(parts.includes("GNU"));
  if (name === "PLATFORM_ID") return bit(parts.includes("Linux"));
  if (name === "LINK_LIBRARY") return [WHOLE_ARCHIVE, ...parts.slice(1), NO_WHOLE_ARCHIVE].join(";");
  return "";
}

/** The items with each `$<...>` evaluated. One that is not known is empty. */
export function generated(items: readonly string[], facts: GeneratorFacts): string[] {
  const open = [""];
  for (const piece of items.join(";").split(/(\$<|>)/)) {
    if (piece === "$<") open.push("");
    else {
      const [name = "", ...content] = piece === ">" && open.length > 1 ? open.pop()!.split(":") : [];
      const text = piece === ">" && (name || content.length > 0) ? generate(name, content.join(":"), facts) : piece;
      open.push(open.pop()! + text);
    }
  }
  return itemsOf(open[0]);
}

// A name that takes several values in turn: a bound of the properties, or else a macro of the model.
import { StudyError } from "./property";
import { splitQuantity, tokensOfProperty } from "./property-parser";

export interface Sweep {
  readonly name: string;
  readonly values: readonly string[];
}

/** More than a plot can show. */
const MAX_VALUES = 1000;
/** Hides what adding binary fractions leaves behind, as in 0.30000000000000004. */
const DIGITS = 12;

function valuesOf(item: string): string[] {
  const parts = /^(.+?)\.\.(.+?)(?::(.+))?$/.exec(item);
  if (!parts) return [item];
  const [first, last] = [splitQuantity(parts[1]!), splitQuantity(parts[2]!)];
  const stride = splitQuantity(parts[3] ?? `1${first?.unit}`);
  if (
    !first ||
    first.unit !== last?.unit ||
    first.unit !== stride?.unit ||
    !(stride.value > 0) ||
    last.value < first.value
  ) {
    throw new StudyError(`'${item}' is no range: write FIRST..LAST:STEP, ascending and in one unit`);
  }
  const length = Math.min(MAX_VALUES, Math.floor((last.value - first.value) / stride.value + 1e-9)) + 1;
  return Array.from({ length }, (_, i) => Number((first.value + i * stride.value).toPrecision(DIGITS)) + first.unit);
}

/** `NAME=a,b,c`, where each item may be a range. */
export function parseSweep(text: string): Sweep {
  const [, name, list] = /^([A-Za-z_]\w*)=([^,]+(?:,[^,]+)*)$/.exec(text) ?? [];
  if (name === undefined) throw new StudyError(`'${text}' is no sweep: write NAME=1,2,5 or NAME=10ns..50ns:10ns`);
  const values = [...new Set(list!.split(",").flatMap((item) => valuesOf(item.trim())))];
  if (values.length > MAX_VALUES) throw new StudyError(`a sweep has at most ${MAX_VALUES} values`);
  return { name, values };
}

/** The property with `value` for each bound that is written as `name`. */
export function withBound(property: string, name: string, value: string): string {
  const tokens = tokensOfProperty(property);
  return tokens.reduceRight((text, token, i) => {
    const before = tokens.slice(Math.max(0, i - 3), i).reduce((all, each) => `${all} ${each.text}`, "");
    const isBound = token.text === name && /(?: [GFUX] <=(?: #)?|^ E <?=|^ P [<>]=)$/.test(before);
    return isBound ? text.slice(0, token.start) + value + text.slice(token.end) : text;
  }, property);
}

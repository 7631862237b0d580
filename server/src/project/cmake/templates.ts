// Fills in a template as `configure_file` does.
import { isFalse } from "./conditions";

export interface TemplateValues {
  readonly variable: (name: string) => string | undefined;
  /** Whether only a real configure step could give the variable its value. */
  readonly isProbed: (name: string) => boolean;
  readonly atOnly: boolean;
}

/** Nothing where a probe of the system decides what it says. */
export function configure(template: string, { variable, isProbed, atOnly }: TemplateValues): string | undefined {
  const used: string[] = [];
  const read = (name: string): string | undefined => (used.push(name), variable(name));
  const text = template
    .replace(
      /^([ \t]*)#[ \t]*cmakedefine(01)?[ \t]+(\w+)(.*)/gm,
      (_, indent: string, asBit: string | undefined, name: string, rest: string) => {
        const isOn = !isFalse(read(name));
        if (asBit) return `${indent}#define ${name} ${isOn ? 1 : 0}`;
        return isOn ? `${indent}#define ${name}${rest}` : "";
      },
    )
    .replace(
      atOnly ? /@([\w.-]+)@/g : /@([\w.-]+)@|\$\{([\w.-]+)\}/g,
      (reference) => read(reference.replace(/[@${}]/g, "")) ?? "",
    );
  return used.some(isProbed) ? undefined : text;
}

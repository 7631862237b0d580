// The manual's page of rules, which is generated from the catalogue and installed with the product.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { RuleName } from "./rules/finding";
import type { Rule } from "./rules/rule";

/** The bundles lie in dist/, beside docs/. */
export function manualEntry(rule: RuleName): string {
  return `${pathToFileURL(join(__dirname, "..", "docs", "rules.md")).href}#${rule}`;
}

export function ruleHelp({ explanation, example, corrected }: Rule): string {
  const listing = (source: string) => `\`\`\`cpp\n${source.trim()}\n\`\`\``;
  return [explanation.trim(), "This is reported:", listing(example), "This is not:", listing(corrected)].join("\n\n");
}

export function rulesPage(rules: readonly Rule[]): string {
  const rows = rules.map(({ name, severity, summary }) => `| [\`${name}\`](#${name}) | ${severity} | ${summary} |`);
  return [
    "# Rules",
    "`npm run generate` writes this page from `server/src/diagnostics/rules`. A test checks that each example triggers its rule, and\n" +
      "that its corrected version does not. [Configuration](configuration.md) says how to change a severity or silence a finding.",
    ["| Rule | Severity | Finds |", "| --- | --- | --- |", ...rows].join("\n"),
    ...rules.map((rule) => `## ${rule.name}\n\n${rule.summary}\n\n${ruleHelp(rule)}`),
  ]
    .join("\n\n")
    .concat("\n");
}

// The committed files that derive from the source. `npm run generate` rewrites them.
import { format, resolveConfig } from "prettier";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { RULES } from "../../src/diagnostics/rules/catalogue";
import { configurationSchema } from "../../src/project/configuration-schema";
import { rulesPage } from "../../src/diagnostics/manual";

test.each([
  ["docs/rules.md", () => rulesPage(RULES)],
  ["schemas/deltalens.schema.json", () => JSON.stringify(z.toJSONSchema(configurationSchema, { target: "draft-7" }))],
])("%s is up to date", async (filepath, generate) => {
  const text = await format(generate(), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(resolve(filepath));
});

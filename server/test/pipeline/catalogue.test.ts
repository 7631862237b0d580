// The manual's examples: each triggers its rule, and its corrected twin is clean.
import { describe, expect, test } from "vitest";
import { RULES } from "../../src/diagnostics/rules/catalogue";
import { RULE_NAMES } from "../../src/diagnostics/rules/finding";
import { check } from "./check";

const rulesIn = async (source: string) => [...new Set((await check(source)).map(({ rule }) => rule))];

test("the catalogue holds each rule once", () => {
  expect(RULES.map(({ name }) => name).sort()).toEqual(RULE_NAMES.toSorted());
});

describe.each(RULES)("$name", ({ name, example, corrected }) => {
  test("is triggered by its example", async () => {
    expect(await rulesIn(example)).toContain(name);
  });

  test("finds nothing in the corrected twin, and nor does any other rule", async () => {
    expect(await rulesIn(corrected)).toEqual([]);
  });
});

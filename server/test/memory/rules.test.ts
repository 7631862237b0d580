import { describe, expect, test } from "vitest";
import { check } from "../pipeline/check";
import { CLEAN, FAULTY, sourceOf } from "./cases";

const dueIn = (source: string) =>
  source.split("\n").flatMap((text, index) => {
    const rule = /\/\/ ([a-z-]+)$/.exec(text)?.[1];
    return rule ? `${index + 1}: ${rule}` : [];
  });

describe.each([
  ["reports", FAULTY],
  ["is silent on", CLEAN],
])("%s", (_, cases) => {
  test.each(Object.entries(cases))("%s", async (_, each) => {
    const source = sourceOf(each);
    const findings = (await check(source)).filter(({ rule }) => rule !== "possible-race");
    expect(findings.map(({ line, rule }) => `${line}: ${rule}`)).toEqual(dueIn(source));
  });
});

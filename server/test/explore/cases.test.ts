// Whole programs whose verdicts were confirmed on Accellera's kernel under shuffled schedules.
import { expect, test } from "vitest";
import { cases, examine, USUAL_ORDER } from "./designs";

test.each(cases.filter(({ isRacy }) => isRacy))(
  "$name has a race, whose witness prints another result",
  async ({ texts }) => {
    const { findings, rules, lineOf, replayed } = await examine(texts);
    expect(new Set(rules)).toEqual(new Set(["race"]));
    const usual = replayed(USUAL_ORDER).output;
    for (const { span, related, witness } of findings) {
      const underlined = [span, ...related.filter(({ squiggle }) => squiggle).map((place) => place.span)];
      expect(underlined.length).toBeGreaterThan(1);
      expect(underlined.map(lineOf).filter((line) => !line.includes("// expect: race"))).toEqual([]);
      expect(replayed(witness!).output).not.toBe(usual);
    }
  },
);

test.each(cases.filter(({ isRacy }) => !isRacy))("$name has none", async ({ texts }) => {
  expect((await examine(texts)).rules).toEqual([]);
});

// Each macro that we predefine has the value that g++ gives it.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Predefined } from "../../src/frontend/preprocess/predefined";
import { spell } from "../../src/frontend/preprocess/token";

/** The compiler's own version, and floating-point limits, which it spells with other digits. */
const SPELT_OTHERWISE = /^__(?:GNU[CG]_|VERSION|GXX_ABI|STDC_ISO|LDBL_|(?:FLT|DBL)_(?:MIN|MAX|EPSILON|DENORM_MIN)__)/;

test.each([
  ["c++", "c++11"],
  ["c++", "gnu++14"],
  ["c++", "c++17"],
  ["c", "gnu99"],
  ["c", "c17"],
])("in %s with -std=%s", (language, standard) => {
  const listing = execFileSync("g++", ["-x", language, `-std=${standard}`, "-dM", "-E", "-"], {
    input: "",
    encoding: "utf8",
  });
  const theirs = Array.from(listing.matchAll(/^#define (\w+)(?:\(c\))? (.*)$/gm), ([, name, value]) => [name, value]);
  const ours = Predefined.of(language, standard);
  const shared = theirs.filter(([name]) => ours.get(name) && !SPELT_OTHERWISE.test(name));
  expect(shared.map(([name]) => [name, spell(ours.get(name).body)])).toEqual(shared);
  expect(shared.length).toBeGreaterThan(170);
});

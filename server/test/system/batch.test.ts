// A project with enough designs for `check` to share them among threads.
import { expect, test } from "vitest";
import { BOILER, deltalens, folderWith } from "../cli/command";

test("each design gets the findings that it gets alone, in order", () => {
  const names = Array.from({ length: 100 }, (_, i) => `boiler${100 + i}.cpp`);
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, BOILER])));
  const check = (path) => deltalens(folder, ["check", path, "--format", "json"]).json();
  const alone = JSON.stringify(check(names[0]).findings);
  expect(alone).toContain('"rule":"race"');
  expect(check(".").findings).toEqual(names.flatMap((name) => JSON.parse(alone.replaceAll(names[0], name))));
});

test("a race that all designs share is shown once, with the fixes of the first", () => {
  const names = Array.from({ length: 100 }, (_, i) => `bench${100 + i}.cpp`);
  const folder = folderWith({
    "boiler.h": BOILER,
    ...Object.fromEntries(names.map((name) => [name, '#include "boiler.h"\n'])),
  });
  const check = (path) => deltalens(folder, ["check", path, "--format", "json"]).json();
  const alone = check(names[0]);
  const all = check(".");
  expect(alone.findings[0].fixes).toHaveLength(2);
  expect(all.findings).toEqual(alone.findings);
  expect(all.processes.total).toBe(names.length * alone.processes.total);
});

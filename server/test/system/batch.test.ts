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

// The table of intrinsics, held against the headers and against the exported program's runtime.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { nativeName, refusalOf } from "../../src/export/cpp/intrinsics";
import { entryOf, INTRINSICS, isOfKind } from "../../src/model/intrinsics";
import { bodilessFunctions } from "./headers";

/** The front end answers the first two, the third is only ever asked for its type, and the last is the user's. */
const NEVER_LINKED = ["__builtin_unreachable", "__dl_variadic_arguments", "dl_held_class", "sc_main"];

const declared = (await bodilessFunctions()).filter(
  ({ name, declaration }) => !declaration.tags?.includes("unseen") && !NEVER_LINKED.includes(name),
);

test("the table has just the functions that the headers declare and never define", () => {
  expect([...INTRINSICS].sort()).toEqual([...new Set(declared.map(({ name }) => name))].sort());
});

test("an entry fits its declaration", () => {
  for (const { name, declaration } of declared) {
    const { onEvent, givesText } = entryOf(name);
    if (onEvent) expect(declaration.type.parameters[0].name, name).toBe("event");
    if (givesText) expect(declaration.type.returns.kind, name).toBe("pointer");
  }
});

test("the export's runtime defines each intrinsic that the export neither refuses nor leaves to the host", () => {
  const folder = "server/src/export/cpp/runtime";
  const runtime = readdirSync(folder).map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  const called = INTRINSICS.filter((name) => !refusalOf(name) && !isOfKind(name, "fast path")).map(nativeName);
  const own = called.filter((name) => name !== undefined && !name.startsWith("::"));
  expect(own.filter((name) => !runtime.some((text) => text.includes(` ${name}(`)))).toEqual([]);
});

// Libraries that run from their installed headers. Beside each program is what it prints when g++ builds it.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { link, run } from "../semantics/run";

const FOLDER = path.resolve("test-fixtures/dependencies");

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".cpp")))(
  "%s prints what g++ makes it print",
  async (name) => {
    const file = path.join(FOLDER, name);
    const program = await link([file], {}, { installedIncludes: ["/usr/include"] });
    expect(run(program)).toBe(readFileSync(file.replace(/cpp$/, "txt"), "utf8"));
  },
);

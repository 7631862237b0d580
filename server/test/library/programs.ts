// The programs in test-fixtures/library, each with the output that it has when built with g++.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const FOLDER = resolve("test-fixtures/library");

export const PROGRAMS = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".cpp"))
  .map((name) => ({
    name,
    path: resolve(FOLDER, name),
    output: readFileSync(resolve(FOLDER, name.replace(/cpp$/, "txt")), "utf8"),
  }));

// The programs in test-fixtures/library, each with the output that it has when built with g++.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

export const programsIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".cpp"))
    .map((name) => ({
      name,
      path: resolve(folder, name),
      output: readFileSync(resolve(folder, name.replace(/cpp$/, "txt")), "utf8"),
    }));

export const PROGRAMS = programsIn("test-fixtures/library");

export const asDesign = (path: string) =>
  `${readFileSync(path, "utf8").replace("int main() {", "void run() {")}
  #include <systemc>
  int sc_main(int, char*[]) { run(); return 0; }`;

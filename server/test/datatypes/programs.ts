// The programs in test-fixtures/datatypes, each with the file that holds what it prints on Accellera's kernel.
import { resolve } from "node:path";

export const DATATYPE_PROGRAMS = ["integers", "vectors", "fixed", "tlm"].map((name) => ({
  name,
  source: resolve("test-fixtures/datatypes", `${name}.cpp`),
  expected: resolve("test-fixtures/datatypes", `${name}.txt`),
}));

// Two suites: the quick one needs only Node, the system one also g++, the real kernel and real editors.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

// Every command that a test starts inherits this, and so leaves the user's cache alone.
const cache = mkdtempSync(join(tmpdir(), "deltalens-test-cache-"));
process.env.DELTALENS_CACHE = cache;
process.on("exit", () => rmSync(cache, { recursive: true, force: true }));

export default defineConfig({
  test: {
    // The default keeps one core free, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: {
          name: "quick",
          include: ["{server,client}/test/**/*.test.ts"],
          exclude: ["server/test/system/**"],
          // The analysis keeps no state between designs, and loading it again for each file would dominate the run.
          isolate: false,
          // A system with no headers, whatever this machine has installed.
          env: {
            DELTALENS_SYSROOT: "server/test",
            SYSTEMC_HOME: "",
            CPATH: "",
            CPLUS_INCLUDE_PATH: "",
            C_INCLUDE_PATH: "",
          },
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: "system",
          include: ["server/test/system/**/*.test.ts"],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});

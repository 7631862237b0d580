// The server in an editor that knows nothing of it.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { BOILER, COMMAND, deltalens, folderWith } from "../cli/command";

/** Each server has something to say of it from the start. It has a race only once its header changes. */
const SOURCE = `#include "heats.h"\n${BOILER}`
  .replace("pressure++;", "if (HEATS) pressure++;")
  .replace("  return 0;", "  int spare; // deltalens-ignore deadlock\n  return 0;");

test("beside clangd in Neovim, a header that changes on disk brings a race, whose fix applies", () => {
  const folder = folderWith({
    "boiler.cpp": SOURCE,
    "heats.h": "const bool HEATS = false;\n",
    "compile_flags.txt": "-std=c++17\n-Wunused-variable\n",
  });
  const output = execFileSync("nvim", ["--headless", "--clean", "-n", "boiler.cpp", "-S", `${__dirname}/neovim.lua`], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, DELTALENS: COMMAND, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder },
    encoding: "utf8",
    timeout: 400_000,
  });
  expect(JSON.parse(output)).toEqual({
    racesAtFirst: 0,
    isVersioned: true,
    clangdWarnings: 1,
    message: expect.stringContaining("pressure"),
    fix: expect.stringContaining("first"),
  });
  expect(deltalens(folder, ["check", "boiler.cpp"]).status).toBe(0);
});

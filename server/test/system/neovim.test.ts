// The server in an editor that knows nothing of it.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { BOILER, COMMAND, deltalens, folderWith } from "../cli/command";

test("headless Neovim gets the race and applies its fix", () => {
  const folder = folderWith({ "boiler.cpp": BOILER });
  const output = execFileSync("nvim", ["--headless", "--clean", "-n", "boiler.cpp", "-S", `${__dirname}/neovim.lua`], {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, DELTALENS: COMMAND, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder },
    encoding: "utf8",
    timeout: 400_000,
  });
  expect(JSON.parse(output)).toEqual({
    message: expect.stringContaining("pressure"),
    fix: expect.stringContaining("first"),
  });
  expect(deltalens(folder, ["check", "boiler.cpp"]).status).toBe(0);
});

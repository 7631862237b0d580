// Runs the command and the server as a user would, so that V8 compiles what they need. Without its caches they only start slower.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createMessageConnection } from "vscode-languageserver/node";

// With no results to find, the check runs all of its code.
const results = mkdtempSync(join(tmpdir(), "deltalens-build-"));
const options = { env: { ...process.env, DELTALENS_CACHE: results, DELTALENS_WRITE_CODE_CACHE: "1" }, timeout: 30_000 };

spawnSync(process.execPath, ["dist/cli.js", "check", "examples/boiler.cpp", "scripts/warm-up.cpp"], options);
spawnSync(process.execPath, ["dist/cli.js", "sim", "-DNANOSECONDS=200000", "scripts/warm-up.cpp"], options);
rmSync(results, { recursive: true });

const server = spawn(process.execPath, ["dist/cli.js", "lsp"], options);
const connection = createMessageConnection(server.stdout, server.stdin);
connection.listen();
await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
await connection.sendNotification("initialized", {});
await connection.sendRequest("shutdown");
await connection.sendNotification("exit");

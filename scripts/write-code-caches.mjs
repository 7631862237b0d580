// Runs the command and the server as a user would, so that V8 compiles what they need. Without its caches they only start slower.
import { spawn, spawnSync } from "node:child_process";
import { createMessageConnection } from "vscode-languageserver/node";

const options = { env: { ...process.env, DELTALENS_WRITE_CODE_CACHE: "1" }, timeout: 30_000 };

spawnSync(process.execPath, ["dist/cli.js", "check", "examples/boiler.cpp", "scripts/warm-up.cpp"], options);

const server = spawn(process.execPath, ["dist/cli.js", "lsp"], options);
const connection = createMessageConnection(server.stdout, server.stdin);
connection.listen();
await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
await connection.sendNotification("initialized", {});
await connection.sendRequest("shutdown");
await connection.sendNotification("exit");

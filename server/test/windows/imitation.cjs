// Preloaded, it shows the built command Windows: its paths and URLs, and drives and shares that ignore case.
// Below IMITATED_ROOT, `C` is the drive C: and `UNC/server/share` a share. A path with no drive is the host's own.
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const { posix, win32 } = require("node:path");
const url = require("node:url");
const threads = require("node:worker_threads");

const { IMITATED_ROOT: root, IMITATED_CWD: cwd } = process.env;
const dist = posix.resolve(__dirname, "../../../dist");

function onHost(path) {
  if (typeof path !== "string") return path;
  const slashed = path.replaceAll("\\", "/");
  if (/^\/(?!\/)/.test(slashed)) return slashed;
  const names = win32.resolve(path).replace(/^\\\\/, "UNC\\").replace(":", "").split("\\").filter(Boolean);
  return names.reduce((folder, name) => {
    const entries = fs.existsSync(folder) && fs.statSync(folder).isDirectory() ? fs.readdirSync(folder) : [];
    return posix.join(folder, entries.find((entry) => entry.toLowerCase() === name.toLowerCase()) ?? name);
  }, root);
}

const onWindows = (path) =>
  posix
    .relative(root, path)
    .replace(/^UNC/, "/")
    .replace(/^(\w)(?:\/|$)/, "$1:/")
    .replaceAll("/", "\\");

const files = { ...fs };
for (const [name, original] of Object.entries(fs)) {
  if (name.endsWith("Sync") && original) files[name] = (path, ...rest) => original(onHost(path), ...rest);
}
files.realpathSync.native = (path) => onWindows(fs.realpathSync(onHost(path)));

const imitations = {
  fs: files,
  module: { createRequire: (path) => Module.createRequire(onHost(path)) },
  path: win32,
  url: { ...url, pathToFileURL: (path) => url.pathToFileURL(path, { windows: true }) },
  worker_threads: {
    ...threads,
    Worker: class extends threads.Worker {
      constructor(script, options) {
        super(onHost(script), options);
      }
    },
  },
};

const load = Module._load;
Module._load = (request, parent, isMain) =>
  (parent?.path === dist && imitations[request.replace("node:", "")]) || load(request, parent, isMain);

// Native packages must still find the host's binaries.
const { platform } = process;
os.platform = () => platform;
Object.defineProperty(process, "platform", { value: "win32" });
process.cwd = () => cwd;

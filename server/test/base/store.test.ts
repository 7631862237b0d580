// The cache's folder: its bounds, its privacy, and what damage does to it.
import { chmodSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Store } from "../../src/base/cache/store";
import { folderWith } from "../cli/command";

const newFolder = () => join(folderWith({}), "cache");
const pathsIn = (folder: string) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name)));
const filesIn = (folder: string) => pathsIn(folder).filter((path) => statSync(path).isFile());

test("an entry is found by its key, and only by the version that wrote it", () => {
  const folder = newFolder();
  const value = { names: new Set(["a"]), nothing: undefined };
  new Store(folder, "1").write({ key: new Map([["k", 1]]) }, value);
  expect(new Store(folder, "1").read({ key: new Map([["k", 1]]) })).toEqual(value);
  expect(new Store(folder, "1").read({ key: new Map([["k", 2]]) })).toBeUndefined();
  expect(new Store(folder, "2").read({ key: new Map([["k", 1]]) })).toBeUndefined();
});

test.each<[string, (file: string, other: string) => void]>([
  ["cut short", (file) => truncateSync(file, 70)],
  ["emptied", (file) => truncateSync(file)],
  ["altered", (file) => writeFileSync(file, readFileSync(file, "latin1").replace("racy", "safe"), "latin1")],
  ["replaced by another", (file, other) => writeFileSync(file, readFileSync(other))],
])("an entry that is %s is a miss, and can be written again", (_, damage) => {
  const folder = newFolder();
  const store = new Store(folder, "1");
  store.write("a", "racy");
  const [file] = filesIn(folder);
  store.write("b", "safe");
  damage(
    file,
    filesIn(folder).find((each) => each !== file)!,
  );
  expect(store.read("a")).toBeUndefined();
  store.write("a", "racy");
  expect(store.read("a")).toBe("racy");
});

test.each([
  { bytes: 64_000, entries: 1000 },
  { bytes: 1e9, entries: 48 },
])("it stays within %o, and keeps what is in use", (limits) => {
  const folder = newFolder();
  const store = new Store(folder, "1", limits);
  store.write("used", "kept");
  for (let key = 0; key < 150; key++) {
    for (const file of filesIn(folder)) utimesSync(file, 1, 1);
    store.read("used");
    store.write(key, "x".repeat(1000));
  }
  const sizes = filesIn(folder).map((file) => statSync(file).size);
  expect(sizes.length).toBeLessThanOrEqual(limits.entries);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(limits.bytes);
  expect([store.read("used"), store.read(149)]).toEqual(["kept", "x".repeat(1000)]);
});

test.skipIf(process.platform === "win32")("it is private, and a folder that others can write is not trusted", () => {
  const folder = newFolder();
  const store = new Store(folder, "1");
  store.write("a", 1);
  expect([folder, ...pathsIn(folder)].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);
  chmodSync(folder, 0o777);
  store.write("b", 2);
  expect([store.read("a"), filesIn(folder).length]).toEqual([undefined, 1]);
});

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Discovery, findDesigns } from "../../src/project/find-designs";
import { disk, MAX_FILE_BYTES } from "../../src/base/source/disk";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { LineMap } from "../../src/base/source/line-map";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";

const folder = mkdtempSync(join(tmpdir(), "deltalens files "));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const TEXT = "// größe\r\n\tint a;\r\n";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16LE without a mark", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE without a mark", Buffer.from(TEXT, "utf16le").swap16()],
])("%s is decoded", (_, bytes) => {
  expect(disk.read(write("encoded.h", bytes))).toBe(TEXT);
});

test("lines end with LF, CRLF or CR", () => {
  const lines = new LineMap("a\r\nbc\rd\n");
  expect([3, 4, 6, 8].map((offset) => Object.values(lines.positionAt(offset)))).toEqual([
    [1, 0],
    [1, 1],
    [2, 0],
    [3, 0],
  ]);
  expect([lines.lineText(0), lines.offsetAt({ line: 1, character: 9 })]).toEqual(["a", 5]);
});

test("a text in memory hides the file on disk until it is removed", () => {
  const path = write("open.h", "saved");
  const overlay = new MemoryFileSystem({ [path]: "typed" }, disk);
  expect(overlay.read(path)).toBe("typed");
  overlay.remove(path);
  expect(overlay.read(path)).toBe("saved");
});

test("a stray NUL does not make a file binary", () => {
  const text = `int a;\0${"\n".repeat(600)}`;
  expect(disk.read(write("nul.h", text))).toBe(text);
});

test("an include of what is no text file is a problem that says so", async () => {
  write("binary.h", Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0]));
  truncateSync(write("huge.h", ""), MAX_FILE_BYTES + 1);
  symlinkSync("loop.h", join(folder, "loop.h"));
  execFileSync("mkfifo", [join(folder, "pipe.h")]);
  const main = write("main.cpp", ["binary", "huge", "loop", "pipe"].map((name) => `#include "${name}.h"\n`).join(""));
  const { problems } = (await UnitParser.create(disk)).parse(main);
  expect(problems.map(({ message }) => message.replace(join(folder, "/"), ""))).toEqual([
    "cannot read binary.h: it is a binary file",
    "cannot read huge.h: over the limit of 16 MiB",
    'cannot find the header "loop.h"',
    'cannot find the header "pipe.h"',
  ]);
});

test("a folder that links to itself is searched once, and #pragma once sees through links", async () => {
  symlinkSync(".", join(folder, "again"));
  write("once.h", "#pragma once\nint once;");
  const top = write("top.cpp", '#include "once.h"\n#include "again/once.h"\nint sc_main(int, char**) {}');
  const parser = await UnitParser.create(disk);
  expect(findDesigns(Discovery.of(parser, [folder])).map(({ root }) => root)).toEqual([top]);
  expect(parser.parse(top).files.filter((file) => !file.library)).toHaveLength(2);
});

// File URIs, and spans that follow the text.
import { expect, test } from "vitest";
import { Documents, pathOf } from "../../src/lsp/documents";
import { MemoryFileSystem } from "../../src/base/source/file-system";

test.each([
  ["file:///c%3A/my%20models/a.cpp", "C:/my models/a.cpp"],
  ["file:///C:/my%20models/a.cpp", "C:/my models/a.cpp"],
  ["file://server/share/a.cpp", "//server/share/a.cpp"],
  ["untitled:Untitled-1", undefined],
])("%s is the file %s", (uri, path) => {
  expect(pathOf(uri)?.replaceAll("\\", "/")).toBe(path);
});

test("a span of an older text is found in the newer, across CRLF and astral characters", () => {
  const documents = new Documents(new MemoryFileSystem());
  documents.encoding = "utf-32";
  documents.set("/a.cpp", { uri: "file:///a.cpp", version: 1, text: "int a;\r\nint b;" });
  const then = documents.snapshot;
  const start = { line: 1, character: 0 };
  documents.edit("/a.cpp", 2, [{ range: { start, end: start }, text: "\r\n/*😀*/" }]);
  expect(documents.range({ file: "/a.cpp", start: 12, end: 13 }, then)).toEqual({
    start: { line: 2, character: 9 },
    end: { line: 2, character: 10 },
  });
});

// The designs that the editor finds under a deltalens.json.
import { expect, test } from "vitest";
import { MemoryFileSystem } from "../../src/base/source/file-system";
import { UnitParser } from "../../src/frontend/syntax/unit-parser";
import { OpenDesigns } from "../../src/editor/open-designs";
import { createServices } from "../../src/pipeline/services";

const TOP = '#include <systemc.h>\n#include "part.h"\nint sc_main(int, char**) { return 0; }';

async function editorWith(settings) {
  const texts = { "/p/top.cpp": TOP, "/p/part.h": "", "/p/deltalens.json": JSON.stringify(settings) };
  const files = new MemoryFileSystem(texts);
  const parser = await UnitParser.create(files);
  const open = new OpenDesigns(createServices(parser, undefined), () => undefined);
  const discover = () =>
    open.discover({ names: ["/p/part.h"], aliasesOf: () => [] }, { roots: new Map([["/p", {}]]), overrides: {} });
  const create = (path, text) => {
    files.write(path, text);
    parser.fileChanged(path);
    return discover();
  };
  await discover();
  return { open, create };
}

test("each run that has the open file is a design, with its own arguments", async () => {
  const { open } = await editorWith({ runs: { a: { arguments: ["1"] }, b: { arguments: ["2"] } } });
  expect([...open.designs].map(([name, live]) => [name, ...live.configuration.arguments])).toEqual([
    ["/p/top.cpp (a)", "1"],
    ["/p/top.cpp (b)", "2"],
  ]);
});

test("a mistaken path or target is reported, and the other settings hold until it is mended", async () => {
  const { open, create } = await editorWith({ includes: ["gen"], defines: ["W"], runs: { a: { target: "soc" } } });
  expect(open.problems.map(({ span }) => span.file)).toEqual(["/p/deltalens.json", "/p/deltalens.json"]);
  expect(open.designs.get("/p/top.cpp").sources.units[0].options.defines).toEqual(["W"]);
  await create("/p/gen/a.h", "");
  await create("/p/CMakeLists.txt", "add_executable(soc top.cpp)");
  expect([open.problems, [...open.designs.keys()]]).toEqual([[], ["/p/top.cpp (a)"]]);
});

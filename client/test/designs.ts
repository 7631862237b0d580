// Designs as the server describes them to the views.
import { readFileSync } from "node:fs";
import ELK from "elkjs/lib/elk.bundled.js";
import { startEditor } from "../../server/test/lsp/session";
import { ShownDesign } from "../src/design/shown-design";

export const BINDINGS = readFileSync("test-fixtures/views/bindings.cpp", "utf8");

export const layOut = (graph) => new ELK().layout(graph);

export async function shownDesign(source: string) {
  const editor = await startEditor({ "model.cpp": source });
  await editor.open("model.cpp");
  await editor.settled();
  const [listed] = await editor.request("deltalens/designs");
  const design = new ShownDesign(listed, await editor.request("deltalens/hierarchy", { design: listed.id }));
  const lines = source.split("\n");
  return {
    editor,
    listed,
    design,
    /** Each child as the tree shows it. */
    rowsOf: (module?: string) =>
      design
        .childrenOf(design.byName.get(module ?? ""))
        .map((entry) =>
          [entry.label, entry.type, design.connectionOf(entry), entry.mark?.text].filter(Boolean).join(" "),
        ),
    lineOf: (name: string) => lines[design.byName.get(name)!.location.range.start.line].trim(),
  };
}

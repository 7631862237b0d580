// `deltalens hierarchy`: the objects that elaboration builds.
import { decodeText } from "../../execution/host";
import type { Design } from "../../kernel/elaboration/design";
import { ownObjects, placeOf } from "../../kernel/elaboration/objects";
import { Port } from "../../kernel/model";
import { startOfFile, userSpan } from "../../pipeline/places";
import { summariseObjects } from "../../pipeline/structure/objects";
import { jsonDocument } from "../findings-json";
import { hierarchyDot, hierarchyText } from "../hierarchy-formats";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT } from "../terminal";

/** As the kernel knows them. */
function kernelsObjects(design: Design) {
  const { bindings, library } = design.simulation;
  const objects = new Set(ownObjects(design));
  return [...objects].map((object) => {
    const channel = object instanceof Port ? bindings.channelsOf(object).find((each) => objects.has(each)) : undefined;
    return {
      name: decodeText(object.name),
      kind: decodeText(library.kindOf(object)),
      channel: channel && decodeText(channel.name),
      node: placeOf(design, object),
    };
  });
}

export function run(invocation: Invocation, { format }: CommonOptions): number {
  const { terminal, sources } = invocation;
  const live = invocation.live(invocation.design());
  const elaborations = live.update();
  const shown = live.whole ? [live.whole] : elaborations;
  const status = Math.max(EXIT.clean, ...shown.map((elaboration) => invocation.explainFailure(elaboration)));
  const fallback = startOfFile(live.sources.root);

  if (format === "json") {
    const objects = shown
      .flatMap(({ design }) => kernelsObjects(design))
      .map(({ node, ...object }) => ({ ...object, location: sources.locate(userSpan(node) ?? fallback) }));
    terminal.out(jsonDocument({ objects }));
  } else {
    const objects = shown.flatMap(({ design }) => summariseObjects(design, fallback));
    terminal.out(format === "dot" ? hierarchyDot(objects) : hierarchyText(objects, terminal.colours));
  }
  return status;
}

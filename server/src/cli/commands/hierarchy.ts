// `deltalens hierarchy`: the objects that elaboration builds.
import { summariseObjects } from "../../pipeline/overview";
import { startOfFile } from "../../pipeline/places";
import type { ObjectSummary } from "../../pipeline/report";
import { jsonDocument } from "../findings-json";
import { hierarchyDot, hierarchyText } from "../hierarchy-formats";
import type { CommonOptions, Invocation } from "../invocation";
import { EXIT } from "../terminal";

export function run(invocation: Invocation, { format }: CommonOptions): number {
  const { terminal, sources } = invocation;
  const live = invocation.live(invocation.design());
  const elaborations = live.update();
  const objects: ObjectSummary[] = [];
  let status: number = EXIT.clean;
  for (const elaboration of live.whole ? [live.whole] : elaborations) {
    for (const object of summariseObjects(elaboration.design, startOfFile(live.sources.root))) objects.push(object);
    status = Math.max(status, invocation.explainFailure(elaboration));
  }

  if (format === "json") {
    const entries = objects.map(({ name, kind, channels, span }) => ({
      name,
      kind,
      channel: channels[0],
      location: sources.locate(span),
    }));
    terminal.out(jsonDocument({ objects: entries }));
  } else {
    terminal.out(format === "dot" ? hierarchyDot(objects) : hierarchyText(objects, terminal.colours));
  }
  return status;
}

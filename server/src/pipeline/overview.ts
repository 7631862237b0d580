// Describes an elaborated design as plain data, for `hierarchy` and for the editor's views.
import type { Design } from "../kernel/elaboration/design";
import { describeObjects, memberOf } from "../kernel/elaboration/objects";
import { Channel, Module, Port, Process, type SimObject } from "../kernel/model";
import type { Span } from "../base/source/span";
import type { Check } from "./check";
import { summarisePair } from "./conditions";
import { startOfFile, userSpan } from "./places";
import type { ObjectSummary, Overview } from "./report";
import { sharedThings } from "./shared-things";

function roleOf(object: SimObject): ObjectSummary["role"] {
  if (object instanceof Module) return "module";
  if (object instanceof Port) return "port";
  if (object instanceof Process) return "process";
  return object instanceof Channel ? "channel" : "other";
}

/** `fallback` stands for the place of an object that the library made by itself. */
export function summariseObjects(design: Design, fallback: Span): ObjectSummary[] {
  return describeObjects(design).map(({ object, node, ...description }) => ({
    ...description,
    role: roleOf(object),
    member: object instanceof Port ? memberOf(design, object)?.path : undefined,
    span: userSpan(node) ?? fallback,
  }));
}

/** Pairs and things are given only where they touch a file that `isShown`. */
export async function overviewOf({ live, elaborations }: Check, isShown: (file: string) => boolean): Promise<Overview> {
  const fallback = startOfFile(live.sources.root);
  const shows = (span: Span | undefined) => span !== undefined && isShown(span.file);
  const parts: Overview[] = [];
  for (const elaboration of elaborations) {
    const { design } = elaboration;
    const part = await elaboration.fromStart((): Overview => {
      const objects = summariseObjects(design, fallback);
      elaboration.checkCancelled();
      const pairs = design.elaborated ? elaboration.pairsIfAny() : undefined;
      if (!pairs) return { objects, pairs: [], things: [] };
      return {
        objects,
        pairs: pairs
          .all()
          .filter(({ segments }) => segments.some(({ process }) => shows(userSpan(process.definition))))
          .map((pair) => summarisePair(elaboration, pair, fallback)),
        things: sharedThings(design, pairs, () => elaboration.checkCancelled()).filter(
          ({ declaration, ports, uses }) =>
            shows(declaration) || ports.some(shows) || uses.some(({ span }) => shows(span)),
        ),
      };
    });
    parts.push(part);
  }
  return {
    // What a failed sc_main has built is nearer to the user's design than its modules alone.
    objects: elaborations[0] === live.whole ? (parts[0]?.objects ?? []) : parts.flatMap(({ objects }) => objects),
    pairs: parts.flatMap(({ pairs }) => pairs),
    things: parts.flatMap(({ things }) => things),
  };
}

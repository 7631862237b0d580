// How the tree, the diagram and `hierarchy` put an object's connections into words.
import type { ObjectSummary, PortSummary } from "./summaries";

type Described = Omit<ObjectSummary, "span" | "definition">;

const ARROWS = { in: "←", out: "→", inout: "↔" };
const STATES = { bound: "bound", unbound: "unbound", open: "left open", unknown: "not yet bound" };

/** What comes in at an export goes on to its channel. */
export function directionToEnds({ direction, isExport, carries }: PortSummary): PortSummary["direction"] {
  if (!isExport || carries === "transactions" || direction === "inout") return direction;
  return direction === "in" ? "out" : "in";
}

/** The way to an object by the source's names, from the nearest module that it shares with `from`. */
export function pathTo(name: string, from: Described | undefined, byName: ReadonlyMap<string, Described>): string {
  const lineOf = (object: Described | undefined): Described[] =>
    object ? [...lineOf(byName.get(object.parent ?? "")), object] : [];
  const [line, own] = [lineOf(byName.get(name)), lineOf(from)];
  return line
    .filter((object, depth) => object !== own[depth] || depth === line.length - 1)
    .map(({ label }) => label)
    .join(".");
}

/** `← clk` for a port, `on clk.pos()` for a process, and nothing for all else. */
export function connectionText(object: Described, byName: ReadonlyMap<string, Described>): string {
  const { port, triggers = [] } = object;
  if (!port) return triggers.length > 0 ? `on ${triggers.map(({ text }) => text).join(", ")}` : "";
  if (port.ends.length === 0) return STATES[port.state];
  return `${ARROWS[directionToEnds(port)]} ${port.ends.map((end) => pathTo(end, object, byName)).join(", ")}`;
}

// A design's objects as an indented tree, and as a Graphviz graph.
import type { Colors } from "picocolors/types";
import { groupBy } from "../base/groups";
import { quoted } from "../export/automata/dot";
import type { ObjectSummary } from "../pipeline/structure/summaries";
import { connectionText, directionToEnds } from "../pipeline/structure/wording";
import { printable } from "./terminal";

function childrenByParent(objects: readonly ObjectSummary[]): (parent?: string) => ObjectSummary[] {
  const children = groupBy(objects, ({ parent }) => parent);
  return (parent) => children.get(parent) ?? [];
}

export function hierarchyText(objects: readonly ObjectSummary[], colours: Colors): string {
  const childrenOf = childrenByParent(objects);
  const byName = new Map(objects.map((object) => [object.name, object]));
  const lines = (object: ObjectSummary, indent: string): string[] => {
    const parts = [
      colours.bold(printable(object.label)),
      colours.dim(printable(object.type)),
      printable(connectionText(object, byName)),
    ];
    return [
      `${indent}${parts.filter(Boolean).join(" ")}\n`,
      ...childrenOf(object.name).flatMap((child) => lines(child, `${indent}  `)),
    ];
  };
  return childrenOf()
    .flatMap((object) => lines(object, ""))
    .join("");
}

const SHAPES = {
  module: "box",
  port: "cds",
  signal: "ellipse",
  channel: "ellipse",
  process: "box, style=rounded",
  other: "plaintext",
};

/** An arrow shows where values go, and a diamond where calls do. */
function edgesOf({ name, port }: ObjectSummary): string[] {
  if (!port) return [];
  const { carries, ends } = port;
  const direction = directionToEnds(port);
  if (carries === "transactions" && direction === "in") return [];
  const style = carries !== "data" ? " [arrowhead=odiamond]" : direction === "inout" ? " [dir=both]" : "";
  const isRead = carries === "data" && direction === "in";
  return ends.map((end) => `${quoted(isRead ? end : name)} -> ${quoted(isRead ? name : end)}${style};`);
}

export function hierarchyDot(objects: readonly ObjectSummary[]): string {
  const childrenOf = childrenByParent(objects);
  const isBound = new Set(objects.flatMap(({ port }) => port?.ends ?? []));
  const declare = ({ name, label, role }: ObjectSummary): string[] => {
    const node = `${quoted(name)} [label=${quoted(label)}, shape=${SHAPES[role]}];`;
    const inner = childrenOf(name).flatMap(declare);
    if (inner.length === 0) return [node];
    // An edge needs a node to end at, and a cluster is none.
    const body = [`label=${quoted(label)};`, ...(isBound.has(name) || role !== "module" ? [node] : []), ...inner];
    return [`subgraph ${quoted(`cluster ${name}`)} {`, ...body.map((line) => `  ${line}`), "}"];
  };
  const edges = objects.flatMap((object) => [
    ...edgesOf(object),
    ...(object.triggers ?? []).flatMap(({ source }) =>
      source === undefined ? [] : `${quoted(source)} -> ${quoted(object.name)} [style=dashed];`,
    ),
  ]);
  const body = ["rankdir=LR;", ...childrenOf().flatMap(declare), ...edges];
  return `digraph design {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}

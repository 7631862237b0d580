// A design's objects as an indented tree, and as a Graphviz graph.
import type { Colors } from "picocolors/types";
import type { ObjectSummary } from "../pipeline/report";
import { baseName } from "../pipeline/wording";
import { printable } from "./terminal";

function childrenByParent(objects: readonly ObjectSummary[]): (parent?: string) => ObjectSummary[] {
  const children = new Map<string | undefined, ObjectSummary[]>();
  for (const object of objects) if (!children.get(object.parent)?.push(object)) children.set(object.parent, [object]);
  return (parent) => children.get(parent) ?? [];
}

export function hierarchyText(objects: readonly ObjectSummary[], colours: Colors): string {
  const childrenOf = childrenByParent(objects);
  const lines = ({ name, kind, role, className, channels, sensitivity }: ObjectSummary, indent: string): string[] => {
    const parts = [
      colours.bold(printable(baseName(name))),
      colours.dim(printable(role === "module" && className ? `${kind} ${className}` : kind)),
      channels.length > 0 && printable(`-> ${channels.join(", ")}`),
      sensitivity.length > 0 && printable(`on ${sensitivity.join(", ")}`),
    ];
    return [
      `${indent}${parts.filter(Boolean).join(" ")}\n`,
      ...childrenOf(name).flatMap((child) => lines(child, `${indent}  `)),
    ];
  };
  return childrenOf()
    .flatMap((object) => lines(object, ""))
    .join("");
}

const SHAPES = { module: "box", port: "cds", channel: "ellipse", process: "box, style=rounded", other: "plaintext" };
const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&").replace(/\s/g, " ")}"`;

export function hierarchyDot(objects: readonly ObjectSummary[]): string {
  const childrenOf = childrenByParent(objects);
  const byName = new Map(objects.map((object) => [object.name, object]));
  const isBound = new Set(objects.flatMap(({ channels }) => channels));
  const declare = ({ name, role }: ObjectSummary): string[] => {
    const node = `${quoted(name)} [label=${quoted(baseName(name))}, shape=${SHAPES[role]}];`;
    const inner = childrenOf(name).flatMap(declare);
    if (inner.length === 0) return [node];
    // An edge needs a node to end at, and a cluster is none.
    const body = [
      `label=${quoted(baseName(name))};`,
      ...(isBound.has(name) || role !== "module" ? [node] : []),
      ...inner,
    ];
    return [`subgraph ${quoted(`cluster ${name}`)} {`, ...body.map((line) => `  ${line}`), "}"];
  };
  const edges = objects.flatMap(({ name, channels, direction, sensitivity }) => [
    ...channels.map(
      (channel) => `${(direction === "in" ? [channel, name] : [name, channel]).map(quoted).join(" -> ")};`,
    ),
    ...sensitivity.flatMap((trigger) => {
      const source = byName.get(trigger) ?? byName.get(trigger.slice(0, trigger.lastIndexOf(".")));
      return source && source.role !== "module" ? [`${quoted(source.name)} -> ${quoted(name)} [style=dashed];`] : [];
    }),
  ]);
  const body = ["rankdir=LR;", ...childrenOf().flatMap(declare), ...edges];
  return `digraph design {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}

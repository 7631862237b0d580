// A design as its author wrote it, for the tree and the diagram: the source's names and types, and nothing of ours.
import type { Span } from "../../base/source/span";
import { decodeText } from "../../execution/host";
import { textOf, type Expression, type Node } from "../../frontend/syntax/ast";
import { memberTagged } from "../../ir/layout";
import { Connections } from "../../kernel/elaboration/connections";
import type { Design } from "../../kernel/elaboration/design";
import { completeObject, functionOf, ownObjects } from "../../kernel/elaboration/objects";
import { Variables } from "../../kernel/elaboration/variables";
import { Channel, Module, Port, Process, type Sensitivity, type SimEvent, type SimObject } from "../../kernel/model";
import { userSpan } from "../places";
import { dutiesOf } from "./duties";
import type { ObjectSummary, PortSummary, Trigger } from "./summaries";

/** An `ObjectSummary` whose places follow the text. */
interface Described {
  readonly summary: Omit<ObjectSummary, "span" | "definition">;
  readonly node: Node | undefined;
  readonly definition: Node | undefined;
}

const MACROS = { method: "SC_METHOD", thread: "SC_THREAD", cthread: "SC_CTHREAD" };
const EDGES: Partial<Record<SimEvent["origin"], string>> = { changed: "", posedge: ".pos()", negedge: ".neg()" };
const ORDER: readonly ObjectSummary["role"][] = ["module", "port", "channel", "signal", "process", "other"];

class Describer {
  private readonly variables: Variables;
  private readonly connections: Connections;
  private readonly shown: ReadonlySet<SimObject>;
  private readonly duties: ReadonlyMap<SimObject, ObjectSummary["duty"]>;

  constructor(private readonly design: Design) {
    this.variables = Variables.of(design);
    this.connections = Connections.of(design);
    this.shown = new Set(ownObjects(design).filter((object) => !this.isLibrarysOwn(object)));
    this.duties = dutiesOf(design);
  }

  all(): Described[] {
    const described = [...this.shown].map((object) => this.describe(object));
    return described.sort((a, b) => ORDER.indexOf(a.summary.role) - ORDER.indexOf(b.summary.role));
  }

  /** Such as a socket's second half, an `sc_vector` beside its elements, or the method of an `sc_event_queue`. */
  private isLibrarysOwn(object: SimObject): boolean {
    if (object instanceof Process) {
      if (object.module) return this.typeOf(object.module)?.library === true;
      return object.staticEvents.some((event) => this.connections.wholeOf(event) instanceof Port);
    }
    const type = this.typeOf(object);
    return (
      this.connections.wholeOf(object) !== undefined || (type && memberTagged(type, "vector_elements")) !== undefined
    );
  }

  private typeOf(object: SimObject) {
    return completeObject(this.design, object)?.type;
  }

  private describe(object: SimObject): Described {
    const { connections } = this;
    const holder = this.design.simulation.hierarchy.holderOf(object);
    const common = {
      name: decodeText(object.name),
      parent: this.shown.has(holder) ? decodeText(holder.name) : undefined,
      label: this.labelOf(object),
    };
    if (object instanceof Process) {
      const type = object.module ? MACROS[object.kind] : `spawned ${object.kind}`;
      const triggers = object.sensitivities.map((sensitivity) => this.triggerOf(sensitivity));
      const definition = functionOf(object)?.declaration?.name;
      return { summary: { ...common, role: "process", type, triggers }, node: object.site?.node, definition };
    }
    const type = this.typeOf(object);
    const flow = connections.flowOf(object);
    const ends = flow ? connections.endsOf(object) : [];
    const namesOf = (objects: readonly SimObject[]) =>
      objects.filter((each) => this.shown.has(each)).map(({ name }) => decodeText(name));
    const summary = {
      ...common,
      role: flow ? ("port" as const) : this.roleOf(object),
      type: type?.shortName() ?? "sc_object",
      duty: this.duties.get(ends[0] ?? object),
      port: flow && {
        ...flow,
        links: namesOf(connections.linksOf(object)),
        ends: namesOf(ends),
        isExport: object.role === "export",
        state: this.stateOf(object, namesOf(ends).length > 0),
      },
    };
    return {
      summary,
      node: this.placeOf(object),
      definition: object instanceof Module ? type?.declaration : undefined,
    };
  }

  private stateOf(port: SimObject, hasEnd: boolean): PortSummary["state"] {
    if (hasEnd) return "bound";
    // The interface of a target socket is its own.
    const isTarget = port.role === "export" && this.connections.flowOf(port)?.carries === "transactions";
    const { elaborated, simulation } = this.design;
    if (!elaborated && !simulation.hierarchy.ports.some(({ complete }) => complete)) return "unknown";
    if (this.design.open && (isTarget || port.role !== "export")) return "open";
    return port instanceof Port && !isTarget && port.interfaces.length > 0 ? "bound" : "unbound";
  }

  private roleOf(object: SimObject): ObjectSummary["role"] {
    if (object instanceof Channel) return object.signal ? "signal" : "channel";
    if (!(object instanceof Module)) return "other";
    return this.typeOf(object)?.library && !object.children.some((child) => child instanceof Port)
      ? "channel"
      : "module";
  }

  /** A module or a process has been given its name, by which findings know it. All else goes by its variable. */
  private labelOf(held: SimObject | SimEvent): string {
    const name = decodeText(held.basename);
    if (held instanceof Process || (held instanceof Module && !this.variables.of(held)?.isInVector)) return name;
    return this.variables.of(held)?.path ?? this.lostLocalName(held) ?? name;
  }

  /** The locals of an `sc_main` that has failed are gone. A class of the library is constructed at its variable's name. */
  private lostLocalName({ address, site }: SimObject | SimEvent): string | undefined {
    const { machine, simulation } = this.design;
    const isLocal = machine.space.regionAt(address)?.owner.kind === "stack";
    if (!isLocal || !site || (site.node as Expression).kind !== "name") return undefined;
    const row = simulation.hierarchy.root.children.filter((object) => object.site === site);
    const index = row.findIndex((object) => object.address === address);
    return index < 0 ? undefined : textOf(site.node) + (row.length > 1 ? `[${index}]` : "");
  }

  /** Its site comes last: for a class of the user's, that is in the constructor. */
  private placeOf(object: SimObject): Node | undefined {
    const { machine, open, program } = this.design;
    if (object === open?.module) return open.moduleClass.type.declaration;
    const allocation = machine.heap.blockAt(object.address)?.allocation;
    const isOwnBlock = allocation?.type === this.typeOf(object);
    const made = allocation && isOwnBlock ? program.siteById(allocation.site) : undefined;
    const namedAt = object instanceof Module ? object.namedAt : undefined;
    const candidates = [this.variables.of(object)?.declaration, made?.node, namedAt?.node, object.site?.node];
    return candidates.find((node) => node && !node.at.library) ?? (object.parent && this.placeOf(object.parent));
  }

  private triggerOf({ process, port, events: [event] }: Sensitivity): Trigger {
    const edge = event && EDGES[event.origin];
    const channel = event && (this.connections.wholeOf(event) ?? (event.origin === "user" ? undefined : event.parent));
    const subject = port ?? channel ?? event;
    if (!subject) return { text: "" };
    const { parent } = subject;
    const scope = parent && parent !== process.parent ? `${decodeText(parent.name)}.` : "";
    const source = port ?? channel;
    return {
      text: scope + this.labelOf(subject) + (edge ?? ""),
      source: source && this.shown.has(source) ? decodeText(source.name) : undefined,
    };
  }
}

/** Only their places change while an elaboration lasts. */
const known = new WeakMap<Design, { readonly described: readonly Described[]; objects?: readonly ObjectSummary[] }>();

const isSamePlace = (a: Span | undefined, b: Span | undefined): boolean =>
  a?.file === b?.file && a?.start === b?.start && a?.end === b?.end;

/**
 * Modules first, and the same list for as long as nothing has moved. `fallback` stands for the place of an object that
 * the library made by itself.
 */
export function summariseObjects(design: Design, fallback: Span): readonly ObjectSummary[] {
  const structure = known.get(design) ?? { described: new Describer(design).all() };
  known.set(design, structure);
  const placesOf = ({ node, definition }: Described) => ({
    span: userSpan(node) ?? fallback,
    definition: userSpan(definition),
  });
  const hasMoved = (object: ObjectSummary, index: number) => {
    const { span, definition } = placesOf(structure.described[index]!);
    return !isSamePlace(object.span, span) || !isSamePlace(object.definition, definition);
  };
  if (!structure.objects || structure.objects.some(hasMoved))
    structure.objects = structure.described.map((each) => ({ ...each.summary, ...placesOf(each) }));
  return structure.objects;
}

// The block diagram of one module, as a sheet for the viewer.
import type { HierarchyEntry } from "../../../server/src/lsp/protocol";
import { pathTo } from "../../../server/src/pipeline/structure/wording";
import { baseName } from "../../../server/src/pipeline/wording";
import { SHOW_DIAGRAM, SHOW_RACE } from "../commands";
import { SHOW_OBJECT } from "../drawing/commands";
import type { LayOut } from "../drawing/geometry";
import type { Item, Sheet } from "../drawing/sheet";
import { commandLink, html, type Markup } from "../html";
import { schematicOf, summaryOf, type Bus } from "./buses";
import { netlistOf, stacksIn, type Block, type Contact, type Net } from "./netlist";
import { place } from "./placement";
import type { ShownDesign } from "./shown-design";
import { blockSymbol, busSymbol } from "./symbols";

/** What the diagram shows, and how. It is the argument of the command. */
export interface DiagramChoice {
  /** Undefined for the top level. */
  readonly module?: string | undefined;
  readonly hasBuses?: boolean;
  /** By default only where the blocks are many. */
  readonly hasStacks?: boolean | undefined;
}

const MOST_UNSTACKED = 16;
/** Of a long list of instances, nets or pins, the details show so many. */
const MOST_LISTED = 64;

function listOf<T>(all: readonly T[], show: (item: T) => Markup, separator: string): Markup {
  const shown = all.slice(0, MOST_LISTED).map((item, index) => html`${index > 0 && separator}${show(item)}`);
  return html`${shown}${all.length > MOST_LISTED && html`<span class="label"> and ${all.length - MOST_LISTED} more</span>`}`;
}

const sourceLink = ({ name }: HierarchyEntry, text: string) =>
  html`<a href="${commandLink(SHOW_OBJECT, name)}">${text}</a>`;

class Diagram {
  private readonly module: HierarchyEntry | undefined;

  constructor(
    private readonly design: ShownDesign,
    private readonly choice: DiagramChoice,
  ) {
    this.module = design.byName.get(choice.module ?? "");
  }

  async sheet(layOut: LayOut): Promise<Sheet> {
    const { design, module } = this;
    const stacks = stacksIn(design.hierarchy, module?.name);
    const instances = design.childrenOf(module).filter(({ role }) => role === "module" || role === "channel");
    const { hasBuses = true, hasStacks = instances.length > MOST_UNSTACKED } = this.choice;
    const schematic = schematicOf(netlistOf(design.hierarchy, module?.name, hasStacks ? stacks : []), hasBuses);
    const placement = await place(schematic, layOut);

    const blocks = new Map(
      schematic.blocks.map((block) => [block, this.blockItem(block, blockSymbol(block, placement.boxes.get(block)!))]),
    );
    const wires = schematic.buses.map((bus) => {
      const wire = this.busItem(bus, busSymbol(bus, placement));
      for (const block of bus.pins.map((pin) => blocks.get(pin.block)!)) {
        wire.related.push(block);
        block.related.push(wire);
      }
      return wire;
    });
    const switches = [
      { text: "Buses", isOn: hasBuses, link: this.linkTo({ hasBuses: !hasBuses }) },
      ...(stacks.length > 0 ? [{ text: "Stacks", isOn: hasStacks, link: this.linkTo({ hasStacks: !hasStacks }) }] : []),
    ];
    return {
      key: JSON.stringify([design.id, module?.name, hasBuses, hasStacks]),
      name: module?.name ?? design.name,
      heading: this.heading(),
      notes: [design.hierarchy.note, this.markText(design.lineTo(module).find(({ mark }) => mark))].flatMap(
        (note) => note ?? [],
      ),
      switches,
      width: placement.width,
      height: placement.height,
      items: [...blocks.values(), ...wires],
    };
  }

  private linkTo(change: DiagramChoice): string {
    return commandLink(SHOW_DIAGRAM, { ...this.choice, ...change });
  }

  private linkInto(module: HierarchyEntry | undefined): string {
    return this.linkTo({ module: module?.name, hasStacks: undefined });
  }

  private heading(): Markup {
    const crumbs = this.design
      .lineTo(this.module)
      .map((entry) => html` › <a href="${this.linkInto(entry)}">${entry.label}</a>`);
    return html`<a href="${this.linkInto(undefined)}">${this.design.name}</a>${crumbs}`;
  }

  private markText(entry: HierarchyEntry | undefined): string | undefined {
    return entry?.mark && `${entry.label} is ${entry.mark.text}. ${entry.mark.reason}`;
  }

  private pathOf({ name }: HierarchyEntry): string {
    return pathTo(name, this.module, this.design.byName);
  }

  private blockItem({ kind, entries, label }: Block, symbol: Markup): Item {
    const [first] = entries;
    const findings = [...new Set(entries.flatMap((entry) => this.design.findingsWithin(entry)))];
    const isModule = kind === "module";
    const linkOf = (entry: HierarchyEntry) => (isModule ? this.linkInto(entry) : commandLink(SHOW_OBJECT, entry.name));
    const actions = html`${isModule && html`<a href="${linkOf(first)}">Open</a>`}
    ${sourceLink(first, kind === "process" ? "Body" : "Declaration")}
    ${first.classLocation && html`<a href="${commandLink(SHOW_OBJECT, first.name, "class")}">Class</a>`}`;
    const each = listOf(entries, (entry) => html`<a href="${linkOf(entry)}">${entry.label}</a>`, ", ");
    const remarks = [this.markText(first), ...findings.slice(0, MOST_LISTED)].flatMap((remark) => remark ?? []);
    return {
      name: label,
      classes: ["block", kind, ...(findings.length > 0 ? ["troubled"] : []), ...(first.mark ? ["marked"] : [])],
      symbol,
      words: entries.flatMap((entry) => [entry.label, entry.type]),
      related: [],
      link: linkOf(first),
      details: html`<p><b>${label}</b> <code>${first.type}</code> ${this.design.connectionOf(first)}</p>
        <p class="actions">${entries.length > 1 ? each : actions}</p>
        ${remarks.map((remark) => html`<p class="remark">${remark}</p>`)}`,
    };
  }

  private netRow({ hub, label, contacts, race }: Net): Markup {
    const ends = (isSource: boolean) =>
      listOf(
        contacts.filter((contact) => contact.isSource === isSource && (contact.entry !== hub || hub.role !== "signal")),
        ({ entry }: Contact) => sourceLink(entry, this.pathOf(entry)),
        ", ",
      );
    const name = race
      ? html`<a href="${commandLink(SHOW_RACE, race)}">Race on ${label}</a>`
      : sourceLink(hub, this.pathOf(hub));
    return html`<tr>
      <td>${name}</td>
      <td><code>${!race && hub.type}</code></td>
      <td>${ends(true)}</td>
      <td>${race ? "↔" : "→"}</td>
      <td>${ends(false)}</td>
    </tr>`;
  }

  private busItem({ nets, style }: Bus, symbol: Markup): Item {
    const [{ carries, race, hub }] = nets;
    return {
      name: summaryOf(nets.map(({ label }) => label)),
      classes: ["net", carries, style, ...(nets.length > 1 ? ["bus"] : [])],
      symbol,
      words: nets.flatMap(({ hub, label, contacts }) => [
        label,
        baseName(hub.name),
        ...contacts.map((contact) => contact.label),
      ]),
      related: [],
      link: race ? commandLink(SHOW_RACE, race) : commandLink(SHOW_OBJECT, hub.name),
      details: html`<table>
          ${nets.slice(0, MOST_LISTED).map((net) => this.netRow(net))}
        </table>
        ${nets.length > MOST_LISTED && html`<p class="label">and ${nets.length - MOST_LISTED} more</p>`}`,
    };
  }
}

export const diagramSheet = (design: ShownDesign, choice: DiagramChoice, layOut: LayOut): Promise<Sheet> =>
  new Diagram(design, choice).sheet(layOut);

// What the editor says of a design before it is analysed: where it comes from, and how else it could be started.
import type { LiveDesign } from "../pipeline/live-design";
import { designName, type UnitSource } from "../project/design-sources";

/** Plain data. */
export interface OpenDesign {
  readonly id: string;
  readonly name: string;
  readonly root: string;
  /** What `--run` takes to pick it. */
  readonly run: string | undefined;
  readonly sources: number;
  readonly flagsFrom: UnitSource["origin"];
  /** Whether the rule `race` is turned off. */
  readonly ignoresRaces: boolean;
  /** The path of its deltalens.json. */
  readonly configuration: string | undefined;
  readonly runs: readonly { readonly name: string; readonly arguments: readonly string[] }[];
}

export function factsOf({ sources, configuration }: LiveDesign, shownRoot: string): OpenDesign {
  const { root, run, variant, units } = sources;
  return {
    id: designName(sources),
    name: designName(sources, shownRoot),
    root,
    run: run?.name ?? variant,
    sources: units.length,
    flagsFrom: (units.find(({ path }) => path === root) ?? units[0]!).origin,
    ignoresRaces: configuration.severities.race === "off",
    configuration: configuration.file,
    runs: configuration.runs.map((each) => ({ name: each.name, arguments: each.arguments })),
  };
}

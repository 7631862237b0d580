// Tells races apart in a menu or a list, in as few words as that takes.
import type { RaceDetails } from "../diagnostics/rules/finding";
import { listed, shortNames } from "../pipeline/wording";

const label = (names: readonly string[], { variables }: RaceDetails) =>
  `${names.join(" and ")} on ${listed(variables) || "shared state"}`;

const namesOf = ({ processes: [a, b] }: RaceDetails) => [a.name, b.name] as const;

const brief = (race: RaceDetails) => label(shortNames(...namesOf(race)), race);
const whole = (race: RaceDetails) => label(namesOf(race), race);
const timed = (race: RaceDetails) =>
  whole(race) + (race.trace ? ` at ${race.trace.time}, delta ${race.trace.delta}` : "");

/** Such as `tick and peek on count`. */
export function raceLabels(races: readonly RaceDetails[]): string[] {
  const ways = [brief, whole, timed].map((way) => races.map(way));
  return ways.find((labels) => new Set(labels).size === labels.length) ?? races.map(timed);
}

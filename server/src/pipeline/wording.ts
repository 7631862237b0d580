// Puts the condition of a race into words, alike for the terminal and the editor.
import type { Finding, NamedValue, RaceDetails, RaceTrace } from "../diagnostics/rules/finding";
import type { DesignSummary, ReportedFinding } from "./report";

/** The last part of a hierarchical name. */
export const baseName = (name: string): string => name.slice(name.lastIndexOf(".") + 1);

/** The shortest endings of two hierarchical names that tell them apart. */
export function shortNames(a: string, b: string): [string, string] {
  const [partsA, partsB] = [a.split("."), b.split(".")];
  let length = 1;
  const ending = (parts: string[]) => parts.slice(-length).join(".");
  while (length < partsA.length && ending(partsA) === ending(partsB)) length++;
  return [ending(partsA), ending(partsB)];
}

export interface Condition {
  /** A clause in lower case, without a full stop. */
  readonly words: string;
  /** The C++ expression that completes it. */
  readonly predicate?: string;
}

export function conditionOf(race: RaceDetails): Condition {
  const { lostNotification, commutesWhen, exact, where, isPartial, trace } = race;
  if (lostNotification) {
    return { words: `the notification of '${lostNotification.event}' is lost unless the wait for it comes first` };
  }
  if (commutesWhen === "false" && exact) return { words: "their order matters whenever they meet" };
  if (commutesWhen !== undefined && commutesWhen !== "false" && commutesWhen !== "true") {
    const claim = `${isPartial ? "these accesses" : "they"} commute ${exact ? "exactly" : "at least"} when`;
    return { words: where ? `${where}, ${claim}` : claim, predicate: commutesWhen };
  }
  if (!trace) return { words: "no condition is known under which they commute" };
  const state = trace.before.map(({ name, value }) => `${name} is ${value}`).join(" and ");
  return { words: `their order matters at ${trace.time}${state && `, when ${state}`}` };
}

/** A value may be a phrase, such as `has ended`. */
export const valueText = ({ name, value }: NamedValue): string =>
  `${name}${/^[a-z]+ [a-z]/.test(value) ? ":" : " ="} ${value}`;

/** What each order comes to: the values that it leaves or else, in `steps`, what only it does. None where neither tells them apart. */
export function outcomesOf({ orders }: RaceTrace): { first: string; values: readonly NamedValue[]; steps: string[] }[] {
  const [a, b] = orders.map(({ steps }) => steps.map(({ process, text }) => `${process} ${text}`)) as [
    string[],
    string[],
  ];
  return orders.flatMap(({ first, after }, index) => {
    const [own, other] = index === 0 ? [a, b] : [b, a];
    const steps = own.filter((step) => !other.includes(step)).slice(0, MOST_LISTED);
    return after.length + steps.length > 0 ? { first, values: after, steps } : [];
  });
}

/** The condition of each two processes in a race of more, with their names in its words. */
export function conditionsOfPairs({ pairs = [] }: ReportedFinding): Condition[] {
  return pairs.flatMap(({ race }) => {
    if (!race) return [];
    const condition = conditionOf(race);
    const names = shortNames(race.processes[0].name, race.processes[1].name).join(" and ");
    return { ...condition, words: `${names}: ${condition.words}` };
  });
}

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A longer predicate would bury the message. The hover, the race view and `pairs` show it. */
const LONGEST_IN_MESSAGE = 200;

/** A message with its advice; or that of a race, completed by its predicate where the rule did not know it. */
export function fullMessage({ message, advice, race, pairs }: Finding & Pick<ReportedFinding, "pairs">): string {
  if (pairs) return message;
  if (advice !== undefined) return `${message} ${advice}`;
  if (race?.commutesWhen === "false" && race.exact && !race.lostNotification) return `${message} They never commute.`;
  const { words, predicate } = race ? conditionOf(race) : { words: "" };
  if (predicate === undefined || predicate.length > LONGEST_IN_MESSAGE || message.includes(predicate)) return message;
  return `${message.replace(/\.?$/, ".")} ${capitalise(words)} ${predicate}.`;
}

const MOST_LISTED = 3;

/** `a`, `a and b`, `a, b, c and 4 more`. */
export function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_LISTED + 1 ? [...items.slice(0, MOST_LISTED), `${items.length - MOST_LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)!}` : shown.join();
}

/** `1 schedule`, `2 schedules`. */
export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

/** How far a design was searched, as a phrase. */
export function reachOf(design: DesignSummary): string {
  const { hasMain, elaborated, processes, reached, finished, sampledUpTo, modulesAlone } = design;
  const alone = `${counted(modulesAlone.length, "module")} checked alone`;
  if (!elaborated) return hasMain ? `sc_main was not elaborated; ${alone}` : alone;
  const beyond = sampledUpTo ? `and only in windows up to ${sampledUpTo}` : "not to the end";
  const time = finished ? `to the program's end, at ${reached}` : `up to ${reached}, ${beyond}`;
  return `${counted(processes, "process", "processes")} searched ${time}`;
}

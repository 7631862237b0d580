// Breaks a transition's guard and actions into the lines of a label.
import type { Transition } from "./automaton";

const LONGEST_LINE = 44;

export const shortened = (text: string, longest = LONGEST_LINE): string =>
  text.length > longest ? `${text.slice(0, longest - 1)}…` : text;

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < LONGEST_LINE) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : `  ${word}`);
  }
  return lines;
}

/** As statecharts have it: the guard in brackets, and then what happens. Each has no more than `mostLines`. */
export function labelOf(
  { guard, actions, loopActions }: Transition<unknown>,
  mostLines = Infinity,
): { guard: string[]; actions: string[] } {
  const cut = (lines: string[]) =>
    lines
      .slice(0, mostLines)
      .map((line, index) => (index === mostLines - 1 && lines.length > mostLines ? `${line} …` : line));
  const conditions = guard.map(
    (part, index) => `${index === 0 ? "[" : "&& "}${part}${index === guard.length - 1 ? "]" : ""}`,
  );
  const lines = conditions.flatMap(wrapped);
  // The last conditions are those that tell the exits of a state apart.
  const last =
    lines.length > mostLines
      ? [`[… ${lines.at(-mostLines)!.trim()}`, ...lines.slice(lines.length - mostLines + 1)]
      : lines;
  const loop =
    mostLines === Infinity
      ? loopActions.flatMap((action) => wrapped(`in a loop first: ${action}`))
      : loopActions.length > 0
        ? ["(may loop first)"]
        : [];
  return { guard: last, actions: [...cut(actions.flatMap(wrapped)), ...loop] };
}

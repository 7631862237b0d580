// Turns what could not be analysed into `not-analysed` findings: one for each place, with its cause and the next step.
import { basename, dirname } from "node:path";
import type { IrFunction } from "../ir/ir";
import type { Gap } from "../analysis/pairs/model";
import type { Finding } from "../diagnostics/rules/finding";
import type { Span } from "../base/source/span";
import type { SourceProblem } from "../frontend/syntax/ast";
import { userSpan } from "./places";
import { listed } from "./wording";

/** A gap, with what it keeps from being analysed. */
export interface Obstacle extends Gap {
  /** As a message names it. */
  readonly victim: string;
  /** The next step, as a sentence. */
  readonly advice?: string | undefined;
  /** As a finding's. By default, obstacles whose reasons differ only in names have one cause. */
  readonly cause?: string | undefined;
  /** Set where a missing header cannot be what brought it about. */
  readonly standsAlone?: boolean | undefined;
}

interface Place extends Obstacle {
  readonly span: Span;
  readonly victims: Set<string>;
}

export const ALONE = { cause: "a module without a test bench", advice: "Give it a test bench that builds it." };

const UNSEEN_ADVICE =
  'Analysis goes on past the call, with an assumed result. Add the folder of its source to "dependencies" in deltalens.json, or say what it returns under "stubs".';

const LACKS_MACRO = /^'[A-Z][A-Z\d_]+' is not declared/;
const MACRO_ADVICE = 'If the build defines that macro, add it to "defines" in deltalens.json.';

/** The functions of one library share their cause, as do all of the user's own. */
function homeOf({ library, dependency, declaration }: IrFunction): string {
  const span = userSpan(declaration);
  if (library || !dependency || !span) return String(library);
  // Many libraries install a single header into one folder.
  return basename(dirname(span.file)) === "include" ? span.file : dirname(span.file);
}

function causeOf({ cause, unseen, reason }: Obstacle): string {
  return cause ?? (unseen ? `unseen ${homeOf(unseen)}` : reason.replace(/'[^']*'/g, ""));
}

function placesOf(obstacles: readonly Obstacle[], fallback: Span): Place[] {
  const places = new Map<string, Place>();
  for (const obstacle of obstacles) {
    const span = userSpan(obstacle.node) ?? fallback;
    const key = span === fallback || obstacle.standsAlone ? obstacle.reason : `${span.file}:${span.start}`;
    if (!places.has(key)) places.set(key, { ...obstacle, span, victims: new Set() });
    places.get(key)!.victims.add(obstacle.victim);
  }
  return [...places.values()];
}

const sentence = (victims: Iterable<string>, reason: string): string =>
  `Cannot fully analyse ${listed([...victims])}: ${reason.replace(/\.$/, "")}.`;

const findingOf = (place: Place): Finding => ({
  rule: "not-analysed",
  message: sentence(place.victims, place.reason),
  advice: place.advice ?? (LACKS_MACRO.test(place.reason) ? MACRO_ADVICE : place.unseen && UNSEEN_ADVICE),
  span: place.span,
  related: [],
  cause: causeOf(place),
});

const isSyntax = ({ node }: Place): boolean => node !== undefined && "kind" in node && node.kind === "invalid";

const causeOfProblem = ({ advice, message }: SourceProblem): string => advice ?? message;

/** Where a header is missing, what cannot be typed is told as its consequence. */
export function gapFindings(
  obstacles: readonly Obstacle[],
  problems: readonly SourceProblem[],
  fallback: Span,
): Finding[] {
  const places = placesOf(obstacles, fallback);
  const missing = problems.find(({ kind }) => kind === "missing-include");
  const consequences = new Set(missing ? places.filter((place) => !isSyntax(place) && !place.standsAlone) : []);
  const ofProblems = problems.map((problem): Finding => {
    const effects = problem === missing ? [...consequences] : [];
    const victims = [...new Set(effects.flatMap((place) => [...place.victims]))];
    return {
      rule: "not-analysed",
      message: sentence(victims.length > 0 ? victims : ["this file"], problem.message),
      advice: problem.advice,
      span: problem.span,
      related: effects.map((place) => ({ message: sentence(place.victims, place.reason), span: place.span })),
      cause: causeOfProblem(problem.kind === "preprocessor" ? (missing ?? problem) : problem),
    };
  });
  // An `#error`, or text that does not parse, is mostly due to a macro that the header would have defined.
  const others = places
    .filter((place) => !consequences.has(place))
    .map((place) => findingOf(missing && isSyntax(place) ? { ...place, cause: causeOfProblem(missing) } : place));
  return [...ofProblems, ...others];
}

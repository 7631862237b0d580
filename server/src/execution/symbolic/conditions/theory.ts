// Decides, without a solver, most questions of whether some literals can hold together.
import { evaluateAll, substitute } from "../terms/rewriting";
import { allOnes, isConstant, signBit, subterms, type Term } from "../terms/term";
import {
  contains,
  innermost,
  intersection,
  isEverything,
  shifted,
  single,
  sizeOf,
  type Literal,
  type ValueSet,
} from "./value-set";

export type Verdict = "possible" | "impossible" | "unknown";

/** Each round uses up one equation; longer chains than this are left to the solver. */
const MOST_SUBSTITUTIONS = 12;
/** What is left after substitution is mostly inequalities, which few guesses satisfy. */
const GUESSES = 24;

/** "impossible" is a proof. "possible" only says that asking a solver is not worth its time. */
export function decide(literals: readonly Literal[]): Verdict {
  if (areIndependent(literals)) return "possible";
  let rest = normalised(literals);
  for (let round = 0; rest && round < MOST_SUBSTITUTIONS; round++) {
    const reduced = withOneEquationUsed(rest);
    if (!reduced) break;
    rest = normalised(reduced);
  }
  if (!rest || ordersClash(rest, "ult") || ordersClash(rest, "slt")) return "impossible";
  return areIndependent(rest) || canBeGuessed(rest) ? "possible" : "unknown";
}

function areIndependent(literals: readonly Literal[]): boolean {
  const isPlain = ({ subject, values }: Literal): boolean =>
    subject.op === "variable" && subject.args.every(isConstant) && values.length > 0;
  return literals.every(isPlain) && new Set(literals.map(({ subject }) => subject)).size === literals.length;
}

function rangeOf({ op, args, width }: Term): ValueSet {
  const isBounded = op === "urem" && isConstant(args[1]!) && args[1]!.value > 0n;
  return [[0n, isBounded ? args[1]!.value - 1n : allOnes(width)]];
}

/** One literal a subject; undefined where one cannot hold. */
function normalised(literals: readonly Literal[]): Literal[] | undefined {
  const bySubject = new Map<Term, Literal>();
  const pending = [...literals];
  for (const each of pending) {
    const { subject, values } = innermost(each);
    if (isConstant(subject)) {
      if (!contains(values, subject.value)) return undefined;
    } else if (isEverything(values, subject.width)) continue;
    else if (subject.width === 1 && values.length > 0 && subject.op === (contains(values, 1n) ? "and" : "or")) {
      pending.push(...subject.args.map((arg) => ({ subject: arg, values })));
    } else {
      const both = intersection(values, bySubject.get(subject)?.values ?? rangeOf(subject));
      if (both.length === 0) return undefined;
      bySubject.set(subject, { subject, values: both });
    }
  }
  return [...bySubject.values()];
}

/** Replaces one side of an equation by the other in the remaining literals; undefined where that changes none. */
function withOneEquationUsed(literals: readonly Literal[]): Literal[] | undefined {
  for (const literal of literals) {
    const equation = equationOf(literal);
    if (!equation) continue;
    const [from, to] = equation;
    const others = literals.filter((other) => other !== literal);
    const subjects = others.map(({ subject }) => subject);
    const isDefinition = from.op === "variable" && from.args.length === 0;
    if (!isDefinition && !subterms(subjects).includes(from)) continue;
    const replaced = substitute(subjects, (term) => (term === from ? to : undefined));
    const rest = others.map(({ values }, i) => ({ subject: replaced[i]!, values }));
    return isDefinition ? rest : [...rest, literal];
  }
  return undefined;
}

function equationOf({ subject, values }: Literal): [from: Term, to: Term] | undefined {
  if (sizeOf(values) !== 1n) return undefined;
  const value = values[0]![0];
  if (subject.op !== "eq" || value === 0n) return [subject, subject.table.constant(value, subject.width)];
  const [older, younger] = subject.args.toSorted((a, b) => a.id - b.id) as [Term, Term];
  const prefersOlder = older.op === "variable" && younger.op !== "variable" && !subterms([younger]).includes(older);
  return prefersOlder ? [older, younger] : [younger, older];
}

/** Looks for a cycle of `<` and `<=`, for one that `!=` breaks, and for a chain that outruns its bounds. */
function ordersClash(literals: readonly Literal[], order: "ult" | "slt"): boolean {
  const edges = literals.flatMap(({ subject, values }) => {
    const [a, b] = subject.args as [Term, Term];
    if (subject.op !== order) return [];
    return [contains(values, 1n) ? { from: a, to: b, gap: 1n } : { from: b, to: a, gap: 0n }];
  });
  const gapsFrom = (start: Term): Map<Term, bigint> => {
    const gaps = new Map([[start, 0n]]);
    for (let round = 0; round < edges.length; round++) {
      for (const { from, to, gap } of edges) {
        const reached = gaps.get(from);
        if (reached !== undefined && reached + gap > (gaps.get(to) ?? -1n)) gaps.set(to, reached + gap);
      }
    }
    return gaps;
  };
  const bounds = (term: Term): [bigint, bigint] => {
    const values = literals.find(({ subject }) => subject === term)?.values;
    const known = isConstant(term) ? single(term.value) : (values ?? [[0n, allOnes(term.width)]]);
    const ranks = order === "slt" ? shifted(known, signBit(term.width), term.width) : known;
    return [ranks[0]![0], ranks.at(-1)![1]];
  };
  const differ = (a: Term, b: Term): boolean =>
    literals.some(
      ({ subject, values }) =>
        subject.op === "eq" && contains(values, 0n) && subject.args.includes(a) && subject.args.includes(b),
    );
  return edges.some(({ from }) =>
    [...gapsFrom(from)].some(([to, gap]) => {
      if (to === from) return gap > 0n;
      return bounds(from)[0] + gap > bounds(to)[1] || (differ(from, to) && gapsFrom(to).has(from));
    }),
  );
}

function canBeGuessed(literals: readonly Literal[]): boolean {
  const subjects = literals.map(({ subject }) => subject);
  const allowed = new Map(literals.map(({ subject, values }) => [subject, values]));
  const landmarks = [0n, 1n, 2n, -1n, ...subterms(subjects).flatMap((term) => [term.value, term.value + 1n])];
  let seed = 1;
  const below = (limit: number): number => (seed = (seed * 48271) % 0x7fffffff) % limit;
  for (let guess = 0; guess < GUESSES; guess++) {
    const chosen = new Map<string, bigint>();
    const pick = (unknown: Term): bigint => {
      const free = guess % 2 === 0 ? BigInt(below(1 << (4 + (guess % 24)))) : landmarks[below(landmarks.length)]!;
      const values = allowed.get(unknown);
      if (!values) return free;
      const [first, last] = values[below(values.length)]!;
      return first + (BigInt.asUintN(unknown.width, free) % (last - first + 1n));
    };
    const results = evaluateAll(subjects, (unknown, args) => {
      const key = `${unknown.name}(${args.join()})`;
      if (!chosen.has(key)) chosen.set(key, pick(unknown));
      return chosen.get(key);
    });
    if (literals.every(({ values }, i) => contains(values, results[i]!))) return true;
  }
  return false;
}

// Conditions in the shape in which they are written out: literals under `&&`, `||` and `!`.
import { and, not, or } from "../terms/logic";
import type { Term, TermTable } from "../terms/term";
import type { Cube } from "./cover";
import { keyOf, literalTerm, opposite, type Literal } from "./value-set";

/** An empty `and` is true, and an empty `or` false. */
export type Formula =
  | ({ readonly kind: "literal" } & Literal)
  | { readonly kind: "and" | "or"; readonly parts: readonly Formula[] }
  | { readonly kind: "not"; readonly part: Formula };

function joined(kind: "and" | "or", parts: readonly Formula[]): Formula {
  const flat = parts.flatMap((part) => (part.kind === kind ? part.parts : [part]));
  return flat.length === 1 ? flat[0]! : { kind, parts: flat };
}

/** The disjunction of cubes, with the literals that they share pulled out. */
export function factored(cubes: readonly Cube[]): Formula {
  const users = new Map<string, { literal: Literal; cubes: Cube[] }>();
  for (const cube of cubes) {
    for (const literal of cube) {
      const key = keyOf(literal);
      if (!users.has(key)) users.set(key, { literal, cubes: [] });
      users.get(key)!.cubes.push(cube);
    }
  }
  const [commonest] = [...users].sort(([, a], [, b]) => b.cubes.length - a.cubes.length);
  if (!commonest || commonest[1].cubes.length === 1) {
    const asFormula = (literal: Literal): Formula => ({ kind: "literal", ...literal });
    const shortestFirst = cubes.toSorted((a, b) => a.length - b.length);
    return joined(
      "or",
      shortestFirst.map((cube) => joined("and", cube.map(asFormula))),
    );
  }
  const [key, { literal, cubes: sharing }] = commonest;
  const quotient = factored(sharing.map((cube) => cube.filter((other) => keyOf(other) !== key)));
  const remainder = factored(cubes.filter((cube) => !sharing.includes(cube)));
  return joined("or", [joined("and", [{ kind: "literal", ...literal }, quotient]), remainder]);
}

/** The negation, with every `!` moved onto a literal. */
export function negation(formula: Formula): Formula {
  if (formula.kind === "literal") return { kind: "literal", ...opposite(formula) };
  if (formula.kind === "not") return formula.part;
  return joined(formula.kind === "and" ? "or" : "and", formula.parts.map(negation));
}

export function formulaTerm(formula: Formula, table: TermTable): Term {
  if (formula.kind === "literal") return literalTerm(formula);
  if (formula.kind === "not") return not(formulaTerm(formula.part, table));
  const parts = formula.parts.map((part) => formulaTerm(part, table));
  return formula.kind === "and" ? and(table.true, ...parts) : or(table.false, ...parts);
}

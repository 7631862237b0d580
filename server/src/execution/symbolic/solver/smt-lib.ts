// Writes terms in SMT-LIB, from numbers and names of our own only.
import { subterms, type Term } from "../terms/term";

const sort = (width: number): string => `(_ BitVec ${width})`;
const literal = (value: bigint, width: number): string => `(_ bv${value} ${width})`;
const bit = (condition: string): string => `(ite ${condition} #b1 #b0)`;

export const isUnknown = (term: Term): boolean => term.op === "variable" || term.op === "opaque" || term.op === "float";
export const claimName = (index: number): string => `c${index}`;

type Names = (term: Term) => string;

/** By their order among these terms alone, so that like questions read alike. */
export function namesOf(claims: readonly Term[]): Names {
  const numbers = new Map(subterms(claims).map((term, index) => [term, index]));
  return (term) => (term.op === "const" ? literal(term.value, term.width) : `t${numbers.get(term)!}`);
}

/** Declares a truth value for each claim, which implies it, and a constant for the value of each unknown. */
export function toSmtLib(claims: readonly Term[], nameOf: Names): string {
  const lines: string[] = [];
  const functions = new Map<string, string>();
  const application = (term: Term): string => {
    const signature = `(${term.args.map((arg) => sort(arg.width)).join(" ")}) ${sort(term.width)}`;
    const key = `${term.op} ${term.name} ${signature}`;
    if (!functions.has(key)) {
      functions.set(key, `f${functions.size}`);
      lines.push(`(declare-fun ${functions.get(key)!} ${signature})`);
    }
    return `(${functions.get(key)!} ${term.args.map(nameOf).join(" ")})`;
  };
  for (const term of subterms(claims)) {
    if (term.op === "const") continue;
    if (!isUnknown(term)) {
      lines.push(`(define-fun ${nameOf(term)} () ${sort(term.width)} ${operation(term, nameOf)})`);
      continue;
    }
    lines.push(`(declare-const ${nameOf(term)} ${sort(term.width)})`);
    if (term.args.length > 0) lines.push(`(assert (= ${nameOf(term)} ${application(term)}))`);
  }
  claims.forEach((claim, i) => {
    lines.push(`(declare-const ${claimName(i)} Bool)`, `(assert (=> ${claimName(i)} (= ${nameOf(claim)} #b1)))`);
  });
  return lines.join("\n");
}

function operation(term: Term, nameOf: Names): string {
  const { width } = term;
  const args = term.args.map(nameOf);
  const all = args.join(" ");
  switch (term.op) {
    case "sum": {
      const scaled = args.map((arg, i) =>
        term.factors[i] === 1n ? arg : `(bvmul ${literal(term.factors[i]!, width)} ${arg})`,
      );
      return `(bvadd ${literal(term.value, width)} ${scaled.join(" ")})`;
    }
    case "element":
      return `(bvadd ${args[0]!} (bvmul ${literal(term.value, width)} ${args[1]!}))`;
    case "concat":
      return args.reduce((high, low) => `(concat ${high} ${low})`);
    case "extract":
      return `((_ extract ${Number(term.value) + width - 1} ${term.value}) ${all})`;
    case "sext":
      return `((_ sign_extend ${width - term.args[0]!.width}) ${all})`;
    case "ite":
      return `(ite (= ${args[0]!} #b1) ${args[1]!} ${args[2]!})`;
    case "eq":
      return bit(`(= ${all})`);
    case "ult":
    case "slt":
      return bit(`(bv${term.op} ${all})`);
    default:
      return `(bv${term.op} ${all})`;
  }
}

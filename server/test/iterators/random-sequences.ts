// Writes random sequences of operations on two containers and two iterators, many of which are at fault.
import fc from "fast-check";

export const INCLUDES = ["cstdlib", "deque", "list", "map", "set", "string", "unordered_set", "vector"]
  .map((header) => `#include <${header}>\n`)
  .join("");

/** `C` is a container and `D` the other, `I` and `J` are iterators, `N` is a small number and `V` an element. */
const COMMON = [
  ...["I = C.begin()", "I = C.begin(), ++I", "I = C.end()", "++I", "use(*I)", "use(*I)", "use(I == C.end())"],
  ...["use(I == J)", "C.erase(I)", "I = C.erase(I)", "C.clear()", "I = C.insert(I, V)"],
];
const SEQUENCE = [
  ...["--I", "C.push_back(V)", "C.pop_back()", "use(C.front())", "use(C.back())", "C.resize(N)"],
  ...["C.insert(C.begin(), V)", "C.erase(C.begin())", "C.erase(I, C.end())", "C = D"],
];
const BOTH_ENDS = ["C.push_front(V)", "C.pop_front()"];
const RANDOM_ACCESS = ["I += N", "use(I[N])", "use(I - J)"];
const KEYED = ["C.insert(V)", "C.erase(N)", "I = C.find(N)", "I = C.insert(V).first", "C = D"];

const KINDS = [
  { type: "vector<int>", operations: [...SEQUENCE, ...RANDOM_ACCESS, "C.reserve(N + 3)", "use(C[N])", "C.swap(D)"] },
  { type: "deque<int>", operations: [...SEQUENCE, ...BOTH_ENDS, ...RANDOM_ACCESS, "use(C[N])", "C.swap(D)"] },
  { type: "string", operations: [...SEQUENCE, ...RANDOM_ACCESS] },
  { type: "list<int>", operations: [...SEQUENCE, ...BOTH_ENDS, "C.remove(N)", "C.splice(C.end(), D, I)", "C.swap(D)"] },
  { type: "set<int>", operations: [...KEYED, "--I", "I = C.lower_bound(N)", "C.swap(D)"] },
  { type: "map<int, int>", operations: [...KEYED, "--I", "C[N]++"], element: "{N, 0}" },
  { type: "unordered_set<int>", operations: [...KEYED, "C.reserve(N + 9)"] },
];

export interface Sequence {
  readonly type: string;
  readonly statements: readonly string[];
  /** The container's iterators are valid in libstdc++ just when the standard says so. After a swap its end is not. */
  readonly isExact: boolean;
}

export const sequences: fc.Arbitrary<Sequence> = fc
  .constantFrom(...KINDS)
  .chain(({ type, operations, element = "N" }) => {
    const statement = fc
      .tuple(fc.constantFrom(...COMMON, ...operations), fc.nat(7), fc.nat(3), fc.nat(4))
      .map(([operation, container, iterator, number]) => {
        const [C, D] = container === 7 ? ["b", "a"] : ["a", "b"];
        const [I, J] = iterator === 3 ? ["j", "i"] : ["i", "j"];
        const names: Record<string, string> = { C, D, I, J, N: String(number) };
        return operation.replace("V", element).replace(/\b[CDIJN]\b/g, (letter) => names[letter]!);
      });
    const elements = `{${[1, 2, 3].map((number) => element.replace("N", String(number))).join(", ")}}`;
    const start = [`std::${type} a${elements}, b${elements}`, "auto i = a.begin(), j = a.end()", "++i"];
    return fc.array(statement, { minLength: 2, maxLength: 6 }).map((rest) => ({
      type,
      statements: [...start, ...rest],
      isExact: ["list<int>", "set<int>", "map<int, int>"].includes(type) && !rest.join().includes("swap"),
    }));
  });

/** The function for the sequence with index N is `sequenceN`, on line N + 2. */
export const functionsOf = (all: readonly Sequence[]): string =>
  [
    "template <class T> void use(T) {}",
    ...all.map(({ statements }, index) => `void sequence${index}() { ${statements.join("; ")}; }`),
  ].join("\n");

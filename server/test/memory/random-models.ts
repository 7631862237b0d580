// Random models that use buffers rightly, each with a twin in which one fault is planted.
import fc from "fast-check";
import type { Case } from "./cases";

const buffers = fc.record({
  place: fc.constantFrom("member", "field", "local", "global", "new", "malloc"),
  type: fc.constantFrom("unsigned char", "short", "int", "long", "double"),
  length: fc.integer({ min: 2, max: 9 }),
  fill: fc.constantFrom("index", "walk", "memset", "algorithm", "memcpy"),
  /** What an element goes through between its read and its use. */
  way: fc.subarray(["call", "member", "struct", "fifo", "wait", "arithmetic"]),
  use: fc.constantFrom("print", "branch", "signal"),
  /** Whether a second thread reads it, where it can. */
  isShared: fc.boolean(),
});

type Buffer = typeof buffers extends fc.Arbitrary<infer Each> ? Each : never;

const FAULTS = {
  "long fill": "out-of-bounds",
  "high index": "out-of-bounds",
  "short fill": "uninitialised-read",
  "early release": "use-after-free",
  "second release": "use-after-free",
} as const;

type Fault = keyof typeof FAULTS;

const isOnHeap = ({ place }: Buffer) => place === "new" || place === "malloc";

const fits = (buffer: Buffer, fault: Fault) =>
  fault === "short fill" ? buffer.place !== "global" : FAULTS[fault] !== "use-after-free" || isOnHeap(buffer);

function fillOf({ fill, type }: Buffer, b: string, count: string): string {
  switch (fill) {
    case "index":
      return `for (int i = 0; i < ${count}; i++) ${b}[i] = i;`;
    case "walk":
      return `{ ${type}* p = ${b}; for (int n = ${count}; n > 0; n--) *p++ = 1; }`;
    case "memset":
      return `memset(${b}, 0, (${count}) * sizeof(${type}));`;
    case "algorithm":
      return `std::fill_n(${b}, ${count}, 2);`;
    default:
      return `{ ${type} from[10] = {}; memcpy(${b}, from, (${count}) * sizeof(${type})); }`;
  }
}

function useOf({ way, use, type }: Buffer, element: string, id: number): string {
  const steps = {
    call: "x = same(x);",
    member: `held${id} = x; x = held${id};`,
    struct: `{ Box<${type}> a, b; a.value = x; b = a; x = b.value; }`,
    fifo: `queue${id}.write(x); x = queue${id}.read();`,
    wait: "wait(1, SC_NS);",
    arithmetic: "x = x * 3 + 1;",
  };
  const uses = { print: "cout << +x;", branch: "if (x == 1) cout << 1;", signal: `level${id}.write(x);` };
  return `{ ${type} x = ${element}; ${way.map((each) => steps[each]).join(" ")} ${uses[use]} }`;
}

/** The buffers have their turns one after the other, each in 100 ns, so that no two processes race. */
function caseOf(all: Buffer[], faulty: number, fault: Fault | undefined): Case {
  const before = [
    "template <class T> T same(T x) { return x; }",
    "template <class T> struct Box { char tag; T value; };",
  ];
  const [members, run, other]: string[][] = [[], [], []];
  all.forEach((buffer, id) => {
    const { place, type, length, isShared } = buffer;
    const has = (wanted: Fault) => id === faulty && fault === wanted;
    const b = place === "field" ? `s${id}.data` : `b${id}`;
    const array = `${type} b${id}[${length}];`;
    members.push(`${type} held${id}; sc_fifo<${type}> queue${id}; sc_signal<${type}> level${id};`);
    if (place === "global") before.push(array);
    else if (place === "member") members.push(array);
    else if (place === "field") members.push(`struct { ${type} data[${length}]; std::string name; } s${id};`);
    else if (place !== "local") members.push(`${type}* b${id};`);
    const until = (ns: number) => `wait(sc_time(${100 * id + ns}, SC_NS) - sc_time_stamp());`;
    const release = place === "new" ? `delete[] ${b};` : `free(${b});`;
    const made = {
      local: array,
      new: `${b} = new ${type}[${length}];`,
      malloc: `${b} = (${type}*)malloc(${length} * sizeof(${type}));`,
    };
    run.push(until(0), made[place] ?? "");
    run.push(fillOf(buffer, b, `${length - 1 + Number(has("long fill")) - Number(has("short fill"))} + one`));
    if (has("early release")) run.push(release);
    const reader = isShared && place !== "local" ? other : run;
    reader.push(until(20), useOf(buffer, `${b}[${length - 2 + Number(has("high index"))} + one]`, id));
    if (isOnHeap(buffer) && !has("early release")) run.push(until(50), release, has("second release") ? release : "");
  });
  return { before: before.join("\n"), members: members.join("\n"), run: run.join("\n"), other: other.join("\n") };
}

export interface Planted {
  readonly clean: Case;
  readonly faulty: Case;
  readonly rule: string;
  /** Whether the fault stays within one object, where neither AddressSanitizer nor Valgrind sees it. */
  readonly isInside: boolean;
}

export function plantedModels(seed: number, count: number): Planted[] {
  const models = fc
    .record({
      all: fc.array(buffers, { minLength: 1, maxLength: 3 }),
      at: fc.nat(),
      fault: fc.constantFrom(...(Object.keys(FAULTS) as Fault[])),
    })
    .filter(({ all, at, fault }) => fits(all[at % all.length], fault));
  return fc.sample(models, { seed, numRuns: count }).map(({ all, at, fault }) => ({
    clean: caseOf(all, -1, undefined),
    faulty: caseOf(all, at % all.length, fault),
    rule: FAULTS[fault],
    isInside: FAULTS[fault] === "out-of-bounds" && ["member", "field"].includes(all[at % all.length].place),
  }));
}

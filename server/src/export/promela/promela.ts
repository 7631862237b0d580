// `export --to promela`: the design for SPIN, in the three encodings of Cimatti, Narasamdya and Roveri.
import type { Scalar } from "../../ir/data-type";
import { commentText } from "../escaping";
import { Refusal, type Locator } from "../refusal";
import {
  anyOf,
  type Expression,
  type Procedure,
  type SequentialModel,
  type Statement,
  type Variable,
} from "../sequential/model";
import { Names } from "../sequential/names";
import { withDeadLocalsCleared } from "../sequential/tidying";
import { halvesOf, isLong, wordText, WordWriter } from "./words";

export type Encoding = "thread-to-process" | "thread-to-atomic-block" | "one-atomic-block";

export interface PromelaOptions {
  readonly encoding: Encoding;
  /** What `rand()` may return. */
  readonly inputs: readonly number[];
}

const TYPES: Partial<Record<Scalar, string>> = { bool: "bool", u8: "byte", i8: "short", i16: "short" };
/** SPIN has room for 255 processes, of which the scheduler is one. */
const MOST_PROCESSES = 254;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const atomic = (lines: readonly string[]): string[] => ["atomic {", ...indented(lines), "};"];

const BYTES: Readonly<Record<string, number>> = { bool: 1, byte: 1, short: 2 };
/** More than SPIN keeps for a process with its channel, or for itself. */
const OVERHEAD_BYTES = 64;
const MEMORY_LIMIT_MB = 4096;

/**
 * Left to its defaults, the verifier reports an error where a state has over 1,024 bytes, and none where the failure
 * lies beyond 10,000 steps. `SC` lifts that bound by keeping the stack on disk, so memory needs one instead.
 */
function flagsFor({ variables, processes }: SequentialModel): string {
  const bytesOf = ({ type, initial }: Variable) =>
    initial.length * (isLong(type) ? 8 : (BYTES[TYPES[type] ?? ""] ?? 4));
  const stateBytes = variables.reduce((sum, each) => sum + bytesOf(each), OVERHEAD_BYTES * (processes.length + 2));
  return `-fwrapv -DSAFETY -DSC -DMEMLIM=${MEMORY_LIMIT_MB} -DVECTORSZ=${stateBytes}`;
}

export function exportPromela(model: SequentialModel, options: PromelaOptions, locate: Locator): string {
  if (options.encoding === "thread-to-process" && model.processes.length > MOST_PROCESSES)
    throw new Refusal(`more than ${MOST_PROCESSES} processes in this encoding`, undefined);
  return new PromelaWriter(model, options, new Names(model, locate)).program();
}

class PromelaWriter {
  private readonly words: WordWriter;
  /** The negative elements of arrays, which a list of initial values cannot hold. */
  private readonly settings: string[] = [];
  private node: Variable["node"];

  constructor(
    private readonly model: SequentialModel,
    private readonly options: PromelaOptions,
    private readonly names: Names,
  ) {
    this.words = new WordWriter(
      (variable) => names.variable(variable),
      (construct) => {
        throw new Refusal(construct, this.node);
      },
    );
  }

  program(): string {
    const { model, options, names } = this;
    const isSeparate = options.encoding === "thread-to-process";
    const ownState = (index: number) =>
      isSeparate ? `chan ${names.process(index)}_turn = [0] of { bit };` : `short ${names.process(index)}_resume;`;
    const needsState = (index: number) => isSeparate || model.processes[index]!.body.some(({ op }) => op === "suspend");
    const indices = model.processes.map((_, index) => index);
    return [
      `/* A SystemC design and its scheduler in the ${options.encoding} encoding, exported by deltalens.`,
      `   rand() returns one of: ${options.inputs.join(", ")}. Delays count steps of ${model.timeUnit}.`,
      "   A 64-bit variable has its upper half in NAME_high, and an unsigned one is held by its bits.",
      "   Compile pan.c with the flags below. A search that says 'Search not completed' proves nothing. */",
      `// flags: ${flagsFor(model)}`,
      "",
      ...model.variables.flatMap((variable) => this.declarations(variable)),
      ...(model.variables.some(({ type }) => isLong(type)) ? ["int upper_half;"] : []),
      ...indices.filter(needsState).map(ownState),
      ...(isSeparate ? indices.flatMap((index) => ["", ...this.ownProcess(index)]) : []),
      "",
      "active proctype scheduler() {",
      ...indented(this.scheduler()),
      "}\n",
    ].join("\n");
  }

  private declarations(variable: Variable): string[] {
    const { type, initial, isArray } = variable;
    this.node = variable.node;
    this.words.check(type);
    return (isLong(type) ? ["", "_high"] : [""]).map((suffix, half) => {
      const values = initial.map((value) => halvesOf(value)[half]!);
      const name = this.names.variable(variable) + suffix;
      const head = `${TYPES[type] ?? "int"} ${name}${isArray ? `[${values.length}]` : ""}`;
      if (values.every((value) => value === values[0]))
        return values[0] === 0 ? `${head};` : `${head} = ${wordText(values[0]!)};`;
      values.forEach((value, index) => {
        if (value < 0) this.settings.push(`${name}[${index}] = ${wordText(value)};`);
      });
      return `${head} = { ${values.map((value) => Math.max(value, 0)).join(", ")} };`;
    });
  }

  private scheduler(): string[] {
    const { model, options, names } = this;
    const choices = model.processes.flatMap(({ isRunnable, name }, index) => {
      const guard = `${this.condition(isRunnable)} -> /* ${commentText(name)} */`;
      const turn = `${names.process(index)}_turn`;
      if (options.encoding === "thread-to-process") return [`:: ${guard} ${turn}!1; ${turn}?1;`];
      const [first, ...rest] =
        options.encoding === "one-atomic-block"
          ? [guard, ...indented(this.block(index))]
          : atomic([guard, ...this.block(index)]);
      return [`:: ${first!}`, ...indented(rest)];
    });
    const anyRunnable = this.condition(anyOf(model.processes.map(({ isRunnable }) => isRunnable)));
    const evaluation = ["do", ...choices, `:: !${anyRunnable} -> break;`, "od;"];
    const finished = this.condition(model.finished);
    // The loop begins with the update phase, since initialisation does too.
    return [
      "bool initialised;",
      ...this.settings,
      "do",
      ":: atomic {",
      ...indented(
        indented([
          "skip;",
          ...this.statements(withDeadLocalsCleared(model.updateChannels)),
          `if :: initialised && ${finished} -> break :: else -> skip fi;`,
          "notify_delta:",
          ...this.statements(model.notifyDelta),
          `if :: !${anyRunnable} && !${finished} ->`,
          ...indented([
            ...this.statements(withDeadLocalsCleared(model.advanceTime)),
            `if :: ${finished} -> break :: else -> goto notify_delta fi;`,
          ]),
          ":: else -> skip fi;",
          "initialised = 1;",
        ]),
      ),
      ...indented([
        "};",
        ...(options.encoding === "one-atomic-block" ? atomic(["skip;", ...evaluation]) : evaluation),
        "progress_delta_cycle:",
        "skip;",
      ]),
      "od;",
    ];
  }

  /** It runs while it holds the scheduler's token. */
  private ownProcess(index: number): string[] {
    const { name, body } = this.model.processes[index]!;
    const own = this.names.process(index);
    const giveWay = (label: string) => [`${own}_turn!1;`, `end_${label}:`, `${own}_turn?1;`];
    const lines = withDeadLocalsCleared(body).flatMap((each) =>
      each.op === "suspend" ? giveWay(this.names.label(each)) : this.statement(each),
    );
    return [
      `/* ${commentText(name)} */`,
      `active proctype ${own}() {`,
      ...indented([
        "end_start:",
        "do",
        ":: atomic {",
        ...indented(indented([`${own}_turn?1;`, ...lines, `${own}_turn!1;`])),
        "  };",
        "od;",
      ]),
      "}",
    ];
  }

  /** The process as part of the scheduler, with a table of jumps to where it last stopped. */
  private block(index: number): string[] {
    const own = this.names.process(index);
    const body = withDeadLocalsCleared(this.model.processes[index]!.body);
    const stops = body.filter(({ op }) => op === "suspend");
    if (stops.length === 0) return this.statements(body);
    const stopping = (stop: Statement) => [
      `${own}_resume = ${stops.indexOf(stop) + 1};`,
      `goto ${own}_exit;`,
      `${this.names.label(stop)}:`,
      "skip;",
    ];
    return [
      "if",
      ...stops.map((stop, position) => `:: ${own}_resume == ${position + 1} -> goto ${this.names.label(stop)};`),
      ":: else -> skip;",
      "fi;",
      ...body.flatMap((each) => (each.op === "suspend" ? stopping(each) : this.statement(each))),
      `${own}_exit:`,
      "skip;",
    ];
  }

  private statements(procedure: Procedure): string[] {
    return procedure.length === 0 ? ["skip;"] : procedure.flatMap((statement) => this.statement(statement));
  }

  private condition(expression: Expression): string {
    return this.words.words(expression).low;
  }

  private statement(statement: Statement): string[] {
    if ("node" in statement) this.node = statement.node;
    switch (statement.op) {
      case "assign": {
        const [target, value] = [this.words.words(statement.target), this.words.words(statement.value)];
        if (!isLong(statement.target.type)) return [`${target.low} = ${value.low};`];
        if (!value.high.includes(this.names.variable(statement.target.variable)))
          return [`${target.low} = ${value.low}; ${target.high} = ${value.high};`];
        return [
          `upper_half = ${value.high};`,
          `${target.low} = ${value.low};`,
          `${target.high} = upper_half; upper_half = 0;`,
        ];
      }
      case "input":
        return [
          `if ${this.options.inputs.map((value) => `:: ${this.condition(statement.target)} = ${value}`).join(" ")} fi;`,
        ];
      case "when": {
        const [head, body] = [`if :: ${this.condition(statement.condition)} ->`, this.statements(statement.body)];
        return body.length === 1
          ? [`${head} ${body[0]!} :: else -> skip fi;`]
          : [head, ...indented(body), ":: else -> skip fi;"];
      }
      case "label":
        return [`${this.names.label(statement.label)}:`, "skip;"];
      case "goto":
        return [`goto ${this.names.label(statement.label)};`];
      case "fail":
        return [`assert(false); /* ${commentText(this.names.failure(statement))} */`];
      case "suspend":
        throw new Error("A thread suspends under a condition.");
    }
  }
}

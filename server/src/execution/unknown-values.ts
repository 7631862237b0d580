// Gives a value to each call of code that we cannot see, and remembers what it has assumed.
import type { Scalar } from "../ir/data-type";
import type { Call, IrFunction, Site, Unseen } from "../ir/ir";
import { callsIn } from "../ir/visitors";
import { encodeText } from "./host";
import type { Machine } from "./machine";
import { coerce, type ScalarValue } from "../ir/scalars";

/** One call in the source, by names, so that a witness outlives edits. */
export interface CallName {
  readonly function: string;
  /** Empty where none of the user's code is running. */
  readonly caller: string;
  /** Counts the caller's earlier calls of that function. */
  readonly call: number;
}

export interface Answer {
  /** In decimal. For a pointer, 0 is null and all else a new object. */
  readonly result: string;
  /** Whether it also writes 1, or a new object, through its pointers to numbers and to pointers. */
  readonly writes?: boolean | undefined;
  /** Whether the result grows by one with each call. */
  readonly counts?: boolean | undefined;
}

export type Assumption = CallName & Answer;

export interface Assumptions {
  readonly given?: readonly Assumption[] | undefined;
  /** What the other calls give instead of zero: 2 during elaboration, as a count might be, or numbers that all differ. */
  readonly others?: "several" | "varied" | undefined;
}

/** A call of unseen code, or an argument that we make up for a module alone. */
export interface UnseenCall {
  readonly name: CallName;
  readonly site: Site | undefined;
  /** Undefined where the program takes no result from it. */
  readonly returns: Scalar | undefined;
  readonly hasOutputs: boolean;
  readonly isArgument: boolean;
  /** Whether the design was built with its answer, which can then not be changed. */
  readonly isOfElaboration: boolean;
  answer: Answer;
  /** Orders the calls by when each was last made. */
  latest: number;
}

export const givesValue = ({ returns, hasOutputs }: UnseenCall): boolean => returns !== undefined || hasOutputs;

export const keyOfCall = (name: CallName): string => JSON.stringify([name.function, name.caller, name.call]);

/** A clause, such as `'depth' gives 1 in 'sc_main'`. */
export function describeAssumption({ name, returns, hasOutputs, isArgument, answer }: UnseenCall): string {
  if (isArgument)
    return `the ${name.function.startsWith("::") ? "global" : "argument"} '${name.function}' is ${answer.result}`;
  const pointer = answer.result === "0" ? "null" : "a new object";
  const gives = returns === undefined ? [] : [`gives ${returns === "ptr" ? pointer : answer.result}`];
  const writes = hasOutputs ? [answer.writes ? "fills its outputs" : "writes nothing"] : [];
  return `'${name.function}' ${[...gives, ...writes].join(" and ")}${name.caller && ` in '${name.caller}'`}`;
}

/** What is handed out through a `void**`. */
const HANDLE_BYTES = 256;
/** What the bookkeeping of one call is worth, in steps of the model's. */
const CALL_STEPS = 100;

export class UnknownValues {
  /** All that any run has made: no rollback takes one back. */
  readonly calls = new Map<string, UnseenCall>();
  /** How often they have been made, in runs that were kept or not. */
  clock = 0;
  /** Set once the design is built. */
  isElaborated = false;
  private readonly given: ReadonlyMap<string, Answer>;
  private readonly bySite = new Map<string, UnseenCall>();
  private readonly counts = new Map<UnseenCall, number>();

  constructor(
    private readonly machine: Machine,
    private readonly assumptions: Assumptions,
  ) {
    const answers = (assumptions.given ?? []).map(({ result, writes, counts, ...name }): [string, Answer] => [
      keyOfCall(name),
      { result, writes, counts },
    ]);
    this.given = new Map(answers);
  }

  /** Those that give the program a value, in the order of their first calls. */
  get decisive(): UnseenCall[] {
    return [...this.calls.values()].filter(givesValue);
  }

  get assumed(): Assumption[] {
    return this.decisive.map(({ name, answer }) => ({ ...name, ...answer }));
  }

  /** Those that give a number, which might as well have been another. */
  get guesses(): UnseenCall[] {
    return this.decisive.filter(({ returns, hasOutputs }) => returns !== "ptr" || hasOutputs);
  }

  get ofSimulation(): UnseenCall[] {
    return [...this.calls.values()].filter(({ isOfElaboration }) => !isOfElaboration);
  }

  /** So that what a search finds does not depend on the searches before it. */
  forgetSimulation(): void {
    for (const { name } of this.ofSimulation) this.calls.delete(keyOfCall(name));
    this.bySite.clear();
  }

  /** Runs in place of a function that is defined nowhere. */
  call(target: IrFunction, unseen: Unseen, args: readonly ScalarValue[]): ScalarValue {
    const { machine } = this;
    machine.spend(CALL_STEPS);
    machine.skip(unseen.reason, undefined, { target, args });
    const place = `${target.id} ${machine.siteId}`;
    const call = this.bySite.get(place) ?? this.callHere(target, unseen);
    this.bySite.set(place, call);
    call.latest = ++this.clock;
    if (this.isElaborated && machine.observed) this.tell(target, args);
    const { result, writes } = call.answer;
    for (const { index, type } of writes ? unseen.outputs : []) this.write(Number(args[index]), type);
    if (target.returns === undefined || unseen.givesReference) return machine.call(unseen.blank, args);
    if (target.returns === "ptr") return result === "0" ? 0 : machine.call(unseen.blank, args);
    return coerce(target.returns, BigInt(result) + BigInt(this.earlierCalls(call)));
  }

  /** A number for the constructor of a module alone. */
  argument(parameter: string, isFlag = false): bigint {
    const earlier = [...this.calls.values()].filter(
      ({ name, isArgument }) => isArgument && name.function === parameter,
    );
    const name = { function: parameter, caller: "", call: earlier.length };
    // One is a size, a period and a divisor that works.
    const result = String(this.assumptions.others === "varied" ? (isFlag ? 0 : this.nextVaried) : 1);
    const call = this.add(
      { name, site: undefined, returns: isFlag ? "bool" : "i64", hasOutputs: false, isArgument: true },
      { result },
    );
    return BigInt(call.answer.result);
  }

  private get nextVaried(): number {
    return 3 + this.calls.size;
  }

  /** A number that leaves the model for code that we cannot see is as good as printed. */
  private tell({ name, parameters = [] }: IrFunction, args: readonly ScalarValue[]): void {
    const numbers = args.filter((_, index) => (parameters[index] ?? "ptr") !== "ptr");
    if (numbers.length > 0) this.machine.print(1, encodeText(`${name}(${numbers.join(", ")})\n`));
  }

  private earlierCalls(call: UnseenCall): number {
    if (!call.answer.counts) return 0;
    const earlier = this.counts.get(call) ?? 0;
    this.machine.journal.mapSet(this.counts, call, earlier + 1);
    return earlier;
  }

  private write(address: number, type: Scalar): void {
    const { memory, heap } = this.machine;
    if (address !== 0) memory.store(type, address, type === "ptr" ? heap.allocate(HANDLE_BYTES) : 1);
  }

  private callHere(target: IrFunction, { outputs, givesReference }: Unseen): UnseenCall {
    const { site } = this.machine;
    const isOfTarget = ({ callee }: Call) => callee.kind === "direct" && callee.target === target;
    const alike = callsIn(site?.owner.body().blocks ?? []).filter((each) => each.site === site || isOfTarget(each));
    const here = alike.find((each) => each.site === site);
    const name = { function: target.name, caller: site?.owner.name ?? "", call: here ? alike.indexOf(here) : 0 };
    const isDropped = givesReference || (here !== undefined && isOfTarget(here) && here.result === undefined);
    const returns = isDropped ? undefined : target.returns;
    const facts = { name, site, returns, hasOutputs: outputs.length > 0, isArgument: false };
    return this.calls.get(keyOfCall(name)) ?? this.add(facts, this.firstAnswer(returns));
  }

  private firstAnswer(returns: Scalar | undefined): Answer {
    const { others } = this.assumptions;
    if (!others || (others === "several" && this.isElaborated)) return { result: returns === "ptr" ? "1" : "0" };
    if (returns === "ptr" || returns === "bool") return { result: "1", writes: true };
    if (others === "several") return { result: "2", writes: true };
    return { result: String(this.nextVaried), writes: true, counts: true };
  }

  private add(facts: Omit<UnseenCall, "answer" | "latest" | "isOfElaboration">, byDefault: Answer): UnseenCall {
    const key = keyOfCall(facts.name);
    const answer = this.given.get(key) ?? byDefault;
    const call = { ...facts, answer, latest: ++this.clock, isOfElaboration: !this.isElaborated };
    this.calls.set(key, call);
    return call;
  }
}

// Gives a value to each call of code that we cannot see, and remembers what it has assumed.
import type { Scalar } from "../ir/data-type";
import type { Call, IrFunction, Site } from "../ir/ir";
import { callsIn } from "./compile/operands";
import type { Machine } from "./machine";
import { coerce, type ScalarValue } from "./scalars";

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
  /** Whether the other calls give numbers that differ from each other, and not zero. */
  readonly varied?: boolean | undefined;
}

export class UnseenCall {
  /** Orders the calls by when each was last made. */
  latest = 0;

  constructor(
    readonly name: CallName,
    readonly target: IrFunction,
    readonly site: Site | undefined,
    private readonly instruction: Call | undefined,
    public answer: Answer,
  ) {}

  /** Whether the program takes a value from it. */
  get givesValue(): boolean {
    const takesResult = this.target.returns !== undefined && (!this.instruction || this.instruction.result !== undefined);
    return takesResult || this.target.unseen!.outputs.length > 0;
  }

  get assumption(): Assumption {
    return { ...this.name, ...this.answer };
  }
}

export const keyOfCall = (name: CallName): string => JSON.stringify([name.function, name.caller, name.call]);

/** What is handed out through a `void**`. */
const HANDLE_BYTES = 256;

export class UnknownValues {
  /** All that any run has made: no rollback takes one back. */
  readonly calls = new Map<string, UnseenCall>();
  /** How often they have been made, in runs that were kept or not. */
  clock = 0;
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

  /** Those that decide a value, in the order of their first calls. */
  get assumed(): Assumption[] {
    return [...this.calls.values()].filter(({ givesValue }) => givesValue).map(({ assumption }) => assumption);
  }

  /** Runs in place of a function that is defined nowhere. */
  call(target: IrFunction, args: readonly ScalarValue[]): ScalarValue {
    const { machine } = this;
    const { blank, outputs, reason, givesReference } = target.unseen!;
    machine.skip(reason, undefined, target);
    const call = this.callHere(target);
    call.latest = ++this.clock;
    const { result, writes } = call.answer;
    for (const { index, type } of writes ? outputs : []) this.write(Number(args[index]), type);
    if (target.returns === undefined || givesReference) return machine.call(blank, args);
    if (target.returns === "ptr") return result === "0" ? 0 : machine.call(blank, args);
    return coerce(target.returns, BigInt(result) + BigInt(this.earlierCalls(call)));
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

  private callHere(target: IrFunction): UnseenCall {
    const { site } = this.machine;
    const place = `${target.id} ${site?.id ?? 0}`;
    const known = this.bySite.get(place);
    if (known) return known;
    const others = callsIn(site?.owner.body().blocks ?? []).filter(
      (each) => each.site === site || (each.callee.kind === "direct" && each.callee.target === target),
    );
    const index = others.findIndex((each) => each.site === site);
    const name = { function: target.name, caller: site?.owner.name ?? "", call: Math.max(index, 0) };
    const key = keyOfCall(name);
    const isDirect = others[index]?.callee.kind === "direct" && others[index].callee.target === target;
    const answer = this.given.get(key) ?? this.firstAnswer(target);
    const call = this.calls.get(key) ?? new UnseenCall(name, target, site, isDirect ? others[index] : undefined, answer);
    this.calls.set(key, call);
    this.bySite.set(place, call);
    return call;
  }

  private firstAnswer({ returns }: IrFunction): Answer {
    if (!this.assumptions.varied) return { result: returns === "ptr" ? "1" : "0" };
    if (returns === "ptr" || returns === "bool") return { result: "1", writes: true };
    return { result: String(2 + this.calls.size), writes: true, counts: true };
  }
}

// Translates a function with all that it calls into one procedure, as far as the values known so far lead.
import type { Design } from "../../kernel/elaboration/design";
import type { Body, Call, Instruction, IrFunction, Slot, Terminator } from "../../ir/ir";
import type { Node } from "../../frontend/syntax/ast";
import { livenessOf } from "../../ir/liveness";
import { exactly, type Evaluator, type Known, type Locals } from "./evaluator";
import type { Effect, LibraryCalls } from "./library-calls";
import { anyOf, compare, constant, not, TRUE, when, type Expression, type Label, type Statement } from "./model";
import type { Cell, Store } from "./store";
import { isEmpty, onlyValue } from "./value-sets";

/** Beyond this the exported text would be of no use to a model checker. */
const MOST_CALLS = 20_000;

/** One call of a function on one path of calls. It keeps its variables from one translation to the next. */
export class Context implements Locals {
  readonly body: Body;
  readonly callees = new Map<Call, Map<IrFunction, Context>>();
  /** The registers that count on being zero at first. */
  readonly zeroed: readonly number[];
  private readonly registers = new Map<number, Cell>();
  private readonly slots = new Map<Slot, number>();

  constructor(
    private readonly store: Store,
    readonly target: IrFunction,
    readonly caller: Context | undefined,
    /** The user's code that leads here. */
    readonly node: Node | undefined,
    /** Whether an exception from here would run a handler or a destructor. */
    readonly isGuarded = false,
  ) {
    const body = (this.body = target.body());
    this.zeroed = livenessOf(body).zeroed;
  }

  register(index: number): Cell {
    const { name = "value", type } = this.body.registers[index]!;
    if (!this.registers.has(index))
      this.registers.set(index, this.store.register(`${this.target.simpleName} ${name}`, type, this.node));
    return this.registers.get(index)!;
  }

  slot(slot: Slot): number {
    if (!this.slots.has(slot)) this.slots.set(slot, this.store.place(slot));
    return this.slots.get(slot)!;
  }

  isWithin(target: IrFunction): boolean {
    return this.target === target || (this.caller?.isWithin(target) ?? false);
  }
}

interface Translation {
  readonly statements: readonly Statement[];
  /** Whether anything can come after it. */
  readonly goesOn: boolean;
}

interface Exits {
  readonly result: Cell | undefined;
  reach(block: number): Statement;
  leave(): Statement;
}

export class Inliner {
  /** What follows each `suspend`. */
  onResuming: (context: Context) => readonly Statement[] = () => [];
  private contexts = 0;

  constructor(
    private readonly design: Design,
    private readonly store: Store,
    private readonly evaluator: Evaluator,
    private readonly library: LibraryCalls,
  ) {}

  inline(context: Context, args: readonly Known[], result?: Cell): Translation {
    const { evaluator } = this;
    const entering = [
      ...args.slice(0, context.body.parameterCount).map((arg, index) => evaluator.set(context.register(index), arg)),
      ...context.zeroed.map((index) =>
        evaluator.set(context.register(index), exactly(context.body.registers[index]!.type, 0)),
      ),
    ];
    const end: Label = {};
    const labels = new Map<number, Label>([[0, {}]]);
    let goesOn = false;
    const exits: Exits = {
      result,
      reach(block) {
        if (!labels.has(block)) labels.set(block, {});
        return { op: "goto", label: labels.get(block)! };
      },
      leave() {
        goesOn = true;
        return { op: "goto", label: end };
      },
    };
    const blocks: { index: number; statements: Statement[] }[] = [];
    for (const [index, label] of labels)
      blocks.push({ index, statements: [{ op: "label", label }, ...this.block(context, index, exits)] });
    blocks.sort((a, b) => a.index - b.index);
    return {
      statements: [...entering, ...blocks.flatMap(({ statements }) => statements), { op: "label", label: end }],
      goesOn,
    };
  }

  private block(context: Context, index: number, exits: Exits): Statement[] {
    const { instructions, terminator } = context.body.blocks[index]!;
    const parts: (readonly Statement[])[] = [];
    let node = context.target.library ? context.node : (context.target.declaration ?? context.node);
    for (const instruction of instructions) {
      node = this.evaluator.node = ("site" in instruction ? instruction.site?.node : undefined) ?? node;
      const { statements, goesOn } =
        instruction.op === "call"
          ? this.call(instruction, context)
          : { statements: this.instruction(instruction, context), goesOn: true };
      parts.push(statements);
      if (!goesOn) return [...parts.flat(), this.deadEnd(node)];
    }
    node = this.evaluator.node = ("site" in terminator ? terminator.site?.node : undefined) ?? node;
    return [...parts.flat(), ...(this.terminator(terminator, context, exits) ?? [this.deadEnd(node)])];
  }

  private deadEnd(node: Node | undefined): Statement {
    return { op: "fail", message: "undefined behaviour", node };
  }

  private instruction(instruction: Exclude<Instruction, Call>, context: Context): Statement[] {
    const { evaluator } = this;
    switch (instruction.op) {
      case "assign":
        return [evaluator.set(context.register(instruction.register), evaluator.value(instruction.value, context))];
      case "store":
        return evaluator.storeAt(
          evaluator.value(instruction.address, context, true),
          evaluator.value(instruction.value, context),
        );
      case "copy":
        return this.copy(
          evaluator.value(instruction.to, context, true),
          evaluator.value(instruction.from, context, true),
          instruction.size,
        );
      case "zero":
        return this.copy(evaluator.value(instruction.address, context, true), undefined, instruction.size);
      case "tables":
        return evaluator.refuse(
          `making or destroying a ${instruction.type.name}, which has virtual functions, during simulation`,
        );
      case "unmodelled":
        if (!context.target.library) evaluator.node = instruction.node;
        return evaluator.refuse(instruction.reason);
    }
  }

  /** Without `from`, clears. */
  private copy(to: Known, from: Known | undefined, size: number): Statement[] {
    const { evaluator } = this;
    return evaluator.scalarsAt(to, size).flatMap(({ offset, type }) => {
      const value = from ? evaluator.load(evaluator.moved(from, offset), type) : exactly(type, 0);
      return evaluator.storeAt(evaluator.moved(to, offset), value);
    });
  }

  private call(call: Call, context: Context): Translation {
    const { evaluator } = this;
    const { node } = evaluator;
    const args = call.args.map((arg) => evaluator.value(arg, context));
    const end: Label = {};
    const choices = args.some(({ values }) => isEmpty(values)) ? [] : this.choices(call, args, context);
    const translations = choices.map(({ target, args: given }) => {
      evaluator.node = node;
      return this.callOf(target, given, call, context);
    });
    const statements = translations.flatMap((translation, index): Statement[] => {
      const next: Label = {};
      const skip =
        index === choices.length - 1 ? [] : when(not(choices[index]!.condition), [{ op: "goto", label: next }]);
      return [...skip, ...translation.statements, { op: "goto", label: end }, { op: "label", label: next }];
    });
    return {
      statements: [...statements, { op: "label", label: end }],
      goesOn: translations.some(({ goesOn }) => goesOn),
    };
  }

  private choices(
    { callee }: Call,
    args: readonly Known[],
    context: Context,
  ): { condition: Expression; target: IrFunction; args: readonly Known[] }[] {
    const { evaluator, design } = this;
    if (callee.kind === "direct") return [{ condition: TRUE, target: callee.target, args }];
    if (callee.kind === "indirect") {
      return evaluator.cases(evaluator.value(callee.pointer, context)).flatMap(({ value, condition }) => {
        const target = design.program.functionById(value);
        return target ? [{ condition, target, args }] : [];
      });
    }
    const [object, ...rest] = args as [Known, ...Known[]];
    const groups = new Map<string, { target: number; adjust: number; addresses: number[]; conditions: Expression[] }>();
    for (const { value, condition } of evaluator.cases(object)) {
      const overrider = evaluator.tableAt(value)?.dispatch(callee.method);
      if (!overrider) continue;
      const key = `${overrider.target} ${overrider.adjust}`;
      if (!groups.has(key)) groups.set(key, { ...overrider, addresses: [], conditions: [] });
      groups.get(key)!.addresses.push(value);
      groups.get(key)!.conditions.push(condition);
    }
    return [...groups.values()].map(({ target, adjust, addresses, conditions }) => {
      const narrowed: Known = { expression: object.expression, values: new Set(addresses) };
      return {
        condition: anyOf(conditions),
        target: design.program.functionById(target)!,
        args: [evaluator.moved(narrowed, adjust), ...rest],
      };
    });
  }

  private callOf(target: IrFunction, args: readonly Known[], call: Call, context: Context): Translation {
    const { evaluator } = this;
    const result = call.result === undefined ? undefined : context.register(call.result);
    if (target.intrinsic === "memcpy" || target.intrinsic === "memmove") {
      const [to, from, size] = args as [Known, Known, Known];
      const bytes = onlyValue(size.values) ?? evaluator.refuse(`${target.intrinsic} of a size that is not fixed`);
      return this.perform({ statements: this.copy(to, from, Number(bytes)), result: to }, result, context);
    }
    const effect = this.library.effectOf(target, args);
    if (effect) return this.perform(effect, result, context);

    if (context.isWithin(target)) evaluator.refuse(`the recursion of ${target.name}`);
    if (!context.callees.has(call)) context.callees.set(call, new Map());
    const callees = context.callees.get(call)!;
    if (!callees.has(target)) {
      if (++this.contexts > MOST_CALLS) evaluator.refuse(`more than ${MOST_CALLS} calls, once all are expanded`);
      callees.set(
        target,
        new Context(this.store, target, context, evaluator.node, context.isGuarded || call.unwind !== undefined),
      );
    }
    return this.inline(callees.get(target)!, args, result);
  }

  private perform(
    { statements = [], result: value, draws, suspends, neverReturns }: Effect,
    result: Cell | undefined,
    context: Context,
  ): Translation {
    const all = [...statements];
    if (suspends) all.push({ op: "suspend" }, ...this.onResuming(context));
    if (result && draws) {
      this.store.write(result, "any");
      all.push({ op: "input", target: this.store.referenceTo(result) });
    } else if (result) all.push(this.evaluator.set(result, value ?? exactly(result.variable.type, 0)));
    return { statements: all, goesOn: !neverReturns };
  }

  /** Undefined where no defined run gets past it. */
  private terminator(terminator: Terminator, context: Context, exits: Exits): Statement[] | undefined {
    const { evaluator } = this;
    switch (terminator.op) {
      case "jump":
        return [exits.reach(terminator.target)];
      case "branch": {
        const { expression, values } = evaluator.value(terminator.condition, context);
        const { whenTrue, whenFalse } = terminator;
        if (isEmpty(values)) return undefined;
        if (expression.op === "const") return [exits.reach(expression.value ? whenTrue : whenFalse)];
        const taken = exits.reach(whenTrue);
        return [...when(not(expression), [exits.reach(whenFalse)], evaluator.node), taken];
      }
      case "switch": {
        const { expression, values } = evaluator.value(terminator.value, context);
        if (isEmpty(values)) return undefined;
        const cases = terminator.cases.filter(
          ({ value }) => values === "any" || [...values].some((each) => BigInt(each) === BigInt(value)),
        );
        const tests = cases.flatMap(({ value, target }) =>
          when(compare(expression, "eq", constant(expression.type, value)), [exits.reach(target)], evaluator.node),
        );
        const isExhaustive = values !== "any" && cases.length === values.size;
        return isExhaustive
          ? [...tests.slice(0, -1), exits.reach(cases.at(-1)!.target)]
          : [...tests, exits.reach(terminator.otherwise)];
      }
      case "return": {
        const { result } = exits;
        return [
          ...(result && terminator.value ? [evaluator.set(result, evaluator.value(terminator.value, context))] : []),
          exits.leave(),
        ];
      }
      case "unreachable":
        return undefined;
    }
  }
}

// Writes one routine as a C++ function, or as a state machine with its frame where it has work to do after a wait.
import type { Body, Call, Instruction, Site, Slot, Terminator, Value } from "../../ir/ir";
import { reachable } from "../../ir/flow";
import { successorsOf } from "../../ir/visitors";
import { encodeText } from "../../execution/host";
import { commentText, stemOf, stringLiteral } from "../escaping";
import { livenessOf } from "../../ir/liveness";
import type { IntrinsicName } from "../../model/intrinsics";
import type { Locator } from "../refusal";
import { entersFrame, mayThrow, mayWait } from "./effects";
import { ExpressionWriter, literal, type LocalNames } from "./expressions";
import { addressIn } from "./settled-values";
import { nativeName, recordArguments } from "./intrinsics";
import { Routine, targetOf } from "./routine";
import type { Symbols } from "./symbols";

/** For a state machine this is the function that makes its frame. */
export function signatureOf(routine: Routine): string {
  const { registers, parameterCount } = routine.body();
  const parameters = registers
    .slice(0, parameterCount)
    .map(({ type }, index) => `${type} ${registerName(routine.body(), index)}`);
  return `${(routine.hasFrame ? undefined : routine.returns) ?? "void"} ${routine.simpleName}(${parameters.join(", ")})`;
}

function registerName({ registers }: Body, index: number): string {
  const { name } = registers[index]!;
  return name === undefined ? `r${index}` : `${stemOf(name)}_r${index}`;
}

export class FunctionWriter implements LocalNames {
  /** The routines that the text calls. */
  readonly callees = new Set<Routine>();
  private readonly body: Body;
  private readonly expressions: ExpressionWriter;
  private readonly inFrame: ReadonlySet<number>;
  private readonly usedRegisters = new Set<number>();
  private readonly slots = new Map<Slot, string>();
  private readonly labelled = new Set<number>();
  /** Where a state machine can go on, by state. */
  private readonly states = new Map<number, string>();
  private lines: string[] = [];
  private announced: string | undefined;

  constructor(
    private readonly routine: Routine,
    private readonly symbols: Symbols,
    private readonly locate: Locator,
  ) {
    const body = (this.body = routine.body());
    this.expressions = new ExpressionWriter(symbols, this);
    const kept = routine.hasFrame
      ? livenessOf(body).across((step) => step.op === "call" && mayWait(step))
      : new Set<number>();
    if (routine.hasFrame) for (let index = 0; index < body.parameterCount; index++) kept.add(index);
    this.inFrame = kept;
  }

  register(index: number): string {
    this.usedRegisters.add(index);
    return (this.inFrame.has(index) ? "f." : "") + registerName(this.body, index);
  }

  slot(slot: Slot): string {
    if (!this.slots.has(slot)) this.slots.set(slot, `${stemOf(slot.name ?? "temporary")}_s${this.slots.size}`);
    return (this.routine.hasFrame ? "f." : "") + this.slots.get(slot)!;
  }

  write(): string {
    const { routine, body } = this;
    const code = this.blocks();
    const declare = (index: number) => `  ${body.registers[index]!.type} ${registerName(body, index)}{};`;
    const slots = [...this.slots].map(
      ([{ type }, name]) => `  alignas(${type.size < 16 ? 8 : 16}) char ${name}[${type.size || 1}]{};`,
    );
    const locals = [...this.usedRegisters]
      .filter((index) => index >= body.parameterCount && !this.inFrame.has(index))
      .map(declare);
    const heading = [`// ${commentText(routine.name)}`, ...this.position(routine.declaration)];
    if (!routine.hasFrame)
      return [
        ...heading,
        `${routine.inlined ? "HOT" : "inline"} ${signatureOf(routine)} {`,
        ...slots,
        ...locals,
        ...code,
        "}",
      ].join("\n");

    const name = routine.simpleName;
    const parameters = Array.from({ length: body.parameterCount }, (_, index) => registerName(body, index));
    return [
      ...heading,
      `struct ${name}_frame : Frame {`,
      ...[...this.inFrame].map(declare),
      ...slots,
      "};",
      `void ${name}_resume(Frame* frame) {`,
      `  auto& f = *static_cast<${name}_frame*>(frame);`,
      ...locals,
      "  switch (f.state) {",
      ...[...this.states].map(([state, label]) => `    case ${state}: goto ${label};`),
      "  }",
      ...code,
      "}",
      `inline ${signatureOf(routine)} {`,
      `  auto& f = *enter<${name}_frame>(${name}_resume);`,
      ...parameters.map((parameter) => `  f.${parameter} = ${parameter};`),
      "}",
    ].join("\n");
  }

  private blocks(): string[] {
    const order = this.reachableBlocks();
    const written = order.map((index, position) => {
      const { instructions, terminator } = this.body.blocks[index]!;
      this.lines = [];
      for (const instruction of instructions) this.instruction(instruction);
      this.terminator(terminator, order[position + 1]);
      return this.lines;
    });
    return order.flatMap((index, position) => [
      ...(this.labelled.has(index) ? [`b${index}:`] : []),
      ...written[position]!,
    ]);
  }

  /** Handlers that only calls which cannot throw lead to are left out. */
  private reachableBlocks(): number[] {
    const reached = reachable([0], (index) => {
      const { instructions, terminator } = this.body.blocks[index]!;
      const handlers = instructions.flatMap((step) =>
        step.op === "call" && mayThrow(step) ? (step.unwind ?? []) : [],
      );
      return [...successorsOf(terminator), ...handlers];
    });
    return [...reached].sort((a, b) => a - b);
  }

  private position(node: Site["node"] | undefined): string[] {
    if (!node || this.routine.library || node.at.library) return [];
    const { file, line } = this.locate(node);
    const isNewFile = this.announced !== file;
    this.announced = file;
    return [`#line ${line}${isNewFile ? ` ${stringLiteral(encodeText(file))}` : ""}`];
  }

  private emit(code: string, site?: Site): void {
    this.lines.push(...this.position(site?.node), `  ${code}`);
  }

  private label(block: number): string {
    this.labelled.add(block);
    return `b${block}`;
  }

  private instruction(instruction: Instruction): void {
    const text = (value: Value) => this.expressions.text(value);
    switch (instruction.op) {
      case "assign":
        return this.emit(`${this.register(instruction.register)} = ${text(instruction.value)};`);
      case "store": {
        const { address, value, site } = instruction;
        return this.emit(`store<${value.type}>(${text(address)}, ${text(value)});`, site);
      }
      case "copy":
        return this.emit(
          `std::memmove(${text(instruction.to)}, ${text(instruction.from)}, ${instruction.size});`,
          instruction.site,
        );
      case "zero":
        return this.emit(`std::memset(${text(instruction.address)}, 0, ${instruction.size});`, instruction.site);
      case "tables":
        return this.emit(
          `${this.symbols.becoming(instruction.type, instruction.complete)}(${text(instruction.object)});`,
        );
      case "unmodelled":
        return this.emit(`unsupported(${stringLiteral(encodeText(instruction.reason))});`);
      case "call":
        return this.call(instruction);
    }
  }

  private call(call: Call): void {
    const { result, site } = call;
    const unwind = mayThrow(call) ? call.unwind : undefined;
    const invocation = this.invocation(call);
    const type = result === undefined ? undefined : this.body.registers[result]!.type;
    const assigned = (value: string) => `${this.register(result!)} = ${value}`;
    const guarded = (code: string) => (unwind === undefined ? `${code};` : `GUARDED((${code}), ${this.label(unwind)})`);
    if (invocation === undefined) return type && this.emit(`${assigned(literal(type, 0))};`);
    if (!this.routine.hasFrame || !mayWait(call)) {
      const value = targetOf(call) instanceof Routine ? invocation : `${type}(${invocation})`;
      return this.emit(guarded(type ? assigned(value) : invocation), site);
    }

    const state = this.body.blocks.length + this.states.size;
    this.states.set(state, `resume${state}`);
    if (unwind !== undefined) this.states.set(unwind, this.label(unwind));
    this.emit(`f.state = ${state}, f.handler = ${unwind ?? 0};`);
    this.emit(entersFrame(call) ? `return ${invocation};` : `${guarded(invocation)} return;`, site);
    this.lines.push(`resume${state}:`);
    if (type) this.emit(`${assigned(`load<${type}>(result)`)};`);
  }

  private invocation(call: Call): string | undefined {
    const target = targetOf(call);
    const name = target instanceof Routine ? target.simpleName : nativeName(target.intrinsic!);
    if (target instanceof Routine) this.callees.add(target);
    const shortened = this.shortened(target.intrinsic, call.args);
    if (shortened !== undefined) return shortened || undefined;
    const records = target.intrinsic && recordArguments(target.intrinsic);
    const argument = (value: Value, index: number) => {
      const kind = records?.[index];
      if (!kind) return this.expressions.text(value);
      return this.symbols.record(kind, addressIn(value) ?? 0) ?? `${kind}_at(${this.expressions.text(value)})`;
    };
    return name && `${name}(${call.args.map(argument).join(", ")})`;
  }

  /** A call of the scheduler that the design's wiring makes simpler; empty where it does nothing. */
  private shortened(intrinsic: IntrinsicName | undefined, [subject, edge]: readonly Value[]): string | undefined {
    const { symbols } = this;
    const address = addressIn(subject);
    if (address !== undefined && intrinsic === "__dl_signal_changed")
      return `${symbols.change(address)}(${this.expressions.text(edge!)})`;
    if (address !== undefined && intrinsic === "__dl_request_update") return symbols.request(address);
    if (address !== undefined && intrinsic === "__dl_note_writer" && symbols.wiring.withOneWriter.has(address))
      return "";
    const isOwn = subject?.op === "offset" && subject.base.op === "register" && subject.base.index === 0;
    const isDelta = intrinsic === "__dl_notify_after" && edge!.op === "const" && !edge!.value;
    const events = isOwn && isDelta ? this.routine.selves.map((self) => self + subject.bytes) : [];
    return events.length > 0 && !events.some((event) => symbols.isNoticed(event)) ? "" : undefined;
  }

  /** Within a process it is cheaper to ask for that update than to find out whether it is needed. */
  private onlyRequestsGroup(block: number, next: number): boolean {
    const { instructions, terminator } = this.body.blocks[block]!;
    const [call, ...others] = instructions;
    if (call?.op !== "call" || others.length > 0 || terminator.op !== "jump" || terminator.target !== next)
      return false;
    return (
      targetOf(call).intrinsic === "__dl_request_update" &&
      this.symbols.wiring.mayUpdateNeedlessly(addressIn(call.args[0]))
    );
  }

  private terminator(terminator: Terminator, next: number | undefined): void {
    const text = (value: Value) => this.expressions.text(value);
    const goTo = (target: number) => this.emit(target === next ? ";" : `goto ${this.label(target)};`);
    const leaveFor = (target: number) => {
      if (target !== next || this.lines.length === 0 || this.lines.at(-1)!.endsWith(":")) goTo(target);
    };
    switch (terminator.op) {
      case "jump":
        return leaveFor(terminator.target);
      case "branch": {
        const { condition, whenTrue, whenFalse, site } = terminator;
        const test = this.onlyRequestsGroup(whenTrue, whenFalse)
          ? `in_process() || (${text(condition)})`
          : text(condition);
        if (whenTrue === next) return this.emit(`if (!(${test})) goto ${this.label(whenFalse)};`, site);
        this.emit(`if (${test}) goto ${this.label(whenTrue)};`, site);
        return leaveFor(whenFalse);
      }
      case "switch":
        this.emit(`switch (${text(terminator.value)}) {`);
        for (const { value, target } of terminator.cases)
          this.emit(`  case ${literal(terminator.value.type, value)}: goto ${this.label(target)};`);
        this.emit("}");
        return leaveFor(terminator.otherwise);
      case "return": {
        const { returns, hasFrame } = this.routine;
        const value = returns && (terminator.value ? text(terminator.value) : literal(returns, 0));
        if (!hasFrame) return this.emit(value ? `return ${value};` : "return;");
        return this.emit(`${value ? `store<${returns}>(result, ${value}); ` : ""}return leave();`);
      }
      case "unreachable":
        return this.emit("unreachable();");
    }
  }
}

// Compiles one function of the IR to JavaScript.
//
// After each call the code tests `R.stop`. When that is set, the function saves its frame and returns, as do its
// callers. The direct variant only ever starts at the top; the resumable one goes on from a saved frame, and alone
// holds the handlers of exceptions. Code that announces its accesses may hand over to a third, in `tracking.ts`.
import {
  type Body,
  type Call,
  type Instruction,
  type IrFunction,
  isSiteless,
  type Site,
  type Terminator,
  type Value,
} from "../../ir/ir";
import type { DispatchCache, Routine } from "../linker";
import type { Machine } from "../machine";
import { FIRST_ADDRESS } from "../memory";
import { monitoredRoleOf } from "../monitored-calls";
import { attributeAmong, isSocketCall, isUse, type MonitoredRole } from "../../model/monitored";
import { Fault } from "../outcome";
import { coerce } from "../../ir/scalars";
import { ExpressionWriter, literal, setPair, type Tier } from "./expressions";
import { type FramePlan, framePlanOf } from "../../ir/frame-plan";
import { fillLoopAt } from "../../ir/fill-loops";
import { STAYS } from "../sanitizer/tracking";
import { Checks } from "./checks";
import { fillShortcut } from "./fill-shortcut";
import { Imports } from "./imports";
import { structure } from "./structure";
import { isPaired } from "./word-pairs";

export type Variant = "direct" | "resumable";

/** Makes the function for one machine. */
export type Template = (machine: Machine, routine: Routine) => unknown;

const templates = new WeakMap<Body, Partial<Record<`${Tier} ${Variant}`, Template>>>();

/** A body is compiled once, however many machines run it. */
export function compile(target: IrFunction, body: Body, variant: Variant, tier: Tier): Template {
  let known = templates.get(body);
  if (!known) templates.set(body, (known = {}));
  return (known[`${tier} ${variant}`] ??= new FunctionWriter(target, body, variant, tier).template());
}

/** So many calls take about as long as compiling the function anew, and V8 has not optimised it by then. */
const CALLS_UNTIL_HOT = 1000;
/** Hot code moves and clears up to so many bytes word by word. */
const SMALL_OBJECT = 64;

function unreachable(): never {
  throw new Fault("unreachable", "control reaches the end of a function that must return a value");
}

export class FunctionWriter {
  protected readonly imports = new Imports();
  protected readonly expressions: ExpressionWriter;
  protected readonly plan: FramePlan;
  /** Undefined where the code announces no access. */
  protected readonly checks: Checks | undefined;
  /** The site that the block being written has last announced. */
  protected announced: Site | undefined;

  constructor(
    protected readonly target: IrFunction,
    protected readonly body: Body,
    private readonly variant: Variant,
    private readonly tier: Tier,
  ) {
    this.expressions = new ExpressionWriter(this.imports, tier, target.tags);
    this.plan = framePlanOf(body);
    this.checks = this.expressions.observed ? new Checks(target, body, this.expressions, this.imports) : undefined;
  }

  template(): Template {
    const source = this.source();
    const { names, resolvers } = this.imports;
    // The brackets make the engine compile the function at once, and not parse it twice.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source holds only numbers and our own names
    const make = new Function(
      ["R,S,M,V,L,Z,self", ...names].join(),
      `"use strict";var n=0,K=self.blocksRun;return(${source})`,
    ) as (...imports: unknown[]) => unknown;
    return (machine, routine) => {
      const { processor, memory, linker, tracking } = machine;
      const imported = resolvers.map((resolve) => resolve(machine));
      return make(processor, processor.sites, memory, memory.view, linker, tracking, routine, ...imported);
    };
  }

  protected source(): string {
    return this.variant === "direct" ? this.direct() : this.resumable();
  }

  private direct(): string {
    const { body, target } = this;
    const registers = body.registers.map((_, index) => `r${index}`);
    const parameters = registers.slice(0, body.parameterCount).join();
    const code = `var fp=0,d=0,pc=0,v=0${registers.slice(body.parameterCount).reduce((list, name) => `${list},${name}=0`, "")};`;
    const entry = this.entry();
    const blocks = structure(body.blocks, (block, goTo) => this.block(block, goTo)) ?? this.dispatchLoop();
    return `function f${target.id}(${parameters}){${this.prologue(`f${target.id}`, body.parameterCount)}${code}${entry}${this.saving(blocks)}}`;
  }

  /** Counts the call, and makes its frame. */
  protected entry(): string {
    const { body, target } = this;
    let code = "";
    if (!target.library) {
      const args = this.held(body.registers.slice(0, body.parameterCount).keys());
      code += `d=R.depth+1;if(d>R.spillDepth)return R.spill(self,[${args}]);R.depth=d;S[d]=S[d-1];`;
    }
    if (this.tier === "observed" && !target.library)
      code += `if(${this.monitored()}.awaitsEntry)${this.monitored()}.monitor.entered(self.target);`;
    if (this.tier === "observed" || !target.library) code += "if(--R.fuel<0)R.refuel();";
    if (body.frameSize === 0) return `${code}\n`;
    return `${code}fp=${this.checks?.enter() ?? `R.${this.tier === "hot" ? "reserve" : "enter"}(${body.frameSize})`};\n`;
  }

  private resumable(): string {
    const positions = new Map(this.plan.saved.map((register, position) => [register, position]));
    const registers = this.body.registers.map(
      (_, index) => `,r${index}=${positions.has(index) ? `s[${positions.get(index)!}]` : 0}`,
    );
    const name = `g${this.target.id}`;
    const blocks = this.saving(this.dispatchLoop());
    return `function ${name}(pc,fp,s,v){var d=R.depth${registers.join("")};${this.prologue(name, Infinity)}\n${blocks}}`;
  }

  /** Write it last. Plain code counts its calls; hot code splits those of the first registers that take two words. */
  private prologue(name: string, arriving: number): string {
    const { pairs } = this.expressions;
    if (!pairs) return this.tier === "plain" ? `if(++n===${CALLS_UNTIL_HOT})L.heat(self,${name});` : "";
    const highWords = this.body.registers.map(({ type }, index) => {
      pairs.startStatement();
      return isPaired(type)
        ? `var h${index}=0;${index < arriving ? setPair(index, pairs.split(`r${index}`)) : ""}`
        : "";
    });
    return Array.from({ length: pairs.temporaries }, (_, index) => `var t${index};`).join("") + highWords.join("");
  }

  /** Registers as a frame holds them. */
  protected held(registers: Iterable<number>): string {
    return [...registers]
      .map((index) => this.expressions.value({ op: "register", index, type: this.body.registers[index]!.type }))
      .join();
  }

  private saving(blocks: string): string {
    const code =
      this.checks?.handingOver(blocks, this.plan.canStop) ?? (this.plan.canStop ? `save:{${blocks}}` : blocks);
    return this.plan.canStop ? `${code}\n${this.save()}return 0;` : code;
  }

  protected save(): string {
    return `R.save(self,pc,fp,[${this.held(this.plan.saved)}]);${this.target.library ? "" : "R.depth=d-1;"}`;
  }

  protected dispatchLoop(): string {
    const cases = this.body.blocks.map(({ terminator }, block) => {
      const fallsThrough = (target: number) => target === block + 1 && terminator.op !== "switch";
      return `case ${block}:${this.block(block, (target) => (fallsThrough(target) ? "" : `pc=${target};continue;`))}`;
    });
    return `for(;;)switch(pc){${cases.join("\n")}}`;
  }

  private block(index: number, goTo: (target: number) => string): string {
    const { instructions, terminator } = this.body.blocks[index]!;
    let point = this.plan.firstPointOf(index);
    let code = this.tier === "observed" && !isSiteless(this.target) ? `K[${index}]=1;` : "";
    this.announced = undefined;
    for (const [position, instruction] of instructions.entries()) {
      this.expressions.pairs?.startStatement();
      code += this.before(index, position);
      code += instruction.op === "call" ? this.call(instruction, point++) : this.statement(instruction);
    }
    this.expressions.point = STAYS;
    const fillLoop = this.tier === "observed" && fillLoopAt(this.body, index);
    if (fillLoop) code += this.located(fillShortcut(fillLoop, this.expressions, this.imports));
    return code + this.before(index, instructions.length) + this.terminator(terminator, index, goTo);
  }

  /** What comes before a statement, or before the terminator. */
  protected before(block: number, position: number): string {
    return this.checks?.before(block, position) ?? "";
  }

  protected statement(instruction: Exclude<Instruction, Call>): string {
    return this.located(this.instruction(instruction));
  }

  /** Puts before a statement the site that a fault in it, or the library code that it calls, belongs to. */
  protected located(code: string, site = this.expressions.riskySite): string {
    this.expressions.riskySite = undefined;
    if (!site || site === this.announced || this.target.library) return code;
    this.announced = site;
    return `S[d]=${site.id};${code}`;
  }

  protected instruction(instruction: Exclude<Instruction, Call>): string {
    const { expressions, imports } = this;
    switch (instruction.op) {
      case "assign":
        return expressions.assign(instruction.register, instruction.value);
      case "store":
        return expressions.store(instruction.address, instruction.value, instruction);
      case "copy": {
        const { to, from, size, fromSite, quiet } = instruction;
        const sites = `${expressions.siteArgument(instruction)},${expressions.siteArgument({ site: fromSite, quiet })}`;
        const code =
          this.wordByWord(size, to, from) ??
          `M.copy(${expressions.value(to)},${expressions.value(from)},${size},${sites});`;
        expressions.riskySite = instruction.site ?? fromSite;
        return code;
      }
      case "zero":
        return (
          this.wordByWord(instruction.size, instruction.address) ??
          `M.fill(${expressions.value(instruction.address)},0,${instruction.size},${expressions.siteArgument(instruction)});`
        );
      case "tables":
        return `L.writeTables(${expressions.value(instruction.object)},${imports.constant(instruction.type)},${instruction.complete});`;
      case "unmodelled":
        return `L.meetUnmodelled(${imports.constant(instruction)},${isSiteless(this.target) || this.target.isUndefined});`;
    }
  }

  /** Copies a small object, or clears it where there is no source. */
  private wordByWord(size: number, to: Value, from?: Value): string | undefined {
    if (this.tier !== "hot" || size > SMALL_OBJECT || size % 4 !== 0) return undefined;
    const index = (address: Value) => `${this.expressions.value(address)}-${FIRST_ADDRESS}|0`;
    const words = Array.from(
      { length: size / 4 },
      (_, word) => `V.setInt32(v+${4 * word},${from ? `V.getInt32(o+${4 * word},true)` : 0},true);`,
    );
    return `v=${index(to)};${from ? `var o=${index(from)};` : ""}${words.join("")}`;
  }

  protected call(call: Call, point: number): string {
    this.checks?.noteEnds(call);
    const code = `${this.located(this.invocation(call), call.site)}if(R.stop!==0){pc=${point};break save}`;
    return `${code}${this.variant === "resumable" ? `case ${point}:` : ""}${this.afterCall(call)}\n`;
  }

  protected afterCall(call: Call): string {
    return (isSocketCall(this.roleOf(call)) ? `${this.monitored()}.monitor?.returned(v);` : "") + this.result(call);
  }

  private result({ callee, result }: Call): string {
    if (result === undefined) return "";
    const foreign = callee.kind === "indirect" || (callee.kind === "direct" && callee.target.intrinsic !== undefined);
    const { type } = this.body.registers[result]!;
    const value = foreign ? `${this.imports.constant(coerce)}(${this.imports.constant(type)},v)` : "v";
    const pair = isPaired(type) ? this.expressions.pairs?.split(value) : undefined;
    return pair ? setPair(result, pair) : `r${result}=${value};`;
  }

  private monitored(): string {
    return this.imports.linked(monitoredRoleOf, ({ monitored }) => monitored);
  }

  private roleOf(call: Call): MonitoredRole | undefined {
    return this.tier === "observed" ? monitoredRoleOf(this.target, call) : undefined;
  }

  /** What a call runs in place of the routine that it has found. */
  protected callee(routine: string, call: Call): string {
    return this.checks?.callee(routine, call) ?? routine;
  }

  protected invocation(call: Call): string {
    const { expressions, imports } = this;
    const { callee, args } = call;
    const role = this.roleOf(call);
    const values = args.map((argument) => expressions.value(argument));
    if (isUse(role) && callee.kind === "direct") {
      const kinds = [role, attributeAmong(callee.target.tags)].map((kind) => imports.constant(kind));
      values[0] = `${this.monitored()}.use(${kinds.join()},${values[0]!})`;
    }
    const run = (routine: string, given: readonly string[]) =>
      role && !isUse(role)
        ? `v=${this.monitored()}.run(${[imports.constant(role), this.callee(routine, call), ...given].join()});`
        : `v=${this.callee(routine, call)}.run(${given.join()});`;
    switch (callee.kind) {
      case "direct":
        return run(
          imports.linked(callee.target, ({ linker }) => linker.routine(callee.target)),
          values,
        );
      case "indirect":
        return run(`L.pointedTo(${expressions.value(callee.pointer)})`, values);
      case "virtual": {
        const { method } = callee;
        const cache = imports.linked(callee, (): DispatchCache => ({
          method,
          table: -1,
          routine: undefined,
          adjust: 0,
        }));
        const [object, ...rest] = values;
        return (
          `var o=${object!},t=${expressions.quietPointer("o")};if(t!==${cache}.table)L.dispatch(${cache},t);` +
          run(`${cache}.routine`, [`o+${cache}.adjust|0`, ...rest])
        );
      }
    }
  }

  protected terminator(terminator: Terminator, block: number, goTo: (target: number) => string): string {
    const { expressions } = this;
    const edge = (target: number) => {
      if (target > block) return goTo(target);
      const site = "site" in terminator && !this.target.library ? terminator.site : undefined;
      const turn = this.tier === "observed" && !this.target.library ? "R.turns=R.turns+1&0xfffffff;" : "";
      return `${turn}if(--R.fuel<0){${site ? `S[d]=${site.id};` : ""}R.refuel()}${goTo(target)}`;
    };
    switch (terminator.op) {
      case "jump":
        return edge(terminator.target);
      case "branch": {
        const { whenTrue, whenFalse } = terminator;
        const condition = expressions.condition(terminator.condition);
        // The next block comes last, where the dispatch loop falls through to it.
        return whenTrue === block + 1
          ? `${this.located(`if(!${condition})`)}{${whenFalse === whenTrue ? "" : edge(whenFalse)}}${edge(whenTrue)}`
          : `${this.located(`if(${condition})`)}{${edge(whenTrue)}}${edge(whenFalse)}`;
      }
      case "switch": {
        const head = this.located(`switch(${expressions.value(terminator.value)})`);
        const cases = terminator.cases.map(({ value, target }) => `case ${literal(value)}:${edge(target)}`);
        return `${head}{${cases.join("")}default:${edge(terminator.otherwise)}}`;
      }
      case "return": {
        const result = this.located(`v=${terminator.value ? expressions.value(terminator.value) : 0};`);
        return `${result}${this.body.frameSize > 0 ? (this.checks?.leave() ?? "R.leave(fp);") : ""}${this.target.library ? "" : "R.depth=d-1;"}return v;`;
      }
      case "unreachable":
        return `${this.imports.constant(unreachable)}();`;
    }
  }
}

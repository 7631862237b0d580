// Lowers statements and the control flow between them.
import type { Terminator, Value } from "../../ir/ir";
import { needsDestruction } from "../semantics/classes/special-members";
import type { Variable } from "../semantics/model/entities";
import { asCompileError, fail, type CompileError } from "../semantics/model/errors";
import type { Expr, ExprOf, Stmt } from "../semantics/model/tree";
import { isScalar, type Type } from "../semantics/model/types";
import type { Node } from "../syntax/ast";
import type { Cleanup } from "./cleanups";
import { inMemory, type FunctionState, type MemoryPlace } from "./function-state";
import type { Block } from "./graph-builder";
import { lowerAddress, lowerEffects, lowerPlace, lowerValue } from "./lower-expressions";
import { destroyAt, lowerInto, mayLeaveUnwritten } from "./lower-objects";
import { constantOf, convert, NULL, scalarOf } from "./values";

type Of<K extends Stmt["kind"]> = Stmt & { kind: K };

interface JumpTarget {
  readonly block: Block;
  readonly cleanups: Cleanup | undefined;
}

interface OpenSwitch {
  readonly value: Value;
  readonly cases: (Terminator & { op: "switch" })["cases"][number][];
  otherwise: Block;
}

/** Where the jumps of the statement that is being lowered go. */
export class Flow {
  breaks: JumpTarget | undefined;
  continues: JumpTarget | undefined;
  openSwitch: OpenSwitch | undefined;
  readonly labels = new Map<string, JumpTarget>();
  readonly gotos: (JumpTarget & { readonly statement: Of<"goto"> })[] = [];

  constructor(
    readonly returns: Type,
    readonly namedResult: Variable | undefined,
  ) {}
}

/** Gives a scalar local its place, and its first value where it has one. */
export function bindLocal(state: FunctionState, variable: Variable, value: Value | undefined): void {
  const type = variable.type!;
  const name = variable.name || undefined;
  const place = state.addressed.has(variable)
    ? inMemory(state.newTemporary(type, name, variable.node))
    : ({
        kind: "register",
        register: state.graph.newRegister(scalarOf(type), { name, dataType: state.lowerer.types.of(type) }),
        variable,
      } as const);
  state.locals.set(variable, place);
  if (value) state.write(place, value);
}

function lowerDeclaration(state: FunctionState, { variable, init, node }: Of<"declare">): void {
  const { cleanups, graph } = state;
  const type = variable.type!;
  if (type.kind === "reference") {
    const address = cleanups.fullExpression(() => lowerAddress(state, init));
    const stable = graph.stable(address);
    if (variable.name && !state.fn.library)
      graph.nameReference(stable, { name: variable.name, pointer: state.lowerer.types.of(type) });
    state.locals.set(variable, inMemory(stable));
    return;
  }
  if (isScalar(type)) {
    bindLocal(state, variable, undefined);
    if (init.kind === "uninitialized") state.noteUnwritten(state.locals.get(variable)!, type);
    else
      state.write(
        state.locals.get(variable)!,
        cleanups.fullExpression(() => lowerValue(state, init)),
        undefined,
      );
    return;
  }
  const isResult = variable === state.flow.namedResult;
  const address = isResult ? state.resultAddress! : state.newTemporary(type, variable.name || undefined, variable.node);
  state.locals.set(variable, inMemory(address));
  if (mayLeaveUnwritten(init)) state.noteUnwritten(inMemory(address), type);
  cleanups.fullExpression(() => lowerInto(state, inMemory(address), type, init));
  if (!needsDestruction(type)) return;
  const emit = (): void => {
    destroyAt(state, address, type, { node: variable.node ?? node });
  };
  cleanups.push({ emit, onlyOnThrow: isResult });
}

function branchOn(state: FunctionState, expr: Expr, whenTrue: Block, whenFalse: Block, next: Block): void {
  const condition = state.cleanups.fullExpression(() => lowerValue(state, expr));
  if (condition.op === "const") state.graph.jump(condition.value ? whenTrue : whenFalse, next);
  else
    state.graph.end(
      { op: "branch", condition, whenTrue: whenTrue.index, whenFalse: whenFalse.index, site: state.siteAt(expr.node) },
      next,
    );
}

function lowerIf(state: FunctionState, statement: Of<"if">): void {
  const { graph } = state;
  const [then, after] = [graph.newBlock(), graph.newBlock()];
  const otherwise = statement.otherwise ? graph.newBlock() : after;
  branchOn(state, statement.condition, then, otherwise, then);
  lowerStatement(state, statement.then);
  if (statement.otherwise) {
    graph.jump(after, otherwise);
    lowerStatement(state, statement.otherwise);
  }
  graph.enter(after);
}

function withTargets(
  state: FunctionState,
  targets: Partial<Pick<Flow, "breaks" | "continues" | "openSwitch">>,
  body: Stmt,
): void {
  const { breaks, continues, openSwitch } = state.flow;
  Object.assign(state.flow, targets);
  lowerStatement(state, body);
  Object.assign(state.flow, { breaks, continues, openSwitch });
}

function lowerLoop(state: FunctionState, { condition, step, body, testsLast, node }: Of<"loop">): void {
  const { graph, cleanups } = state;
  const [head, next, after] = [graph.newBlock(), graph.newBlock(), graph.newBlock()];
  const test = (): void => {
    const passed = graph.newBlock();
    if (condition) branchOn(state, condition, passed, after, passed);
  };
  graph.enter(head);
  if (!testsLast) test();
  withTargets(
    state,
    {
      breaks: { block: after, cleanups: cleanups.innermost },
      continues: { block: next, cleanups: cleanups.innermost },
    },
    body,
  );
  graph.enter(next);
  if (step) cleanups.fullExpression(() => lowerEffects(state, step));
  if (testsLast) test();
  graph.end({ op: "jump", target: head.index, site: state.siteAt(node) }, after);
}

function lowerSwitch(state: FunctionState, statement: Of<"switch">): void {
  const { graph, cleanups } = state;
  const value = cleanups.fullExpression(() => lowerValue(state, statement.value));
  const site = state.siteAt(statement.value.node);
  const dispatch = graph.current;
  const after = graph.newBlock();
  const openSwitch: OpenSwitch = { value, cases: [], otherwise: after };
  graph.current = graph.newBlock();
  withTargets(state, { breaks: { block: after, cleanups: cleanups.innermost }, openSwitch }, statement.body);
  graph.enter(after);
  dispatch.terminator = {
    op: "switch",
    value,
    node: statement.value.node,
    site,
    cases: openSwitch.cases,
    otherwise: openSwitch.otherwise.index,
  };
}

function lowerCase(state: FunctionState, { values, spelling, label, node }: Of<"case">): void {
  const open = state.flow.openSwitch ?? fail("a case outside a switch", node);
  const block = state.graph.newBlock();
  state.graph.enter(block);
  if (!values) open.otherwise = block;
  for (const each of values ?? [])
    open.cases.push({
      value: (constantOf(open.value.type, each) as Value & { op: "const" }).value,
      spelling,
      label,
      target: block.index,
    });
}

function lowerReturn(state: FunctionState, { value: expr }: Of<"return">): void {
  const { cleanups, graph, flow } = state;
  const { returns } = flow;
  let value = cleanups.fullExpression(() => {
    if (!expr || flow.namedResult) return undefined;
    if (returns.kind === "void") return lowerEffects(state, expr);
    if (returns.kind === "class") return lowerInto(state, inMemory(state.resultAddress!), returns, expr);
    return returns.kind === "reference" ? lowerAddress(state, expr) : lowerValue(state, expr);
  });
  if (value && cleanups.innermost) value = graph.stable(value);
  cleanups.leave(undefined);
  graph.end({ op: "return", value: value ?? (state.fn.returns && constantOf(state.fn.returns, 0)) });
}

function lowerTry(state: FunctionState, { body, handlers }: Of<"try">): void {
  const { graph, cleanups } = state;
  const [dispatch, after] = [graph.newBlock(), graph.newBlock()];
  cleanups.scoped(() => {
    cleanups.push({ emit: () => undefined, onlyOnThrow: true, landing: dispatch });
    lowerStatement(state, body);
  });
  graph.jump(after, dispatch);
  for (const handler of handlers) {
    const caught = state.callRuntime("__dl_catch", [handler.type ? state.idOf(handler.type) : NULL])!;
    const [matched, next] = [graph.newBlock(), graph.newBlock()];
    graph.end(
      { op: "branch", condition: convert(caught, "bool"), whenTrue: matched.index, whenFalse: next.index },
      matched,
    );
    cleanups.scoped(() => {
      cleanups.push({ emit: () => void state.callRuntime("__dl_end_catch", []) });
      bindLocal(state, handler.caught, caught);
      lowerStatement(state, handler.body);
    });
    graph.jump(after, next);
  }
  cleanups.unwindThrough(cleanups.innermost);
  graph.current = after;
}

export function emitUnmodelled(state: FunctionState, error: CompileError, node: Node, skippable: boolean): void {
  state.graph.emit({ op: "unmodelled", reason: error.message, node: error.node ?? node, skippable });
}

/** A labelled statement gets blocks of its own, which carry the label. */
function lowerStatements(state: FunctionState, statements: readonly Stmt[]): void {
  const { graph } = state;
  const outer = graph.labels;
  for (const statement of statements) {
    const { kind, node } = statement;
    if (kind === "label") graph.labels = [...(graph.labels ?? []), { name: statement.label, node }];
    lowerStatement(state, statement);
    if (graph.labels === outer || kind === "label" || kind === "case") continue;
    graph.labels = outer;
    graph.enter(graph.newBlock());
  }
  if (graph.labels === outer) return;
  graph.labels = outer;
  graph.enter(graph.newBlock());
}

function lowerUnguarded(state: FunctionState, statement: Stmt): void {
  const { graph, cleanups, flow } = state;
  switch (statement.kind) {
    case "block":
      cleanups.scoped(() => lowerStatements(state, statement.statements));
      break;
    case "sequence":
      lowerStatements(state, statement.statements);
      break;
    case "expression":
      cleanups.fullExpression(() => lowerEffects(state, statement.expr));
      break;
    case "declare":
      lowerDeclaration(state, statement);
      break;
    case "initialize": {
      const { target, init, base } = statement;
      const place = state.pinned(lowerPlace(state, target)) as MemoryPlace;
      cleanups.fullExpression(() => lowerInto(state, place, target.type, init, base ? "base" : "complete", target));
      break;
    }
    case "defer":
      cleanups.push({ emit: () => lowerEffects(state, statement.expr), onlyOnThrow: statement.onlyOnThrow });
      break;
    case "tables":
      graph.emit({
        op: "tables",
        object: state.self!,
        type: state.lowerer.types.record(statement.owner),
        complete: statement.complete,
      });
      break;
    case "if":
      lowerIf(state, statement);
      break;
    case "loop":
      lowerLoop(state, statement);
      break;
    case "switch":
      lowerSwitch(state, statement);
      break;
    case "case":
      lowerCase(state, statement);
      break;
    case "label":
      graph.enter(graph.newBlock());
      flow.labels.set(statement.label, { block: graph.current, cleanups: cleanups.innermost });
      break;
    case "goto":
      flow.gotos.push({ block: graph.current, cleanups: cleanups.innermost, statement: statement as Of<"goto"> });
      graph.current = graph.newBlock();
      break;
    case "break":
    case "continue": {
      const target =
        (statement.kind === "break" ? flow.breaks : flow.continues) ??
        fail(`'${statement.kind}' outside a loop`, statement.node);
      cleanups.leave(target.cleanups);
      graph.jump(target.block);
      break;
    }
    case "return":
      lowerReturn(state, statement);
      break;
    case "try":
      lowerTry(state, statement);
      break;
    case "unmodelled":
      emitUnmodelled(state, statement.error, statement.node, statement.skippable);
      break;
  }
}

export function lowerStatement(state: FunctionState, statement: Stmt): void {
  const { cleanups, graph } = state;
  const outer = state.statement;
  const { innermost, conditionalDepth } = cleanups;
  const entry = graph.current;
  const position = entry.instructions.length;
  state.statement = statement.node;
  try {
    lowerUnguarded(state, statement);
  } catch (error) {
    entry.instructions.length = position;
    graph.current = entry;
    Object.assign(cleanups, { innermost, conditionalDepth });
    emitUnmodelled(state, asCompileError(error, statement.node), statement.node, false);
  }
  state.statement = outer;
}

/** Once all labels are known, each `goto` leaves the scopes that its label is not in. */
export function resolveGotos(state: FunctionState): void {
  for (const { block, cleanups, statement } of state.flow.gotos) {
    const label =
      state.flow.labels.get(statement.label) ?? fail(`there is no label '${statement.label}'`, statement.node);
    state.graph.aside(block, () => {
      if (cleanups) state.cleanups.leave(label.cleanups, cleanups);
      state.graph.end({ op: "jump", target: label.block.index, site: state.siteAt(statement.node) });
    });
  }
}

export function lowerStatementExpression<T>(
  state: FunctionState,
  expr: ExprOf<"statements">,
  lowerResult: (result: Expr) => T,
): T | undefined {
  let result: T | undefined;
  state.cleanups.scoped(() => {
    lowerStatements(state, expr.body);
    result = expr.result && lowerResult(expr.result);
  });
  return result;
}

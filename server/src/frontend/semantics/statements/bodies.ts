// Types the whole body of a function, written or generated.
import type * as ast from "../../syntax/ast";
import { generatedKind, specialKind } from "../classes/special-members";
import { typeThrow } from "../expressions/allocation";
import { callRuntime, forwarded, moved } from "../expressions/calls";
import { compareParts, isDefaultedComparison } from "../expressions/comparisons";
import { ownThis, variableExpression } from "../expressions/members";
import type { FunctionDefinition, FunctionEntity, Variable } from "../model/entities";
import { CompileError } from "../model/errors";
import type { FunctionContext, Scope } from "../model/scope";
import { deref, statementOf, type Stmt, type TypedBody } from "../model/tree";
import { qualifiedName } from "../model/type-names";
import { definitionOf } from "../names/definitions";
import { declareParameters, deducesResult, newLocal, resultNode, returnTypeOf, signatureOf } from "../names/signatures";
import { assignParts, constructParts, destroyParts, type Variant } from "./constructors";
import { typeBlock } from "./statements";

/** Where a function is, for one that has no declaration too. */
export function placeOfFunction(fn: FunctionEntity): ast.Node {
  const definition = fn.owner?.definition?.node;
  return (
    fn.declaration?.name ??
    fn.undeclaredAt ??
    definition?.name ??
    definition ??
    fn.owner!.body!.methods[0]!.declaration!
  );
}

function generatedBody(fn: FunctionEntity, variant: Variant): TypedBody {
  const node = placeOfFunction(fn);
  const scope = fn.scope.within({ entity: fn, returns: returnTypeOf(fn), returned: [] });
  const parameters = signatureOf(fn).parameters.map(({ type }) => newLocal("", type, scope, undefined));
  const args = parameters.map((parameter) => forwarded(variableExpression(parameter, node), parameter.type!));
  const kind = generatedKind(fn) ?? specialKind(fn);
  const source = kind?.startsWith("move") ? moved(args[0]!) : args[0];
  let statements: Stmt[];
  const operands = [
    ...(fn.hasThis ? [deref(ownThis(fn, node))] : []),
    ...parameters.map((each) => variableExpression(each, node)),
  ];
  if (isDefaultedComparison(fn)) statements = compareParts(fn, operands[0]!, operands[1]!, scope, node);
  else if (kind === "destroy") statements = destroyParts(fn, variant, node);
  else if (kind?.endsWith("Assign")) statements = assignParts(fn, source!, scope, node);
  else
    statements = constructParts(
      fn,
      variant,
      fn.inherits ? { inherited: { fn: fn.inherits, args } } : { copied: source },
      scope,
      node,
    );
  return { parameters, body: { kind: "block", statements, node } };
}

/** The local, declared in the outermost block, that every `return` gives back. */
function namedResult({ returned }: FunctionContext, statements: readonly Stmt[]): Variable | undefined {
  const [first] = returned;
  const declares = (statement: Stmt): boolean =>
    statement.kind === "sequence"
      ? statement.statements.some(declares)
      : statement.kind === "declare" && statement.variable === first;
  return returned.every((variable) => variable === first) && statements.some(declares) ? first : undefined;
}

/** The handlers of a constructor's or destructor's function-try-block guard its parts too, and end by throwing on. */
function withPrologue(prologue: readonly Stmt[], body: Stmt & { kind: "block" }, node: ast.Block, scope: Scope): Stmt {
  const block = (...statements: Stmt[]): Stmt => ({ kind: "block", statements, node });
  const [first] = body.statements;
  if (first?.kind !== "try" || first.node.first !== node.first) return block(...prologue, body);
  const rethrow = statementOf(typeThrow({ ...node, kind: "throw" }, scope));
  const handlers = first.handlers.map((handler) => ({ ...handler, body: block(handler.body, rethrow) }));
  return { ...first, body: block(...prologue, first.body), handlers };
}

function terminatingOnThrow(body: Stmt, node: ast.Node, scope: Scope): Stmt {
  const expr = callRuntime(["__dl_terminate"], [], scope, node);
  return { kind: "block", statements: [{ kind: "defer", expr, onlyOnThrow: true, node }, body], node: body.node };
}

function writtenBody(fn: FunctionEntity, { node, scope: outer }: FunctionDefinition, variant: Variant): TypedBody {
  const deduces = deducesResult(fn);
  const context: FunctionContext = {
    entity: fn,
    returns: deduces ? fn.returns : returnTypeOf(fn),
    returnPattern: resultNode(node),
    returned: [],
  };
  const scope = outer.within(context);
  const { variables } = declareParameters(node.type, scope);
  const { initializers, block } = scope.world.bodyOf(node.body!, scope, deduces || node.constexpr);
  let prologue: Stmt[] = [];
  if (fn.role === "constructor") prologue = constructParts(fn, variant, { written: initializers }, scope, node.name);
  if (fn.role === "destructor") prologue = destroyParts(fn, variant, node.name);
  const body = typeBlock(block, scope);
  const promise = node.type.noexcept ?? fn.role === "destructor";
  const isGuarded = promise === true && !scope.library && body.statements.length > 0;
  const failure = deduces && !context.returns ? firstFailure(body) : undefined;
  if (failure) throw failure;
  const whole =
    fn.role === "constructor" || fn.role === "destructor" ? withPrologue(prologue, body, block, scope) : body;
  return {
    parameters: variables,
    body: isGuarded ? terminatingOnThrow(whole, node.name, scope) : whole,
    namedResult: namedResult(context, body.statements),
  };
}

/** A `return` that could not be typed leaves the result's type unknown, not `void`. */
function firstFailure(statement: Stmt): CompileError | undefined {
  if (statement.kind === "unmodelled")
    return (statement.node as ast.Statement).kind === "return" ? statement.error : undefined;
  if ("statements" in statement) return statement.statements.map(firstFailure).find(Boolean);
  if (statement.kind === "if")
    return firstFailure(statement.then) ?? (statement.otherwise && firstFailure(statement.otherwise));
  return "body" in statement ? firstFailure(statement.body) : undefined;
}

export function typeBody(fn: FunctionEntity, variant: Variant): TypedBody {
  const early = fn.typedEarly;
  fn.typedEarly = undefined;
  if (early) return early;
  if (fn.synthesize) return fn.synthesize(fn);
  const definition = definitionOf(fn);
  if (definition?.node.body) return writtenBody(fn, definition, variant);
  if (definition ?? fn.generated ?? fn.inherits) return generatedBody(fn, variant);
  throw new CompileError(`'${qualifiedName(fn)}' is declared but defined nowhere`, placeOfFunction(fn), true);
}

// The types, definitions and initialisers of fields and of variables with static storage.
import type * as ast from "../../syntax/ast";
import { isC } from "../../syntax/ast";
import { isComplete, notDefined } from "../classes/class-body";
import { foldOrEvaluate } from "../expressions/constants";
import { extendTemporary } from "../expressions/initialization";
import type { Field, Variable } from "../model/entities";
import { CompileError, fail, hardened, tentatively } from "../model/errors";
import type { Expr } from "../model/tree";
import { innermostElement, isArithmetic, type Type } from "../model/types";
import { needsInitializer, typeDeclared } from "../statements/declared-type";
import { completionsOf } from "./definitions";
import { resolveTypeOrUnknown, unknownType } from "./resolve-type";
import { remember, used } from "../model/tracking";

function whileBusy<T>(entity: Field | Variable, resolve: () => T): T {
  if (entity.busy) fail(`'${entity.name}' depends on itself`, entity.node);
  entity.busy = true;
  try {
    return resolve();
  } finally {
    entity.busy = false;
  }
}

function declaredFieldType({ declaration, scope }: Field): Type {
  const type = resolveTypeOrUnknown(declaration!.type, scope);
  const element = innermostElement(type);
  // `struct pollfd watched;` declares the class itself where its header is missing.
  const isMissing = element.kind === "class" && !element.entity.template && !isComplete(element.entity);
  return isMissing ? unknownType(notDefined(element.entity)) : type;
}

export const fieldType = (field: Field): Type =>
  used(field).type ?? remember(field, "type", () => whileBusy(field, () => declaredFieldType(field)));

export function variableType(variable: Variable): Type {
  if (variable.storage === "local" && variable.type) return variable.type;
  return used(variable).type ?? remember(variable, "type", () => findVariableType(variable));
}

function findVariableType(variable: Variable): Type {
  const declaration = variable.declaration!;
  if (needsInitializer(declaration.type, variable.scope)) {
    const defining = definingVariable(variable);
    if (defining !== variable) return variableType(defining);
    if (declaration.initializer) {
      initializerOf(variable);
      return variable.type!;
    }
  }
  const declared = whileBusy(variable, () =>
    typeDeclared({ ...declaration, initializer: undefined }, variable.scope, true),
  );
  return declared.type;
}

const isDefinition = ({ declaration, owner }: Variable): boolean =>
  !declaration || declaration.initializer !== undefined || (owner ? declaration.inline === true : !declaration.extern);

/** The declaration that defines the variable; itself where none does. */
export function definingVariable(variable: Variable): Variable {
  return used(variable).defining ?? remember(variable, "defining", () => findDefinition(variable) ?? variable);
}

/** C may define a variable tentatively any number of times, and once with an initialiser. */
function definitionInC(variable: Variable): Variable | undefined {
  const named = variable.scope.own(variable.name).filter((other) => other.kind === "variable");
  const own = named.filter((other) => other.internal && other.scope.sharesUnit(variable.scope));
  const linked = own.length > 0 ? own : named.filter((other) => !other.internal);
  const definitions = linked.filter(isDefinition);
  const symbol = own.length > 0 ? undefined : variable.scope.world.cSymbol(variable.name);
  return (
    definitions.find((other) => other.declaration?.initializer) ??
    definitions[0] ??
    (symbol?.kind === "variable" ? symbol : undefined)
  );
}

function findDefinition(variable: Variable): Variable | undefined {
  const { declaration: own, scope } = variable;
  if (own && isC(own) && !scope.fn && scope.home.namespaceName !== undefined) return definitionInC(variable);
  if (variable.internal && !own?.extern) return undefined;
  if (!variable.owner && (variable.declaration?.extern ?? variable.declaration?.inline)) {
    const isLinked = (other: Variable): boolean =>
      variable.internal ? other.scope.sharesUnit(scope) : !other.internal;
    const declarations = variable.scope.enclosingNamespace.own(variable.name);
    const found = declarations
      .filter((other) => other.kind === "variable")
      .find((other) => isLinked(other) && isDefinition(other));
    if (found) return found !== variable && isC(found.declaration!) ? definingVariable(found) : found;
    const symbol = variable.declaration.cLinkage ? scope.world.cSymbol(variable.name) : undefined;
    if (symbol?.kind === "variable") return symbol;
  }
  if (isDefinition(variable)) return undefined;
  const completion = completionsOf(variable).find(({ node }) => node.kind === "variable");
  if (!completion) return undefined;
  const declaration = completion.node as ast.VariableDeclaration;
  const { name, node, owner } = variable;
  const defining: Variable = {
    kind: "variable",
    name,
    scope: completion.scope,
    storage: "static",
    node,
    declaration,
    owner,
  };
  return (defining.defining = defining);
}

/** For a defining variable of static storage. */
export const initializerOf = (variable: Variable): Expr =>
  used(variable).initializer ?? remember(variable, "initializer", () => typeInitializer(variable), "type");

function typeInitializer(variable: Variable): Expr {
  const declaration = variable.declaration!;
  if (declaration.extern && !declaration.initializer) {
    throw new CompileError(`'${variable.name}' is declared but defined nowhere`, variable.node, true);
  }
  const resolve = (): ReturnType<typeof typeDeclared> => typeDeclared(declaration, variable.scope.within(undefined));
  // An initialiser may take the variable's own address, unless the type is still to come from it.
  const { type, init } = needsInitializer(declaration.type, variable.scope) ? whileBusy(variable, resolve) : resolve();
  extendTemporary(init!, "static");
  variable.type = type;
  return init!;
}

/** Where that of a template's constant cannot be typed, a substitution that uses the constant must not just fail. */
function constantInitializer(variable: Variable): Expr | undefined {
  if (!variable.scope.templated || variable.scope.library) return tentatively(() => initializerOf(variable));
  try {
    return initializerOf(variable);
  } catch (error) {
    variable.constant = undefined;
    throw hardened(error);
  }
}

/** The value of a `const` number or enumeration with a constant initialiser. */
export function constantValue(variable: Variable): bigint | number | undefined {
  if (variable.storage === "local" && variable.type?.isConst === false) return undefined;
  if (used(variable).constant === undefined) remember(variable, "constant", () => findConstantValue(variable));
  return variable.constant ?? undefined;
}

function findConstantValue(variable: Variable): bigint | number | null {
  // An initialiser that needs the variable's own value is no constant.
  variable.constant = null;
  const type = variableType(variable);
  const defining = variable.storage === "static" ? used(definingVariable(variable)) : variable;
  if (!type.isConst || !(isArithmetic(type) || type.kind === "enum") || defining.guarded) return null;
  const hasInitializer = defining.storage === "static" && defining.declaration?.initializer;
  const init = defining.initializer ?? (hasInitializer ? constantInitializer(defining) : undefined);
  const isRequired = defining.declaration?.constexpr ?? (defining.owner !== undefined && defining === variable);
  return (init && foldOrEvaluate(init, isRequired)) ?? null;
}

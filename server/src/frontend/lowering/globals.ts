// Variables of static storage, string literals, and the order in which globals come to life.
import type { Global, IrFunction } from "../../ir/ir";
import { rolesAmong, VARIABLE_ROLES } from "../../model/roles";
import { sizeOf } from "../semantics/classes/layout";
import { needsDestruction } from "../semantics/classes/special-members";
import { isConstantInitializer } from "../semantics/expressions/constants";
import type { Variable } from "../semantics/model/entities";
import { asCompileError, tentatively } from "../semantics/model/errors";
import type { Scope } from "../semantics/model/scope";
import { used } from "../semantics/model/tracking";
import type { Declared } from "../semantics/model/world";
import { qualifiedName } from "../semantics/model/type-names";
import type { Expr, ExprOf, Stmt } from "../semantics/model/tree";
import { VOID, type Type } from "../semantics/model/types";
import { lookUpName } from "../semantics/names/lookup";
import { definingVariable, initializerOf, variableType } from "../semantics/names/variables";
import { destroyAtExit, storageOf } from "../semantics/statements/locals";
import { registeringMembers } from "../semantics/templates/registration";
import { Cell, Memos } from "../../base/queries";
import type { Lowerer } from "./lowerer";

/** Whether it can get its first value on first use, since no code could tell. */
const canWait = (variable: Variable): boolean =>
  variable.declaration?.constexpr ??
  tentatively(() => isConstantInitializer(initializerOf(variable)) && !needsDestruction(variableType(variable))) ??
  false;

/** How a variable comes to life. */
interface Storage {
  readonly variable: Variable;
  readonly init: Expr | undefined;
  /** It gets its first value on first use. */
  readonly isLazy: boolean;
  /** A `static` variable in a header is one for each unit. */
  readonly isPerUnit: boolean;
  readonly copies: Memos<unknown, Global>;
}

export class Globals {
  private count = 0;
  private stringsKept = 0;
  private readonly storages = new Memos<Variable, Storage>();
  private readonly startUps = new Memos<Variable, IrFunction>();
  private readonly strings = new Memos<string, Global>();
  private readonly definitions = new WeakMap<Declared, Set<Variable>>();

  constructor(private readonly lowerer: Lowerer) {}

  /** The user's variables that exist whether or not anything names them, in order. Only for an observation. */
  private defined(): Set<Variable> {
    const { world } = this.lowerer;
    const known = this.definitions.get(world.declared);
    if (known) return known;
    const named = (each: Declared["userGlobals"][number]): Variable[] =>
      "kind" in each
        ? [each]
        : (tentatively(() => lookUpName(each.name, each.scope)) ?? []).filter((entity) => entity.kind === "variable");
    const all = [...world.declared.userGlobals, ...registeringMembers(world)];
    const found = new Set(all.flatMap(named).map(definingVariable));
    if (!world.isPassUnderWay) this.definitions.set(world.declared, found);
    return found;
  }

  /** For the user's variables that need code to run before `sc_main`, in order. */
  startUp(): readonly IrFunction[] {
    const initializerAtStart = (variable: Variable): IrFunction =>
      this.startUps.get(variable, () => this.initializer(used(variable), variable.scope, true));
    return this.lowerer.world.observeList(() =>
      [...this.defined()].filter((variable) => !canWait(variable)).map(initializerAtStart),
    );
  }

  private initializer(variable: Variable, user: Scope, atStartUp: boolean): IrFunction {
    const node = variable.node ?? variable.declaration!;
    const typeBody = (): Stmt => {
      try {
        const statements: Stmt[] = [
          { kind: "initialize", init: initializerOf(variable), target: storageOf(variable, node), node },
        ];
        return {
          kind: "block",
          statements: atStartUp ? [...statements, ...destroyAtExit(variable, variable.scope, node)] : statements,
          node,
        };
      } catch (thrown) {
        // Whatever uses the variable is refused in its turn.
        return { kind: "unmodelled", error: asCompileError(thrown, node), skippable: true, node };
      }
    };
    return this.lowerer.synthesize(
      `initialiser of ${qualifiedName(variable)}`,
      user,
      variable.scope.library || !atStartUp,
      VOID,
      typeBody,
    );
  }

  private storageOf(variable: Variable): Storage {
    return this.storages.get(variable, () => {
      const init = used(variable).guarded ? undefined : initializerOf(variable);
      const isUsersGlobal = !variable.scope.library && !variable.scope.fn;
      const isEager =
        isUsersGlobal && !canWait(variable) && this.lowerer.world.observe(() => this.defined().has(variable));
      const isLazy = init !== undefined && !isEager;
      const isPerUnit = isLazy && isUsersGlobal && variable.internal === true && !variableType(variable).isConst;
      return { variable, init, isLazy, isPerUnit, copies: new Memos() };
    });
  }

  /** `user` is the scope of the function that names the variable. */
  of(declared: Variable, user: Scope): Global {
    const { variable, isPerUnit, copies } = this.storageOf(definingVariable(declared));
    const { source } = user;
    const unit = isPerUnit ? this.lowerer.world.observe(() => source?.unit) : undefined;
    return copies.get(unit, () => {
      const global = this.describe(variable, declared, isPerUnit ? user.viewpoint() : variable.scope);
      Cell.running!.onInvalidate(() => this.lowerer.noteDropped("globals", global));
      return global;
    });
  }

  private describe(variable: Variable, declared: Variable, user: Scope): Global {
    const { init, isLazy } = this.storageOf(variable);
    const type = variableType(variable);
    sizeOf(type);
    const needsCode = isLazy && init?.kind !== "uninitialized" && init?.kind !== "zero";
    const global: Global = {
      id: ++this.count,
      name: variable.scope.fn ? variable.name : qualifiedName(variable),
      type: this.lowerer.types.of(type),
      isConst: type.isConst || type.kind === "reference",
      library: variable.scope.library,
      tags: variable.declaration
        ? rolesAmong(VARIABLE_ROLES, variable.declaration.tags ?? declared.declaration?.tags)
        : variable.perThread
          ? ["quiet", "thread_local"]
          : ["quiet"],
      declaration: variable.node,
      initializer: needsCode ? this.initializer(variable, user, false) : undefined,
    };
    const isPerThread = init && !isLazy && global.tags.includes("thread_local");
    return isPerThread ? { ...global, threadInitializer: this.initializer(variable, user, true) } : global;
  }

  anonymous(type: Type, bytes?: Uint8Array): Global {
    return {
      id: ++this.count,
      name: "",
      type: this.lowerer.types.of(type),
      isConst: type.isConst,
      library: true,
      tags: [],
      declaration: undefined,
      bytes,
    };
  }

  string({ units, type }: ExprOf<"string">): Global {
    return this.strings.get(`${type.id}:${units.join()}`, () => {
      const width = sizeOf(type) / (units.length + 1);
      const encoded = (width === 1 ? Uint8Array : width === 2 ? Uint16Array : Uint32Array).from([...units, 0]);
      return this.anonymous(type, new Uint8Array(encoded.buffer));
    });
  }

  /** Typing within a literal makes a new one at each keystroke. They are looked over whenever they have doubled. */
  dropUnusedStrings(): void {
    if (this.strings.size <= 2 * this.stringsKept) return;
    this.strings.dropUnread();
    this.stringsKept = this.strings.size;
  }
}

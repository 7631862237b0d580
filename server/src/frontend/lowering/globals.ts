// Variables of static storage, string literals, and the order in which globals come to life.
import type { Global, IrFunction } from "../../ir/ir";
import { rolesAmong, VARIABLE_ROLES } from "../../model/roles";
import { sizeOf } from "../semantics/classes/layout";
import { needsDestruction } from "../semantics/classes/special-members";
import { isConstantInitializer } from "../semantics/expressions/constants";
import type { Variable } from "../semantics/model/entities";
import { asCompileError, tentatively } from "../semantics/model/errors";
import type { Scope, World } from "../semantics/model/scope";
import { qualifiedName } from "../semantics/model/type-names";
import type { ExprOf, Stmt } from "../semantics/model/tree";
import { VOID, type Type } from "../semantics/model/types";
import { lookUpName } from "../semantics/names/lookup";
import { definingVariable, initializerOf, variableType } from "../semantics/names/variables";
import { destroyAtExit, storageOf } from "../semantics/statements/locals";
import { registeringMembers } from "../semantics/templates/registration";
import { once } from "./data-types";
import type { Linker } from "./linker";

export class Globals {
  private count = 0;
  /** A `static` variable in a header is one for each unit. */
  private readonly known = new Map<Variable, Map<unknown, Global>>();
  private readonly strings = new Map<string, Global>();

  constructor(private readonly linker: Linker) {}

  /** The user's variables that need code to run before `sc_main`, in order. */
  private readonly eager = once((): Set<Variable> => {
    const declared = (each: World["userGlobals"][number]): Variable[] =>
      "kind" in each
        ? [each]
        : (tentatively(() => lookUpName(each.name, each.scope)) ?? []).filter((entity) => entity.kind === "variable");
    const isLazy = (variable: Variable): boolean =>
      variable.declaration?.constexpr ??
      tentatively(() => isConstantInitializer(initializerOf(variable)) && !needsDestruction(variableType(variable))) ??
      false;
    return new Set(
      [...this.linker.world.userGlobals, ...registeringMembers(this.linker.world)]
        .flatMap(declared)
        .map(definingVariable)
        .filter((variable) => !isLazy(variable)),
    );
  });

  readonly startUp = once((): IrFunction[] =>
    [...this.eager()].map((variable) => this.initializer(variable, variable.scope, true)),
  );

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
    return this.linker.synthesize(
      `initialiser of ${qualifiedName(variable)}`,
      user,
      variable.scope.library || !atStartUp,
      VOID,
      typeBody,
    );
  }

  /** `user` is the scope of the function that names the variable. */
  of(declared: Variable, user: Scope): Global {
    const variable = definingVariable(declared);
    const init = variable.guarded ? undefined : initializerOf(variable);
    const type = variableType(variable);
    const isLazy = init && !(!variable.scope.library && !variable.scope.fn && this.eager().has(variable));
    const unit =
      isLazy && variable.internal && !type.isConst && !variable.scope.fn && !variable.scope.library
        ? user.source?.unit
        : undefined;
    const copies = this.known.get(variable) ?? new Map<unknown, Global>();
    this.known.set(variable, copies);
    let global = copies.get(unit);
    if (!global) {
      sizeOf(type);
      const needsCode = isLazy && init.kind !== "uninitialized" && init.kind !== "zero";
      global = {
        id: ++this.count,
        name: variable.scope.fn ? variable.name : qualifiedName(variable),
        type: this.linker.types.of(type),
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
      if (init && !isLazy && global.tags.includes("thread_local"))
        global = { ...global, threadInitializer: this.initializer(variable, user, true) };
      copies.set(unit, global);
    }
    return global;
  }

  anonymous(type: Type, bytes?: Uint8Array): Global {
    return {
      id: ++this.count,
      name: "",
      type: this.linker.types.of(type),
      isConst: type.isConst,
      library: true,
      tags: [],
      declaration: undefined,
      bytes,
    };
  }

  string({ units, type }: ExprOf<"string">): Global {
    const key = `${type.id}:${units.join()}`;
    let global = this.strings.get(key);
    if (!global) {
      const width = sizeOf(type) / (units.length + 1);
      const encoded = (width === 1 ? Uint8Array : width === 2 ? Uint16Array : Uint32Array).from([...units, 0]);
      this.strings.set(key, (global = this.anonymous(type, new Uint8Array(encoded.buffer))));
    }
    return global;
  }
}

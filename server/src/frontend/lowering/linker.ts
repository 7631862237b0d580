// Gives each function one identity in the IR, and makes its body on first use.
import type { RecordType, Scalar } from "../../ir/data-type";
import type { Body, IrFunction, Site, Unseen } from "../../ir/ir";
import { rolesOf } from "../semantics/model/roles";
import type { FunctionRole } from "../../model/roles";
import { type IntrinsicName, isIntrinsic } from "../../model/intrinsics";
import { isDynamic, sizeOf } from "../semantics/classes/layout";
import { generatedKind } from "../semantics/classes/special-members";
import type { FunctionEntity } from "../semantics/model/entities";
import { asCompileError, fail, tentatively } from "../semantics/model/errors";
import type { Scope, World } from "../semantics/model/scope";
import type { Stmt } from "../semantics/model/tree";
import { argumentList, qualifiedName } from "../semantics/model/type-names";
import { isScalar, type Type } from "../semantics/model/types";
import { canonicalFunction, definitionOf } from "../semantics/names/definitions";
import { isConstMember, returnTypeOf, signatureOf } from "../semantics/names/signatures";
import { blankBody, type StubResult } from "../semantics/statements/blank-body";
import { placeOfFunction, typeBody } from "../semantics/statements/bodies";
import type { Variant } from "../semantics/statements/constructors";
import type { FunctionBody, FunctionDeclaration, Node } from "../syntax/ast";
import { DataTypes, once } from "./data-types";
import { Globals } from "./globals";
import { lowerFunction } from "./lower-function";
import { scalarOf } from "./values";
import { VirtualTables } from "./virtual-tables";

const resultScalar = (type: Type): Scalar | undefined =>
  type.kind === "void" || type.kind === "class" ? undefined : scalarOf(type);

/** GCC's limit. Bodies are made one by one, so the front end's own count of nested instantiations never sees this. */
const MAX_GENERATIONS = 900;

/** The body of a function that could not be typed at all. */
function refusal(thrown: unknown, node: Node, skippable: boolean): Body {
  const error = asCompileError(thrown, node);
  const instruction = {
    op: "unmodelled",
    reason: error.message,
    node: error.node ?? node,
    skippable: skippable && error.unseen,
  } as const;
  const terminator = { op: instruction.skippable ? "return" : "unreachable" } as const;
  return {
    parameterCount: 0,
    registers: [],
    slots: [],
    frameSize: 0,
    blocks: [{ instructions: [instruction], terminator }],
  };
}

class LinkedFunction implements IrFunction {
  readonly declaration: FunctionDeclaration | undefined;
  readonly library: boolean;
  readonly dependency: boolean;
  readonly intrinsic: IntrinsicName | undefined;
  readonly isUndefined: boolean;
  readonly tags: readonly FunctionRole[];

  /** How many of the user's template instances lie on the chain of calls that first named it. */
  readonly generation: number;

  private readonly lacksBody: boolean;
  private knownUnseen: Unseen | undefined;
  private knownName: string | undefined;
  private lowered: Body | undefined;
  /** The syntax that `lowered` was made from. */
  private source: FunctionBody | undefined;

  constructor(
    private readonly linker: Linker,
    readonly id: number,
    readonly entity: FunctionEntity,
    private readonly variant: Variant,
    /** Set where a blank body takes the place of its own. */
    private readonly blank?: { readonly stub?: StubResult },
  ) {
    const definition = definitionOf(entity);
    this.declaration = definition?.node ?? entity.declaration;
    const generated = generatedKind(entity);
    // What generated code does belongs to its caller; but a default constructor runs the user's member initialisers.
    const isAnonymous = entity.synthesize !== undefined || (generated !== undefined && generated !== "default");
    this.library = (definition ?? entity).scope.library || isAnonymous || blank !== undefined;
    this.dependency = linker.isDependency((definition ?? entity).scope);
    this.tags = rolesOf(entity);
    this.lacksBody = (entity.declaration ?? entity.undeclaredAt) !== undefined && !definition && !blank;
    this.isUndefined = this.lacksBody && (!entity.scope.library || this.tags.includes("unseen"));
    this.intrinsic =
      this.lacksBody && !this.isUndefined && !entity.owner && isIntrinsic(entity.name) ? entity.name : undefined;
    const isInstance = !this.library && (entity.primary ?? entity.owner?.template) !== undefined;
    this.generation = (linker.lowering?.generation ?? 0) + Number(isInstance);
  }

  get name(): string {
    return (this.knownName ??= qualifiedName(this.entity) + argumentList(this.entity.templateArgs));
  }

  get simpleName(): string {
    return this.entity.name;
  }

  get owner(): RecordType | undefined {
    return this.entity.hasThis ? this.linker.types.record(this.entity.owner!) : undefined;
  }

  get isConst(): boolean {
    return isConstMember(this.entity);
  }

  get returns(): Scalar | undefined {
    return tentatively(() => resultScalar(returnTypeOf(this.entity)));
  }

  get parameters(): Scalar[] | undefined {
    return tentatively(() => {
      const { parameters, variadic } = signatureOf(this.entity);
      const pointerIf = (isPassed: boolean): Scalar[] => (isPassed ? ["ptr"] : []);
      return [
        ...pointerIf(this.entity.hasThis),
        ...pointerIf(returnTypeOf(this.entity).kind === "class"),
        ...parameters.map(({ type }) => (isScalar(type) ? scalarOf(type) : "ptr")),
        ...pointerIf(variadic),
      ];
    });
  }

  get unseen(): Unseen | undefined {
    return (this.knownUnseen ??= this.lacksBody ? tentatively(() => this.describeUnseen()) : undefined);
  }

  private describeUnseen(): Unseen {
    const { entity } = this;
    const { parameters } = signatureOf(entity);
    const returns = returnTypeOf(entity);
    const lack = entity.scope.library ? "not modelled" : "declared but defined nowhere";
    const first = Number(entity.hasThis) + Number(returns.kind === "class");
    const outputs = parameters.flatMap(({ type }, index) => {
      const target = type.kind === "pointer" || type.kind === "reference" ? type.target : undefined;
      // A pointer to bytes is a buffer, and no single value.
      const isOutput =
        target && isScalar(target) && !target.isConst && (type.kind === "reference" || sizeOf(target) > 1);
      return isOutput ? [{ index: first + index, type: scalarOf(target) }] : [];
    });
    return {
      reason: `'${this.name}' is ${entity.undeclaredAt ? "not declared" : lack}`,
      blank: this.linker.add(entity, this.variant, {}),
      givesReference: returns.kind === "reference",
      outputs,
    };
  }

  body(): Body {
    return (this.lowered ??= this.lower());
  }

  private lower(): Body {
    const { entity, linker } = this;
    const outer = linker.lowering;
    linker.lowering = this;
    try {
      if (this.generation > MAX_GENERATIONS) fail(`templates are nested more than ${MAX_GENERATIONS} deep`);
      this.source = this.blank ? undefined : this.declaration?.body?.();
      if (this.source && !this.library) linker.editable.add(this);
      const scope = (definitionOf(entity) ?? entity).scope;
      const shape = {
        scope,
        hasThis: entity.hasThis,
        returns: returnTypeOf(entity),
        variadic: signatureOf(entity).variadic,
      };
      const typed = this.blank ? blankBody(entity, this.variant, this.blank.stub) : typeBody(entity, this.variant);
      return lowerFunction(linker, this, shape, typed);
    } catch (thrown) {
      return refusal(thrown, placeOfFunction(entity), entity.role === "ordinary" && entity.returns?.kind === "void");
    } finally {
      linker.lowering = outer;
    }
  }

  get hasChanged(): boolean {
    return this.source !== this.declaration?.body?.();
  }

  forget(): void {
    this.lowered = this.entity.statics = undefined;
    this.linker.editable.delete(this);
  }
}

/** By a function's qualified name. */
export type Stubs = ReadonlyMap<string, StubResult>;

export class Linker {
  readonly types: DataTypes = new DataTypes(() => this.tables);
  readonly tables: VirtualTables = new VirtualTables(this);
  readonly globals: Globals = new Globals(this);
  /** By id. */
  readonly functions: (IrFunction | undefined)[] = [undefined];
  /** The functions that have been lowered from the user's text. */
  readonly editable = new Set<LinkedFunction>();
  readonly sites: (Site | undefined)[] = [undefined];
  /** The function whose body is being made. */
  lowering: LinkedFunction | undefined;
  private readonly linked = {
    complete: new Map<FunctionEntity, LinkedFunction>(),
    base: new Map<FunctionEntity, LinkedFunction>(),
  };

  constructor(
    readonly world: World,
    /** By path. */
    private readonly dependencies: ReadonlySet<string>,
    private readonly stubs: Stubs,
  ) {}

  isDependency(scope: Scope): boolean {
    return scope.source !== undefined && this.dependencies.has(scope.source.file.path);
  }

  usersOf<T extends { readonly scope: Scope }>(declared: readonly T[]): T[] {
    return declared.filter(({ scope }) => !this.isDependency(scope));
  }

  functionOf(declared: FunctionEntity, wanted: Variant = "complete"): IrFunction {
    const entity = canonicalFunction(declared);
    const variant = wanted === "base" && isDynamic(entity.owner!) ? "base" : "complete";
    let fn = this.linked[variant].get(entity);
    if (!fn) {
      const stub =
        this.stubs.size > 0 && (entity.declaration ?? entity.undeclaredAt)
          ? this.stubs.get(qualifiedName(entity))
          : undefined;
      fn = this.add(entity, variant, stub === undefined ? undefined : { stub });
      this.linked[variant].set(entity, fn);
    }
    return fn;
  }

  add(entity: FunctionEntity, variant: Variant, blank?: { readonly stub?: StubResult }): LinkedFunction {
    const id = this.functions.push(undefined) - 1;
    const fn = new LinkedFunction(this, id, entity, variant, blank);
    this.functions[id] = fn;
    return fn;
  }

  /** A function without parameters that the front end writes itself. */
  synthesize(name: string, scope: Scope, library: boolean, returns: Type, typeStatement: () => Stmt): IrFunction {
    const shape = { scope, hasThis: false, returns, variadic: false };
    const fn: IrFunction = {
      id: this.functions.length,
      name,
      simpleName: name,
      library,
      dependency: this.isDependency(scope),
      intrinsic: undefined,
      owner: undefined,
      isUndefined: false,
      isConst: false,
      returns: resultScalar(returns),
      tags: [],
      declaration: undefined,
      body: once(() => lowerFunction(this, fn, shape, { parameters: [], body: typeStatement() })),
    };
    this.functions.push(fn);
    return fn;
  }

  findFunction(qualifiedName: string): IrFunction | undefined {
    const path = qualifiedName.split("::");
    const name = path.pop()!;
    const scope = path.reduce<Scope | undefined>(
      (outer, part) => outer?.own(part).find((entity) => entity.kind === "namespace")?.members,
      this.world.global,
    );
    const overloads = (scope?.own(name) ?? [])
      .filter((entity) => entity.kind === "function")
      .filter((fn) => !fn.templateParameters);
    const chosen = overloads.find((fn) => fn.declaration?.body) ?? (isIntrinsic(name) ? overloads[0] : undefined);
    return chosen && this.functionOf(chosen);
  }

  newSite(site: Omit<Site, "id">): Site {
    const made = { id: this.sites.length, ...site };
    this.sites.push(made);
    return made;
  }
}

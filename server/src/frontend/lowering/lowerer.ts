// Gives each function one identity in the IR, and makes its body on first use.
import { Cell, Memos } from "../../base/queries";
import type { DataType, RecordType, Scalar } from "../../ir/data-type";
import type { Body, Global, IrFunction, Site, Unseen } from "../../ir/ir";
import { rolesOf } from "../semantics/model/roles";
import type { FunctionRole } from "../../model/roles";
import { type IntrinsicName, isIntrinsic } from "../../model/intrinsics";
import { isDynamic, sizeOf } from "../semantics/classes/layout";
import { generatedKind } from "../semantics/classes/special-members";
import type { FunctionEntity } from "../semantics/model/entities";
import { asCompileError, fail, tentatively } from "../semantics/model/errors";
import type { Scope } from "../semantics/model/scope";
import { cellOf } from "../semantics/model/tracking";
import type { World } from "../semantics/model/world";
import type { Stmt } from "../semantics/model/tree";
import { argumentList, qualifiedName } from "../semantics/model/type-names";
import { isScalar, type Type } from "../semantics/model/types";
import { canonicalFunction, definitionOf } from "../semantics/names/definitions";
import { deducesResult, isConstMember, returnTypeOf, signatureOf } from "../semantics/names/signatures";
import { blankBody, type StubResult } from "../semantics/statements/blank-body";
import { placeOfFunction, typeBody } from "../semantics/statements/bodies";
import type { Variant } from "../semantics/statements/constructors";
import type { FunctionDeclaration, Node } from "../syntax/ast";
import { DataTypes } from "./data-types";
import { Globals } from "./globals";
import { LazyBody, type Lowering } from "./lazy-body";
import { lowerFunction } from "./lower-function";
import { Registry } from "./registry";
import { scalarOf } from "./values";
import { VirtualTables } from "./virtual-tables";
import { reachedFrom } from "../../ir/reach";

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

class SourceFunction implements IrFunction {
  readonly declaration: FunctionDeclaration | undefined;
  readonly library: boolean;
  readonly dependency: boolean;
  readonly intrinsic: IntrinsicName | undefined;
  readonly isUndefined: boolean;
  readonly tags: readonly FunctionRole[];

  readonly code: LazyBody;

  private readonly generation: number;
  private readonly lacksBody: boolean;
  private knownUnseen: Unseen | undefined;
  private knownName: string | undefined;

  constructor(
    private readonly lowerer: Lowerer,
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
    this.dependency = isDependency((definition ?? entity).scope);
    this.tags = rolesOf(entity);
    this.lacksBody = (entity.declaration ?? entity.undeclaredAt) !== undefined && !definition && !blank;
    this.isUndefined = this.lacksBody && (!entity.scope.library || this.tags.includes("unseen"));
    this.intrinsic =
      this.lacksBody && !this.isUndefined && !entity.owner && isIntrinsic(entity.name) ? entity.name : undefined;
    const isInstance = !this.library && (entity.primary ?? entity.owner?.template) !== undefined;
    this.generation = (lowerer.lowering?.generation ?? 0) + Number(isInstance);
    this.code = new LazyBody(lowerer, this, this.generation);
  }

  get name(): string {
    return (this.knownName ??= qualifiedName(this.entity) + argumentList(this.entity.templateArgs));
  }

  get simpleName(): string {
    return this.entity.name;
  }

  get owner(): RecordType | undefined {
    return this.entity.hasThis ? this.lowerer.types.record(this.entity.owner!) : undefined;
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
    if (this.lacksBody) this.knownUnseen ??= this.code.identity.run(() => tentatively(() => this.describeUnseen()));
    return this.knownUnseen;
  }

  private describeUnseen(): Unseen {
    const { entity } = this;
    const { parameters } = signatureOf(entity);
    const returns = returnTypeOf(entity);
    const ofUser =
      entity.declaration?.definedAs === "pure"
        ? "pure virtual in an object that was made up"
        : "declared but defined nowhere";
    const lack = entity.scope.library ? "not modelled" : ofUser;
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
      blank: this.lowerer.add(entity, this.variant, {}),
      givesReference: returns.kind === "reference",
      outputs,
    };
  }

  body(): Body {
    if (!this.library) this.lowerer.used.add(this);
    return this.code.lowered ?? this.code.make(() => this.lower());
  }

  private lower(): Body {
    const { entity, lowerer } = this;
    // The type that it returns may be one that this very body defines.
    if (!this.blank && deducesResult(entity)) Cell.running!.addReader(cellOf(entity));
    try {
      if (this.generation > MAX_GENERATIONS) fail(`templates are nested more than ${MAX_GENERATIONS} deep`);
      const scope = (definitionOf(entity) ?? entity).scope;
      const shape = {
        scope,
        hasThis: entity.hasThis,
        returns: returnTypeOf(entity),
        variadic: signatureOf(entity).variadic,
      };
      const typed = this.blank ? blankBody(entity, this.variant, this.blank.stub) : typeBody(entity, this.variant);
      return lowerFunction(lowerer, this, shape, typed);
    } catch (thrown) {
      return refusal(thrown, placeOfFunction(entity), entity.role === "ordinary" && entity.returns?.kind === "void");
    }
  }
}

/** By a function's qualified name. */
export type Stubs = ReadonlyMap<string, StubResult>;

type MadeFunction = IrFunction & { readonly code: LazyBody };

/** What has been dropped since the program last said so. */
interface Losses {
  readonly bodies: IrFunction;
  readonly functions: IrFunction;
  readonly types: DataType;
  readonly globals: Global;
}
type LossSets = { readonly [Kind in keyof Losses]: Set<Losses[Kind]> };

const noLosses = (): LossSets => ({ bodies: new Set(), functions: new Set(), types: new Set(), globals: new Set() });

const isDependency = ({ source }: Scope): boolean => source?.isDependency ?? false;

export const usersOf = <T extends { readonly scope: Scope }>(declared: readonly T[]): T[] =>
  declared.filter(({ scope }) => !isDependency(scope));

export class Lowerer {
  readonly types: DataTypes = new DataTypes(this);
  readonly tables: VirtualTables = new VirtualTables(this);
  readonly globals: Globals = new Globals(this);
  readonly functions = new Registry<MadeFunction>((fn) => this.noteDropped("functions", fn));
  readonly sites = new Registry<Site>();
  /** Of the body that is being made. */
  lowering: Lowering | undefined;
  /** Grows whenever anything is dropped. */
  revision = 0;
  /** The functions whose bodies have been asked for since the last update. */
  used = new Set<IrFunction>();
  /** Those that a constant may have come from. It outlives an update without being asked for again. */
  readonly evaluated = new WeakSet<IrFunction>();
  private losses = noLosses();
  private readonly found = new Memos<string, IrFunction | undefined>();
  private readonly linked = {
    complete: new Memos<FunctionEntity, SourceFunction>(),
    base: new Memos<FunctionEntity, SourceFunction>(),
  };

  constructor(
    readonly world: World,
    private readonly stubs: Stubs,
  ) {}

  noteDropped<Kind extends keyof Losses>(kind: Kind, item: Losses[Kind]): void {
    this.revision++;
    this.losses[kind].add(item);
  }

  takeLosses(): LossSets {
    const { losses } = this;
    this.losses = noLosses();
    return losses;
  }

  functionOf(declared: FunctionEntity, wanted: Variant = "complete"): IrFunction {
    const entity = canonicalFunction(declared);
    const variant = wanted === "base" && isDynamic(entity.owner!) ? "base" : "complete";
    return this.linked[variant].get(entity, () => {
      const stub =
        this.stubs.size > 0 && (entity.declaration ?? entity.undeclaredAt)
          ? this.stubs.get(qualifiedName(entity))
          : undefined;
      return this.add(entity, variant, stub === undefined ? undefined : { stub });
    });
  }

  add(entity: FunctionEntity, variant: Variant, blank?: { readonly stub?: StubResult }): SourceFunction {
    return this.functions.own((id) => new SourceFunction(this, id, entity, variant, blank));
  }

  /** A function without parameters that the front end writes itself. It lasts as long as the running query. */
  synthesize(name: string, scope: Scope, library: boolean, returns: Type, typeStatement: () => Stmt): IrFunction {
    const shape = { scope, hasThis: false, returns, variadic: false };
    const scalar = resultScalar(returns);
    return this.functions.own((id) => {
      const lower = () => lowerFunction(this, fn, shape, { parameters: [], body: typeStatement() });
      const fn: IrFunction = {
        id,
        name,
        simpleName: name,
        library,
        dependency: isDependency(scope),
        intrinsic: undefined,
        owner: undefined,
        isUndefined: false,
        isConst: false,
        returns: scalar,
        tags: [],
        declaration: undefined,
        body: () => code.lowered ?? code.make(lower),
      };
      const code = new LazyBody(this, fn, this.lowering?.generation ?? 0);
      return Object.assign(fn, { code });
    });
  }

  /** Makes the running query depend on every body that a run of `entry` may have gone through. */
  dependOnRun(entry: IrFunction): void {
    const codeOf = (fn: IrFunction) => this.functions.get(fn.id)?.code;
    const reached = reachedFrom([entry], {
      bodyOf: (fn) => codeOf(fn)?.lowered,
      overridersOf: (method) => this.tables.knownOverriders(method),
    });
    for (const fn of reached) {
      codeOf(fn)?.cell?.read();
      this.evaluated.add(fn);
    }
  }

  findFunction(qualifiedName: string): IrFunction | undefined {
    return this.found.get(qualifiedName, () => this.lookUpFunction(qualifiedName));
  }

  private lookUpFunction(qualifiedName: string): IrFunction | undefined {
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
    const made = this.sites.add((id) => ({ id, ...site }));
    this.lowering?.siteIds.push(made.id);
    return made;
  }
}

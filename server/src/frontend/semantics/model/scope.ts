// Scopes, and the world that holds all translation units of a design as one program.
import type * as ast from "../../syntax/ast";
import type { ClassEntity, ClassTemplate, Defined, Entity, EnumEntity, FunctionEntity, Variable } from "./entities";
import type { Expr } from "./tree";
import { CHAR, type TemplateArg, type Type } from "./types";

/** A parsed file, with what the first unit that includes it can see. */
export interface SourceContext {
  readonly file: ast.ParsedFile;
  readonly unit: ReadonlySet<ast.ParsedFile>;
  /** Counts the declarations at namespace scope, in the order of reading. Without it, order does not matter. */
  readonly position?: number;
}

/** A declaration that completes or specialises an entity declared elsewhere. */
export interface Completion {
  /** Its `template <...>` heads, outermost first. */
  readonly heads: readonly (readonly ast.TemplateParameter[])[];
  readonly node: ast.FunctionDeclaration | ast.VariableDeclaration | ast.ClassDefinition | ast.EnumDefinition;
  readonly name: ast.Name;
  readonly scope: Scope;
}

export interface UsingDirective {
  readonly name: ast.Name;
  readonly scope: Scope;
  /** Null where the namespace is not known. */
  target?: Scope | null;
}

/** The function whose body is being typed. */
export interface FunctionContext {
  readonly entity: FunctionEntity;
  /** Undefined until the first `return` of a function that returns `auto`. */
  returns: Type | undefined;
  readonly returnPattern?: ast.TypeNode | undefined;
  /** What `this` is in a default member initialiser of an aggregate, for which no constructor runs. */
  readonly aggregate?: () => Variable;
  /** What each `return` gives back, where that is a local: it can then be built in the caller's place. */
  readonly returned: (Variable | undefined)[];
}

export class World {
  readonly global: Scope = new Scope(this, undefined);
  /** Qualified definitions, by `Qualifier::name`, with the qualifier's own name for an alias. */
  readonly outOfLine = new Map<string, Completion[]>();
  /** The user's variables of static storage, in the order of their definitions. */
  readonly userGlobals: (Variable | Pick<Completion, "name" | "scope">)[] = [];
  readonly userFunctions: (FunctionEntity | Completion)[] = [];
  readonly userClasses: ClassEntity[] = [];
  readonly userClassTemplates: ClassTemplate[] = [];
  /** Declarations at namespace scope that could not be parsed. */
  readonly damage: ast.Invalid[] = [];
  /** The user's bodies that types or constants elsewhere may have come from, as they were then. */
  readonly shapingBodies = new Map<ast.FunctionDeclaration, ast.FunctionBody>();
  /** The functions and variables with C linkage that are defined, by name. */
  readonly cSymbols = new Map<string, FunctionEntity | Variable>();
  /** The definitions of types without a name at namespace scope, by their place. */
  readonly unnamedTypes = new Map<string, Defined<ast.Node>[]>();
  /** How many declarations have a position. */
  positions = 0;
  /** The year of the latest standard that a unit is compiled for. */
  standard = 2017;
  /** What plain `char` is. */
  char = CHAR;
  /** How many instantiations are under way, one within the other. */
  depth = 0;
  /** By template. */
  readonly instanceCounts = new Map<object, number>();

  constructor(
    /** Runs an expression that folding alone cannot evaluate. */
    readonly evaluate: (expr: Expr) => bigint | number,
  ) {
    this.global.namespaceName = "";
  }
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export class Scope {
  names: Map<string, Entity[]> | undefined;
  directives: UsingDirective[] | undefined;
  /** Specialisations of the templates declared here, by name. */
  specializations: Map<string, Completion[]> | undefined;
  /** The classes and enumerations defined here, by their definitions. */
  definedTypes: Map<ast.Node, ClassEntity | EnumEntity> | undefined;
  /** Where declarations made in this scope go: a file's view of a namespace shares the namespace's names. */
  home: Scope = this;
  /** Set for a namespace. */
  namespaceName: string | undefined;
  /** Set for the members of a class. */
  classEntity: ClassEntity | undefined;
  source: SourceContext | undefined;
  fn: FunctionContext | undefined;
  /** Within an unnamed namespace. */
  internal = false;
  /** Here the name of a pack stands for one element. An inner `...` still means the whole pack. */
  isElementView = false;
  /** Within a template. */
  templated: boolean;

  constructor(
    readonly world: World,
    readonly parent: Scope | undefined,
  ) {
    this.source = parent?.source;
    this.fn = parent?.fn;
    this.templated = parent?.templated ?? false;
  }

  child(): Scope {
    return new Scope(this.world, this);
  }

  /** This scope as seen from another file. */
  seenFrom(source: SourceContext | undefined): Scope {
    const view = this.child();
    view.source = source;
    view.home = this.home;
    return view;
  }

  /** The view for the next declaration of a namespace, which sees nothing that comes after it. */
  advanced(): Scope {
    const { file, unit } = this.source!;
    const view = this.home.seenFrom({ file, unit, position: ++this.world.positions });
    view.internal = this.internal;
    return view;
  }

  /** This scope as it is now, without the locals that are yet to be declared: for code that is typed later. */
  snapshot(): Scope {
    if (!this.fn || !this.parent) return this;
    const copy = this.parent.snapshot().within(this.fn);
    const { source, templated, directives, definedTypes, isElementView } = this;
    Object.assign(copy, { source, templated, directives, definedTypes, isElementView });
    copy.names = this.names && new Map(this.names);
    return copy;
  }

  /** A scope within this one for code that runs in `fn`. */
  within(fn: FunctionContext | undefined): Scope {
    const scope = this.child();
    scope.fn = fn;
    return scope;
  }

  add(entity: Entity, name = entity.name): void {
    append((this.home.names ??= new Map<string, Entity[]>()), name, entity);
  }

  own(name: string): readonly Entity[] {
    return this.home.names?.get(name) ?? [];
  }

  bind(name: string | undefined, arg: TemplateArg, parameter?: ast.TemplateParameter): void {
    this.templated = true;
    if (name) (this.names ??= new Map()).set(name, [{ kind: "binding", name, scope: this, arg, parameter }]);
  }

  get library(): boolean {
    return this.source?.file.library ?? true;
  }

  /** Whether code here could name what `declaring` declares. */
  sees(declaring: Scope): boolean {
    const theirs = declaring.source?.file;
    return !theirs || theirs.library || (!this.library && this.source!.unit.has(theirs) && this.follows(declaring));
  }

  /** Whether one unit has the code of both, in whichever order. */
  sharesUnit({ source }: Scope): boolean {
    return !source || !this.source || this.source.unit.has(source.file) || source.unit.has(this.source.file);
  }

  follows(declaring: Scope): boolean {
    return (declaring.source?.position ?? 0) <= (this.source?.position ?? Infinity);
  }

  get enclosingClass(): ClassEntity | undefined {
    return this.classEntity ?? this.parent?.enclosingClass;
  }

  get enclosingNamespace(): Scope {
    return this.namespaceName === undefined ? this.parent!.enclosingNamespace : this;
  }
}

/** Whether code here is typed for a template's declaration, and not for a body: so that it may be meant to fail. */
export const isInSubstitution = ({ world, templated, fn }: Scope): boolean =>
  world.depth > 0 && templated && !fn?.returns && !fn?.returnPattern;

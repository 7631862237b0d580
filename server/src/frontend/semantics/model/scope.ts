// Scopes, and what each can see of the others.
import { Cell, type Observation } from "../../../base/queries";
import type * as ast from "../../syntax/ast";
import type { ClassEntity, Entity, EnumEntity, FunctionEntity, Variable } from "./entities";
import type { TemplateArg, Type } from "./types";
import type { World } from "./world";

/** A parsed file, with what the first unit that includes it can see. It follows an item from version to version. */
export interface SourceContext {
  readonly file: ast.ParsedFile;
  readonly unit: ReadonlySet<ast.ParsedFile>;
  /** Counts the declarations at namespace scope, in the order of reading. Without it, order does not matter. */
  readonly position?: number;
  readonly isDependency: boolean;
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
  /** The computation that declared it, to which finding its target belongs. */
  readonly owner: Cell;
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

/** The look-ups that queries have made in one namespace. */
export class Watched {
  /** By name, regardless of who can see what. */
  readonly names = new Map<string, Observation>();
  /** By name, from the library, which sees only itself. */
  readonly libraryNames = new Map<string, Observation>();
  /** By the user's item that looked, and by name. */
  readonly usersNames = new WeakMap<SourceContext, Map<string, Observation>>();
  /** By the user's item that looked, or by whether the library did. */
  readonly directives = new Map<SourceContext | boolean, Observation>();
  readonly specializations = new Map<string, Observation>();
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
  /** Of a namespace of the library's: the roles of every function within it. */
  tags: readonly string[] | undefined;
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
  /** What is declared here ceases to exist when this is invalidated. */
  lifetime: Cell;
  private knownWatched: Watched | undefined;

  constructor(
    readonly world: World,
    readonly parent: Scope | undefined,
  ) {
    this.source = parent?.source;
    this.fn = parent?.fn;
    this.templated = parent?.templated ?? false;
    this.lifetime = Cell.running ?? world.forever;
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

  /** The view for `item`, the next declaration of a namespace, which sees nothing that comes after it. */
  advanced(item: ast.Declaration): Scope {
    const { world, home, internal } = this;
    const { file, unit, isDependency } = this.source!;
    const position = ++world.declared.positions;
    return world.identities.scope(item, home, { file, unit, isDependency, position }, internal);
  }

  /** Empties a namespace for the next pass over the declarations. */
  clear(): void {
    this.names = this.directives = this.specializations = this.definedTypes = undefined;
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

  /** Whether the declarations made here go into a namespace. */
  get isAtNamespace(): boolean {
    return this.home.namespaceName !== undefined;
  }

  get watched(): Watched {
    return (this.knownWatched ??= new Watched());
  }

  /** Makes a change to `home`. */
  extend(change: () => void): void {
    if (this.isAtNamespace) this.world.addToNamespaces(change);
    else change();
  }

  add(entity: Entity, name = entity.name): void {
    this.extend(() => append((this.home.names ??= new Map<string, Entity[]>()), name, entity));
  }

  own(name: string): readonly Entity[] {
    if (this.isAtNamespace) this.home.watchName(name);
    return this.home.names?.get(name) ?? [];
  }

  /** Makes the running query depend on what this namespace has under `name`, as far as `from` can see that. */
  watchName(name: string, from?: Scope): void {
    if (!this.world.isWatching) return;
    const isSelective = from && (from.library || this.names?.get(name)?.some(({ scope }) => !scope.library));
    const viewer = isSelective ? from : undefined;
    const watched = this.watchedBy(viewer);
    const known = watched.get(name);
    if (known) known.read();
    else this.world.watch(watched, name, this.askFor(name, viewer?.viewpoint()));
  }

  private watchedBy(viewer: Scope | undefined): Map<string, Observation> {
    const { names, libraryNames, usersNames } = this.watched;
    if (!viewer) return names;
    if (viewer.library) return libraryNames;
    let watched = usersNames.get(viewer.source!);
    if (!watched) usersNames.set(viewer.source!, (watched = new Map<string, Observation>()));
    return watched;
  }

  /** A further declaration of an entity counts as that entity. */
  private askFor(name: string, viewer: Scope | undefined): () => Entity[] {
    return () => {
      const declared = this.names?.get(name) ?? [];
      const visible = viewer ? declared.filter((entity) => viewer.canName(entity)) : declared;
      const meant = visible.map((entity) => (entity.kind === "using" && entity.redeclares) || entity);
      return meant.length > 1 ? [...new Set(meant)] : meant;
    };
  }

  /** Sees of the namespaces what this scope does, without keeping its locals alive. */
  viewpoint(): Scope {
    if (this.library) return this.world.global;
    const { parent } = this;
    return parent && parent.source === this.source ? parent.viewpoint() : this;
  }

  specializationsOf(name: string): readonly Completion[] {
    const question = () => this.specializations?.get(name) ?? [];
    if (this.namespaceName !== undefined) this.world.watch(this.watched.specializations, name, question);
    return question();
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

  /** As `sees`, but any unit may open a namespace again. */
  canName(entity: Entity): boolean {
    if (entity.kind !== "namespace") return this.sees(entity.scope);
    return this.follows(entity.scope) && (!this.library || entity.scope.library);
  }

  /** Whether one unit has the code of both, in whichever order. */
  sharesUnit({ source }: Scope): boolean {
    const own = this.source;
    return !source || !own || this.world.observe(() => own.unit.has(source.file) || source.unit.has(own.file));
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

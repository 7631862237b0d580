// The stable keys of a program. Namespaces, classes and class templates are known by their qualified names, and all
// else at namespace scope by the syntax node that declares it, which outlives edits elsewhere.
import { Cell } from "../../../base/queries";
import { sameItems } from "../../../base/groups";
import type * as ast from "../../syntax/ast";
import { Carried } from "./carried";
import type { Entity } from "./entities";
import type { Completion, Scope, SourceContext } from "./scope";

/** An entity that several declarations may add to, such as a class template. */
export interface Merged<E> {
  readonly fits: (earlier: E) => boolean;
  readonly make: () => E;
  /** Takes back what the declarations of the pass before have added. */
  readonly restart: (entity: E) => void;
  /** Unless this comes out the same once all have been added again, it is another entity. */
  readonly state: (entity: E) => readonly unknown[];
}

interface Unit {
  files: readonly ast.ParsedFile[];
  readonly set: Set<ast.ParsedFile>;
}

function retire(entity: Entity): void {
  entity.cell?.invalidate();
  entity.lifetime?.invalidate();
}

export class Identities {
  private readonly units = new Carried<unknown, Unit>();
  private readonly scopes = new Carried<object, Scope>();
  private readonly entities = new Carried<unknown, Entity>();
  private readonly completions = new Carried<object, Completion>();
  private restarted: { key: unknown; entity: Entity; isSame: () => boolean }[] = [];

  /** One set for all versions of the unit with this main file. */
  unit(files: readonly ast.ParsedFile[]): ReadonlySet<ast.ParsedFile> {
    const unit = this.units.keep(
      files.at(-1)?.path,
      () => true,
      (): Unit => ({ files, set: new Set(files) }),
    );
    if (unit.files !== files) {
      unit.files = files;
      unit.set.clear();
      for (const file of files) unit.set.add(file);
    }
    return unit.set;
  }

  /** The view of `home` for one item of the user's, or for a file or a namespace's block of the library. */
  scope(key: object, home: Scope, source: SourceContext, internal: boolean): Scope {
    const fits = (earlier: Scope): boolean =>
      earlier.home === home && earlier.internal === internal && earlier.source!.isDependency === source.isDependency;
    const scope = this.scopes.keep(key, fits, () => {
      const made = home.seenFrom(source);
      made.internal = internal;
      made.lifetime = new Cell();
      return made;
    });
    // The scopes within it share the context, and so they follow.
    Object.assign(scope.source!, source);
    return scope;
  }

  entity<E extends Entity>(key: object, scope: Scope, make: () => E, fits?: (earlier: E) => boolean): E {
    return this.entities.keep(key, (earlier: E) => earlier.scope === scope && (fits?.(earlier) ?? true), make);
  }

  /** The first of `keys` that this pass has not used yet stands for it. */
  merged<E extends Entity>(keys: readonly unknown[], { fits, make, restart, state }: Merged<E>): E {
    const key = keys.find((each) => !this.entities.has(each));
    let isNew = false;
    const entity = this.entities.keep(key, fits, () => {
      isNew = true;
      return Object.assign(make(), { lifetime: new Cell() });
    });
    if (isNew) return entity;
    const before = state(entity);
    restart(entity);
    this.restarted.push({ key, entity, isSame: () => sameItems(before, state(entity)) });
    return entity;
  }

  completion(made: Completion): Completion {
    return this.completions.keep(
      made.node,
      ({ scope }) => scope === made.scope,
      () => made,
    );
  }

  /** Ends a pass, and all that it has not declared again. False where it has declared an entity that cannot stay. */
  finish(): boolean {
    const changed = this.restarted.filter(({ isSame }) => !isSame());
    this.restarted = [];
    for (const { key, entity } of changed) {
      this.entities.withdraw(key);
      retire(entity);
    }
    this.units.finish();
    this.completions.finish();
    for (const scope of this.scopes.finish()) scope.lifetime.invalidate();
    for (const entity of this.entities.finish()) retire(entity);
    return changed.length === 0;
  }
}

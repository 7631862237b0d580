// What is worked out about an entity on first use is a query. Whoever uses it depends on the entity's cell, and it is
// forgotten when anything that it was worked out from changes.
import { Cell } from "../../../base/queries";
import type { Entity } from "./entities";
import type { TemplateArg } from "./types";

export class EntityCell extends Cell {
  private fields: string[] | undefined = undefined;

  constructor(private entity: Entity | undefined) {
    super();
  }

  /** The field is cleared with this cell. */
  owns(field: string): void {
    if (!this.fields) this.fields = [field];
    else if (!this.fields.includes(field)) this.fields.push(field);
  }

  protected override forget(): void {
    const entity = this.entity as unknown as Record<string, unknown>;
    for (const field of this.fields ?? []) entity[field] = undefined;
    entity.cell = this.entity = this.fields = undefined;
  }
}

/** Invalidated when the entity ceases to exist. */
export const lifetimeOf = (entity: Entity): Cell => entity.lifetime ?? entity.scope.lifetime;

export const cellOf = (entity: Entity): EntityCell => entity.cell ?? newCell(entity);

function newCell(entity: Entity): EntityCell {
  const cell = (entity.cell = new EntityCell(entity));
  lifetimeOf(entity).addReader(cell);
  return cell;
}

/** To be wrapped around an entity wherever one of its remembered fields is read. */
export function used<E extends Entity>(entity: E): E {
  (entity.cell ?? newCell(entity)).read();
  return entity;
}

/** Works out a field, as in `used(entity).field ?? remember(entity, "field", ...)`. `others` are set along the way. */
export function remember<E extends Entity, K extends keyof E & string, V extends E[K]>(
  entity: E,
  field: K,
  compute: () => V,
  ...others: (keyof E & string)[]
): V {
  const cell = cellOf(entity);
  cell.owns(field);
  for (const other of others) cell.owns(other);
  return (entity[field] = cell.run(compute));
}

/** Makes the running computation end with any class, enumeration or template that `arg` is made of. */
export function dependOnParts(arg: TemplateArg): void {
  switch (arg.kind) {
    case "class":
    case "enum":
      return lifetimeOf(arg.entity).read();
    case "unknown":
      return arg.lifetime?.read();
    case "template":
      return cellOf(arg.entity).read();
    case "pointer":
    case "reference":
      return dependOnParts(arg.target);
    case "array":
      return dependOnParts(arg.element);
    case "memberPointer":
      return [arg.owner, arg.target].forEach(dependOnParts);
    case "function":
      return [arg.returns, ...arg.parameters].forEach(dependOnParts);
    case "pack":
      return arg.elements.forEach(dependOnParts);
    case "value":
      return dependOnParts(arg.type);
    case "address":
      if (arg.target) cellOf(arg.target).read();
      return dependOnParts(arg.expr.type);
    default:
  }
}

// Which members are virtual, and which function a virtual call ends in.
import { fact, type ClassEntity, type FunctionEntity } from "../model/entities";
import { tentatively } from "../model/errors";
import type { World } from "../model/world";
import { returnTypeOf, sameSignature, signatureOf } from "../names/signatures";
import { allBases, basesOf, bodyOf } from "./class-body";
import { isPolymorphic, layoutOf } from "./layout";
import { destructorOf } from "./special-members";
import { remember, used } from "../model/tracking";

/** The member that `entity` itself declares with the name and parameters of `fn`. */
function declaredLike(entity: ClassEntity, fn: FunctionEntity): FunctionEntity | undefined {
  if (fn.role === "destructor") return destructorOf(entity);
  const body = bodyOf(entity);
  const named =
    fn.role === "conversion"
      ? body.conversions
      : body.members.own(fn.name).filter((member) => member.kind === "function");
  const matches = (other: FunctionEntity): boolean =>
    sameSignature(signatureOf(other), signatureOf(fn)) &&
    (fn.role !== "conversion" || returnTypeOf(other) === returnTypeOf(fn));
  return named.find(
    (other) => other === fn || (other.hasThis && !other.templateParameters && tentatively(() => matches(other))),
  );
}

export function isVirtual(fn: FunctionEntity): boolean {
  if (!fn.owner || !fn.hasThis || fn.role === "constructor" || fn.primary || fn.templateParameters) return false;
  const { owner } = fn;
  const overrides = (base: ClassEntity): boolean =>
    isPolymorphic(base) && declaredLike(base, fn)?.declaration?.virtual === true;
  return (
    used(fn).isVirtual ??
    remember(fn, "isVirtual", () => fn.declaration?.virtual === true || allBases(owner).some(overrides))
  );
}

/** A complete object, or one of the bases within it. */
export interface Subobject {
  readonly entity: ClassEntity;
  readonly offset: number;
  /** Itself, then all its bases. */
  readonly parts: readonly Subobject[];
}

/** Stands for the most derived object as the target of a `dynamic_cast`. */
export const wholeObjectMarker = (world: World): ClassEntity => world.global.own("__dl_whole_object")[0] as ClassEntity;

export const subobjectsOf = (complete: ClassEntity): Subobject =>
  fact(complete, "subobjects", () => {
    const shared = new Map<ClassEntity, Subobject>();
    const build = (entity: ClassEntity, offset: number): Subobject => {
      const parts: Subobject[] = [];
      const self = { entity, offset, parts };
      const bases = basesOf(entity).map((base) => {
        if (!base.virtual) return build(base.entity, offset + layoutOf(entity).bases.get(base.entity)!);
        if (!shared.has(base.entity))
          shared.set(base.entity, build(base.entity, layoutOf(complete).virtualBases.get(base.entity)!));
        return shared.get(base.entity)!;
      });
      parts.push(self, ...new Set(bases.flatMap((base) => base.parts)));
      return self;
    };
    return build(complete, 0);
  });

/** The overrider within `whole` of `fn` as a member of `part`. */
export function finalOverrider(
  whole: Subobject,
  part: Subobject,
  fn: FunctionEntity,
): { fn: FunctionEntity; owner: Subobject } {
  let best = { fn, owner: part };
  for (const owner of whole.parts) {
    if (owner === best.owner || !owner.parts.includes(best.owner)) continue;
    const overrider = declaredLike(owner.entity, fn);
    if (overrider) best = { fn: overrider, owner };
  }
  return best;
}

export const isPure = (fn: FunctionEntity): boolean => fn.declaration?.definedAs === "pure";

export const isAbstract = (entity: ClassEntity): boolean =>
  fact(entity, "abstract", () => {
    if (!isPolymorphic(entity)) return false;
    const whole = subobjectsOf(entity);
    return whole.parts.some((part) =>
      bodyOf(part.entity).methods.some((fn) => isPure(fn) && isPure(finalOverrider(whole, part, fn).fn)),
    );
  });

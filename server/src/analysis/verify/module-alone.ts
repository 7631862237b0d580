// What a test bench could do to a module that stands alone, and the search does not.
import type { OpenModule } from "../../kernel/elaboration/open-module";
import type { Design } from "../../kernel/elaboration/design";
import type { RecordType } from "../../ir/data-type";
import { functionsOfUser, type IrFunction } from "../../ir/ir";
import type { Gap } from "../pairs/model";
import { callsIn, stepsOf } from "../../ir/visitors";
import { hasTag } from "../../ir/layout";
import type { TypeNode } from "../../frontend/syntax/ast";
import { canAssert, isDestructor, isEndCallback } from "./unfollowed";

const NAME_TYPES = ["sc_module_name", "char", "string", "string_view"];

function isName(type: TypeNode): boolean {
  if (type.kind === "pointer" || type.kind === "reference" || type.kind === "const") return isName(type.inner);
  return NAME_TYPES.includes(
    type.kind === "named" ? type.name.parts.at(-1)!.id : type.kind === "builtin" ? type.name : "",
  );
}

const isConstructor = ({ owner, simpleName }: IrFunction): boolean => simpleName === owner?.simpleName;

/** The constructors that take more than a name: the one that was called, which may be a base's, and the class's others. */
function constructorsWithArguments({ program }: Design, { moduleClass }: OpenModule): IrFunction[] {
  const called = callsIn(moduleClass.construct.body().blocks).flatMap(({ callee }) =>
    callee.kind === "direct" && !callee.target.library ? callee.target : [],
  );
  const own = [...functionsOfUser(program)].filter(({ owner }) => owner === moduleClass.type);
  return [...called, ...own].filter((fn) => {
    const parameters = fn.declaration?.type.parameters ?? [];
    return isConstructor(fn) && parameters.some(({ type }, index) => index > 0 || !isName(type));
  });
}

const isInstance = ({ name, simpleName }: RecordType): boolean => !name.endsWith(simpleName);

/** Whether the module was built with values that nothing in the source gives, so that a failure may be of our making. */
export const isMadeUp = ({ moduleClass }: OpenModule): boolean =>
  isInstance(moduleClass.type) || moduleClass.takesArguments;

/** The member functions that neither elaboration nor a process calls, and that could change or assert something. */
function uncalledMembers(
  { program, machine, simulation }: Design,
  { moduleClass: { type } }: OpenModule,
): IrFunction[] {
  const classes = new Set([type, ...type.bases().map((base) => base.type)]);
  const members = [...functionsOfUser(program)].filter(({ owner }) => owner && classes.has(owner));
  const reached = new Set(simulation.processes.map(({ entry }) => entry));
  for (const fn of reached) {
    for (const { callee } of callsIn(fn.body().blocks)) {
      if (callee.kind === "direct" && !callee.target.library) reached.add(callee.target);
      if (callee.kind !== "virtual") continue;
      for (const member of members) if (callee.method.name.endsWith(`::${member.simpleName}`)) reached.add(member);
    }
  }
  const isKernelsToCall = (fn: IrFunction) =>
    isConstructor(fn) || isDestructor(fn.simpleName) || isEndCallback(fn.simpleName);
  return members.filter(
    (fn) =>
      !reached.has(fn) &&
      !machine.linker.hasRun(fn) &&
      !isKernelsToCall(fn) &&
      (!fn.isConst || canAssert(program, stepsOf(fn))),
  );
}

export function doubtsOfModule(design: Design, open: OpenModule): Gap[] {
  const { type } = open.moduleClass;
  const { exports, ports } = design.simulation.hierarchy;
  const doubt = (what: string, node = type.declaration): Gap => ({ reason: `without a test bench, ${what}`, node });
  const interfaces = hasTag(type, "interface");
  const uncalled = exports.length > 0 ? [] : uncalledMembers(design, open);
  const ofAnyWidth = ports.filter((port) => {
    const hasStandIn = design.simulation.bindings.channelsOf(port).some((channel) => open.portAt(channel) === port);
    return hasStandIn && (port.most !== 1 || port.policy === "zero-or-more");
  });
  return [
    ...(isInstance(type) ? [doubt(`only the instance '${type.name}' of the template is covered`)] : []),
    ...constructorsWithArguments(design, open)
      .slice(0, 1)
      .map(({ declaration }) => doubt(`only one choice of the constructor's arguments is covered`, declaration?.name)),
    ...ofAnyWidth.map(({ name, site }) => doubt(`'${name}' is covered only with exactly one channel`, site?.node)),
    ...exports.map(({ name, site }) => doubt(`nothing calls the module through '${name}'`, site?.node)),
    ...uncalled.map(({ name, declaration }) => doubt(`nothing calls '${name}'`, declaration?.name)),
    ...(interfaces && uncalled.length + exports.length === 0 ? [doubt("nothing calls the module's interface")] : []),
  ];
}

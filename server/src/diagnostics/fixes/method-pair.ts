// Two methods of one module, which a third function can call in order.
import type { IrFunction } from "../../ir/ir";
import { Process } from "../../kernel/model";
import type { TextEdit } from "../rules/finding";
import { calleesOf, reachedFrom } from "./calls";
import type { Goal } from "./candidate";
import { bodiesOf, encloses, pathsIn, standsAlone, type Syntax } from "./tree";
import { blockOf, type UserCode } from "./user-code";

export interface MethodPair {
  /** The two in each instance of the module, in the goal's order. */
  readonly instances: readonly (readonly [Process, Process])[];
  /** The statements that declare each, in the order of the constructor. */
  readonly registrations: readonly [readonly Syntax[], readonly Syntax[]];
  /** The name of the new function that calls both, and the edit that adds it. */
  readonly name: string;
  readonly definition: TextEdit;
  /** For each instance, the process of that function, and the two that it runs. */
  readonly merged: ReadonlyMap<string, readonly string[]>;
}

const setsOwnTrigger = (entry: IrFunction): boolean =>
  [...reachedFrom([entry])].flatMap(calleesOf).some(({ tags }) => tags.includes("sets_trigger"));

/** `SC_METHOD(f);` with the `sensitive` and `dont_initialize` statements that follow it, where nothing lies between. */
function registrationOf(
  { site, entry, sensitivities, dontInitializeSite }: Process,
  code: UserCode,
): Syntax[] | undefined {
  const block = site && blockOf(site.owner);
  if (!block) return undefined;
  const isMacro = (node: Syntax) =>
    node !== block && encloses(node, site.node) && code.reads(node, `SC_METHOD(${entry.simpleName})`);
  const path = [...pathsIn(block, (node) => encloses(node, site.node))].find((each) => isMacro(each.at(-1)!));
  if (!path || !standsAlone(path.at(-1)!)) return undefined;
  const siblings = bodiesOf(path.at(-2)!);
  const [macro, ...later] = siblings.slice(siblings.indexOf(path.at(-1)!));
  const settings = [...sensitivities.map((each) => each.site), ...(dontInitializeSite ? [dontInitializeSite] : [])];
  const holds = (statement: Syntax, setting: (typeof settings)[number]) =>
    setting !== undefined && statement.kind === "expression" && encloses(statement, setting.node);
  const end = later.findIndex((each) => each.kind !== "empty" && !settings.some((setting) => holds(each, setting)));
  const own = end < 0 ? later : later.slice(0, end);
  return settings.every((setting) => own.some((each) => holds(each, setting))) ? [macro!, ...own] : undefined;
}

/** Undefined unless one function of their class declares both, and neither sets its own trigger or has a reset. */
export function methodPairOf({ first, second, design, code }: Goal, prefix = ""): MethodPair | undefined {
  const { processes, hierarchy } = design.simulation;
  const [a, b] = [hierarchy.find(first.name), hierarchy.find(second.name)];
  if (!(a instanceof Process && b instanceof Process) || !a.module || a.module !== b.module) return undefined;
  const isPlain = ({ kind, site, entry, resets }: Process) =>
    kind === "method" &&
    resets.length === 0 &&
    site?.owner === a.site?.owner &&
    entry.owner === site?.owner.owner &&
    !setsOwnTrigger(entry);
  if (!isPlain(a) || !isPlain(b)) return undefined;

  const declaredBy = ({ site }: Process) => processes.filter((each) => each.site?.node === site?.node);
  const [firsts, seconds] = [declaredBy(a), declaredBy(b)];
  if (firsts.length !== seconds.length || firsts.some(({ module }, index) => module !== seconds[index]!.module))
    return undefined;
  const instances = firsts.map((each, index) => [each, seconds[index]!] as const);

  const [earlier, later] = (a.id < b.id ? [a, b] : [b, a]).map((process) => registrationOf(process, code));
  const [one, other] = [a, b].map(({ entry }) => code.memberDeclaration(entry));
  if (!earlier || !later || !one || !other) return undefined;
  const name = code.freshName(`${prefix}${a.entry.simpleName}_then_${b.entry.simpleName}`);
  const lines = [`void ${name}() {`, `\t${a.entry.simpleName}();`, `\t${b.entry.simpleName}();`, "}"];
  return {
    instances,
    registrations: [earlier, later],
    name,
    definition: code.layoutOf(one.file).after(one.start > other.start ? one : other, { lines }, true),
    merged: new Map(instances.map((both) => [`${both[0].module!.name}.${name}`, both.map((each) => each.name)])),
  };
}

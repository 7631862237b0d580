// Calls two methods with one trigger from a single process, in a fixed order. No signal is read or written any later.
import type { IrFunction } from "../ir/ir";
import { Process } from "../kernel/model";
import type { Candidate, Goal } from "./candidate";
import { replace } from "./layout";
import { bodiesOf, encloses, extentOf, pathsIn, standsAlone, type Syntax } from "./tree";
import { blockOf, type UserCode } from "./user-code";
import { callsIn } from "./waits";

/** Two ports are two triggers, even where this design binds them to one signal. */
function triggersOf({ sensitivities }: Process): string {
  const each = sensitivities.map(
    ({ port, events }) => `${port?.address ?? 0}:${events.map(({ address }) => address).join()}`,
  );
  return [...new Set(each)].sort().join(" ");
}

const startAlike = (a: Process, b: Process): boolean =>
  a.initialize === b.initialize && triggersOf(a) === triggersOf(b) && a.resets.length + b.resets.length === 0;

function setsOwnTrigger(fn: IrFunction, seen = new Set<IrFunction>()): boolean {
  if (fn.library) return fn.simpleName === "next_trigger";
  if (seen.has(fn)) return false;
  seen.add(fn);
  return callsIn(fn).some(({ callee }) => callee.kind === "direct" && setsOwnTrigger(callee.target, seen));
}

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

export function* mergeMethods({ first, second, design, code }: Goal): Generator<Candidate> {
  const { processes, hierarchy } = design.simulation;
  const [a, b] = [hierarchy.find(first.name), hierarchy.find(second.name)];
  if (!(a instanceof Process && b instanceof Process) || a.kind !== "method" || b.kind !== "method") return;
  if (!a.module || a.module !== b.module || a.site?.owner !== b.site?.owner) return;
  if ([a, b].some(({ entry }) => entry.owner !== a.site?.owner.owner || setsOwnTrigger(entry))) return;

  const name = code.freshName(`${a.entry.simpleName}_then_${b.entry.simpleName}`);
  const merged = new Map<string, string[]>();
  const declaredBy = ({ site }: Process) => processes.filter((each) => each.site?.node === site?.node);
  const partners = new Map(declaredBy(b).map((each) => [each.module, each]));
  for (const instance of declaredBy(a)) {
    const partner = partners.get(instance.module);
    if (!partner || !startAlike(instance, partner)) return;
    merged.set(`${instance.module!.name}.${name}`, [instance.name, partner.name]);
  }

  const [kept, dropped] = (a.id < b.id ? [a, b] : [b, a]).map((process) => registrationOf(process, code));
  const [one, other] = [a, b].map(({ entry }) => code.memberDeclaration(entry));
  if (!kept || !dropped || !one || !other || partners.size !== merged.size) return;
  const later = one.start > other.start ? one : other;
  const layout = code.layoutOf(later.file);
  const lines = [`void ${name}() {`, `\t${a.entry.simpleName}();`, `\t${b.entry.simpleName}();`, "}"];
  yield {
    title: `Run '${first.label}' first: call '${first.label}' and then '${second.label}' from one method`,
    action: "calling both from one method",
    edits: [
      layout.after(later, { lines }, true),
      replace(extentOf(kept[0]!), `SC_METHOD(${name})`),
      code.layoutAt(dropped[0]!).remove(extentOf(dropped[0]!).start, extentOf(dropped.at(-1)!).end),
    ],
    merged,
  };
}

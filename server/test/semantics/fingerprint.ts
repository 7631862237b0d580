// All that the engines can learn of a program from its user's functions, as text in which no id occurs.
import { printFunction } from "../../src/ir/printer";
import { spanOf } from "../../src/frontend/syntax/ast";

const place = (node) => node && Object.values(spanOf(node)).join(":");

/** One entry for each function, type, global and table that is reached, in the order of reaching them. */
export function fingerprint(program) {
  const numbers = new Map();
  const pending = [];
  const methods = new Set();
  const tables = new Set();
  /** Equal numbers show that two programs share and tell apart the same things. */
  const ref = (thing, describe) => {
    if (!numbers.has(thing)) {
      numbers.set(thing, numbers.size);
      pending.push(() => describe(thing));
    }
    return `${thing.name} #${numbers.get(thing)}`;
  };
  const known = (thing, found) => {
    if (found !== thing) throw new Error(`${thing.name} is in use, and not known by its id`);
  };

  const type = (each) =>
    each &&
    ref(each, ({ id, name, size, kind }) => {
      known(each, program.typeById(id));
      if (kind !== "record") return [name, size, each.scalar, each.enumerators, type(each.element ?? each.target?.())];
      for (const { table } of each.tables()) tables.add(table);
      return [
        [name, size, place(each.declaration), each.typeArguments().map(type)],
        each
          .fields()
          .map((field) => [field.name, field.offset, field.bits, type(field.type), place(field.declaration)]),
        each.bases().map((base) => [type(base.type), base.offset]),
        each.tables().map(({ offset, table }) => [offset, type(table.dynamicType)]),
      ];
    });

  const global = (each) =>
    each.bytes
      ? undefined
      : ref(each, () => [
          each.name,
          type(each.type),
          place(each.declaration),
          each.initializer && fn(each.initializer),
        ]);

  const partsOf = (part, found) => {
    if (typeof part !== "object" || part === null) return found;
    for (const [key, value] of Object.entries(part)) {
      if (!value || typeof value !== "object") continue;
      if (key === "site" || key === "fromSite") {
        known(value, program.siteById(value.id));
        found.push(place(value.node));
      } else if ("first" in value) found.push(place(value));
      else if (key === "global") found.push(global(value));
      else if (key === "method") found.push(methods.add(value) && value.name);
      else if ("body" in value) found.push(fn(value));
      else if ("size" in value && "kind" in value) found.push(type(value));
      else partsOf(value, found);
    }
    return found;
  };

  const fn = (each) =>
    ref(each, () => {
      known(each, program.functionById(each.id));
      const facts = [each.library, each.dependency, each.isUndefined, each.returns, place(each.declaration)];
      if (each.intrinsic) return [each.name, facts];
      return [printFunction(each), facts, type(each.owner), partsOf(each.body(), [])];
    });

  const entries = [
    program.startUp().map(fn),
    ["main", "sc_main"].map((name) => program.findFunction(name)).map((each) => each && fn(each)),
    program.userFunctions().map(fn),
    program.moduleClasses().map((each) => [type(each.type), fn(each.construct), each.takesArguments]),
    program.processHolders().map((each) => [each.name, each.processes, place(each.declaration)]),
    program.damage.map(place),
  ];
  const dispatched = new Map();
  while (pending.length > 0) {
    for (const describe of pending.splice(0)) entries.push(describe());
    if (pending.length > 0) continue;
    for (const table of tables) {
      for (const method of [...methods].slice(dispatched.get(table))) {
        const found = table.dispatch(method);
        if (found) entries.push([method.name, fn(program.functionById(found.target)), found.adjust]);
      }
      dispatched.set(table, methods.size);
    }
  }
  return entries.map((entry) => JSON.stringify(entry, (_, value) => (typeof value === "bigint" ? `${value}` : value)));
}

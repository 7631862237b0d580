// Puts a race that two schedules have shown into words.
import { shownAt } from "../../../analysis/explore/heap-names";
import type { Action } from "../../../analysis/explore/narration";
import type { Race, Side } from "../../../analysis/explore/race";
import { qualifiedName, type Variable, variableAt } from "../../../analysis/explore/variables";
import type { Thing } from "../../../kernel/elaboration/outside-state";
import type { Site } from "../../../ir/ir";
import type { Signal, SimObject } from "../../../kernel/model";
import type { Simulation } from "../../../kernel/simulation";
import { decodeText } from "../../../execution/host";
import { MachineState } from "../../../execution/inspect/state";
import type { Span } from "../../../base/source/span";
import { type Node, spanOf } from "../../../frontend/syntax/ast";
import type { Finding, Order, RaceDetails, Racer, RaceTrace, Related, Step } from "../finding";

/** What fits in a hover, for each process. */
const MOST_STEPS = 8;
const MOST_VARIABLES = 3;
const MOST_CALLS = 4;

const SHARED_ON_PURPOSE =
  "if the software is meant to share this memory, say so here with '// deltalens-ignore race: REASON'";

const quoted = (name: string): string => `'${decodeText(name)}'`;
const userSpan = (node: Node | undefined): Span | undefined => (node && !node.at.library ? spanOf(node) : undefined);
const spanOfAction = ({ site, verb }: Action): Span | undefined =>
  userSpan(verb === "waits for" ? site?.node : site?.subject);
const placeKey = ({ file, start, end }: Span) => `${file}:${start}:${end}`;
const distinct = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
  [...new Map(items.toReversed().map((item) => [keyOf(item), item])).values()].reverse();

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_VARIABLES).map((name) => `'${name}'`);
  if (names.length > shown.length) return `${shown.join(", ")} and ${names.length - shown.length} more`;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)!}`;
}

function racerOf(side: Side, fallback: Span): Racer {
  const { process, kind, entry, declared, from, waitCalls, actions, laterAccesses } = side;
  const definition = userSpan(entry?.declaration?.name) ?? userSpan(declared?.node) ?? fallback;
  const accesses = [
    ...actions.flatMap((action) => spanOfAction(action) ?? []),
    ...laterAccesses.map(({ subject }) => spanOf(subject)),
  ];
  return {
    name: decodeText(process),
    kind,
    code: entry && [entry.owner?.simpleName ?? [], entry.simpleName].flat().join("."),
    definition,
    segment: userSpan(from?.node) ?? definition,
    waitCalls: waitCalls.flatMap(({ node }) => userSpan(node) ?? []),
    accesses: distinct(accesses, placeKey),
  };
}

function relatedOf({ process, actions, laterAccesses }: Side): Related[] {
  const who = quoted(process);
  // Where one place both reads and writes, the write says more.
  const accesses = actions
    .toSorted((a, b) => Number(a.verb === "reads") - Number(b.verb === "reads"))
    .flatMap((action) => {
      const span = spanOfAction(action);
      return span ? { message: `${who} ${verbOf(action)} '${action.variable.name}' here`, span, squiggle: true } : [];
    });
  const later = laterAccesses.map(({ name, subject }) => ({
    message: `${who} also uses '${name}' here`,
    span: spanOf(subject),
    squiggle: true,
  }));
  const main = mainOf(actions);
  const calls = callNotes(process, main?.site, main?.callers ?? []);
  return distinct([...accesses, ...later, ...calls], ({ span }) => placeKey(span));
}

/** One chain, innermost first, shows the way to a process's accesses. Of a long one, the calls from one class into another are enough. */
export function callNotes(process: string, access: Site | undefined, callers: readonly Site[]): Related[] {
  const callees = [access, ...callers];
  return callers
    .filter(({ owner }, index) => callers.length <= MOST_CALLS || owner.owner !== callees[index]?.owner.owner)
    .map(({ node }) => ({ message: `${quoted(process)} gets there through this call`, span: spanOf(node) }));
}

function mainOf(actions: readonly Action[]): Action | undefined {
  const placed = actions.filter(spanOfAction);
  return placed.find(({ verb }) => verb === "writes") ?? placed[0];
}

const verbOf = ({ verb, variable }: Action): string => (variable.arbitrated && verb !== "waits for" ? "uses" : verb);

function stepOf(action: Action, { home }: Race): Step {
  const { verb, value, woken = [] } = action;
  const name = qualifiedName(action.variable, home);
  const wakes = woken.length > 0 ? `, which wakes ${woken.map(decodeText).join(" and ")}` : ", which wakes no process";
  const detail =
    verb === "notifies" && !action.variable.arbitrated
      ? wakes
      : value === undefined
        ? ""
        : verb === "writes"
          ? ` = ${value}`
          : ` (${value})`;
  const writes = verb === "writes" && value !== undefined ? { name, value } : undefined;
  return {
    process: decodeText(action.process),
    text: `${verbOf(action)} ${name}${detail}`,
    span: spanOfAction(action),
    writes,
  };
}

function orderOf(race: Race, index: 0 | 1): Order {
  const stepsOf = ({ process }: Side): Step[] => {
    const actions = race.orders[index].filter((action) => action.process === process);
    // The insides of a container add nothing to what is told of the container itself.
    const told = actions.filter(
      ({ value, variable }) =>
        value !== undefined ||
        !actions.some((other) => other.variable.name === variable.name && other.value !== undefined),
    );
    const steps = distinct(
      told.map((action) => stepOf(action, race)),
      ({ text }) => text,
    );
    return steps.length > 0
      ? steps.slice(0, MOST_STEPS)
      : [
          {
            process: decodeText(process),
            text: `leaves ${race.variables.map(({ name }) => name).join(" and ")} alone`,
          },
        ];
  };
  const others = distinct(
    race.others[index].map((action) => stepOf(action, race)),
    ({ process, text }) => `${process} ${text}`,
  );
  const [first, second] = index === 0 ? race.sides : [race.sides[1], race.sides[0]];
  return {
    first: decodeText(first.process),
    steps: [...stepsOf(first), ...stepsOf(second), ...others.slice(0, MOST_STEPS)],
    after: race.after.map(({ name, values }) => ({ name, value: values[index] })),
  };
}

function signalName({ channel }: Signal, simulation: Simulation, home: SimObject | undefined): string {
  const state = new MachineState(simulation.machine);
  const known = variableAt(simulation, state, channel.address);
  const variable = shownAt(simulation, state, channel.address, known) ?? known;
  return variable ? qualifiedName(variable, home) : decodeText(channel.name);
}

function consequenceOf({ harm, home }: Race, simulation: Simulation): string {
  const { timeScale } = simulation;
  switch (harm.kind) {
    case "signal":
      return `At ${timeScale.format(harm.time)} the signal '${signalName(harm.signal, simulation, home)}' is ${harm.values[0]} in one order and ${harm.values[1]} in the other.`;
    case "trace":
      return `At ${timeScale.format(harm.time)} the traced variable '${harm.name}' has another value in each order.`;
    case "exit":
    case "output": {
      const [first, second] = harm.lines.map((line) => (line === "" ? "nothing" : JSON.stringify(line)));
      const printer = harm.kind === "exit" ? "As it exits, the program" : quoted(harm.process);
      return `${printer} prints ${first!} in one order and ${second!} in the other.`;
    }
    case "ending": {
      const [first, second] = harm.endings.map((ending) => ending ?? "the simulation goes on");
      return `In one order ${first!}; in the other ${second!}.`;
    }
    case "state":
      return `The difference is still there at ${timeScale.format(harm.time)}, in state that is used again.`;
  }
}

function messageOf({ sides, variables, lost, arbitrated, time, before }: Race): string {
  const [first, second] = sides.map(({ process }) => quoted(process));
  const subject = variables.length > 0 ? listed(variables.map(({ name }) => name)) : "shared state";
  if (arbitrated)
    return `${first!} and ${second!} contend for ${subject} at ${time}, and the result depends on who wins.`;
  if (lost)
    return `The immediate notification of ${subject} is lost if ${quoted(lost.notify.process)} runs before ${quoted(lost.wait.process)} at ${time}.`;
  const brief = before.filter(({ value }) => value.length <= 20).slice(0, 2);
  const state = brief.map(({ name, value }) => `${name} is ${value}`).join(" and ");
  return `${first!} and ${second!} race on ${subject}: their order matters at ${time}${state && `, when ${state}`}.`;
}

function hiddenStateOf({ variables }: Race): RaceDetails["hidden"] {
  if (variables.some(({ name }) => name === ("exit()" satisfies Thing))) return "ending";
  return variables.length > 0 && variables.every(({ isQuiet }) => isQuiet) ? "bookkeeping" : undefined;
}

/** The structs that a variable lies in, innermost first. */
const structsAround = ({ name }: Variable): string[] =>
  [...name.matchAll(/\.|->/g)].map(({ index }) => name.slice(0, index)).reverse();

/** More fields of one struct than a message has room for are that struct, as in a copy of it. */
function withStructsWhole(variables: readonly Variable[]): Variable[] {
  const isFull = (struct: string) =>
    variables.filter((each) => structsAround(each).includes(struct)).length > MOST_VARIABLES;
  const wholes = variables.map((each) => ({ ...each, name: structsAround(each).find(isFull) ?? each.name }));
  const outermost = wholes.filter((each) => !wholes.some(({ name }) => structsAround(each).includes(name)));
  return distinct(outermost, ({ name }) => name);
}

/** With addresses in place of bare names, and without what one process makes only to hand it over. */
function asShown(race: Race): Race {
  const lasting = race.variables.filter(({ isNew, shown }) => !isNew && !shown?.isNameless);
  const variables = lasting.length > 0 ? lasting : race.variables;
  const shownOf = (variable: Variable): Variable => ({ ...variable, ...variable.shown });
  const shown = (actions: readonly Action[]): Action[] =>
    actions
      .filter(({ variable }) => variables.some(({ name }) => name === variable.name))
      .map((action) => ({ ...action, variable: shownOf(action.variable) }));
  const [first, second] = race.sides.map((side) => ({ ...side, actions: shown(side.actions) }));
  return {
    ...race,
    variables: withStructsWhole(distinct(variables.map(shownOf), ({ name }) => name)),
    sides: [first!, second!],
    orders: [shown(race.orders[0]), shown(race.orders[1])],
    others: [shown(race.others[0]), shown(race.others[1])],
  };
}

/** Undefined where nothing of it lies in the user's code. */
export function findingOf(race: Race, simulation: Simulation): Finding | undefined {
  const whole = worded(race, simulation);
  if (
    !whole?.race ||
    (race.variables.length <= MOST_VARIABLES && !race.variables.some(({ shown, isNew }) => shown ?? isNew))
  )
    return whole;
  const shown = worded(asShown(race), simulation);
  if (!shown?.race) return whole;
  const file = whole.span.file === shown.span.file ? undefined : whole.span.file;
  const squiggles = whole.related.flatMap(({ span, squiggle }) => (squiggle ? span : []));
  return {
    ...shown,
    race: { ...shown.race, identity: { file, variables: whole.race.variables } },
    declarations: [...(shown.declarations ?? []), ...(whole.declarations ?? []), whole.span, ...squiggles],
  };
}

function worded(race: Race, simulation: Simulation): Finding | undefined {
  const { sides, lost, variables, witness } = race;
  const main = lost?.notify ?? mainOf(sides.flatMap(({ actions }) => actions));
  // Two processes of a dependency, which run none of the user's code, are its own affair.
  const declarations = sides.flatMap(({ entry, declared }) => (entry && userSpan(declared?.node)) ?? []);
  const span = (main && spanOfAction(main)) ?? declarations[0];
  if (!span) return undefined;
  const processes = [racerOf(sides[0], span), racerOf(sides[1], span)] as const;
  const trace: RaceTrace = {
    time: race.time,
    delta: race.delta,
    deltaCount: race.deltaCount,
    before: race.before,
    orders: [orderOf(race, 0), orderOf(race, 1)],
    consequence: consequenceOf(race, simulation),
    inputs: race.inputs,
  };
  const waiter = processes[sides[0].process === lost?.wait.process ? 0 : 1];
  const lostNotification = lost && {
    event: lost.notify.variable.name,
    notify: span,
    wait: spanOfAction(lost.wait) ?? waiter.definition,
  };
  const related = sides.flatMap((side) =>
    relatedOf(side).filter((place) => side.process !== main?.process || placeKey(place.span) !== placeKey(span)),
  );
  if (lostNotification && !spanOfAction(lost.wait))
    related.push({ message: `'${waiter.name}' is sensitive to it`, span: waiter.definition });
  const memory = userSpan(variables.find(({ isMemory }) => isMemory)?.declaration);
  if (memory) related.push({ message: SHARED_ON_PURPOSE, span: memory });
  return {
    rule: race.arbitrated ? "arbitration" : "race",
    message: messageOf(race),
    span,
    related,
    race: {
      processes,
      variables: variables.map(({ name }) => name),
      lostNotification,
      hidden: hiddenStateOf(race),
      exact: false,
      trace,
    },
    witness,
    declarations: variables.flatMap(({ declaration }) => userSpan(declaration) ?? []),
  };
}

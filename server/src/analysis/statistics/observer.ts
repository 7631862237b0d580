// Reads what properties speak of in a running design: expressions, events, and the calls of functions.
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction, Probe } from "../../ir/ir";
import { SimEvent } from "../../kernel/model";
import type { Token } from "../../frontend/preprocess/token";
import type { Routine } from "../../execution/linker";
import { Stop } from "../../execution/processor";
import type { ScalarValue } from "../../ir/scalars";
import { hasTag } from "../../ir/layout";
import { joined, suggestion } from "./names";
import type { Probes } from "./probes";
import { PropertyError, type Observation } from "./property";

/** An expression could not be evaluated in some run. */
export class ObservationFailure extends Error {}

const excerpt = (text: string, tokens: readonly Token[]): string => text.slice(tokens[0]!.start, tokens.at(-1)!.end);

function failOn(message: string, text: string, tokens: readonly Token[]): never {
  throw new PropertyError(message, text, tokens[0]!.start, tokens.at(-1)!.end);
}

/** For one run. Each method takes the text that its tokens come from, and throws `PropertyError`. */
export class Observer {
  /** Those whose notifications it hears. */
  readonly events: SimEvent[] = [];
  /** The expressions whose truth it tests. */
  readonly predicates: IrFunction[] = [];
  private readonly resets: (() => void)[] = [];
  private readonly linkedRoutines = new Set<Routine>();
  private hearsHappenings = true;

  constructor(
    private readonly design: Design,
    private readonly probes: Probes,
  ) {}

  get watchesCalls(): boolean {
    return this.linkedRoutines.size > 0;
  }

  /** For the samples after a run's end, at which nothing happens. */
  withoutHappenings(look: () => void): void {
    this.hearsHappenings = false;
    look();
    this.hearsHappenings = true;
  }

  /** From now on, earlier notifications and calls no longer count. */
  forgetHappenings(): void {
    for (const reset of this.resets) reset();
  }

  truth(text: string, { kind, tokens }: Observation): () => boolean {
    if (kind === "notified") return this.notified(text, tokens);
    if (kind !== "expression") return this.called(text, tokens, kind);
    const probe = this.probes.of(this.design, text, tokens, "truth");
    this.predicates.push(probe.entry);
    const read = this.reader(text, tokens, probe);
    return () => read() !== 0;
  }

  number(text: string, tokens: readonly Token[]): () => number {
    const read = this.reader(text, tokens, this.probes.of(this.design, text, tokens, "number"));
    return () => {
      const value = read();
      if (Number.isFinite(value)) return value;
      throw new ObservationFailure(`'${excerpt(text, tokens)}' is ${value}, and has no mean.`);
    };
  }

  notified(text: string, tokens: readonly Token[]): () => boolean {
    const event = this.event(text, tokens);
    this.events.push(event);
    let seen = event.stamp;
    this.resets.push(() => (seen = event.stamp));
    return () => this.hearsHappenings && event.stamp !== seen;
  }

  private event(text: string, tokens: readonly Token[]): SimEvent {
    const { hierarchy, events } = this.design.simulation;
    const named = hierarchy.find(joined(tokens));
    if (named instanceof SimEvent) return named;
    const probe = this.probes.of(this.design, text, tokens, "address");
    if (hasTag(probe.type, "event")) return events.at(this.reader(text, tokens, probe)());
    return failOn(`expected an sc_event, such as clk.posedge_event(), and not '${probe.type.name}'`, text, tokens);
  }

  private reader(text: string, tokens: readonly Token[], { entry }: Probe): () => number {
    const { machine } = this.design;
    const routine = machine.linker.routine(entry);
    const { processor } = machine;
    return () => {
      try {
        const value = routine.run();
        if (processor.stop === Stop.none) return Number(value);
      } catch {
        // The slow way in gives the failure its wording.
      }
      const outcome = machine.evaluate(entry);
      if (outcome.kind === "returned") return Number(outcome.value);
      const cause =
        "message" in outcome ? outcome.message : "reason" in outcome ? outcome.reason : "it does not return";
      throw new ObservationFailure(`'${excerpt(text, tokens)}' cannot be evaluated: ${cause}.`);
    };
  }

  private called(text: string, tokens: readonly Token[], kind: "entered" | "left"): () => boolean {
    const { program, machine } = this.design;
    const name = joined(tokens);
    const matches = (fn: IrFunction) => fn.name === name || fn.name.endsWith(`::${name}`);
    const targets = program.userFunctions().filter(matches);
    if (targets.length === 0) {
      const names = program.userFunctions().map((fn) => fn.name);
      failOn(`the model defines no function '${name}'${suggestion(name, names)}`, text, tokens);
    }
    let happened = false;
    const note = () => (happened = true);
    const noteReturn = (value: ScalarValue) => (machine.processor.stop === Stop.none && note(), value);
    for (const target of targets) {
      const routine = linked(machine.linker.routine(target), this.linkedRoutines);
      const { run, resume } = routine;
      routine.run = kind === "entered" ? (...args) => (note(), run(...args)) : (...args) => noteReturn(run(...args));
      if (kind === "left") routine.resume = (...args) => noteReturn(resume(...args));
    }
    this.resets.push(() => (happened = false));
    return () => this.hearsHappenings && happened;
  }
}

/** A routine replaces its own entries on their first call, and would drop what is wrapped around them. */
function linked(routine: Routine, done: Set<Routine>): Routine {
  if (done.has(routine)) return routine;
  done.add(routine);
  routine.run = routine.linker.link(routine, "direct") as Routine["run"];
  routine.resume = routine.linker.link(routine, "resumable") as Routine["resume"];
  return routine;
}

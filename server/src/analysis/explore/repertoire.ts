// Finds calls that a module alone accepts, and among them those that bring it to new code. It tries one after another
// in a single run, and takes back each that fails.
import { type Caller, type Entrance, orderCall } from "../../kernel/elaboration/callers";
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction } from "../../ir/ir";
import { constantsIn } from "./constants";
import { type Obstacle, obstacleOf } from "./obstacles";
import { pick, scramble } from "./scramble";
import type { Stepper } from "./stepper";

export interface Call {
  readonly entrance: Entrance;
  readonly action: string;
  readonly values: readonly bigint[];
}

export interface Repertoire {
  /** Each came to code that none before it had. */
  readonly novel: readonly Call[];
  readonly others: readonly Call[];
  /** The numbers of all the code that was reached. */
  readonly constants: readonly bigint[];
  /** Whether a call has waited, so that another can overlap it. */
  readonly overlaps: boolean;
  readonly obstacles: readonly Obstacle[];
}

/** How the module's other inputs are driven meanwhile. */
export interface Background {
  /** In ticks: each input has its turn within it, and so has one call. */
  readonly turn: number;
  /** Has `call` called whenever a call is due. Returns how to stop. */
  install(call: () => void): () => void;
}

/** So many trials in a row without new code end the search, beyond those that go through the constants. */
const PATIENCE = 48;
/** So many failed or refused calls in a row mean that the run is stuck, and must start afresh. */
const MOST_SETBACKS = 8;
/** A call that takes more is taken back. */
const STEPS_OF_A_TRIAL = 50_000;
/** The first registers of most devices, whose code may well compute with the address and name none. */
const FIRST_WORDS = [0n, 4n, 8n, 12n];
const LENGTHS = [4n, 4n, 4n, 4n, 1n, 2n, 8n];
const LONGEST = 64n;
const ALL_ONES = BigInt.asUintN(64, -1n);

/** Small numbers, the code's own, two of its masks together, and all bits at once. */
export function dataFrom(constants: readonly bigint[], draw: number): bigint {
  const known = (salt: number) => pick(constants, draw, salt) ?? 0n;
  const choices = [BigInt(scramble(draw) % 4), 1n, known(1), known(1), known(1) | known(2), known(1) + 1n, ALL_ONES];
  return BigInt.asUintN(64, pick(choices, draw, 3)!);
}

class Trials {
  private readonly entrances: Entrance[];
  private readonly novel: Call[] = [];
  private readonly others = new Map<string, Call>();
  private readonly obstacles: Obstacle[] = [];
  private readonly failing = new Set<Entrance>();
  private overlaps = false;
  private constants: readonly bigint[] = [];
  /** The calls with each constant, which come before those drawn at random. */
  private readonly agenda: Call[] = [];
  private readonly planned = new Set<bigint>();
  private functions = 0;
  private blocks = 0;
  private due: Call | undefined;
  private caller: Caller | undefined;

  constructor(
    private readonly design: Design,
    private readonly stepper: Stepper,
    private readonly background: Background,
    private readonly checkCancelled: () => void,
  ) {
    const entrances = new Set(design.open!.callers.map(({ entrance }) => entrance));
    this.entrances = [...entrances].filter(({ kind, actions }) => kind !== "target" && actions.size > 0);
  }

  run(budget: number): Repertoire {
    const { stepper } = this;
    const { journal } = stepper.machine;
    const limit = stepper.cost + budget;
    const uninstall = this.background.install(() => this.placeCall());
    const start = journal.mark();
    try {
      this.sawNewCode();
      let [fruitless, setbacks] = [0, 0];
      for (let trial = 0; stepper.cost < limit && fruitless < PATIENCE && this.entrances.length > 0; trial++) {
        // Every third is drawn, so that a long list of constants does not use up the budget.
        const call = (trial % 3 === 2 ? undefined : this.agenda.shift()) ?? this.drawn(trial);
        const isAccepted = this.attempt(call);
        const isNovel = this.sawNewCode();
        fruitless = isNovel || this.agenda.length > 0 ? 0 : fruitless + 1;
        if (isAccepted && isNovel) this.novel.push(call);
        else if (isAccepted) this.others.set(`${call.entrance.object.name} ${call.action} ${call.values[0]}`, call);
        setbacks = isAccepted ? 0 : setbacks + 1;
        if (setbacks % MOST_SETBACKS === MOST_SETBACKS - 1) journal.rollback(start);
      }
    } finally {
      journal.rollback(start);
      journal.release(start);
      uninstall();
    }
    const { novel, constants, overlaps } = this;
    const others = [...this.others.values()];
    return {
      novel,
      others,
      constants,
      overlaps,
      obstacles: [...this.obstacles, ...this.refusals([...novel, ...others])],
    };
  }

  private refusals(accepted: readonly Call[]): Obstacle[] {
    const { callers, moduleClass } = this.design.open!;
    const refusing = [...this.failing].filter((entrance) => !accepted.some((call) => call.entrance === entrance));
    return (this.obstacles.length > 0 ? [] : refusing).map((entrance) => ({
      process: callers.find((caller) => caller.entrance === entrance)!.process.name,
      reason: `it is checked alone, and fails at every call that was made up for '${entrance.object.basename}'`,
      node: moduleClass.type.declaration,
    }));
  }

  private placeCall(): void {
    const { due, design } = this;
    if (!due) return;
    this.due = undefined;
    this.caller = design.open!.callers.find(
      (caller) => caller.entrance === due.entrance && orderCall(design.simulation, caller, due.action, due.values),
    );
  }

  /** Says whether the module took the call and went on. */
  private attempt(call: Call): boolean {
    const { simulation, machine } = this.stepper;
    const mark = machine.journal.mark();
    try {
      const caller = this.runCall(call);
      const { failure, name } = caller?.process ?? {};
      if (name && failure?.kind === "unmodelled") this.obstacles.push(...obstacleOf(name, failure));
      if (!simulation.failing && !failure) {
        return caller !== undefined;
      }
      this.failing.add(call.entrance);
      machine.journal.rollback(mark);
      return false;
    } finally {
      machine.journal.release(mark);
    }
  }

  /** Goes on for a turn after the call, so that the module's processes see what it did. */
  private runCall(call: Call): Caller | undefined {
    const { stepper } = this;
    const { simulation } = stepper;
    const limit = stepper.cost + STEPS_OF_A_TRIAL;
    const until = simulation.phases.ticks + 2 * this.background.turn;
    this.caller = undefined;
    this.due = call;
    while (stepper.cost < limit && stepper.advanceUntilTick(until)) {
      this.checkCancelled();
      const process = simulation.next();
      stepper.step(process, STEPS_OF_A_TRIAL);
      if (process.isStandIn)
        this.overlaps ||= [...process.thread.frames()].some(({ routine }) => !routine.target.library);
    }
    return this.caller;
  }

  private sawNewCode(): boolean {
    const coverage = this.stepper.machine.linker.coverage();
    const reached: IrFunction[] = [];
    let blocks = 0;
    for (const [fn, ran] of coverage) {
      const before = blocks;
      for (const flag of ran) if (flag) blocks++;
      if (blocks > before) reached.push(fn);
    }
    if (reached.length > this.functions || this.planned.size === 0) this.plan(reached);
    const isNew = blocks > this.blocks;
    this.functions = reached.length;
    this.blocks = blocks;
    return isNew;
  }

  /** Each constant is tried as the address of a write and of a read, or as the arguments of each method. */
  private plan(reached: readonly IrFunction[]): void {
    const known = [...constantsIn(reached).all, ...constantsIn(this.design.builders).all];
    this.constants = [...new Set(known)].filter((number) => number >= 0n);
    for (const number of [...FIRST_WORDS, ...this.constants]) {
      if (this.planned.has(number)) continue;
      this.planned.add(number);
      for (const entrance of this.entrances) {
        const values = entrance.kind === "initiator" ? [number, LENGTHS[0]!, ALL_ONES] : [number, number, number];
        for (const action of [...entrance.actions.keys()].reverse()) this.agenda.push({ entrance, action, values });
      }
    }
  }

  /** A call at random, or one that was novel with another value. */
  private drawn(trial: number): Call {
    const { constants } = this;
    const entrance = pick(this.entrances, trial, 1)!;
    const values = [2, 3, 4].map((salt) => dataFrom(constants, scramble(trial, salt)));
    const lengths = [...LENGTHS, ...constants.filter((number) => number > 0n && number <= LONGEST).slice(0, 4)];
    const model = trial % 4 === 0 ? undefined : pick(this.novel, trial, 5);
    if ((model?.entrance ?? entrance).kind === "initiator") values[1] = pick(lengths, trial, 6)!;
    if (!model) return { entrance, action: pick([...entrance.actions.keys()], trial, 7)!, values };
    const changed = pick([0, 1, 2, 2], trial, 8)!;
    return { ...model, values: model.values.with(changed, values[changed]!) };
  }
}

/** Starts at the end of elaboration, and returns there. */
export const learnRepertoire = (
  design: Design,
  stepper: Stepper,
  background: Background,
  budget: number,
  checkCancelled: () => void,
): Repertoire => new Trials(design, stepper, background, checkCancelled).run(budget);

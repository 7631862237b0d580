// Makes the sequential model of an elaborated design.
//
// Every call is expanded, and each variable gets the set of values that any statement ever gives it. Those sets say
// where pointers lead and which branches can be taken, so the translation is repeated until none of them grows.
import type { Design } from "../../kernel/elaboration/design";
import type { BoundFunction } from "../../kernel/member-function";
import type { Process } from "../../kernel/model";
import { Halt } from "../../execution/outcome";
import type { Node } from "../../frontend/syntax/ast";
import { updateOf } from "../../kernel/channel-updates";
import { checkRestOfMain } from "./after-start";
import { Evaluator, exactly } from "./evaluator";
import { Context, Inliner } from "./inliner";
import { LibraryCalls } from "./library-calls";
import {
  anyOf,
  assign,
  everyStatement,
  not,
  readsOf,
  when,
  type Expression,
  type Label,
  type Procedure,
  type SequentialModel,
  type Statement,
} from "./model";
import { Scheduler } from "./scheduler";
import { Store } from "./store";
import { tidy } from "./tidying";

export function sequentialise(design: Design): SequentialModel {
  checkRestOfMain(design);
  return new Translation(design).model();
}

class Translation {
  private readonly store: Store;
  private readonly evaluator: Evaluator;
  private readonly scheduler: Scheduler;
  private readonly library: LibraryCalls;
  private readonly inliner: Inliner;
  private readonly roots = new Map<object, Context>();

  constructor(private readonly design: Design) {
    this.store = new Store(design);
    this.evaluator = new Evaluator(design, this.store);
    this.scheduler = new Scheduler(design, (process) => this.inReset(process));
    this.library = new LibraryCalls(design, this.store, this.evaluator, this.scheduler);
    this.inliner = new Inliner(design, this.store, this.evaluator, this.library);
  }

  model(): SequentialModel {
    const { scheduler } = this;
    const { processes } = this.design.simulation;
    const conditions = processes.map((process) => scheduler.isRunnable(process));
    const observed = [
      scheduler.finished.variable,
      ...conditions.flatMap((condition) => readsOf({ op: "when", condition, body: [] })),
    ];
    const procedures = tidy(this.settled(), observed);
    const [updateChannels, notifyDelta, advanceTime, ...bodies] = procedures as [Procedure, Procedure, Procedure];
    const mentioned = [...everyStatement(procedures.flat())].flatMap((each) => [
      ...readsOf(each),
      ...("target" in each ? [each.target.variable] : []),
    ]);
    return {
      variables: [...new Set([...observed, ...mentioned])],
      processes: processes.map(({ name }, index) => ({ name, isRunnable: conditions[index]!, body: bodies[index]! })),
      updateChannels,
      notifyDelta,
      advanceTime,
      finished: scheduler.finished,
      timeUnit: scheduler.timeUnit,
    };
  }

  private settled(): Procedure[] {
    const { store, scheduler } = this;
    for (;;) {
      store.changed = scheduler.changed = false;
      const bodies = this.design.simulation.processes.map((process) => this.process(process));
      const procedures = [this.updates(), scheduler.notifyDelta(), scheduler.advanceTime(), ...bodies];
      if (!this.hasChanged()) store.zeroUnset();
      if (!this.hasChanged()) return procedures;
    }
  }

  private hasChanged(): boolean {
    return this.store.changed || this.scheduler.changed;
  }

  private process(process: Process): Procedure {
    const { scheduler } = this;
    const start: Label = {};
    this.library.process = process;
    this.inliner.onResuming = ({ isGuarded }) => {
      if (isGuarded && process.resets.length > 0)
        this.evaluator.refuse("a reset that unwinds through a handler or a destructor");
      return [scheduler.activate(process), ...when(this.inReset(process), [{ op: "goto", label: start }])];
    };
    return [
      scheduler.activate(process),
      { op: "label", label: start },
      ...this.run(process, process, process.site?.node),
      ...(process.kind === "method" ? scheduler.endMethod(process) : []),
    ];
  }

  private updates(): Procedure {
    this.library.process = undefined;
    const updates = [...this.scheduler.requested].flatMap(([channel, requested]): Statement[] => {
      const next: Label = {};
      return [
        ...when(not(requested), [{ op: "goto", label: next }]),
        assign(requested, 0),
        ...this.run(channel, updateOf(this.design.simulation, channel), channel.site?.node),
        { op: "label", label: next },
      ];
    });
    return [...this.scheduler.forgetFired(), ...updates];
  }

  private run(owner: object, { entry, argument }: BoundFunction, node: Node | undefined): Procedure {
    if (!this.roots.has(owner)) this.roots.set(owner, new Context(this.store, entry, undefined, node));
    try {
      return this.inliner.inline(this.roots.get(owner)!, [exactly("ptr", argument)]).statements;
    } catch (error) {
      if (error instanceof Halt) this.evaluator.refuse(`a global's first value: ${error.message}`);
      throw error;
    }
  }

  private inReset({ resets }: Process): Expression {
    return anyOf(
      resets.flatMap(({ signal, level }) => {
        if (!signal) return [];
        const { expression } = this.evaluator.load(exactly("ptr", signal.current), "bool");
        return [level ? expression : not(expression)];
      }),
    );
  }
}

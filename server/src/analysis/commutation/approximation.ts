// Stands in for a step that cannot be followed, such as one on a container: an unknown function of all that it reads.
import { injective } from "../../execution/symbolic/conditions/cases";
import type { Executor } from "../../execution/symbolic/executor";
import type { SymbolicMemory } from "../../execution/symbolic/memory";
import { bodyOf, callAt, type Frame } from "../../execution/symbolic/frames";
import { FIRST_BLOCK } from "../../execution/symbolic/memory";
import type { State } from "../../execution/symbolic/state";
import type { Obstacle, Request } from "../../execution/symbolic/environment";
import type { Step } from "../../ir/visitors";
import { hasTag, leafAt, type Extent, type MemoryObject } from "../../ir/layout";
import { addNew } from "../../base/sets";
import { isConstant, subterms, type Term } from "../../execution/symbolic/terms/term";
import type { Processes } from "../pairs/processes";
import type { Context } from "../effects/context";
import type { Effect } from "../effects/effect";
import { factsOf } from "../effects/function-facts";
import { isMadeUp } from "../effects/objects";
import { Summary } from "../effects/summaries";
import type { AbstractHeap } from "./abstract-heap";
import { objectsPassedTo } from "./callers-memory";
import type { Callee, CloseLook } from "./close-look";
import { contextsFrom } from "./focus";
import type { Party, Scheduling } from "./scheduling";

/** Following a stream's formatting would only end at an intrinsic. */
const isStreams = ({ target }: Context): boolean =>
  target.library &&
  (target.simpleName === "operator<<" || target.simpleName === "operator>>") &&
  target.returns === "ptr";

const contextsIn = (callees: readonly Callee[] = []): Context[] => callees.flatMap(({ contexts }) => contexts);

export class Approximation {
  /** The names of what was approximated, for telling the user. */
  readonly subjects = new Set<string>();
  private readonly contexts = new Map<Frame, readonly Context[]>();
  private readonly summaries = new Map<Frame, Map<Step, Summary | undefined>>();
  /** What the callers of a function that is run alone have passed to it. Their locals are as good as heap. */
  private readonly passed: ReadonlySet<number>;
  private readonly stepIds = new Map<Step, number>();

  constructor(
    private readonly processes: Processes,
    private readonly parties: readonly Party[],
    private readonly executor: Executor<SymbolicMemory>,
    private readonly scheduling: Scheduling,
    private readonly heap: AbstractHeap,
    private readonly look: CloseLook | undefined,
  ) {
    this.passed = objectsPassedTo(processes, heap, look?.callees.flatMap((callees) => contextsIn(callees)) ?? []);
  }

  /** Whether a step runs none of the user's functions directly. */
  isLibrarys(frame: Frame, step: Step): boolean {
    const callees = this.calleesOf(frame, step);
    const reached = [...contextsFrom(callees)];
    return (
      reached.every(({ target }) => target.library) ||
      callees.every(({ target }) => hasTag(target.owner, "container", "adaptor", "smart_pointer"))
    );
  }

  get isUnused(): boolean {
    return this.stepIds.size === 0;
  }

  isPreferred(frame: Frame, step: Step): boolean {
    return this.contextsOf(frame).some((context) => context.steps.get(step)?.callees.some(isStreams));
  }

  /** What the compiler writes for a class of the user's does not count. */
  runsUsersCode(frame: Frame, step: Step): boolean {
    return [...contextsFrom(this.calleesOf(frame, step))].some(
      ({ target }) => !target.library && target.declaration?.body,
    );
  }

  private calleesOf(frame: Frame, step: Step): Context[] {
    return this.contextsOf(frame).flatMap(({ steps }) => steps.get(step)?.callees ?? []);
  }

  /** Whether a call that frees a block which we do not know, or that may, does nothing else that a program can see. */
  onlyFreesMemory({ target, args, caller, call }: Request): boolean {
    if (target.intrinsic === "__dl_free") return !isConstant(args[0]!);
    if (!target.tags.includes("drops_owner")) return false;
    const tellsWatchers = ({ kind, start }: Effect) => {
      const object = this.processes.analysis.objects.at(start);
      const last = object && leafAt(object, start - object.start).path.at(-1);
      return kind === "write" && last?.kind === "field" && last.owner === target.owner;
    };
    return !this.runsUsersCode(caller, call) && this.summarise(caller, call)?.effects.some(tellsWatchers) === false;
  }

  /** Whether a step changes only locals, and reads only what is still as it was at the start. */
  onlyAsks({ frame, step, state }: Obstacle): boolean {
    const summary = this.summarise(frame, step);
    if (!summary || summary.prints || summary.draws || summary.gaps.size > 0) return false;
    const callees = this.calleesOf(frame, step);
    if (callees.some(({ target }) => target.owner && !target.isConst)) return false;
    const isChanged = ({ start, end }: Extent) =>
      [...state.cells.keys()].some((at) => start <= at && at < end) ||
      state.vagueWrites.some((write) => write.start < end && start < write.end);
    const lasting = summary.effects.filter(({ start }) => !isMadeUp(start));
    return lasting.every((effect) => effect.kind === "read" && !isChanged(effect));
  }

  /** Where a call's arguments can be followed, they stand for the memory that they are read from. */
  private withArguments(obstacle: Obstacle, whole: Summary): Pick<Obstacle, "inputs"> & Pick<Summary, "effects"> {
    const { frame, step, inputs } = obstacle;
    const isPlainCall = step.op === "call" && step.callee.kind === "direct" && !step.callee.target.intrinsic;
    const args = this.look && isPlainCall && whole.gaps.size === 0 && this.executor.argumentsOf(step, obstacle);
    const callees = this.calleesOf(frame, step);
    if (!args || callees.length === 0) return { inputs, effects: whole.effects };
    const summary = new Summary(this.processes.wholeSummaries);
    for (const callee of callees) summary.addContext(callee, undefined, true);
    return { inputs: args, effects: summary.effects };
  }

  apply(obstacle: Obstacle): Term | undefined {
    const { frame, step, state } = obstacle;
    const { memory, diagrams } = this.executor;
    const { scheduling, processes } = this;
    const summary = this.summarise(frame, step);
    if (!summary) return undefined;
    const { inputs, effects } = this.withArguments(obstacle, summary);
    const shared = effects.filter(
      ({ start, end }) =>
        processes.isShared(start) && (isMadeUp(start) || processes.analysis.store.mayChange(start, end - start)),
    );
    const ranges = [...new Map(shared.map((effect) => [`${effect.start} ${effect.end}`, effect])).values()];
    const onOwnHeap = effects.filter(({ start }) => {
      const object = processes.isShared(start) ? undefined : processes.analysis.objects.madeUpAt(start);
      return object && (!object.local || this.passed.has(object.start));
    });
    // Code that we cannot see may keep a state of its own, for all processes.
    const unseen = summary.gaps.size > 0 ? ["unseen"] : [];
    const records = [
      ...unseen,
      ...(summary.draws ? [`draws ${frame.owner}`] : []),
      ...(onOwnHeap.length > 0 ? [`heap ${frame.owner}`] : []),
    ];
    const read = [
      ...inputs,
      ...ranges.map(({ start, end }) => memory.contents(state, start, end)),
      ...records.map((record) => scheduling.fact(state, record, 64)),
    ];
    const blocks = this.heap.noteEffects(effects);
    read.push(...blocks.map(({ block }) => memory.contents(state, block.start, block.start + block.size)));
    const locals = this.reachableLocals(read, state);
    if (!this.stepIds.has(step)) this.stepIds.set(step, this.stepIds.size);
    const cause = diagrams.table.opaque(injective(`step ${frame.id} ${this.stepIds.get(step)!}`), 64, [
      ...read,
      ...locals.values(),
    ]);

    const writes = effects.filter(({ kind }) => kind === "write");
    for (const [start, end] of new Map(
      shared.filter(({ kind }) => kind === "write").map(({ start, end }) => [`${start} ${end}`, [start, end] as const]),
    ).values()) {
      memory.havoc(state, start, end, cause);
    }
    for (const { block, isWritten } of blocks)
      if (isWritten) memory.havoc(state, block.start, block.start + block.size, cause);
    const written = new Set(writes.flatMap(({ start }) => processes.analysis.objects.madeUpAt(start) ?? []));
    for (const object of locals.keys()) {
      const addresses = this.staticAddresses(object);
      const isWritten = [...written].some(({ start, local }) => (addresses ? addresses.includes(start) : !local));
      if (isWritten) memory.havoc(state, object.start, object.start + object.size, cause);
    }
    const changed = [
      ...unseen,
      ...(summary.prints || summary.ends ? [`output ${frame.owner}`] : []),
      ...(summary.draws ? [`draws ${frame.owner}`] : []),
      ...(onOwnHeap.some(({ kind }) => kind === "write") ? [`heap ${frame.owner}`] : []),
    ];
    for (const record of changed)
      scheduling.extend(state, record, [summary.prints ? cause : diagrams.table.opaque("effect", 64, [cause])]);
    for (const { site } of shared) if (site?.name) this.subjects.add(site.name);
    return cause;
  }

  /** The executor's own locals and blocks that some terms point to, each with its contents. */
  reachableLocals(roots: readonly Term[], state: State): Map<MemoryObject, Term> {
    const { memory } = this.executor;
    const found = new Map<MemoryObject, Term>();
    const starts = new Set<number>();
    for (let pending = roots; pending.length > 0;) {
      const pointers = subterms(pending).filter(
        (term) => isConstant(term) && term.width === 64 && term.value >= FIRST_BLOCK,
      );
      pending = pointers.flatMap(({ value }) => {
        const object = memory.objectAt(Number(value)) ?? memory.objectAt(Number(value) - 1);
        if (!object || !addNew(starts, object.start)) return [];
        found.set(object, memory.contents(state, object.start, object.start + object.size));
        return found.get(object)!;
      });
    }
    return found;
  }

  /** Undefined where the step involves the scheduler, or code that we cannot see. */
  summarise(frame: Frame, step: Step): Summary | undefined {
    const known = this.summaries.get(frame) ?? new Map<Step, Summary | undefined>();
    this.summaries.set(frame, known);
    if (!known.has(step)) known.set(step, this.summaryOf(frame, step));
    return known.get(step);
  }

  private summaryOf(frame: Frame, step: Step): Summary | undefined {
    const contexts = this.contextsOf(frame).filter(({ steps }) => steps.has(step));
    const summary = new Summary(this.processes.wholeSummaries);
    for (const context of contexts) summary.addStep(context, step, undefined);
    const escapes = contexts.some((context) => {
      const facts = context.steps.get(step)!;
      return (
        facts.wait !== undefined ||
        !facts.returns ||
        facts.callees.some(({ waits, throws }) => waits || (throws && facts.unwinds && factsOf(context.body).catches))
      );
    });
    const isPlain =
      summary.effects.every(({ kind }) => kind === "read" || kind === "write") &&
      [...summary.deferred.keys()].every(({ target }) => target.library);
    const gaps = [...summary.gaps.values()].filter(({ unseen }) => !unseen || !this.look);
    const others = gaps.length + summary.spawns.size + summary.triggers.length;
    return contexts.length === 0 || escapes || !isPlain || others > 0 || summary.schedules ? undefined : summary;
  }

  /** Where the static pass has a local of the executor's; undefined for a block of the heap. */
  staticAddresses(object: MemoryObject): number[] | undefined {
    const frame = this.executor.frames.frameAt(object.start);
    const slot = frame && bodyOf(frame).slots.find(({ offset }) => frame.base + offset === object.start);
    return slot && this.contextsOf(frame).map((context) => this.processes.analysis.evaluation.slot(context, slot));
  }

  /** What one side's run starts in. */
  rootsOf(side: number): Context[] {
    const callees = this.look?.callees[side];
    return callees ? contextsIn(callees) : [this.parties[side]!.process.entry];
  }

  contextsOf(frame: Frame): readonly Context[] {
    let contexts = this.contexts.get(frame);
    if (contexts) return contexts;
    const { caller, owner, target } = frame;
    const callees = caller
      ? this.contextsOf(caller.frame).flatMap(({ steps }) => steps.get(callAt(caller))?.callees ?? [])
      : this.rootsOf(this.parties.findIndex((party) => party.owner === owner));
    this.contexts.set(frame, (contexts = [...new Set(callees.filter((callee) => callee.target === target))]));
    return contexts;
  }
}

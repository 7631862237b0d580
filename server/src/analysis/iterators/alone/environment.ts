// The environment in which the symbolic executor follows one path through a function, whose callers are unknown.
import type { Global, IrFunction, Program, Terminator } from "../../../ir/ir";
import type { Environment, Obstacle, Path as Locals, Reply, Request } from "../../../execution/symbolic/environment";
import { Diagrams, TooComplex, TRUE } from "../../../execution/symbolic/conditions/diagram";
import { Executor } from "../../../execution/symbolic/executor";
import { bodyOf, type Frame, stackOf } from "../../../execution/symbolic/frames";
import { widthOf } from "../../../execution/symbolic/scalars";
import { State } from "../../../execution/symbolic/state";
import type { Term } from "../../../execution/symbolic/terms/term";
import type { Statement } from "../../../frontend/syntax/ast";
import { Accesses } from "./accesses";
import type { CallGraph } from "./call-graph";
import { callContainer, FOLLOWED_MEMBERS } from "./container-calls";
import { familyOf } from "./containers";
import { isUsers, isWaiting } from "./facts";
import { Handles, type Observer } from "./handles";
import { callAlgorithm, callIterator, STEPPING } from "./iterator-calls";
import { isConstructor, LibraryCall, type PathState } from "./library-call";
import { isIterator, PathMemory } from "./memory";
import { type Path, PATH_ENDS } from "./path";

/** The functions of `std` that only pass iterators and values on. */
const FOLLOWED_FUNCTIONS = new Set(
  "forward addressof as_const begin end cbegin cend size empty swap get tie make_pair make_unique min max next prev advance".split(
    " ",
  ),
);
/** The library's functions that change nothing on which the use of a container could depend. */
const HARMLESS = new Set(
  "__dl_free printf fprintf puts report name sc_time_stamp sc_time notify strlen strcmp".split(" "),
);

const DEEPEST_CALL = 8;
/** Three turns of a loop show what its first, a middle and its last turn do. */
const MOST_DECISIONS_AT_A_BRANCH = 4;
/** After so many turns of a loop with a known bound, its counters become unknown so that the path can leave it. */
const MOST_TURNS = 24;

/** One path has a single guard, so the executor's own limits on loops never apply. */
const LIMITS = { steps: 1_500, turns: Infinity, blockingTurn: 1 };

/** In place of a result: the executor is to run the function itself. */
const ENTER = "enter";
type Result = Term | undefined | typeof ENTER;

export class PathEnvironment implements Environment, PathState {
  readonly program: Program;
  readonly memory: PathMemory;
  readonly handles: Handles;
  private readonly accesses: Accesses;

  constructor(
    readonly path: Path,
    private readonly root: IrFunction,
    private readonly callGraph: CallGraph,
    observer: Observer,
  ) {
    this.program = callGraph.program;
    // What a caller has done to a container shows when the caller is checked.
    const isCalled = callGraph.isCalled(root);
    this.memory = new PathMemory(path, (type, isParameter) =>
      isParameter ? isCalled && callGraph.isReserved(type, true) : callGraph.isReserved(type, isCalled),
    );
    this.handles = new Handles(path, this.memory, observer);
    this.accesses = new Accesses(this);
  }

  /** Returns the number of instructions that it has followed. */
  run(): number {
    const { root, path, memory } = this;
    const { registers, parameterCount } = root.body();
    const args = registers.slice(0, parameterCount).map(({ type, name }, index) => {
      if (type !== "ptr") return this.callGraph.isCalled(root) ? path.vague(widthOf(type)) : path.input(widthOf(type));
      // A pointer, unlike a reference, may be null or the same as another.
      if (name) return path.vague(64);
      const address = memory.allocate(false);
      if (index > 0 || !root.owner) memory.passed.add(address);
      return address;
    });
    const executor = new Executor(this, new Diagrams(path.table, Infinity), LIMITS, () => this.accesses);
    try {
      executor.start(executor.frames.root(root.name, root), args, new State(TRUE));
    } catch (thrown) {
      if (thrown !== PATH_ENDS && !(thrown instanceof TooComplex)) throw thrown;
    }
    return executor.steps;
  }

  addressOf(global: Global): number {
    return Number(this.memory.addressOf(global).value);
  }

  decide(condition: Term, place: object | Terminator): boolean {
    const { path } = this;
    if (!("op" in place) || place.op !== "branch") return path.decide(condition, place);
    const before = path.decisions.length;
    const outcome = path.decide(condition, place, (place.site?.statement as Statement | undefined)?.kind === "if");
    const counts = this.accesses.countsAt(place);
    counts.decisions += path.decisions.length - before;
    if (counts.decisions > MOST_DECISIONS_AT_A_BRANCH) throw PATH_ENDS;
    return outcome;
  }

  reaches(terminator: Terminator, locals: Locals): void {
    if (terminator.op === "return") return;
    const visits = ++this.accesses.countsAt(terminator).visits;
    if (terminator.op === "unreachable" || visits > 2 * MOST_TURNS) throw PATH_ENDS;
    if (visits === MOST_TURNS && terminator.op === "branch") this.blurCounters(locals);
  }

  /** A function is left where it has a statement that we could not model, and its caller goes on. */
  approximate(obstacle: Obstacle): Term | undefined {
    const { frame, step } = obstacle;
    this.accesses.returnTo(frame);
    if (step.op === "unmodelled") this.blurCounters(obstacle);
    else if (step.op === "call") this.memory.blurAll();
    return step.op === "unmodelled" && !step.skippable ? undefined : this.path.vague(64);
  }

  call(request: Request): Reply | undefined {
    const { target, call, args } = request;
    this.path.arriveAt(call.site);
    const result = isUsers(target)
      ? this.callUser(request)
      : this.callLibrary(new LibraryCall(target, call, args, this.handles), request);
    return result === ENTER ? undefined : { kind: "return", value: this.received(request, result) };
  }

  /** What is called through an interface, such as `b_transport` or a FIFO's `read`, may well wait. */
  callUnknown(request: Omit<Request, "target">): Term | undefined {
    const { call, args } = request;
    this.path.arriveAt(call.site);
    if (call.callee.kind === "virtual") this.handles.follow(args[0]!);
    this.passOver(args, true);
    return this.received(request, undefined);
  }

  private callUser({ target, call, args, caller }: Request): Result {
    const { callGraph } = this;
    if (mayEnter(target, caller)) {
      // The branches of a function that leaves containers alone would only multiply the paths.
      const [entry, ...others] = target.body().blocks;
      const isStraight = others.length === 0 && entry!.instructions.every(({ op }) => op !== "unmodelled");
      if (callGraph.usesContainers(target) || isStraight) return ENTER;
    }
    if (target.owner) this.handles.follow(args[0]!);
    if (!callGraph.mayReturn(call)) throw PATH_ENDS;
    return this.passOver(args, callGraph.mayWait(target));
  }

  private callLibrary(modelled: LibraryCall, { call, args }: Request): Result {
    const { target, name } = modelled;
    const { owner } = target;
    if (!this.callGraph.mayReturn(call)) throw PATH_ENDS;
    if (target.intrinsic === "__dl_allocate") return this.memory.allocate(true);
    if (HARMLESS.has(name) || target.simpleName === "operator<<") return undefined;
    if (isIterator(owner)) return callIterator(this, modelled);
    if (familyOf(owner)) {
      // A map, unlike its base, has no code of its own but for a few members.
      const isOwnCode = target.declaration && !(isConstructor(target) && owner!.bases().length > 0);
      if (FOLLOWED_MEMBERS.has(name) || (!isOwnCode && !modelled.list)) return ENTER;
      return callContainer(this, modelled);
    }
    if (target.library) {
      const isAlgorithm = !owner && isIterator(modelled.args[0]?.type);
      const isFollowed = owner
        ? owner.tags.includes("wrapper") || owner.tags.includes("adaptor")
        : FOLLOWED_FUNCTIONS.has(name) || (name === "move" && args.length === 1);
      if (isFollowed && !(isAlgorithm && STEPPING.has(name))) return ENTER;
      if (isAlgorithm) return callAlgorithm(this, modelled);
    }
    return this.passOver(args, isWaiting(target));
  }

  private passOver(args: readonly Term[], mayWait: boolean): undefined {
    if (mayWait) this.path.waits++;
    this.memory.blur(args);
  }

  /** The result for the call's register, which is vague where no model gave one. */
  private received({ call, caller }: Omit<Request, "target">, result: Term | undefined): Term | undefined {
    if (call.result === undefined) return undefined;
    const width = widthOf(bodyOf(caller).registers[call.result]!.type);
    return result?.width === width ? result : this.path.vague(width);
  }

  /** A pointer keeps its target, where it has one. */
  private blurCounters({ frame, registers }: Locals): void {
    for (const [index, { type }] of bodyOf(frame).registers.entries())
      if (type !== "ptr" || !registers[index]) registers[index] = this.path.vague(widthOf(type));
    this.memory.blurAll();
  }
}

function mayEnter(target: IrFunction, caller: Frame): boolean {
  const running = [caller, ...stackOf(caller.caller).map(({ frame }) => frame)];
  return running.length < DEEPEST_CALL && running.every((frame) => frame.target !== target);
}

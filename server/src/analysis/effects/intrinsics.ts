// What the static pass takes the library's intrinsics, and its reports, to do.
import type { Call, IrFunction } from "../../ir/ir";
import { FACTS, PROCESS_FACTS, STEADY_FACTS } from "../../kernel/protocol";
import { entryOf, has, type IntrinsicName, isLocal, isOfKind, type OfKind, uses, writes } from "../../model/intrinsics";
import { reportKind } from "../../execution/symbolic/library-types";
import type { TypeNode } from "../../frontend/syntax/ast";
import type { Analysis } from "./analysis";
import { isMadeUp } from "./objects";
import type { Context } from "./context";
import { LOST_POINTER, type Here } from "./evaluation";
import { functionOf, mayWriteThrough } from "./function-facts";
import { ANY, exactOf, NOTHING, type Abstract } from "./values";

export interface CallOutcome {
  readonly result: Abstract;
  readonly returns: boolean;
  readonly throws: boolean;
}

const HOST_THREAD =
  "it starts a thread of the host, which is run in one fixed order. If your locks make that order immaterial, silence this note";
const returning = (result: Abstract = NOTHING): CallOutcome => ({ result, returns: true, throws: false });
const THROWS: CallOutcome = { result: NOTHING, returns: false, throws: true };
const ENDS: CallOutcome = { result: NOTHING, returns: false, throws: false };

/** These write through their further arguments. */
const SCANS = new Set<IntrinsicName>(["sscanf", "vsscanf", "fscanf", "vfscanf"]);
const METHOD_KIND = 1;
/** For one allocation in one process. Further callers share an object, or each would multiply the code that it reaches. */
const MOST_OBJECTS_OF_A_PLACE = 3;

export class Intrinsics {
  /** Whether some process may suspend, kill or reset another. */
  controlsProcesses = false;
  /** Whether the user's own code may free a block that elaboration allocated. */
  deletesElaborated = false;
  /** Cells that hold every exception that is thrown, and every process that is spawned. */
  private readonly thrown: number;
  readonly spawned: number;
  private readonly catalogues = new Map<string, Abstract>();
  private readonly allocators = new Map<string, readonly Context[]>();

  constructor(private readonly analysis: Analysis) {
    this.thrown = analysis.objects.make("exceptions", undefined, true).start;
    this.spawned = analysis.objects.make("processes", undefined, true).start;
  }

  /** Undefined for a function that is to be followed. */
  call(target: IrFunction, args: readonly Abstract[], call: Call, here: Here): CallOutcome | undefined {
    if (target.isUndefined) return this.unseen(target, args, call, here);
    if (!target.library) return undefined;
    const name = target.intrinsic;
    if (target.tags.includes("starts")) return returning();
    if (name === undefined) return target.tags.length > 0 ? this.report(target, args, call, here) : undefined;
    return this.intrinsic(name, target, args, call, here);
  }

  private intrinsic(
    name: IntrinsicName,
    target: IrFunction,
    args: readonly Abstract[],
    call: Call,
    here: Here,
  ): CallOutcome {
    const { evaluation, objects, lattice } = this.analysis;
    const { facts } = here;
    const { control, onEvent } = entryOf(name);
    facts.isGlobal ||= !isLocal(name) && !asksSteadyFact(name, args);
    if (control === "fails" || control === "exits") {
      facts.ends = true;
      return ENDS;
    }
    facts.prints ||= writes(name, "output");
    facts.draws ||= uses(name, "random", "files");
    facts.schedules ||= writes(name, "processes", "run");
    if (onEvent) evaluation.touch(onEvent, args[0]!, 1, call, here);
    if (has(name, "givesText", true)) return returning(lattice.join(objects.text, 0));
    if (isOfKind(name, "wait", "update", "object", "process")) return this.scheduling(name, args, call, here);
    if (isOfKind(name, "exception")) return this.exception(name, args, here);
    if (
      isOfKind(name, "event", "time", "port", "simulation", "report", "tracking", "fast path") &&
      name !== "__dl_format_time"
    )
      return this.opaque(target);
    if (isOfKind(name, "host thread")) {
      if (name === "__dl_host_start") facts.gap = { reason: HOST_THREAD, node: undefined };
      return this.opaque(target);
    }
    name satisfies
      | OfKind<"math" | "bytes" | "format" | "heap" | "ending" | "print" | "file" | "random" | "environment">
      | "__dl_format_time";
    return this.language(name, args, call, here) ?? this.byPrototype(target, args, call, here);
  }

  /** Of a call whose pointers only name things. */
  private opaque({ returns }: IrFunction): CallOutcome {
    const { lattice, objects } = this.analysis;
    return returning(returns === "ptr" ? lattice.join(objects.text, 0) : ANY);
  }

  /** Code that we cannot see is taken to touch only what its arguments point to. */
  private unseen(target: IrFunction, args: readonly Abstract[], call: Call, here: Here): CallOutcome {
    const { evaluation } = this.analysis;
    args.forEach((arg, i) => {
      if (call.args[i]!.type !== "ptr") return;
      evaluation.touch("read", arg, undefined, call, here);
      if (mayWriteThrough(target, call, i)) evaluation.touch("write", arg, undefined, call, here);
    });
    const reason = target.unseen?.reason ?? `'${target.name}' is declared but defined nowhere`;
    here.facts.gap = { reason, node: undefined, unseen: target };
    return returning(target.returns === "ptr" ? this.allocate(call, here.context, 0, true) : ANY);
  }

  private report(target: IrFunction, args: readonly Abstract[], call: Call, here: Here): CallOutcome | undefined {
    const [first] = args;
    const kind = reportKind(target.tags, call.args[0]?.type !== "ptr" && typeof first === "number" ? first : undefined);
    if (!kind) return undefined;
    here.facts.ends ||= kind !== "message";
    if (kind === "assertion") return ENDS;
    const byUser = !here.context.target.library;
    // A handler of the user's is code that the process reaches.
    if (this.analysis.design.hasReportHandler && (byUser || here.context.target.tags.includes("report")))
      return undefined;
    if (byUser) {
      here.facts.prints = true;
      args.forEach(
        (arg, i) => call.args[i]!.type === "ptr" && this.analysis.evaluation.touch("read", arg, undefined, call, here),
      );
    }
    return { result: NOTHING, returns: true, throws: kind === "error" && byUser };
  }

  private scheduling(
    name: OfKind<"wait" | "update" | "object" | "process">,
    args: readonly Abstract[],
    call: Call,
    here: Here,
  ): CallOutcome {
    const { analysis } = this;
    const { evaluation, store, objects, lattice } = analysis;
    const { facts, context } = here;
    const [first = NOTHING] = args;
    switch (name) {
      case "__dl_wait_static":
      case "__dl_wait_time":
      case "__dl_wait_event":
        facts.wait = { isStatic: name === "__dl_wait_static", isTimed: name === "__dl_wait_time", suspends: true };
        return returning();
      case "__dl_wait_list":
      case "__dl_next_trigger":
        evaluation.touch("wait", store.loadPointer(objects.indexed(first, 8, undefined), context), 1, call, here);
        facts.wait = { isStatic: false, isTimed: args[3] !== 0, suspends: name === "__dl_wait_list" };
        return returning();
      case "__dl_request_update":
        for (const channel of exactOf(first)) this.update(channel, here);
        return returning();
      case "__dl_control_process":
        this.controlsProcesses = true;
        evaluation.touch("write", first, 1, call, here);
        return returning();
      case "__dl_create_process":
        store.storePointer(this.spawned, first);
        for (const body of exactOf(store.loadPointer(args[4]!, context))) {
          const { target: entry, adjust } = functionOf(analysis.design.program, body);
          if (entry)
            facts.spawns.push({
              object: first,
              isMethod: args[1] === METHOD_KIND,
              body: analysis.enter(entry, [objects.moved(args[3]!, adjust)], context),
            });
        }
        return returning();
      case "__dl_current_process":
        return returning(lattice.join(this.catalogue("processes"), store.loadPointer(this.spawned, context)));
      case "__dl_parent":
      case "__dl_current_scope":
        return returning(this.catalogue("parents"));
      case "__dl_static_event":
        return returning(this.catalogue("events"));
      case "__dl_reset_source":
        return returning(ANY);
      case "__dl_child":
      case "__dl_find":
        return returning(this.catalogue(args[1] === 1 ? "events" : "objects"));
      case "__dl_next_update":
      case "__dl_module_name":
        return returning(lattice.join(objects.text, 0));
      default:
        // What these do lies in the kernel, and goes with an access that is seen.
        name satisfies OfKind<"object" | "process"> | "__dl_note_writer" | "__dl_signal_changed";
        return returning(ANY);
    }
  }

  private catalogue(which: "processes" | "parents" | "events" | "objects"): Abstract {
    let all = this.catalogues.get(which);
    if (all === undefined)
      this.catalogues.set(which, (all = this.analysis.lattice.of([0, ...this.analysis.design.addresses(which)])));
    return all;
  }

  /** A signal of plain numbers only copies them, which is known already. */
  private update(channel: number, here: Here): void {
    const { analysis } = this;
    const { design } = analysis;
    if (design.isPlainSignal(channel)) return;
    const method = design.updateMethod;
    for (const { address, table } of analysis.evaluation.dynamicObjects(channel, here)) {
      const found = method && table.dispatch(method);
      const target = found && design.program.functionById(found.target);
      if (target)
        here.facts.deferred.push(analysis.enter(target, [analysis.objects.moved(address, found.adjust)], here.context));
    }
  }

  private exception(name: OfKind<"exception">, [first = NOTHING]: readonly Abstract[], { context }: Here): CallOutcome {
    const { store, objects, lattice, design } = this.analysis;
    switch (name) {
      case "__dl_throw":
        store.storePointer(this.thrown, first);
        return THROWS;
      case "__dl_rethrow":
      case "__dl_throw_kept":
      case "__dl_resume":
        return THROWS;
      case "__dl_catch": {
        const wanted = typeof first === "number" && first !== 0 ? design.program.typeById(first) : undefined;
        const caught = lattice.addressesOf(store.loadPointer(this.thrown, context)).flatMap((address) => {
          const type = objects.at(address)?.type;
          if (!wanted || type === wanted || type?.kind !== "record") return [address];
          return type.bases().flatMap((base) => (base.type === wanted ? [address + base.offset] : []));
        });
        // The text stands for an exception of the kernel's, into which we do not look.
        return returning(lattice.of([0, objects.text, ...caught]));
      }
      case "__dl_keep_exception":
        return returning(lattice.join(objects.text, 0));
      case "__dl_end_catch":
      case "__dl_uncaught_exceptions":
        return returning(ANY);
    }
  }

  /** Undefined where the prototype says all. */
  private language(name: IntrinsicName, args: readonly Abstract[], call: Call, here: Here): CallOutcome | undefined {
    const { evaluation, store, objects, lattice } = this.analysis;
    const [a = NOTHING, b = NOTHING, c = NOTHING] = args;
    const length = typeof c === "number" ? c : undefined;
    switch (name) {
      case "__dl_allocate":
        return returning(this.allocate(call, here.context, typeof b === "number" ? b : 0, c !== 1));
      case "malloc":
        return returning(this.allocate(call, here.context, 0, true));
      case "__dl_free":
        this.noteFree(a, here.context);
        return returning();
      case "__dl_at_exit":
        return returning();
      case "__dl_allocated_count":
      case "__dl_assume":
      case "__dl_made_up":
        return returning(ANY);
      case "__dl_type_info_storage":
      case "__dl_mangled_name":
      case "__dl_first_environment":
        return returning(lattice.join(objects.text, 0));
      case "memcpy":
      case "memmove":
        if (length === 0) return returning(a);
        evaluation.touch("read", b, length, call, here);
        evaluation.touch("write", a, length, call, here);
        if (!store.copyPointers(a, b, length, here.context)) here.facts.gap = LOST_POINTER;
        return returning(a);
      case "memset":
        evaluation.touch("write", a, length, call, here);
        for (const address of exactOf(a)) store.clearPointers(address, length ?? objects.bytesFrom(address));
        return returning(a);
      case "__dl_unsupported": {
        const literal = call.args[0]?.op === "global" ? call.args[0].global.bytes : undefined;
        here.facts.refusal = literal
          ? new TextDecoder().decode(literal.subarray(0, -1))
          : "a feature that the library model lacks";
        return returning();
      }
      default:
        return undefined;
    }
  }

  /** It is no access of which a race is made, but whoever else uses the block depends on it. */
  private noteFree(pointer: Abstract, { target, creator }: Context): void {
    const { evaluation, objects } = this.analysis;
    for (const start of exactOf(pointer).filter((address) => !isMadeUp(address) && objects.at(address))) {
      evaluation.accesses.push({ kind: "write", start, end: start + 1, site: undefined });
      this.deletesElaborated ||= !target.library || creator?.target.library === false;
    }
  }

  private allocate(call: Call, context: Context, typeId: number, repeats: boolean): number {
    const type = typeId === 0 ? undefined : this.analysis.design.program.typeById(typeId);
    if (this.analysis.precision.mergesClasses && type?.kind === "record" && type.tables().length > 0)
      return this.analysis.objects.make(`new ${typeId} ${+repeats}`, type, repeats).start;
    const block = context.body.blocks.findIndex(({ instructions }) => instructions.includes(call));
    const place = `new ${context.target.id} ${block} ${context.body.blocks[block]!.instructions.indexOf(call)} ${typeId} ${+repeats} ${context.root.id}`;
    const callers = this.allocators.get(place) ?? [];
    if (callers.length < MOST_OBJECTS_OF_A_PLACE && !callers.includes(context))
      this.allocators.set(place, [...callers, context]);
    return this.analysis.objects.make(`${place} ${this.allocators.get(place)!.indexOf(context)}`, type, repeats).start;
  }

  /** A C function reads through its pointers, and writes through those that are not to `const`. */
  private byPrototype(target: IrFunction, args: readonly Abstract[], call: Call, here: Here): CallOutcome {
    const { evaluation, store, objects, lattice } = this.analysis;
    const parameters = target.declaration?.type.parameters ?? [];
    const reached: Abstract[] = [0];
    args.forEach((arg, i) => {
      if (call.args[i]!.type !== "ptr") return;
      const type = parameters[i]?.type;
      if (type && isFile(type)) return;
      const isList = !type || (type.kind === "named" && type.name.parts.at(-1)!.id.endsWith("va_list"));
      const pointer = isList ? store.loadPointer(objects.indexed(arg, 8, undefined), here.context) : arg;
      const isOutput = isList ? SCANS.has(target.intrinsic!) : type.kind === "pointer" && type.inner.kind !== "const";
      evaluation.touch("read", pointer, undefined, call, here);
      if (isOutput) evaluation.touch("write", pointer, undefined, call, here);
      if (!isList && reached.length === 1) reached.push(objects.indexed(arg, 1, undefined));
      else if (!isList && isOutput && type.kind === "pointer" && type.inner.kind === "pointer")
        store.storePointer(arg, reached[1]!);
    });
    if (target.returns !== "ptr") return returning(ANY);
    return returning(lattice.joinAll([...reached, this.allocate(call, here.context, 0, true)]));
  }
}

function asksSteadyFact(name: IntrinsicName, [first, second]: readonly Abstract[]): boolean {
  if (name === "__dl_process_fact") return typeof second === "number" && PROCESS_FACTS[second] !== "terminated";
  return name === "__dl_simulation_fact" && typeof first === "number" && STEADY_FACTS.includes(FACTS[first]!);
}

function isFile(type: TypeNode): boolean {
  return type.kind === "pointer" && type.inner.kind === "named" && type.inner.name.parts.at(-1)!.id === "FILE";
}

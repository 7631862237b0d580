// Gathers all that a step does through the calls that it makes, and lays the library's part at the user's call.
import type { Site } from "../../ir/ir";
import type { Step } from "../../symbolic/flow";
import type { Effect, Gap } from "../model";
import type { Context, Spawn, StepFacts, Wait } from "./context";

/** The summaries of whole calls, each made once. */
export class Summaries {
  /** Undefined while it is being made. */
  private readonly known = new Map<number, Summary | undefined>();

  /** Effects that do not `matter` are dropped at once: most are on locals. */
  constructor(readonly matters: (effect: Effect) => boolean) {}

  /** Undefined within a recursion that is still being summarised. */
  of(context: Context, isCertain: boolean): Summary | undefined {
    const key = 2 * context.id + Number(isCertain || !context.target.library);
    if (this.known.has(key)) return this.known.get(key);
    this.known.set(key, undefined);
    const summary = new Summary(this);
    summary.addSteps(context, undefined, isCertain);
    if (context.target.tags.includes("quiet")) summary.dropAccesses();
    this.known.set(key, summary);
    return summary;
  }
}

export class Summary {
  readonly effects = new Map<string, Effect>();
  readonly gaps = new Map<string, Gap>();
  readonly spawns = new Map<Context, Spawn & { readonly site: Site | undefined }>();
  readonly deferred = new Map<Context, Site | undefined>();
  /** The calls of `next_trigger`. */
  readonly triggers: Wait[] = [];
  /** Undefined stands for the call that leads here. */
  readonly waits = new Set<Site | undefined>();
  prints = false;
  ends = false;
  draws = false;
  schedules = false;
  private readonly visited = new Set<string>();

  constructor(private readonly summaries: Summaries) {}

  /** A step and everything that it calls. */
  addStep(context: Context, step: Step, inherited: Site | undefined, isCertain = true): void {
    const facts = context.steps.get(step);
    if (!facts) return;
    const site = this.addOwn(step, facts, inherited, isCertain);
    for (const callee of facts.callees) this.addContext(callee, site, isCertain || !context.target.library);
  }

  /** What a step does itself. Returns the site at which its callees' effects belong. */
  addOwn(step: Step, facts: StepFacts, inherited: Site | undefined, isCertain: boolean): Site | undefined {
    const site = ("site" in step ? step.site : undefined) ?? inherited;
    for (const effect of facts.effects) if (this.summaries.matters(effect)) this.addEffect(effect, site);
    if (facts.gap) this.addGap(facts.gap, site);
    else if (isCertain && facts.refusal !== undefined) this.addGap({ reason: facts.refusal, node: undefined }, site);
    for (const spawn of facts.spawns) this.spawns.set(spawn.body, { ...spawn, site });
    for (const update of facts.deferred) this.deferred.set(update, site);
    if (facts.wait?.suspends) this.waits.add(site);
    else if (facts.wait) this.triggers.push(facts.wait);
    this.addFlags(facts);
    return site;
  }

  /** `isCertain` where no undecided branch of the library's lies between the user's code and this call. */
  addContext(context: Context, site: Site | undefined, isCertain: boolean): void {
    const key = `${context.id} ${site?.id ?? 0} ${+isCertain}`;
    if (this.visited.has(key)) return;
    this.visited.add(key);
    const whole = this.summaries.of(context, isCertain);
    if (!whole) return this.addSteps(context, site, isCertain);
    for (const [name, effect] of whole.effects) {
      if (effect.site || !site) this.effects.set(name, effect);
      else this.addEffect(effect, site);
    }
    for (const gap of whole.gaps.values()) this.addGap(gap, site);
    for (const [body, spawn] of whole.spawns) this.spawns.set(body, { ...spawn, site: spawn.site ?? site });
    for (const [update, at] of whole.deferred) this.deferred.set(update, at ?? site);
    this.triggers.push(...whole.triggers.filter((trigger) => !this.triggers.includes(trigger)));
    for (const at of whole.waits) this.waits.add(at ?? site);
    this.addFlags(whole);
  }

  addSteps(context: Context, site: Site | undefined, isCertain: boolean): void {
    const { library } = context.target;
    const certain = library && isCertain ? certainSteps(context) : undefined;
    for (const step of context.steps.keys()) this.addStep(context, step, site, !library || certain?.has(step) === true);
  }

  /** What bookkeeping calls is bookkeeping too. */
  dropAccesses(): void {
    for (const [name, { kind }] of this.effects) if (kind === "read" || kind === "write") this.effects.delete(name);
  }

  private addEffect(effect: Effect, site: Site | undefined): void {
    const at = effect.site ?? site;
    const key = `${effect.kind} ${effect.start} ${effect.end} ${effect.comb?.stride ?? 0} ${at?.id ?? 0}`;
    if (!this.effects.has(key)) this.effects.set(key, at === effect.site ? effect : { ...effect, site: at });
  }

  private addGap({ reason, node }: Gap, site: Site | undefined): void {
    const at = node ?? site?.node;
    this.gaps.set(`${node ? 0 : (site?.id ?? 0)} ${at?.first ?? 0} ${reason}`, { reason, node: at });
  }

  private addFlags({ prints, ends, draws, schedules }: Summary | StepFacts): void {
    this.prints ||= prints;
    this.ends ||= ends;
    this.draws ||= draws;
    this.schedules ||= schedules;
  }
}

/** The steps that every call of a context comes to. */
function certainSteps({ body, successors }: Context): Set<Step> {
  const blocks = new Set([0]);
  for (const block of blocks) if (successors[block]?.length === 1) blocks.add(successors[block][0]!);
  return new Set([...blocks].flatMap((block) => body.blocks[block]!.instructions));
}

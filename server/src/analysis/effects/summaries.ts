// Gathers all that a step does through the calls that it makes, and lays the library's part at the user's call.
import type { Site } from "../../ir/ir";
import type { Step } from "../../ir/visitors";
import { addNew } from "../../base/sets";
import { haveOneShape, type Effect, type Gap } from "./effect";
import { ADDRESS_WORK, type Budget } from "./budget";
import type { Context, Spawn, StepFacts, Touch, Wait } from "./context";

/** Effects that differ only in their sites have the same `shape`. */
type Interned = Effect & { readonly shape: number };

/** What one access does that matters, at one site. Summaries merge these, which are far fewer than the effects. */
interface Bundle {
  readonly shapes: readonly Interned[];
  readonly site: Site | undefined;
  /** Its like at each site. */
  readonly placed: Map<Site, Bundle>;
}

/** A summary that has so many effects takes in only new shapes, and no further sites of those that it has. */
const MOST_WITH_EVERY_SITE = 500;

/** The summaries of whole calls, each made once. */
export class Summaries {
  /** Undefined while it is being made. */
  private readonly known = new Map<number, Summary | undefined>();
  /** By their starts. */
  private readonly shapes = new Map<number, Interned[]>();
  /** By shape. */
  private readonly placed: (Map<Site, Interned> | undefined)[] = [];
  private readonly bundles = new Map<Touch["extents"], Bundle>();

  /** Effects that do not `matter` are dropped at once: most are on locals. */
  constructor(
    readonly budget: Budget,
    private readonly matters: (effect: Effect) => boolean,
  ) {}

  /** Without a site. */
  bundleOf(extents: Touch["extents"]): Bundle {
    let bundle = this.bundles.get(extents);
    if (!bundle) {
      const shapes = extents.filter(this.matters).map((effect) => this.interned(effect));
      this.bundles.set(extents, (bundle = { shapes, site: undefined, placed: new Map() }));
    }
    return bundle;
  }

  /** Each once. */
  effectsOf(bundles: Iterable<Bundle>): Effect[] {
    const effects = new Set<Effect>();
    const isPresent = new Uint8Array(this.placed.length);
    const done = new Set<Bundle["shapes"]>();
    for (const { shapes, site } of bundles) {
      if (!addNew(done, shapes) && effects.size >= MOST_WITH_EVERY_SITE) continue;
      this.budget.spend(shapes.length * ADDRESS_WORK);
      for (const effect of shapes) {
        if (!isPresent[effect.shape] || effects.size < MOST_WITH_EVERY_SITE) effects.add(this.at(effect, site));
        isPresent[effect.shape] = 1;
      }
    }
    return [...effects];
  }

  private interned(effect: Effect): Interned {
    const { kind, start, end, comb } = effect;
    let here = this.shapes.get(start);
    if (!here) this.shapes.set(start, (here = []));
    let shape = here.find((each) => haveOneShape(each, effect));
    if (!shape)
      here.push((shape = { kind, start, end, comb, site: undefined, shape: this.placed.push(undefined) - 1 }));
    return shape;
  }

  private at(unplaced: Interned, site: Site | undefined): Interned {
    if (!site) return unplaced;
    const { kind, start, end, comb, shape } = unplaced;
    const bySite = (this.placed[shape] ??= new Map<Site, Interned>());
    let effect = bySite.get(site);
    if (!effect) bySite.set(site, (effect = { kind, start, end, comb, site, shape }));
    return effect;
  }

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
  isGlobal = false;
  private readonly bundles = new Set<Bundle>();
  private knownEffects: readonly Effect[] | undefined;
  private readonly visited = new Set<string>();

  constructor(private readonly summaries: Summaries) {}

  /** To be asked once it is complete. */
  get effects(): readonly Effect[] {
    return (this.knownEffects ??= this.summaries.effectsOf(this.bundles));
  }

  /** A step and everything that it calls. */
  addStep(context: Context, step: Step, inherited: Site | undefined, isCertain = true): void {
    const facts = context.steps.get(step);
    if (!facts) return;
    const site = this.addOwn(step, facts, inherited, isCertain);
    for (const callee of facts.callees) this.addContext(callee, site, isCertain || !context.target.library);
  }

  /** What a step does itself. Returns the site at which its callees' effects belong. */
  addOwn(step: Step, facts: StepFacts, inherited: Site | undefined, isCertain: boolean): Site | undefined {
    this.summaries.budget.spend(ADDRESS_WORK);
    const site = ("site" in step ? step.site : undefined) ?? inherited;
    for (const touch of facts.touches) this.addBundle(this.summaries.bundleOf(touch.extents), touch.site ?? site);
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
    this.summaries.budget.spend(1 + whole.bundles.size * ADDRESS_WORK);
    for (const bundle of whole.bundles) this.addBundle(bundle, site);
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
    for (const bundle of this.bundles)
      if (["read", "write"].includes(bundle.shapes[0]!.kind)) this.bundles.delete(bundle);
  }

  private addBundle(bundle: Bundle, site: Site | undefined): void {
    const { shapes, placed } = bundle;
    if (shapes.length === 0) return;
    if (bundle.site || !site) return void this.bundles.add(bundle);
    if (!placed.has(site)) placed.set(site, { shapes, site, placed });
    this.bundles.add(placed.get(site)!);
  }

  private addGap(gap: Gap, site: Site | undefined): void {
    const { reason, node } = gap;
    const at = node ?? site?.node;
    this.gaps.set(`${node ? 0 : (site?.id ?? 0)} ${at?.first ?? 0} ${reason}`, { ...gap, node: at });
  }

  private addFlags({ prints, ends, draws, schedules, isGlobal }: Summary | StepFacts): void {
    this.prints ||= prints;
    this.ends ||= ends;
    this.draws ||= draws;
    this.schedules ||= schedules;
    this.isGlobal ||= isGlobal;
  }
}

/** The steps that every call of a context comes to. */
function certainSteps({ body, successors }: Context): Set<Step> {
  const blocks = new Set([0]);
  for (const block of blocks) if (successors[block]?.length === 1) blocks.add(successors[block][0]!);
  return new Set([...blocks].flatMap((block) => body.blocks[block]!.instructions));
}

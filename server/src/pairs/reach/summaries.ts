// Gathers all that a step does through the calls that it makes, and lays the library's part at the user's call.
import type { Site } from "../../ir/ir";
import type { Step } from "../../symbolic/flow";
import type { Effect, Gap } from "../model";
import type { Context, Spawn, StepFacts, Wait } from "./context";

export class Summary {
  readonly effects = new Map<string, Effect>();
  readonly gaps = new Map<string, Gap>();
  readonly spawns = new Map<Context, Spawn & { readonly site: Site | undefined }>();
  readonly deferred = new Map<Context, Site | undefined>();
  /** The calls of `next_trigger`. */
  readonly triggers: Wait[] = [];
  readonly waits = new Set<Site>();
  prints = false;
  ends = false;
  draws = false;
  schedules = false;
  /** What bookkeeping calls is bookkeeping too. */
  private isQuiet = false;
  private readonly visited = new Set<string>();

  /** A step and everything that it calls. */
  addStep(context: Context, step: Step, inherited: Site | undefined, isCertain = true): void {
    const facts = context.steps.get(step);
    if (!facts) return;
    const site = this.addOwn(context, step, facts, inherited, isCertain);
    for (const callee of facts.callees) this.addContext(callee, site, isCertain || !context.target.library);
  }

  /** What a step does itself. Returns the site at which its callees' effects belong. */
  addOwn(
    context: Context,
    step: Step,
    facts: StepFacts,
    inherited: Site | undefined,
    isCertain: boolean,
  ): Site | undefined {
    const site = ("site" in step ? step.site : undefined) ?? inherited;
    for (const effect of facts.effects) {
      if (this.isQuiet && (effect.kind === "read" || effect.kind === "write")) continue;
      const at = effect.site ?? site;
      const key = `${effect.kind} ${effect.start} ${effect.end} ${effect.comb?.stride ?? 0} ${at?.id ?? 0}`;
      if (!this.effects.has(key)) this.effects.set(key, at === effect.site ? effect : { ...effect, site: at });
    }
    const reason = facts.gap?.reason ?? (isCertain ? facts.refusal : undefined);
    if (reason !== undefined) {
      const node = facts.gap?.node ?? site?.node;
      this.gaps.set(`${context.target.library ? (site?.id ?? 0) : context.target.id} ${node?.first ?? 0} ${reason}`, {
        reason,
        node,
      });
    }
    for (const spawn of facts.spawns) this.spawns.set(spawn.body, { ...spawn, site });
    for (const update of facts.deferred) this.deferred.set(update, site);
    if (facts.wait?.suspends === false) this.triggers.push(facts.wait);
    else if (facts.wait && site) this.waits.add(site);
    this.prints ||= facts.prints;
    this.ends ||= facts.ends;
    this.draws ||= facts.draws;
    this.schedules ||= facts.schedules;
    return site;
  }

  /** `isCertain` where no undecided branch of the library's lies between the user's code and this call. */
  addContext(context: Context, site: Site | undefined, isCertain: boolean): void {
    const { library } = context.target;
    const { isQuiet } = this;
    const key = library ? `${context.id} ${+isQuiet} ${site?.id ?? 0} ${+isCertain}` : `${context.id} ${+isQuiet}`;
    if (this.visited.has(key)) return;
    this.visited.add(key);
    const certain = library && isCertain ? certainSteps(context) : undefined;
    this.isQuiet ||= context.target.tags.includes("quiet");
    for (const step of context.steps.keys()) this.addStep(context, step, site, !library || certain?.has(step) === true);
    this.isQuiet = isQuiet;
  }
}

/** The steps that every call of a context comes to. */
function certainSteps({ body, successors }: Context): Set<Step> {
  const blocks = new Set([0]);
  for (const block of blocks) if (successors[block]?.length === 1) blocks.add(successors[block][0]!);
  return new Set([...blocks].flatMap((block) => body.blocks[block]!.instructions));
}

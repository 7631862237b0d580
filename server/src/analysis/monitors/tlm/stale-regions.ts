// Notices an initiator's accesses to a DMI region that has been invalidated, and its writes to one that is read-only.
import { textOf } from "../../../frontend/syntax/ast";
import { membersOf } from "../../../ir/layout";
import type { Site } from "../../../ir/ir";
import type { Process, SimObject } from "../../../kernel/model";
import { phrasesIn } from "../../iterators/syntax-around";
import type { AccessWatch } from "../access-watch";
import type { AddressRange } from "../breach";
import type { RunRecord } from "../run-record";
import { type Grant, hostRangeOf, overlap, wayOf } from "./grants";
import type { Link } from "./links";
import type { OpenCall } from "./open-call";

interface StaleRegion {
  readonly grant: Grant;
  /** The host's bytes, from `first` to `last`. */
  readonly first: number;
  readonly last: number;
  /** Undefined for a region that is in force, and read-only. */
  readonly invalidation: OpenCall | undefined;
  readonly holder: SimObject | undefined;
  /** The life of the block of the heap in which it lay, if any. */
  readonly block: object | undefined;
}

/** Each costs a comparison at every access of its initiator's. */
const MOST_REGIONS = 8;

const isWithin = (object: SimObject | undefined, module: SimObject | undefined): boolean =>
  object !== undefined && (object === module || isWithin(object.parent, module));

const innermost = (grant: Grant): Grant => (grant.inner ? innermost(grant.inner) : grant);

export class StaleRegions {
  regions: readonly StaleRegion[] = [];

  constructor(
    private readonly record: RunRecord,
    private readonly watch: AccessWatch,
    private readonly links: () => Iterable<Link>,
    /** Whether the running thread is in a call through a socket, where targets do as they please. */
    private readonly isInCall: () => boolean,
  ) {}

  protect(grant: Grant): void {
    this.suspect(grant, grant, undefined);
  }

  suspect(grant: Grant, range: AddressRange, invalidation: OpenCall | undefined): void {
    const { machine, simulation, state } = this.record;
    const { start, end } = hostRangeOf(grant, range);
    const block = state.blockAt(grant.pointer)?.allocation;
    const region = {
      grant,
      first: Number(start),
      last: Number(end),
      invalidation,
      holder: grant.link.initiator,
      block,
    };
    machine.journal.set(this, "regions", [
      ...this.regions.filter((each) => each.grant !== grant).slice(1 - MOST_REGIONS),
      region,
    ]);
    if (simulation.current) this.activating(simulation.current);
  }

  /** The initiator has asked again. */
  renew(grant: Grant): void {
    const host = hostRangeOf(grant);
    const isRenewed = (region: StaleRegion) =>
      (region.invalidation !== undefined || grant.isWritable) &&
      region.grant.link === grant.link &&
      overlap(host, { start: BigInt(region.first), end: BigInt(region.last) });
    if (this.regions.some(isRenewed)) this.drop(isRenewed);
  }

  activating(process: Process): void {
    if (this.regions.some((region) => holds(process, region))) this.watch.start(this.onAccess);
  }

  private readonly onAccess = (address: number, size: number, siteId: number, writes: boolean): void => {
    for (const region of this.regions)
      if (address <= region.last && address + size > region.first && (writes || region.invalidation))
        this.judge(region, address, siteId);
  };

  private judge(region: StaleRegion, address: number, siteId: number): void {
    const { machine, simulation, state } = this.record;
    const { grant, invalidation } = region;
    const process = simulation.current;
    const site = machine.program.siteById(siteId) ?? machine.site;
    if (!process || !site || !holds(process, region) || this.isInCall()) return;
    const block = state.blockAt(address)?.allocation;
    if (block && block !== region.block) return this.drop((each) => each === region);
    const host = { start: BigInt(address), end: BigInt(address) };
    const isGranted = (each: Grant) =>
      each.isOutermost &&
      (each.isWritable || invalidation !== undefined) &&
      each.link.initiator === region.holder &&
      overlap(hostRangeOf(each), host);
    if (
      [...this.links()].some(({ grants }) => grants.some(isGranted)) ||
      [site, ...machine.callSites()].some((each) => goesToTargetItself(each, grant))
    )
      return;
    this.drop((each) => each === region);
    const problem = {
      kind: invalidation ? "used after invalidation" : "read-only",
      address: grant.start + BigInt(address - grant.pointer),
    } as const;
    this.record.report("tlm-dmi", problem, region.holder?.name, this.record.deedAt(site), [
      { text: "asks for the region", deed: grant.request },
      ...wayOf(grant),
      { text: "invalidates the region", deed: invalidation?.caller },
      { text: "is told of that", deed: invalidation && { ...invalidation.caller, place: invalidation.callee } },
    ]);
  }

  private drop(isGone: (region: StaleRegion) => boolean): void {
    this.record.machine.journal.set(
      this,
      "regions",
      this.regions.filter((region) => !isGone(region)),
    );
  }
}

const holds = (process: Process, { holder, grant }: StaleRegion): boolean =>
  process.name === grant.request.process ||
  (isWithin(process, holder) && !isWithin(process, innermost(grant).link.target));

/** A test bench may run the target's own code, or name its members, and needs no region for that. */
function goesToTargetItself(site: Site, grant: Grant): boolean {
  const target = innermost(grant).granter?.owner;
  const { owner } = site.owner;
  if (!target) return false;
  const members = membersOf(target);
  if (owner && (owner === target || members.some((each) => each.owner === owner || each.field.type === owner)))
    return true;
  const names = new Set(members.flatMap(({ field, owner }) => (owner.library ? [] : field.name)));
  return [...phrasesIn(site.statement)].some((phrase) => phrase.kind === "member" && names.has(textOf(phrase.member)));
}

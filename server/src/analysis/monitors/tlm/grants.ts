// Follows DMI regions from the target that grants them through every interconnect, and their invalidation back again.
import { placeAt } from "../../../execution/inspect/places";
import type { IrFunction } from "../../../ir/ir";
import type { Attribute } from "../../../model/monitored";
import type { AddressRange, Deed, DmiProblem, Note } from "../breach";
import type { RunRecord, ShortLived } from "../run-record";
import type { Attributes } from "./attributes";
import type { Link } from "./links";
import type { OpenCall } from "./open-call";
import type { StaleRegions } from "./stale-regions";

/** A region, as one hop sees it. */
export interface Grant extends AddressRange {
  readonly link: Link;
  readonly pointer: number;
  readonly isReadable: boolean;
  readonly isWritable: boolean;
  readonly requested: bigint;
  readonly request: Deed;
  readonly granter: IrFunction | undefined;
  /** Who set each part of the descriptor, as this hop returned. */
  readonly setters: Partial<Record<Attribute, Deed>>;
  /** What the next hop gave, where the callee is an interconnect. */
  readonly inner: Grant | undefined;
  /** An initiator has asked for it. */
  readonly isOutermost: boolean;
  /** It, or one further in, has been reported. */
  readonly isFaulty: boolean;
}

/** What has happened in the course of one call, of either kind. */
interface Course extends ShortLived {
  setters: Partial<Record<Attribute, Deed>>;
  inner: Grant | undefined;
  passedOn: { readonly range: AddressRange; readonly deed: Deed } | undefined;
}

/** For each hop. A target that grants page by page has no more faults in the later pages. */
const MOST_GRANTS = 64;

export const overlap = (a: AddressRange, b: AddressRange): boolean => a.start <= b.end && b.start <= a.end;

/** Where the host keeps the byte that has an address in a region. */
export const hostOf = ({ pointer, start }: Grant, address: bigint): bigint => BigInt(pointer) + address - start;

/** The host's bytes for the part of a range that lies in a region. */
export const hostRangeOf = (grant: Grant, { start, end }: AddressRange = grant): AddressRange => ({
  start: hostOf(grant, start > grant.start ? start : grant.start),
  end: hostOf(grant, end < grant.end ? end : grant.end),
});

/** Who granted it, and who passed it on, from the target outwards. */
export const wayOf = (grant: Grant): Note[] => [
  ...(grant.inner ? wayOf(grant.inner) : []),
  {
    text: grant.inner ? "passes the region on" : "grants the region",
    deed: { ...grant.request, place: grant.granter },
  },
];

export class Grants {
  /** The initiators' latest regions, which have yet to be held against transport. */
  fresh: readonly Grant[] = [];
  private readonly courses = new WeakMap<OpenCall, Course>();

  constructor(
    private readonly record: RunRecord,
    private readonly attributes: Attributes,
    private readonly links: () => Iterable<Link>,
    private readonly stale: StaleRegions,
  ) {}

  requesting(call: OpenCall, link: Link, payload: number, descriptor: number): void {
    const { attributes, record } = this;
    const requested = BigInt(attributes.address(payload));
    const course = this.begin(call);
    call.onReturn = (isGranted) => {
      const outer = call.outer?.role === call.role ? this.courses.get(call.outer) : undefined;
      if (outer) record.change(outer, "inner", undefined);
      if (!isGranted) return;
      const { inner, setters } = course;
      const access = attributes.number(descriptor, "granted_access");
      const given: Grant = {
        link,
        start: BigInt(attributes.address(descriptor, "start_address")),
        end: BigInt(attributes.address(descriptor, "end_address")),
        pointer: attributes.number(descriptor, "dmi_pointer"),
        isReadable: (access & 1) !== 0,
        isWritable: (access & 2) !== 0,
        requested,
        request: call.caller,
        granter: call.callee,
        setters,
        inner,
        isOutermost: !outer,
        isFaulty: inner?.isFaulty ?? false,
      };
      const fault = given.isFaulty ? undefined : this.faultOf(given, access);
      // A stand-in may ask for an address that no bus would send there.
      const isProvoked = fault?.[0].kind === "address outside" && !inner && !outermostOf(call).caller.place;
      if (fault && !isProvoked) this.blame(given, ...fault);
      const grant = fault ? { ...given, isFaulty: true } : given;
      if (outer) record.change(outer, "inner", grant);
      if (!grant.isFaulty) this.keep(grant);
    };
  }

  /** A part of a descriptor is being set in the course of a call. */
  setting(call: OpenCall | undefined, attribute: Attribute): void {
    const course = call && this.courses.get(call);
    if (course) this.record.change(course, "setters", { ...course.setters, [attribute]: this.record.deed() });
  }

  invalidating(call: OpenCall, links: readonly Link[], range: AddressRange): void {
    const { record } = this;
    const outer = call.outer?.role === call.role ? this.courses.get(call.outer) : undefined;
    if (outer) record.change(outer, "passedOn", { range, deed: call.caller });
    const course = this.begin(call);
    const [link] = links;
    const isKnown = link !== undefined && links.length === 1 && !link.isShared;
    const isEmpty = range.start > range.end;
    if (isEmpty && !outer)
      record.report("tlm-dmi", { kind: "empty invalidation", range }, link?.target?.name, call.caller);
    const revoked = isEmpty ? [] : links.flatMap((each) => this.revoke(each, range));
    // Where bindings share an interface, the call may be meant for any of them.
    if (!isKnown || revoked.length === 0) return;
    const served = [...this.links()].flatMap(({ grants }) =>
      grants.filter(({ inner }) => inner?.link === link && overlap(inner, range)),
    );
    for (const grant of revoked) if (grant.isOutermost) this.stale.suspect(grant, range, call);
    call.onReturn = () => {
      const missed = served.find((grant) => grant.link.grants.includes(grant) && coversPartOf(grant, range));
      if (!missed) return;
      const { passedOn } = course;
      const problem = {
        kind: "invalidation lost",
        range: missed,
        passed: passedOn?.range,
        holder: missed.link.initiator?.name,
      } as const;
      // The library's socket takes the call where its module has registered nothing.
      const deed = passedOn?.deed ?? record.deedAt(call.callee ?? missed.granter);
      record.report("tlm-dmi", problem, link.initiator?.name, deed, [
        ...wayOf(missed),
        { text: "keeps the region", deed: missed.request },
        { text: "invalidates it", deed: call.caller },
      ]);
    };
  }

  blame(grant: Grant, problem: DmiProblem, ...parts: Attribute[]): void {
    const set = parts.flatMap((part) => grant.setters[part] ?? []);
    const deed = set[0] ?? { ...grant.request, place: grant.granter };
    const others = set.slice(1).map((each) => ({ text: "describes the region", deed: each }));
    const notes = [{ text: "asks for the region", deed: grant.request }, ...wayOf(grant), ...others];
    this.record.report("tlm-dmi", problem, grant.link.target?.name, deed, notes);
  }

  private begin(call: OpenCall): Course {
    const course = { born: this.record.epoch, setters: {}, inner: undefined, passedOn: undefined };
    this.courses.set(call, course);
    return course;
  }

  /** With the parts of the descriptor that are to blame. */
  private faultOf(grant: Grant, access: number): [DmiProblem, ...Attribute[]] | undefined {
    const { start, end, requested, inner } = grant;
    const range = { start, end };
    if (grant.pointer === 0) return [{ kind: "no pointer" }, "dmi_pointer"];
    if (access === 0) return [{ kind: "no access" }, "granted_access"];
    if (start > end) return [{ kind: "empty range", range }, "end_address", "start_address"];
    if (requested < start || requested > end)
      return [{ kind: "address outside", range, address: requested }, "start_address", "end_address"];
    const host = hostRangeOf(grant);
    const given = inner && hostRangeOf(inner);
    if (!inner || !given || !overlap(host, given)) {
      const bytes = this.bytesFrom(grant.pointer);
      const isTooLong = bytes !== undefined && end - start >= bytes;
      return isTooLong ? [{ kind: "beyond the memory", range, bytes }, "end_address", "dmi_pointer"] : undefined;
    }
    const by = hostOf(grant, requested) - hostOf(inner, inner.requested);
    if (by !== 0n) return [{ kind: "shifted", range, by }, "start_address", "dmi_pointer", "end_address"];
    const widened = { kind: "widened", range, given: inner } as const;
    if (host.end > given.end) return [widened, "end_address"];
    return host.start < given.start ? [widened, "start_address"] : undefined;
  }

  /** Up to the end of the outermost array around an address, or else of its variable or block. */
  private bytesFrom(pointer: number): number | undefined {
    const { state, machine } = this.record;
    const owner = machine.space.regionAt(pointer)?.owner;
    // The frames of a running thread are not to be seen.
    const place = owner?.kind === "stack" && owner.threadId === machine.thread.id ? undefined : placeAt(state, pointer);
    if (!place) return undefined;
    const { root, parts } = place;
    // An array of modules or of banks may well be one memory.
    const array = parts[0]?.index === undefined ? parts.find(({ type }) => type.kind === "array") : undefined;
    return (array ? array.start + array.type.size : root.start + root.size) - pointer;
  }

  private keep(grant: Grant): void {
    const { journal } = this.record.machine;
    const { link } = grant;
    if (grant.isOutermost) this.stale.renew(grant);
    if (link.grants.some((each) => areAlike(each, grant))) return;
    if (grant.isOutermost && !grant.isWritable) this.stale.protect(grant);
    journal.set(link, "grants", [...link.grants.slice(1 - MOST_GRANTS), grant]);
    if (grant.isOutermost && this.fresh.length < MOST_GRANTS) journal.set(this, "fresh", [...this.fresh, grant]);
  }

  private revoke(link: Link, range: AddressRange): Grant[] {
    const revoked = link.grants.filter((grant) => overlap(grant, range));
    const left = link.grants.filter((grant) => !revoked.includes(grant));
    if (revoked.length > 0) this.record.machine.journal.set(link, "grants", left);
    return revoked;
  }
}

/** Whether an interconnect's region has any of the bytes that the next hop has invalidated. */
const coversPartOf = (grant: Grant, range: AddressRange): boolean =>
  overlap(hostRangeOf(grant), hostRangeOf(grant.inner!, range));

const outermostOf = (call: OpenCall): OpenCall => (call.outer ? outermostOf(call.outer) : call);

const areAlike = (a: Grant, b: Grant): boolean =>
  a.start === b.start && a.end === b.end && a.pointer === b.pointer && a.isWritable === b.isWritable;

/** At every hop. */
export const isInForce = (grant: Grant): boolean =>
  grant.link.grants.some((each) => areAlike(each, grant)) && (!grant.inner || isInForce(grant.inner));

// Holds a DMI region against the other ways to the same addresses, by calls that are then taken back.
import { CALLER, QUIET } from "../../../execution/memory";
import type { IrFunction, Site } from "../../../ir/ir";
import type { ScalarValue } from "../../../ir/scalars";
import type { Ticks } from "../../../kernel/time";
import type { RunRecord } from "../run-record";
import { storesOf } from "../stores";
import { type Grant, type Grants, hostOf, wayOf } from "./grants";
import type { Link } from "./links";

/** Where a call came to, at one hop. */
export interface Arrival {
  readonly link: Link;
  readonly address: ScalarValue;
}

interface Probed {
  readonly route: readonly Arrival[];
  /** Whether it read the region's own bytes; undefined where it read none. */
  readonly sawRegion: boolean | undefined;
  /** What the user's code read on the way, as the site's id and the first byte. */
  readonly reads: ReadonlyMap<number, number>;
}

/** A region that one way has been seen to agree with. */
export interface Agreement {
  readonly grant: Grant;
  readonly way: number;
  readonly address: bigint;
  readonly probed: Probed;
  /** Since when it has not. */
  brokenAt?: Ticks | undefined;
}

/** By the numbers of `dl_probe`: blocking transport, debug transport, and DMI itself. */
const TRANSPORTS = [0, 1];
const WAYS = [...TRANSPORTS, 2];
const NOTHING_READ = -1;
const WORD = 4n;
/** Two, since other memory may hold one of them by chance. */
const MARKERS = [0x5a, 0xa5];
const STEPS_OF_A_PROBE = 20_000;

const wordAt = (address: bigint) => (address / WORD) * WORD;
const hasWord = ({ start, end }: Grant, word: bigint) => word >= start && word + WORD - 1n <= end;

const hopsOf = (grant: Grant): Grant[] => [grant, ...(grant.inner ? hopsOf(grant.inner) : [])];

export class GrantProbes {
  /** Set while a probe is under way. */
  route: Arrival[] | undefined;

  constructor(
    private readonly record: RunRecord,
    private readonly grants: Grants,
  ) {}

  /** Call it between activations. It goes from the target outwards, to blame the hop that breaks the region. */
  check(outermost: Grant): Agreement | undefined {
    if (
      !hopsOf(outermost)
        .reverse()
        .every((grant) => this.holds(grant))
    )
      return undefined;
    const address = wordAt(outermost.requested);
    if (!hasWord(outermost, address)) return undefined;
    const ways = TRANSPORTS.map((way) => ({
      grant: outermost,
      way,
      address,
      probed: this.probe(outermost, way, address),
    }));
    const arriving = ways.filter(({ probed }) => arrivesAt(outermost, probed, address));
    return arriving.find(({ probed }) => probed.sawRegion) ?? arriving[0];
  }

  /** A module may take a moment between changing its mapping and saying so, unless the run `isOver`. */
  checkAgain(agreement: Agreement, isOver: boolean): void {
    const { grant, way, address, brokenAt } = agreement;
    const { now } = this.record.simulation;
    const probed = this.probe(grant, way, address);
    const hop = this.movedHop(agreement, probed);
    agreement.brokenAt = hop && (brokenAt ?? now);
    if (!hop?.granter || (agreement.brokenAt === now && !isOver)) return;
    const changes = this.changesBetween(agreement.probed, probed, hop.granter);
    const problem = {
      kind: "not invalidated",
      range: hop,
      address: hop.requested + address - grant.requested,
    } as const;
    this.record.report("tlm-dmi", problem, hop.link.target?.name, this.record.deedAt(changes[0] ?? hop.granter), [
      { text: "asks for the region", deed: grant.request },
      ...wayOf(grant),
      ...changes.map((site) => ({ text: "may change the mapping", deed: this.record.deedAt(site) })),
    ]);
  }

  /** The one that now leads elsewhere. A call that is held up on the way says nothing. */
  private movedHop({ grant, address, probed: before }: Agreement, probed: Probed): Grant | undefined {
    const hops = hopsOf(grant);
    if (arrivesAt(grant, probed, address))
      return before.sawRegion && probed.sawRegion === false ? hops.at(-1) : undefined;
    const differs = probed.route.findIndex(
      ({ link, address }, index) => link !== before.route[index]?.link || address !== before.route[index].address,
    );
    return differs > 0 ? hops.find(({ link }) => link === probed.route[differs - 1]!.link) : undefined;
  }

  /** Where a module writes the variables that its decoding has read with other values. */
  private changesBetween(before: Probed, after: Probed, { owner }: IrFunction): Site[] {
    const { program, linker } = this.record.machine;
    const names = [...after.reads].flatMap(([id, byte]) =>
      before.reads.has(id) && before.reads.get(id) !== byte ? (program.siteById(id)?.name ?? []) : [],
    );
    const isOwn = (fn: IrFunction) => fn.owner === owner && fn.simpleName !== owner?.simpleName;
    const functions = linker.functionsRun().filter(isOwn);
    return names.slice(0, 1).flatMap((name) => functions.flatMap((fn) => storesOf(fn, name)));
  }

  private holds(grant: Grant): boolean {
    const { start, end, requested } = grant;
    const range = { start, end };
    const words = [requested, start + WORD - 1n, end + 1n - WORD].map(wordAt);
    const [control, ...edges] = words.map((word) => (hasWord(grant, word) ? word : undefined));
    if (control === undefined) return true;
    for (const way of WAYS) {
      const probed = this.probe(grant, way, control);
      // This way tells nothing where it does not even come to the target, as behind a cache or a queue.
      if (!arrivesAt(grant, probed, control)) continue;
      for (const address of [control, ...edges]) {
        if (address === undefined) continue;
        const each = address === control ? probed : this.probe(grant, way, address);
        const part = address < control ? "start_address" : address > control ? "end_address" : "dmi_pointer";
        if (!arrivesAt(grant, each, address))
          this.grants.blame(grant, { kind: "beyond the window", range, address }, part);
        else if (each.sawRegion === false && !grant.inner)
          this.grants.blame(grant, { kind: "other memory", range, address }, part, "dmi_pointer", "start_address");
        else continue;
        return false;
      }
      if (probed.sawRegion) break;
    }
    return true;
  }

  private probe(grant: Grant, way: number, address: bigint): Probed {
    const { machine, simulation, state } = this.record;
    const { journal, memory } = machine;
    const read = (marker: number) =>
      journal.attempt(() => {
        const route: Arrival[] = (this.route = []);
        memory.fill(Number(hostOf(grant, address)), marker, Number(WORD), QUIET);
        const reads = new Map<number, number>();
        memory.observer = {
          read: (at, _size, site) => void (site !== CALLER && !reads.has(site) && reads.set(site, state.byte(at))),
          write() {},
        };
        machine.stepLimit = machine.steps + STEPS_OF_A_PROBE;
        const outcome = machine.evaluate(simulation.library.function("probe_socket"), [
          grant.link.forward,
          way,
          address,
        ]);
        machine.stepLimit = Infinity;
        this.route = memory.observer = undefined;
        const byte = outcome.kind === "returned" ? Number(outcome.value) : NOTHING_READ;
        return { route, reads, sawRegion: byte === NOTHING_READ || !grant.isReadable ? undefined : byte === marker };
      });
    const first = read(MARKERS[0]!);
    return first.sawRegion ? read(MARKERS[1]!) : first;
  }
}

/** Whether a call came to the region's target, at the address that the region stands for there. */
function arrivesAt(grant: Grant, { route }: Probed, address: bigint): boolean {
  const { link, requested } = hopsOf(grant).at(-1)!;
  const expected = requested + address - grant.requested;
  return route.some((arrival) => arrival.link === link && BigInt(arrival.address) === expected);
}

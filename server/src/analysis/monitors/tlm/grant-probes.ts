// Holds a DMI region against the other ways to the same addresses, by calls that are then taken back.
import { QUIET } from "../../../execution/memory";
import type { ScalarValue } from "../../../ir/scalars";
import type { RunRecord } from "../run-record";
import { type Grant, type Grants, hostOf } from "./grants";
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
}

/** By the numbers of `dl_probe`: blocking transport, debug transport, and DMI itself. */
const WAYS = [0, 1, 2] as const;
const NOTHING_READ = -1;
const WORD = 4n;
/** Two, since other memory may hold one of them by chance. */
const MARKERS = [0x5a, 0xa5];
const STEPS_OF_A_PROBE = 20_000;

const hopsOf = (grant: Grant): Grant[] => [grant, ...(grant.inner ? hopsOf(grant.inner) : [])];

export class GrantProbes {
  /** Set while a probe is under way. */
  route: Arrival[] | undefined;

  constructor(
    private readonly record: RunRecord,
    private readonly grants: Grants,
  ) {}

  /** Call it between activations. It goes from the target outwards, to blame the hop that breaks the region. */
  check(outermost: Grant): void {
    for (const grant of hopsOf(outermost).reverse()) if (!this.holds(grant)) return;
  }

  private holds(grant: Grant): boolean {
    const { start, end, requested } = grant;
    const range = { start, end };
    const wordAt = (address: bigint) => (address / WORD) * WORD;
    const words = [requested, start + WORD - 1n, end + 1n - WORD].map(wordAt);
    const [control, ...edges] = words.map((word) => (word >= start && word + WORD - 1n <= end ? word : undefined));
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
    const { machine, simulation } = this.record;
    const { journal, memory } = machine;
    const read = (marker: number) =>
      journal.attempt(() => {
        const route: Arrival[] = (this.route = []);
        memory.fill(Number(hostOf(grant, address)), marker, Number(WORD), QUIET);
        machine.stepLimit = machine.steps + STEPS_OF_A_PROBE;
        const outcome = machine.evaluate(simulation.library.function("probe_socket"), [
          grant.link.forward,
          way,
          address,
        ]);
        machine.stepLimit = Infinity;
        this.route = undefined;
        const byte = outcome.kind === "returned" ? Number(outcome.value) : NOTHING_READ;
        return { route, sawRegion: byte === NOTHING_READ || !grant.isReadable ? undefined : byte === marker };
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

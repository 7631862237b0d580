// Runs a design for a while, to see which of the uses that the static pass allows do come about.
import type { Component } from "../../analysis/components/component";
import { isMadeUp } from "../../analysis/effects/objects";
import { Stepper } from "../../analysis/explore/stepper";
import { groupBy } from "../../base/groups";
import { CALLER } from "../../execution/memory";
import type { IrFunction } from "../../ir/ir";
import type { Process } from "../../kernel/model";
import type { Elaboration } from "../elaboration";
import type { UseRole } from "../report";
import type { Access } from "./access";
import { accessesIn } from "./accesses";
import { claimOf } from "./component-uses";

/** A quarter of what the search for races takes by default. It is spent after each edit. */
const STEPS = 500_000;

const SHOWN_BY = {
  read: ["reads", "calls"],
  write: ["writes", "drives", "calls"],
} as const;

/** The static pass has one process for all that one call spawns. */
const isInstance = ({ process: known }: Access, process: Process): boolean =>
  known.view ? known.view.process === process : process.dynamic;

/** From the design's start. The caller rolls back. */
export function seenClaims(
  elaboration: Elaboration,
  components: readonly Component[],
  claims: ReadonlySet<string>,
): Set<string> {
  const seen = new Set<string>();
  const { simulation, machine } = elaboration.design;
  const wanted = components
    .flatMap(({ pairs }) => accessesIn(pairs).accesses)
    .filter((each) => claims.has(claimOf(each)));
  const open = groupBy<Access, number | IrFunction | undefined>(wanted, ({ sign }) => sign.within ?? sign.site.id);
  const strike = (place: number | IrFunction | undefined, isThis: (access: Access) => boolean) => {
    const here = open.get(place);
    if (!here?.some(isThis)) return;
    for (const access of here.filter(isThis)) seen.add(claimOf(access));
    open.set(
      place,
      here.filter((access) => !isThis(access)),
    );
  };
  const note = (
    roles: readonly UseRole[],
    address: number,
    size: number,
    site: number,
    process = simulation.current,
  ) => {
    const siteId = site === CALLER ? machine.siteId : site;
    const owner = machine.program.siteById(siteId)?.owner;
    if (!process || !(open.has(siteId) || open.has(owner))) return;
    // What is created during simulation has no address in the static pass.
    const isThis = (access: Access) =>
      roles.includes(access.role) &&
      isInstance(access, process) &&
      (isMadeUp(access.sign.start) || (access.sign.start < address + size && address < access.sign.end));
    strike(siteId, isThis);
    strike(owner, isThis);
  };
  const { observer } = machine.memory;
  const { listener } = simulation;
  machine.memory.observer = {
    read: (address, size, site) => note(SHOWN_BY.read, address, size, site),
    write: (address, size, site) => note(SHOWN_BY.write, address, size, site),
    quiet: (address, size, site) => note(["calls"], address, size, site),
  };
  simulation.listener = {
    notified: ({ address }, how) => note([how === "cancel" ? "cancels" : "notifies"], address, 1, CALLER),
    tested: ({ address }) => note(["tests"], address, 1, CALLER),
    waited(process, events) {
      for (const { address } of events) note(["waits"], address, 1, process.waitSiteId, process);
    },
  };
  try {
    const stepper = new Stepper(simulation);
    const limit = stepper.cost + STEPS;
    while (seen.size < claims.size && stepper.cost < limit && !simulation.ending) {
      elaboration.checkCancelled();
      if (stepper.advanceUntilTick(simulation.phases.ticks)) stepper.step(simulation.next(), STEPS);
    }
  } finally {
    [machine.memory.observer, simulation.listener] = [observer, listener];
  }
  return seen;
}

// The monitors of one simulation under analysis. They watch every run, and keep their books outside the model's memory
// and in the undo log, so that they add nothing to what processes share.
import type { RecordType } from "../../ir/data-type";
import type { KernelMonitor } from "../../kernel/listener";
import type { Process, Signal, SimEvent } from "../../kernel/model";
import type { Simulation } from "../../kernel/simulation";
import type { Ticks } from "../../kernel/time";
import { AccessWatch } from "./access-watch";
import { RunRecord } from "./run-record";
import { ClockSkew } from "./timing/clock-skew";
import { DroppedNotifications } from "./timing/dropped-notifications";
import { SocketMonitor } from "./tlm/socket-monitor";

export class Monitors implements KernelMonitor {
  readonly record: RunRecord;
  readonly notifications: DroppedNotifications;
  /** Undefined in a design without TLM. */
  sockets: SocketMonitor | undefined;
  private readonly watch: AccessWatch;
  private readonly skew: ClockSkew;

  constructor(simulation: Simulation) {
    const { memory, monitored } = simulation.machine;
    this.record = new RunRecord(simulation);
    this.watch = new AccessWatch(memory);
    this.skew = new ClockSkew(this.record, this.watch);
    this.notifications = new DroppedNotifications(this.record);
    monitored.monitor = {
      calling: (role, target, args) => {
        if (role !== "joins_sockets") return;
        const types = target.owner!.typeArguments() as readonly RecordType[];
        monitored.monitor = this.sockets = new SocketMonitor(this.record, this.watch, types);
        this.sockets.calling(role, target, args);
      },
      using() {},
      returned() {},
      abandoned() {},
      entered() {},
    };
  }

  activating(process: Process): void {
    this.skew.activating(process);
    this.sockets?.activating(process);
  }

  activated(): void {
    this.watch.stop();
  }

  notifying(event: SimEvent, due: Ticks | undefined): void {
    if (event.origin === "user") this.notifications.notifying(event, due);
  }

  changed(signal: Signal, edge: number): void {
    this.skew.changed(signal, edge);
  }

  updated(): void {
    this.skew.updated();
  }

  timeMoved(): void {
    this.skew.timeMoved();
  }
}

/** Before anything runs. */
export function installMonitors(simulation: Simulation): void {
  simulation.monitor = new Monitors(simulation);
}

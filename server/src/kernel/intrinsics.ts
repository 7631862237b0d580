// Implements systemc/core/intrinsics.h, which documents each of these, by handing its calls to the scheduler's parts.
import { encodeText } from "../execution/host";
import type { Implementations } from "../execution/machine";
import type { ScalarValue } from "../ir/scalars";
import type { KernelKind, OfKind } from "../model/intrinsics";
import { Message, messageNumber, messageText } from "./messages";
import { type Channel, NONE, type SimEvent } from "./model";
import { type Fact, FACTS, SETTINGS, SimulatorStatus, SUSPENSIONS } from "./protocol";
import type { Simulation } from "./simulation";
import { objects, ports, processes } from "./structure-intrinsics";
import { END_OF_TIME, subtractTicks, type Ticks } from "./time";

export function kernelIntrinsics(simulation: Simulation): Implementations<OfKind<KernelKind>> {
  return {
    ...scheduling(simulation),
    ...wholeSimulation(simulation),
    ...reports(simulation),
    ...objects(simulation),
    ...ports(simulation),
    ...processes(simulation),
  };
}

function scheduling(simulation: Simulation) {
  const { activations, events, hierarchy, machine, signals, timeScale } = simulation;
  const channelAt = (address: number) =>
    (hierarchy.at(address) ?? machine.fault("wild-pointer", "a channel is used outside its lifetime")) as Channel;
  const eventList = (list: number, count: number): readonly SimEvent[] => {
    const item = (index: number) => events.at(machine.memory.pointer(list + 8 * index));
    return count === 0 ? NONE : count === 1 ? item(0).alone : Array.from({ length: count }, (_, index) => item(index));
  };
  return {
    __dl_wait_static: (count: number) => activations.waitStatic(count),
    __dl_wait_event: (event: number) => activations.wait(events.at(event).alone, false, undefined),
    __dl_wait_time: (ticks: Ticks) => activations.wait(NONE, false, ticks),
    __dl_wait_list: (list: number, count: number, all: number, timed: number, ticks: Ticks) =>
      activations.wait(eventList(list, count), all !== 0, timed ? ticks : undefined),
    __dl_next_trigger: (list: number, count: number, all: number, timed: number, ticks: Ticks) =>
      activations.nextTrigger(eventList(list, count), all !== 0, timed ? ticks : undefined),

    __dl_notify: (event: number) => events.notifyNow(events.at(event)),
    __dl_notify_after: (event: number, ticks: Ticks) => events.notifyAfter(events.at(event), ticks),
    __dl_cancel: (event: number) => events.cancel(events.at(event)),
    __dl_event_pending: (event: number) => events.at(event).pending,
    __dl_triggered(address: number) {
      const event = events.at(address);
      simulation.listener?.tested?.(event);
      return event.stamp === events.stamp;
    },

    __dl_request_update: (channel: number) => signals.requestUpdate(channelAt(channel)),
    __dl_next_update: () => signals.nextUpdate(),
    __dl_note_writer: (signal: number) => signals.noteWriter(channelAt(signal).signal!),
    __dl_signal_changed: (signal: number, edge: number) => signals.changed(channelAt(signal).signal!, edge),

    __dl_time_ticks: (value: number, unit: number) => timeScale.ticks(value, unit),
    __dl_format_time: (ticks: Ticks, text: number) => machine.memory.setText(text, `${timeScale.format(ticks)}\0`),
    __dl_now: () => simulation.now,
    __dl_delta_count: () => simulation.deltaCount,
  };
}

function wholeSimulation(simulation: Simulation) {
  const { library, lifecycle, machine, phases } = simulation;
  return {
    __dl_start: (ticks: Ticks, runsToTime: number) => phases.enter(ticks, runsToTime !== 0),
    __dl_stop: () => lifecycle.requestStop(),
    __dl_end_simulation: () => lifecycle.stop(),
    __dl_pause: () => machine.journal.set(phases, "pauseRequested", true),
    __dl_simulation_fact: (what: number) => factOf(simulation, FACTS[what]!),
    __dl_configure: (what: number, value: number, unit: number) => configure(simulation, SETTINGS[what]!, value, unit),
    __dl_note_suspension: (what: number, who: number, isOne: number) =>
      simulation.suspension.note(SUSPENSIONS[what]!, who, isOne !== 0),
    __dl_watch_stages: (callback: number, mask: number, watching: number) =>
      lifecycle.watchStages(callback, mask, watching !== 0),
    __dl_process_failed(report: number) {
      if (simulation.failureReport === 0) machine.journal.set(simulation, "failureReport", report);
    },
    __dl_argument(index: number) {
      const argument = simulation.arguments[index];
      return argument === undefined ? 0 : library.intern(encodeText(argument));
    },
  };
}

function reports({ library, machine }: Simulation) {
  return {
    __dl_intern: (text: number) => library.intern(library.text(text)),
    __dl_deprecated: (message: number) => library.deprecated(library.text(message)),
    __dl_message_text(number: number) {
      const text = messageText(number);
      return text === undefined ? 0 : library.intern(text);
    },
    __dl_message_number: (type: number) => messageNumber(library.text(type)),
    __dl_note_error: (number: number, type: number, message: number) =>
      library.noteError(number, library.text(type), library.text(message)),
    __dl_before_throw: () => library.beforeThrow(),
    __dl_note_uncaught: () => machine.journal.set(library, "errorEndsRun", true),
  };
}

export function factOf(simulation: Simulation, fact: Fact): ScalarValue | boolean {
  const { events, lifecycle, now, phases, queue, signals, timeScale } = simulation;
  const pendingNow = () => events.deltas.length > 0 || queue.size > 0 || signals.requests.length > 0;
  switch (fact) {
    case "status":
      return lifecycle.status;
    case "running":
      return lifecycle.ready;
    case "elaborated":
    case "startInvoked":
    case "endInvoked":
      return lifecycle[fact];
    case "pendingNow":
      return pendingNow();
    case "pendingLater":
      return events.timed.earliest() !== undefined;
    case "ticksToPending":
      return pendingNow() ? 0 : subtractTicks(events.timed.earliest()?.time ?? END_OF_TIME, now);
    case "resolutionPower":
      return timeScale.resolution;
    case "defaultUnitTicks":
      return timeScale.defaultUnitTicks;
    case "stopMode":
      return lifecycle.stopsImmediately;
    case "deltasAtThisTime":
      return simulation.deltaCount - phases.deltasBeforeThisTime;
    case "alone":
      return simulation.bindings.open;
    case "keepsFiles":
      return simulation.machine.host.writeFile !== undefined;
    case "simulatorStatus":
      if (simulation.failureReport !== 0) return SimulatorStatus.error;
      return lifecycle.stopRequested ? SimulatorStatus.userStop : SimulatorStatus.ok;
    case "nextTime":
      return events.timed.earliest()?.time ?? END_OF_TIME;
    case "updating":
      return phases.updating;
  }
}

function configure(simulation: Simulation, setting: (typeof SETTINGS)[number], value: number, unit: number): void {
  const { library, lifecycle, timeScale } = simulation;
  const { journal } = simulation.machine;
  if (setting === "fixResolution") return journal.set(timeScale, "used", true);
  if (setting === "stopMode") {
    return lifecycle.ready
      ? library.error(Message.stopModeAfterStart)
      : journal.set(lifecycle, "stopsImmediately", value !== 0);
  }
  const isResolution = setting === "resolution";
  const refusal = isResolution
    ? timeScale.setResolution(value, unit, lifecycle.ready)
    : timeScale.setDefaultUnit(value, unit, lifecycle.ready);
  if (refusal !== undefined) {
    library.error(isResolution ? Message.setResolution : Message.setDefaultUnit, refusal);
    // Where the user has turned the error off, Accellera's kernel goes on to set the resolution.
    if (!isResolution || library.broken || timeScale.setResolution(value, unit, lifecycle.ready, true)) return;
  }
  if (timeScale.defaultUnit >= timeScale.resolution) return;
  journal.set(timeScale, "defaultUnit", timeScale.resolution);
  library.warn(Message.defaultUnitChanged);
}

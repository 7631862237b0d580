// Writes the code that puts the exported program in the state in which elaboration ended.
import type { Design } from "../../kernel/elaboration/design";
import type { DataType } from "../../ir/data-type";
import { Message, messageText } from "../../kernel/messages";
import { Port, type SimEvent, type SimObject } from "../../kernel/model";
import { FACTS, PROCESS_FACTS, SETTINGS, Stage } from "../../kernel/protocol";
import { baseOffset } from "../../execution/builtins";
import { encodeText, type ByteString } from "../../execution/host";
import { QUIET } from "../../execution/memory";
import { stringLiteral } from "../escaping";
import type { Entries } from "./entries";
import type { Image } from "./image";
import type { Draws, Recording } from "./recording";
import type { Symbols } from "./symbols";

const HIGHEST_MESSAGE = 999;
const LONGEST_LINE = 100;
/** The units of `sc_time_unit`, from yoctoseconds to seconds. */
const TIME_UNITS = 9;

const capitals = (name: string) => name.replace(/[A-Z]/g, "_$&").toUpperCase();
const quoted = (text: string) => stringLiteral(encodeText(text));

function longLiteral(bytes: ByteString): string {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += LONGEST_LINE)
    pieces.push(stringLiteral(bytes.slice(at, at + LONGEST_LINE)));
  return pieces.join("\n     ") || '""';
}

function table(consumer: string, rows: readonly (readonly (string | number | bigint | boolean)[])[]): string {
  return `${consumer}({${rows.map((row) => `\n    {${row.join(", ")}},`).join("")}\n  });`;
}

export interface SetUpParts {
  readonly design: Design;
  readonly recording: Recording;
  readonly image: Image;
  readonly symbols: Symbols;
  readonly types: readonly DataType[];
  readonly entries: Entries;
}

/** What the runtime is specialised to. */
export function designConstants({ design, recording, image, symbols, entries }: SetUpParts): string {
  const { spawns, hasOnlySignals, hasNextTriggers, watchesStages } = symbols.wiring;
  const { processes, signals, timeScale, lifecycle, phases } = design.simulation;
  const { until, runsToTime, expectsSilence } = phases.start!;
  const span = (items: Iterable<{ address: number }>) => {
    const offsets = [...items].map(({ address }) => symbols.offset(address)).sort((a, b) => a - b);
    return [offsets[0] ?? 0, (offsets.at(-1) ?? 0) - (offsets[0] ?? 0)] as const;
  };
  const [[firstChannel, channelSpan], [firstEvent, eventSpan]] = [
    span(symbols.channels.keys()),
    span(symbols.events.keys()),
  ];
  const constants = (type: string, values: object) =>
    Object.entries(values).map(([name, value]) => `constexpr ${type} ${capitals(name)} = ${value};`);
  const enumeration = (members: (readonly [string, number])[]) =>
    `enum {${members.map(([name, value]) => `\n  ${name} = ${value},`).join("")}\n};`;
  const numbered = (prefix: string, names: readonly string[]) =>
    names.map((name, index) => [`${prefix}_${capitals(name)}`, index] as const);
  return [
    ...constants("std::uint64_t", {
      memoryBytes: image.size,
      processCount: processes.length,
      channelCount: symbols.channels.size,
      eventCount: symbols.events.size,
      firstChannel,
      channelSpan,
      firstEvent,
      eventSpan,
      firstStartUntil: `${until}u`,
      resolutionPower: timeScale.resolution,
      defaultUnitTicks: timeScale.defaultUnitTicks,
    }),
    ...constants("bool", {
      hasThreads: spawns || processes.some(({ kind }) => kind !== "method"),
      hasFramedMethods: spawns || entries.hasFramedMethods(),
      hasOnlySignals,
      spawns,
      hasNextTriggers,
      hasStageWatchers: watchesStages || recording.stageWatchers.length > 0,
      hasResets: processes.some(({ resets }) => resets.length > 0),
      hasManyWriters: signals.all.some(({ policy }) => policy === "many"),
      firstStartRunsToTime: runsToTime,
      firstStartExpectsSilence: expectsSilence,
      stopsImmediately: lifecycle.stopsImmediately,
    }),
    `constexpr double TICKS_PER_UNIT[] = {${Array.from({ length: TIME_UNITS }, (_, unit) => `1e${3 * unit - timeScale.resolution}`).join(", ")}};`,
    enumeration([
      ...Object.entries(Message).map(([name, number]) => [capitals(name), number] as const),
      ...Object.entries(Stage),
      ...numbered("FACT", FACTS),
      ...numbered("SETTING", SETTINGS),
      ...numbered("PROCESS", PROCESS_FACTS),
    ]),
  ].join("\n");
}

export function setUpFunction(parts: SetUpParts): string {
  const statements = [...memory(parts), ...types(parts), ...hierarchy(parts), ...scheduling(parts), ...outside(parts)];
  return `COLD void set_up() {\n${statements.map((statement) => `  ${statement}\n`).join("")}}`;
}

function memory({ design: { machine }, recording, image, symbols }: SetUpParts): string[] {
  const blocks = [...recording.blocks].flatMap((address) => {
    const allocation = machine.heap.blockAt(address)?.allocation;
    return allocation ? [[symbols.pointer(address), allocation.size, allocation.count]] : [];
  });
  const rows = Array.from({ length: Math.ceil(image.pointers.length / 12) }, (_, row) =>
    image.pointers.slice(12 * row, 12 * row + 12),
  );
  return [
    table(
      "restore_memory",
      image.runs.map(({ offset, bytes }) => [offset, bytes.length, longLiteral(bytes)]),
    ),
    `restore_pointers({${rows.map((row) => `\n    ${row.join(", ")},`).join("")}\n  });`,
    table("restore_blocks", blocks),
    table(
      "restore_texts",
      [...recording.interned].map((address) => [symbols.pointer(address)]),
    ),
    table(
      "restore_exit_handlers",
      machine.atExit.map(({ destroy, object }) => [destroy, symbols.pointer(object)]),
    ),
  ];
}

function types({ design: { machine }, recording, symbols, types: all }: SetUpParts): string[] {
  const mangle = machine.linker.intrinsics.get("__dl_mangled_name") as (id: number) => number;
  const ids = new Set([...all.map(({ id }) => id), ...recording.typeInfos.keys()]);
  const infos = [...ids].map((id) => {
    const name = machine.memory.cString(mangle(id), Infinity, QUIET);
    return [id, stringLiteral(name), symbols.pointer(recording.typeInfos.get(id) ?? 0)];
  });
  const upcasts = all.flatMap((from) =>
    all.flatMap((to) => {
      const pointers = from.kind === "pointer" && to.kind === "pointer";
      const offset = !pointers
        ? baseOffset(from, to)
        : to.target().name === "void"
          ? 0
          : baseOffset(from.target(), to.target());
      return offset === undefined || from === to ? [] : [[from.id, to.id, offset, pointers]];
    }),
  );
  return [table("restore_types", infos), table("restore_upcasts", upcasts)];
}

function hierarchy({ design, symbols }: SetUpParts): string[] {
  const tree = design.simulation.hierarchy;
  const objects = [...tree.walk()];
  const at = (object: SimObject) => symbols.pointer(object.address);
  const bindings = objects.flatMap((port) =>
    port instanceof Port ? port.interfaces.map((channel) => [at(port), symbols.pointer(channel)]) : [],
  );
  const named = [tree.root, ...objects].flatMap((holder) =>
    holder.events.map((event) => [symbols.events.get(event)!, at(holder)]),
  );
  const called = [...tree.ports.toReversed(), ...tree.exports.toReversed(), ...tree.channels, ...tree.modules];
  return [
    table(
      "restore_objects",
      objects.map((object) => [at(object), at(tree.holderOf(object)), quoted(object.name), quoted(object.role)]),
    ),
    table("restore_bindings", bindings),
    table(
      "restore_events",
      [...symbols.events.keys()].map(({ address, name }) => [symbols.pointer(address), quoted(name)]),
    ),
    table("restore_event_names", named),
    table(
      "restore_callbacks",
      called.filter(({ destroyed }) => !destroyed).map((object) => [at(object)]),
    ),
  ];
}

function scheduling({ design, recording, symbols, entries }: SetUpParts): string[] {
  const { processes, signals, events } = design.simulation;
  const eventIndex = (event: SimEvent) => symbols.events.get(event)!;
  const sensitivities = [...symbols.events].flatMap(([{ staticMethods, staticThreads }, index]) =>
    [...staticMethods.filter((method) => !symbols.wiring.isFollower(method)), ...staticThreads].map(({ id }) => [
      id,
      index,
    ]),
  );
  const resets = [...symbols.channels].flatMap(([{ signal }, index]) =>
    (signal?.resets ?? []).map(({ process, level, asynchronous, active }) => [
      index,
      process.id,
      level,
      asynchronous,
      active,
    ]),
  );
  const messages = Array.from({ length: HIGHEST_MESSAGE }, (_, number) => [number, messageText(number)] as const);
  return [
    table(
      "restore_processes",
      processes.map((process) => {
        const { address, kind, ownEvents, initialize, dynamic, handles } = process;
        return [
          symbols.pointer(address),
          kind.toUpperCase(),
          symbols.pointer(ownEvents),
          entries.startName(process) ?? "nullptr",
          initialize,
          dynamic,
          handles,
        ];
      }),
    ),
    table(
      "restore_channels",
      [...symbols.channels.keys()].map(({ address, signal }) => {
        return [symbols.pointer(address), signal ? eventIndex(signal.changed) : 0, signal?.policy === "many"];
      }),
    ),
    table("restore_sensitivities", sensitivities),
    ...processes
      .filter((process) => symbols.wiring.isFollower(process))
      .map(({ id }) => `make_follower(processes[${id}]);`),
    table("restore_resets", resets),
    ...signals.requests
      .filter(({ destroyed }) => !destroyed)
      .map((channel) => `request_update(${symbols.channels.get(channel)});`),
    ...events.deltas.map((event) => `schedule_delta(events[${eventIndex(event)}]);`),
    ...events.timed.live().map(({ event, time }) => `insert_timed(events[${eventIndex(event)}], ${time}u);`),
    ...recording.stageWatchers.map(
      ([callback, mask, watching]) => `dl_watch_stages(${symbols.pointer(Number(callback))}, ${mask}, ${watching});`,
    ),
    ...[...recording.deprecations].map((message) => `deprecations.insert(${stringLiteral(message)});`),
    table(
      "restore_messages",
      messages.flatMap(([number, text]) => (text === undefined ? [] : [[number, quoted(text)]])),
    ),
  ];
}

/** What elaboration printed, wrote, left open and drew. */
function outside({ design: { machine }, recording }: SetUpParts): string[] {
  const position = machine.linker.intrinsics.get("ftell") as (file: number) => number;
  const clocks = new Map(recording.clockReadings.map(({ sinceStart, reading }) => [sinceStart, reading]));
  const draws = ({ seed, count }: Draws, seeder: string, draw: string) => [
    ...(seed === undefined ? [] : [`${seeder}(${seed});`]),
    ...(count === 0 ? [] : [`for (u64 count = ${count}; count > 0; --count) ${draw}();`]),
  ];
  return [
    ...recording.output.map(
      ({ stream, text }) => `std::fwrite(${longLiteral(text)}, 1, ${text.length}, files[${stream}]);`,
    ),
    ...[...recording.written].map(
      ([path, text]) => `restore_contents(${quoted(path)}, ${longLiteral(text)}, ${text.length});`,
    ),
    ...[...recording.openFiles].map(([descriptor, { path, mode, address }]) => {
      // Its contents have been written already.
      const again = mode.startsWith("w") ? "r+" : mode;
      return `restore_file(${descriptor}, ${stringLiteral(path)}, ${stringLiteral(again)}, ${position(address)});`;
    }),
    ...[...clocks].map(([sinceStart, reading]) => `restore_clock(${sinceStart}, ${Math.floor(reading)});`),
    ...draws(recording.rand, "srand", "rand"),
    ...draws(recording.rand48, "srand48", "lrand48"),
  ];
}

// `export --to cpp`: one C++ file that starts where elaboration ended, and needs no SystemC library.
import type { Design } from "../../kernel/elaboration/design";
import type { IrFunction, Program } from "../../ir/ir";
import { visitValues } from "../../ir/visitors";
import type { Locator } from "../refusal";
import { elaboratedOrRefused } from "../elaborated";
import { deriveEffects } from "./effects";
import { Entries } from "./entries";
import { FunctionWriter, signatureOf } from "./functions";
import { imageOf, liveBytes, SHIFT } from "./image";
import { Recording, type RecordingOptions } from "./recording";
import type { Routine } from "./routine";
import schedulerEvents from "../../../library/systemc/scheduler/events.h" with { type: "text" };
import schedulerPhases from "../../../library/systemc/scheduler/phases.h" with { type: "text" };
import schedulerQueues from "../../../library/systemc/scheduler/queues.h" with { type: "text" };
import schedulerRecords from "../../../library/systemc/scheduler/records.h" with { type: "text" };
import calls from "./runtime/calls.h" with { type: "text" };
import events from "./runtime/events.h" with { type: "text" };
import host from "./runtime/host.h" with { type: "text" };
import libc from "./runtime/libc.h" with { type: "text" };
import objects from "./runtime/objects.h" with { type: "text" };
import restore from "./runtime/restore.h" with { type: "text" };
import running from "./runtime/running.h" with { type: "text" };
import values from "./runtime/values.h" with { type: "text" };
import { designConstants, setUpFunction, type SetUpParts } from "./set-up";
import { Specialiser } from "./specialiser";
import { Symbols } from "./symbols";
import { Wiring } from "./wiring";

const HEADERS =
  `algorithm array cctype cerrno chrono cmath cstdint cstdio cstdlib cstring ctime filesystem map new random set
  sstream string string_view strings.h sys/stat.h tuple unistd.h unordered_map utility vector`.split(/\s+/);

const trimmed = (...texts: string[]) => texts.map((text) => text.trimEnd());

export function exportCpp(program: Program, options: RecordingOptions, locate: Locator): string {
  const recording = new Recording(program, options);
  const design = elaboratedOrRefused(recording.design);
  const shifted = elaboratedOrRefused(new Recording(program, options, { first: recording, shift: SHIFT }).design);
  const specialiser = new Specialiser(design, pointeesInImage(design));
  const entries = new Entries(design, specialiser);
  specialiser.complete();
  deriveEffects(specialiser.routines);

  const image = imageOf(design, shifted, specialiser.folder.globals);
  const { tables } = specialiser;
  const symbols = new Symbols(
    design,
    recording,
    tables,
    new Wiring(design, specialiser.routines, entries.signalsWithOneWriter(), entries.plainMethods),
  );
  const entryTexts = entries.texts(symbols);
  const routines = new Set(entries.routines);
  const functions = new Map<Routine, string>();
  for (const routine of routines) {
    const writer = new FunctionWriter(routine, symbols, locate);
    functions.set(routine, writer.write());
    for (const callee of writer.callees) routines.add(callee);
  }
  const typeIds = new Set([...specialiser.typeIds, ...tables.map(({ dynamicType }) => dynamicType.id)]);
  const types = [...typeIds].flatMap((id) => (id > 0 && program.typeById(id)) || []);
  const parts: SetUpParts = { design, recording, image, symbols, entries, types };
  const textsOf = (library: boolean) =>
    [...functions].flatMap(([routine, text]) => (routine.library === library ? [text] : []));
  // The model's own functions come last, since a #line holds until the next.
  return [
    "// A SystemC design as one program, exported by deltalens. It starts where elaboration ended.\n// Build it with: c++ -std=c++17 -O2",
    HEADERS.map((header) => `#include <${header}>`).join("\n"),
    "int run_model();\nint main() { return run_model(); }",
    "namespace {",
    designConstants(parts),
    ...trimmed(values, calls, libc, host),
    "}  // namespace",
    ...trimmed(schedulerRecords, schedulerQueues, schedulerEvents, schedulerPhases),
    "namespace {",
    ...trimmed(objects, events, running, restore),
    `// The design.\n${symbols.definitions.join("\n")}`,
    [...routines].map((routine) => `inline ${signatureOf(routine)};`).join("\n"),
    ...entryTexts,
    setUpFunction(parts),
    ...textsOf(true),
    ...textsOf(false),
    "}  // namespace",
    "int run_model() {\n  set_up();\n  exit_model(finish_program());\n}\n",
  ].join("\n\n");
}

/** The functions whose address elaboration took, and whose id stands somewhere in memory. */
function pointeesInImage(design: Design): Set<IrFunction> {
  const { program, machine } = design;
  const taken = new Map<number, IrFunction>();
  for (let id = 1, each; (each = program.functionById(id)); id++) {
    for (const { instructions, terminator } of machine.linker.hasRun(each) ? each.body().blocks : []) {
      for (const statement of [...instructions, terminator])
        visitValues(statement, (value) => value.op === "function" && taken.set(value.target.id, value.target));
    }
  }
  const bytes = liveBytes(design);
  const held = machine.atExit.map(({ destroy }) => destroy);
  for (const { registers } of design.simulation.main.frames()) held.push(...registers.map(Number));
  for (let at = 0; at + 4 <= bytes.length; at += 4)
    if (taken.has(bytes.readInt32LE(at))) held.push(bytes.readInt32LE(at));
  return new Set(held.flatMap((id) => taken.get(id) ?? []));
}

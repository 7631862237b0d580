// How the exported program carries out each intrinsic of the library model. The names are those of runtime/.
import { entryOf, type IntrinsicName, isOfKind } from "../../model/intrinsics";
import { PROCESS_CONTROL } from "../refusal";

const LATE_BUILDING = "building the design after sc_start";

const REFUSED: Readonly<Partial<Record<IntrinsicName, string>>> = {
  __dl_control_process: PROCESS_CONTROL,
  __dl_host_start: "a thread of the host",
  __dl_assume: "working with another program",
  __dl_note_suspension: "suspending the simulation",
  __dl_keep_exception: "std::exception_ptr",
  __dl_throw_kept: "std::exception_ptr",
  __dl_first_environment: "reading the environment after sc_start",
  __dl_argument: "reading the program's arguments after sc_start",
  __dl_parse_yaml: "parsing YAML after sc_start",
  __dl_static_event: "asking for a process's sensitivity",
  __dl_reset_source: "asking for a process's resets",
  __dl_reset_manner: "asking for a process's resets",
  __dl_made_up: LATE_BUILDING,
  __dl_create_signal: LATE_BUILDING,
  __dl_push_module_name: LATE_BUILDING,
  __dl_pop_module_name: LATE_BUILDING,
  __dl_module_name: LATE_BUILDING,
  __dl_end_module: LATE_BUILDING,
  __dl_reserve_name: LATE_BUILDING,
  __dl_next_update: LATE_BUILDING,
};

const RENAMED: Readonly<Partial<Record<IntrinsicName, string>>> = {
  exit: "exit_model",
  __dl_exit: "exit_at_once",
  __dl_unsupported: "unsupported",
  frexp: "dl_frexp",
  puts: "::puts",
  putchar: "::putchar",
  vprintf: "dl_printf",
  vfprintf: "dl_fprintf",
  vsprintf: "dl_sprintf",
  vsnprintf: "dl_snprintf",
  vsscanf: "dl_sscanf",
  vfscanf: "dl_fscanf",
};

/** Why the exported program cannot call it, if it cannot. */
export function refusalOf(name: IntrinsicName): string | undefined {
  if (isOfKind(name, "port") && name !== "__dl_bind_count") return LATE_BUILDING;
  return REFUSED[name];
}

/** The function to call; undefined where there is nothing to do, and the result is 0. */
export function nativeName(name: IntrinsicName): string | undefined {
  // These matter only under analysis, or with a thread of the host, which is refused.
  if (isOfKind(name, "tracking", "host thread")) return undefined;
  if (name === "__dl_note_error" || name === "__dl_before_throw" || name === "__dl_note_uncaught") return undefined;
  const standardName = name.replace("__dl_", "");
  const isHosted = standardName === name && isOfKind(name, "math", "bytes", "random");
  return RENAMED[name] ?? (isHosted ? `::${name}` : `dl_${standardName}`);
}

/** Where an intrinsic takes the scheduler's record in place of an address. */
export function recordArguments(name: IntrinsicName): readonly ("event" | "channel" | undefined)[] {
  if (name === "__dl_note_writer" || name === "__dl_signal_changed") return ["channel"];
  if (name === "__dl_sensitive_to_event") return [undefined, "event"];
  return entryOf(name).onEvent ? ["event"] : [];
}

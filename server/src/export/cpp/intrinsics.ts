// How the exported program carries out each intrinsic of the library model. The names are those of runtime/.
import type { IrFunction } from "../../ir/ir";
import type { Node } from "../../frontend/syntax/ast";
import { PROCESS_CONTROL, Refusal } from "../refusal";

const words = (text: string) => text.trim().split(/\s+/);

const WAITING = new Set(words("__dl_wait_static __dl_wait_event __dl_wait_time __dl_wait_list"));

/** These may report an error, whose action is to throw; or they throw themselves. */
const THROWING = new Set([
  ...WAITING,
  ...words(`__dl_next_trigger __dl_notify __dl_notify_after __dl_note_writer __dl_stop __dl_create_object
    __dl_create_event __dl_unique_name __dl_object_error __dl_create_process __dl_launch_process
    __dl_sensitive_to_port __dl_start __dl_first_start __dl_end_simulation __dl_configure __dl_deprecated __dl_throw __dl_rethrow
    __dl_resume __dl_end_catch`),
]);

const OWN = new Set([
  ...THROWING,
  ...words(`__dl_cancel __dl_triggered __dl_request_update __dl_signal_changed __dl_time_ticks __dl_format_time
    __dl_now __dl_delta_count __dl_destroy_object __dl_destroy_event __dl_event_pending __dl_enter_scope
    __dl_leave_scope __dl_current_scope __dl_name __dl_parent __dl_child __dl_find __dl_bind_count
    __dl_sensitive_to_event __dl_dont_initialize __dl_reset_signal_is __dl_current_process __dl_process_fact
    __dl_hold_process __dl_pause __dl_simulation_fact __dl_watch_stages __dl_process_failed __dl_intern
    __dl_message_text __dl_message_number __dl_allocate __dl_free __dl_allocated_count __dl_catch __dl_at_exit
    __dl_uncaught_exceptions __dl_assert_fail __dl_mangled_name __dl_type_info_storage __dl_open __dl_close
    __dl_truncate __dl_file_status __dl_file_change __dl_file_text
    __dl_print_text __dl_print_integer __dl_print_float __dl_format_integer __dl_format_float __dl_parse_integer
    __dl_parse_float __dl_hash_bytes __dl_entropy __dl_seed __dl_microseconds
    malloc realloc abort fwrite fread fputs fputc fgetc ungetc fflush fseek ftell printf fprintf sprintf snprintf
    sscanf fscanf frexp gmtime_r timegm strftime`),
]);

/** The host's C library has the same. */
const HOSTED = new Set(
  words(`memcpy memmove memset memcmp memchr strlen strnlen strcpy strncpy strcat strncat strcmp strncmp strcasecmp
    strncasecmp strchr strrchr strstr strspn strcspn puts putchar rand srand drand48 lrand48 mrand48 srand48 sqrt cbrt
    exp exp2 expm1 log log2 log10 log1p logb floor ceil trunc round rint nearbyint sin cos tan asin acos atan atan2
    sinh cosh tanh asinh acosh atanh hypot copysign ldexp pow remainder nextafter erf erfc lgamma tgamma fabs fmod fmin
    fmax fdim`),
);

const RENAMED = new Map([
  ["exit", "exit_model"],
  ["__dl_exit", "exit_at_once"],
  ["__dl_unsupported", "unsupported"],
  ...words("printf fprintf sprintf snprintf sscanf fscanf").map((name) => [`v${name}`, `dl_${name}`] as const),
]);

/** These only inform the analysis. */
const isIdle = (name: string) =>
  name.startsWith("__dl_track_") ||
  // These matter only under analysis, or with a thread of the host, which is refused.
  (name.startsWith("__dl_host_") && name !== "__dl_host_start") ||
  ["__dl_note_error", "__dl_before_throw", "__dl_note_uncaught"].includes(name);

/** Where an intrinsic takes the scheduler's record in place of an address. */
export const RECORD_ARGUMENTS = new Map<string, readonly ("event" | "channel" | undefined)[]>([
  ...words("wait_event notify notify_after cancel triggered event_pending").map(
    (name) => [`__dl_${name}`, ["event"]] as const,
  ),
  ...words("note_writer signal_changed").map((name) => [`__dl_${name}`, ["channel"]] as const),
  ["__dl_sensitive_to_event", [undefined, "event"]],
]);

export const intrinsicWaits = (name: string): boolean => WAITING.has(name);
export const intrinsicThrows = (name: string): boolean => THROWING.has(name);

/** The function to call; undefined where there is nothing to do, and the result is 0. */
export function nativeName(name: string): string | undefined {
  if (isIdle(name)) return undefined;
  return RENAMED.get(name) ?? (HOSTED.has(name) ? `::${name}` : `dl_${name.replace("__dl_", "")}`);
}

export function checkIntrinsic(target: IrFunction, cause: Node | undefined): IrFunction {
  const name = target.intrinsic!;
  if (OWN.has(name) || HOSTED.has(name) || RENAMED.has(name) || isIdle(name)) return target;
  if (name === "__dl_control_process") throw new Refusal(PROCESS_CONTROL, cause);
  if (name === "__dl_host_start") throw new Refusal("a thread of the host", cause);
  if (name === "__dl_assume") throw new Refusal("working with another program", cause);
  if (name === "__dl_note_suspension") throw new Refusal("suspending the simulation", cause);
  if (name === "__dl_keep_exception" || name === "__dl_throw_kept") throw new Refusal("std::exception_ptr", cause);
  throw new Refusal(
    name.startsWith("__dl_") ? `building the design after sc_start (${name})` : `the function ${name}`,
    cause,
  );
}

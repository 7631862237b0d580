// Why the order of two processes' calls of an intrinsic cannot matter, or how the searches come to see that it does.
//
// An intrinsic that is not named here, and that `outside-state.ts` does not watch, depends on every other such one.
import { installPureLibc } from "../../execution/libc";
import type { Intrinsic, Machine } from "../../execution/machine";

const ARGUMENTS: Readonly<Record<string, string>> = {
  "It acts only on the model's memory, where each access is logged.": `
    sprintf vsprintf snprintf vsnprintf sscanf vsscanf __dl_format_integer __dl_format_float __dl_format_time
    gmtime_r timegm strftime __dl_seed __dl_parse_yaml __dl_allocated_count`,
  "Each process allocates from an arena of its own, and addresses are no part of a result.": `
    malloc realloc __dl_allocate __dl_free`,
  "It concerns only the process that calls it, whose output and exceptions are part of the state.": `
    printf vprintf puts putchar fflush __dl_close __dl_throw __dl_rethrow __dl_throw_kept __dl_keep_exception __dl_catch
    __dl_end_catch __dl_resume __dl_uncaught_exceptions __dl_current_process __dl_current_scope __dl_leave_scope
    __dl_module_name __dl_push_module_name __dl_pop_module_name __dl_note_suspension`,
  "Its answer is the same throughout an evaluation phase.": `
    __dl_now __dl_time_ticks __dl_name __dl_parent __dl_bind_count __dl_argument __dl_intern
    __dl_static_event __dl_reset_source __dl_reset_manner
    __dl_message_text __dl_message_number __dl_type_info_storage __dl_mangled_name __dl_microseconds`,
  "The kernel's listener hears of it, as a use of an event or of a process.": `
    __dl_wait_static __dl_wait_event __dl_wait_time __dl_wait_list __dl_next_trigger __dl_notify __dl_notify_after
    __dl_cancel __dl_triggered __dl_control_process`,
  "What it makes or ends lies below the caller. Only a look at the hierarchy can tell, which depends on everything.": `
    __dl_create_object __dl_destroy_object __dl_create_event __dl_destroy_event __dl_create_process __dl_launch_process
    __dl_hold_process __dl_sensitive_to_event __dl_sensitive_to_port __dl_dont_initialize __dl_reset_signal_is`,
  "It goes with a write of the signal's next value, which is logged.": "__dl_note_writer",
  "It takes effect only once the evaluation phase is over, whoever has called it.": "__dl_pause",
  "It ends the run with a failure, after which those that lost their turn are tried first.": `
    abort __dl_assert_fail __dl_unsupported __dl_note_error __dl_before_throw __dl_note_uncaught __dl_process_failed
    __dl_object_error`,
  "A process can only fail by it, or repeat a setting.": `
    __dl_start __dl_end_simulation __dl_signal_changed __dl_configure __dl_create_signal __dl_end_module __dl_limit_port
    __dl_bind_interface __dl_bind_port __dl_bind_export __dl_bind_by_position __dl_note_driving_port`,
  "It only decides after whose lines the library prints a notice.": "__dl_deprecated",
  "Once a model has a thread of the host, no search of it counts as complete.": `
    __dl_host_start __dl_host_self __dl_host_wait __dl_host_wake __dl_host_yield __dl_host_poll __dl_host_join
    __dl_host_cancel __dl_host_clock`,
};

let independent: Set<string> | undefined;

export function independentIntrinsics(machine: Machine): ReadonlySet<string> {
  if (independent) return independent;
  const names = new Set(Object.values(ARGUMENTS).flatMap((list) => list.trim().split(/\s+/)));
  // What a constant expression may call acts only on memory too.
  const define = (intrinsics: Record<string, Intrinsic>) => Object.keys(intrinsics).forEach((name) => names.add(name));
  installPureLibc(Object.create(machine, { define: { value: define } }) as Machine);
  return (independent = names);
}

// The library's state is a dependency of every search by default. Each exception needs its argument here.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

/** No search looks at these: neither at a field's value, nor at a function's own accesses. */
const UNOBSERVABLE = {
  "The tree only speeds up the search of a ring, which holds the same elements in order whatever the tree's shape.":
    "tree.h: parent left right rank root last_rank",
  "They decide only what the iterator rules are told, and never what the program computes.":
    "hashed.h: promised_; vector: promised_; node-iterator.h: ticket_; slot-iterator.h: ticket_",
  "A deque has no capacity(), and its elements stay where they are when its slots move.": "deque: slots_ slots_end_",
  "They count only once the host has threads, and then no search is complete.": "host.h: __dl_looks __dl_look",
  "Each process finds or adds only its own entry, and nothing shows the order of the entries.":
    "resolved.h: driver; report_handler.h: cached_reports report_cache",
  "It finds or adds a type by its text. What is set and counted for that type is read outside it.":
    "report_handler.h: message_type",
  "Counting commutes. It runs only while no count has been asked for, and asking conflicts with every report.":
    "report_handler.h: count_unseen",
  "It reads a signal's current value, which no process can change.": "signal.h: dl_differs",
  "Each call writes what it returns, from the time or the caller alone.":
    "time.h: latest_time_stamp sc_time_stamp; context.h: get_curr_proc_info",
  "They belong to the stand-ins around a module alone, and the module sees only the calls that come of them.":
    "callers.h: busy_ order; stand_ins.h: in_flight spare m_requesting m_request_ends m_requests m_responding m_response_ends m_memory m_granted",
  "Only the fast path uses it, and analysis never takes it.": "port.h: dl_record",
  "It only decides after whose lines the library prints a notice.": "bit.h: dl_sc_bit_was_used dl_deprecate_sc_bit",
};

/** The searches see these, but the static pairs do not: so no lens and no `possible-race` speaks of them. */
const QUIET = {
  "The layout of a container, which changes only along with its elements or by a request for room.":
    "hashed.h: later earlier hash first tree_ front_ buckets_ bucket_count_ hash_ same_; ordered.h: tree_ less_; queue: comp; " +
    "basic-string.h: capacity_; vector: capacity_",
  "Counts and locks, which a process nearly always takes and gives back.":
    "shared.h: owners watchers expiry ownership_; payload.h: m_ref_count; locks.h: depth is_contended owner holders",
  "Streams, files and logs, which any two processes that print would share.":
    "ios.h: flags_ width_ precision_ words_ pointers_ facets_ tied_ state_ thrown_ fill_; stdio.h: descriptor position at_end number; " +
    "errno.h: errno; descriptors.h: __dl_descriptors __dl_opening_of __dl_add_descriptor __dl_drop_descriptor fileno; " +
    "report_handler.h: actions limited limit count text id next process report message_types severity_rules log_file counts_matter; " +
    "trace.h: sample may_have_changed; trace_file.h: tracing_signal stage_callback; logger.h: ~logger; patterns.h: latest_ previous_; " +
    "files.h: rotate_ size_",
  "Registers and caches that fill on first use.":
    "pthread.h: __dl_thread_values; signal.h: __dl_signal_actions sigaction; mman.h: __dl_mappings; host.h: __dl_has_threads; " +
    "typeinfo: type_; object.h: dl_extras; port.h: dl_cached; node.h: made_ expect_keys_; extension.h: dl_extension_limit; " +
    "phase.h: dl_latest_phase",
  "The stand-ins around a module alone, which are none of the user's state.":
    "callers.h: Caller MethodCaller; stand_ins.h: dl_initiator thread dl_target request",
  "Lists that are kept in order, or in which each process looks only for its own entry.":
    "synchronisation.h: notify fire_event grow; context.h: begin end default_value m_owner m_earlier s_latest; " +
    "transport_adapters.h: next m_callers",
};

const LIBRARY = "server/library";
const MARKED = /((?:\[\[[^\]]*deltalens::(?:quiet|unobservable)\b[^\]]*\]\]\s*)+).*?(~?\w+)\s*(?:[(=;[{]|: )/g;

function listed(table: Record<string, string>): string[] {
  const files = Object.values(table).flatMap((list) => list.split("; "));
  return files.flatMap((entry) => {
    const [file, names] = entry.split(": ");
    return names!.split(" ").map((name) => `${file} ${name}`);
  });
}

test("the library marks just what is argued for here", () => {
  const found = { quiet: new Set<string>(), unobservable: new Set<string>() };
  for (const entry of readdirSync(LIBRARY, { recursive: true, encoding: "utf8" })) {
    const path = join(LIBRARY, entry);
    if (!statSync(path).isFile()) continue;
    for (const [, marks, name] of readFileSync(path, "utf8").matchAll(MARKED))
      found[marks!.includes("unobservable") ? "unobservable" : "quiet"].add(`${path.split(/[\\/]/).at(-1)} ${name}`);
  }
  expect([...found.unobservable].sort()).toEqual(listed(UNOBSERVABLE).sort());
  expect([...found.quiet].sort()).toEqual(listed(QUIET).sort());
});

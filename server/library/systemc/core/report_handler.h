// Decides what each report does, and does it.
#pragma once

#include "report.h"

namespace sc_core {

typedef void (*sc_report_handler_proc)(const sc_report&, const sc_actions&);

inline void sc_interrupt_here(const char*, sc_severity) {}
inline void sc_stop_here(const char*, sc_severity) {}
[[deltalens::ends_program]] [[noreturn]] inline void sc_abort();

namespace dl {

// What is set and counted for one message type, one severity, or both.
struct ReportRule {
  [[deltalens::quiet]] sc_actions actions;
  [[deltalens::quiet]] bool limited;
  [[deltalens::quiet]] int limit;
  [[deltalens::quiet]] int count;

  sc_actions set_actions(sc_actions wanted) {
    const sc_actions previous = actions;
    actions = wanted;
    return previous;
  }
  int stop_after(int wanted) {
    const int previous = limited ? limit : -1;
    limited = wanted >= 0;
    limit = wanted;
    return previous;
  }
};

struct MessageType {
  [[deltalens::quiet]] const char* text;
  [[deltalens::quiet]] int id;
  [[deltalens::quiet]] MessageType* next;
  ReportRule any;
  ReportRule by_severity[SC_MAX_SEVERITY];
};

struct CachedReport {
  [[deltalens::quiet]] const void* process;
  [[deltalens::quiet]] sc_report* report;
  [[deltalens::quiet]] CachedReport* next;
};

[[deltalens::quiet]] inline MessageType* message_types;
[[deltalens::quiet]] [[deltalens::unobservable]] inline CachedReport* cached_reports;
[[deltalens::quiet]] inline ReportRule severity_rules[SC_MAX_SEVERITY] = {
    {SC_DEFAULT_INFO_ACTIONS}, {SC_DEFAULT_WARNING_ACTIONS}, {SC_DEFAULT_ERROR_ACTIONS}, {SC_DEFAULT_FATAL_ACTIONS}};
inline sc_actions suppressed_actions;
inline sc_actions forced_actions;
inline sc_actions catch_actions = SC_DEFAULT_CATCH_ACTIONS;
inline sc_actions taken_actions = 0xff;
inline int verbosity_level = SC_MEDIUM;
inline bool warnings_are_errors;
[[deltalens::report_handler]] inline sc_report_handler_proc report_handler;
inline const char* log_file_name;
[[deltalens::quiet]] inline FILE* log_file;

[[deltalens::quiet]] [[deltalens::unobservable]] inline MessageType& message_type(const char* text) {
  text = text ? __dl_intern(text) : __dl_message_text(0);
  // The list is sorted, so that it does not record who reported first.
  MessageType** place = &message_types;
  while (*place && (*place)->text < text) place = &(*place)->next;
  if (*place && (*place)->text == text) return **place;
  MessageType* type = new MessageType();
  type->text = text;
  type->id = __dl_message_number(text);
  type->next = *place;
  *place = type;
  return *type;
}

inline MessageType* numbered_message_type(int id) {
  for (MessageType* type = message_types; type; type = type->next)
    if (type->id == id) return type;
  const char* text = __dl_message_text(id);
  return text ? &message_type(text) : nullptr;
}

// Each process has its own, and so has the code outside any.
[[deltalens::quiet]] [[deltalens::unobservable]] inline CachedReport& report_cache() {
  const void* process = __dl_current_process(false);
  for (CachedReport* cache = cached_reports; cache; cache = cache->next)
    if (cache->process == process) return *cache;
  cached_reports = new CachedReport{process, nullptr, cached_reports};
  return *cached_reports;
}

// Counting commutes, so processes share nothing by it until something has asked for a count.
[[deltalens::quiet]] inline bool counts_matter;
[[deltalens::quiet]] [[deltalens::unobservable]] inline void count_unseen(ReportRule& rule) { ++rule.count; }
inline int count_of(const ReportRule& rule) {
  counts_matter = true;
  return rule.count;
}

// Counts a report, and gives its actions. The most specific rule wins.
inline sc_actions count_report(MessageType& type, sc_severity severity) {
  ReportRule* rules[] = {&type.by_severity[severity], &type.any, &severity_rules[severity]};
  sc_actions actions = SC_UNSPECIFIED;
  const ReportRule* limit = nullptr;
  for (ReportRule* rule : rules) {
    if (counts_matter || rule->limited) ++rule->count;
    else count_unseen(*rule);
    if (actions == SC_UNSPECIFIED) actions = rule->actions;
    if (!limit && rule->limited) limit = rule;
  }
  actions = (actions & ~suppressed_actions) | forced_actions;
  return limit && limit->limit > 0 && limit->count >= limit->limit ? actions | SC_STOP : actions;
}

template <class T> T replace(T& setting, T value) {
  const T previous = setting;
  setting = value;
  return previous;
}

}  // namespace dl

class sc_report_handler {
 public:
  // An engine may model a call of a function with this tag as a whole: an error fails, and the rest only prints.
  [[deltalens::report]] static void report(sc_severity severity, const char* type, const char* message, int verbosity,
                                           const char* file, int line) {
    if (severity == SC_INFO && verbosity > dl::verbosity_level) return;
    dl::MessageType& known = dl::message_type(type);
    const sc_actions actions = dl::count_report(known, severity);
    const sc_report made(severity, known.text, known.id, message, file, line, verbosity);
    if (actions & (SC_THROW | SC_ABORT) || severity >= SC_ERROR) __dl_note_error(known.id, known.text, made.get_msg());
    if (actions & SC_CACHE_REPORT) {
      clear_cached_report();
      dl::report_cache().report = new sc_report(made);
    }
    if (dl::report_handler) dl::report_handler(made, actions);
    else default_handler(made, actions);
  }
  [[deltalens::report]] static void report(sc_severity severity, const char* type, const char* message, const char* file,
                                           int line) {
    report(severity, type, message, SC_MEDIUM, file, line);
  }
  [[deltalens::report]] static void report(sc_severity severity, int id, const char* message, const char* file, int line) {
    report(severity, id, message, SC_MEDIUM, file, line);
  }
  [[deltalens::report]] static void report(sc_severity severity, int id, const char* message, int verbosity, const char* file, int line) {
    dl::MessageType* type = dl::numbered_message_type(id);
    if (!type) (type = &dl::message_type(nullptr))->id = id;
    if (severity == SC_WARNING && dl::warnings_are_errors) severity = SC_ERROR;
    report(severity, type->text, message, verbosity, file, line);
  }

  static void default_handler(const sc_report& report, const sc_actions& actions) {
    if (actions & SC_DISPLAY) std::cout << "\n" << report.dl_compose().c_str() << "\n";
    if ((actions & SC_LOG) && dl::log_file_name) dl_log(report);
    if (actions & SC_STOP) __dl_stop();
    if (actions & SC_ABORT) sc_abort();
    if (!(actions & SC_THROW)) return;
    __dl_before_throw();
    throw report;
  }

  [[deltalens::sets_report_actions]] static sc_actions set_actions(sc_severity severity, sc_actions actions = SC_UNSPECIFIED) {
    return dl::severity_rules[severity].set_actions(actions);
  }
  [[deltalens::sets_report_actions]] static sc_actions set_actions(const char* type, sc_actions actions = SC_UNSPECIFIED) {
    return dl::message_type(type).any.set_actions(actions);
  }
  [[deltalens::sets_report_actions]] static sc_actions set_actions(const char* type, sc_severity severity, sc_actions actions = SC_UNSPECIFIED) {
    return dl::message_type(type).by_severity[severity].set_actions(actions);
  }

  [[deltalens::heeds_reports]] static int stop_after(sc_severity severity, int limit = -1) { return dl::severity_rules[severity].stop_after(limit); }
  [[deltalens::heeds_reports]] static int stop_after(const char* type, int limit = -1) { return dl::message_type(type).any.stop_after(limit); }
  [[deltalens::heeds_reports]] static int stop_after(const char* type, sc_severity severity, int limit = -1) {
    return dl::message_type(type).by_severity[severity].stop_after(limit);
  }

  [[deltalens::counts_reports]] static int get_count(sc_severity severity) { return dl::count_of(dl::severity_rules[severity]); }
  [[deltalens::counts_reports]] static int get_count(const char* type) { return dl::count_of(dl::message_type(type).any); }
  [[deltalens::counts_reports]] static int get_count(const char* type, sc_severity severity) { return dl::count_of(dl::message_type(type).by_severity[severity]); }

  static sc_actions suppress(sc_actions actions = SC_UNSPECIFIED) { return dl::replace(dl::suppressed_actions, actions); }
  [[deltalens::sets_report_actions]] static sc_actions force(sc_actions actions = SC_UNSPECIFIED) { return dl::replace(dl::forced_actions, actions); }
  static sc_actions set_catch_actions(sc_actions actions) { return dl::replace(dl::catch_actions, actions & ~SC_THROW); }
  static sc_actions get_catch_actions() { return dl::catch_actions; }
  static int set_verbosity_level(int level) { return dl::replace(dl::verbosity_level, level); }
  static int get_verbosity_level() { return dl::verbosity_level; }

  static sc_report_handler_proc get_handler() { return dl::report_handler ? dl::report_handler : &default_handler; }
  static sc_report_handler_proc set_handler(sc_report_handler_proc handler) {
    const sc_report_handler_proc previous = get_handler();
    dl::report_handler = handler;
    return previous;
  }

  static sc_actions get_new_action_id() {
    const sc_actions id = dl::taken_actions + 1;
    dl::taken_actions |= id;
    return id;
  }

  [[deltalens::heeds_reports]] static sc_report* get_cached_report() { return dl::report_cache().report; }
  static void clear_cached_report() {
    dl::CachedReport& cache = dl::report_cache();
    delete cache.report;
    cache.report = nullptr;
  }

  static const char* get_log_file_name() { return dl::log_file_name; }
  static bool set_log_file_name(const char* name) {
    if (name && dl::log_file_name) return false;
    if (dl::log_file) std::fclose(dl::log_file);
    dl::log_file = nullptr;
    dl::log_file_name = name ? __dl_intern(name) : nullptr;
    return name != nullptr;
  }

  static void initialize() {
    dl::counts_matter = true;
    for (dl::ReportRule& rule : dl::severity_rules) rule.count = 0;
    for (dl::MessageType* type = dl::message_types; type; type = type->next) {
      type->any.count = 0;
      for (dl::ReportRule& rule : type->by_severity) rule.count = 0;
    }
  }
  static void release() {
    set_log_file_name(nullptr);
    dl::message_types = nullptr;
  }

 private:
  static void dl_log(const sc_report& report) {
    if (!dl::log_file) dl::log_file = std::fopen(dl::log_file_name, "w");
    if (!dl::log_file) return;
    std::fprintf(dl::log_file, "%s: %s\n", report.get_time().to_string().c_str(), report.dl_compose().c_str());
    std::fflush(dl::log_file);
  }
};

inline bool sc_report_close_default_log() {
  const bool was_open = dl::log_file != nullptr;
  sc_report_handler::set_log_file_name(nullptr);
  return was_open;
}

namespace dl {

// Reports one of the kernel's own messages.
[[deltalens::report]] inline void raise(int severity, int number, const char* detail) {
  sc_report_handler::report(sc_severity(severity), __dl_message_text(number), detail, SC_MEDIUM, __FILE__, __LINE__);
}

inline void deprecate_ids(const char* function) {
  static bool told;
  if (replace(told, true)) return;
  raise(SC_INFO, 804, (std::string("integer report ids are deprecated, use string values: ") + function).c_str());
}

}  // namespace dl

[[deltalens::ends_program]] [[noreturn]] inline void sc_abort() {
  dl::raise(SC_INFO, 99, nullptr);
  __dl_note_uncaught();
  std::abort();
}

[[noreturn]] [[deltalens::assertion]] inline void sc_assertion_failed(const char* condition, const char* file, int line) {
  sc_report_handler::report(SC_FATAL, SC_ID_ASSERTION_FAILED_, condition, file, line);
  sc_abort();
}

inline void sc_report::register_id(int id, const char* type) {
  dl::deprecate_ids("sc_report::register_id()");
  if (id < 0) return dl::raise(SC_ERROR, 800, "invalid report id");
  if (!type) return dl::raise(SC_ERROR, 800, "invalid report message");
  dl::MessageType* known = dl::numbered_message_type(id);
  if (!known) dl::message_type(type).id = id;
  else if (std::strcmp(known->text, type) != 0) dl::raise(SC_ERROR, 800, "report id already exists");
}
inline const char* sc_report::get_message(int id) {
  dl::deprecate_ids("sc_report::get_message()");
  const dl::MessageType* type = dl::numbered_message_type(id);
  return type ? type->text : "unknown id";
}
inline bool sc_report::is_suppressed(int id) {
  dl::deprecate_ids("sc_report::is_suppressed()");
  const dl::MessageType* type = dl::numbered_message_type(id);
  return type && type->by_severity[SC_INFO].actions == SC_DO_NOTHING;
}
inline void sc_report::suppress_id(int id, bool suppress) {
  dl::deprecate_ids("sc_report::suppress_id()");
  dl::MessageType* type = dl::numbered_message_type(id);
  if (type) type->by_severity[SC_INFO].actions = type->by_severity[SC_WARNING].actions = suppress ? SC_DO_NOTHING : SC_UNSPECIFIED;
}
inline void sc_report::suppress_infos(bool suppress) {
  dl::deprecate_ids("sc_report::supress_infos");
  dl::severity_rules[SC_INFO].actions = suppress ? SC_DO_NOTHING : SC_DEFAULT_INFO_ACTIONS;
}
inline void sc_report::suppress_warnings(bool suppress) {
  dl::deprecate_ids("sc_report::suppress_warnings");
  dl::severity_rules[SC_WARNING].actions = suppress ? SC_DO_NOTHING : SC_DEFAULT_WARNING_ACTIONS;
}
inline void sc_report::make_warnings_errors(bool make) {
  dl::deprecate_ids("sc_report::make_warnings_errors");
  dl::warnings_are_errors = make;
}

}  // namespace sc_core

#define SC_REPORT_INFO_VERB(type, message, verbosity)                                                 \
  ((verbosity) <= ::sc_core::sc_report_handler::get_verbosity_level()                                 \
       ? ::sc_core::sc_report_handler::report(::sc_core::SC_INFO, type, message, verbosity, __FILE__, __LINE__) \
       : (void)0)
#define SC_REPORT_INFO(type, message) SC_REPORT_INFO_VERB(type, message, ::sc_core::SC_MEDIUM)
#define SC_REPORT_WARNING(type, message) \
  ::sc_core::sc_report_handler::report(::sc_core::SC_WARNING, type, message, __FILE__, __LINE__)
#define SC_REPORT_ERROR(type, message) \
  ::sc_core::sc_report_handler::report(::sc_core::SC_ERROR, type, message, __FILE__, __LINE__)
#define SC_REPORT_FATAL(type, message) \
  ::sc_core::sc_report_handler::report(::sc_core::SC_FATAL, type, message, __FILE__, __LINE__)

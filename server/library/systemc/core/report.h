// A report: what happened, where and when. It is also the exception that an error throws.
#pragma once

#include "message_types.h"
#include "time.h"

namespace sc_core {

enum sc_severity { SC_INFO, SC_WARNING, SC_ERROR, SC_FATAL, SC_MAX_SEVERITY };
enum sc_verbosity { SC_NONE = 0, SC_LOW = 100, SC_MEDIUM = 200, SC_HIGH = 300, SC_FULL = 400, SC_DEBUG = 500 };

typedef unsigned sc_actions;
enum {
  SC_UNSPECIFIED = 0x00,
  SC_DO_NOTHING = 0x01,
  SC_THROW = 0x02,
  SC_LOG = 0x04,
  SC_DISPLAY = 0x08,
  SC_CACHE_REPORT = 0x10,
  SC_INTERRUPT = 0x20,
  SC_STOP = 0x40,
  SC_ABORT = 0x80,
  SC_DEFAULT_INFO_ACTIONS = SC_LOG | SC_DISPLAY,
  SC_DEFAULT_WARNING_ACTIONS = SC_LOG | SC_DISPLAY,
  SC_DEFAULT_ERROR_ACTIONS = SC_LOG | SC_CACHE_REPORT | SC_THROW,
  SC_DEFAULT_FATAL_ACTIONS = SC_LOG | SC_DISPLAY | SC_CACHE_REPORT | SC_ABORT,
  SC_DEFAULT_CATCH_ACTIONS = SC_DISPLAY
};

class [[deltalens::report]] sc_report : public std::exception {
 public:
  sc_report() : sc_report(SC_INFO, "", -1, "", "", 0, SC_MEDIUM) {}
  sc_report(sc_severity severity, const char* type, int id, const char* message, const char* file, int line, int verbosity)
      : severity_(severity), type_(type), id_(id), message_(message ? message : ""), file_(file ? __dl_intern(file) : ""),
        line_(line), verbosity_(verbosity), time_(sc_time::from_value(__dl_now())), process_(nullptr) {
    const void* process = __dl_current_process(false);
    if (process) process_ = __dl_name(process, false, true);
  }

  sc_severity get_severity() const { return severity_; }
  const char* get_msg_type() const { return type_; }
  const char* get_msg() const { return message_.c_str(); }
  const char* get_file_name() const { return file_; }
  int get_line_number() const { return line_; }
  int get_verbosity() const { return verbosity_; }
  const sc_time& get_time() const { return time_; }
  const char* get_process_name() const { return process_; }
  int get_id() const { return id_; }
  bool valid() const { return process_ != nullptr; }

  const char* what() const noexcept override {
    if (text_.empty()) text_ = dl_compose();
    return text_.c_str();
  }

  std::string dl_compose() const {
    const char* const severities[] = {"Info: ", "Warning: ", "Error: ", "Fatal: "};
    char piece[64];
    std::string text = severities[severity_];
    if (id_ >= 0) {
      std::snprintf(piece, sizeof piece, "(%c%d) ", *severities[severity_], id_);
      text += piece;
    }
    text += type_;
    if (!message_.empty()) {
      text += ": ";
      text += message_.c_str();
    }
    if (severity_ == SC_INFO) return text;
    std::snprintf(piece, sizeof piece, ":%d", line_);
    text += "\nIn file: ";
    text += file_;
    text += piece;
    if (process_) {
      __dl_format_time(time_.m_value, piece);
      text += "\nIn process: ";
      text += process_;
      text += " @ ";
      text += piece;
    }
    return text;
  }

  // The numbered reports of SystemC 2.0.
  static void register_id(int id, const char* type);
  static const char* get_message(int id);
  static bool is_suppressed(int id);
  static void suppress_id(int id, bool suppress);
  static void suppress_infos(bool suppress);
  static void suppress_warnings(bool suppress);
  [[deltalens::heeds_reports]] static void make_warnings_errors(bool make);

 private:
  sc_severity severity_;
  const char* type_;
  int id_;
  std::string message_;
  const char* file_;
  int line_;
  int verbosity_;
  sc_time time_;
  const char* process_;
  mutable std::string text_;
};

inline const std::string sc_report_compose_message(const sc_report& report) { return report.dl_compose(); }

}  // namespace sc_core

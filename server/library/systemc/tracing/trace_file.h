// Trace files: the variables that they follow, and the VCD and WIF formats.
#pragma once

#include "../core/simulation.h"

namespace sc_core {
namespace dl {

struct Traced {
  virtual ~Traced() {}
  // Bits, most significant first, or a real number.
  virtual std::string sample() const = 0;
  // A quick test: false only where the sample would be what it was at the last call.
  virtual bool may_have_changed() = 0;

  std::string name;
  // 0 for a real number.
  int width;
  std::string written;
  // Not the value of a signal, and not an event.
  bool is_plain;
};

// Set while the value of a signal is added to a trace, which may go through the user's own `sc_trace`.
[[deltalens::quiet]] inline bool tracing_signal;

}  // namespace dl

// A class of the user's may derive from this, to have `cycle` called as SystemC 2.3 does.
class sc_trace_file {
 public:
  virtual ~sc_trace_file() { delete cycles_; }
  virtual void set_time_unit(double value, sc_time_unit unit) = 0;
  virtual void write_comment(const std::string& comment) = 0;
  virtual void delta_cycles(bool) {}
  virtual void space(int) {}
  virtual void cycle(bool /* is_delta */) {}

  virtual void dl_add(dl::Traced*, const std::string&, int) { __dl_unsupported("tracing into an sc_trace_file class of the user's"); }
  void dl_watch_cycles(bool watching) { delete dl::replace(cycles_, watching ? new Cycles(*this) : nullptr); }

 private:
  struct Cycles : sc_stage_callback_if {
    explicit Cycles(sc_trace_file& to) : file(to) { sc_register_stage_callback(*this, SC_POST_UPDATE | SC_PRE_TIMESTEP); }
    void stage_callback(const sc_stage& stage) override { file.cycle(stage == SC_POST_UPDATE); }
    sc_trace_file& file;
  };

  Cycles* cycles_ = nullptr;
};

namespace dl {

// It only reads the model, so its work is no part of any race.
class TraceWriter : public sc_stage_callback_if, public sc_trace_file {
 public:
  TraceWriter(const char* name, const char* extension) : path_(std::string(name ? name : "") + extension) {
    sc_register_stage_callback(*this, SC_PRE_TIMESTEP | SC_PRE_PAUSE | SC_PRE_STOP);
  }
  ~TraceWriter() {
    if (file_) std::fclose(file_);
    else dl::raise(SC_WARNING, 715, path_.c_str());
    for (dl::Traced* variable : variables_) delete variable;
  }

  void set_time_unit(double value, sc_time_unit unit) override {
    unit_ = value;
    for (int step = SC_YS; step < unit; ++step) unit_ *= 1000;
    char text[64];
    std::snprintf(text, sizeof text, "%g %s", value, unit_name(unit));
    unit_text_ = text;
    dl::raise(SC_INFO, 703, (unit_text_ + " (" + path_ + ")").c_str());
  }
  void delta_cycles(bool traced) override {
    traces_deltas_ = traced;
    if (traced) sc_register_stage_callback(*this, SC_POST_UPDATE);
    else sc_unregister_stage_callback(*this, SC_POST_UPDATE);
  }
  void write_comment(const std::string& comment) override {
    if (file_) put_comment(comment);
    else comments_.push_back(comment);
  }

  void dl_add(dl::Traced* variable, const std::string& name, int width) override {
    variable->name = name;
    variable->width = width;
    if (!file_) return variables_.push_back(variable);
    dl::raise(SC_ERROR, 720, name.c_str());
    delete variable;
  }

  [[deltalens::quiet]] void stage_callback(const sc_stage& stage) override {
    if (!file_ && (stage == SC_PRE_PAUSE || stage == SC_PRE_STOP || !open())) return;
    // Under analysis nobody will see the file, and sampling can cost more than the model does.
    if (!__dl_simulation_fact(dl::KEEPS_FILES)) return sc_unregister_stage_callback(*this, SC_PRE_TIMESTEP | SC_POST_UPDATE);
    bool stamped = false;
    for (unsigned index = 0; index < variables_.size(); ++index) {
      dl::Traced& variable = *variables_[index];
      if (!variable.may_have_changed() && !variable.written.empty()) continue;
      const std::string value = variable.sample();
      if (value == variable.written) continue;
      if (!dl::replace(stamped, true)) stamp();
      variable.written = value;
      put_value(index, variable);
    }
    if (!changes_.empty()) std::fputs(changes_.c_str(), file_);
    changes_.clear();
  }

  void dl_print_entries() const {
    for (const dl::Traced* variable : variables_) std::printf("%llu %s\n", (sc_dt::uint64)variable, variable->name.c_str());
  }
  void dl_print_plain() const {
    for (const dl::Traced* variable : variables_)
      if (variable->is_plain) std::printf("%s%s %s\n", variable->width ? "b" : "r", variable->sample().c_str(), variable->name.c_str());
  }

 protected:
  virtual void announce_deltas() {}
  virtual void put_header() = 0;
  virtual void put_time(sc_dt::uint64 time, sc_dt::uint64 elapsed) = 0;
  virtual void put_value(unsigned index, const dl::Traced& variable) = 0;
  virtual void put_comment(const std::string& comment) = 0;

  FILE* file_ = nullptr;
  std::vector<dl::Traced*> variables_;
  std::string unit_text_;
  // What a format has gathered of one time step, to be written at once.
  std::string changes_;

 private:
  static const char* unit_name(sc_time_unit unit) {
    const char* const names[] = {"ys", "zs", "as", "fs", "ps", "ns", "us", "ms", "s"};
    return names[unit - SC_YS];
  }
  static double resolution() {
    double yoctoseconds = 1;
    for (int power = int(__dl_simulation_fact(dl::RESOLUTION_POWER)); power > 0; --power) yoctoseconds *= 10;
    return yoctoseconds;
  }

  bool open() {
    file_ = std::fopen(path_.c_str(), "w");
    if (!file_) {
      dl::raise(SC_ERROR, 701, path_.c_str());
      return false;
    }
    if (unit_text_.empty()) {
      unit_ = resolution();
      unit_text_ = sc_time::from_value(1).to_string();
    }
    if (traces_deltas_) announce_deltas();
    put_header();
    for (const std::string& comment : comments_) put_comment(comment);
    return true;
  }
  // A delta cycle takes one unit of the file's time.
  void stamp() {
    sc_dt::uint64 time = sc_dt::uint64(double(__dl_now()) * (resolution() / unit_) + 0.5);
    if (traces_deltas_) time += sc_delta_count_at_current_time();
    if (stamped_ && time <= last_) return;
    put_time(time, time - last_);
    last_ = time;
    stamped_ = true;
  }

  std::string path_;
  std::vector<std::string> comments_;
  // In yoctoseconds.
  double unit_ = 0;
  bool traces_deltas_ = false, stamped_ = false;
  sc_dt::uint64 last_ = 0;
};

class VcdFile : public TraceWriter {
 public:
  explicit VcdFile(const char* name) : TraceWriter(name, ".vcd") {}

  // The unit as a power of ten in seconds, as SystemC 2.0 gives it.
  void sc_set_vcd_time_unit(int power) {
    const int above_smallest = power + 24;
    set_time_unit(above_smallest % 3 == 0 ? 1 : above_smallest % 3 == 1 ? 10 : 100, sc_time_unit(SC_YS + above_smallest / 3));
  }

 private:
  void announce_deltas() override {
    static bool told;
    if (!replace(told, true)) raise(SC_INFO, 704, unit_text_.c_str());
  }
  // Dots in a name open scopes.
  void put_header() override {
    std::fprintf(file_, "$version\n %s\n$end\n\n$timescale\n     %s\n$end\n\n$scope module SystemC $end\n", sc_version(), unit_text_.c_str());
    for (unsigned index = 0; index < variables_.size(); ++index) {
      std::string name;
      int depth = 0;
      for (const char c : variables_[index]->name) {
        if (c != '.') name += c == '[' ? '(' : c == ']' ? ')' : c == ' ' ? '_' : c;
        else {
          std::fprintf(file_, "$scope module %s $end\n", name.c_str());
          name.clear();
          ++depth;
        }
      }
      const int width = variables_[index]->width;
      std::fprintf(file_, "$var %s %d v%u %s", width ? "wire" : "real", width ? width : 1, index, name.c_str());
      if (width > 1) std::fprintf(file_, " [%d:0]", width - 1);
      std::fputs(" $end\n", file_);
      while (depth-- > 0) std::fputs("$upscope $end\n", file_);
    }
    std::fputs("$upscope $end\n$enddefinitions $end\n", file_);
  }
  void put_time(sc_dt::uint64 time, sc_dt::uint64) override {
    changes_ += "\n#";
    put_line_end(time);
  }
  void put_value(unsigned index, const Traced& variable) override {
    if (variable.width != 1) changes_ += variable.width == 0 ? 'r' : 'b';
    changes_ += variable.written;
    changes_ += variable.width == 1 ? "v" : " v";
    put_line_end(index);
  }
  void put_line_end(sc_dt::uint64 number) {
    char digits[20];
    changes_.append(digits, __dl_format_integer(digits, sizeof digits, number, sizeof number, 0, 0, ' '));
    changes_ += '\n';
  }
  void put_comment(const std::string& comment) override { std::fprintf(file_, "$comment\n%s\n$end\n", comment.c_str()); }
};

class WifFile : public TraceWriter {
 public:
  explicit WifFile(const char* name) : TraceWriter(name, ".awif") {}

 private:
  void put_header() override {
    std::fprintf(file_, "init ;\nheader \"%s\" ;\ncomment \"The unit of time is %s.\" ;\n", sc_version(), unit_text_.c_str());
    std::fputs("type scalar \"MVL\" enum '0', '1', 'X', 'Z', '?' ;\n", file_);
    for (unsigned index = 0; index < variables_.size(); ++index) {
      const Traced& variable = *variables_[index];
      std::fprintf(file_, "declare O%u \"%s\" %s ", index, variable.name.c_str(), variable.width ? "MVL" : "real");
      if (variable.width > 1) std::fprintf(file_, "0 %d ", variable.width - 1);
      std::fprintf(file_, "variable ;\nstart_trace O%u ;\n", index);
    }
  }
  void put_time(sc_dt::uint64, sc_dt::uint64 elapsed) override {
    if (elapsed > 0) std::fprintf(file_, "delta_time %llu ;\n", elapsed);
  }
  void put_value(unsigned index, const Traced& variable) override {
    const char* quote = variable.width == 0 ? "" : variable.width == 1 ? "'" : "\"";
    std::fprintf(file_, "assign O%u %s%s%s ;\n", index, quote, variable.written.c_str(), quote);
  }
  void put_comment(const std::string& comment) override { std::fprintf(file_, "comment \"%s\" ;\n", comment.c_str()); }
};

}  // namespace dl

typedef dl::VcdFile vcd_trace_file;
typedef dl::WifFile wif_trace_file;

inline sc_trace_file* sc_create_vcd_trace_file(const char* name) { return new dl::VcdFile(name); }
inline sc_trace_file* sc_create_wif_trace_file(const char* name) { return new dl::WifFile(name); }
inline void sc_close_vcd_trace_file(sc_trace_file* file) { delete file; }
inline void sc_close_wif_trace_file(sc_trace_file* file) { delete file; }
inline void sc_trace_delta_cycles(sc_trace_file* file, bool traced = true) {
  if (file) file->delta_cycles(traced);
}
inline void sc_write_comment(sc_trace_file* file, const std::string& comment) {
  if (file) file->write_comment(comment);
}

}  // namespace sc_core

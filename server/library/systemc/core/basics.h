// The names that the rest of the kernel's headers share: forward declarations, enumerations and the version.
#pragma once

#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <iostream>
#include <string>
#include <typeindex>
#include <typeinfo>
#include <vector>

#include "../dt/basics.h"
#include "intrinsics.h"

#define SYSTEMC_INCLUDED 1
#define IEEE_1666_CPLUSPLUS __cplusplus
#define SC_CPLUSPLUS __cplusplus
#define SC_IS_PRERELEASE 0
#define SC_VERSION_PRERELEASE ""
#define SC_VERSION_ORIGINATOR "deltalens"
#define SC_VERSION_RELEASE_DATE SC_STRINGIFY_HELPER_(SYSTEMC_VERSION)
#define SC_COPYRIGHT "The deltalens model of IEEE 1666 SystemC"
#define SC_API
#define SC_LITTLE_ENDIAN
#define SC_DEFAULT_STACK_SIZE 0x40000
#define SC_CONCAT_HELPER_(a, b) SC_CONCAT_TOKENS_(a, b)
#define SC_CONCAT_TOKENS_(a, b) a##b
#define SC_CONCAT_UNDERSCORE_(a, b) SC_CONCAT_HELPER_(a, SC_CONCAT_HELPER_(_, b))
#define SC_LIKELY_(condition) (condition)
#define SC_UNLIKELY_(condition) (condition)
#define SC_NORETURN_ [[noreturn]]
#define SC_NOEXCEPT_ noexcept
#define SC_NAMED(name, ...) name { #name, ##__VA_ARGS__ }

namespace [[deltalens::kernel]] sc_core {

class sc_event;
class sc_event_finder;
class sc_interface;
class sc_module;
class sc_object;
class sc_port_base;
class sc_process_b;
class sc_process_handle;
class sc_report;
class sc_simcontext;
class sc_trace_file;
template <class T> class sc_vector;

typedef std::exception sc_exception;
typedef std::type_index sc_type_index;

enum sc_curr_proc_kind { SC_NO_PROC_, SC_METHOD_PROC_, SC_THREAD_PROC_, SC_CTHREAD_PROC_ };
enum sc_descendant_inclusion_info { SC_NO_DESCENDANTS, SC_INCLUDE_DESCENDANTS };
enum sc_port_policy { SC_ONE_OR_MORE_BOUND, SC_ZERO_OR_MORE_BOUND, SC_ALL_BOUND };
enum sc_starvation_policy { SC_EXIT_ON_STARVATION, SC_RUN_TO_TIME };
enum sc_stop_mode { SC_STOP_FINISH_DELTA, SC_STOP_IMMEDIATE };

enum sc_status {
  SC_UNITIALIZED = 0,
  SC_ELABORATION = 0x01,
  SC_BEFORE_END_OF_ELABORATION = 0x02,
  SC_END_OF_ELABORATION = 0x04,
  SC_START_OF_SIMULATION = 0x08,
  SC_RUNNING = 0x10,
  SC_PAUSED = 0x20,
  SC_SUSPENDED = 0x40,
  SC_STOPPED = 0x80,
  SC_END_OF_SIMULATION = 0x100,
  // These name the phase callbacks of SystemC 2.3, and are never the status.
  SC_END_OF_INITIALIZATION = 0x200,
  SC_END_OF_UPDATE = 0x400,
  SC_BEFORE_TIMESTEP = 0x800,
  SC_STATUS_ANY = 0xfff
};
enum { SC_SIM_OK, SC_SIM_ERROR, SC_SIM_USER_STOP };

inline const char* sc_version() { return dl::version_text; }
inline const char* sc_release() { return dl::version_text + sizeof("SystemC"); }
inline const char* sc_copyright() { return SC_COPYRIGHT; }
constexpr bool sc_is_prerelease = SC_IS_PRERELEASE;
inline const std::string sc_version_originator = SC_VERSION_ORIGINATOR;
inline const std::string sc_version_release_date = std::to_string(dl::release_date);
inline const std::string sc_version_prerelease = SC_VERSION_PRERELEASE;
inline const std::string sc_version_string = sc_release();
inline const std::string sc_copyright_string = SC_COPYRIGHT;

// The model's own helpers. The scheduler has the same enumerations, in kernel/protocol.ts.
namespace dl {

enum Role { OBJECT, MODULE, PORT, EXPORT, CHANNEL };
enum ProcessFact { KIND, IS_DYNAMIC, IS_TERMINATED, IS_UNWINDING, HAS_TIMED_OUT };
enum Control { SUSPEND, RESUME, DISABLE, ENABLE, KILL, RESET, SYNC_RESET_ON, SYNC_RESET_OFF, THROW_IT, HALT };
enum Fact {
  STATUS,
  IS_RUNNING,
  ELABORATION_DONE,
  START_INVOKED,
  END_INVOKED,
  PENDING_NOW,
  PENDING_LATER,
  TICKS_TO_PENDING,
  RESOLUTION_POWER,  // of ten, in yoctoseconds
  DEFAULT_UNIT_TICKS,
  STOP_MODE,
  DELTAS_AT_THIS_TIME,
  IN_UPDATE_PHASE,
  IS_ALONE,  // a module is analysed without its test bench
  KEEPS_FILES,
  SIMULATOR_STATUS,
  NEXT_TIME  // of a timed notification, in ticks
};
enum Suspension { HOLDS_TIME, NEEDS_TIME, AWAITS_HOST };
enum Setting { SET_RESOLUTION, SET_DEFAULT_UNIT, SET_STOP_MODE, FIX_RESOLUTION };

template <class T> struct PointeeOf;
template <class T> struct PointeeOf<T*> { typedef T type; };
template <class Pointer> using Pointee = typename PointeeOf<Pointer>::type;

// A list of pointers that allocates nothing while it is short.
class PointerList {
 public:
  PointerList() : size_(0), capacity_(4), heap_(nullptr) {}
  PointerList(const PointerList& other) : size_(0), capacity_(4), heap_(nullptr) { append(other); }
  ~PointerList() {
    if (heap_) delete[] heap_;
  }
  PointerList& operator=(const PointerList& other) {
    if (this == &other) return *this;
    size_ = 0;
    append(other);
    return *this;
  }

  const void** data() const { return heap_ ? heap_ : const_cast<const void**>(first_); }
  void* at(int index) const { return const_cast<void*>(heap_ ? heap_[index] : first_[index]); }
  int find(const void* item) const {
    for (int i = 0; i < size_; ++i)
      if (at(i) == item) return i;
    return -1;
  }
  void push(const void* item) {
    if (size_ == capacity_) grow();
    data()[size_++] = item;
  }
  void append(const PointerList& other) {
    for (int i = 0; i < other.size_; ++i) push(other.at(i));
  }

  [[deltalens::size]] int size_;

 private:
  void grow() {
    const void** larger = new const void*[capacity_ * 2];
    for (int i = 0; i < size_; ++i) larger[i] = at(i);
    if (heap_) delete[] heap_;
    heap_ = larger;
    capacity_ *= 2;
  }

  int capacity_;
  [[deltalens::elements]] const void** heap_;
  [[deltalens::inline_elements]] const void* first_[4];
};

}  // namespace dl
}  // namespace sc_core

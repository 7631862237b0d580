// How the data types report misuse.
#pragma once

#include <string>

#include "basics.h"

namespace sc_dt {

inline void dl_warn(const char* type) {
  ::sc_core::sc_report_handler::report(::sc_core::SC_WARNING, type, "", __FILE__, __LINE__);
}

[[deltalens::report]] inline void dl_error(const char* type, const char* message = "") {
  ::sc_core::sc_report_handler::report(::sc_core::SC_ERROR, type, message, __FILE__, __LINE__);
}

// Each `%` of the pattern stands for the next number.
[[deltalens::report]] inline void dl_error(const char* type, const char* subject, const char* pattern, int a, int b = 0,
                                           int c = 0, int d = 0) {
  const int numbers[] = {a, b, c, d};
  std::string message(subject);
  for (int used = 0; *pattern; ++pattern) {
    if (*pattern == '%') message += std::to_string(numbers[used++]);
    else message += *pattern;
  }
  dl_error(type, message.c_str());
}

// For errors after which no value exists. The program ends even where its report actions would let it go on.
[[deltalens::report]] inline void dl_fail(const char* type, const char* subject = "", const char* pattern = "",
                                          int a = 0, int b = 0, int c = 0, int d = 0) {
  dl_error(type, subject, pattern, a, b, c, d);
  ::sc_core::sc_abort();
}

[[deltalens::report]] inline void dl_bit_out_of_bounds(const char* type_name, int index, int length) {
  dl_fail("out of bounds", type_name, " bit selection: index = % violates 0 <= index <= %", index, length - 1);
}

// Whether a text is there to be converted; reports it where it is not.
inline bool dl_check_text(const char* text, const char* type) {
  if (text && *text) return true;
  dl_error(type, text ? "character string is empty" : "character string is zero");
  return false;
}

[[deltalens::report]] inline void dl_invalid_text(const char* text, const char* type) {
  dl_error(type, (std::string("character string '") + text + "' is not valid").c_str());
}

}  // namespace sc_dt

// Writes an integer into a stream's buffer, where no flag or width asks for more than its decimal digits.
#pragma once

#include <ostream>

namespace sc_core::dl::fast::intrinsic {

[[deltalens::out_of_line]] inline int format_integer(char* to, int room, unsigned long value, int size, int flags, int width, char fill) {
  enum { LONGEST = 20, UNUSUAL = std::ios_base::hex | std::ios_base::oct | std::ios_base::showpos };
  const bool is_negative = size < 0 && (long)value < 0;
  if (is_negative || flags & UNUSUAL || width > 1 || room < LONGEST) return __dl_format_integer(to, room, value, size, flags, width, fill);
  int length = 1;
  for (unsigned long rest = value; rest >= 10; rest /= 10) ++length;
  for (int at = length - 1; at >= 0; --at, value /= 10) to[at] = '0' + value % 10;
  return length;
}

}  // namespace sc_core::dl::fast::intrinsic

// The time of day.
#pragma once
#include <time.h>

struct timezone {
  int tz_minuteswest, tz_dsttime;
};

inline int gettimeofday(timeval* result, void*) {
  long now = __dl_microseconds(false);
  *result = {now / 1000000, now % 1000000};
  return 0;
}
inline void timersub(const timeval* later, const timeval* earlier, timeval* result) {
  long span = (later->tv_sec - earlier->tv_sec) * 1000000 + later->tv_usec - earlier->tv_usec;
  long rest = (span % 1000000 + 1000000) % 1000000;
  *result = {(span - rest) / 1000000, rest};
}

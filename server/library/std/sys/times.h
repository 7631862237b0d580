// Processor time, in hundredths of a second.
#pragma once
#include <time.h>

struct tms {
  clock_t tms_utime, tms_stime, tms_cutime, tms_cstime;
};

inline clock_t times(tms* result) {
  *result = {clock() / 10000, 0, 0, 0};
  return result->tms_utime;
}
